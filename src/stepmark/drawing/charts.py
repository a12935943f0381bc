"""Draws the design charts from their fits, with a grid to read values from."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from stepmark.drawing.axes import COLOURS, DASHES, READING_GRID, Axes, Entry, Legend, clipped
from stepmark.drawing.canvas import WHITE, Canvas, Layer, Pen, corners
from stepmark.drawing.glyphs import Points
from stepmark.drawing.lettering import POINT, typeset
from stepmark.drawing.numerals import numeral
from stepmark.drawing.scales import Scale, multiples
from stepmark.drawing.specs import (
    CHART_SIZE,
    CHART_SPANS,
    KT_RATIOS,
    NEUBER_STRENGTHS,
    PETERSON_STRENGTHS,
    Chart,
)
from stepmark.languages import say
from stepmark.mechanics import fits
from stepmark.notation.layout import Digits, Letters, Line, Scripts, Sign, Span, Upright

_RM = Scripts(Letters("R"), Letters("m"))
_CURVE = Pen(0.35)


def draw_chart(chart: Chart) -> Canvas:
    family, _, kind = chart.name.partition("-")
    return {"kt": _kt, "q": _q, "size": _size, "surface": _surface}[family](chart, kind).canvas


def _kt(chart: Chart, load: str) -> Axes:
    """Both axes are logarithmic, so that 5 % is the same distance wherever one reads."""
    top = 2.2 if load == "torsion" else 4.0
    numbers = [1, 1.2, 1.4, 1.6, 1.8, 2, *([2.2] if top < 3 else multiples(0.5, 2.5, top))]
    x_grid = (
        multiples(0.002, 0.01, 0.02) + multiples(0.005, 0.02, 0.05) + multiples(0.01, 0.05, 0.1)
    )
    x_grid += multiples(0.025, 0.1, 0.3)
    x_numbers = (0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3)
    axes = _axes(
        _scale(chart, CHART_SPANS[chart.name], True, x_numbers, x_grid),
        _scale(chart, (1, top), True, numbers, multiples(0.05 if top < 3 else 0.1, 1, top), 1),
        (Letters("r"), Sign("/"), Letters("d")),
        (*_words(chart, f"shoulder_{load}"), Scripts(Letters("K"), Letters("t"))),
    )
    fit, (least, most) = fits.FITS[f"kt_{load}"].function, fits.SHOULDER_RANGES[load]
    entries = []
    for ratio, colour, dashes in zip(KT_RATIOS[::-1], COLOURS, DASHES.values(), strict=True):
        step, pen = (ratio - 1) / 2, Pen(0.33, colour, dashes)
        _curve(axes, partial(fit, ratio, 1.0), pen, step / most, step / least, joint=step / 2)
        entries.append(Entry(numeral(ratio, chart.language), pen))
    legend = Legend([Entry((Letters("D"), Sign("/"), Letters("d"))), *entries], 30)
    legend.draw(axes.canvas, np.array(axes.box[2:]) - legend.size)
    return axes


def _q(chart: Chart, author: str) -> Axes:
    neuber = author == "neuber"
    bottom = 0.4
    x_grid = multiples(0.1, 0.2, 1) + multiples(0.25, 1, 2) + multiples(0.5, 2, 5) + (6, 7, 8, 9)
    axes = _axes(
        _scale(chart, CHART_SPANS[chart.name], True, (0.2, 0.3, 0.5, 1, 1.5, 2, 3, 5, 10), x_grid),
        _linear(chart, bottom, 1.0),
        (*_words(chart, "fillet_radius"), Letters("r"), Span(" [mm]")),
        (*_words(chart, f"sensitivity_{author}"), Letters("q")),
    )
    fit = fits.q_neuber if neuber else fits.q_peterson
    for n, strength in enumerate(NEUBER_STRENGTHS if neuber else PETERSON_STRENGTHS):
        name = numeral(strength, chart.language)
        _named_curve(axes, partial(fit, strength), name, 0.43 if n % 2 else 0.27)
    note = Legend([Entry((*_words(chart, "curves_by"), _RM, Upright(" [MPa]")))], 50)
    note.draw(axes.canvas, np.array([axes.box[2] - note.size[0], axes.box[1]]))
    return axes


def _size(chart: Chart, _: str) -> Axes:
    x_grid = multiples(1, 2, 10) + multiples(5, 10, 50) + multiples(10, 50, 100) + (150, 250)
    x_numbers = (2, 3, 5, 10, 20, 30, 50, 100, 200)
    axes = _axes(
        _scale(chart, CHART_SPANS[chart.name], True, x_numbers, x_grid),
        _linear(chart, 0.6, 1.2),
        (*_words(chart, "diameter"), Letters("d"), Span(" [mm]")),
        (*_words(chart, "size_factor"), Scripts(Letters("b"), Digits("2"))),
    )
    _curve(axes, fits.size_factor, _CURVE, *fits.SIZE_RANGE, joint=51)
    return axes


def _surface(chart: Chart, _: str) -> Axes:
    """The factor's axis is logarithmic: 5 % of a forged part's 0.2 could not be read otherwise."""
    span = CHART_SPANS[chart.name]
    y_grid = multiples(0.01, 0.15, 0.3) + multiples(0.02, 0.3, 0.6) + multiples(0.05, 0.6, 1)
    axes = _axes(
        _scale(chart, span, False, multiples(300, *span), multiples(50, *span)),
        _scale(chart, (0.15, 1), True, (*multiples(0.1, 0.2, 1), 0.15), y_grid),
        (*_words(chart, "strength"), _RM, Span(" [MPa]")),
        (*_words(chart, "surface_factor"), Scripts(Letters("b"), Digits("3"))),
    )
    for finish in fits.FINISHES:
        name = (Span(say(chart.language, f"figures.{finish}")),)
        _named_curve(axes, partial(fits.surface_factor, finish=finish), name, 1400, beside=True)
    return axes


def _words(chart: Chart, key: str) -> Line:
    return (Span(say(chart.language, f"figures.{key}") + " "),)


def _scale(
    chart: Chart,
    span: tuple[float, float],
    log: bool,
    numbers: Sequence[float],
    grid: Sequence[float],
    decimals: int | None = None,
) -> Scale:
    labels = tuple((value, numeral(value, chart.language, decimals)) for value in numbers)
    return Scale(*span, log, labels, tuple(grid))


def _linear(chart: Chart, low: float, high: float) -> Scale:
    return _scale(
        chart, (low, high), False, multiples(0.1, low, high), multiples(0.02, low, high), 1
    )


def _axes(x: Scale, y: Scale, x_label: Line, y_label: Line) -> Axes:
    return Axes(Canvas(*CHART_SIZE), (x, y), (x_label, y_label), READING_GRID)


def _curve(
    axes: Axes,
    fit: Callable[[float], float],
    pen: Pen,
    low: float = 0.0,
    high: float = math.inf,
    joint: float = 0.0,
) -> None:
    """Draw a fit within its range, with both sides of the `joint` between its two branches."""
    low, high = max(low, axes.x.low), min(high, axes.x.high)
    xs = np.geomspace(low, high, 48).tolist()
    if low < joint < high:
        xs = sorted([*xs, joint * (1 - 1e-6), joint * (1 + 1e-6)])
    axes.canvas.stroke(pen, *clipped(axes.at([(x, fit(x)) for x in xs]), axes.box))


def _named_curve(
    axes: Axes, fit: Callable[[float], float], name: Line, x: float, beside: bool = False
) -> None:
    """Name a curve along its slope at x: in a gap, as on a contour map, or just below it."""
    text = typeset(name, (8.5 if beside else 7) * POINT)
    before, centre, after = axes.at([(x * k, fit(x * k)) for k in (0.99, 1, 1.01)])
    angle = round(math.degrees(math.atan2(*(after - before)[::-1])))
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    turn: Points = np.array([[cos, sin], [-sin, cos]])
    if beside:
        _curve(axes, fit, _CURVE)
        centre = centre + np.array([0, -2.4]) @ turn
    else:
        share = (text.width / 2 + 0.6) * cos / (axes.box[2] - axes.box[0])
        gap = (axes.x.high / axes.x.low) ** share
        _curve(axes, fit, _CURVE, high=x / gap)
        _curve(axes, fit, _CURVE, low=x * gap)
    backdrop = corners((-text.width / 2, -text.height / 2, text.width / 2, text.height / 2), 0.3)
    axes.canvas.fill(WHITE, centre + backdrop @ turn, layer=Layer.BACKDROP)
    axes.canvas.write(text, centre, angle=angle)
