"""Draws the diagrams of internal actions: a row for each load, a column for each action."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from stepmark.drawing.canvas import Box, Canvas, Layer, Pen, normal, sampled, unit
from stepmark.drawing.frames import VIEW
from stepmark.drawing.glyphs import Points
from stepmark.drawing.lettering import POINT, SMALL, typeset, wrapped
from stepmark.drawing.numerals import numeral
from stepmark.drawing.specs import ActionDiagrams
from stepmark.drawing.symbols import ground
from stepmark.languages import say
from stepmark.mechanics.frame import AXES, DIRECTIONS, Frame, Load, actions, positions
from stepmark.notation.layout import Letters, Line, Scripts, Sign, Span, Upright

_WIDTH, _HEAD = 160.0, 7.0
_DEPTH = 3.7
_ROOM = np.array([22.5, 22.0])
_VALUE = 7.5 * POINT
_GAPS = (0.7, 1.4, 2.4, 4.0, 6.0)
_INK = "#17478a"
_UNITS = ("N", "N", "N·m", "N·m")
_SYMBOLS = (
    Letters("N"),
    Letters("T"),
    Scripts(Letters("M"), Letters("f")),
    Scripts(Letters("M"), Letters("t")),
)


@dataclass(frozen=True, eq=False, slots=True)
class _Outline:
    """The nodes about the middle of a cell, the view, and the side each member is drawn on."""

    names: tuple[str, ...]
    nodes: Points
    view: Points
    sides: Points


def draw_diagrams(spec: ActionDiagrams) -> Canvas:
    members = spec.frame.members
    lengths = spec.proportions or [member.length**0.5 for member in members]
    outline = _outline(
        Frame(tuple(replace(m, length=x) for m, x in zip(members, lengths, strict=True)))
    )
    row = float(np.ceil(np.ptp(outline.nodes[:, 1]))) + (22 if spec.blank else 19)
    canvas = Canvas(_WIDTH, _HEAD + row * len(spec.frame.loads) + 0.5)
    names = [wrapped(label, row - 2, height=7) for label in spec.load_labels]
    xs = np.linspace(max(name.height for name in names) + 3.5, _WIDTH - 0.25, 5)
    ys = canvas.size[1] - _HEAD - row * np.arange(len(names) + 1)
    rules = [[(x, ys[0]), (x, ys[-1])] for x in xs] + [[(0, y), (xs[-1], y)] for y in ys]
    canvas.stroke(Pen(0.15, "#8a8a8a"), *rules, layer=Layer.GRID)
    for symbol, unit_name, (left, right) in zip(_SYMBOLS, _UNITS, pairwise(xs), strict=True):
        heading = typeset((symbol, Upright(f" [{unit_name}]")))
        canvas.write(heading, ((left + right) / 2, ys[0] + 3))
    for load, name, (top, bottom) in zip(spec.frame.loads, names, pairwise(ys), strict=True):
        canvas.write(
            name, (xs[0] / 2, (top + bottom) / 2), angle=90 if name.width > xs[0] - 1 else 0
        )
        columns = None if spec.blank else ordinates(spec.frame, load, outline.view, outline.sides)
        for n, (left, right) in enumerate(pairwise(xs)):
            cell = (left + 0.5, bottom + 0.5, right - 0.5, top - 0.5)
            values = None if columns is None else tuple(columns[n].ravel().tolist())
            canvas.overlay(_cell(outline, cell, values, spec.language, signed=n == 0))
    return canvas


@lru_cache(maxsize=64)
def _outline(schematic: Frame) -> _Outline:
    """A plane frame is seen square on, and any other as in its own drawing."""
    members = schematic.members
    used = sorted({AXES.index(member.along[-1]) for member in members})
    view = VIEW
    if len(used) < 3:
        view = np.zeros((3, 2))
        view[used] = np.eye(2)[: len(used)]
    nodes = np.array(list(positions(schematic).values()), dtype=float) @ view
    nodes -= (nodes.min(0) + nodes.max(0)) / 2
    nodes /= (np.ptp(nodes, axis=0) / _ROOM).max()
    sides = []
    for member, (start, end) in zip(members, pairwise(nodes), strict=True):
        side = normal(end - start)
        if len(used) == 3:
            ways = [unit(view[AXES.index(axis)]) for axis in member.across]
            side = ways[int(np.argmax(np.abs(ways @ side)))]
        outward = side @ ((start + end) / 2 - nodes.mean(0)) + 1e-6 * side.sum()
        sides.append(side if outward > 0 else -side)
    return _Outline(tuple(schematic.nodes), nodes, view, np.array(sides))


def ordinates(frame: Frame, load: Load, view: Points, sides: Points) -> Points:
    """N, T, Mf and Mt at both ends of each member, positive when drawn on the member's side.

    N keeps its sign, T and Mt are magnitudes, and Mf is on the side in tension where the view
    shows that side.
    """
    found = np.zeros((4, len(frame.members), 2))
    for n, member in enumerate(frame.members):
        ends = [actions(frame, member, node, [load]) for node in (member.start, member.end)]
        moments = np.zeros((2, 3))
        moments[:, [AXES.index(axis) for axis in member.across]] = [end.bending for end in ends]
        largest = moments[np.abs(moments).sum(1).argmax()]
        (tx, ty, tz), (mx, my, mz) = DIRECTIONS[member.along], largest
        stretched = np.array([ty * mz - tz * my, tz * mx - tx * mz, tx * my - ty * mx]) @ view
        sense = -1 if stretched @ sides[n] < 0 else 1
        found[0, n] = ends[0].axial
        found[1, n] = np.hypot(*ends[0].shear)
        # One load bends a member about one axis, so the ends agree in sign or are opposite.
        found[2, n] = sense * np.sign(moments @ largest) * np.linalg.norm(moments, axis=1)
        found[3, n] = abs(ends[0].torque)
    lever = sum(member.length for member in frame.members) if load.kind == "force" else 1
    found[2:][abs(found[2:]) < 1e-9 * abs(load.size) * lever] = 0
    return found


@lru_cache(maxsize=1024)
def _cell(
    outline: _Outline, cell: Box, ends: tuple[float, ...] | None, language: str, signed: bool
) -> Canvas:
    """Drawn apart, since variants that differ as a whole still have many cells in common."""
    canvas, values = Canvas(), None if ends is None else np.reshape(ends, (-1, 2))
    centre = np.reshape(cell, (2, 2)).mean(0)
    if values is not None and not values.any():
        word = Span(say(language, "figures.zero"), italic=True)
        canvas.write(typeset((word,), SMALL), centre)
        return canvas
    nodes = outline.nodes + centre
    across = normal(nodes[1] - nodes[0]) * 2.2
    ground(canvas, nodes[0] + across, nodes[0] - across, 1.1)
    canvas.stroke(Pen(0.45), nodes, layer=Layer.TOP)
    if values is None:
        for name, node in zip(outline.names, nodes, strict=True):
            canvas.place(typeset((Upright(name),), _VALUE), node, (0.9, 1.8, 2.8), within=cell)
        return canvas
    tips = np.stack([nodes[:-1], nodes[1:]], axis=1)
    tips += values[:, :, None] * outline.sides[:, None] * _DEPTH / abs(values).max()
    loaded = np.flatnonzero(values.any(1))
    hatching = []
    for n in loaded:
        count = max(3, round(float(np.hypot(*(nodes[n + 1] - nodes[n]))) / 0.9))
        shares = np.linspace(0, 1, count + 1)[1:-1, None, None]
        first, last = np.array([nodes[n], tips[n, 0]]), np.array([nodes[n + 1], tips[n, 1]])
        hatching += list(first + shares * (last - first))
        middle = (first.mean(0), last.mean(0))
        canvas.reserve(sampled(np.array(middle)))
    canvas.stroke(Pen(0.1, _INK), *hatching, layer=Layer.SHADE)
    canvas.stroke(Pen(0.22, _INK), *([nodes[n], *tips[n], nodes[n + 1]] for n in loaded))
    for n in loaded:
        (start, end), side = values[n], outline.sides[n]
        constant = abs(start - end) <= 1e-9 * abs(start)
        along = tips[n, 0] + np.array([[0.5], [0.7], [0.3]]) * (tips[n, 1] - tips[n, 0])
        spots = [(start, along)] if constant else zip(values[n], tips[n], strict=True)
        upright = constant and abs(side[0]) > 0.9
        for value, spot in spots:
            if value:
                text = typeset(_value(value, signed, language), _VALUE)
                way = side * np.sign(value)
                canvas.place(
                    text, spot, _GAPS, towards=way, within=cell, leader=True, upright=upright
                )
    return canvas


def _value(value: float, signed: bool, language: str) -> Line:
    if not signed:
        return numeral(abs(value), language)
    return (Sign("+"), *numeral(value, language)) if value > 0 else numeral(value, language)
