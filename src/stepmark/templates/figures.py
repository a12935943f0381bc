"""From the `figures` of a file to figures whose formulas are checked and ready to evaluate."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from stepmark.drawing.specs import CHARTS, Style
from stepmark.errors import Fault, suggest
from stepmark.mechanics.frame import Frame
from stepmark.notation.dimensions import measure
from stepmark.notation.scope import Quantity
from stepmark.notation.tree import FormulaError, Name
from stepmark.notation.units import ONE, Unit, parse_unit
from stepmark.templates import figure_schema as schema
from stepmark.templates.model import Rule
from stepmark.templates.reader import AlreadyReported, Reader
from stepmark.templates.rules import read_equations
from stepmark.templates.wording import Wording
from stepmark.templates.yaml_file import Keys

_IMAGE_STARTS = (b"\x89PNG", b"\xff\xd8\xff", b"%PDF-")
_KINDS = ("image", "plot", "chart", "frame", "shoulder", "beam")


@dataclass(frozen=True)
class Part:
    """A curve, point, axis or the like: its formulas and its texts, by their fields."""

    rules: Mapping[str, Rule] = field(default_factory=dict)
    texts: Mapping[str, Wording] = field(default_factory=dict)
    running: Quantity | None = None
    """The variable that runs from `from` to `to` along a curve."""
    along: str = ""
    """The axis that the running variable is on, if it is on one."""
    corners: tuple[tuple[Rule, Rule], ...] = ()
    style: Style | None = None


@dataclass(frozen=True)
class Figure:
    spec: schema.FigureSpec
    place: Fault
    on_sheet: bool
    in_key: bool
    whole: Part
    parts: Mapping[str, tuple[Part, ...]]
    """By the field that lists them, such as `curves`."""
    units: tuple[Unit, Unit] = (ONE, ONE)
    image: bytes = b""
    frame: Frame | None = None
    """Its lengths and sizes are rules, in m, N and N·m."""

    def mentions(self) -> set[str]:
        found: set[str] = set()
        for part in (self.whole, *(part for parts in self.parts.values() for part in parts)):
            rules = [*part.rules.values(), *(rule for pair in part.corners for rule in pair)]
            needs = {name for rule in rules for name in rule.needs}
            found |= needs - {part.running.name if part.running else ""}
            found.update(*(wording.mentions() for wording in part.texts.values()))
        return found


class FigureReader:
    def __init__(self, reader: Reader, frame: Frame | None, steps: set[str]) -> None:
        self.reader, self.frame, self.steps = reader, frame, steps

    def read(self, name: str, spec: schema.FigureSpec) -> Figure:
        keys = ("figures", name)
        if sum(getattr(spec, kind) is not None for kind in _KINDS) != 1:
            raise FormulaError(
                "A figure is of exactly one kind.", f"Give one of {', '.join(_KINDS)}."
            )
        if spec.step and spec.step not in self.steps:
            raise FormulaError(f"There is no step {spec.step}.", suggest(spec.step, self.steps))
        whole = self._part(keys, spec, texts=("caption",))
        figure = Figure(spec, self.reader.file.fault(keys), True, True, whole, {})
        figure = self._contents(keys, spec, figure)
        try:
            leaks = sorted(figure.mentions() & self.steps)
        except FormulaError:
            raise AlreadyReported from None
        show = spec.show or ("key" if leaks else "sheet" if spec.chart else "both")
        if leaks and show != "key":
            message = f"It uses the step {leaks[0]}, so it would give the key away on the sheet."
            raise FormulaError(message, "Write show: key, or draw it from inputs alone.")
        return replace(figure, on_sheet=show != "key", in_key=show != "sheet")

    def _contents(self, keys: Keys, spec: schema.FigureSpec, figure: Figure) -> Figure:
        if spec.image is not None:
            with self.reader.at(*keys, "image"):
                if not (image := self.reader.folder.read(spec.image)).startswith(_IMAGE_STARTS):
                    raise FormulaError("This is not a PNG, JPEG or PDF file.", "Save it as one.")
            return replace(figure, image=image)
        if spec.plot:
            return self._plot((*keys, "plot"), spec.plot, figure)
        if spec.beam:
            return replace(figure, parts=self._beam((*keys, "beam"), spec.beam))
        if spec.shoulder:
            return replace(
                figure, parts={"labels": self._labels((*keys, "shoulder"), spec.shoulder)}
            )
        if spec.frame and not self.frame:
            if "reaction_force" in self.reader.broken:
                raise AlreadyReported
            raise FormulaError("The template has no frame.", "Describe one under `frame`.")
        if spec.chart is not None and spec.chart not in CHARTS:
            raise FormulaError(f"There is no chart {spec.chart}.", suggest(spec.chart, CHARTS))
        return replace(figure, frame=self.frame if spec.frame else None)

    def _labels(self, keys: Keys, labels: tuple[dict[str, str], ...]) -> tuple[Part, ...]:
        return tuple(
            Part(texts={"label": self.reader.wording((*keys, n), texts, on_sheet=False)})
            for n, texts in enumerate(labels)
        )

    def _part(
        self,
        keys: Keys,
        spec: object,
        units: Mapping[str, Unit] | None = None,
        texts: tuple[str, ...] = ("label",),
        running: Quantity | None = None,
    ) -> Part:
        rules = {}
        for name, unit in (units or {}).items():
            if (text := getattr(spec, "low" if name == "from" else name)) is not None:
                local = [running] if running and name not in ("from", "to") else []
                rules[name] = self.reader.formula((*keys, name), text, unit, *local)
        if when := getattr(spec, "when", None):
            rules["when"] = self.reader.condition((*keys, "when"), when)
        wordings = {
            name: self.reader.wording((*keys, name), given, on_sheet=False)
            for name in texts
            if (given := getattr(spec, name))
        }
        return Part(rules, wordings, running)

    def _plot(self, keys: Keys, spec: schema.PlotSpec, figure: Figure) -> Figure:
        x = self.reader.unit((*keys, "x", "unit"), spec.x.unit)
        y = self.reader.unit((*keys, "y", "unit"), spec.y.unit)
        span = {"from": x, "to": x}
        band = {**span, "lower": y, "upper": y}
        parts = {
            "axes": (
                self._part((*keys, "x"), spec.x, span),
                self._part((*keys, "y"), spec.y, {"from": y, "to": y}),
            ),
            "curves": tuple(
                self._curve((*keys, "curves", n), curve, x, y)
                for n, curve in enumerate(spec.curves)
            ),
            "points": tuple(
                self._part((*keys, "points", n), point, {"x": x, "y": y}, ("label", "series"))
                for n, point in enumerate(spec.points)
            ),
            "bands": tuple(
                replace(
                    self._part((*keys, "bands", n), item, band, running=Quantity("x", "x", x)),
                    along="x",
                )
                for n, item in enumerate(spec.bands)
            ),
            "regions": tuple(
                self._part((*keys, "regions", n), region, span)
                for n, region in enumerate(spec.regions)
            ),
        }
        for kind in ("curves", "bands"):
            for number, part in enumerate(parts[kind]):
                axis = parts["axes"][part.along == "y"].rules if part.along else {}
                if part.running and not {"from", "to"} <= {*axis, *part.rules}:
                    remedy = "Give `from` and `to` here or on its axis."
                    self.reader.file.report((*keys, kind, number), "It has no range.", remedy)
        return replace(figure, parts=parts, units=(x, y))

    def _curve(self, keys: Keys, spec: schema.CurveSpec, x: Unit, y: Unit) -> Part:
        with self.reader.at(*keys):
            if sum(map(bool, (spec.x or spec.y, spec.solve, spec.through))) != 1:
                remedy = "Give y, x, both, solve or through."
                raise FormulaError("A curve is described in one way.", remedy)
        if spec.through:
            corners = tuple(
                (
                    self.reader.formula((*keys, "through", n, 0), first, x),
                    self.reader.formula((*keys, "through", n, 1), second, y),
                )
                for n, (first, second) in enumerate(spec.through)
            )
            return replace(self._part(keys, spec), corners=corners, style=spec.style)
        along = "" if spec.x and spec.y else "y" if spec.x else "x"
        name = spec.vary or along or "t"
        running = Quantity(name, name, {"x": x, "y": y}.get(along, ONE))
        units = {"x": x, "y": y, "from": running.unit, "to": running.unit}
        part = self._part(keys, spec, units, running=running)
        rules = dict(part.rules)
        if spec.solve:
            unknown = (Quantity("y", "y", y),)
            rules["y"] = read_equations(
                (*keys, "solve"), [spec.solve], unknown, self.reader, running
            )
        if along:
            rules[along] = Rule(self.reader.file.fault(keys), running.unit, Name(name))
        return replace(part, rules=rules, along=along, style=spec.style)

    def _beam(self, keys: Keys, spec: schema.BeamSpec) -> dict[str, tuple[Part, ...]]:
        with self.reader.at(*keys, "length"):
            is_schematic = not measure(self.reader.tree(spec.length), self.reader.scope)
        unit = ONE if is_schematic else parse_unit("mm")
        supports = {
            str(n): self.reader.formula((*keys, "supports", n), text, unit)
            for n, text in enumerate(spec.supports)
        }
        shaft = self._part(keys, spec, {"length": unit, "section": unit}, ("section_label",))
        return {
            "shaft": (replace(shaft, rules={**shaft.rules, **supports}),),
            "labels": self._labels((*keys, "support_labels"), spec.support_labels or ()),
            "loads": tuple(
                self._part((*keys, "loads", n), load, {"at": unit})
                for n, load in enumerate(spec.loads)
            ),
            "dimensions": tuple(
                self._part((*keys, "dimensions", n), span, {"from": unit, "to": unit})
                for n, span in enumerate(spec.dimensions)
            ),
        }
