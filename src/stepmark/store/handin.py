"""Hand-in in the browser: the students' drafts, and when they may write in them."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Any

from stepmark.store.database import Database


@dataclass(frozen=True)
class Draft:
    """A student's answers by column id. `revision` counts the saves, and `submitted` is the
    revision that last became a submission, by hand-in or because time ran out."""

    variant: str
    student: str
    revision: int = 0
    saved: datetime | None = None
    submitted: int = 0
    handed_in: datetime | None = None
    receipt: str = ""
    answers: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Schedule:
    """With no times, an exam is open until it is closed. `extensions` are minutes by student."""

    opens: datetime | None = None
    closes: datetime | None = None
    released: datetime | None = None
    extensions: Mapping[str, int] = field(default_factory=dict)

    def deadline(self, student: str) -> datetime | None:
        return self.closes and self.closes + timedelta(minutes=self.extensions.get(student, 0))

    def is_over_for(self, student: str, moment: datetime) -> bool:
        deadline = self.deadline(student)
        return bool(self.released or (deadline and moment >= deadline))

    def is_over(self, moment: datetime) -> bool:
        """For everyone, extensions included."""
        return all(self.is_over_for(student, moment) for student in ("", *self.extensions))


def read_settings(database: Database) -> dict[str, str]:
    with database.read() as sql:
        return dict(sql.execute("SELECT name, value FROM serving"))


def write_settings(database: Database, **settings: str | datetime | None) -> None:
    with database.write() as sql:
        for name, value in settings.items():
            text = _text(value) if isinstance(value, datetime) else value
            sql.execute("INSERT OR REPLACE INTO serving VALUES (?, ?)", (name, text or ""))


def read_schedule(database: Database) -> Schedule:
    with database.read() as sql:
        found = read_settings(database)
        extensions = dict(sql.execute("SELECT student, minutes FROM extensions"))
    opens, closes, released = (_time(found.get(x)) for x in ("opens", "closes", "released"))
    return Schedule(opens, closes, released, extensions)


def write_extension(database: Database, student: str, minutes: int) -> None:
    with database.write() as sql:
        sql.execute("DELETE FROM extensions WHERE student = ?", (student,))
        if minutes:
            sql.execute("INSERT INTO extensions VALUES (?, ?)", (student, minutes))


def read_draft(database: Database, variant: str, student: str) -> Draft:
    with database.read() as sql:
        row = sql.execute("SELECT * FROM drafts WHERE variant = ?", (variant,)).fetchone()
    return _draft(row) if row else Draft(variant, student)


def read_drafts(database: Database, unsubmitted: bool = False) -> list[Draft]:
    """Those of the variants that students have now: all, or those saved since their submission."""
    query = "SELECT d.* FROM drafts d JOIN students s ON s.id = d.student AND s.variant = d.variant"
    with database.read() as sql:
        rows = sql.execute(query + " WHERE revision > submitted" * unsubmitted).fetchall()
    return [_draft(row) for row in rows]


def write_draft(database: Database, draft: Draft) -> None:
    times = {"saved": _text(draft.saved), "handed_in": _text(draft.handed_in)}
    with database.write() as sql:
        sql.execute(
            "INSERT OR REPLACE INTO drafts VALUES (:variant, :student, :revision, :saved, "
            ":submitted, :handed_in, :receipt, :answers)",
            vars(draft) | times | {"answers": json.dumps(draft.answers, separators=(",", ":"))},
        )


def _draft(row: tuple[Any, ...]) -> Draft:
    variant, student, revision, saved, submitted, handed_in, receipt, answers = row
    return Draft(
        variant,
        student,
        revision,
        _time(saved),
        submitted,
        _time(handed_in),
        receipt,
        json.loads(answers),
    )


def _time(text: str | None) -> datetime | None:
    return datetime.fromisoformat(text) if text else None


def _text(moment: datetime | None) -> str | None:
    return moment.astimezone(UTC).isoformat(timespec="seconds") if moment else None
