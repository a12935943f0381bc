"""How a class did: its marks, each step's difficulty and discrimination, and its mistakes."""

import math
import statistics
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from stepmark.grader.marking import Marking, StepMark, Verdict
from stepmark.solutions.graph import Cell
from stepmark.solutions.solution import Solution
from stepmark.templates.model import Step, Template

FEWEST_TO_CORRELATE = 5
_MOST_BINS = 16
_WINDOW = 0.02
_SURROUNDINGS = 10
_BY_CHANCE = 0.03


@dataclass(frozen=True)
class MarkedPaper:
    """A student's exercises, each with its id, their own key, and a marking with final scores."""

    student_id: str
    exercises: Sequence[tuple[str, Solution, Marking]]


@dataclass(frozen=True)
class Item:
    """A step of an exercise, with all its rows if it repeats."""

    exercise: str
    template: Template
    step: Step


@dataclass(frozen=True)
class Row:
    """One answer. `student` is the place of its paper in the class."""

    student: int
    solution: Solution
    cell: Cell
    mark: StepMark


@dataclass(frozen=True)
class Distribution:
    """Each bin holds its lower edge, and the last one its upper edge too."""

    count: int
    mean: float
    deviation: float | None
    least: float
    quartiles: tuple[float, float, float]
    greatest: float
    edges: tuple[float, ...]
    bins: tuple[int, ...]


@dataclass(frozen=True)
class StepStatistics:
    """`facility` is the share of the step's points that the class earned."""

    item: Item
    example: Row
    students: int
    facility: float
    discrimination: float | None
    verdicts: dict[Verdict, int]


@dataclass(frozen=True)
class NamedMistake:
    item: Item
    example: Row
    students: int


@dataclass(frozen=True)
class UnnamedAnswer:
    """Answers alike: `ratio` times the student's key, or the key plus `offset`, or one `text`."""

    item: Item
    example: Row
    students: int
    ratio: float | None = None
    offset: float | None = None
    text: str = ""


def is_pending(mark: StepMark) -> bool:
    return mark.verdict is Verdict.MANUAL and mark.needs_review


def rows_by_item(papers: Sequence[MarkedPaper]) -> dict[Item, list[Row]]:
    """In the order of the sheet, without the answers that still wait for a person."""
    found: dict[str, dict[Template, dict[Step, list[Row]]]] = defaultdict(dict)
    for student, paper in enumerate(papers):
        for exercise, solution, marking in paper.exercises:
            steps = found[exercise].setdefault(solution.template, defaultdict(list))
            for mark in marking.steps:
                if not is_pending(mark):
                    cell = solution.graph.cells[mark.id]
                    steps[cell.step].append(Row(student, solution, cell, mark))
    return {
        Item(exercise, template, step): steps[step]
        for exercise, templates in found.items()
        for template, steps in templates.items()
        for step in template.steps.values()
        if step in steps
    }


def distribution(marks: Sequence[float], top: float) -> Distribution:
    """Of one or more marks, in round bins from 0 to `top`."""
    top = max(top, *marks) or 1.0
    decade = 10.0 ** math.floor(math.log10(top / _MOST_BINS))
    width = next(decade * n for n in (1, 2, 5, 10) if top / (decade * n) <= _MOST_BINS)
    bins = [0] * math.ceil(round(top / width, 9))
    for mark in marks:
        bins[min(max(math.floor(round(mark / width, 9)), 0), len(bins) - 1)] += 1
    is_one = len(marks) == 1
    lower, median, upper = statistics.quantiles([*marks] * (1 + is_one), method="inclusive")
    return Distribution(
        len(marks),
        statistics.fmean(marks),
        None if is_one else statistics.stdev(marks),
        min(marks),
        (lower, median, upper),
        max(marks),
        tuple(round(n * width, 9) for n in range(len(bins) + 1)),
        tuple(bins),
    )


def step_statistics(items: dict[Item, list[Row]]) -> list[StepStatistics]:
    """Discrimination is the correlation of a step's score with the score on all the others."""
    totals: dict[int, float] = defaultdict(float)
    for rows in items.values():
        for row in rows:
            totals[row.student] += row.mark.score
    found = []
    for item, rows in items.items():
        if not (points := math.fsum(row.mark.max_score for row in rows)):
            continue
        scores: dict[int, float] = defaultdict(float)
        verdicts: dict[Verdict, int] = defaultdict(int)
        for row in rows:
            scores[row.student] += row.mark.score
            verdicts[row.mark.verdict] += 1
        own = [round(score, 9) for score in scores.values()]
        rest = [round(totals[student] - score, 9) for student, score in scores.items()]
        varies = len(own) >= FEWEST_TO_CORRELATE and len(set(own)) > 1 and len(set(rest)) > 1
        correlation = statistics.correlation(own, rest) if varies else None
        facility = math.fsum(own) / points
        found.append(StepStatistics(item, rows[0], len(own), facility, correlation, dict(verdicts)))
    return found


def named_mistakes(items: dict[Item, list[Row]]) -> list[NamedMistake]:
    """The commonest first. A student who repeats one down a table counts once."""
    found = []
    for item, rows in items.items():
        made: dict[str, list[Row]] = defaultdict(list)
        for row in rows:
            if row.mark.mistake:
                made[row.mark.mistake].append(row)
        found += [NamedMistake(item, alike[0], _students(alike)) for alike in made.values()]
    return sorted(found, key=lambda mistake: -mistake.students)


def unnamed_answers(items: dict[Item, list[Row]]) -> list[UnnamedAnswer]:
    """Wrong answers that several students share and no mistake names, the commonest first."""
    found = [
        answer
        for item, rows in items.items()
        for answer in _alike(item, [row for row in rows if row.mark.verdict is Verdict.WRONG])
        if answer.students > 1
    ]
    return sorted(found, key=lambda answer: -answer.students)


def _students(rows: Sequence[Row]) -> int:
    return len({row.student for row in rows})


def _alike(item: Item, rows: list[Row]) -> Iterator[UnnamedAnswer]:
    texts: dict[str, list[Row]] = defaultdict(list)
    by_sign: dict[int, list[tuple[float, Row]]] = defaultdict(list)
    for row in rows:
        value, key = row.mark.value, row.solution.values.get(row.cell.id)
        if isinstance(value, str):
            texts[value].append(row)
        elif value is None or not isinstance(key, float):
            continue
        elif math.isinf(value) or value == 0:
            texts["∞" if value else "0"].append(row)
        elif item.step.is_logarithm and math.isfinite(key):
            by_sign[0].append(((value - key) * math.log(10), row))
        elif math.isfinite(key) and key:
            sign = 1 if item.step.ignores_sign or value * key > 0 else -1
            by_sign[sign].append((math.log(abs(value)) - math.log(abs(key)), row))
    for text, same in texts.items():
        yield UnnamedAnswer(item, same[0], _students(same), text=text)
    for sign, placed in by_sign.items():
        for middle, same in _clusters(sorted(placed, key=lambda pair: pair[0])):
            ratio = sign * math.exp(min(middle, 700)) if sign else None
            offset = None if sign else middle / math.log(10)
            yield UnnamedAnswer(item, same[len(same) // 2], _students(same), ratio, offset)


def _clusters(placed: list[tuple[float, Row]]) -> Iterator[tuple[float, list[Row]]]:
    """Narrow windows that hold far more than their surroundings would put there by chance."""
    places = [place for place, _ in placed]
    windows = [(n, bisect_right(places, place + _WINDOW)) for n, place in enumerate(places)]
    taken = [False] * len(places)
    for start, end in sorted(windows, key=lambda window: window[0] - window[1]):
        # Fuller windows come first, so one that overlaps this covers one of its ends.
        if end - start < 2 or taken[start] or taken[end - 1]:
            continue
        taken[start:end] = [True] * (end - start)
        middle, reach = statistics.median(places[start:end]), _WINDOW * _SURROUNDINGS / 2
        around = placed[bisect_left(places, middle - reach) : bisect_right(places, middle + reach)]
        rows = [row for _, row in placed[start:end]]
        inside, near = _students(rows), _students([row for _, row in around])
        chance = chance_of_at_least(inside - 1, near - 1, 1 / _SURROUNDINGS)
        if chance * len(places) / len(rows) <= _BY_CHANCE + 1e-9:
            yield middle, rows


def chance_of_at_least(successes: int, trials: int, chance: float) -> float:
    """The upper tail of the binomial distribution."""
    hit, miss = math.log(chance), math.log1p(-chance)
    return math.fsum(
        math.exp(math.log(math.comb(trials, n)) + n * hit + (trials - n) * miss)
        for n in range(successes, trials + 1)
    )
