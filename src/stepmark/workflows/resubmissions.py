"""What it means for a student's earlier answers when more come in."""

from collections import Counter
from collections.abc import Sequence

from stepmark.errors import Fault, some_of
from stepmark.exchange.latest import in_order, latest_attempts
from stepmark.exchange.submissions import Submission
from stepmark.store.submissions import Kept, set_withdrawn
from stepmark.workflows.built import BuiltExam


def has_lost_an_exercise(old: Submission, new: Sequence[Submission]) -> bool:
    """Whether the same file has come again for this student, with a whole exercise emptied."""
    again = [submission for submission in new if submission.file == old.file]
    answered = {exercise for submission in again for exercise, _ in submission.variants}
    return bool(again) and any(exercise not in answered for exercise, _ in old.variants)


def withdraw_emptied(built: BuiltExam, kept: Kept) -> Fault:
    set_withdrawn(built.database, kept.number, True)
    student = kept.submission.student_id
    message = "An exercise of this row was emptied, so what the row held before is not marked."
    remedy = f"To mark that again: stepmark review {built.folder} {student} --restore {kept.number}"
    return Fault(message, remedy, kept.submission.file, kept.submission.line, "student", student)


def repeats(old: Sequence[Submission], new: Sequence[Submission]) -> list[Fault]:
    """A warning if new submissions answer a step again, which names the answers that they blank."""
    if len(old) + len(new) < 2:
        return []
    ordered = in_order([*old, *new])
    counts = Counter(answer.column for submission in ordered for answer in submission.answers)
    if all(counts[answer.column] == 1 for submission in new for answer in submission.answers):
        return []
    sources = some_of([submission.source for submission in ordered])
    remedy = "All are kept. The last answer to each step counts, in that order."
    still = set(_answered(ordered))
    if blanked := [column for column in _answered(old) if column not in still]:
        remedy += f" These were answered before, and are now blank: {some_of(blanked)}."
    message, last = f"This student has submitted {len(ordered)} times ({sources}).", new[-1]
    return [Fault(message, remedy, last.file, last.line, "student", last.student_id)]


def _answered(submissions: Sequence[Submission]) -> list[str]:
    attempts = latest_attempts(submissions).values()
    return [each.column for attempt in attempts for each in attempt.answers.values() if each.text]
