"""Students with several answers that fit another student's key and not their own."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from stepmark.grader.marking import Verdict
from stepmark.grader.statistics import MarkedPaper
from stepmark.solutions.graph import Cell
from stepmark.solutions.solution import Solution
from stepmark.templates.model import Column, Template

FEWEST_ANSWERS = 3
LEVEL = 0.05
_CANDIDATES = 3

Numbers = NDArray[np.float64]


@dataclass(frozen=True)
class Match:
    exercise: str
    cell: Cell
    answer: float
    own: Solution
    other: Solution


@dataclass(frozen=True)
class Lookalike:
    """`chance` estimates how often an honest class of this size has any pair as alike."""

    student_id: str
    other_id: str
    matches: tuple[Match, ...]
    chance: float


@dataclass(frozen=True)
class _Keys:
    """One cell's key for each student, NaN where they have none, and the students by key."""

    values: Numbers
    order: NDArray[np.intp]
    ascending: Numbers


@dataclass(frozen=True)
class _Answer:
    """A wrong answer, the range of keys that it would be right for, and who has those."""

    exercise: str
    solution: Solution
    cell: Cell
    value: float
    low: float
    high: float
    keys: _Keys
    fitting: NDArray[np.intp]


def lookalikes(papers: Sequence[MarkedPaper]) -> list[Lookalike]:
    """At most one for each student, the least likely by chance first."""
    keys, found = _keys(papers), []
    for student, paper in enumerate(papers):
        answers = list(_wrong_answers(paper, keys))
        if len(answers) < FEWEST_ANSWERS:
            continue
        pairs = (_pair(papers, student, other, answers) for other in _candidates(answers, student))
        if likely := [pair for pair in pairs if pair and pair.chance <= LEVEL]:
            found.append(min(likely, key=lambda pair: pair.chance))
    return sorted(found, key=lambda pair: pair.chance)


def _keys(papers: Sequence[MarkedPaper]) -> dict[tuple[str, Template, str], _Keys]:
    columns: dict[tuple[str, Template, str], Numbers] = defaultdict(
        lambda: np.full(len(papers), np.nan)
    )
    for student, paper in enumerate(papers):
        for exercise, solution, marking in paper.exercises:
            for mark in marking.steps:
                key = solution.values.get(mark.id)
                if isinstance(key, float) and math.isfinite(key) and key:
                    is_size = solution.graph.cells[mark.id].step.ignores_sign
                    column = columns[exercise, solution.template, mark.id]
                    column[student] = abs(key) if is_size else key
    return {name: _Keys(x, np.argsort(x), np.sort(x)) for name, x in columns.items()}


def _wrong_answers(
    paper: MarkedPaper, keys: dict[tuple[str, Template, str], _Keys]
) -> Iterator[_Answer]:
    """One that follows from an earlier answer, or from a named mistake, is explained already."""
    for exercise, solution, marking in paper.exercises:
        for mark in marking.steps:
            value, column = mark.value, keys.get((exercise, solution.template, mark.id))
            if mark.verdict is not Verdict.WRONG or column is None:
                continue
            cell = solution.graph.cells[mark.id]
            if cell.step.kind != "number" or not isinstance(value, float):
                continue
            if not 0 < abs(value) < math.inf:
                continue
            slack = cell.step.tolerance.amount
            low, high = value - slack, value + slack
            if cell.step.tolerance.relative:
                low, high = sorted((value / (1 + slack), value / (1 - slack)))
            start, end = column.ascending.searchsorted([low, math.nextafter(high, math.inf)])
            yield _Answer(
                exercise, solution, cell, value, low, high, column, column.order[start:end]
            )


def _candidates(answers: list[_Answer], student: int) -> list[int]:
    """The few others whose keys fit best, among those that could stand out at all."""
    size = len(answers[0].keys.values)
    fitting = np.concatenate([answer.fitting for answer in answers])
    counts = [len(answer.fitting) for answer in answers]
    surprise = np.repeat(np.log(size / np.maximum(counts, 1)), counts)
    others, places, fits = np.unique(fitting, return_inverse=True, return_counts=True)
    weights = np.bincount(places, surprise)
    # A key that fits is itself counted among the fitting, so this errs towards keeping one.
    could = (fits >= FEWEST_ANSWERS) & (others != student) & (weights > 2 * math.log(size))
    return [int(other) for other in others[could][np.argsort(-weights[could])[:_CANDIDATES]]]


def _pair(
    papers: Sequence[MarkedPaper], student: int, other: int, answers: list[_Answer]
) -> Lookalike | None:
    fits = [x for x in answers if x.low <= x.keys.values[other] <= x.high]
    by_exercise: dict[str, list[_Answer]] = defaultdict(list)
    for answer in fits:
        by_exercise[answer.exercise].append(answer)
    counted, log_chance = 0, 0.0
    for own in by_exercise.values():
        counted += len(distinct := _distinct(own))
        log_chance += _log_chance(distinct, other)
    if counted < FEWEST_ANSWERS:
        return None
    # Any student, any other's key, and any choice of that many among the wrong answers.
    choices = math.comb(len(answers) - len(fits) + counted, counted)
    log_chance += math.log(len(papers) * (len(papers) - 1) * choices)
    theirs = {exercise: solution for exercise, solution, _ in papers[other].exercises}
    matches = tuple(
        Match(x.exercise, x.cell, x.value, x.solution, theirs[x.exercise]) for x in fits
    )
    ids = papers[student].student_id, papers[other].student_id
    return Lookalike(*ids, matches, math.exp(min(log_chance, 0)))


def _distinct(answers: list[_Answer]) -> list[_Answer]:
    """Those that rest on an input which no earlier one does; the others add no evidence."""
    kept, seen = [], set[str]()
    for answer in sorted(answers, key=lambda x: x.cell.number):
        if not (inputs := _inputs(answer.cell)) <= seen:
            kept.append(answer)
            seen |= inputs
    return kept


@lru_cache(maxsize=8192)
def _inputs(cell: Cell) -> frozenset[str]:
    """The drawn values behind a key. A table's columns count as their row."""
    graph, found = cell.graph, set()
    pending, seen = [cell], {cell.id}
    while pending:
        for name in set(pending.pop().routes[0].cells()) - seen:
            seen.add(name)
            entry = graph.template.inputs.get(name.partition("[")[0])
            if name in graph.cells:
                pending.append(graph.cells[name])
            elif entry and not entry.is_constant:
                found.add(entry.way.row_input if isinstance(entry.way, Column) else name)
    return frozenset(found)


def _log_chance(answers: list[_Answer], other: int) -> float:
    """That one more variant's key fits them all.

    Keys of one variant go together, so each is taken given those before it: what is left of it
    after a regression on them across the class must fall within the answer's window.
    """
    keys = np.column_stack([answer.keys.values for answer in answers])
    windows = np.array([(answer.low, answer.high) for answer in answers]).T
    fit_all = int(((windows[0] <= keys) & (keys <= windows[1])).all(1).sum())
    for n, answer in enumerate(answers):
        if answer.cell.step.tolerance.relative:
            keys[:, n], windows[:, n] = np.log(abs(keys[:, n])), np.log(abs(windows[:, n]))
    total = 0.0
    for n, width in enumerate(abs(windows[1] - windows[0])):
        usable = np.isfinite(keys[:, : n + 1].sum(1))
        count, place = int(usable.sum()), int(usable[:other].sum())
        if count < n + 4:
            break
        given = np.column_stack([np.ones(count), keys[usable, :n]])
        left = keys[usable, n] - given @ np.linalg.lstsq(given, keys[usable, n])[0]
        spread = math.sqrt(float(left @ left) / count)
        at_the_peak = width / max(spread * math.sqrt(2 * math.pi), width, 1e-300)
        as_near = (np.count_nonzero(abs(left - left[place]) <= width / 2 + 1e-12) - 1) / count
        total += math.log(max(at_the_peak, as_near, 1 / count))
    return max(total, math.log((fit_all - 1) / len(keys))) if fit_all > 1 else total
