"""When an exam can be sat in the browser, and when its marks can be seen there."""

from datetime import UTC, datetime

from stepmark.errors import Fault, InputError, some_of
from stepmark.store.handin import read_drafts, read_schedule, write_extension, write_settings
from stepmark.store.submissions import received_times
from stepmark.workflows import handin
from stepmark.workflows.built import BuiltExam

MAX_EXTENSION_MINUTES = 525_600
_YEARS = range(2000, 2200)


def read_time(text: str, field: str) -> datetime | None:
    """`2027-06-14 09:00` in this computer's time zone, the same with an offset, `now` or `none`."""
    text = text.strip()
    if text.lower() in ("", "none"):
        return None
    if text.lower() == "now":
        return handin.clock().replace(microsecond=0)
    try:
        moment = datetime.fromisoformat(text)
        # A date alone would close the exam as that day begins, which nobody means.
        if ":" in text[10:14] and moment.year in _YEARS:
            return moment.astimezone(UTC)
    except ValueError:
        pass
    remedy = 'Write it as "2027-06-14 09:00", or as now or none.'
    raise InputError(Fault("This is not a date with a time.", remedy, field=field, value=text))


def read_minutes(text: str) -> int:
    digits = text.strip() or "0"
    if not (digits.isascii() and digits.isdecimal() and len(digits) < 10):
        raise InputError(Fault("An extension is a whole number of minutes.", value=text))
    return int(digits)


def set_times(built: BuiltExam, opens: datetime | None, closes: datetime | None) -> None:
    if opens and closes and closes < opens:
        raise InputError(Fault("The exam would close before it opens.", "Check both times."))
    with built.database.write():
        _check_not_released(built)
        write_settings(built.database, opens=opens, closes=closes)


def close_now(built: BuiltExam) -> None:
    """Extensions count from this moment. An earlier closing time stays."""
    with built.database.write():
        schedule, moment = read_schedule(built.database), handin.clock().replace(microsecond=0)
        opens = schedule.opens and min(schedule.opens, moment)
        set_times(built, opens, min(schedule.closes or moment, moment))


def extend(built: BuiltExam, student_id: str, minutes: int) -> None:
    """Minutes after the closing time. They replace an earlier extension, and 0 removes it."""
    if not 0 <= minutes <= MAX_EXTENSION_MINUTES:
        remedy = f"Give 0 to {MAX_EXTENSION_MINUTES}."
        raise InputError(Fault("An extension is in minutes.", remedy, value=str(minutes)))
    with built.database.write():
        _check_not_released(built)
        write_extension(built.database, built.enrolment(student_id).student.id, minutes)


def may_still_write(built: BuiltExam) -> list[str]:
    """The students who have time left, and have neither handed in nor sent a file instead."""
    with built.database.read():
        schedule, moment = read_schedule(built.database), handin.clock()
        drafts = {draft.student: draft for draft in read_drafts(built.database)}
        done = {s for s in received_times(built.database) if s not in drafts}
        done |= {draft.student for draft in drafts.values() if draft.handed_in}
        sitting = (e.student.id for e in built.enrolments() if e.variant and e.listed)
    return [s for s in sitting if s not in done and not schedule.is_over_for(s, moment)]


def release(built: BuiltExam, released: bool = True) -> None:
    """Show each student their marks, feedback and key. Nobody can write while these are out."""
    with built.database.write():
        if released and (students := may_still_write(built)):
            message = f"A key must not be out while students can still write: {some_of(students)}."
            raise InputError(Fault(message, "Close the exam, and wait for any extension to end."))
        write_settings(built.database, released=handin.clock() if released else None)


def _check_not_released(built: BuiltExam) -> None:
    if read_schedule(built.database).released:
        message = "The marks and keys are released, so nobody can write."
        raise InputError(Fault(message, "Take the release back first: --no-release."))
