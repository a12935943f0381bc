"""A template's figures with one variant's numbers, ready to draw."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

from stepmark.drawing import specs
from stepmark.errors import Fault, InputError
from stepmark.mechanics.frame import AXES, Frame, positions
from stepmark.notation.functions import UNDEFINED
from stepmark.notation.layout import Line, Span
from stepmark.notation.printing import Printer
from stepmark.notation.tree import free_indices
from stepmark.notation.units import Unit, unit_label
from stepmark.solutions.graph import At
from stepmark.solutions.prose import Teller
from stepmark.templates.figure_schema import AxisSpec, BeamSpec, PlotSpec
from stepmark.templates.figures import Figure, Part
from stepmark.templates.model import Rule, Template

_SAMPLES = 80
_IMAGE_WIDTH = 80.0


@dataclass(frozen=True)
class Illustration:
    """A drawing, or the bytes of the author's image with its width in mm."""

    image: specs.Drawing | bytes
    width: float
    caption: Line
    step: str | None
    """The step that it goes with; None for one that goes with the statement."""
    place: Fault
    is_given: bool
    """Whether the sheet shows this same picture."""

    @property
    def is_blank(self) -> bool:
        """Whether it is there to be drawn on."""
        if isinstance(self.image, specs.Plot):
            return not (self.image.curves or self.image.marks or self.image.bands)
        return isinstance(self.image, specs.ActionDiagrams) and self.image.blank


@lru_cache(maxsize=256)
def needed_steps(template: Template) -> frozenset[str]:
    """The asked steps, and those that their keys rest on."""
    needed = {name for name, step in template.steps.items() if step.asked}
    for name in reversed(template.step_order):
        if name in needed and (rules := template.steps[name].rules):
            needed.update(need for need in rules[0].needs if need in template.steps)
    return frozenset(needed)


def illustrations(teller: Teller, in_key: bool) -> list[Illustration]:
    """The figures of the sheet, or of the key.

    One that goes with a step is left out if the step is not needed, but for a frame's diagrams.
    """
    found = []
    for figure in teller.template.figures:
        spec = figure.spec
        is_diagrams = spec.frame == "diagrams"
        is_wanted = not spec.step or is_diagrams or spec.step in needed_steps(teller.template)
        shown = is_wanted and (figure.in_key if in_key else figure.on_sheet)
        drafter = _Drafter(teller, figure)
        if shown and drafter.applies(figure.whole, {}):
            try:
                image = drafter.image(in_key)
            except specs.DrawingError as error:
                raise InputError(replace(figure.place, message=str(error))) from None
            caption = drafter.text(figure.whole, "caption")
            is_given = figure.on_sheet and not (in_key and is_diagrams)
            width = spec.width or _IMAGE_WIDTH
            found.append(Illustration(image, width, caption, spec.step, figure.place, is_given))
    return found


class _Drafter:
    def __init__(self, teller: Teller, figure: Figure) -> None:
        self.teller, self.figure, self.language = teller, figure, teller.language
        self.graph, self.values = teller.solution.graph, teller.solution.values

    def image(self, in_key: bool) -> specs.Drawing | bytes:
        figure, spec = self.figure, self.figure.spec
        if spec.chart:
            return specs.Chart(spec.chart, self.language)
        if spec.plot:
            return self.plot(spec.plot)
        if spec.beam:
            return self.beam(spec.beam)
        if spec.shoulder:
            return specs.Shoulder(self.language, *map(self.text, figure.parts["labels"]))
        return self.frame(figure.frame, in_key) if figure.frame else figure.image

    def value(self, rule: Rule, at: At) -> Any:
        if missing := free_indices(*rule.trees) - set(at):
            message = f"This varies over {min(missing)}, but one value is needed."
            raise InputError(replace(rule.place, message=message, remedy="Use min(…) or max(…)."))
        return self.graph.bind(rule, at).checked(self.values)

    def field(self, part: Part, name: str, at: At | None = None) -> Any:
        return self.value(part.rules[name], at or {}) if name in part.rules else None

    def text(self, part: Part, name: str = "label", at: At | None = None) -> Line:
        return self.teller.line(part.texts.get(name), at)

    def applies(self, part: Part, at: At) -> bool:
        return "when" not in part.rules or bool(self.field(part, "when", at))

    def each(self, kind: str) -> Iterator[tuple[int, Part, At]]:
        """Each part of a kind, at each position of its indices where it applies."""
        for number, part in enumerate(self.figure.parts[kind]):
            rules = [*part.rules.values(), *(rule for corner in part.corners for rule in corner)]
            for at in self.graph.places(free_indices(*(t for rule in rules for t in rule.trees))):
                if self.applies(part, at):
                    yield number, part, at

    def plot(self, spec: PlotSpec) -> specs.Plot:
        axes = zip((spec.x, spec.y), self.figure.parts["axes"], self.figure.units, strict=True)
        x, y = (self.axis(*axis) for axis in axes)
        curves = tuple(
            specs.Curve(self.trace(part, at, x, y), self.text(part, at=at), part.style)
            for _, part, at in self.each("curves")
        )
        marks = tuple(
            specs.Mark(
                self.field(part, "x", at),
                self.field(part, "y", at),
                self.text(part, at=at),
                spec.points[number].drop,
                self.text(part, "series", at),
            )
            for number, part, at in self.each("points")
        )
        bands = []
        for _, part, at in self.each("bands"):
            run = self.run(part, at, x)
            lower, upper = (
                tuple(zip(run, self.along(part, e, at, run), strict=True))
                for e in ("lower", "upper")
            )
            bands.append(specs.Band(lower, upper, self.text(part, at=at)))
        regions = tuple(
            specs.Region(self.field(p, "from", at), self.field(p, "to", at), self.text(p, at=at))
            for _, p, at in self.each("regions")
        )
        plot = specs.Plot(self.language, x, y, curves, marks, tuple(bands), regions)
        size = self.figure.spec
        return replace(plot, width=size.width or plot.width, height=size.height or plot.height)

    def axis(self, spec: AxisSpec, part: Part, unit: Unit) -> specs.Axis:
        label = self.text(part)
        if unit.text and spec.numbers:
            label += (Span(f" [{unit_label(unit, self.language)}]"),)
        return specs.Axis(
            label, spec.log, self.field(part, "from"), self.field(part, "to"), spec.numbers
        )

    def trace(self, part: Part, at: At, x: specs.Axis, y: specs.Axis) -> tuple[specs.XY, ...]:
        if part.corners:
            return tuple((self.value(a, at), self.value(b, at)) for a, b in part.corners)
        run = self.run(part, at, {"x": x, "y": y}.get(part.along, specs.Axis()))
        return tuple(
            zip(self.along(part, "x", at, run), self.along(part, "y", at, run), strict=True)
        )

    def run(self, part: Part, at: At, axis: specs.Axis) -> list[float]:
        """The values of the running variable, evenly spaced on its axis."""
        low: Any = self.field(part, "from", at) if "from" in part.rules else axis.low
        high: Any = self.field(part, "to", at) if "to" in part.rules else axis.high
        shares = [n / _SAMPLES for n in range(_SAMPLES + 1)]
        if axis.log and low > 0 and high > 0:
            return [low * (high / low) ** share for share in shares]
        return [low + (high - low) * share for share in shares]

    def along(self, part: Part, name: str, at: At, run: list[float]) -> list[float]:
        assert part.running
        bound = self.graph.bind(part.rules[name], at, part.running)
        values, found = dict(self.values), []
        for values[part.running.name] in run:
            try:
                found.append(float(bound.value(values)))
            except UNDEFINED:
                found.append(math.nan)
        if all(map(math.isnan, found)):
            bound.checked(values, "This curve")
        return found

    def beam(self, spec: BeamSpec) -> specs.Beam:
        (shaft,) = self.figure.parts["shaft"]
        left, right = (
            map(self.text, self.figure.parts["labels"]) if spec.support_labels else ((), ())
        )
        loads = tuple(
            specs.BeamLoad(
                self.field(part, "at", at),
                self.text(part, at=at),
                spec.loads[n].up,
                spec.loads[n].rotating,
            )
            for n, part, at in self.each("loads")
        )
        length = self.field(shaft, "length")
        dimensions = tuple(
            specs.Dimension(
                self.field(p, "from", at) or 0.0,
                self.field(p, "to", at) or length,
                self.text(p, at=at),
            )
            for _, p, at in self.each("dimensions")
        )
        supports = self.field(shaft, "0"), self.field(shaft, "1")
        section = self.field(shaft, "section"), self.text(shaft, "section_label")
        return specs.Beam(
            self.language, length, supports, loads, dimensions, *section, (left, right)
        )

    def frame(self, ruled: Frame, in_key: bool) -> specs.Drawing:
        frame = Frame(
            tuple(
                replace(member, length=self.value(member.length, {})) for member in ruled.members
            ),
            tuple(replace(load, size=self.value(load.size, {})) for load in ruled.loads),
        )
        printer = Printer(self.teller.template.scope, self.language, slashes=True)
        loads = tuple((printer.math(load.size.formula),) for load in ruled.loads)
        schematic = _schematic(frame)
        proportions = tuple(member.length for member in schematic.members)
        if self.figure.spec.frame == "diagrams" and in_key:
            return specs.ActionDiagrams(self.language, frame, loads, proportions=proportions)
        if self.figure.spec.frame == "diagrams":
            return specs.ActionDiagrams(self.language, schematic, loads, True, proportions)
        lengths = tuple((printer.math(member.length.formula),) for member in ruled.members)
        return specs.FrameDrawing(self.language, schematic, lengths, loads)


def _schematic(frame: Frame) -> Frame:
    """Lengths in a few evened-out sizes and loads as their sense, so variants share drawings.

    It is the gaps between the nodes along each axis that are rounded, so nodes in line stay so.
    """
    ends = [[round(x, 9) for x in place] for place in positions(frame).values()]
    levels = [sorted(set(along)) for along in zip(*ends, strict=True)]
    gaps = [[high - low for low, high in pairwise(along)] for along in levels]
    least = min((gap for along in gaps for gap in along), default=1.0)
    drawn = [[min(round(2 * math.sqrt(gap / least)) / 2, 2.5) for gap in along] for along in gaps]
    members = []
    for member, (start, end) in zip(frame.members, pairwise(ends), strict=True):
        axis = AXES.index(member.along[-1])
        first, last = sorted(levels[axis].index(place[axis]) for place in (start, end))
        # A length that is not above zero is kept, for the drawing to refuse.
        length = sum(drawn[axis][first:last]) if member.length > 0 else member.length
        members.append(replace(member, length=length))
    loads = tuple(replace(load, size=math.copysign(1.0, load.size)) for load in frame.loads)
    return Frame(tuple(members), loads)
