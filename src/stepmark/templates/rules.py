"""From a formula or equations, as a step or a curve gives them, to a rule."""

from dataclasses import replace

from stepmark.notation.dimensions import check_turns, measure
from stepmark.notation.scope import Quantity
from stepmark.notation.tree import (
    Apply,
    FormulaError,
    Node,
    free_indices,
    names,
)
from stepmark.notation.units import ONE
from stepmark.templates.model import Rule, Step
from stepmark.templates.reader import Reader
from stepmark.templates.schema import RuleSpec
from stepmark.templates.yaml_file import Keys


def read_rule(keys: Keys, spec: RuleSpec, quantity: Quantity, reader: Reader) -> Rule:
    with reader.at(*keys):
        if (spec.formula is None) == (not spec.solve):
            raise FormulaError("This needs a formula or an equation.", "Give formula or solve.")
        if spec.formula is not None and (spec.between or spec.eliminate):
            raise FormulaError("`between` and `eliminate` go with `solve`.", "Remove them.")
    if spec.formula is not None:
        return reader.formula((*keys, "formula"), spec.formula, quantity.unit)
    known = reader.scope.quantities
    others = (replace(known.get(name, Quantity(name, name)), indices=()) for name in spec.eliminate)
    unknowns = (replace(quantity, indices=()), *others)
    rule = read_equations((*keys, "solve"), spec.solve or [], unknowns, reader)
    with reader.at(*keys, "between"):
        if spec.between and spec.eliminate:
            raise FormulaError("Only one equation is solved numerically.", "Merge them.")
    between = tuple(
        reader.measured((*keys, "between", n), text, quantity.unit)
        for n, text in enumerate(spec.between or ())
    )
    return replace(rule, between=between)


def read_equations(
    keys: Keys, texts: list[str], unknowns: tuple[Quantity, ...], reader: Reader, *local: Quantity
) -> Rule:
    """Equations to be solved for the first of the unknowns."""
    with reader.at(*keys):
        equations = tuple(reader.tree(text, *unknowns, *local) for text in texts)
        for equation in equations:
            if not (isinstance(equation, Apply) and equation.op == "="):
                raise FormulaError("This is not an equation.", "Write it with one = sign.")
            measure(equation, scope := reader.scope.including(*unknowns, *local))
            check_turns(equation, ONE, scope)
        for unknown in unknowns:
            if unknown.name not in names(*equations):
                remedy = "Use the step's own name for the unknown."
                raise FormulaError(f"The unknown {unknown.name} is not in the equation.", remedy)
        if len(equations) != len(unknowns):
            remedy = "List each further unknown under `eliminate`."
            raise FormulaError("There must be as many equations as unknowns.", remedy)
    place = reader.file.fault(keys)
    return Rule(place, unknowns[0].unit, equations=equations, unknowns=unknowns)


def check_indices(trees: tuple[Node, ...], step: Step) -> None:
    for index in sorted(free_indices(*trees) - set(step.quantity.indices)):
        raise FormulaError(
            f"This varies over {index}, but the step does not.",
            "Use sum(…), max(…) or one position, as in x[1].",
        )
