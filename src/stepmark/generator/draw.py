"""Draw a variant's inputs: round numbers that meet the template's requirements."""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from stepmark.errors import Fault, InputError
from stepmark.generator.chance import below, pick
from stepmark.generator.clashes import clashes
from stepmark.notation.functions import constant_value
from stepmark.notation.numbers import round_figures
from stepmark.notation.tree import Value, cell_id
from stepmark.solutions.givens import (
    complete,
    derive,
    forget_rows,
    has_rows,
    inputs_on_paper,
    lacking,
)
from stepmark.solutions.graph import At, Graph, graph_of
from stepmark.solutions.solution import failures, given_graph
from stepmark.templates.model import Column, Input, OneOf, Range, Rule, Template
from stepmark.templates.values import Inputs, Values, as_inputs, check_inputs, has_value

MAX_ATTEMPTS = 3000
_MAX_WITH_CLASHES = 200


def draw(
    template: Template,
    seed: int | str,
    fixed: Mapping[str, Any] | None = None,
    taken: Collection[str] = (),
    undefined: list[Fault] | None = None,
) -> Inputs:
    """Inputs that meet the requirements, and that tell the named mistakes apart if any do.

    A draw whose `fingerprint` is among `taken` is returned only if there seems to be no other.
    `undefined` collects the faults of draws passed over because a step had no value.
    """
    drawer = _Drawer(template, fixed or {})
    if (whole := drawer.whole_problem()) is not None:
        return whole
    rejections: Counter[Fault] = Counter()
    best: tuple[tuple[bool, int], Inputs] | None = None
    repeats = clashing = 0
    for attempt in range(MAX_ATTEMPTS + 20 * len(taken)):
        try:
            graph, values = drawer.attempt(f"{seed}\x1f{attempt}")
        except _Rejected as rejected:
            rejections.update(rejected.faults)
            if undefined is not None and rejected.is_undefined:
                undefined += rejected.faults
            continue
        inputs = as_inputs(template, values, graph.sizes)
        is_taken = bool(taken) and fingerprint(template, inputs) in taken
        rank = is_taken, sum(1 for _ in clashes(graph, values))
        if rank == (False, 0):
            return inputs
        best = min(best, (rank, inputs), key=lambda b: b[0]) if best else (rank, inputs)
        repeats, clashing = repeats + is_taken, clashing + (not is_taken)
        if clashing >= _MAX_WITH_CLASHES or repeats > 20 * len(taken):
            break
    if best:
        return best[1]
    raise _impossible(rejections, attempt + 1, bool(fixed))


def fingerprint(template: Template, inputs: Inputs) -> str:
    """Equal for two variants that are the same problem."""
    return repr([inputs.get(name) for name in (*_deciding(template), *template.indices)])


@lru_cache(maxsize=256)
def _deciding(template: Template) -> list[str]:
    return sorted(template.inputs_used_by_steps())


def _impossible(rejections: Counter[Fault], attempts: int, has_fixed: bool) -> InputError:
    fault, count = rejections.most_common(1)[0]
    message = f"No variant was found in {attempts} draws. This failed most, in {count} of them."
    remedy = "Loosen it, or change the inputs' ranges" + (
        " or the fixed values." if has_fixed else "."
    )
    return InputError(replace(fault, message=f"{message} {fault.message}".strip(), remedy=remedy))


class _Rejected(Exception):
    def __init__(self, faults: Sequence[Fault], is_undefined: bool = False) -> None:
        self.faults, self.is_undefined = faults, is_undefined


class _Drawer:
    def __init__(self, template: Template, fixed: Mapping[str, Any]) -> None:
        self.template = template
        self.given, self.sizes = check_inputs(template, fixed)
        self.pinned = frozenset(fixed)
        self.early, self.late = _open_requirements(template, self.pinned)

    def whole_problem(self) -> Inputs | None:
        """The pinned inputs with the defaults, if they leave nothing to draw."""
        if not self.pinned - {n for n, entry in self.template.inputs.items() if entry.is_constant}:
            return None
        graph = given_graph(self.template, self.sizes)
        values = complete(graph, self.given)
        if lacking(self.template, values, set(inputs_on_paper(self.template))):
            return None
        graph.evaluate(values)
        return as_inputs(self.template, values, graph.sizes)

    def attempt(self, seed: str) -> tuple[Graph, Values]:
        template = self.template
        sizes = {
            n: self.sizes.get(n) or pick(i.counts, seed, n) for n, i in template.indices.items()
        }
        graph = graph_of(template, sizes)
        values = graph.index_values | self.given
        try:
            for name in template.input_order:
                if not has_value(template.inputs[name].quantity, values):
                    _draw_input(template.inputs[name], graph, values, seed)
            self._require(self.early, graph, values)
            values = graph.evaluate(values)
        except InputError as error:
            raise _Rejected(error.faults, is_undefined=True) from None
        self._require(self.late, graph, values)
        # A material whose constants were changed is no longer the one that was drawn.
        for name in self.pinned.intersection(template.inputs):
            way = template.inputs[name].way
            if isinstance(way, Column) and way.row_input not in self.pinned:
                forget_rows(way.row_input, graph, values)
        return graph, values

    def _require(self, rules: list[Rule], graph: Graph, values: Values) -> None:
        if broken := [rule.place for rule in rules if failures(rule, graph, values)]:
            raise _Rejected(broken)


@lru_cache(maxsize=256)
def _open_requirements(template: Template, pinned: frozenset[str]) -> tuple[list[Rule], list[Rule]]:
    """Those that a draw can still meet or break: about inputs alone, and about steps too.

    One that the pinned inputs settle by themselves becomes a warning of the solution instead.
    """
    free = {name for name, index in template.indices.items() if len(index.counts) > 1} - pinned
    for name in template.input_order:
        entry = template.inputs[name]
        is_drawn = not entry.is_constant and isinstance(entry.way, Range | OneOf)
        if name not in pinned and (is_drawn or free.intersection(entry.needs)):
            free.add(name)
    for name in template.step_order:
        if free.intersection(template.steps[name].needs):
            free.add(name)
    rules = [r for r in template.requirements if not pinned or free.intersection(r.needs)]
    late = [rule for rule in rules if template.steps.keys() & rule.needs]
    return [rule for rule in rules if rule not in late], late


def _draw_input(entry: Input, graph: Graph, values: Values, seed: str) -> None:
    name, indices, way = entry.quantity.name, entry.quantity.indices, entry.way
    if isinstance(way, Column) and not has_rows(way, graph, values):
        raise _Rejected([replace(entry.place, message="Its row has no name, so pin it too.")])
    if not isinstance(way, Range | OneOf):
        derive(entry, graph, values)
        return
    length = graph.sizes[indices[-1]] if entry.order else 1
    for at in graph.places(set(indices[:-1] if entry.order else indices)):
        position = tuple(at.values())
        options = way.values if isinstance(way, OneOf) else grid(way, graph, at, values)
        if len(options) < length:
            raise _Rejected([replace(entry.place, message="It has too few values to draw from.")])
        if not entry.order:
            values[cell_id(name, position)] = pick(options, seed, cell_id(name, position))
            continue
        chosen: list[int] = []
        for number in range(length):
            choice = below(len(options) - number, seed, cell_id(name, position), number)
            for earlier in sorted(chosen):
                choice += choice >= earlier
            chosen.append(choice)
        ordered = sorted(
            (options[choice] for choice in chosen), reverse=entry.order == "decreasing"
        )
        values.update({cell_id(name, (*position, n)): v for n, v in enumerate(ordered, 1)})


class Grid(Sequence[Value]):
    """The round values of a range."""

    def __init__(self, first: float, step: float, last: float) -> None:
        self.first, self.step = first, step
        self.size = min(max(math.floor((last - first) / step + 1e-9) + 1, 0), 10**15)

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, number: Any) -> Any:
        if not 0 <= number < self.size:
            raise IndexError(number)
        value = self.first + number * self.step
        return 0.0 if abs(value) < self.step * 1e-9 else round_figures(value, 12)


def grid(way: Range, graph: Graph, at: At, values: Values) -> Grid:
    """From a number, in steps; from a formula, or with no step given, in multiples of the step."""
    return _constant_grid(way, graph) or _grid(way, graph, at, values)


@lru_cache(maxsize=1024)
def _constant_grid(way: Range, graph: Graph) -> Grid | None:
    return None if way.low.needs or way.high.needs else _grid(way, graph, {}, {})


def _grid(way: Range, graph: Graph, at: At, values: Values) -> Grid:
    low, high = (_bound(end, graph, at, values) for end in (way.low, way.high))
    if not math.isfinite(high - low):
        raise InputError(replace(way.high.place, message="This range has no end."))
    step = way.step or _round_step(high - low)
    if not (way.step and _is_number(way.low)):
        low = math.ceil(low / step - 1e-9) * step if high > low else low
    return Grid(low, step, high)


def _bound(rule: Rule, graph: Graph, at: At, values: Values) -> float:
    bound = next(b for place, b in graph.everywhere(rule) if place.items() <= at.items())
    return float(bound.checked(values))


@lru_cache(maxsize=1024)
def _is_number(rule: Rule) -> bool:
    return constant_value(rule.trees[0]) is not None


def _round_step(span: float) -> float:
    """1, 2 or 5 times a power of ten, for at least ten values."""
    if span <= 0:
        return 1.0
    decade = 10.0 ** math.floor(math.log10(span / 10))
    return max(decade * factor for factor in (1, 2, 5) if decade * factor <= span / 10 * (1 + 1e-9))
