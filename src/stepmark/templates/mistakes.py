"""From the `mistakes` of a step to rules that give what each one leads to."""

from dataclasses import replace

from stepmark.errors import suggest
from stepmark.notation.dimensions import measure
from stepmark.notation.tree import (
    FormulaError,
    substitute,
)
from stepmark.notation.units import ONE
from stepmark.templates.model import Case, Mistake, Rule, Step
from stepmark.templates.reader import Reader
from stepmark.templates.rules import check_indices, read_rule
from stepmark.templates.schema import MistakeSpec
from stepmark.templates.yaml_file import Keys


def read_mistake(keys: Keys, spec: MistakeSpec, step: Step, reader: Reader) -> Mistake:
    if bool(spec.instead or spec.ignore_cases) == bool(spec.formula or spec.solve):
        remedy = "Give either a formula, or `instead` or `ignore_cases`."
        raise FormulaError("A mistake is described in one way.", remedy)
    if spec.formula and step.kind == "choice":
        rule = Rule(reader.file.fault(keys), ONE, tree := reader.tree(spec.formula))
        if measure(tree, reader.scope) != step.quantity.kind:
            raise FormulaError("This gives no option of the choice.", "Write it as the choice.")
    elif spec.formula or spec.solve:
        rule = read_rule(keys, spec, step.quantity, reader)
    else:
        rule = _altered(keys, spec, step.rules[0], reader)
    when = reader.condition((*keys, "when"), spec.when) if spec.when else None
    check_indices((*rule.trees, *(when.trees if when else ())), step)
    say = reader.wording((*keys, "say"), spec.say, on_sheet=False)
    name = spec.id or str(int(keys[-1]) + 1)
    if any(mistake.id == name for mistake in step.mistakes):
        raise FormulaError(f"Another mistake of this step is called {name}.", "Rename one.")
    return Mistake(name, rule, say, when, spec.credit)


def _altered(keys: Keys, spec: MistakeSpec, rule: Rule, reader: Reader) -> Rule:
    changes = {}
    for name, text in spec.instead.items():
        with reader.at(*keys, "instead", name):
            if name not in rule.needs:
                raise FormulaError(f"The step does not use {name}.", suggest(name, rule.needs))
            quantity = reader.scope.quantities[name]
            if quantity.kind == "number":
                changes[name] = reader.measured((*keys, "instead", name), text, quantity.unit)
            elif measure(tree := reader.tree(text), reader.scope) == quantity.kind:
                changes[name] = tree
            else:
                raise FormulaError(f"{name} is not a number.", 'Put a text in "quotes".')
    return replace(
        rule,
        place=reader.file.fault(keys),
        formula=rule.formula and substitute(rule.formula, changes),
        equations=tuple(substitute(tree, changes) for tree in rule.equations),
        between=tuple(substitute(tree, changes) for tree in rule.between),
        cases=tuple(
            Case(substitute(case.condition, changes), substitute(case.value, changes))
            for case in (() if spec.ignore_cases else rule.cases)
        ),
    )
