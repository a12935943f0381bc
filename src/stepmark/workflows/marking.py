"""Mark what is stored. Automatic marks follow from the answers, and are worked out anew."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from stepmark.exchange.latest import Attempt, latest_attempts
from stepmark.exchange.roster import Student
from stepmark.exchange.submissions import Answer, Submission
from stepmark.generator.variants import Problem
from stepmark.grader.mark import mark
from stepmark.grader.marking import StepMark, Verdict
from stepmark.languages import say
from stepmark.store.overrides import Override, read_overrides
from stepmark.store.records import Enrolment, Handout, read_handouts
from stepmark.store.revisions import Revision
from stepmark.store.submissions import read_submissions
from stepmark.workflows.built import BuiltExam, exam_of, solve_variant
from stepmark.workflows.handin import gather_overdue
from stepmark.workflows.results import ExerciseResult, Result, StepResult, solution_of
from stepmark.workflows.workers import Advance, Pool, chunked, pool, unwatched

_CHUNK = 25
_STUDENTS_PER_PROCESS = 200


@dataclass(frozen=True)
class Work:
    """A student's answers to one exercise by step id, and the problem that they answer."""

    variant: str
    problem: Problem
    revision: Revision
    answers: Mapping[str, Answer]


@dataclass(frozen=True)
class Script:
    """All that a student's marks follow from. `revision` sets the language and the scale."""

    student: Student
    revision: Revision
    work: tuple[Work, ...]
    overrides: Mapping[str, Override]
    absent: bool


def mark_student(built: BuiltExam, student_id: str) -> Result:
    return mark_scripts(built, read_scripts(built, built.enrolment(student_id)))[0]


def mark_class(
    built: BuiltExam, jobs: int | None = 1, advance: Advance = unwatched
) -> list[Result]:
    """Everyone's marks, in the roster's order. With `jobs` None, a large class uses every core."""
    with marking_pool(built, jobs) as workers:
        return mark_scripts(built, read_scripts(built), workers, advance)


def marking_pool(built: BuiltExam, jobs: int | None) -> AbstractContextManager[Pool]:
    useful = len(built.enrolments()) // _STUDENTS_PER_PROCESS
    return pool(jobs, useful, partial(rehearse, built.folder))


def rehearse(folder: Path) -> None:
    """Solve one variant, so that the exam's formulas are ready when the answers are."""
    with BuiltExam(folder) as built:
        codes = [enrolment.variant for enrolment in built.enrolments()[:1]]
        for handout in read_handouts(built.database, codes).values():
            solve_variant(exam_of(built.revision(handout.key_revision)), handout.variant)


def read_scripts(
    built: BuiltExam, only: Enrolment | None = None, trial: Sequence[Submission] = ()
) -> list[Script]:
    """A `trial` takes the place of all stored submissions and scores."""
    gather_overdue(built)
    database, student = built.database, only.student.id if only else None
    submitted: dict[str, list[Submission]] = defaultdict(list)
    with database.read():
        revision = built.revision()
        enrolments = [only] if only else built.enrolments()
        for each in trial or (
            k.submission for k in read_submissions(database, student) if k.counts
        ):
            submitted[each.student_id].append(each)
        overrides = {} if trial else read_overrides(database, student)
        codes = None
        if only and only.variant:
            answered = (code for s in submitted[only.student.id] for _, code in s.variants)
            codes = {only.variant, *answered}
        handouts = read_handouts(database, codes)
    exercises = [exercise.id for exercise in exam_of(revision).exercises]
    # What a Moodle student left out is worth what it is worth on the latest variant.
    stand_in = max(reversed(handouts.values()), key=lambda h: h.key_revision == revision.id)
    by_quiz = any(not enrolment.variant for enrolment in enrolments)
    scripts = []
    for enrolment in enrolments:
        who = enrolment.student
        own = overrides.get(who.id, {})
        absent = not submitted[who.id] and all(each.score is None for each in own.values())
        if absent and by_quiz and not only and not who.name and not who.email:
            continue  # a numbered variant that only served as a quiz's question
        attempts = latest_attempts(submitted[who.id])
        blank = Attempt(enrolment.variant or stand_in.variant.code, {})
        work = (
            _work(name, attempts.get(name, blank), handouts, built.revision) for name in exercises
        )
        scripts.append(Script(who, revision, tuple(filter(None, work)), own, absent))
    return scripts


def _work(
    exercise: str,
    attempt: Attempt,
    handouts: Mapping[str, Handout],
    revision: Callable[[str], Revision],
) -> Work | None:
    handout = handouts[attempt.variant]
    key = revision(handout.key_revision)
    for problem in handout.variant.problems:
        if problem.exercise == exercise and any(e.id == exercise for e in exam_of(key).exercises):
            return Work(attempt.variant, problem, key, attempt.answers)
    return None


def mark_scripts(
    built: BuiltExam,
    scripts: Sequence[Script],
    workers: Pool | None = None,
    advance: Advance = unwatched,
) -> list[Result]:
    known = {s.student.id: built.marked.get(s.student.id, (None, None)) for s in scripts}
    fresh = [script for script in scripts if known[script.student.id][0] != script]
    for script, marks in (workers or Pool()).in_chunks(
        _mark_chunk, chunked(fresh, _CHUNK), advance
    ):
        built.marked[script.student.id] = known[script.student.id] = script, _result(script, marks)
    return [known[script.student.id][1] for script in scripts]


def _mark_chunk(scripts: Sequence[Script]) -> list[list[tuple[StepMark, ...]]]:
    return [[_mark_work(work, script.revision) for work in script.work] for script in scripts]


def _mark_work(work: Work, in_force: Revision) -> tuple[StepMark, ...]:
    """A doubtful answer is kept from the grader, which would have to guess."""
    exam, solution = exam_of(in_force), solution_of(work.revision, work.problem)
    cells = solution.graph.cells
    answers = {
        step: _as_number(answer)
        if answer.numeric and cells[step].step.kind == "number"
        else answer.text
        for step, answer in work.answers.items()
        if step in cells and not answer.doubt
    }
    steps = mark(solution, answers, exam.language, exam.follow_through).steps
    if not (doubtful := {step for step, answer in work.answers.items() if answer.doubt}):
        return steps
    message = say(exam.language, "grading.doubtful")
    return tuple(
        StepMark(step.id, Verdict.UNREADABLE, 0.0, step.max_score, message, needs_review=True)
        if step.id in doubtful
        else step
        for step in steps
    )


def _as_number(answer: Answer) -> float | str:
    """A spreadsheet's number, in a form whose point cannot be taken for a thousands mark."""
    if not answer.text.endswith("%"):
        return float(answer.text)
    return answer.text if "e" in answer.text.lower() else f"{answer.text[:-1]}e0%"


def _result(script: Script, marks: Sequence[Sequence[StepMark]]) -> Result:
    exercises = tuple(
        ExerciseResult(
            work.variant,
            work.problem,
            work.revision,
            tuple([_step(work, step, script.overrides) for step in steps]),
        )
        for work, steps in zip(script.work, marks, strict=True)
    )
    return Result(script.student, exercises, script.absent, exam_of(script.revision).scale)


def _step(work: Work, automatic: StepMark, overrides: Mapping[str, Override]) -> StepResult:
    column = f"{work.problem.exercise}.{automatic.id}"
    answer = work.answers.get(automatic.id)
    reason = ((answer and answer.doubt) or automatic.message) if automatic.needs_review else ""
    step = StepResult(column, answer.text if answer else "", automatic, automatic.score, reason)
    if not (override := overrides.get(column)):
        return step
    if (override.answer, override.variant) != (step.answer, work.variant):
        given = "a comment" if override.score is None else f"a score of {override.score:.4g}"
        reason = f"The answer has changed since a person gave {given} to “{override.answer}”."
        return step._replace(reason=reason, override=override, stale=True)
    if override.score is None:
        return step._replace(override=override)
    share = override.score / override.max_score if override.max_score else 0.0
    score = override.score if override.max_score == step.max_score else share * step.max_score
    return step._replace(score=score, reason="", override=override)
