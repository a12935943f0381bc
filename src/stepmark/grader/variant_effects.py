"""Whether some variants were harder than others.

Variants are dealt at random, so shuffling scores among the students shows what chance alone does.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from stepmark.grader.statistics import MarkedPaper, is_pending
from stepmark.solutions.solution import Solution
from stepmark.templates.model import Column, Template

LEVEL = 0.05
SMALLEST_GROUP = 5
_MOST_LEVELS = 3
_SHUFFLES_AT_ONCE = 500

Level = Template | str | bool | float | tuple[float, float]
"""A pool's member, an input's or a choice's value, or a range of an input's values."""


@dataclass(frozen=True)
class Group:
    """`share` is the mean share of the exercise's points, and `error` its standard error."""

    level: Level
    students: int
    share: float
    error: float


@dataclass(frozen=True)
class Comparison:
    """By `factor`: an input, an index or a choice; or by pool member, if that is empty.

    `chance` is that of so large a difference by luck; `adjusted` allows for all the comparisons.
    """

    exercise: str
    example: Solution
    factor: str
    groups: tuple[Group, ...]
    chance: float = 1.0
    adjusted: float = 1.0

    @property
    def stands_out(self) -> bool:
        return self.adjusted <= LEVEL


@dataclass(frozen=True)
class _Split:
    comparison: Comparison
    members: list[list[int]]


def compare_variants(papers: Sequence[MarkedPaper]) -> list[Comparison]:
    """Every comparison that the class is large enough for, the least likely by chance first."""
    sat: dict[str, list[tuple[Solution, float]]] = defaultdict(list)
    for paper in papers:
        for exercise, solution, marking in paper.exercises:
            marks = [mark for mark in marking.steps if not is_pending(mark)]
            if points := math.fsum(mark.max_score for mark in marks):
                sat[exercise].append((solution, math.fsum(m.score for m in marks) / points))
    families = [family for exercise, rows in sat.items() for family in _families(exercise, rows)]
    count = sum(len(splits) for _, splits in families)
    # Enough for the least chance that shuffling can show to pass the adjustment five times over.
    shuffles = max(4000, 100 * count)
    found = [
        replace(split.comparison, chance=chance)
        for shares, splits in families
        for split, chance in zip(splits, _chances(shares, splits, shuffles), strict=True)
    ]
    found.sort(key=lambda comparison: comparison.chance)
    adjusted = holm([comparison.chance for comparison in found])
    return [replace(x, adjusted=chance) for x, chance in zip(found, adjusted, strict=True)]


def holm(ascending: Sequence[float]) -> list[float]:
    """Holm's adjustment of chances for their number."""
    scaled = np.asarray(ascending) * np.arange(len(ascending), 0, -1)
    return [float(chance) for chance in np.minimum(np.maximum.accumulate(scaled), 1)]


def _families(
    exercise: str, rows: list[tuple[Solution, float]]
) -> Iterator[tuple[NDArray[np.float64], list[_Split]]]:
    """The shares of all who sat the exercise, then of each member's students, with their splits."""
    by_member: dict[Template, list[tuple[Solution, float]]] = defaultdict(list)
    for solution, share in rows:
        by_member[solution.template].append((solution, share))
    families = [(rows, [""]), *((own, _factors(t)) for t, own in by_member.items())]
    for own, factors in families:
        shares = np.array([share for _, share in own])
        splits = []
        for factor in factors:
            if len(members := _grouped([_level(solution, factor) for solution, _ in own])) > 1:
                groups = tuple(_group(level, shares[who]) for level, who in members.items())
                comparison = Comparison(exercise, own[0][0], factor, groups)
                splits.append(_Split(comparison, list(members.values())))
        if splits:
            yield shares, splits


def _factors(template: Template) -> list[str]:
    """A row of a table stands for all its columns."""
    inputs = (x.quantity for x in template.inputs.values() if not isinstance(x.way, Column))
    choices = (x.quantity for x in template.steps.values() if x.kind == "choice")
    return [*template.indices, *(q.name for q in (*inputs, *choices) if not q.indices)]


def _level(solution: Solution, factor: str) -> Level | None:
    if factor in solution.graph.sizes:
        return float(solution.graph.sizes[factor])
    return solution.values.get(factor) if factor else solution.template


def _grouped(levels: list[Level | None]) -> dict[Level, list[int]]:
    """The students at each level. A number with many values is cut in two near its median."""
    numbers = sorted(level for level in levels if isinstance(level, float))
    if len(set(numbers)) > _MOST_LEVELS:
        median = numbers[len(numbers) // 2]
        below, above = numbers.index(median), len(numbers) - numbers[::-1].index(median)
        cut = min(below, above, key=lambda n: abs(2 * n - len(numbers)))
        low, high = (numbers[0], numbers[cut - 1]), (numbers[cut], numbers[-1])
        levels = [(low if x <= low[1] else high) if isinstance(x, float) else x for x in levels]
    members: dict[Level, list[int]] = defaultdict(list)
    for student, level in enumerate(levels):
        if level is not None:
            members[level].append(student)
    order = sorted(members, key=lambda x: x.id if isinstance(x, Template) else x)
    return {level: members[level] for level in order if len(members[level]) >= SMALLEST_GROUP}


def _group(level: Level, shares: NDArray[np.float64]) -> Group:
    error = float(shares.std(ddof=1)) / math.sqrt(len(shares))
    return Group(level, len(shares), float(shares.mean()), error)


def _chances(shares: NDArray[np.float64], splits: list[_Split], shuffles: int) -> list[float]:
    """For each split, how often a shuffle gives as large a sum of squares between its groups."""
    groups = [who for split in splits for who in split.members]
    weights = np.zeros((len(shares), len(groups)))
    for column, who in enumerate(groups):
        weights[who, column] = 1
    sizes = weights.sum(0)
    starts = np.cumsum([0, *(len(split.members) for split in splits)])[:-1]

    def between(rows: NDArray[np.float64]) -> NDArray[np.float64]:
        sums = rows @ weights
        whole = np.add.reduceat(sums, starts, axis=1) ** 2 / np.add.reduceat(sizes, starts)
        return np.asarray(np.add.reduceat(sums**2 / sizes, starts, axis=1) - whole)

    centred = shares - shares.mean()
    seen = between(centred[None])[0] * (1 - 1e-9) - 1e-12
    generator, as_large = np.random.default_rng(0), np.zeros(len(splits))
    rounds = math.ceil(shuffles / _SHUFFLES_AT_ONCE)
    for _ in range(rounds):
        shuffled = generator.permuted(np.tile(centred, (_SHUFFLES_AT_ONCE, 1)), axis=1)
        as_large += (between(shuffled) >= seen).sum(0)
    return [float(count + 1) / (rounds * _SHUFFLES_AT_ONCE + 1) for count in as_large]
