"""A canvas as SVG that can be inlined any number of times in a page.

Matplotlib's SVG has ids that would clash, and a style sheet that would apply to the whole page.
This has only paths with presentation attributes, and none of an author's text.
"""

from functools import lru_cache

import numpy as np

from stepmark.drawing.canvas import Canvas, Shape
from stepmark.drawing.glyphs import Glyph, Points

_PER_MM = 100


def svg(canvas: Canvas) -> bytes:
    width, height = canvas.size
    origin = np.array([canvas.page[0], canvas.page[3]])
    extent = f"{width * _PER_MM:.0f}", f"{height * _PER_MM:.0f}"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}mm" height="{height:g}mm" '
        f'viewBox="0 0 {extent[0]} {extent[1]}" stroke-linejoin="round">',
        f'<rect width="{extent[0]}" height="{extent[1]}" fill="#ffffff"/>',
        *(_shape(shape, origin) for shape in sorted(canvas.shapes, key=lambda s: s.layer)),
    ]
    for key, places in canvas.glyphs.items():
        outline = _outline(*key)
        data = "".join(f"M{x} {y}{outline}" for x, y in _whole(np.array(places) - origin))
        parts.append(f'<path fill="#000000" d="{data}"/>')
    return "\n".join([*parts, "</svg>"]).encode("ascii")


def _shape(shape: Shape, origin: Points) -> str:
    paint = f'fill="{shape.fill or "none"}"'
    if pen := shape.pen:
        paint += f' stroke="{pen.colour}" stroke-width="{pen.width * _PER_MM:.0f}"'
        if pen.dashes:
            paint += f' stroke-dasharray="{" ".join(f"{d * _PER_MM:.0f}" for d in pen.dashes)}"'
    end = "z" if shape.fill else ""
    lines = (" ".join(f"{x} {y}" for x, y in _whole(line - origin)) for line in shape.lines)
    return f'<path {paint} d="{"".join(f"M{line}{end}" for line in lines)}"/>'


def _whole(points: Points) -> list[list[int]]:
    rounded: list[list[int]] = (points * (_PER_MM, -_PER_MM)).round().astype(int).tolist()
    return rounded


@lru_cache(maxsize=2048)
def _outline(glyph: Glyph, size: float, angle: float) -> str:
    """Relative moves from the start of the baseline, which serve wherever the glyph stands."""
    data, here = "", [0, 0]
    for contour in glyph.turned(size, angle):
        points = _whole(contour)
        steps = np.diff([here, *points], axis=0).ravel().tolist()
        data += f"m{' '.join(map(str, steps))}z".replace(" -", "-")
        here = points[0]
    return data
