"""Simulated students. They work from the template's formulas and use none of the marking code."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from random import Random
from typing import Any, Literal, cast

from stepmark.notation.functions import UNDEFINED
from stepmark.notation.tree import as_option
from stepmark.solutions.graph import Bound, Cell
from stepmark.solutions.solution import Solution
from stepmark.templates.model import Mistake
from stepmark.templates.values import Values

SLIP = (0.08, 0.30)
READING_ERROR = 0.5
"""Charts are read off by up to this share of their band, either way."""
_TRIES = 20


class CannotHappen(Exception):
    """This slip or mistake cannot be made on this paper."""


@dataclass(frozen=True)
class Habit:
    """How many figures a student writes, and which value they go on with."""

    figures: int = 4
    carries: Literal["written", "calculator", "mix"] = "calculator"


def random_habit(rng: Random) -> Habit:
    return Habit(rng.choice((3, 4)), rng.choice(("written", "calculator", "mix")))


def can_slip(solution: Solution) -> list[Cell]:
    """The asked numbers that a share of their value can be added to."""
    return [
        key.cell
        for key in solution.steps
        if key.asked and isinstance(key.value, float) and key.value and math.isfinite(key.value)
    ]


def write_paper(
    solution: Solution,
    rng: Random,
    habit: Habit,
    slip: Cell | None = None,
    mistake: tuple[Cell, Mistake] | None = None,
) -> dict[str, str]:
    """The answers to the asked steps, as typed. What cannot be worked out is left blank."""
    desk = _Desk(solution, rng, habit)
    answers = {}
    for cell in solution.graph.cells.values():
        if not cell.routes:
            continue
        value = desk.work(rng.choice(cell.routes))
        if cell.step.is_reading:
            error = cell.step.tolerance.around(value) * READING_ERROR * rng.uniform(-1, 1)
            value += error if desk.is_possible(cell, value + error) else 0.0
        if cell is slip:
            value = desk.slipped(cell, desk.work(cell.routes[0]) if cell.step.is_reading else value)
        if mistake and cell is mistake[0]:
            value = desk.mistaken(cell, mistake[1], value)
        text = desk.write(cell, value)
        if cell.step.asked and text:
            answers[cell.id] = str(solution[cell.id]) if cell.step.kind == "formula" else text
    return answers


class _Desk(Mapping[str, Any]):
    """The values in front of a student. With a mixed habit, each use picks one afresh."""

    def __init__(self, solution: Solution, rng: Random, habit: Habit) -> None:
        self.key, self.rng, self.habit = solution.values, rng, habit
        self.calculator: Values = {}
        self.written: Values = {}

    def __getitem__(self, name: str) -> Any:
        if name not in self.written:
            return self.key[name]
        carries = self.habit.carries
        from_paper = carries == "written" or (carries == "mix" and self.rng.random() < 0.5)
        return self.written[name] if from_paper else self.calculator[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.key)

    def __len__(self) -> int:
        return len(self.key)

    def work(self, bound: Bound) -> Any:
        try:
            return bound.value(cast(Values, self))
        except UNDEFINED:
            return math.nan

    def write(self, cell: Cell, value: Any) -> str:
        self.calculator[cell.id] = self.written[cell.id] = value
        if isinstance(value, str | bool):
            return as_option(value)
        if not value or not math.isfinite(value):
            return "" if math.isnan(value) else f"{value + 0.0:g}"
        figures = max(self.habit.figures, cell.step.min_figures)
        text = f"{value:#.{figures}g}".replace(".e", "e").rstrip(".")
        self.written[cell.id] = float(text)
        if cell.step.is_reading:
            self.calculator[cell.id] = float(text)
        return f"{float(text):.0f}" if "e+" in text and abs(value) < 1e6 else text

    def is_possible(self, cell: Cell, value: float) -> bool:
        return cell.possible is None or bool(cell.possible.value({**self.key, cell.id: value}))

    def slipped(self, cell: Cell, value: float) -> float:
        if value and math.isfinite(value):
            for _ in range(_TRIES):
                factor = 1 + self.rng.choice((-1, 1)) * self.rng.uniform(*SLIP)
                moved = value + math.log10(factor) if cell.step.is_logarithm else value * factor
                if self.is_possible(cell, moved):
                    return moved
        raise CannotHappen

    def mistaken(self, cell: Cell, mistake: Mistake, right: Any) -> Any:
        _, bound, when = next(entry for entry in cell.mistakes if entry[0] is mistake)
        self.calculator[cell.id] = self.written[cell.id] = right
        value = self.work(bound)
        if value != value or (when is not None and self.work(when) is not True):
            raise CannotHappen
        return value
