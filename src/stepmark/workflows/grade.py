"""From answer files to the tables of marks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain
from pathlib import Path

from stepmark.errors import Fault
from stepmark.exchange.marks import MarkRow, marks_csv, marks_workbook, rounded
from stepmark.tables.model import DEFAULTS, TableOptions
from stepmark.tables.write import Value, write_csv
from stepmark.workflows.built import BuiltExam
from stepmark.workflows.collect import Collected, collect_paths
from stepmark.workflows.handin import still_writing
from stepmark.workflows.marking import mark_scripts, marking_pool, read_scripts
from stepmark.workflows.reminders import reminders
from stepmark.workflows.results import Result
from stepmark.workflows.staging import write_whole
from stepmark.workflows.workers import Advance, unwatched

RESULTS = "results"
RESULT_FILES = ("marks.csv", "marks.xlsx", "steps.csv")
EXPORTED = {
    "feedback": "feedback",
    "report": "report.html",
    "moodle-grades": "moodle-grades.csv",
    "moodle-worksheet": "moodle-worksheet.csv",
    "canvas": "canvas.csv",
}
"""Where in `results` each export goes that depends on the marks."""

_STEP_HEADER = (
    *("id", "variant", "step", "answer", "verdict", "automatic_score", "score", "max_score"),
    *("review", "mistake", "message", "comment"),
)


@dataclass(frozen=True)
class Graded:
    collected: Collected
    results: list[Result]
    warnings: list[Fault]


def grade(
    built: BuiltExam,
    paths: Sequence[Path] = (),
    options: TableOptions = DEFAULTS,
    jobs: int | None = None,
    advance: Advance = unwatched,
) -> Graded:
    """Import these files, mark all that is stored, and write the results."""
    with marking_pool(built, jobs) as workers:
        collected = collect_paths(built, paths, options)
        results = mark_scripts(built, read_scripts(built, trial=collected.trial), workers, advance)
        outdated = write_results(built, results)
    return Graded(collected, results, [*still_writing(built), *outdated, *reminders(built)])


def mark_rows(results: Sequence[Result]) -> list[MarkRow]:
    return [
        MarkRow(
            result.student.id,
            result.student.name,
            {exercise.id: exercise.score for exercise in result.exercises},
            result.score,
            result.max_score,
            result.mark,
            result.passed,
            result.status,
            result.student.email,
            "\n".join(f"{s.column}: {s.comment}" for s in result.steps if s.override and s.comment),
        )
        for result in results
    ]


def result_file(built: BuiltExam, results: Sequence[Result], name: str) -> bytes:
    """One of `RESULT_FILES`."""
    if name == "steps.csv":
        return write_csv(chain([_STEP_HEADER], _step_rows(results)))
    write = {"marks.csv": marks_csv, "marks.xlsx": marks_workbook}[name]
    return write(mark_rows(results), [exercise.id for exercise in built.exam().exercises])


def _step_rows(results: Sequence[Result]) -> Iterator[tuple[Value, ...]]:
    figure = cache(rounded)
    for result in results:
        for exercise in () if result.absent else result.exercises:
            who, variant = result.student.id, exercise.variant
            for step in exercise.steps:
                found = step.automatic
                yield (
                    who,
                    variant,
                    step.column,
                    step.answer,
                    found.verdict,
                    figure(found.score),
                    figure(step.score),
                    figure(found.max_score),
                    "pending" if step.reason else "done" if step.by_person else "",
                    found.mistake,
                    found.message,
                    step.comment,
                )


def write_results(built: BuiltExam, results: Sequence[Result]) -> list[Fault]:
    """Write the files that have changed. A warning names the exports that this leaves behind."""
    folder, changed = built.folder / RESULTS, False
    for name in RESULT_FILES:
        data, path = result_file(built, results, name), folder / name
        if not path.is_file() or path.read_bytes() != data:
            changed |= path.is_file() and path.suffix == ".csv"
            write_whole(path, data)
    if changed and (old := [name for name in EXPORTED.values() if (folder / name).exists()]):
        message = f"The marks have changed, so these are out of date: {', '.join(old)}."
        return [Fault(message, "Make them again with stepmark export.", str(folder))]
    return []
