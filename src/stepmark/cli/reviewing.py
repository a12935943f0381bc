"""`review`: see what needs a person, and enter their scores."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from stepmark.cli.class_text import MOST_ROWS, counted, figure
from stepmark.cli.options import Encoding, Folder, IdColumn, Jobs, Separator, SheetName
from stepmark.cli.terminal import show, table, warn

if TYPE_CHECKING:
    from stepmark.workflows.built import BuiltExam
    from stepmark.workflows.review import Item

_ANSWER, _PAPER, _BULK = "For a student and a step", "Submissions", "For the class"
_LONGEST_ANSWER = 200


def _option(name: str, metavar: str | None, panel: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text, rich_help_panel=panel)


def review(
    folder: Folder,
    student: Annotated[
        str | None, typer.Argument(metavar="ID", help="Show this student's paper.")
    ] = None,
    step: Annotated[
        str | None, typer.Argument(metavar="STEP", help="Show or score this one answer.")
    ] = None,
    score: Annotated[
        str | None, _option("--score", "POINTS", _ANSWER, "Its score. For a rubric also 1+0+0.5.")
    ] = None,
    comment: Annotated[
        str | None, _option("--comment", "TEXT", _ANSWER, "What the student is told.")
    ] = None,
    undo: Annotated[
        bool, _option("--take-back", None, _ANSWER, "Let the automatic score count again.")
    ] = False,
    withdraw: Annotated[
        str | None, _option("--withdraw", "N|FILE", _PAPER, "Stop marking one, or all of a file.")
    ] = None,
    restore: Annotated[
        str | None, _option("--restore", "N|FILE", _PAPER, "Mark what was withdrawn again.")
    ] = None,
    write: Annotated[
        Path | None, _option("--write", "FILE", _BULK, "Write the list as xlsx or CSV.")
    ] = None,
    read: Annotated[
        Path | None, _option("--read", "FILE", _BULK, "Enter such a table's scores and comments.")
    ] = None,
    everything: Annotated[
        bool, _option("--all", None, _BULK, "Also list what a person has dealt with.")
    ] = False,
    jobs: Jobs = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    separator: Separator = None,
    id_column: IdColumn = None,
) -> None:
    """List the answers that need a person, and give scores and comments.

    Example: stepmark review built 1005 strain-life.N --score 0.5 --comment "Right method."
    """
    scoring, which = score is not None or comment is not None, withdraw or restore
    for wrong, message in (
        ((scoring or undo) and not step, "Name the student and the step."),
        (scoring and undo, "--take-back goes without --score and --comment."),
        (which and (step or read), "--withdraw and --restore take no step and no --read."),
        (withdraw is not None and restore is not None, "Give either --withdraw or --restore."),
        ((write or read or everything) and student, "--write, --read and --all take no student."),
        (write and read, "Give either --write or --read."),
    ):
        if wrong:
            raise typer.BadParameter(message)
    points = () if score is None else _points(score)

    from stepmark.tables.model import MAX_BYTES, TableOptions
    from stepmark.tables.text import read_file
    from stepmark.workflows import review as reviewing
    from stepmark.workflows.built import BuiltExam
    from stepmark.workflows.grade import write_results
    from stepmark.workflows.marking import mark_class

    with BuiltExam(folder) as built:
        if student and step and undo:
            reviewing.take_back(built, student, step)
        elif student and step and scoring:
            whole, parts = (points[0], ()) if len(points) == 1 else (None, points)
            reviewing.set_override(built, student, step, whole, comment, parts)
        elif which:
            count = reviewing.withdraw(built, student, which, bool(withdraw))
            show(f"{'Withdrew' if withdraw else 'Restored'} {counted(count, 'submission')}.")
        elif read:
            data = read_file(read, MAX_BYTES)
            options = TableOptions(encoding, sheet, separator, id_column)
            entered = reviewing.import_review(built, data, str(read), options, jobs)
            show(f"Entered {counted(entered, 'new review')}.")
        if scoring or undo or which or read:
            warn(write_results(built, mark_class(built, jobs)))
        if student and step:
            _show_answer(built, reviewing.find_item(built, student, step))
        elif student:
            _show_paper(built, student)
        else:
            _show_queue(built, write, everything, jobs)


def _points(text: str) -> tuple[float, ...]:
    from stepmark.exchange.review import score_terms

    if terms := score_terms(text):
        return terms
    message = f"{text} is not a number of points from 0 up, such as 1.5 or 1+0+0.5."
    raise typer.BadParameter(message, param_hint="--score")


def _show_queue(built: "BuiltExam", file: Path | None, everything: bool, jobs: int | None) -> None:
    from stepmark.workflows.marking import mark_class
    from stepmark.workflows.review import items_of, review_queue, write_review

    results = mark_class(built, jobs)
    items = queue = review_queue(results)
    if everything:
        items = queue + [i for i in items_of(results) if i.step.override and not i.step.pending]
    if file:
        write_review(built, items, file)
        show(f"Wrote {counted(len(items), 'answer')} to {file}. Fill in score and comment.")
        show(f"Then: stepmark review {built.folder} --read {file}")
        return
    if items:
        rows = ((item.student.id, *_cells(item)) for item in items[:MOST_ROWS])
        table(("Id", "Step", "Answer", "Score", "Why"), rows, right={3})
        show(f"… and {len(items) - MOST_ROWS} more.\n" if len(items) > MOST_ROWS else "")
    if not queue:
        show("Nothing awaits review.")
        return
    show(f"{counted(len(queue), 'answer')} to look at.")
    show(f"  One by one:  stepmark review {built.folder} ID STEP --score N --comment TEXT")
    show(f"  In a table:  stepmark review {built.folder} --write review.xlsx")


def _cells(item: "Item") -> Sequence[str]:
    step = item.step
    answer = step.answer[:_LONGEST_ANSWER] + "…" * (len(step.answer) > _LONGEST_ANSWER)
    told = [step.reason or ("Scored by a person." if step.by_person else step.automatic.message)]
    score = "?" if step.pending and not step.score else figure(step.score)
    return step.column, answer, f"{score}/{figure(step.max_score)}", " ".join([*told, step.comment])


def _show_paper(built: "BuiltExam", student: str) -> None:
    from stepmark.exchange.latest import in_order
    from stepmark.store.submissions import read_submissions
    from stepmark.workflows.export import summary
    from stepmark.workflows.marking import mark_student
    from stepmark.workflows.review import items_of

    result = mark_student(built, student)
    if not result.absent:
        table(("Step", "Answer", "Score", "Why"), map(_cells, items_of([result])), right={2})
        show()
    told = "Absent." if result.absent else summary(result, "en")
    show(f"{result.student.id} {result.student.name}: {told}")
    stored = read_submissions(built.database, result.student.id)
    for kept in stored:
        state = kept.submission.obstacle.replace("-", " ") or "withdrawn"
        unmarked = "" if kept.counts else f" (not marked: {state})"
        sent = f", sent {time:%Y-%m-%d %H:%M:%S}" if (time := kept.submission.time) else ""
        source = f"{kept.submission.source}{sent}, stored {kept.received}"
        show(f"  Submission {kept.number}: {source}{unmarked}")
    numbers = {id(kept.submission): str(kept.number) for kept in stored}
    if len(order := in_order([kept.submission for kept in stored if kept.counts])) > 1:
        listed = ", ".join(numbers[id(submission)] for submission in order)
        show(f"  The last answer to each step counts, in the order {listed}.")


def _show_answer(built: "BuiltExam", item: "Item") -> None:
    from stepmark.store.overrides import override_history

    step, found = item.step, item.step.automatic
    show(f"{item.student.id} {item.student.name}, {step.column}")
    show(f"  Answer:     {step.answer or '(none)'}")
    if key := item.key(built.exam().language):
        show(f"  Key:        {key}")
    show(f"  Automatic:  {figure(found.score)}, {found.verdict.replace('_', ' ')}. {found.message}")
    for text, points in item.rubric(built.exam().language):
        show(f"  Criterion:  [{figure(points)}] {text}")
    for entry in override_history(built.database, item.student.id):
        if entry.step == step.column:
            given = (
                "" if entry.score is None else f"{figure(entry.score)}/{figure(entry.max_score)} "
            )
            what = "taken back" if entry.takes_back else f"{given}{entry.comment}"
            show(f"  A person:   {what.rstrip()} ({entry.time})")
    reason = "" if step.reason == found.message else f" {step.reason}"
    waiting = f" It awaits review.{reason}" if step.pending else ""
    show(f"  Score:      {figure(step.score)} of {figure(step.max_score)}.{waiting}")
