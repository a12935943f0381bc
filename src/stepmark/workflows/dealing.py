"""Settle who has which variant, in a new exam or in one that is built again."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from stepmark.errors import Fault, some_of
from stepmark.exchange.people import id_key
from stepmark.exchange.roster import Student
from stepmark.generator.draw import fingerprint
from stepmark.generator.variants import Dealer
from stepmark.solutions.solution import Solution
from stepmark.store import records
from stepmark.store.records import Enrolment, ExamRecord, Handout, Output
from stepmark.store.revisions import Revision
from stepmark.store.submissions import received_times
from stepmark.templates.exam import Exam
from stepmark.workflows.blank_forms import merge_columns
from stepmark.workflows.built import BuiltExam, exam_of, solve_variant
from stepmark.workflows.edition import Edition


class Planner:
    def __init__(self, built: BuiltExam | None, revision: Revision, redraw: bool) -> None:
        self.built, self.revision, self.redraw = built, revision, redraw
        self.exam = exam_of(revision)
        self.record = built.record() if built else _first_record(self.exam, revision)
        self.handouts = records.read_handouts(built.database) if built else {}
        self.warnings: list[Fault] = []
        self.dealt = 0

    def plan(self, students: Sequence[Student], enrols: bool, engine: Output | None) -> Edition:
        enrolments = self._enrol(self._free_numbers(students) if enrols else students)
        if not self.redraw:
            self.handouts = {code: self._carried(old) for code, old in self.handouts.items()}
        enrolments, samples = self._deal(enrolments)
        record = replace(
            self.record,
            enrols=enrols,
            engine=engine or self.record.engine,
            revision=self.revision.id,
            columns=merge_columns(self.exam, self.record.columns, samples),
        )
        edition = Edition(record, enrolments, self.handouts, self._revision)
        self.warnings += _repeats(self.exam, [handout for _, handout in edition.papers()])
        return edition

    def _revision(self, revision_id: str) -> Revision:
        if self.built and revision_id != self.revision.id:
            return self.built.revision(revision_id)
        return self.revision

    def _carried(self, handout: Handout) -> Handout:
        """After a harmless edit the new revision has the same exercises, and takes over."""
        moved = {self.record.revision: self.revision.id}
        sheet, key = (moved.get(r, r) for r in (handout.sheet_revision, handout.key_revision))
        return replace(handout, sheet_revision=sheet, key_revision=key)

    def _free_numbers(self, sheets: Sequence[Student]) -> list[Student]:
        """A new sheet must not take the place of a student whom a quiz enrolled."""
        known = self.built.enrolments() if self.built else ()
        taken = {id_key(e.student.id) for e in known if not e.variant}
        if skipped := [sheet.id for sheet in sheets if id_key(sheet.id) in taken]:
            message = f"No sheet is numbered {some_of(skipped)}: a quiz's student has that id."
            self.warnings.append(Fault(message, "Raise --count to make up for it."))
        return [sheet for sheet in sheets if id_key(sheet.id) not in taken]

    def _enrol(self, students: Sequence[Student]) -> list[Enrolment]:
        """A student keeps the spelling of their id that their sheet has."""
        known = {id_key(e.student.id): e for e in (self.built.enrolments() if self.built else ())}
        listed = []
        for student in students:
            old = known.pop(id_key(student.id), Enrolment(student))
            listed.append(Enrolment(replace(student, id=old.student.id), old.variant))
        if gone := [
            f"{e.student.id} {e.student.name}".strip() for e in known.values() if e.variant
        ]:
            message = f"No longer in the roster: {some_of(gone)}."
            remedy = "They keep their sheets and answers, but are not in print/sheets.pdf."
            self.warnings.append(Fault(message, remedy))
        return listed + [replace(enrolment, listed=False) for enrolment in known.values()]

    def _deal(
        self, enrolments: Sequence[Enrolment]
    ) -> tuple[list[Enrolment], list[tuple[str, Solution]]]:
        """Also returns a key of each shape that was dealt."""
        redraw, revision = self.redraw, self.revision.id
        kept = [] if redraw else [self.handouts[e.variant].variant for e in enrolments if e.variant]
        dealer, dealt, changed = Dealer(self.exam, kept), [], set()
        samples: dict[object, tuple[str, Solution]] = {}
        broken: dict[Fault, None] = {}
        for enrolment in enrolments:
            who = enrolment.student.id
            if redraw if enrolment.variant else enrolment.listed:
                variant = dealer.deal(who)
                while (old := self.handouts.get(variant.code)) and (
                    (old.student, old.variant) != (who, variant)
                ):
                    variant = dealer.deal(who)
                solved = solve_variant(self.exam, variant, verify=True)
                columns = tuple(f"{e}.{k.id}" for e, s in solved for k in s.steps if k.asked)
                self.handouts[variant.code] = Handout(who, variant, columns, revision, revision)
                samples |= {(name, solution.graph): (name, solution) for name, solution in solved}
                broken |= dict.fromkeys(w for _, solution in solved for w in solution.warnings)
                changed |= {who} if variant.code != enrolment.variant else set()
                enrolment = replace(enrolment, variant=variant.code)
            dealt.append(enrolment)
        self.dealt = len(changed)
        self.warnings += {(w.file, w.line, w.field): w for w in reversed(broken)}.values()
        if self.built and (
            answered := sorted(changed & received_times(self.built.database).keys())
        ):
            message = f"{some_of(answered)} had already answered, and now have other numbers."
            remedy = "Their answers are kept, and marked against the sheets that they answered."
            self.warnings.append(Fault(message, remedy))
        return dealt, list(samples.values())


def _first_record(exam: Exam, revision: Revision) -> ExamRecord:
    """The code comes from what every sheet shows, so it tells nothing of the seed."""
    public = exam.title, exam.institution, exam.date, [exercise.id for exercise in exam.exercises]
    code = hashlib.sha256(ascii(public).encode()).hexdigest()[:8].upper()
    return ExamRecord(code, False, "typst", revision.id, ())


def _repeats(exam: Exam, handouts: Sequence[Handout]) -> list[Fault]:
    settings = {(e.id, n): s for e in exam.exercises for n, s in enumerate(e.settings)}
    seen: dict[tuple[str, int], Counter[str]] = defaultdict(Counter)
    for problem in (problem for handout in handouts for problem in handout.variant.problems):
        if setting := settings.get(member := (problem.exercise, problem.member)):
            seen[member][fingerprint(setting.template, problem.inputs)] += 1
    return [
        replace(
            settings[member].place,
            message=f"{counts.total()} students share {len(counts)} different "
            f"problem{'s' * (len(counts) > 1)} of {member[0]}.",
            remedy="For more, widen the inputs' ranges or fix fewer of them.",
        )
        for member, counts in seen.items()
        if counts.total() > len(counts)
    ]
