"""The students' private links. They are kept as they are, so that they can be exported again."""

from collections.abc import Mapping
from dataclasses import dataclass

from stepmark.store.database import Database

_SELECT = "SELECT s.id, s.variant, token FROM links JOIN students s ON s.id = links.student"


@dataclass(frozen=True)
class Link:
    """`variant` is the one that the student has now."""

    student: str
    variant: str
    token: str


def read_links(database: Database) -> dict[str, Link]:
    with database.read() as sql:
        return {row[0]: Link(*row) for row in sql.execute(_SELECT)}


def find_link(database: Database, token: str) -> Link | None:
    with database.read() as sql:
        row = sql.execute(f"{_SELECT} WHERE token = ?", (token,)).fetchone()
    return Link(*row) if row else None


def write_links(database: Database, tokens: Mapping[str, str]) -> None:
    """`tokens` are by student, and take the place of those they had."""
    with database.write() as sql:
        sql.executemany("INSERT OR REPLACE INTO links VALUES (?, ?)", tokens.items())
