"""A person's scores and comments, with their history. Automatic marks are never stored here."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field

from stepmark.store.database import Database, now


@dataclass(frozen=True)
class Override:
    """`step` is a column id. `max_score`, `answer` and `variant` are what the person had before
    them, and `criteria` their score for each of a rubric's. Without a `score`, it is a comment."""

    student: str
    step: str
    score: float | None
    max_score: float
    comment: str
    answer: str
    variant: str
    criteria: tuple[float, ...] = ()
    time: str = field(default_factory=now, compare=False)

    @property
    def takes_back(self) -> bool:
        return self.score is None and not self.comment


def add_overrides(database: Database, overrides: Iterable[Override]) -> None:
    with database.write() as sql:
        sql.executemany(
            "INSERT INTO overrides VALUES (NULL, :student, :step, :score, :max_score, :comment, "
            ":answer, :variant, :criteria, :time)",
            (vars(each) | {"criteria": json.dumps(each.criteria)} for each in overrides),
        )


def override_history(database: Database, student: str | None = None) -> list[Override]:
    """All that was ever entered or taken back, the oldest first."""
    where, values = ("", ()) if student is None else ("WHERE student = ?", (student,))
    with database.read() as sql:
        rows = sql.execute(f"SELECT * FROM overrides {where} ORDER BY number", values).fetchall()
    return [
        Override(who, step, score, most, comment, answer, code, tuple(json.loads(criteria)), time)
        for _, who, step, score, most, comment, answer, code, criteria, time in rows
    ]


def read_overrides(
    database: Database, student: str | None = None
) -> dict[str, dict[str, Override]]:
    """Those in force, by student and then by column id."""
    latest = {(each.student, each.step): each for each in override_history(database, student)}
    found: dict[str, dict[str, Override]] = {}
    for (who, step), override in latest.items():
        if not override.takes_back:
            found.setdefault(who, {})[step] = override
    return found
