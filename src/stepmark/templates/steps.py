"""From the `steps` of a file to steps with their rules, tolerances and mistakes."""

import re
from dataclasses import replace

from stepmark.errors import suggest
from stepmark.notation.dimensions import CELSIUS, describe, expect_unit, measure
from stepmark.notation.scope import Quantity
from stepmark.notation.tree import (
    Apply,
    FormulaError,
    Name,
    Node,
    Text,
    free_indices,
    names,
)
from stepmark.notation.units import ONE
from stepmark.templates.mistakes import read_mistake
from stepmark.templates.model import Case, Criterion, Rule, Step, StepKind, Tolerance
from stepmark.templates.reader import Reader
from stepmark.templates.rules import check_indices, read_rule
from stepmark.templates.schema import StepSpec
from stepmark.templates.yaml_file import Keys

DEFAULT_TOLERANCE = Tolerance(0.01, relative=True)
LOGARITHM_TOLERANCE = Tolerance(0.005, relative=False)
CELSIUS_TOLERANCE = Tolerance(0.5, relative=False)
WHOLE_NUMBER_TOLERANCE = Tolerance(0.0, relative=False)
_EXACT_FIGURES = 12

_NUMERIC = {"tolerance", "band", "read_at", "logarithm", "magnitude", "possible", "unit", "also"}
_NO_EFFECT: dict[StepKind, set[str]] = {
    "number": {"options", "model_answer", "in_terms_of"},
    "formula": {"options", "model_answer", "band", "read_at", "logarithm", "possible", "also"},
    "choice": _NUMERIC | {"model_answer", "in_terms_of", "answer", "cases", "between"},
    "open": _NUMERIC | {"options", "in_terms_of", "answer", "cases", "between", "mistakes"},
}


def read_steps(specs: dict[str, StepSpec], reader: Reader) -> dict[str, Step]:
    """The steps, each after those that it needs."""
    steps = _Steps(reader)
    needs: dict[str, list[str]] = {}
    for name, spec in specs.items():
        with reader.part("steps", name, name=name):
            if name in reader.scope.quantities:
                raise FormulaError(f"{name} is also an input or an index.", "Rename one of them.")
            steps.declared[name] = reader.quantity(("steps", name), spec)
            needs[name] = steps.needs(name, spec)
    # Until a step is read its indices are unknown, but its name already serves for suggestions.
    reader.declare(*(q for name, q in steps.declared.items() if not specs[name].rubric))
    found = {}
    for name in reader.in_order("steps", needs):
        with reader.part("steps", name, name=name):
            found[name] = steps.read(name, specs[name])
    return {name: steps.with_extras(step, specs[name]) for name, step in found.items()}


class _Steps:
    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self.declared: dict[str, Quantity] = {}

    def needs(self, name: str, spec: StepSpec) -> list[str]:
        needed: list[str] = []
        routes = [((), spec), *((("also", n), route) for n, route in enumerate(spec.also))]
        for keys, route in routes:
            for field in ("formula", "choice", "solve", "between"):
                texts = getattr(route, field, None) or ()
                for text in [texts] if isinstance(texts, str) else texts:
                    with self.reader.at("steps", name, *keys, field):
                        unknown = [name, *route.eliminate] if field == "solve" else []
                        needed += [n for n in names(self.reader.expand(text)) if n not in unknown]
        for number, case in enumerate(spec.cases):
            with self.reader.at("steps", name, "cases", number):
                needed += names(*map(self.reader.expand, (case.condition, case.then)))
        return needed

    def read(self, name: str, spec: StepSpec) -> Step:
        reader, keys, quantity = self.reader, ("steps", name), self.declared[name]
        kind = _kind(spec)
        rules: tuple[Rule, ...] = ()
        if spec.choice is not None:
            with reader.at(*keys, "choice"):
                rule, quantity = self._choice(keys, spec, quantity)
            rules = (rule,)
        elif kind != "open":
            cases = self._cases(keys, spec, quantity)
            routes = [(keys, spec), *(((*keys, "also", n), r) for n, r in enumerate(spec.also))]
            rules = tuple(
                replace(read_rule(*route, quantity, reader), cases=cases) for route in routes
            )
        indices = free_indices(*(tree for rule in rules for tree in rule.trees))
        quantity = replace(quantity, indices=reader.scope.in_order(indices))
        if rules:
            reader.declare(quantity)
        top = rules[0].formula if rules else None
        is_logarithm = isinstance(top, Apply) and top.op == "log10"
        is_logarithm = is_logarithm if spec.logarithm is None else spec.logarithm
        tolerance = LOGARITHM_TOLERANCE if is_logarithm else DEFAULT_TOLERANCE
        min_figures = spec.min_figures
        if quantity.unit.dimension == CELSIUS:
            tolerance = CELSIUS_TOLERANCE
        elif getattr(top, "op", "") in ("floor", "ceil", "round", "count") and not spec.tolerance:
            tolerance, min_figures = WHOLE_NUMBER_TOLERANCE, _EXACT_FIGURES
        rubric = tuple(
            Criterion(c.points, reader.wording((*keys, "rubric", n, "for"), c.expects, False))
            for n, c in enumerate(spec.rubric or ())
        )
        default_points = sum(criterion.points for criterion in rubric) if rubric else 1.0
        return Step(
            quantity,
            reader.file.fault(keys),
            kind,
            rules,
            points=default_points if spec.points is None else spec.points,
            asked=spec.ask,
            tolerance=self._tolerance(keys, spec, tolerance),
            min_figures=min_figures,
            is_reading=spec.band is not None,
            is_logarithm=is_logarithm,
            ignores_sign=spec.magnitude,
            option_labels={
                option: reader.wording((*keys, "options", option), texts)
                for option, texts in (spec.options or {}).items()
            },
            rubric=rubric,
            label=reader.optional((*keys, "label"), spec.label),
            section=reader.optional((*keys, "section"), spec.section),
            about=reader.optional((*keys, "about"), spec.about, on_sheet=False),
            model_answer=reader.optional((*keys, "model_answer"), spec.model_answer, False),
        )

    def _cases(self, keys: Keys, spec: StepSpec, quantity: Quantity) -> tuple[Case, ...]:
        return tuple(
            Case(
                self.reader.condition((*keys, "cases", n, "if"), case.condition).trees[0],
                self.reader.measured((*keys, "cases", n, "then"), case.then, quantity.unit),
                self.reader.optional((*keys, "cases", n, "say"), case.say, on_sheet=False),
            )
            for n, case in enumerate(spec.cases)
        )

    def _choice(self, keys: Keys, spec: StepSpec, quantity: Quantity) -> tuple[Rule, Quantity]:
        tree = self.reader.tree(spec.choice or "")
        found = measure(tree, self.reader.scope)
        options = tuple(spec.options or ())
        if found == "truth":
            if options and set(options) != {"yes", "no"}:
                raise FormulaError("A condition's options are yes and no.", "Name them so.")
            quantity = replace(quantity, kind="truth", options=("yes", "no"))
        elif found == "text" and len(options) > 1:
            for outcome in self._outcomes(tree):
                if outcome not in options:
                    remedy = suggest(outcome, options)
                    raise FormulaError(f"“{outcome}” is not among its options.", remedy)
            quantity = replace(quantity, kind="text", options=options)
        else:
            raise FormulaError(
                f"A choice is a condition or one of its `options`, but this is {describe(found)}.",
                'Write eta >= 2, or if(x < 1, "low", "high") with options: [low, high].',
            )
        return Rule(self.reader.file.fault((*keys, "choice")), ONE, tree), quantity

    def _outcomes(self, tree: Node) -> list[str]:
        match tree:
            case Text(text):
                return [text]
            case Name(name):
                return list(self.reader.scope.quantities[name].options)
            case Apply("if", (_, then, otherwise)):
                return self._outcomes(then) + self._outcomes(otherwise)
        return []

    def _tolerance(self, keys: Keys, spec: StepSpec, default: Tolerance) -> Tolerance:
        field, text = ("tolerance", spec.tolerance) if spec.tolerance else ("band", spec.band)
        if text is None:
            return default
        match = re.fullmatch(r"±?\s*((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d\d?)?)\s*(%?)", text)
        if not match or (match[2] and float(match[1]) >= 100):
            remedy = "Write 2% or 0.5%, or a bare number in the step's unit, with a decimal point."
            self.reader.file.report((*keys, field), "This is not a tolerance.", remedy)
            return default
        return Tolerance(float(match[1]) / (100 if match[2] else 1), relative=bool(match[2]))

    def with_extras(self, step: Step, spec: StepSpec) -> Step:
        """Add what may refer to later steps, and so is read after all of them."""
        reader, keys = self.reader, ("steps", step.name)
        with reader.part(*keys, "possible"):
            if spec.possible is not None:
                possible = reader.condition((*keys, "possible"), spec.possible)
                check_indices(possible.trees, step)
                step = replace(step, possible=possible)
        with reader.part(*keys, "read_at"):
            trees = tuple(reader.tree(text) for text in spec.read_at)
            for tree in trees:
                if not isinstance(tree, Name):
                    expect_unit(tree, ONE, reader.scope)
            check_indices(trees, step)
            step = replace(step, read_at=trees)
        with reader.part(*keys, "in_terms_of" if spec.in_terms_of else "answer"):
            if step.kind == "formula":
                step = replace(step, in_terms_of=self._terms(step, spec))
        for number, mistake in enumerate(spec.mistakes):
            with reader.part(*keys, "mistakes", number):
                found = read_mistake((*keys, "mistakes", number), mistake, step, reader)
                step = replace(step, mistakes=(*step.mistakes, found))
        return step

    def _terms(self, step: Step, spec: StepSpec) -> tuple[str, ...]:
        quantities = self.reader.scope.quantities
        scalars = [n for n, q in quantities.items() if q.kind == "number" and not q.indices]
        if step.rules[0].between or any(quantities[name].indices for name in step.needs):
            raise FormulaError(
                "A formula can be asked only where it is closed and has no lists.",
                "Ask for the number instead.",
            )
        for name in spec.in_terms_of or ():
            if name not in scalars or name == step.name:
                raise FormulaError(f"An answer cannot use {name}.", suggest(name, scalars))
        default = [n for n in scalars if n in step.needs or n not in self.declared]
        return tuple(spec.in_terms_of or default)


def _kind(spec: StepSpec) -> StepKind:
    ways = [w for w in ("formula", "solve", "choice", "rubric") if getattr(spec, w) is not None]
    if len(ways) != 1:
        remedy = "Give formula, solve, choice or rubric."
        raise FormulaError("A step gets its answer in exactly one way.", remedy)
    kind: StepKind = "open" if spec.rubric else "choice" if spec.choice else spec.answer
    for field in sorted(spec.model_fields_set & _NO_EFFECT[kind]):
        if getattr(spec, field):
            raise FormulaError(f"`{field}` has no effect on this kind of step.", "Remove it.")
    return kind
