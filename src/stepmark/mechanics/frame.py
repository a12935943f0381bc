"""Statics of a chain of straight members along the axes, clamped at its first node.

Lengths and sizes meet only +, − and ×, so they may be numbers or SymPy expressions. Units are
the caller's: a moment comes out in force times length.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

Number = Any
Vector = tuple[Number, Number, Number]

AXES = "xyz"
DIRECTIONS: dict[str, tuple[int, int, int]] = {
    "x": (1, 0, 0),
    "-x": (-1, 0, 0),
    "y": (0, 1, 0),
    "-y": (0, -1, 0),
    "z": (0, 0, 1),
    "-z": (0, 0, -1),
}


class FrameError(ValueError):
    """The members are not a chain, or a name or a direction is unknown."""


@dataclass(frozen=True)
class Member:
    start: str
    end: str
    along: str
    length: Number

    def __post_init__(self) -> None:
        _check_direction(f"Member {self.name}", self.along)

    @property
    def name(self) -> str:
        return self.start + self.end

    @property
    def across(self) -> tuple[str, str]:
        """The two axes across the member, in the order of `Actions.shear` and `.bending`."""
        first, second = (axis for axis in AXES if axis != self.along[-1])
        return first, second


@dataclass(frozen=True)
class Load:
    """A force along a direction, or a right-handed moment about it."""

    name: str
    at: str
    kind: Literal["force", "moment"]
    along: str
    size: Number

    def __post_init__(self) -> None:
        _check_direction(f"Load {self.name}", self.along)
        if self.kind not in ("force", "moment"):
            raise FrameError(f"Load {self.name} is a {self.kind!r}; write force or moment.")


@dataclass(frozen=True)
class Frame:
    members: tuple[Member, ...]
    loads: tuple[Load, ...] = ()

    def __post_init__(self) -> None:
        if not self.members:
            raise FrameError("A frame needs at least one member.")
        seen = [self.members[0].start]
        for member in self.members:
            if member.start != seen[-1]:
                raise FrameError(
                    f"Member {member.name} must start at {seen[-1]}, where the one before it ends."
                )
            if member.end in seen:
                raise FrameError(f"Member {member.name} returns to {member.end}; name a new node.")
            seen.append(member.end)
        for load in self.loads:
            if load.at not in seen:
                raise FrameError(
                    f"Load {load.name} is at {load.at}, but the nodes are {', '.join(seen)}."
                )

    @property
    def nodes(self) -> tuple[str, ...]:
        return (self.members[0].start, *(member.end for member in self.members))


@dataclass(frozen=True)
class Actions:
    """What the free side of a section exerts on the clamped side.

    `axial` and `torque` are along the member, so tension is positive. `shear` is along, and
    `bending` about, the axes `Member.across`: x and z for a member along y.
    """

    axial: Number
    shear: tuple[Number, Number]
    bending: tuple[Number, Number]
    torque: Number


def positions(frame: Frame) -> dict[str, Vector]:
    """Where each node is, with the clamp at the origin."""
    found: dict[str, Vector] = {frame.nodes[0]: (0, 0, 0)}
    for member in frame.members:
        found[member.end] = _add(found[member.start], _along(member.along, member.length))
    return found


def reactions(frame: Frame, loads: Iterable[Load | str] | None = None) -> tuple[Vector, Vector]:
    """The force and the moment that the clamp exerts, under some loads (or names) or all."""
    (fx, fy, fz), (mx, my, mz) = _resultant(frame, _chosen(frame, loads), frame.nodes[0])
    return (-fx, -fy, -fz), (-mx, -my, -mz)


def actions(
    frame: Frame, member: Member | str, node: str, loads: Iterable[Load | str] | None = None
) -> Actions:
    """The internal actions just inside a member (or its name, `AB`) at one of its two ends."""
    found = next((m for m in frame.members if member in (m, m.name)), None)
    if found is None:
        name = member if isinstance(member, str) else member.name
        known = ", ".join(m.name for m in frame.members)
        raise FrameError(f"There is no member {name}; the members are {known}.")
    if node not in (found.start, found.end):
        raise FrameError(f"Member {found.name} ends at {found.start} and {found.end}, not {node}.")
    free_side = frame.nodes[frame.nodes.index(found.end) :]
    carried = [load for load in _chosen(frame, loads) if load.at in free_side]
    force, moment = _resultant(frame, carried, node)
    axis = AXES.index(found.along[-1])
    sense = DIRECTIONS[found.along][axis]
    i, j = (AXES.index(name) for name in found.across)
    return Actions(
        sense * force[axis], (force[i], force[j]), (moment[i], moment[j]), sense * moment[axis]
    )


def _check_direction(owner: str, along: str) -> None:
    if along not in DIRECTIONS:
        raise FrameError(f"{owner} is along {along!r}; write one of {', '.join(DIRECTIONS)}.")


def _chosen(frame: Frame, loads: Iterable[Load | str] | None) -> tuple[Load, ...]:
    if loads is None:
        return frame.loads
    chosen: list[Load] = []
    for load in loads:
        named = [load] if isinstance(load, Load) else [x for x in frame.loads if x.name == load]
        if not named:
            known = ", ".join(x.name for x in frame.loads)
            raise FrameError(f"There is no load {load}; the loads are {known}.")
        chosen += named
    return Frame(frame.members, tuple(chosen)).loads


def _resultant(frame: Frame, loads: Iterable[Load], node: str) -> tuple[Vector, Vector]:
    """The loads' force and their moment about a node on their clamped side."""
    force: Vector = (0, 0, 0)
    moment: Vector = (0, 0, 0)
    for load in loads:
        vector = _along(load.along, load.size)
        if load.kind == "moment":
            moment = _add(moment, vector)
            continue
        arm: Vector = (0, 0, 0)
        for member in frame.members[frame.nodes.index(node) : frame.nodes.index(load.at)]:
            arm = _add(arm, _along(member.along, member.length))
        force, moment = _add(force, vector), _add(moment, _cross(arm, vector))
    return force, moment


def _along(direction: str, size: Number) -> Vector:
    x, y, z = (unit * size if unit else 0 for unit in DIRECTIONS[direction])
    return x, y, z


def _add(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
