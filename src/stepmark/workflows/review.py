"""What needs a person, and the scores and comments that a person gives."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from stepmark.errors import Fault, InputError, suggest
from stepmark.exchange.headings import Fit, Headings
from stepmark.exchange.marks import rounded
from stepmark.exchange.review import SHOWN, ReviewRow, read_review, review_csv, review_workbook
from stepmark.exchange.roster import Student
from stepmark.solutions.prose import Teller
from stepmark.store.overrides import Override, add_overrides
from stepmark.store.submissions import read_submissions, set_withdrawn
from stepmark.tables.model import DEFAULTS, TableOptions, text_cell
from stepmark.tables.write import wants_workbook
from stepmark.workflows.built import BuiltExam
from stepmark.workflows.marking import mark_class, mark_student
from stepmark.workflows.results import ExerciseResult, Result, StepResult
from stepmark.workflows.staging import write_whole

MAX_COMMENT = 5000


@dataclass(frozen=True)
class Item:
    """One answer of one student."""

    student: Student
    exercise: ExerciseResult
    step: StepResult

    def key(self, language: str) -> str:
        """The right answer, or an open question's model answer."""
        solution = self.exercise.solution()
        key = next(step for step in solution.steps if step.id == self.step.automatic.id)
        if key.kind == "open":
            return Teller(solution, language).text(key.cell.step.model_answer, key.cell.at)
        return f"{key.value:.5g} {key.unit}".strip() if isinstance(key.value, float) else key.text

    def rubric(self, language: str) -> list[tuple[str, float]]:
        """An open question's criteria, each with its share of the step's points."""
        solution = self.exercise.solution()
        cell = solution.graph.cells[self.step.automatic.id]
        total = math.fsum(criterion.points for criterion in cell.step.rubric) or 1
        teller = Teller(solution, language)
        return [
            (teller.text(each.expects, cell.at), each.points * self.step.max_score / total)
            for each in cell.step.rubric
        ]


def items_of(results: Iterable[Result]) -> list[Item]:
    return [Item(r.student, e, step) for r in results for e in r.exercises for step in e.steps]


def review_queue(results: Iterable[Result]) -> list[Item]:
    """What awaits a person. Answers to one step stand together, as they are best marked."""
    items = items_of(result for result in results if result.status == "pending")
    order = {column: n for n, column in enumerate(dict.fromkeys(i.step.column for i in items))}
    return sorted((item for item in items if item.step.pending), key=lambda i: order[i.step.column])


def find_item(built: BuiltExam, student_id: str, step: str) -> Item:
    """`step` is a column id, or any heading that names one step of the student's paper."""
    items = {item.step.column: item for item in items_of([mark_student(built, student_id)])}
    if step in items:
        return items[step]
    heading = Headings(built.record().columns).read(step)
    meant = [c.id for c in heading.columns if c.id in items and heading.fit == Fit.WHOLE]
    if len(meant) == 1:
        return items[meant[0]]
    if meant:
        raise InputError(Fault(f"This could be {' or '.join(meant)}.", "Say which.", value=step))
    message = "No such step is marked on this student's paper."
    raise InputError(Fault(message, suggest(step, items), value=step))


def set_override(
    built: BuiltExam,
    student_id: str,
    step: str,
    score: float | None = None,
    comment: str | None = None,
    criteria: Sequence[float] = (),
) -> Override:
    """What is left as None stays as it was. `criteria` gives a rubric's scores, in place of
    `score`. Only a score takes an answer off the review queue."""
    item = find_item(built, student_id, step)
    if criteria:
        score = _rubric_score(item, criteria)
    elif score is None and item.step.by_person and item.step.override:
        score, criteria = item.step.score, item.step.override.criteria
    override = _override(item, score, item.step.comment if comment is None else comment)
    override = replace(override, criteria=tuple(criteria))
    if override != item.step.override and (item.step.override or not override.takes_back):
        add_overrides(built.database, [override])
    return override


def take_back(built: BuiltExam, student_id: str, step: str) -> None:
    """Let the automatic mark count again. The history keeps what the person had given."""
    item = find_item(built, student_id, step)
    if not item.step.override:
        message = "No person has scored or commented on this answer."
        raise InputError(Fault(message, field=item.student.id, value=item.step.column))
    add_overrides(built.database, [_override(item, None, "")])


def _override(item: Item, score: float | None, comment: str) -> Override:
    step, most = item.step, item.step.max_score
    if score is not None:
        if not 0 <= score <= most + SHOWN:
            message, remedy = f"This step is worth {most:.4g}.", f"Give 0 to {most:.4g}."
            raise InputError(Fault(message, remedy, field="score", value=f"{score:g}"))
        score = most if score >= most or score in (rounded(most), round(most, 2)) else score
    if len(comment) > MAX_COMMENT:
        message = f"A comment has at most {MAX_COMMENT} characters."
        raise InputError(Fault(message, "Shorten it.", field="comment", value=comment))
    comment = comment.strip().encode(errors="replace").decode()
    variant = item.exercise.variant
    return Override(item.student.id, step.column, score, most, comment, step.answer, variant)


def _rubric_score(item: Item, scores: Sequence[float]) -> float:
    most = [points for _, points in item.rubric("en")]
    if not most:
        raise InputError(Fault("This step has no rubric.", "Give a score.", value=item.step.column))
    if len(scores) != len(most) or not all(
        0 <= score <= top + SHOWN for score, top in zip(scores, most, strict=True)
    ):
        message = f"The criteria are worth {', '.join(f'{top:.4g}' for top in most)}."
        given = " ".join(f"{score:g}" for score in scores)
        raise InputError(Fault(message, "Give a score for each.", field="criteria", value=given))
    return math.fsum(t if s >= t - SHOWN else s for s, t in zip(scores, most, strict=True))


def review_rows(items: Iterable[Item], language: str) -> list[ReviewRow]:
    """For a spreadsheet. What a person has given already is filled in."""
    rows = []
    for item in items:
        step = item.step
        criteria = item.rubric(language) if step.automatic.verdict == "manual" else []
        reason = [step.reason or step.automatic.message, *(f"[{p:.4g}] {t}" for t, p in criteria)]
        score = rounded(step.score) if step.by_person else None
        most, told = rounded(step.max_score), " ".join(reason)
        rows.append(
            ReviewRow(item.student.id, step.column, step.answer, told, most, score, step.comment)
        )
    return rows


def write_review(built: BuiltExam, items: Iterable[Item], path: Path) -> None:
    """A workbook or a CSV file, by the name. No file is replaced, as it may hold a day's work."""
    if path.exists():
        message = "This file exists already, and may hold scores."
        raise InputError(Fault(message, "Delete it, or choose another name.", str(path)))
    write = review_workbook if wants_workbook(path) else review_csv
    write_whole(path, write(review_rows(items, built.exam().language)))


def import_review(
    built: BuiltExam, data: bytes, name: str, options: TableOptions = DEFAULTS, jobs: int | None = 1
) -> int:
    """Enter a spreadsheet's scores and comments, all or none, and count those that are new."""
    rows = read_review(data, name, built.blueprint(), options)
    ids = {row.id for row in rows}
    results = (result for result in mark_class(built, jobs) if result.student.id in ids)
    items = {(item.student.id, item.step.column): item for item in items_of(results)}
    overrides, faults = [], []
    for row in rows:
        try:
            overrides += _from_row(row, items.get((row.id, row.step)))
        except InputError as error:
            faults += [replace(fault, file=name, line=row.line) for fault in error.faults]
    if faults:
        raise InputError(*faults)
    add_overrides(built.database, overrides)
    return len(overrides)


def _from_row(row: ReviewRow, item: Item | None) -> list[Override]:
    if item is None:
        message = f"No such step is marked on the paper of {row.id}."
        raise InputError(Fault(message, "Delete this row.", field="step", value=row.step))
    step = item.step
    again = "Write the table out again, or empty that cell."
    if row.answer and not _same_answer(row.answer, step.answer):
        message = f"The student's answer is now “{step.answer}”."
        raise InputError(Fault(message, again, field="answer", value=row.answer))
    if row.max_score is not None and abs(row.max_score - step.max_score) > SHOWN:
        message = f"This step is now worth {step.max_score:.4g}."
        raise InputError(Fault(message, again, field="max_score", value=f"{row.max_score:g}"))
    earlier = step.score if step.by_person else None
    score = _rubric_score(item, row.criteria) if row.criteria else row.score
    comment = step.comment if row.comment is None else row.comment
    override = _override(item, earlier if score is None else score, comment)
    override = replace(override, criteria=row.criteria)
    same = (rounded(override.score), override.comment) == (rounded(earlier), step.comment)
    return [] if same else [override]


def _same_answer(shown: str, stored: str) -> bool:
    """Allowing for what a spreadsheet does to white space and to numbers."""
    texts = ["".join(text_cell(text).text.split()).replace(",", ".") for text in (shown, stored)]
    try:
        return math.isclose(float(texts[0]), float(texts[1]), rel_tol=1e-9) or len(set(texts)) == 1
    except ValueError:
        return len({"".join(filter(str.isprintable, t)).replace("\ufffd", "") for t in texts}) == 1


def withdraw(
    built: BuiltExam, student_id: str | None, which: int | str, withdrawn: bool = True
) -> int:
    """Stop marking submissions, or mark them again, and count them. They stay stored either way.

    `which` is a submission's number, or the name of the file, folder or zip that they came in.
    """
    student = None if student_id is None else built.enrolment(student_id).student.id
    which = str(which)
    with built.database.write():
        stored = read_submissions(built.database, student)
        files = {
            kept.number: kept.submission.file for kept in stored if not kept.submission.obstacle
        }
        inside = which.replace("\\", "/").rstrip("/") + "/"
        meant = [n for n, file in files.items() if which == str(n) or f"{file}/".startswith(inside)]
        if not meant:
            known = map(str, files) if student else dict.fromkeys(files.values())
            raise InputError(
                Fault("There is no such submission.", suggest(which, known), value=which)
            )
        for number in meant:
            set_withdrawn(built.database, number, withdrawn)
    return len(meant)
