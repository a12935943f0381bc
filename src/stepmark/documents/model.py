"""One model for sheets, keys and feedback. Every string is plain text: writers escape it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

from stepmark.notation.layout import Line, Math, Prose

if TYPE_CHECKING:
    from stepmark.drawing.specs import Drawing

IDENTITY_FIELD, IDENTITY_KEY = "stepmark", "/Stepmark"
"""Where a PDF carries a document's identity: a hidden form field, and its metadata."""


@dataclass(frozen=True, slots=True)
class Heading:
    """The start of an exercise: its `label` ("Exercise 1"), title and points."""

    label: str
    title: Line
    points: float | None = None
    score: float | None = None


@dataclass(frozen=True, slots=True)
class Subheading:
    title: Line


@dataclass(frozen=True, slots=True)
class Text:
    prose: Prose


@dataclass(frozen=True, slots=True)
class Table:
    """Data under any number of header rows. Short rows are filled with empty cells.

    A table too wide for the page is cut into parts, each of which repeats the first column.
    One that `is_list` has names and values in place of columns, and is set flush left.
    """

    header: tuple[tuple[Line, ...], ...]
    rows: tuple[tuple[Line, ...], ...]
    caption: Line = ()
    is_list: bool = False

    def in_one_column(self) -> Table:
        """Paper sets a list in two halves side by side, for which a screen may have no room."""
        if not (self.is_list and len(self.rows[0]) > 3):
            return self
        width, gap = divmod(len(self.rows[0]), 2)
        halves = [row[:width] for row in self.rows] + [row[width + gap :] for row in self.rows]
        return replace(self, rows=tuple(filter(any, halves)))


@dataclass(frozen=True, slots=True)
class Picture:
    """An author's own image: the bytes of a PNG, JPEG or PDF file."""

    data: bytes
    width_mm: float = 80


@dataclass(frozen=True, slots=True)
class Figure:
    image: Drawing | Picture
    caption: Line = ()


@dataclass(frozen=True, slots=True)
class Figures:
    """Figures side by side, in as many rows as they need. `lead` stays just above them."""

    figures: tuple[Figure, ...]
    lead: Line = ()


@dataclass(frozen=True, slots=True)
class Option:
    """One option of a choice: the form field stores `value` and shows `text`."""

    value: str
    text: Line


@dataclass(frozen=True, slots=True)
class AnswerBox:
    """A labelled box that is also the form field named `field`.

    `options` belong to a choice, and `height_mm` and `figures` to an open question.
    """

    field: str
    label: Line = ()
    symbol: Math | None = None
    unit: Math | None = None
    points: float | None = None
    kind: Literal["number", "formula", "choice", "open"] = "number"
    options: tuple[Option, ...] = ()
    height_mm: float = 45
    figures: tuple[Figure, ...] = ()


@dataclass(frozen=True, slots=True)
class Legend:
    """What a column of boxes stands for, and what each of them is worth."""

    symbol: Math
    label: Line
    points: float


@dataclass(frozen=True, slots=True)
class BoxTable:
    """Boxes for repeated steps, among cells of text. `points` is the total of the table.

    A box in a cell prints bare, so its unit belongs in the header; its label, symbol and unit
    still make its tooltip.
    """

    header: tuple[tuple[Line, ...], ...]
    rows: tuple[tuple[Line | AnswerBox, ...], ...]
    label: Line = ()
    points: float | None = None
    legend: tuple[Legend, ...] = ()


@dataclass(frozen=True, slots=True)
class Working:
    """One line of a worked step, after a small label such as "Law"."""

    label: str
    math: Math
    result: bool = False


@dataclass(frozen=True, slots=True)
class WorkedStep:
    """`tolerance` is printed as given by the result: "Accepted within 2 %".

    If `table_leads` to the result, as trials do, a page has it just before the result.
    """

    heading: Line
    purpose: Prose = ()
    chain: tuple[Working, ...] = ()
    tolerance: Line = ()
    points: float | None = None
    table: Table | None = None
    table_leads: bool = False


Mark = Literal["right", "partial", "wrong", "blank", "review"]


@dataclass(frozen=True, slots=True)
class MarkedStep:
    """A student's `answer` as typed, with the verdict as a word and as a mark."""

    label: Line
    answer: str
    verdict: str
    mark: Mark
    score: float
    max_score: float
    message: Prose = ()
    working: WorkedStep | None = None


Block = (
    Heading | Subheading | Text | Table | Figures | AnswerBox | BoxTable | WorkedStep | MarkedStep
)


@dataclass(frozen=True, slots=True)
class Document:
    """`kind` is a label such as "Worked key"; `identity` is JSON that the PDF carries unseen.

    A document with answer boxes and no `name` gets a line to write one on.
    """

    title: str
    blocks: tuple[Block, ...] = ()
    language: str = "en"
    paper: Literal["a4", "letter"] = "a4"
    institution: str = ""
    date: str = ""
    kind: str = ""
    name: str = ""
    student_id: str = ""
    variant: str = ""
    instructions: Prose = ()
    qr: str = ""
    identity: str = ""
