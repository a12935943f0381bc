"""Named mistakes that a variant cannot tell from its key, or from each other."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from stepmark.notation.functions import UNDEFINED
from stepmark.solutions.graph import Cell, Graph
from stepmark.templates.model import Mistake
from stepmark.templates.values import Values

_MARGIN = 2.5
"""In tolerances: one on each side, and a half for the student's rounding."""


@dataclass(frozen=True)
class Clash:
    cell: Cell
    mistake: Mistake
    other: Mistake | None
    """None where the mistake lands on the key."""


def mistake_values(cell: Cell, values: Values) -> Iterator[tuple[Mistake, Any]]:
    """What each mistake that can be made here leads to."""
    for mistake, bound, when in cell.mistakes:
        try:
            if when is None or when.value(values):
                value = bound.value(values)
                if value == value:
                    yield mistake, value
        except UNDEFINED:
            continue


def clashes(graph: Graph, values: Values) -> Iterator[Clash]:
    for cell in graph.cells.values():
        if cell.step.mistakes and cell.step.asked and cell.step.kind == "number":
            seen: list[tuple[Mistake | None, float]] = [(None, float(values[cell.id]))]
            for mistake, value in mistake_values(cell, values):
                for other, near in seen:
                    reach = _MARGIN * cell.step.tolerance.around(near)
                    if value == near or (math.isfinite(near) and abs(value - near) <= reach):
                        yield Clash(cell, mistake, other)
                seen.append((mistake, value))
