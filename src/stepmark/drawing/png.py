"""A canvas as PNG, through Matplotlib's rasteriser alone: no figure, axes or style is involved."""

from io import BytesIO

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from PIL import Image

from stepmark.drawing.canvas import BLACK, WHITE, Canvas, Pen, corners
from stepmark.drawing.glyphs import Points
from stepmark.drawing.lettering import POINT

PNG_DPI = 200


def png(canvas: Canvas) -> bytes:
    scale = PNG_DPI / 25.4
    width, height = (int(side * scale) for side in canvas.size)
    renderer = RendererAgg(width, height, PNG_DPI)  # type: ignore[no-untyped-call]
    on_page = Affine2D().translate(-canvas.page[0], -canvas.page[1]).scale(scale)

    def draw(lines: list[Points], pen: Pen | None, fill: str | None) -> None:
        path, colour = _path(lines, closed=bool(fill)), to_rgba(fill) if fill else None
        renderer.draw_path(_context(pen), path, on_page, colour)  # type: ignore[no-untyped-call]

    draw([corners(canvas.page, 1)], None, WHITE)
    for shape in sorted(canvas.shapes, key=lambda shape: shape.layer):
        draw(list(shape.lines), shape.pen, shape.fill)
    for (glyph, size, angle), places in canvas.glyphs.items():
        outline = glyph.turned(size, angle)
        for place in places:
            draw([part + place for part in outline], None, BLACK)
    file = BytesIO()
    pixels = np.asarray(renderer.buffer_rgba())  # type: ignore[no-untyped-call]
    Image.fromarray(pixels).save(file, "PNG", dpi=(PNG_DPI, PNG_DPI))
    return file.getvalue()


def _context(pen: Pen | None) -> GraphicsContextBase:
    context = GraphicsContextBase()
    context.set_snap(False)
    context.set_linewidth(pen.width / POINT if pen else 0)
    if pen:
        context.set_foreground(pen.colour)
        if pen.dashes:
            context.set_dashes(0, [dash / POINT for dash in pen.dashes])
    return context


def _path(lines: list[Points], closed: bool) -> Path:
    if closed:
        lines = [np.vstack([line, line[:1]]) for line in lines]
    ends = np.cumsum([len(line) for line in lines])
    codes = np.full(ends[-1], Path.LINETO)
    codes[0] = codes[ends[:-1]] = Path.MOVETO
    if closed:
        codes[ends - 1] = Path.CLOSEPOLY
    path = Path(np.concatenate(lines), codes)
    path.should_simplify = False
    return path
