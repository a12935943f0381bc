"""A table as it was read, whatever kind of file held it."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from stepmark.errors import Fault, InputError

MAX_BYTES = 50 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_ROWS = 500_000
MAX_COLUMNS = 2_000
MAX_CELLS = 5_000_000

Kind = Literal["text", "number", "percent", "date", "boolean", "error"]
Format = Literal["csv", "xlsx", "xls", "ods"]

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_GUARDED = re.compile(r"'+\s*[=+\-@]")


@dataclass(frozen=True)
class TableOptions:
    """What settles an ambiguous file. `sheet` and `id_column` are a name, or a number from 1."""

    encoding: str | None = None
    sheet: str | None = None
    separator: str | None = None
    id_column: str | None = None


DEFAULTS = TableOptions()


class Cell(NamedTuple):
    """All of a CSV file is `text`. A `number` or `percent` has a decimal point and no thousands
    mark, so its `231.156` has one meaning. A `date` (or time) is in ISO form."""

    text: str = ""
    kind: Kind = "text"


EMPTY = Cell()


@dataclass(frozen=True, slots=True)
class Row:
    """`written` counts the fields on a CSV line, before the row was fitted to the table."""

    line: int
    cells: tuple[Cell, ...]
    written: int = 0

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple(cell.text for cell in self.cells)


@dataclass(frozen=True)
class Table:
    """Rows of equal length, without empty rows or columns. `positions` counts from 1 and gives
    the place that each remaining column had in the file."""

    rows: tuple[Row, ...]
    sheet: str = ""
    format: Format = "csv"
    positions: tuple[int, ...] = ()


def text_cell(text: str) -> Cell:
    """Trim a text, and take off the apostrophe that kept it from being a formula."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    text = text.strip()
    if not text:
        return EMPTY
    return Cell(text[1:] if _GUARDED.match(text) else text)


def check_size(rows: int, columns: int, name: str) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(
                Fault(
                    f"This table has more than {limit:,} {what}, which is the limit.",
                    "Delete stray cells far below or beside the table, or split the file.",
                    name,
                )
            )


def make_table(
    lines: Iterable[tuple[int, Sequence[Cell]]], sheet: str = "", format: Format = "csv"
) -> Table:
    kept = [(line, cells) for line, cells in lines if any(cell.text for cell in cells)]
    used = sorted({index for _, cells in kept for index, cell in enumerate(cells) if cell.text})
    rows = tuple(
        Row(line, tuple(cells[i] if i < len(cells) else EMPTY for i in used), len(cells))
        for line, cells in kept
    )
    return Table(rows, sheet, format, tuple(index + 1 for index in used))
