"""Draws shafts from the side: a shoulder with its fillet, and a shaft on two supports."""

import numpy as np

from stepmark.drawing.canvas import (
    CENTRE_LINE,
    OUTLINE,
    THIN,
    WHITE,
    Canvas,
    Layer,
    Pen,
    arc,
    corners,
    unit,
)
from stepmark.drawing.glyphs import Points
from stepmark.drawing.lettering import typeset, wrapped
from stepmark.drawing.specs import Beam, BeamLoad, Dimension, Shoulder
from stepmark.drawing.symbols import LOAD, arrow, arrowhead, dimension, ground

_STEEL = "#efefef"
_SPAN, _RADIUS = 110.0, 2.2


def draw_shoulder(spec: Shoulder) -> Canvas:
    canvas = Canvas()
    large, small, fillet, left, right = 13.0, 8.0, 3.2, -15.0, 21.0
    centre = np.array([fillet, small + fillet])
    upper = np.vstack([(left, large), (0, large), arc(centre, fillet, 180, 270), (right, small)])
    wave = np.linspace(1, -1, 25)

    def broken_end(x: float, radius: float) -> Points:
        return np.column_stack([x + 0.9 * np.sin(wave * np.pi), wave * radius])

    ends = broken_end(right, small), broken_end(left, large)[::-1]
    lower = upper[::-1] * (1, -1)
    canvas.fill(_STEEL, np.vstack([upper, ends[0], lower, ends[1]]), layer=Layer.SHADE)
    canvas.stroke(OUTLINE, upper, lower, [(0, large), (0, -large)])
    canvas.stroke(THIN, *ends)
    canvas.stroke(CENTRE_LINE, [(left - 2.5, 0), (right + 2.5, 0)])
    for label, x, radius, sense in ((spec.D, left, large, -1), (spec.d, right, small, 1)):
        offset = np.array([sense * 7.5, 0])
        dimension(canvas, np.array([x, -radius]), np.array([x, radius]), offset, gap=1.0)
        text = wrapped(label, 2 * large + 8)
        if text.width < 6:
            canvas.write(text, (x + sense * 8.5, 0), ((1 - sense) / 2, 0.5))
        else:
            aside = 8.3 if text.width < 2 * radius - 1 else 9.4
            canvas.write(text, (x + sense * aside, 0), (0.5, (1 + sense) / 2), 90)
    way, text = unit((1, 1)), wrapped(spec.r, 30)
    knee = centre + way * 4.5
    arrow(canvas, knee, centre - way * fillet, Pen(0.15))
    canvas.stroke(Pen(0.15), [knee, (knee[0] + text.width + 2, knee[1])])
    canvas.write(text, (knee[0] + 1, knee[1] + 0.8), (0, 0))
    canvas.crop()
    return canvas


def draw_beam(spec: Beam) -> Canvas:
    canvas, scale = Canvas(), _SPAN / spec.length
    canvas.fill(_STEEL, corners((-2, -_RADIUS, _SPAN + 2, _RADIUS)), pen=OUTLINE)
    canvas.stroke(CENTRE_LINE, [(-5, 0), (_SPAN + 5, 0)])
    for n, place in enumerate(spec.supports):
        _support(canvas, place * scale, roller=n == 1)
    tops = []
    for n, load in enumerate(spec.loads):
        # Loads at one place stand one above another.
        level = sum(other.at == load.at for other in spec.loads[:n])
        tops.append(_load(canvas, load, load.at * scale, _RADIUS + 0.3 + 14 * level))
    if spec.section is not None:
        x = spec.section * scale
        loaded = any(abs(load.at * scale - x) < 1 for load in spec.loads)
        cut = [(x, -6.5), (x, _RADIUS if loaded else 6.5)]
        canvas.stroke(Pen(0.35, dashes=(1.6, 0.6)), cut)
        spot, way = (cut[0], (1, 0.3)) if loaded else (cut[1], (0, 1))
        canvas.place(typeset(spec.section_label), spot, (1.0, 2.5, 5.0), towards=way)
    _dimensions(canvas, spec.dimensions, scale)
    for load, top in zip(spec.loads, tops, strict=True):
        spot = (load.at * scale, top - 2)
        canvas.place(typeset(load.label), spot, (1.4, 2.6, 4.5, 7), towards=(1, 0), leader=True)
    for label, place in zip(spec.support_labels, spec.supports, strict=True):
        way = (-1 if place < spec.length / 2 else 1, 0)
        canvas.place(typeset(label), (place * scale, -5.2), (3.0, 4.5, 6.5, 9), towards=way)
    canvas.crop()
    return canvas


def _support(canvas: Canvas, x: float, roller: bool) -> None:
    floor = -_RADIUS - 5.6
    base = floor + 1.4 * roller
    canvas.fill(WHITE, [(x, -_RADIUS), (x - 2.8, base), (x + 2.8, base)], pen=Pen(0.3))
    if roller:
        canvas.stroke(Pen(0.22), *(arc((x + dx, floor + 0.7), 0.7) for dx in (-1.6, 1.6)))
    ground(canvas, (x - 4.5, floor), (x + 4.5, floor), 1.5)


def _load(canvas: Canvas, load: BeamLoad, x: float, foot: float) -> float:
    """Draw the arrow above the shaft, and return the height of its top."""
    top = foot + 13
    tail, tip = (foot, top) if load.up else (top, foot)
    arrow(canvas, (x, tail), (x, tip), LOAD)
    if load.rotating:
        orbit, pen = arc((x, 0), (3.0, 6.0), 115, 385), Pen(0.25, LOAD.colour)
        canvas.stroke(pen, orbit, layer=Layer.TOP)
        arrowhead(canvas, orbit[-1] + unit((-0.4, 1)) * 2, (-0.4, 1), pen)
    return top


def _dimensions(canvas: Canvas, dimensions: tuple[Dimension, ...], scale: float) -> None:
    """Short ones nearest the shaft, each on the first tier where it overlaps no other."""
    tiers: list[list[tuple[float, float]]] = []
    labels = []
    for span in sorted(dimensions, key=lambda span: abs(span.end - span.start)):
        start, end = sorted((span.start * scale, span.end * scale))
        clear = (all(end <= a + 1e-6 or start >= b - 1e-6 for a, b in tier) for tier in tiers)
        n = next((n for n, free in enumerate(clear) if free), len(tiers))
        tiers += [[]] * (n == len(tiers))
        tiers[n].append((start, end))
        y = -17.0 - 7 * n
        dimension(canvas, np.array([start, -9.0]), np.array([end, -9.0]), np.array([0, y + 9]))
        labels.append((typeset(span.label), ((start + end) / 2, y)))
    for text, spot in labels:
        canvas.place(text, spot, (0.9, 2.0, 4.0, 7.0), towards=(0, 1), leader=True)
