"""A built exam, as every job and both front ends read it."""

import threading
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Self

from stepmark.errors import Fault, InputError
from stepmark.exchange.blueprint import Blueprint, Paper
from stepmark.exchange.people import id_key
from stepmark.exchange.roster import Student
from stepmark.generator.variants import Variant, solve_problem
from stepmark.solutions.graph import check_derivable
from stepmark.solutions.solution import Solution
from stepmark.store.database import FILE_NAME, Database
from stepmark.store.records import (
    Enrolment,
    ExamRecord,
    Handout,
    read_enrolments,
    read_handouts,
    read_printed,
    read_record,
    read_revision_id,
)
from stepmark.store.revisions import Revision, read_revision
from stepmark.templates.exam import Exam, read_exam, thaw_exam

Solved = list[tuple[str, Solution]]
"""A variant's keys, each with the id of its exercise."""

_EXAMS: dict[str, Exam] = {}
_EXAMS_KEPT = 16
_THAWING = threading.RLock()


def exam_of(revision: Revision, read: Exam | None = None) -> Exam:
    """Each revision is loaded and derived once in a process. `read` saves even that."""
    with _THAWING:
        exam = _EXAMS.pop(revision.id, None) or read or thaw_exam(revision.source)
        _EXAMS[revision.id] = exam
        if len(_EXAMS) > _EXAMS_KEPT:
            del _EXAMS[next(iter(_EXAMS))]
        return exam


def freeze(path: Path) -> Revision:
    """An exam file with all that it uses, or all their faults."""
    exam = read_exam(path)
    check_derivable(*(s.template for exercise in exam.exercises for s in exercise.settings))
    revision = Revision.of(exam.source)
    exam_of(revision, exam)
    return revision


def solve_variant(exam: Exam, variant: Variant, verify: bool = False) -> Solved:
    """In the exam's order. An exercise that a correction removed is left out."""
    problems = {problem.exercise: problem for problem in variant.problems}
    return [
        (exercise.id, solve_problem(exercise, problems[exercise.id], verify))
        for exercise in exam.exercises
        if exercise.id in problems
    ]


def blueprint_of(
    record: ExamRecord, enrolments: Iterable[Enrolment], handouts: Mapping[str, Handout]
) -> Blueprint:
    papers = {
        e.student.id: Paper(e.student, e.variant, handouts[e.variant].columns if e.variant else ())
        for e in enrolments
    }
    former = tuple(
        Paper(papers[handout.student].student, code, handout.columns)
        for code, handout in handouts.items()
        if papers[handout.student].variant != code
    )
    return Blueprint(record.code, record.columns, tuple(papers.values()), record.enrols, former)


class BuiltExam:
    """Every call sees what other processes have stored by then. Threads may share one."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.parent if folder.name == FILE_NAME and folder.is_file() else folder
        self.database = Database(self.folder / FILE_NAME)
        self.marked: dict[str, Any] = {}
        """Each student's latest marking, which `marking` uses again while nothing has changed."""
        self._revisions: dict[str, Revision] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.database.close()

    def revision(self, revision_id: str | None = None) -> Revision:
        """By default, the one in force."""
        revision_id = revision_id or read_revision_id(self.database)
        if revision_id not in self._revisions:
            self._revisions[revision_id] = read_revision(self.database, revision_id)
        return self._revisions[revision_id]

    def exam(self) -> Exam:
        return exam_of(self.revision())

    def record(self) -> ExamRecord:
        return read_record(self.database)

    def enrolments(self) -> list[Enrolment]:
        return read_enrolments(self.database)

    def students(self) -> list[Student]:
        return [enrolment.student for enrolment in self.enrolments()]

    def enrolment(self, student_id: str) -> Enrolment:
        """Case and leading zeros do not matter."""
        found = read_enrolments(self.database, student_id) or [
            each for each in self.enrolments() if id_key(each.student.id) == id_key(student_id)
        ]
        if not found:
            remedy = "Use an id from the roster."
            raise InputError(Fault("This student is not in the exam.", remedy, value=student_id))
        return found[0]

    def handout(self, student_id: str) -> Handout | None:
        """The student's own variant. Someone enrolled from a Moodle export has none."""
        code = self.enrolment(student_id).variant
        return read_handouts(self.database, [code]).get(code)

    def sheet_solutions(self, handout: Handout) -> Solved:
        """The exercises as the student sees them, without later corrections."""
        return solve_variant(exam_of(self.revision(handout.sheet_revision)), handout.variant)

    def blueprint(self) -> Blueprint:
        with self.database.read():
            return blueprint_of(self.record(), self.enrolments(), read_handouts(self.database))

    def check_targets(self, *paths: Path) -> None:
        """No output may take the place of the exam's own files."""
        folder = self.folder.resolve()
        own = {folder / name for name in read_printed(self.database)}
        for path in paths:
            if path.resolve() in own or path.resolve().name == FILE_NAME:
                message = "This is one of the exam's own files."
                raise InputError(Fault(message, "Write the output somewhere else.", str(path)))
