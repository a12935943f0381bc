"""Every submission as it was written. None is ever changed or deleted, but for a trial's."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass
from datetime import datetime
from typing import Any

from stepmark.exchange.latest import latest_attempts
from stepmark.exchange.roster import Student
from stepmark.exchange.submissions import Answer, Import, Submission
from stepmark.store.database import Database, now
from stepmark.store.records import Enrolment, read_enrolments, write_enrolments

KEY_ANSWERS = "keys/answers.csv"
"""What comes from this file is a trial: it is never stored beside real answers that count."""


@dataclass(frozen=True)
class Kept:
    """A stored submission. One that a person has `withdrawn` is not marked."""

    number: int
    received: str
    digest: str
    withdrawn: bool
    submission: Submission

    @property
    def counts(self) -> bool:
        return not (self.withdrawn or self.submission.obstacle)


@dataclass(frozen=True)
class _Encoded:
    submission: Submission
    digest: str
    fields: tuple[Any, ...]


def read_submissions(database: Database, student: str | None = None) -> list[Kept]:
    """In the order in which they were stored: everyone's, or one student's."""
    where, values = ("", ()) if student is None else ("WHERE student = ?", (student,))
    with database.read() as sql:
        rows = sql.execute(f"SELECT * FROM submissions {where} ORDER BY number", values).fetchall()
    return [Kept(row[0], row[1], row[2], bool(row[3]), _decode(row[4:])) for row in rows]


def received_times(database: Database) -> dict[str, str]:
    """For each student who has a submission that counts, when the last one was stored."""
    query = "SELECT student, max(received) FROM submissions WHERE obstacle = '' AND NOT withdrawn"
    with database.read() as sql:
        return dict(sql.execute(f"{query} GROUP BY student"))


def add_submission(database: Database, submission: Submission) -> Kept:
    encoded = _encode(submission)
    with database.write():
        end_trial(database)
        return _insert(database, encoded)


def end_trial(database: Database) -> bool:
    """Forget a trial with the keys, and say whether there was one."""
    with database.write() as sql:
        if found := sql.execute("DELETE FROM imports WHERE file = ?", (KEY_ANSWERS,)).rowcount:
            sql.execute("DELETE FROM submissions WHERE file = ?", (KEY_ANSWERS,))
    return bool(found)


def only_set_aside(database: Database) -> list[str]:
    """The students who handed something in, none of which could be placed."""
    query = "SELECT student FROM submissions GROUP BY student HAVING min(obstacle != '')"
    with database.read() as sql:
        return [student for (student,) in sql.execute(query) if student]


def set_withdrawn(database: Database, number: int, withdrawn: bool) -> None:
    with database.write() as sql:
        sql.execute("UPDATE submissions SET withdrawn = ? WHERE number = ?", (withdrawn, number))
        query = "SELECT 1 FROM submissions WHERE number = ? AND file != ?"
        if not withdrawn and sql.execute(query, (number, KEY_ANSWERS)).fetchone():
            end_trial(database)


def imported_from(database: Database, file: str) -> set[str]:
    """The students who have a submission from this file that counts."""
    query = "SELECT student FROM submissions WHERE file = ? AND obstacle = '' AND NOT withdrawn"
    with database.read() as sql:
        return {student for (student,) in sql.execute(query, (file,))}


def files_imported(database: Database) -> set[str]:
    with database.read() as sql:
        return {file for (file,) in sql.execute("SELECT DISTINCT file FROM imports")}


def add_import(database: Database, found: Import) -> list[Kept]:
    """Store all that is new or none of it, and return it. A repeated import stores nothing."""
    groups: dict[tuple[str, str], list[_Encoded]] = defaultdict(list)
    for submission in found.submissions:
        groups[submission.file, submission.student_id].append(_encode(submission))
    set_aside = {each.digest: each for each in map(_encode, found.set_aside)}
    added = []
    with database.write() as sql:
        newcomers = (s for s in found.newcomers if not read_enrolments(database, s.id))
        write_enrolments(database, [Enrolment(student, listed=False) for student in newcomers])
        for (file, student), group in groups.items():
            digests = " ".join(each.digest for each in group)
            query = "SELECT digests FROM imports WHERE file = ? AND student = ?"
            (seen,) = sql.execute(query, (file, student)).fetchone() or ("",)
            if seen != digests:
                unseen = [each for each in group if each.digest not in seen.split()] or group
                news = _news(unseen, read_submissions(database, student))
                added += [_insert(database, each) for each in news]
                query = "INSERT OR REPLACE INTO imports VALUES (?, ?, ?)"
                sql.execute(query, (file, student, digests))
        known = {d for (d,) in sql.execute("SELECT digest FROM submissions WHERE obstacle != ''")}
        added += [_insert(database, each) for d, each in set_aside.items() if d not in known]
    return added


def _news(group: Sequence[_Encoded], stored: Sequence[Kept]) -> Sequence[_Encoded]:
    """A copy of a stored submission is news only where it undoes a later one, as a row does
    that was edited and then put back."""
    digests = {kept.digest for kept in stored}
    fresh = [each for each in group if each.digest not in digests]
    if len(fresh) == len(group):
        return fresh
    before = [kept.submission for kept in stored if kept.counts]
    with_fresh, with_all = (
        latest_attempts([*before, *(each.submission for each in some)]) for some in (fresh, group)
    )
    return fresh if with_fresh == with_all else group


def _insert(database: Database, encoded: _Encoded) -> Kept:
    received = now()
    with database.write() as sql:
        number = sql.execute(
            "INSERT INTO submissions VALUES (NULL, ?, ?, 0, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (received, encoded.digest, *encoded.fields),
        ).lastrowid
    return Kept(number or 0, received, encoded.digest, False, encoded.submission)


def _answers_json(answers: Iterable[Answer]) -> str:
    return json.dumps(
        [
            (a.column, a.text, a.numeric, a.doubt) if a.numeric or a.doubt else (a.column, a.text)
            for a in answers
        ],
        separators=(",", ":"),
    )


def _encode(s: Submission) -> _Encoded:
    who, time = json.dumps(astuple(s.who)), s.time.isoformat() if s.time else None
    answers, unplaced = _answers_json(s.answers), _answers_json(s.unplaced)
    variants = json.dumps(s.variants)
    # A table need not name its variant, so the same row must not count anew after a redraw.
    content = [s.student_id or who, time or "", answers, unplaced, s.obstacle]
    content += [] if s.origin == "table" else [variants]
    digest = hashlib.sha256("\n".join(content).encode()).hexdigest()[:32]
    fields = s.student_id, who, s.file, s.line, time, answers, variants, unplaced, s.origin
    return _Encoded(s, digest, (*fields, s.obstacle))


def _decode(fields: tuple[Any, ...]) -> Submission:
    student, who, file, line, time, answers, variants, unplaced, origin, obstacle = fields
    return Submission(
        student,
        Student(*json.loads(who)),
        file,
        line,
        datetime.fromisoformat(time) if time else None,
        tuple([Answer(*answer) for answer in json.loads(answers)]),
        tuple((exercise, code) for exercise, code in json.loads(variants)),
        tuple(Answer(*answer) for answer in json.loads(unplaced)),
        origin,
        obstacle,
    )
