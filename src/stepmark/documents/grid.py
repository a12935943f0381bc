"""Tables fitted to the page: column widths, and parts where the columns cannot all fit."""

from collections.abc import Sequence
from dataclasses import dataclass

from stepmark.documents.measure import (
    LINE_HEIGHT,
    TEXT_WIDTH,
    least_width,
    line_height,
    line_width,
    math_height,
)
from stepmark.documents.memory import remembered
from stepmark.documents.model import AnswerBox, BoxTable, Table
from stepmark.notation.layout import Line, Span

Cell = Line | AnswerBox
Rows = Sequence[Sequence[Cell]]

PADDING = 2.0
"""On each side of a cell."""

BOX_HEIGHT = 7.5
_WIDEST_CELL = TEXT_WIDTH / 2 - 2 * PADDING


@dataclass(frozen=True, slots=True)
class Grid:
    """`widths` leave out the padding. A column of words is `flush_left`; others are centred."""

    header: Rows
    rows: Rows
    widths: Sequence[float]
    flush_left: Sequence[bool]
    height: float


@remembered
def fit_table(table: Table | BoxTable) -> tuple[Grid, ...]:
    """One grid, or several that each start with the first column."""
    header: Rows = table.header
    rows: Rows = table.rows
    is_list = isinstance(table, Table) and table.is_list
    count = max(map(len, (*header, *rows)), default=0)
    if not count:
        return ()
    filled = [(*row, *[()] * (count - len(row))) for row in (*header, *rows)]
    columns = list(zip(*filled, strict=True))
    wanted = [max(map(_wanted_width, column)) for column in columns]
    least = wanted
    if _span(wanted) > TEXT_WIDTH:
        least = [min(_WIDEST_CELL, max(map(_least_width, column))) for column in columns]
    labelled = not any(isinstance(cell, AnswerBox) for cell in columns[0])
    grids = []
    for part in _parts(least, [0] if labelled else []):
        cells = [[row[n] for n in part] for row in filled]
        widths = _share([least[n] for n in part], [wanted[n] for n in part])
        flush_left = [is_list or any(map(_is_words, columns[n][len(header) :])) for n in part]
        height = 4 + sum(1.4 + max(map(_cell_height, row, widths)) for row in cells)
        grids.append(Grid(cells[: len(header)], cells[len(header) :], widths, flush_left, height))
    return tuple(grids)


def is_one_line(cell: Cell, width: float) -> bool:
    """Whether it surely is, whatever the fonts lack: a box, or short and flat in plain letters."""
    if isinstance(cell, AnswerBox):
        return True
    return line_width(cell) <= width and all(
        x.text.isascii() if isinstance(x, Span) else math_height(x) < LINE_HEIGHT + 1 for x in cell
    )


def _span(widths: Sequence[float]) -> float:
    return sum(widths) + 2 * PADDING * len(widths)


def _parts(least: list[float], repeated: list[int]) -> list[list[int]]:
    """The columns of each part, spread evenly over as few parts as will do."""

    def cut(most: int) -> list[list[int]]:
        parts = [list(repeated)]
        for column in range(len(repeated), len(least)):
            own = len(parts[-1]) - len(repeated)
            if own and (
                own == most or _span([least[n] for n in (*parts[-1], column)]) > TEXT_WIDTH
            ):
                parts.append(list(repeated))
            parts[-1].append(column)
        return parts

    fewest = cut(len(least))
    even = cut(-(-(len(least) - len(repeated)) // len(fewest)))
    return even if len(even) == len(fewest) else fewest


def _share(least: list[float], wanted: list[float]) -> list[float]:
    """Spare room goes first to the columns that need little of it to stay on one line."""
    widths = list(least)
    order = sorted(range(len(least)), key=lambda n: wanted[n] - least[n])
    for done, n in enumerate(order):
        fair = (TEXT_WIDTH - _span(widths)) / (len(order) - done)
        widths[n] += max(0, min(fair, wanted[n] - least[n]))
    return widths


def _wanted_width(cell: Cell) -> float:
    return 32 if isinstance(cell, AnswerBox) else max(8, line_width(cell) + 1.5)


def _least_width(cell: Cell) -> float:
    return 21 if isinstance(cell, AnswerBox) else max(5, least_width(cell) + 1)


def _cell_height(cell: Cell, width: float) -> float:
    return BOX_HEIGHT if isinstance(cell, AnswerBox) else line_height(cell, width + 1)


def _is_words(cell: Cell) -> bool:
    if isinstance(cell, AnswerBox):
        return False
    words = "".join(part.text for part in cell if isinstance(part, Span))
    return sum(map(str.isalpha, words)) > 10
