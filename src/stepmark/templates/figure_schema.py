"""The fields of a template's figures."""

from typing import Annotated, Literal

from pydantic import Field

from stepmark.templates.fields import Flag, Formula, Real, Spec, Translated, Words

Pair = tuple[Formula, Formula]


class AxisSpec(Spec):
    label: Translated | None = None
    """Its caption. The unit is added."""
    unit: Words = ""
    """The unit of its numbers."""
    log: Flag = False
    """Whether it is logarithmic."""
    low: Formula | None = Field(default=None, alias="from")
    """Where it starts. By default it fits the data."""
    to: Formula | None = None
    """Where it ends."""
    numbers: Flag = True
    """False for a sketch."""


class PartSpec(Spec):
    label: Translated | None = None
    """Its caption."""
    when: Formula | None = None
    """Draws it only under this condition."""


class RangeSpec(PartSpec):
    low: Formula | None = Field(default=None, alias="from")
    """Where it starts. By default, where the axis does."""
    to: Formula | None = None
    """Where it ends."""


class CurveSpec(RangeSpec):
    x: Formula | None = None
    """x as a formula of y; or of t, if y is given too."""
    y: Formula | None = None
    """y as a formula of x; or of t, if x is given too."""
    solve: Formula | None = None
    """An equation in x and y, rearranged for y."""
    vary: Words | None = None
    """Another name for the running variable x, y or t."""
    through: list[Pair] | None = None
    """The corners of a line, as [x, y] pairs."""
    style: Literal["solid", "dashed", "dotted", "dashdot"] | None = None
    """The kind of line."""


class BandSpec(RangeSpec):
    lower: Formula
    """The lower edge, as a formula of x."""
    upper: Formula
    """The upper edge."""


class PointSpec(PartSpec):
    x: Formula
    """Its abscissa."""
    y: Formula
    """Its ordinate."""
    drop: Flag = False
    """Draws lines from it to both axes."""
    series: Translated | None = None
    """The legend entry of the points that share it."""


class PlotSpec(Spec):
    x: AxisSpec = Field(default_factory=AxisSpec)
    """The horizontal axis."""
    y: AxisSpec = Field(default_factory=AxisSpec)
    """The vertical axis."""
    curves: list[CurveSpec] = Field(default_factory=list)
    """Lines. One whose formulas have an index is drawn for each position."""
    points: list[PointSpec] = Field(default_factory=list)
    """Marked points."""
    bands: list[BandSpec] = Field(default_factory=list)
    """Shaded areas between two curves."""
    regions: list[RangeSpec] = Field(default_factory=list)
    """Named stretches of the x axis."""


class BeamLoadSpec(PartSpec):
    at: Formula
    """Its distance from the left end."""
    up: Flag = False
    """Whether it points upwards."""
    rotating: Flag = False
    """Whether it turns with the shaft."""


class BeamSpec(Spec):
    length: Formula
    """The shaft's length. Places may be lengths, or all be pure numbers for a schematic."""
    supports: Pair
    """Where the two supports are."""
    support_labels: tuple[Translated, Translated] | None = None
    """Their names."""
    loads: list[BeamLoadSpec] = Field(default_factory=list)
    """Forces across the shaft."""
    dimensions: list[RangeSpec] = Field(default_factory=list)
    """Dimension lines."""
    section: Formula | None = None
    """Where a section is marked."""
    section_label: Translated | None = None
    """Its name."""


class FigureSpec(Spec):
    show: Literal["sheet", "key", "both"] | None = None
    """Where it is printed. By default a figure that uses a step is for the key alone."""
    caption: Translated | None = None
    """Its caption."""
    when: Formula | None = None
    """Prints it only under this condition."""
    step: Words | None = None
    """Places it with this step. It is left out unless the step is asked or leads to one that is."""
    width: Annotated[Real, Field(ge=20, le=170)] | None = None
    """The width of an image or a plot, in mm."""
    height: Annotated[Real, Field(ge=30, le=220)] | None = None
    """The height of a plot, in mm."""
    image: Words | None = None
    """A PNG, JPEG or PDF file in the template's folder."""
    plot: PlotSpec | None = None
    """A plot of formulas."""
    chart: Words | None = None
    """A built-in design chart."""
    frame: Literal["loads", "diagrams"] | None = None
    """The frame with its loads, or its diagrams: blank on the sheet, drawn in the key."""
    shoulder: tuple[Translated, Translated, Translated] | None = None
    """A stepped shaft, with the labels of D, d and r."""
    beam: BeamSpec | None = None
    """A shaft on two supports."""
