"""A page of strokes, fills and glyphs, in mm with y upwards, that knows where it is still clear."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from stepmark.drawing.glyphs import Glyph, Points
from stepmark.drawing.lettering import Text
from stepmark.drawing.specs import XY

Box = tuple[float, float, float, float]
"""Left, bottom, right, top."""

BLACK, WHITE = "#000000", "#ffffff"
_SPACING = 0.5
_CLEARANCE = 0.45
_COMPASS = np.radians([45, 90, 0, 135, -45, -90, 180, -135, 68, 22, 112, -22, 158, -68, -112, -158])
_WAYS = np.column_stack([np.cos(_COMPASS), np.sin(_COMPASS)])


class Layer(IntEnum):
    GRID = 0
    BACKDROP = 1
    SHADE = 2
    LINE = 3
    TOP = 4


@dataclass(frozen=True, slots=True)
class Pen:
    width: float
    colour: str = BLACK
    dashes: tuple[float, ...] = ()


THIN = Pen(0.18)
OUTLINE = Pen(0.4)
CENTRE_LINE = Pen(0.15, dashes=(4.0, 0.8, 0.6, 0.8))


@dataclass(frozen=True, slots=True)
class Shape:
    """Polylines, closed if they are filled."""

    lines: tuple[Points, ...]
    pen: Pen | None
    fill: str | None
    layer: Layer


class Canvas:
    def __init__(self, width: float = 0.0, height: float = 0.0) -> None:
        self.page: Box = (0.0, 0.0, width, height)
        self.shapes: list[Shape] = []
        self.glyphs: dict[tuple[Glyph, float, float], list[XY]] = {}
        """Where each (glyph, size, angle in degrees) stands."""
        self.labels: list[Box] = []
        self._taken: Points = np.empty((0, 2))

    @property
    def size(self) -> XY:
        return self.page[2] - self.page[0], self.page[3] - self.page[1]

    def stroke(self, pen: Pen, *lines: ArrayLike, layer: Layer = Layer.LINE) -> None:
        self._add(Shape(tuple(np.asarray(line, dtype=float) for line in lines), pen, None, layer))

    def fill(
        self, colour: str, *outlines: ArrayLike, pen: Pen | None = None, layer: Layer = Layer.LINE
    ) -> None:
        self._add(Shape(tuple(np.asarray(x, dtype=float) for x in outlines), pen, colour, layer))

    def _add(self, shape: Shape) -> None:
        if not shape.lines:
            return
        self.shapes.append(shape)
        if shape.layer >= Layer.LINE:
            closed = shape.fill is not None
            lines = (np.concatenate([x, x[:1]]) if closed else x for x in shape.lines)
            self.reserve(*map(sampled, lines))

    def overlay(self, other: "Canvas") -> None:
        """Add all that is drawn on another canvas, at the same places."""
        self.shapes += other.shapes
        self.labels += other.labels
        self.reserve(other._taken)
        for key, places in other.glyphs.items():
            self.glyphs.setdefault(key, []).extend(places)

    def reserve(self, *points: Points) -> None:
        """Keep labels that are placed later away from these points."""
        self._taken = np.concatenate([self._taken, *points])

    def write(self, text: Text, at: ArrayLike, anchor: XY = (0.5, 0.5), angle: float = 0.0) -> None:
        """The anchor is the point of the text's box that goes `at`: (0, 0) is its bottom left."""
        if not text.glyphs:
            return
        x0, y0 = (float(value) for value in np.asarray(at))
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))

        def moved(x: float, y: float) -> XY:
            x, y = x - anchor[0] * text.width, y + text.descent - anchor[1] * text.height
            return x0 + x * cos - y * sin, y0 + x * sin + y * cos

        for shape, size, x, y in text.glyphs:
            self.glyphs.setdefault((shape, size, angle), []).append(moved(x, y))
        if text.rules:
            rules = tuple(np.array([moved(*point) for point in rule]) for rule in text.rules)
            self.shapes.append(Shape(rules, Pen(0.14), None, Layer.TOP))
        xs, ys = zip(
            *(moved(x, y) for x in (0, text.width) for y in (-text.descent, text.ascent)),
            strict=True,
        )
        self.labels.append((min(xs), min(ys), max(xs), max(ys)))

    def crowding(self, boxes: Points, within: Box | None = None) -> Points:
        """How much each box would cover of what is drawn; zero where it is clear."""
        left, bottom = (boxes[:, :2] - _CLEARANCE).T[:, :, None]
        right, top = (boxes[:, 2:] + _CLEARANCE).T[:, :, None]
        x, y = self._taken.T
        near = (x > left.min()) & (x < right.max()) & (y > bottom.min()) & (y < top.max())
        x, y = x[near], y[near]
        cost: Points = ((x > left) & (x < right) & (y > bottom) & (y < top)).sum(1).astype(float)
        if self.labels:
            x0, y0, x1, y1 = np.array(self.labels).T
            cost += 40 * ((x1 > left) & (x0 < right) & (y1 > bottom) & (y0 < top)).sum(1)
        if within:
            beyond = np.hstack([within[:2] - boxes[:, :2], boxes[:, 2:] - within[2:]])
            excess = beyond.clip(0).sum(1)
            cost += 200 * (excess > 0) + 50 * excess
        return cost

    def _is_clear(self, box: Points, within: Box | None) -> bool:
        """Whether one box has no crowding: the first choice is often free, and this is quick."""
        x0, y0, x1, y1 = box.tolist()
        if within and (x0 < within[0] or y0 < within[1] or x1 > within[2] or y1 > within[3]):
            return False
        x0, y0, x1, y1 = x0 - _CLEARANCE, y0 - _CLEARANCE, x1 + _CLEARANCE, y1 + _CLEARANCE
        if any(r > x0 and left < x1 and t > y0 and b < y1 for left, b, r, t in self.labels):
            return False
        x, y = self._taken.T
        return not ((x > x0) & (x < x1) & (y > y0) & (y < y1)).any()

    def place(
        self,
        text: Text,
        near: ArrayLike,
        gaps: Sequence[float] = (1.2, 2.2),
        *,
        towards: ArrayLike | None = None,
        within: Box | None = None,
        leader: bool = False,
        upright: bool = False,
    ) -> None:
        """Write beside a point (or the best of several), as close as is clear of everything.

        With `leader`, a label that had to go far is tied to its point by a line. An `upright` one
        reads from the bottom up.
        """
        if not text.glyphs:
            return
        points = np.asarray(near, dtype=float).reshape(-1, 1, 1, 2)
        ways = _WAYS if towards is None else _ways(*unit(towards).tolist())
        half = np.array([text.height, text.width] if upright else [text.width, text.height]) / 2
        touch = points + np.reshape(gaps, (-1, 1, 1)) * ways
        centres = (touch + (ways * 2.2).clip(-1, 1) * half).reshape(-1, 2)
        # Candidates are in order of preference, and argmin takes the first of equals.
        boxes = np.concatenate([centres - half, centres + half], axis=1)
        best = 0 if self._is_clear(boxes[0], within) else int(self.crowding(boxes, within).argmin())
        self.write(text, centres[best], angle=90 if upright else 0)
        self.fill(WHITE, corners(self.labels[-1], 0.3), layer=Layer.BACKDROP)
        point, gap, way = np.unravel_index(best, touch.shape[:3])
        if leader and gaps[int(gap)] > 3:
            start = points[point, 0, 0]
            self.stroke(Pen(0.12), [start + ways[way], touch[point, gap, way] - 0.5 * ways[way]])

    def crop(self, margin: float = 0.5) -> None:
        """Make the page fit what is drawn."""
        drawn = [line for shape in self.shapes for line in shape.lines]
        points = np.concatenate([*drawn, np.reshape(self.labels, (-1, 2))])
        (left, bottom), (right, top) = points.min(0) - margin, points.max(0) + margin
        self.page = (math.floor(left), math.floor(bottom), math.ceil(right), math.ceil(top))


@lru_cache(maxsize=256)
def _ways(*towards: float) -> Points:
    """The given direction, then the compass in order of nearness to it."""
    return np.vstack([towards, _WAYS[np.argsort(-_WAYS @ towards, kind="stable")]])


def unit(vector: ArrayLike) -> Points:
    array = np.asarray(vector, dtype=float)
    return np.asarray(array / math.hypot(*array))


def normal(vector: ArrayLike) -> Points:
    """The unit vector a quarter turn anticlockwise."""
    x, y = unit(vector)
    return np.array([-y, x])


def corners(box: Box, margin: float = 0.0) -> Points:
    left, bottom, right, top = box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


def arc(centre: ArrayLike, radii: ArrayLike, start: float = 0, end: float = 360) -> Points:
    angles = np.radians(np.linspace(start, end, max(8, int(abs(end - start) / 15) + 1)))
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    return np.asarray(np.asarray(centre) + np.asarray(radii) * circle)


def sampled(line: Points) -> Points:
    """Points along a polyline, close enough that no label fits between two."""
    # As complex numbers, both coordinates go through each call at once.
    knots = np.ascontiguousarray(line, dtype=float).view(complex).ravel()
    run = np.zeros(len(knots))
    abs(knots[1:] - knots[:-1]).cumsum(out=run[1:])
    steps = np.arange(0, run[-1] + _SPACING, _SPACING)
    points: Points = np.interp(steps, run, knots).view(float).reshape(-1, 2)
    return points
