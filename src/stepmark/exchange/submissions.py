"""What comes out of an answers file."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple

from stepmark.errors import Fault
from stepmark.exchange.roster import Student
from stepmark.tables.model import Cell

Origin = Literal["table", "pdf", "moodle", "web"]
Obstacle = Literal[
    "", "unknown-student", "conflicting-identity", "wrong-variant", "unfinished", "unplaced"
]


class Answer(NamedTuple):
    """An answer as written. In a `numeric` one, which comes from a spreadsheet's number cell, a
    point is a decimal point. `doubt` says why a person should look at it."""

    column: str
    text: str
    numeric: bool = False
    doubt: str = ""


@dataclass(frozen=True)
class Submission:
    """One row, attempt or sheet.

    `student_id` is the roster's (empty if nobody matched), and `who` is what the file says.
    `answers` leaves out exercises that are wholly blank and keeps the blanks of the others, so
    the last answer to each column is the one to mark. `variants` pairs each of those exercises
    with the variant code answered. `unplaced` holds what fits no step, under its heading.
    """

    student_id: str
    who: Student
    file: str
    line: int | None = None
    time: datetime | None = None
    answers: tuple[Answer, ...] = ()
    variants: tuple[tuple[str, str], ...] = ()
    unplaced: tuple[Answer, ...] = ()
    origin: Origin = "table"
    obstacle: Obstacle = ""

    @property
    def source(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


@dataclass(frozen=True)
class Import:
    """`submissions` are to be marked, each student's earliest first. Those `set_aside` have a
    `obstacle`: keep them, and do not mark them. `refused` names the files of a zip or folder that
    could not be read. `newcomers` are to be enrolled (see `Blueprint.enrols`)."""

    submissions: tuple[Submission, ...] = ()
    warnings: tuple[Fault, ...] = ()
    set_aside: tuple[Submission, ...] = ()
    refused: tuple[Fault, ...] = ()
    newcomers: tuple[Student, ...] = ()


def answer_in(cell: Cell, column: str, doubt: str = "") -> Answer:
    if cell.kind == "date":
        doubt = "The spreadsheet turned this answer into a date or a time; what was typed is lost."
    elif cell.kind == "error":
        doubt = "The spreadsheet took this answer for a formula, and has no value for it."
    return Answer(column, cell.text, cell.kind in ("number", "percent"), doubt if cell.text else "")
