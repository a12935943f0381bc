"""How a template's answers vary, and so how much a student gains by copying a neighbour's."""

import math
from collections import defaultdict
from dataclasses import dataclass

from stepmark.notation.numbers import format_number
from stepmark.solutions.solution import KeyStep, Solution

_NEIGHBOURS = 50


@dataclass(frozen=True)
class AnswerSpread:
    step: str
    spread: str
    unit: str
    copied: float
    """The share of pairs of variants in which one's key is within the tolerance of the other's."""


def answer_spreads(solutions: list[Solution]) -> list[AnswerSpread]:
    by_cell: dict[str, dict[str, list[KeyStep]]] = defaultdict(lambda: defaultdict(list))
    for solution in solutions:
        for key in solution.steps:
            if key.asked and key.value is not None:
                by_cell[key.cell.step.name][key.id].append(key)
    return [_spread(name, list(cells.values())) for name, cells in by_cell.items()]


def _spread(name: str, cells: list[list[KeyStep]]) -> AnswerSpread:
    passes = [
        _passes(keys[n - shift], own)
        for keys in cells
        for shift in range(1, min(len(keys), _NEIGHBOURS + 1))
        for n, own in enumerate(keys)
    ]
    values = {key.value for keys in cells for key in keys}
    finite = [value for value in values if isinstance(value, float) and math.isfinite(value)]
    ends = dict.fromkeys(format_number(end(finite), "en") for end in (min, max) if finite)
    others = sorted(v if isinstance(v, str) else "∞" for v in values.difference(finite))
    spread = ", ".join(filter(None, [" to ".join(ends), *others]))
    return AnswerSpread(
        name, spread, cells[0][0].unit, sum(passes) / len(passes) if passes else 0.0
    )


def _passes(copied: KeyStep, own: KeyStep) -> bool:
    if isinstance(copied.value, float) and isinstance(own.value, float):
        return copied.value == own.value or abs(copied.value - own.value) <= (own.tolerance or 0)
    return copied.value == own.value
