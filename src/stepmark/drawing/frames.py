"""Draws a frame in axonometric view, with its clamp, loads and dimensions."""

from itertools import pairwise

import numpy as np

from stepmark.drawing.canvas import (
    BLACK,
    CENTRE_LINE,
    Canvas,
    Layer,
    Pen,
    arc,
    normal,
    sampled,
    unit,
)
from stepmark.drawing.glyphs import Points
from stepmark.drawing.lettering import SMALL, typeset
from stepmark.drawing.specs import FrameDrawing
from stepmark.drawing.symbols import LOAD, arrow, dimension
from stepmark.mechanics.frame import AXES, DIRECTIONS, Frame, Load, Member, positions
from stepmark.notation.layout import Letters, Line, Upright

VIEW = np.array([(-0.62, -0.48), (0.99, -0.13), (0.0, 1.0)])
"""Where x, y and z point on the page."""

_ROOM = np.array([68.0, 42.0])
_ARROW = 13.0
_BAR = 1.7


def draw_frame(spec: FrameDrawing) -> Canvas:
    canvas, frame = Canvas(), spec.frame
    places = np.array(list(positions(frame).values()), dtype=float) @ VIEW
    places *= 1 / (np.ptp(places, axis=0) / _ROOM).max()
    nodes = dict(zip(frame.nodes, places, strict=True))
    _clamp(canvas, frame.members[0])
    _centre_line(canvas, frame, places)
    canvas.stroke(Pen(_BAR), places, layer=Layer.TOP)
    canvas.stroke(Pen(_BAR - 0.6, "#d9d9d9"), places, layer=Layer.TOP)
    for start, end in pairwise(places):
        side = normal(end - start) * _BAR / 2
        canvas.reserve(*(sampled(np.array([start, end]) + way) for way in (side, -side)))
    canvas.fill(BLACK, arc(places[-1], _BAR / 2), layer=Layer.TOP)
    taken = _taken(frame)
    ends = [_load(canvas, load, nodes[load.at], taken[load.at]) for load in frame.loads]
    for (end, way), label in zip(ends, spec.load_labels, strict=True):
        canvas.place(typeset(label), end, (1.0, 2.0, 3.5), towards=way)
    for member, label in zip(frame.members, spec.length_labels, strict=True):
        if label:
            _dimension(canvas, member, nodes[member.start], nodes[member.end], label)
    for name, place in nodes.items():
        canvas.place(typeset((Upright(name),)), place, (1.8, 2.6, 3.6, 5.0))
    _axes(canvas)
    canvas.crop()
    return canvas


def _on_page(direction: str) -> Points:
    return np.asarray(DIRECTIONS[direction] @ VIEW)


def _opposite(direction: str) -> str:
    return direction[1:] if direction.startswith("-") else f"-{direction}"


def _clamp(canvas: Canvas, member: Member) -> None:
    """A plate across the first member, hatched along its rim."""
    u, v = (_on_page(axis) * 8.5 for axis in member.across)
    plate = np.array([u + v, u - v, -u - v, v - u])
    back = -_on_page(member.along) * 2.2 + (u + v) * 0.08
    rim = np.concatenate([np.linspace(a, b, 9)[1:] for a, b in pairwise([*plate, plate[0]])])
    canvas.stroke(Pen(0.15), *([point, point + back] for point in rim), layer=Layer.SHADE)
    canvas.fill("#efefef", plate, pen=Pen(0.3))
    canvas.reserve(rim + back)
    canvas.fill(BLACK, arc((0, 0), _BAR / 2))


def _centre_line(canvas: Canvas, frame: Frame, places: Points) -> None:
    """The clamp's axis, where the frame leaves it and comes back to it."""
    across = [AXES.index(axis) for axis in frame.members[0].across]
    offsets = np.array(list(positions(frame).values()), dtype=float)[:, across]
    for start, end in pairwise(np.flatnonzero(abs(offsets).max(1) < 1e-9)):
        if end > start + 1:
            canvas.stroke(CENTRE_LINE, places[[start, end]])


def _taken(frame: Frame) -> dict[str, list[str]]:
    """The directions in which something already leaves each node."""
    taken: dict[str, list[str]] = {node: [] for node in frame.nodes}
    taken[frame.nodes[0]].append(_opposite(frame.members[0].along))
    for member in frame.members:
        taken[member.start].append(member.along)
        taken[member.end].append(_opposite(member.along))
    return taken


def _load(canvas: Canvas, load: Load, node: Points, taken: list[str]) -> tuple[Points, Points]:
    """An arrow from the node, or to it, or beside it; returns its far end and the way there."""
    along = load.along if load.size >= 0 else _opposite(load.along)
    side = min(along, _opposite(along), key=taken.count)
    way = unit(_on_page(side))
    near = node + way * 1.2 + normal(way) * 3.2 * taken.count(side)
    far = near + way * _ARROW
    taken.append(side)
    tail, tip = (near, far) if side == along else (far, near)
    arrow(canvas, tail, tip, LOAD, heads=2 if load.kind == "moment" else 1)
    return far, way


def _dimension(canvas: Canvas, member: Member, start: Points, end: Points, label: Line) -> None:
    """On whichever side of the member is clearest, preferring one that is seen square on."""
    text, square = typeset(label), normal(end - start)
    half = np.array([text.width, text.height]) / 2
    choices = []
    for axis in member.across:
        for way in (unit(_on_page(axis)), -unit(_on_page(axis))):
            facing = abs(way @ square)
            outward = square * np.sign(way @ square)
            for distance in (8.0, 12.0, 18.0):
                offset = way * distance
                centre = (start + end) / 2 + offset + outward * (1.0 + abs(outward) @ half)
                route = [start + way * 2.5, start + offset, end + offset, end + way * 2.5]
                # Crossing the dimension line is far worse than meeting an extension line.
                crossed = 2 * _crossings(canvas, route) + 8 * _crossings(canvas, route[1:3], 1.5)
                covered = canvas.crowding(np.array([[*(centre - half), *(centre + half)]]))[0]
                cost = crossed + 5 * covered + 0.7 * distance + 45 * (1 - facing)
                choices.append((cost, offset, centre))
    _, offset, centre = min(choices, key=lambda choice: choice[0])
    dimension(canvas, start, end, offset)
    canvas.write(text, centre)


def _crossings(canvas: Canvas, line: list[Points], trim: float = 0.0) -> int:
    way = unit(line[-1] - line[0]) * trim
    points = sampled(np.array([line[0] + way, *line[1:-1], line[-1] - way]))
    return int(np.count_nonzero(canvas.crowding(np.hstack([points, points]))))


def _axes(canvas: Canvas) -> None:
    """In a clear corner if there is one, or else lower down on the left."""
    canvas.crop()
    left, bottom, right, top = canvas.page
    spots = [(left + 8, bottom + 7), (right - 11, bottom + 7), (right - 11, top - 11)]
    spots += [(left + 8, top - 11), *((left + 8, bottom + 3 - drop) for drop in (0, 4, 8, 16))]
    origins = np.array(spots)
    reach = np.array([-9, -8, 12, 12])
    origin = origins[canvas.crowding(np.hstack([origins, origins]) + reach).argmin()]
    for axis in AXES:
        way = unit(_on_page(axis))
        arrow(canvas, origin, origin + way * 7.5)
        canvas.write(typeset((Letters(axis),), SMALL), origin + way * 9.5)
