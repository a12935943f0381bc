"""Gather submissions from any number of files, and report whatever does not fit the exam."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from stepmark.errors import Fault, some_of
from stepmark.exchange.blueprint import Blueprint, Paper
from stepmark.exchange.directory import Directory, Match
from stepmark.exchange.headings import Headings
from stepmark.exchange.people import Person, plain_words
from stepmark.exchange.roster import Student
from stepmark.exchange.submissions import Answer, Import, Obstacle, Origin, Submission

_KEPT = "The answers are kept, but not marked."
QUIZ_PREFIX = "moodle-"
"""Goes before the id of a quiz's student where that id is also the number of a sheet."""


def _named(student: Student) -> str:
    return f"{student.id} {student.name}".strip()


def _in_moodle(student: Student) -> Student:
    return replace(student, id=student.id.removeprefix(QUIZ_PREFIX))


class Intake:
    def __init__(self, blueprint: Blueprint) -> None:
        self.blueprint = blueprint
        self.directory = Directory(paper.student for paper in blueprint.papers)
        self._quiz_takers = Directory(
            _in_moodle(p.student) for p in blueprint.papers if not p.variant
        )
        self.headings = Headings(blueprint.columns)
        self.warnings: list[Fault] = []
        self.refused: list[Fault] = []
        self.sender: Student | None = None
        """Who handed in the file being read, where its folder in a Moodle download says so."""
        self._submissions: list[Submission] = []
        self._newcomers: list[Student] = []
        self._redrawn = {paper.student.id for paper in blueprint.former}
        self._unsure: dict[str, list[str]] = defaultdict(list)
        self._blank: dict[str, list[str]] = defaultdict(list)

    def identify(
        self, person: Person, file: str, line: int | None, time: datetime | None, origin: Origin
    ) -> Submission:
        """A submission as yet without answers, with its student or its obstacle."""
        given_id = next(iter(person.ids), "")
        who = Student(given_id, person.name, person.email)
        blank = Submission("", who, file, line, time, origin=origin)

        def warn(message: str, remedy: str) -> None:
            self.warnings.append(Fault(message, remedy, file, line, "student", str(person)))

        enrols = origin == "moodle" and self.blueprint.enrols
        match = self._quiz_taker(person) if enrols else self.directory.match(person)
        owner = self.blueprint.paper_by_variant.get(person.variant)
        if not match and enrols and str(person):
            student = replace(who, id=given_id or person.email or person.name)
            if self.directory.with_id(student.id):
                student = replace(student, id=QUIZ_PREFIX + student.id)
                message = (
                    f"A sheet has this number too, so the student is enrolled as {student.id}."
                )
                warn(message, "Gradebooks get the id as Moodle gave it.")
            self.directory.add(student)
            self._quiz_takers.add(_in_moodle(student))
            self._newcomers.append(student)
            return replace(blank, student_id=student.id)
        if not match and owner and not given_id and not (str(person) and owner.student.name):
            return replace(blank, student_id=owner.student.id)
        if not match:
            hint = f" Variant {person.variant} went to {_named(owner.student)}." if owner else ""
            what = "This student is not in the exam." if str(person) else "No student is named."
            warn(f"{what}{hint} {_KEPT}", "Correct the id, or choose a column with --id-column.")
            return replace(blank, obstacle="unknown-student")
        student = match.student
        blank = replace(blank, student_id=student.id)
        if rival := match.rival or (self.sender if self.sender != student else None):
            warn(
                f"This has the id of {_named(student)}, but the name or email of "
                f"{_named(rival)}. {_KEPT}",
                "Find out whose answers they are.",
            )
            return replace(blank, obstacle="conflicting-identity")
        own = (self.blueprint.paper_of(student.id, person.variant) or Paper(student)).variant
        if person.variant and person.variant != own:
            whose = f"is that of {_named(owner.student)}" if owner else "is not in this exam"
            warn(
                f"Variant {person.variant} {whose}; this student has {own or 'none'}. {_KEPT}",
                "Check the id and the variant code against the sheet.",
            )
            return replace(blank, obstacle="wrong-variant")
        if not person.variant and origin == "table" and student.id in self._redrawn:
            self._unsure[file].append(student.id)
        if match.by == "name" or (match.by == "email" and "@" not in (given_id or "@")):
            warn(f"Taken for {_named(student)} by {match.by} alone.", "Check that this is right.")
        elif _strangers(person.name, student.name) and match.by == "id" and person.ids:
            warn(f"The roster gives this id to {student.name}.", "Check that the id is right.")
        return blank

    def _quiz_taker(self, person: Person) -> Match | None:
        """Moodle knows nothing of the numbers on the sheets."""
        if match := self._quiz_takers.match(person):
            prefixed = self.directory.with_id(QUIZ_PREFIX + match.student.id)
            return replace(match, student=prefixed or match.student)
        return None

    def add(
        self,
        blank: Submission,
        answers: Iterable[Answer],
        unplaced: Iterable[Answer],
        variants: dict[str, str],
    ) -> None:
        """Keep a submission. `variants` gives the code answered for each exercise."""
        answers = tuple(answers)
        columns = self.blueprint.column_by_id
        tried = dict.fromkeys(columns[a.column].exercise for a in answers if a.text)
        unplaced = tuple(answer for answer in unplaced if answer.text)
        if not tried and not unplaced:
            self.note_blank(blank.file, blank.student_id)
            return
        obstacle: Obstacle = blank.obstacle or ("" if tried else "unplaced")
        if obstacle == "unplaced" and not blank.obstacle:
            self.note_blank(blank.file, blank.student_id)
        self.warnings += [
            Fault(
                a.doubt, "Check it against the original.", blank.file, blank.line, a.column, a.text
            )
            for a in answers
            if a.doubt
        ]
        self._submissions.append(
            replace(
                blank,
                answers=tuple(a for a in answers if columns[a.column].exercise in tried),
                variants=tuple((exercise, variants.get(exercise, "")) for exercise in tried),
                unplaced=unplaced,
                obstacle=obstacle,
            )
        )

    def add_paper(
        self, blank: Submission, variant: str, answers: Iterable[Answer], unplaced: Iterable[Answer]
    ) -> None:
        """Keep answers to a student's own sheet, which may not have every step of the exam."""
        paper = self.blueprint.paper_of(blank.student_id, variant)
        placed, unplaced = list(answers), list(unplaced)
        if paper and not blank.obstacle:
            variant, own = paper.variant, set(paper.columns)
            if foreign := [a for a in placed if a.text and a.column not in own]:
                self.warnings.append(
                    Fault(
                        f"These steps are not on the sheet of {_named(paper.student)}. {_KEPT}",
                        "Check that they are in the right row and columns.",
                        blank.file,
                        blank.line,
                        value=some_of([answer.column for answer in foreign]),
                    )
                )
            placed, unplaced = [a for a in placed if a.column in own], unplaced + foreign
        exercises = (self.blueprint.column_by_id[answer.column].exercise for answer in placed)
        self.add(blank, placed, unplaced, dict.fromkeys(exercises, variant))

    def note_blank(self, file: str, student: str) -> None:
        if student:
            self._blank[file].append(student)

    def finish(self) -> Import:
        by_student: dict[str, list[Submission]] = defaultdict(list)
        for submission in self._submissions:
            if not submission.obstacle:
                by_student[submission.student_id].append(submission)
        warnings = list(self.warnings)
        for own in by_student.values():
            if all(submission.time for submission in own):
                own.sort(key=lambda submission: submission.time or datetime.min)
        for file, students in self._blank.items():
            if absent := [name for name in dict.fromkeys(students) if name not in by_student]:
                message = f"No answers here from {some_of(absent)}."
                remedy = "A student who has handed in nothing at all is absent, not given a zero."
                warnings.append(Fault(message, remedy, file))
        for file, students in self._unsure.items():
            message = (
                f"{some_of(students)} had other numbers before a redraw. These answers name no "
                "variant, so they are marked against the present sheets."
            )
            remedy = "If they answer the earlier ones, add a column `variant` with those codes."
            warnings.append(Fault(message, remedy, file))
        return Import(
            tuple(submission for own in by_student.values() for submission in own),
            tuple(warnings),
            tuple(submission for submission in self._submissions if submission.obstacle),
            tuple(self.refused),
            tuple(self._newcomers),
        )


def _strangers(one: str, other: str) -> bool:
    return bool(one and other) and set(plain_words(one).split()).isdisjoint(
        plain_words(other).split()
    )
