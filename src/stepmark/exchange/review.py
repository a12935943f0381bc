"""The spreadsheet in which a person scores many answers at once."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from stepmark.errors import Fault, InputError, suggest
from stepmark.exchange.blueprint import Blueprint
from stepmark.exchange.directory import Directory
from stepmark.exchange.headings import Fit, Headings
from stepmark.exchange.people import read_register
from stepmark.tables.model import DEFAULTS, Cell, TableOptions
from stepmark.tables.write import Sheet, Value, write_csv, write_xlsx

_HEADINGS = {
    "step": ("step", "passo", "passaggio"),
    "answer": ("answer", "risposta"),
    "reason": ("reason", "motivo"),
    "max_score": ("max score", "punteggio massimo"),
    "score": ("score", "points", "punteggio", "punti"),
    "comment": ("comment", "comments", "commento"),
}
SHOWN = 0.005
"""A step's points are shown rounded, and that figure may be typed back."""
_SCORE = re.compile(r"\d+([.,]\d*)?|[.,]\d+")


@dataclass(frozen=True)
class ReviewRow:
    """`step` is a column id. `line` is where the row stood in the file that it was read from.

    `criteria` are the terms of a score written as a sum. A table with no column for comments
    gives None for each.
    """

    id: str
    step: str
    answer: str = ""
    reason: str = ""
    max_score: float | None = None
    score: float | None = None
    comment: str | None = ""
    line: int | None = field(default=None, compare=False)
    criteria: tuple[float, ...] = ()


def review_csv(rows: Sequence[ReviewRow]) -> bytes:
    return write_csv(_table(rows))


def review_workbook(rows: Sequence[ReviewRow]) -> bytes:
    return write_xlsx(Sheet("review", _table(rows), frozen_columns=2, as_text=True))


def _table(rows: Sequence[ReviewRow]) -> list[list[Value]]:
    return [
        ["id", *_HEADINGS],
        *([r.id, r.step, r.answer, r.reason, r.max_score, r.score, r.comment] for r in rows),
    ]


def read_review(
    data: bytes, name: str, blueprint: Blueprint, options: TableOptions = DEFAULTS
) -> tuple[ReviewRow, ...]:
    """The rows that have a score or a comment, or else all their faults.

    `max_score` is the file's own, so a caller checks each score against the exam's as well.
    """
    register = read_register(data, name, options, lambda r: r.find(*_HEADINGS["step"]) is not None)
    columns = {key: register.find(*headings) for key, headings in _HEADINGS.items()}
    if missing := [key for key in ("step", "score") if columns[key] is None]:
        message = f"No column is headed {' or '.join(missing)}."
        remedy = "A review table has the columns id, step, score and comment."
        raise InputError(Fault(message, remedy, name, register.header.line))
    directory = Directory(paper.student for paper in blueprint.papers)
    headings = Headings(blueprint.columns)
    found: dict[tuple[str, str], ReviewRow] = {}
    faults: list[Fault] = []
    for row in register.rows:
        cells = {key: Cell() if i is None else row.cells[i] for key, i in columns.items()}
        if not cells["score"].text and not cells["comment"].text:
            continue
        person, heading = register.person(row), headings.read(cells["step"].text)
        match, score, most = (
            directory.match(person),
            _score(cells["score"]),
            _score(cells["max_score"]),
        )
        problems = _score_problems(cells["score"], score, most)
        if not match or match.rival:
            problems.append(
                ("id", str(person), "This student is not in the exam.", "Check the id.")
            )
        if len(heading.columns) != 1 or heading.fit == Fit.MENTIONED:
            known = [column.id for column in heading.columns] or blueprint.column_by_id
            message = "This does not name one step of the exam."
            problems.append(("step", heading.text, message, suggest(heading.text, known)))
        if match and not problems:
            texts = {key: cell.text for key, cell in cells.items()}
            new = ReviewRow(
                match.student.id,
                heading.columns[0].id,
                texts["answer"],
                texts["reason"],
                most,
                score,
                None if columns["comment"] is None else texts["comment"],
                row.line,
                score_terms(texts["score"]) if "+" in texts["score"] else (),
            )
            old = found.setdefault((new.id, new.step), new)
            if (old.score, old.comment) != (new.score, new.comment):
                message = f"Line {old.line} reviews the same answer differently."
                problems.append(("step", new.step, message, "Keep one of the two."))
        faults += [Fault(why, fix, name, row.line, key, value) for key, value, why, fix in problems]
    if faults:
        raise InputError(*faults)
    return tuple(found.values())


def score_terms(text: str) -> tuple[float, ...]:
    """`1,5` as one term and `1+0+0.5` as three. There are none if it is not a score."""
    terms = [term.strip().replace(",", ".") for term in text.split("+")]
    return tuple(map(float, terms)) if all(map(_SCORE.fullmatch, terms)) else ()


def _score(cell: Cell) -> float | None:
    return math.fsum(terms) if (terms := score_terms(cell.text)) else None


def _score_problems(
    cell: Cell, score: float | None, most: float | None
) -> list[tuple[str, str, str, str]]:
    if cell.text and score is None:
        what = "a date to the spreadsheet" if cell.kind == "date" else "not a number of points"
        return [("score", cell.text, f"This is {what}.", "Write a number from 0 up, such as 1.5.")]
    if score is not None and most is not None and score > most + SHOWN and "+" not in cell.text:
        return [("score", cell.text, f"This step is worth {most:g}.", f"Give 0 to {most:g}.")]
    return []
