"""The class's marks as a table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from stepmark.tables.write import Sheet, Value, write_csv, write_xlsx

_PLACES = 4


@dataclass(frozen=True)
class MarkRow:
    """`scores` is by exercise id, and `mark` is on the exam's scale if it has one.

    An `absent` student has no figures in any output. Those of a `pending` one are provisional,
    and stay out of gradebooks. Any other status is printed as given.
    """

    id: str
    name: str
    scores: Mapping[str, float] = field(default_factory=dict)
    score: float | None = None
    max_score: float = 0
    mark: float | None = None
    passed: bool | None = None
    status: str = "marked"
    email: str = ""
    comment: str = ""


def rounded(number: float | None) -> float | None:
    """The figure that every output shows, so that totals agree."""
    return None if number is None else round(number, _PLACES) + 0


def marks_csv(rows: Sequence[MarkRow], exercises: Sequence[str]) -> bytes:
    return write_csv(_table(rows, exercises))


def marks_workbook(rows: Sequence[MarkRow], exercises: Sequence[str]) -> bytes:
    return write_xlsx(Sheet("marks", _table(rows, exercises), frozen_columns=2))


def _table(rows: Sequence[MarkRow], exercises: Sequence[str]) -> list[list[Value]]:
    header = ["id", "name", "status", *exercises, "mark", "passed", "score", "max_score"]
    table: list[list[Value]] = [list(header)]
    for row in rows:
        figures: list[Value] = [
            *(rounded(row.scores.get(exercise)) for exercise in exercises),
            rounded(row.mark),
            None if row.passed is None else "yes" if row.passed else "no",
            rounded(row.score),
        ]
        if row.status == "absent":
            figures = [None] * len(figures)
        table.append([row.id, row.name, row.status, *figures, rounded(row.max_score)])
    return table
