"""A class's marks in the terminal."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from stepmark.cli.terminal import show, table

if TYPE_CHECKING:
    from stepmark.workflows.results import Result

MOST_ROWS = 200
_MOST_EXERCISES = 4


def figure(number: float) -> str:
    return f"{round(number, 2) + 0:.10g}"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def show_marks(results: Sequence["Result"], folder: Path) -> None:
    names = list(dict.fromkeys(e.id for result in results for e in result.exercises))
    names = names if 1 < len(names) <= _MOST_EXERCISES else []
    if len(results) <= MOST_ROWS:
        header = ("Id", "Name", *names, "Score", "Mark", "")
        table(header, (_row(result, names) for result in results), range(2, len(header) - 1))
        show()
    counts: Counter[str] = Counter(result.status for result in results)
    words = {"marked": "marked", "pending": "awaiting review", "absent": "absent"}
    told = ", ".join(f"{counts[status]} {word}" for status, word in words.items() if counts[status])
    show(f"{counted(len(results), 'student')}: {told}.")
    if counts["pending"]:
        waiting = sum(step.pending for r in results if not r.absent for step in r.steps)
        show(f"{counted(waiting, 'answer')} to look at: stepmark review {folder}")


def _row(result: "Result", names: Sequence[str]) -> list[str]:
    who = [result.student.id, result.student.name]
    if result.absent:
        return [*who, *[""] * (len(names) + 2), "absent"]
    scores = {exercise.id: figure(exercise.score) for exercise in result.exercises}
    outcome = {True: "passed", False: "failed", None: ""}[result.passed]
    return [
        *who,
        *(scores.get(name, "") for name in names),
        f"{figure(result.score)}/{figure(result.max_score)}",
        figure(result.mark),
        "review" if result.status == "pending" else outcome,
    ]
