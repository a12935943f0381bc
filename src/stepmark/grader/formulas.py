"""Compare a student's formula with the key's, at other numbers than this variant's."""

import math
from functools import lru_cache
from typing import Any

from stepmark.errors import InputError
from stepmark.generator.chance import below
from stepmark.notation.functions import UNDEFINED, evaluate
from stepmark.notation.reading import Unreadable
from stepmark.notation.tree import Apply, Node, Number, names, walk
from stepmark.notation.typed_formulas import read_formula
from stepmark.solutions.graph import Bound, Cell, lineage
from stepmark.solutions.solution import Solution
from stepmark.templates.model import OneOf, Range
from stepmark.templates.values import Values

_SAMPLES = 12
_LEAST_SAMPLES = 4
_EXACT = 1e-9


def read(answer: object, cell: Cell) -> list[Node] | Unreadable:
    quantities = cell.graph.template.scope.quantities
    calls = {n.op for tree in cell.step.rules[0].trees for n in walk(tree) if isinstance(n, Apply)}
    allowed = [quantities[name] for name in cell.step.in_terms_of]
    return read_formula(str(answer), allowed, "log10" if "log10" in calls else "ln")


def agrees(
    tree: Node, bound: Bound, cell: Cell, solution: Solution, roughly: bool = False
) -> bool | None:
    """Whether the formula is the rule, in coherent units or in the sheet's. None if untestable.

    A formula with a decimal in it, such as 10.19 for 32/π, is allowed a constant factor within the
    step's tolerance. `roughly` allows any difference within it.
    """
    # A constant that the formula does not name may be in it as a number, unless nothing else is.
    constants = {name for name, entry in solution.template.inputs.items() if entry.is_constant}
    kept = frozenset(constants - set(names(tree)) if names(tree) else ())
    pairs = [(values, _value(bound, values)) for values in _samples(solution, cell, kept)]
    pairs = [(values, wanted) for values, wanted in pairs if math.isfinite(wanted)]
    if len(pairs) < _LEAST_SAMPLES:
        return None
    step = cell.step
    is_rounded = any(
        isinstance(n, Number) and n.value % 1 and n.value != math.pi for n in walk(tree)
    )

    for coherent in (True, False):
        found = [(worked_out(tree, cell, values, coherent), wanted) for values, wanted in pairs]
        if roughly and all(abs(value - key) <= step.tolerance.around(key) for value, key in found):
            return True
        ratios = [value / key if key else math.nan for value, key in found if value or key]
        slack = step.tolerance.amount if is_rounded and step.tolerance.relative else _EXACT
        if all(
            abs(r - 1) <= slack and abs(r - ratios[0]) <= max(slack / 10, _EXACT) for r in ratios
        ):
            return True
    return False


def worked_out(tree: Node, cell: Cell, values: Values, coherent: bool = True) -> float:
    """The value of a student's formula in the step's unit, or nan."""
    quantities = cell.graph.template.scope.quantities

    def value_of(name: Any) -> float:
        return float(values[name.name]) * (quantities[name.name].unit.factor if coherent else 1.0)

    try:
        return float(evaluate(tree, value_of)) / (cell.step.unit.factor if coherent else 1.0)
    except UNDEFINED:
        return math.nan


def _value(bound: Bound, values: Values) -> float:
    try:
        return float(bound.value(values))
    except UNDEFINED:
        return math.nan


@lru_cache(maxsize=64)
def _samples(solution: Solution, cell: Cell, kept: frozenset[str]) -> list[Values]:
    """This variant with every number moved but those kept, and the earlier steps worked again."""
    graph, found = solution.graph, []
    needed = lineage([cell, *(graph.cells[n] for n in cell.step.in_terms_of if n in graph.cells)])
    for attempt in range(10 * _SAMPLES):
        values = dict(solution.values)
        try:
            for name in graph.template.input_order:
                if isinstance(values.get(name), float) and name not in kept:
                    values[name] = _moved(name, solution, values, attempt)
            for earlier in needed:
                values[earlier.id] = earlier.routes[0].checked(values)
        except (InputError, KeyError):
            continue
        found.append(values)
        if len(found) == _SAMPLES:
            break
    return found


def _moved(name: str, solution: Solution, values: Values, attempt: int) -> float:
    """A value inside the input's range, off its grid; near its own value if it has no range."""
    way, own = solution.template.inputs[name].way, float(solution.values[name])
    low, high = own, own
    if isinstance(way, OneOf):
        low, high = min(map(float, way.values)), max(map(float, way.values))
    elif isinstance(way, Range) and all(n in values for n in (*way.low.needs, *way.high.needs)):
        low, high = (solution.graph.bind(end, {}).checked(values) for end in (way.low, way.high))
    if low >= high:
        low, high = (0.8 * own, 1.2 * own) if own else (0.0, 1.0)
    return low + (high - low) * below(10**9, name, attempt) / 10**9
