"""A student's paper in the browser: saved as it is typed, then handed in or gathered.

Each change checks the clock and the revision inside the transaction that makes it.
"""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Literal

from stepmark.errors import Fault, some_of
from stepmark.exchange.submissions import Answer, Submission
from stepmark.store.handin import (
    Draft,
    Schedule,
    read_draft,
    read_drafts,
    read_schedule,
    write_draft,
)
from stepmark.store.links import Link
from stepmark.store.records import read_handouts
from stepmark.store.submissions import KEY_ANSWERS, add_submission, read_submissions
from stepmark.workflows import collect
from stepmark.workflows.built import BuiltExam

Phase = Literal["waiting", "open", "handed_in", "closed"]
GATHERED = "web, when time ran out"


@dataclass(frozen=True)
class Sitting:
    """Where one student stands at one moment."""

    draft: Draft
    schedule: Schedule
    moment: datetime

    @property
    def deadline(self) -> datetime | None:
        return self.schedule.deadline(self.draft.student)

    @property
    def phase(self) -> Phase:
        if self.draft.handed_in:
            return "handed_in"
        if self.schedule.is_over_for(self.draft.student, self.moment):
            return "closed"
        return "waiting" if self.schedule.opens and self.moment < self.schedule.opens else "open"


class Refused(Exception):
    """Nothing was stored: the paper is not open, or it has changed since the sender saw it."""

    def __init__(self, sitting: Sitting) -> None:
        self.sitting = sitting


def clock() -> datetime:
    return datetime.now(UTC)


def sitting_of(built: BuiltExam, link: Link) -> Sitting:
    with built.database.read():
        draft = read_draft(built.database, link.variant, link.student)
        return Sitting(draft, read_schedule(built.database), clock())


def save(built: BuiltExam, link: Link, revision: int, changes: Mapping[str, str]) -> Sitting:
    """Put `changes`, by column id, into the draft that the sender knows as `revision`."""
    with built.database.write():
        sitting = _changed(sitting_of(built, link), revision, changes)
        if sitting.draft.revision != revision:
            write_draft(built.database, sitting.draft)
    return sitting


def hand_in(built: BuiltExam, link: Link, revision: int, changes: Mapping[str, str]) -> Sitting:
    """Save the last changes and make the paper a submission, both or neither."""
    with built.database.write():
        sitting = _changed(sitting_of(built, link), revision, changes)
        columns = _columns(built, sitting.draft)
        answers = {c: text for c, text in sitting.draft.answers.items() if c in columns}
        collect.hand_in(built, link.student, answers)
        draft = replace(_submitted(sitting.draft, sitting.moment), handed_in=sitting.moment)
        write_draft(built.database, draft)
    return replace(sitting, draft=draft)


def reopen(built: BuiltExam, student_id: str) -> None:
    """Let a student go on, within their time. What they handed in counts until they change it."""
    enrolment = built.enrolment(student_id)
    with built.database.write():
        draft = read_draft(built.database, enrolment.variant, enrolment.student.id)
        if draft.handed_in:
            write_draft(built.database, replace(draft, handed_in=None))


def gather_overdue(built: BuiltExam) -> None:
    """Make a submission of each draft whose time has run out. All marking starts with this, so
    it does not depend on a server that was running at the time."""
    if _overdue(built):
        with built.database.write():
            for draft in _overdue(built):
                _gather(built, draft)


def still_writing(built: BuiltExam) -> list[Fault]:
    """A warning about the saved answers that marking does not see yet."""
    gather_overdue(built)
    students = [d.student for d in read_drafts(built.database, unsubmitted=True) if d.answers]
    message = f"Saved in the browser, not handed in, and not marked yet: {some_of(students)}."
    remedy = "They are marked once the exam closes: stepmark schedule DIR --closes now."
    return [Fault(message, remedy)] if students else []


def _changed(sitting: Sitting, revision: int, changes: Mapping[str, str]) -> Sitting:
    draft = sitting.draft
    if sitting.phase != "open" or revision != draft.revision:
        raise Refused(sitting)
    answers = {column: text for column, text in {**draft.answers, **changes}.items() if text}
    if answers == draft.answers:
        return sitting
    draft = replace(draft, answers=answers, revision=revision + 1, saved=sitting.moment)
    return replace(sitting, draft=draft)


def _columns(built: BuiltExam, draft: Draft) -> tuple[str, ...]:
    return read_handouts(built.database, [draft.variant])[draft.variant].columns


def _overdue(built: BuiltExam) -> list[Draft]:
    schedule, moment = read_schedule(built.database), clock()
    if not schedule.is_over_for("", moment):
        return []
    drafts = read_drafts(built.database, unsubmitted=True)
    return [draft for draft in drafts if schedule.is_over_for(draft.student, moment)]


def _gather(built: BuiltExam, draft: Draft) -> None:
    """A draft gives way to a file imported since its last save: the student may have gone on
    with paper. Nor does an exercise that they never began here blank an earlier file's answers."""
    assert draft.saved
    begun = {column.partition(".")[0] for column in draft.answers}
    later = set()
    for kept in read_submissions(built.database, draft.student):
        exercises = {exercise for exercise, _ in kept.submission.variants}
        if kept.submission.origin == "web":
            begun |= exercises
        elif kept.submission.file == KEY_ANSWERS:
            continue
        elif kept.counts and datetime.fromisoformat(kept.received) >= draft.saved:
            later |= exercises
    columns = [c for c in _columns(built, draft) if c.partition(".")[0] in begun - later]
    if columns:
        student = built.enrolment(draft.student).student
        submission = Submission(
            student.id,
            student,
            GATHERED,
            answers=tuple(Answer(column, draft.answers.get(column, "")) for column in columns),
            variants=tuple((exercise, draft.variant) for exercise in sorted(begun - later)),
            origin="web",
        )
        add_submission(built.database, submission)
    write_draft(built.database, _submitted(draft, draft.saved))


def _submitted(draft: Draft, moment: datetime) -> Draft:
    """The receipt follows from the paper, its answers and the time."""
    content = json.dumps([draft.variant, int(moment.timestamp()), sorted(draft.answers.items())])
    digits = hashlib.sha256(content.encode()).hexdigest()[:12].upper()
    receipt = "-".join(digits[n : n + 4] for n in (0, 4, 8))
    return replace(draft, submitted=draft.revision, receipt=receipt)
