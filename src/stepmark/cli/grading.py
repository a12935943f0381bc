"""`grade` and `regrade`."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stepmark.cli.class_text import counted, figure, show_marks
from stepmark.cli.options import Encoding, Folder, IdColumn, Jobs, Separator, SheetName
from stepmark.cli.terminal import progress, show, table, warn
from stepmark.errors import Fault, InputError

if TYPE_CHECKING:
    from stepmark.store.revisions import MarkChange
    from stepmark.workflows.built import BuiltExam

_STEPS_SHOWN = 3

_LARGE_EXAM_BYTES = 1_000_000


def grade(
    folder: Folder,
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE", help="Tables, filled PDFs, folders or zips."),
    ] = None,
    jobs: Jobs = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    separator: Separator = None,
    id_column: IdColumn = None,
) -> None:
    """Take answers in, mark the class, and write the marks.

    With no file, it reads what was typed into the exam's own answers.xlsx or answers.csv.

    Example: stepmark grade built returned.zip
    """
    from stepmark.tables.model import TableOptions
    from stepmark.workflows.workers import head_start

    options = TableOptions(encoding, sheet, separator, id_column)
    is_large = sum(path.stat().st_size for path in folder.glob("*.sqlite")) > _LARGE_EXAM_BYTES
    with head_start(jobs if is_large else 1, "stepmark.workflows.marking", "rehearse", folder):
        from stepmark.workflows import grade as grading
        from stepmark.workflows.built import BuiltExam

        with BuiltExam(folder) as built, progress("Marking") as advance:
            graded = grading.grade(built, files or (), options, jobs, advance)
    found = graded.collected
    warn((*found.warnings, *graded.warnings))
    if found.added or found.known:
        known = f"; {found.known} stored before" if found.known else ""
        show(f"{counted(found.added, 'new submission')}{known}.\n")
    if all(result.absent for result in graded.results):
        show(
            f"No answers yet. Type them into {built.folder / 'answers.xlsx'}, or name their files."
        )
    else:
        show_marks(graded.results, folder)
        show(f"Wrote marks.csv, marks.xlsx and steps.csv in {built.folder / grading.RESULTS}")
    if found.needs_attention:
        message = f"{counted(found.set_aside, 'submission')} could not be placed: see the warnings."
        unplaced = [Fault(message, "Correct the file, and grade it again.")] * bool(found.set_aside)
        raise InputError(*found.refused, *unplaced)


def regrade(
    folder: Folder,
    exam: Annotated[
        Path | None, typer.Argument(metavar="EXAM.yaml", help="The corrected exam file.")
    ] = None,
    apply: Annotated[bool, typer.Option("--apply", help="Apply it without asking.")] = False,
    note: Annotated[str, typer.Option(help="The reason, for the record.")] = "",
    history: Annotated[bool, typer.Option("--history", help="List the corrections.")] = False,
    jobs: Jobs = None,
) -> None:
    """Correct tolerances, points, formulas or the scale after the exam.

    It shows whose marks change, and asks before it applies that.

    Example: stepmark regrade built exam.yaml
    """
    if history == bool(exam):
        raise typer.BadParameter("Give either the corrected exam file or --history.")

    from stepmark.workflows import regrade as regrading
    from stepmark.workflows.built import BuiltExam

    with BuiltExam(folder) as built:
        if not exam:
            _show_history(built)
            return
        with progress("Marking") as advance:
            proposal = regrading.propose(built, exam, jobs, advance)
        if not proposal:
            show("The exam is already marked by these files. There is nothing to correct.")
            return
        for line in regrading.differences(built, proposal.before, proposal.after):
            show(line)
        _show_changes(built, proposal.changes)
        warn(proposal.warnings)
        if not apply and not (sys.stdin.isatty() and typer.confirm("Apply this correction?")):
            show("Nothing has changed. To apply the correction, add --apply.")
            return
        with progress("Printing keys") as advance:
            warnings = regrading.apply(built, proposal, note, jobs, advance)
    warn(warnings)
    show("Applied. The keys and the results are up to date; the sheets are as they were.")


def _show_history(built: "BuiltExam") -> None:
    from stepmark.store.revisions import read_corrections
    from stepmark.workflows.regrade import differences

    corrections = read_corrections(built.database)
    for number, correction in enumerate(corrections, 1):
        show(f"Correction {number}, {correction.time}  {correction.note}".rstrip())
        for line in differences(built, correction.before, correction.after):
            show(line)
        _show_changes(built, correction.changes)
        show()
    if not corrections:
        show("This exam has not been corrected.")


def _show_changes(built: "BuiltExam", changes: Sequence["MarkChange"]) -> None:
    names = {student.id: student.name for student in built.students()}
    show()
    if not changes:
        show("Nobody's marks change.")
        return
    rows = [(change.student, names[change.student], *_cells(change)) for change in changes]
    table(("Id", "Name", "Score", "Becomes", "Change", "Mark", "", "Steps"), rows, range(2, 6))
    up = sum(change.mark[1] > change.mark[0] for change in changes)
    down = sum(change.mark[1] < change.mark[0] for change in changes)
    show(f"\nThis affects {counted(len(changes), 'student')}. Final marks: {up} up, {down} down.")


def _cells(change: "MarkChange") -> tuple[str, ...]:
    scores = (
        f"{figure(s)}/{figure(m)}" for s, m in zip(change.score, change.max_score, strict=True)
    )
    outcome = {True: "now passes", False: "now fails", None: ""}[change.passed[1]]
    steps = list(dict.fromkeys(step.partition(".")[2].partition("[")[0] for step in change.steps))
    return (
        *scores,
        f"{round(change.score[1] - change.score[0], 2) + 0:+g}",
        " → ".join(dict.fromkeys(map(figure, change.mark))),
        outcome if change.passed[0] != change.passed[1] else "",
        ", ".join(steps[:_STEPS_SHOWN]) + (", …" if len(steps) > _STEPS_SHOWN else ""),
    )
