"""What to draw, as plain data. Equal specs give equal bytes, so each need be drawn only once.

Sizes on the page are in millimetres. An empty label is left out.
"""

from dataclasses import dataclass
from typing import Literal

from stepmark.mechanics.frame import Frame
from stepmark.notation.layout import Line

XY = tuple[float, float]
Style = Literal["solid", "dashed", "dotted", "dashdot"]


class DrawingError(ValueError):
    """A spec cannot be drawn; the message tells its author why."""


@dataclass(frozen=True, slots=True)
class Axis:
    """A limit left as None is chosen to hold the data. A sketch has no `numbers`."""

    label: Line = ()
    log: bool = False
    low: float | None = None
    high: float | None = None
    numbers: bool = True

    def __post_init__(self) -> None:
        for limit in (self.low, self.high):
            if limit is not None and not abs(limit) < 1e100:
                raise DrawingError(f"An axis cannot end at {limit:g}; give a finite limit.")
            if limit is not None and self.log and limit <= 0:
                raise DrawingError(f"A log axis cannot reach {limit:g}; give a limit above zero.")
        if self.low is not None and self.high is not None and self.low >= self.high:
            raise DrawingError(
                f"An axis runs from {self.low:g} to {self.high:g}; put the lower limit first."
            )


@dataclass(frozen=True, slots=True)
class Curve:
    """Broken wherever a point has no place on the axes (NaN, ∞, or ≤ 0 on a log axis).

    With no `style`, it takes one that no other curve of the plot has.
    """

    points: tuple[XY, ...]
    label: Line = ()
    style: Style | None = None


@dataclass(frozen=True, slots=True)
class Mark:
    """A point, with lines to both axes if `drop`.

    Marks of one `series` share a shape and a legend entry: that of the curve with the same label,
    if there is one. A mark at x = ∞, or beyond the right limit, stands at the right edge with an
    arrow, as a run-out does.
    """

    x: float
    y: float
    label: Line = ()
    drop: bool = False
    series: Line = ()


@dataclass(frozen=True, slots=True)
class Band:
    """The shaded area between two curves, both given in the same direction."""

    lower: tuple[XY, ...]
    upper: tuple[XY, ...]
    label: Line = ()


@dataclass(frozen=True, slots=True)
class Region:
    """A named stretch of the x axis; None is the edge of the plot."""

    start: float | None
    end: float | None
    label: Line = ()


@dataclass(frozen=True, slots=True)
class Plot:
    """With nothing on it, a plot is a pair of blank axes to draw on."""

    language: str
    x: Axis
    y: Axis
    curves: tuple[Curve, ...] = ()
    marks: tuple[Mark, ...] = ()
    bands: tuple[Band, ...] = ()
    regions: tuple[Region, ...] = ()
    width: float = 125.0
    height: float = 75.0

    def __post_init__(self) -> None:
        if not (40 <= self.width <= 400 and 30 <= self.height <= 400):
            raise DrawingError(
                f"A plot cannot be {self.width:g} by {self.height:g} mm; "
                "give from 40 by 30 to 400 by 400."
            )


KT_RATIOS = (1.05, 1.1, 1.2, 1.25, 1.5, 2.0)
"""The D/d that have a curve on the Kt charts."""
NEUBER_STRENGTHS = (400, 500, 600, 700, 800, 1000, 1200, 1400, 1700)
PETERSON_STRENGTHS = (550, 600, 700, 800, 1000, 1200, 1600, 2000)
"""The Rm, in MPa, that have a curve on the q charts."""
CHART_SPANS = {
    "kt-bending": (0.01, 0.3),
    "kt-tension": (0.01, 0.3),
    "kt-torsion": (0.01, 0.3),
    "q-neuber": (0.2, 10.0),
    "q-peterson": (0.2, 10.0),
    "size": (2.0, 300.0),
    "surface": (300.0, 1800.0),
}
"""What each chart's x axis covers: r/d, r in mm, d in mm, Rm in MPa."""
CHARTS = tuple(CHART_SPANS)
CHART_SIZE = (82.0, 68.0)


@dataclass(frozen=True, slots=True)
class Chart:
    name: str
    language: str

    def __post_init__(self) -> None:
        if self.name not in CHARTS:
            raise DrawingError(
                f"There is no chart {self.name!r}; write one of {', '.join(CHARTS)}."
            )


@dataclass(frozen=True, slots=True)
class FrameDrawing:
    """A frame in axonometric view, with a label for each member's length and for each load.

    The frame's lengths set only its proportions, and its loads' sizes only their sense.
    """

    language: str
    frame: Frame
    length_labels: tuple[Line, ...]
    load_labels: tuple[Line, ...]

    def __post_init__(self) -> None:
        _check_frame(self.frame, self.load_labels)
        _check_count("length labels", len(self.length_labels), "members", len(self.frame.members))


@dataclass(frozen=True, slots=True)
class ActionDiagrams:
    """N, T, Mf and Mt of a frame, with a row for each load by itself.

    The frame is in m, N and N·m. The outline is drawn with `proportions`, one for each member, or
    else with its own lengths evened out. `blank` gives the outlines alone, to draw on.
    """

    language: str
    frame: Frame
    load_labels: tuple[Line, ...]
    blank: bool = False
    proportions: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        _check_frame(self.frame, self.load_labels)
        if not self.frame.loads:
            raise DrawingError("Diagrams of internal actions need at least one load.")
        if self.proportions:
            _check_count("proportions", len(self.proportions), "members", len(self.frame.members))
            _check_positive("proportions", *self.proportions)


@dataclass(frozen=True, slots=True)
class Shoulder:
    """A stepped shaft with its fillet, not to scale; D, d and r are the labels."""

    language: str
    D: Line
    d: Line
    r: Line


@dataclass(frozen=True, slots=True)
class BeamLoad:
    """A force across the shaft, downwards unless `up`. A `rotating` one turns with the shaft."""

    at: float
    label: Line = ()
    up: bool = False
    rotating: bool = False


@dataclass(frozen=True, slots=True)
class Dimension:
    start: float
    end: float
    label: Line


@dataclass(frozen=True, slots=True)
class Beam:
    """A shaft on a pin and a roller. Places run from 0 to `length`, in any unit."""

    language: str
    length: float
    supports: tuple[float, float]
    loads: tuple[BeamLoad, ...] = ()
    dimensions: tuple[Dimension, ...] = ()
    section: float | None = None
    section_label: Line = ()
    support_labels: tuple[Line, Line] = ((), ())

    def __post_init__(self) -> None:
        _check_positive("length", self.length)
        places = [*self.supports, *(load.at for load in self.loads), self.section or 0.0]
        places += [end for span in self.dimensions for end in (span.start, span.end)]
        for place in places:
            if not 0 <= place <= self.length * (1 + 1e-9):
                raise DrawingError(f"{place:g} is off the shaft, which runs 0 to {self.length:g}.")


Drawing = Plot | Chart | FrameDrawing | ActionDiagrams | Shoulder | Beam


def _check_frame(frame: Frame, load_labels: tuple[Line, ...]) -> None:
    _check_positive("lengths", *(member.length for member in frame.members))
    _check_count("load labels", len(load_labels), "loads", len(frame.loads))
    for load in frame.loads:
        if not abs(load.size) < float("inf"):
            raise DrawingError(f"Load {load.name} is {load.size:g}; give it a finite size.")


def _check_count(given: str, count: int, owners: str, needed: int) -> None:
    if count != needed:
        raise DrawingError(f"There are {count} {given} for {needed} {owners}; give one for each.")


def _check_positive(name: str, *values: float) -> None:
    for value in values:
        if not 0 < value < float("inf"):
            raise DrawingError(f"A drawing's {name} must be above zero, not {value:g}.")
