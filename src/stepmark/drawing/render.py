"""Specs to bytes. Matplotlib is imported only when the first figure is drawn."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, Literal, assert_never

from stepmark.drawing.specs import (
    CHART_SIZE,
    ActionDiagrams,
    Beam,
    Chart,
    Drawing,
    FrameDrawing,
    Plot,
    Shoulder,
)

if TYPE_CHECKING:
    from stepmark.drawing.canvas import Canvas

Format = Literal["pdf", "svg", "png"]


@lru_cache(maxsize=64)
def render(spec: Drawing, format: Format) -> bytes:
    """The same bytes on every run. Lettering is drawn as outlines, so no font is needed."""
    from stepmark.drawing import pdf, svg

    if format == "png":
        from stepmark.drawing.png import png

        return png(laid_out(spec))
    writers = {"pdf": pdf.pdf, "svg": svg.svg}
    if format not in writers:
        raise ValueError(f"A figure can be pdf, svg or png, not {format!r}.")
    return writers[format](laid_out(spec))


def size_mm(spec: Drawing) -> tuple[float, float]:
    """The width and height at which the figure's lettering has its proper size."""
    return CHART_SIZE if isinstance(spec, Chart) else laid_out(spec).size


@lru_cache(maxsize=32)
def laid_out(spec: Drawing) -> Canvas:
    from stepmark.drawing import charts, diagrams, frames, plots, shafts

    match spec:
        case Plot():
            return plots.draw_plot(spec)
        case Chart():
            return charts.draw_chart(spec)
        case FrameDrawing():
            return frames.draw_frame(spec)
        case ActionDiagrams():
            return diagrams.draw_diagrams(spec)
        case Shoulder():
            return shafts.draw_shoulder(spec)
        case Beam():
            return shafts.draw_beam(spec)
        case _:
            assert_never(spec)
