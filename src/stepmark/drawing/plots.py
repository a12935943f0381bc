"""Draws a Plot."""

import math
from collections import Counter

import numpy as np

from stepmark.drawing.axes import COLOURS, DASHES, Axes, Entry, Legend, clipped, draw_markers
from stepmark.drawing.canvas import Canvas, Layer, Pen, sampled
from stepmark.drawing.glyphs import Points
from stepmark.drawing.lettering import SMALL, Text, wrapped
from stepmark.drawing.scales import Scale, fitted
from stepmark.drawing.specs import Curve, Plot
from stepmark.drawing.symbols import arrow

_SHADES = ("#d5dde9", "#bfbfbf", "#f0e4d2")
_DROP = Pen(0.17, "#444444", (0.9, 0.7))
_WEIGHTS = (0.4, 0.22, 0.65)
_GAPS = (1.5, 2.4, 4.5, 7.0, 10.0, 14.0)


def draw_plot(plot: Plot) -> Canvas:
    scales, entries = _scales(plot), _entries(plot)
    axes = _draw_data(plot, scales, 0.0)
    if entries:
        legend = Legend(entries, plot.width * 0.5)
        corner = legend.clear_place(axes)
        if corner is None:
            legend, corner, axes = _legend_below(plot, scales, entries)
        legend.draw(axes.canvas, corner)
    return axes.canvas


def _legend_below(
    plot: Plot, scales: tuple[Scale, Scale], entries: list[Entry]
) -> tuple[Legend, Points, Axes]:
    """The legend takes its room from the axes; one too tall for that makes the page taller."""
    legend = Legend(entries, min(plot.width - 14, plot.width * 0.75), plot.width - 1)
    needed = float(legend.size[1]) + 2
    taken = min(needed, plot.height * 0.25)
    axes = _draw_data(plot, scales, taken)
    axes.canvas.page = (0.0, math.floor(taken - needed), plot.width, plot.height)
    return legend, np.array([(plot.width - legend.size[0]) / 2, taken - needed + 0.3]), axes


def _scales(plot: Plot) -> tuple[Scale, Scale]:
    points = [point for curve in plot.curves for point in curve.points]
    points += [point for band in plot.bands for point in band.lower + band.upper]
    points += [(mark.x, mark.y) for mark in plot.marks]
    x, y = np.array(points, dtype=float).reshape(-1, 2).T
    edges = [
        end for region in plot.regions for end in (region.start, region.end) if end is not None
    ]
    return (
        fitted(plot.x, np.append(x, edges), plot.language, plot.width - 22, level=True),
        fitted(plot.y, y, plot.language, plot.height - 12, level=False),
    )


def _pens(curves: tuple[Curve, ...]) -> list[Pen]:
    """Labelled curves that share a style differ in weight as well as in colour."""
    free = [name for name in DASHES if all(curve.style != name for curve in curves)] or list(DASHES)
    pens: list[Pen] = []
    uses: Counter[str] = Counter()
    for curve in curves:
        rarest = min(free, key=lambda name: uses[name])
        style = curve.style or rarest
        if curve.label:
            colour = COLOURS[sum(bool(c.label) for c in curves[: len(pens)]) % len(COLOURS)]
            pens.append(Pen(_WEIGHTS[uses[style] % len(_WEIGHTS)], colour, DASHES[style]))
        else:
            pens.append(Pen(0.4 if style == "solid" else 0.3, dashes=DASHES[style]))
        uses[style] += bool(curve.label or not curve.style)
    return pens


def _entries(plot: Plot) -> list[Entry]:
    """A series of marks shares the entry of the curve that has its label."""
    series = {label: n for n, label in enumerate(dict.fromkeys(mark.series for mark in plot.marks))}
    entries = [
        Entry(curve.label, pen=pen, marker=series.pop(curve.label, None))
        for curve, pen in zip(plot.curves, _pens(plot.curves), strict=True)
    ]
    entries += [Entry(b.label, shade=_SHADES[n % len(_SHADES)]) for n, b in enumerate(plot.bands)]
    entries += [Entry(label, marker=n) for label, n in series.items()]
    return [entry for entry in entries if entry.label]


def _draw_data(plot: Plot, scales: tuple[Scale, Scale], below: float) -> Axes:
    canvas = Canvas(plot.width, plot.height)
    regions = _regions(plot, scales[0])
    above = max((text.height + 3.5 for _, _, text in regions), default=0.0)
    axes = Axes(canvas, scales, (plot.x.label, plot.y.label), above=above, below=below)
    left, bottom, right, top = axes.box
    # Where the axes cross: at zero if that is in view.
    x0, y0 = np.nan_to_num(axes.at((0, 0))[0]).clip((left, bottom), (right, top))
    if left < x0 < right:
        canvas.stroke(Pen(0.18), [(x0, bottom), (x0, top)])
    if bottom < y0 < top:
        canvas.stroke(Pen(0.18), [(left, y0), (right, y0)])
    for first, last, text in regions:
        start, end = left + first * (right - left), left + last * (right - left)
        arrow(canvas, (start, top + 1.5), (end, top + 1.5), both=True)
        canvas.write(text, ((start + end) / 2, top + 2.8), (0.5, 0))
    edges = sorted({share for region in regions for share in region[:2] if 0 < share < 1})
    for x in left + np.array(edges) * (right - left):
        canvas.stroke(_DROP, [(x, bottom), (x, top + 3)])
    _draw_bands(axes, plot)
    for curve, pen in zip(plot.curves, _pens(plot.curves), strict=True):
        canvas.stroke(pen, *clipped(axes.at(curve.points), axes.box))
    _draw_marks(axes, plot, x0, y0)
    return axes


def _regions(plot: Plot, scale: Scale) -> list[tuple[float, float, Text]]:
    """Each region in view: its ends as shares of the axis, and its name."""
    found = []
    for region in plot.regions:
        start = scale.low if region.start is None else region.start
        end = scale.high if region.end is None else region.end
        first, last = np.sort(np.nan_to_num(scale.share([start, end])).clip(0, 1))
        if last - first > 1e-3:
            width = max(4.0, (last - first) * (plot.width - 20) - 1)
            found.append((first, last, wrapped(region.label, width, SMALL, 7)))
    return found


def _draw_bands(axes: Axes, plot: Plot) -> None:
    canvas = axes.canvas
    low, high = np.reshape(axes.box, (2, 2))
    for n, band in enumerate(plot.bands):
        outline = axes.at(band.lower + band.upper[::-1])
        outline = _inside(outline[np.isfinite(outline).all(1)], low, high)
        if len(outline) > 2:
            canvas.fill(_SHADES[n % len(_SHADES)], outline, layer=Layer.SHADE)
            canvas.reserve(sampled(outline))


def _inside(polygon: Points, low: Points, high: Points) -> Points:
    """The part of a polygon within a rectangle, cut by one side at a time."""
    for n, limit, sense in ((0, low[0], 1), (0, high[0], -1), (1, low[1], 1), (1, high[1], -1)):
        depth = sense * (polygon[:, n] - limit)
        if (depth >= 0).all():
            continue
        kept = []
        for i, point in enumerate(polygon):
            if (depth[i] >= 0) != (depth[i - 1] >= 0):
                kept.append(point + (polygon[i - 1] - point) * depth[i] / (depth[i] - depth[i - 1]))
            if depth[i] >= 0:
                kept.append(point)
        polygon = np.reshape(kept, (-1, 2))
    return polygon


def _draw_marks(axes: Axes, plot: Plot, x0: float, y0: float) -> None:
    canvas, (left, bottom, right, top) = axes.canvas, axes.box
    shown = []
    for mark, (x, y) in zip(plot.marks, axes.at([(m.x, m.y) for m in plot.marks]), strict=True):
        if not (x >= left - 1e-6 and bottom - 1e-6 <= y <= top + 1e-6):
            continue
        run_out = x > right + 1e-6
        if run_out:
            x = right - 5.5
            arrow(canvas, (x, y), (right - 0.5, y))
        if mark.drop:
            canvas.stroke(_DROP, [(x0, y), (x, y)] + ([] if run_out else [(x, y0)]))
        shown.append((mark, (x, y)))
    for n, series in enumerate(dict.fromkeys(mark.series for mark in plot.marks)):
        draw_markers(canvas, n, np.array([place for mark, place in shown if mark.series == series]))
    for mark, place in shown:
        text = wrapped(mark.label, plot.width * 0.4, SMALL)
        canvas.place(text, place, _GAPS, within=axes.box, leader=True)
