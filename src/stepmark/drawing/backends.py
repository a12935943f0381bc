"""A canvas as PDF or PNG, through Matplotlib's renderers.

One artist hands over finished paths, so Matplotlib's axes, ticks, mathtext and font embedding,
which cost a hundred milliseconds a figure, are never used.
"""

from functools import lru_cache
from io import BytesIO

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import FigureCanvasPdf
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, IdentityTransform

from stepmark.drawing.canvas import BLACK, WHITE, Canvas, Pen, corners
from stepmark.drawing.glyphs import Glyph, Points
from stepmark.drawing.lettering import POINT

PNG_DPI = 200


def pdf(canvas: Canvas) -> bytes:
    file = BytesIO()
    metadata = dict.fromkeys(("Creator", "Producer", "CreationDate"))
    page = FigureCanvasPdf(_figure(canvas, raster=False))
    page.print_pdf(file, metadata=metadata)  # type: ignore[no-untyped-call]
    return file.getvalue()


def png(canvas: Canvas) -> bytes:
    file = BytesIO()
    page = FigureCanvasAgg(_figure(canvas, raster=True))
    page.print_png(file, metadata={"Software": None})  # type: ignore[no-untyped-call]
    return file.getvalue()


def _figure(canvas: Canvas, raster: bool) -> Figure:
    width, height = canvas.size
    figure = Figure((width / 25.4, height / 25.4), PNG_DPI, frameon=False)
    figure.set_layout_engine("none")
    figure.add_artist(_Painter(canvas, raster))
    return figure


class _Painter(Artist):
    def __init__(self, canvas: Canvas, raster: bool) -> None:
        super().__init__()
        self._canvas, self._raster = canvas, raster

    def draw(self, renderer: RendererBase) -> None:
        canvas, identity = self._canvas, IdentityTransform()
        scale = (PNG_DPI / 72 if self._raster else 1) / POINT

        def on_page(points: Points) -> Points:
            return ((points - canvas.page[:2]) * scale).round(2)

        if self._raster:
            paper = _path([on_page(corners(canvas.page, 1))], closed=True)
            renderer.draw_path(_context(renderer, None), paper, identity, to_rgba(WHITE))
        for shape in sorted(canvas.shapes, key=lambda shape: shape.layer):
            path = _path([on_page(line) for line in shape.lines], closed=shape.fill is not None)
            fill = to_rgba(shape.fill) if shape.fill else None
            renderer.draw_path(_context(renderer, shape.pen), path, identity, fill)
        context, ink = _context(renderer, None), to_rgba(BLACK)
        for (glyph, size, angle), places in canvas.glyphs.items():
            outline, spots = _outline(glyph, size * scale, angle), on_page(np.array(places))
            # A marker is stored once in a PDF, but Agg would round its place to a whole pixel.
            if len(spots) > 1 and not self._raster:
                renderer.draw_markers(context, outline, identity, Path(spots), identity, ink)
                continue
            for x, y in spots:
                renderer.draw_path(context, outline, Affine2D().translate(x, y), ink)


def _context(renderer: RendererBase, pen: Pen | None) -> GraphicsContextBase:
    context = renderer.new_gc()
    context.set_snap(False)
    context.set_linewidth(round(pen.width / POINT, 2) if pen else 0)
    if pen:
        context.set_foreground(pen.colour)
        if pen.dashes:
            context.set_dashes(0, [round(dash / POINT, 2) for dash in pen.dashes])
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


@lru_cache(maxsize=2048)
def _outline(glyph: Glyph, size: float, angle: float) -> Path:
    return _path([part.round(2) for part in glyph.turned(size, angle)], closed=True)
