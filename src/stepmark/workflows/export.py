"""What leaves a built exam: feedback, the class report, gradebooks and a Moodle question bank."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Literal

from stepmark.documents import model
from stepmark.documents.engines import Engine, make_pdfs
from stepmark.documents.marked import Marked
from stepmark.documents.papers import Cover, cover_of, feedback, key
from stepmark.documents.wording import score_text
from stepmark.errors import Fault, InputError, some_of
from stepmark.exchange import gradebooks
from stepmark.exchange.gradebooks import Export
from stepmark.exchange.intake import QUIZ_PREFIX
from stepmark.exchange.roster import file_stem
from stepmark.grader.marking import Marking
from stepmark.languages import say
from stepmark.store.records import Handout, read_handouts
from stepmark.store.revisions import Revision
from stepmark.tables.model import DEFAULTS, TableOptions
from stepmark.templates.exam import Exam
from stepmark.workflows.built import BuiltExam, exam_of, solve_variant
from stepmark.workflows.grade import RESULTS, mark_rows
from stepmark.workflows.printing import letter_warnings
from stepmark.workflows.results import ExerciseResult, Result
from stepmark.workflows.staging import write_whole
from stepmark.workflows.workers import Advance, chunked, pool, unwatched

Gradebook = Literal["moodle-grades", "moodle-worksheet", "canvas"]
_CHUNK = 12
_PAPERS_PER_PROCESS = 12


def summary(result: Result, language: str) -> str:
    def text(number: float) -> str:
        return score_text(number, language)

    scale = result.scale
    lines = [say(language, "grading.score", score=text(result.score), top=text(result.max_score))]
    if scale.out_of or scale.round_to:
        top = text(scale.out_of or result.max_score)
        lines.append(say(language, "grading.mark", mark=text(result.mark), top=top))
    if result.status == "pending":
        lines.append(say(language, "grading.provisional"))
    elif result.passed is not None:
        lines.append(say(language, "grading.passed" if result.passed else "grading.failed"))
    return " ".join(lines)


def _cover(exam: Exam, result: Result) -> Cover:
    codes = ", ".join(dict.fromkeys(exercise.variant for exercise in result.exercises))
    return cover_of(exam, result.student.name, result.student.id, codes, "")


def feedback_document(exam: Exam, result: Result) -> model.Document:
    marks = {
        step.column: Marked(
            *(step.answer, step.automatic.verdict.value, step.score, step.max_score),
            *(step.automatic.message, step.pending, step.comment, step.by_person),
        )
        for step in result.steps
    }
    exercises = [(exercise.id, exercise.solution()) for exercise in result.exercises]
    return feedback(_cover(exam, result), exercises, marks, summary(result, exam.language))


def key_document(exam: Exam, result: Result) -> model.Document:
    return key(_cover(exam, result), [(each.id, each.solution()) for each in result.exercises])


def _engine(built: BuiltExam) -> Engine:
    return "latex" if built.record().engine == "latex" else "typst"


def feedback_pdf(built: BuiltExam, result: Result) -> bytes:
    return make_pdfs([feedback_document(built.exam(), result)], _engine(built))[0].pdf


def write_feedback(
    built: BuiltExam,
    results: Sequence[Result],
    folder: Path,
    jobs: int | None = None,
    advance: Advance = unwatched,
) -> list[Fault]:
    """A PDF for each student who is not absent."""
    present = [result for result in results if not result.absent]
    built.check_targets(*(_feedback_path(folder, result) for result in results))
    write = partial(_write_chunk, built.revision(), _engine(built), folder.absolute())
    with pool(jobs, len(present) // _PAPERS_PER_PROCESS, partial(_warm_up, present[:1])) as workers:
        missing = list(workers.in_chunks(write, chunked(present, _CHUNK), advance))
    if folder.resolve().is_relative_to(built.folder.resolve() / RESULTS):
        for result in (result for result in results if result.absent):
            _feedback_path(folder, result).unlink(missing_ok=True)
    covers = ((_cover(built.exam(), result), letters) for result, letters in missing)
    return [*letter_warnings(covers), *provisional(results)]


def _feedback_path(folder: Path, result: Result) -> Path:
    return folder / f"{file_stem(result.student.id)}.pdf"


def _warm_up(results: Sequence[Result]) -> None:
    for exercise in (exercise for result in results for exercise in result.exercises):
        exercise.solution()


def _write_chunk(
    revision: Revision, engine: Engine, folder: Path, results: Sequence[Result]
) -> list[tuple[str, ...]]:
    pdfs = make_pdfs([feedback_document(exam_of(revision), result) for result in results], engine)
    for result, rendered in zip(results, pdfs, strict=True):
        write_whole(_feedback_path(folder, result), rendered.pdf)
    return [rendered.missing for rendered in pdfs]


def provisional(results: Sequence[Result]) -> list[Fault]:
    if waiting := [result.student.id for result in results if result.status == "pending"]:
        message = f"The marks of {some_of(waiting)} are provisional: answers await review."
        return [Fault(message, "Finish with stepmark review, and export again.")]
    return []


def report_html(built: BuiltExam, results: Sequence[Result]) -> str:
    from stepmark.documents.report import ReportPaper, class_report

    papers = [
        ReportPaper(
            *(r.student.id, r.student.name, r.score, r.max_score, r.mark, r.passed),
            [(exercise.id, exercise.solution(), _final(exercise)) for exercise in r.exercises],
        )
        for r in results
        if not r.absent
    ]
    return class_report(built.exam(), papers, len(results) - len(papers))


def _final(exercise: ExerciseResult) -> Marking:
    return Marking(
        tuple(
            replace(s.automatic, score=s.score, needs_review=s.pending)
            if s.override
            else s.automatic
            for s in exercise.steps
        )
    )


def gradebook(
    built: BuiltExam,
    results: Sequence[Result],
    kind: Gradebook,
    download: tuple[str, bytes] | None = None,
    title: str = "",
    options: TableOptions = DEFAULTS,
) -> Export:
    """`download` is the instructor's own file to fill in, with its name."""
    exam, rows = built.exam(), mark_rows(results)
    title, top = title or exam.title, exam.scale.out_of
    if top is None and exam.scale.round_to:
        rows = [replace(row, score=row.mark) for row in rows]
    if built.record().enrols:
        rows = [replace(row, id=row.id.removeprefix(QUIZ_PREFIX)) for row in rows]
    if kind == "moodle-grades":
        return gradebooks.moodle_grades(rows, title, top)
    if download:
        name, data = download
        if kind == "canvas":
            return gradebooks.fill_canvas_gradebook(data, name, rows, title, top, options)
        return gradebooks.fill_moodle_worksheet(data, name, rows, top, options)
    if kind == "canvas":
        return gradebooks.canvas_gradebook(rows, title, top)
    message = "A grading worksheet can only be filled in, as Moodle numbers its rows itself."
    raise InputError(Fault(message, "Download it from the assignment, and give it with --fill."))


def moodle_questions(built: BuiltExam) -> Export:
    """Responses are matched to steps by position, so a question has the boxes of its sheet."""
    from stepmark.exchange.moodle_xml import moodle_xml

    exam, dealt = built.exam(), read_handouts(built.database)
    handouts = [dealt[e.variant] for e in built.enrolments() if e.variant and e.listed]
    on_paper = {column.id for column in built.record().columns if column.kind == "open"}
    warnings = []
    if not all(_has_same_gaps(exam, handout, on_paper) for handout in handouts):
        first = Counter(handout.sheet_revision for handout in handouts).most_common(1)[0][0]
        exam = replace(exam_of(built.revision(first)), title=exam.title, language=exam.language)
        handouts = [handout for handout in handouts if handout.sheet_revision == first]
        message = "A correction dropped a step, so these questions are as they were before it."
        warnings.append(Fault(message, "stepmark grade marks their responses with the correction."))
    return Export(moodle_xml(exam, [handout.variant for handout in handouts]), tuple(warnings))


def _has_same_gaps(exam: Exam, handout: Handout, on_paper: set[str]) -> bool:
    solved = solve_variant(exam, handout.variant)
    gaps = [f"{e}.{k.id}" for e, s in solved for k in s.steps if k.asked and k.kind != "open"]
    set_now = {name for name, _ in solved}
    boxes = (c for c in handout.columns if c not in on_paper and c.partition(".")[0] in set_now)
    return gaps == list(boxes)
