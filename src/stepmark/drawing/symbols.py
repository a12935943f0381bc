"""The draughtsman's signs: arrows, dimension lines and hatching."""

import numpy as np
from numpy.typing import ArrayLike

from stepmark.drawing.canvas import THIN, Canvas, Layer, Pen, normal, unit
from stepmark.drawing.glyphs import Points

LOAD = Pen(0.5, "#8c1d12")


def arrow(
    canvas: Canvas,
    tail: ArrayLike,
    tip: ArrayLike,
    pen: Pen = THIN,
    *,
    heads: int = 1,
    both: bool = False,
) -> None:
    """Two `heads` make a moment; `both` puts a head at each end."""
    start, end = np.asarray(tail, dtype=float), np.asarray(tip, dtype=float)
    length = float(np.hypot(*(end - start)))
    if length < 0.01:
        return
    way = unit(end - start)
    head = min(1.3 + 3.6 * pen.width, length / 2)
    wing = normal(way) * head * (0.17 + 0.25 * pen.width)
    tips = [(end - way * head * 0.85 * n, way) for n in range(heads)] + [(start, -way)] * both
    canvas.stroke(pen, [start + way * head * 0.8 * both, end - way * head * 0.8], layer=Layer.TOP)
    outlines = ([at, at - to * head + wing, at - to * head - wing] for at, to in tips)
    canvas.fill(pen.colour, *outlines, layer=Layer.TOP)


def dimension(canvas: Canvas, start: Points, end: Points, offset: Points, gap: float = 1.5) -> None:
    """A dimension line moved aside by `offset`, with extension lines from `gap` off the part."""
    way = unit(offset)
    canvas.stroke(Pen(0.13), *([at + way * gap, at + offset + way * 1.2] for at in (start, end)))
    arrow(canvas, start + offset, end + offset, Pen(0.15), both=True)


def ground(canvas: Canvas, start: ArrayLike, end: ArrayLike, depth: float = 1.8) -> None:
    """A fixed surface, hatched on its right as one goes from start to end."""
    first, last = np.asarray(start, dtype=float), np.asarray(end, dtype=float)
    way = unit(last - first)
    slant = -(normal(way) + way * 0.7) * depth
    count = max(3, round(float(np.hypot(*(last - first))) / (0.7 * depth)))
    feet = np.linspace(first, last, count + 1)[1:]
    canvas.stroke(Pen(0.13), *([foot, foot + slant] for foot in feet))
    canvas.stroke(Pen(0.3), [first, last])
