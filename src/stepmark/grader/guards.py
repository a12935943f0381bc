"""What keeps a guess from earning follow-through marks."""

import math
from collections import ChainMap, Counter
from collections.abc import Mapping
from functools import lru_cache
from typing import cast

from stepmark.grader.fitting import Written
from stepmark.notation.functions import UNDEFINED, constant_value
from stepmark.notation.tree import Aggregate, Apply, Name, Node, UnitOf
from stepmark.solutions.graph import Cell, Graph
from stepmark.solutions.routines import closed_form
from stepmark.templates.model import Column, OneOf, Range, Rule, Template
from stepmark.templates.values import Values

_ALIKE = 1.5
"""Two keys within this many tolerances count as one repeating the other."""


def is_possible(cell: Cell, value: float, key: Values) -> bool:
    """By the author's condition; without one, a value that is positive by its form must be."""
    if cell.possible is None:
        is_positive = cell.step.name in _positive(cell.graph.template) and float(key[cell.id]) > 0
        return value >= 0 or not is_positive
    try:
        return bool(cell.possible.value(cast(Values, ChainMap({cell.id: value}, key))))
    except UNDEFINED:
        return False


def is_void(value: float) -> bool:
    """Zero and infinity go through most formulas with no work at all."""
    return value == 0 or math.isinf(value)


def only_repeats(cell: Cell, value: float, written: Mapping[str, Written], key: Values) -> bool:
    """Whether an answer is just an earlier one again, where the key is no earlier one again."""
    if is_void(value) or not any(
        p.id in written and written[p.id].value == value for p in cell.parents
    ):
        return False
    own = float(key[cell.id])
    reach = _ALIKE * cell.step.tolerance.around(own) if math.isfinite(own) else 0.0
    earlier = (key[parent.id] for parent in cell.parents)
    return not any(isinstance(k, float) and abs(k - own) <= reach for k in earlier)


def filler(numbers: list[float], graph: Graph) -> float | None:
    """The one number that most of a paper's boxes were filled with, if there is one."""
    if len(numbers) < 2:
        return None
    value, count = Counter(numbers).most_common(1)[0]
    if count < 3:
        boxes = sum(cell.step.asked and cell.step.kind == "number" for cell in graph.cells.values())
        return value if count == len(numbers) >= boxes else None
    return (
        value
        if count == len(numbers) or (2 * count > len(numbers) and not is_void(value))
        else None
    )


@lru_cache(maxsize=256)
def _positive(template: Template) -> frozenset[str]:
    """The names that no draw can make negative, as far as their formulas show."""
    known = set(template.indices)

    def holds(node: Node | None) -> bool:
        match node:
            case Name(name):
                return name in known
            case UnitOf():
                return True
            case Aggregate(_, body) | Apply("^", (body, _)) if holds(body):
                return True
            case Apply("sqrt" | "abs" | "exp", _):
                return True
            case Apply("+" | "*" | "/" | "min" | "max", args):
                return all(map(holds, args))
            case Apply("if", (_, then, otherwise)):
                return holds(then) and holds(otherwise)
        return node is not None and (value := constant_value(node)) is not None and value >= 0

    def rule_holds(rule: Rule) -> bool:
        main = all(map(holds, rule.between)) if rule.between else holds(closed_form(rule))
        return main and all(holds(case.value) for case in rule.cases)

    for name in template.input_order:
        way = template.inputs[name].way
        if isinstance(way, OneOf | Column):
            values = way.values if isinstance(way, OneOf) else way.values.values()
            is_positive = all(isinstance(value, float) and value >= 0 for value in values)
        else:
            is_positive = rule_holds(way.low if isinstance(way, Range) else way)
        known.update([name] * is_positive)
    for name in template.step_order:
        rules = template.steps[name].rules
        known.update([name] * bool(rules and rule_holds(rules[0])))
    return frozenset(known)
