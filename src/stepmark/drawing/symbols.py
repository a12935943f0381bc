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
    canvas.stroke(pen, [start + way * head * 0.8 * both, end - way * head * 0.8], layer=Layer.TOP)
    for n in range(heads):
        arrowhead(canvas, end - way * head * 0.85 * n, way, pen, head)
    if both:
        arrowhead(canvas, start, -way, pen, head)


def arrowhead(canvas: Canvas, tip: Points, way: ArrayLike, pen: Pen, length: float = 2.2) -> None:
    base, wing = tip - unit(way) * length, normal(way) * length * (0.17 + 0.25 * pen.width)
    canvas.fill(pen.colour, [tip, base + wing, base - wing], layer=Layer.TOP)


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
