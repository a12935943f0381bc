"""The frame, grid, numbers and legend that plots and charts share."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stepmark.drawing.canvas import BLACK, WHITE, Box, Canvas, Layer, Pen, arc, corners
from stepmark.drawing.glyphs import Points
from stepmark.drawing.lettering import SMALL, Text, typeset, wrapped
from stepmark.drawing.scales import Scale
from stepmark.notation.layout import Line

DASHES = {
    "solid": (),
    "dashed": (2.0, 1.0),
    "dashdot": (2.6, 0.7, 0.45, 0.7),
    "dotted": (0.45, 0.65),
    "long": (4.6, 0.9),
    "dashdotdot": (2.2, 0.6, 0.45, 0.6, 0.45, 0.6),
}
# All dark, since the dashes must tell curves apart in black and white.
COLOURS = (BLACK, "#17478a", "#9c2a1c", "#1f6637", "#5c3587", "#7a5210")
LIGHT_GRID = (Pen(0.1, "#e2e2e2"), Pen(0.13, "#bdbdbd"))
READING_GRID = (Pen(0.1, "#b4b4b4"), Pen(0.16, "#787878"))

_MARKERS = (
    arc((0, 0), 0.85),
    corners((-0.75, -0.75, 0.75, 0.75)),
    np.array([(-1.0, -0.65), (1.0, -0.65), (0.0, 1.1)]),
    np.array([(-1.0, 0.0), (0.0, -1.1), (1.0, 0.0), (0.0, 1.1)]),
    np.array([(-1.0, 0.65), (0.0, -1.1), (1.0, 0.65)]),
)
_SAMPLE, _PAD = 8.0, 1.4


class Axes:
    """Draws its frame on the canvas, leaving `above` and `below` mm free."""

    def __init__(
        self,
        canvas: Canvas,
        scales: tuple[Scale, Scale],
        labels: tuple[Line, Line],
        grid: tuple[Pen, Pen] = LIGHT_GRID,
        above: float = 0.0,
        below: float = 0.0,
    ) -> None:
        self.canvas, (self.x, self.y) = canvas, scales
        width, height = canvas.size
        x_title = wrapped(labels[0], width - 24, height=8)
        y_title = wrapped(labels[1], max(12, height - 14 - above - below), height=8)
        x_widths, y_widths = (
            [typeset(line, SMALL).width for _, line in scale.numbers] for scale in scales
        )
        overhang = max(x_widths, default=0) / 2 + 0.5
        self.box: Box = (
            max(y_title.height + 3 + min(max(y_widths, default=-0.5), width / 3), overhang),
            below + x_title.height + (6.0 if x_widths else 2.2),
            width - max(1.0, overhang),
            height - max(2.0, above),
        )
        left, bottom, right, top = self.box
        canvas.write(x_title, ((left + right) / 2, below + 0.4), (0.5, 0))
        canvas.write(y_title, (0.4, (bottom + top) / 2), (0.5, 1), 90)
        for n, scale in enumerate(scales):
            canvas.stroke(grid[0], *self._rulings(n, scale.grid), layer=Layer.GRID)
        for n, scale in enumerate(scales):
            canvas.stroke(grid[1], *self._rulings(n, self._number(n, scale)), layer=Layer.GRID)
        frame = corners(self.box)
        canvas.stroke(Pen(0.22), np.vstack([frame, frame[:2]]))

    def at(self, points: ArrayLike) -> Points:
        """Data as places on the canvas."""
        x, y = np.asarray(points, dtype=float).reshape(-1, 2).T
        shares = np.column_stack([self.x.share(x), self.y.share(y)])
        low, high = np.reshape(self.box, (2, 2))
        # Points absurdly far out are brought nearer, or cutting lines to them would lose precision.
        shares = np.where(np.isfinite(shares), shares.clip(-1e6, 1e6), shares)
        places: Points = low + shares * (high - low)
        return places

    def _places(self, n: int, values: Sequence[float]) -> Points:
        return self.box[n] + (self.x, self.y)[n].share(values) * (self.box[n + 2] - self.box[n])

    def _rulings(self, n: int, values: Sequence[float]) -> list[Points]:
        ends = np.tile(np.reshape(self.box, (2, 2)), (len(values), 1, 1))
        ends[:, :, n] = self._places(n, values)[:, None]
        return list(ends)

    def _number(self, n: int, scale: Scale) -> list[float]:
        """Write the numbers that have room, and return their values."""
        values = [value for value, _ in scale.numbers]
        written: dict[float, tuple[float, float]] = {}
        for (value, line), place in zip(scale.numbers, self._places(n, values), strict=True):
            text = typeset(line, SMALL)
            reach = (text.height + 0.5 if n else text.width + 1.0) / 2
            if any(abs(place - other) < reach + room for other, room in written.values()):
                continue
            written[value] = place, reach
            baseline = text.descent / text.height
            if n:
                self.canvas.write(text, (self.box[0] - 1.1, place - 1), (1, baseline))
            else:
                self.canvas.write(text, (place, self.box[1] - 3.8), (0.5, baseline))
        return list(written)


def clipped(line: Points, box: Box) -> list[Points]:
    """The pieces of a polyline that lie in the box, broken at points that are not finite."""
    low, high = np.reshape(box, (2, 2)) + np.array([[-1e-6], [1e-6]])
    with np.errstate(all="ignore"):
        start, step = line[:-1], np.diff(line, axis=0)
        first, second = (low - start) / step, (high - start) / step
        enter = np.minimum(first, second).max(1).clip(0, None)
        leave = np.maximum(first, second).min(1).clip(None, 1)
        kept = np.flatnonzero((enter < leave) & np.isfinite(step).all(1))
    if not len(kept):
        return []
    breaks = np.flatnonzero((np.diff(kept) > 1) | (enter[kept[1:]] > 0)) + 1
    return [
        np.vstack(
            [
                start[run[0]] + enter[run[0]] * step[run[0]],
                start[run] + leave[run, None] * step[run],
            ]
        )
        for run in np.split(kept, breaks)
    ]


def draw_markers(canvas: Canvas, number: int, places: Points) -> None:
    """Neighbouring numbers differ in shape, and in being filled or open."""
    shape = _MARKERS[number % len(_MARKERS)]
    colour = COLOURS[number % len(COLOURS)]
    fill = WHITE if number % 2 else colour
    canvas.fill(fill, *(shape + place for place in places), pen=Pen(0.25, colour), layer=Layer.TOP)


@dataclass(frozen=True, slots=True)
class Entry:
    """A line of a legend, with a sample of its curve, its marks or its band."""

    label: Line
    pen: Pen | None = None
    marker: int | None = None
    shade: str | None = None

    @property
    def indent(self) -> float:
        return _SAMPLE + 1.5 if self.pen or self.shade or self.marker is not None else 0.0


class Legend:
    """Entries in as many columns as fit a width: one column, if it is left out."""

    def __init__(self, entries: Sequence[Entry], label_width: float, width: float = 0.0) -> None:
        self._rows: list[tuple[Entry, Text]] = [
            (entry, wrapped(entry.label, label_width, SMALL, 7)) for entry in entries
        ]
        self._column = 2 * _PAD + max(text.width + entry.indent for entry, text in self._rows)
        self._pitch = max(3.3, *(text.height + 0.6 for _, text in self._rows))
        columns = min(len(entries), max(1, int(width / self._column)))
        self._depth = -(-len(entries) // columns)
        self.size = np.array(
            [-(-len(entries) // self._depth) * self._column, self._depth * self._pitch + _PAD]
        )

    def clear_place(self, axes: Axes) -> Points | None:
        """Where its bottom left can go without covering anything; corners come first."""
        low, high = np.reshape(axes.box, (2, 2)) + np.array([[1.5], [-1.5]])
        slack = high - low - self.size
        if slack.min() < 0:
            return None
        edges = [(1, 1), (0, 0), (0, 1), (1, 0), (0.5, 1), (0.5, 0), (1, 0.5), (0, 0.5)]
        places = low + slack * np.array(edges)
        cost = axes.canvas.crowding(np.hstack([places - 0.6, places + self.size + 0.6]))
        return None if cost.min() else np.asarray(places[cost.argmin()])

    def draw(self, canvas: Canvas, corner: Points) -> None:
        (left, bottom), (right, top) = corner, corner + self.size
        canvas.fill(WHITE, corners((left, bottom, right, top)), pen=Pen(0.15, "#777777"))
        for n, (entry, text) in enumerate(self._rows):
            x = left + n // self._depth * self._column + _PAD
            y = top - _PAD / 2 - (n % self._depth + 0.5) * self._pitch
            if entry.pen:
                canvas.stroke(entry.pen, [(x, y), (x + _SAMPLE, y)])
            if entry.marker is not None:
                draw_markers(canvas, entry.marker, np.array([(x + _SAMPLE / 2, y)]))
            if entry.shade:
                canvas.fill(entry.shade, corners((x, y - 1.1, x + _SAMPLE, y + 1.1)))
            canvas.write(text, (x + entry.indent, y), (0, 0.5))
