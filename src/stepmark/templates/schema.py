"""The fields of a template file. Their descriptions go into the JSON Schema."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, WithJsonSchema

from stepmark.templates.fields import (
    FORMAT,
    TRANSLATED_SCHEMA,
    Flag,
    Format,
    Formula,
    Real,
    Several,
    Share,
    Spec,
    Translated,
    Words,
    listed,
    one_or_many,
)
from stepmark.templates.figure_schema import FigureSpec

MAX_STEPS = 500
MAX_POSITIONS = 1000

Id = Annotated[Words, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$")]
Points = Annotated[Real, Field(ge=0, le=1e6)]
Fraction = Annotated[Share, Field(ge=0, le=1)]


def _options(value: Any) -> Any:
    return {str(option): option for option in value} if isinstance(value, list) else value


Options = Annotated[
    dict[str, Translated],
    BeforeValidator(_options),
    WithJsonSchema(
        {
            "type": ["array", "object"],
            "items": {"type": ["string", "number"]},
            "additionalProperties": TRANSLATED_SCHEMA,
        }
    ),
]


class IndexSpec(Spec):
    count: Annotated[
        list[Annotated[int, Field(ge=1, le=MAX_POSITIONS)]],
        BeforeValidator(listed),
        Field(min_length=1),
        one_or_many({"type": "integer"}),
    ]
    """How many positions it has, or a list to draw that from."""
    label: Translated | None = None
    """What one position is called, such as Block."""


class TableSpec(Spec):
    file: Words | None = None
    """A CSV file or a spreadsheet in the template's folder. Its first column names the rows."""
    rows: list[dict[str, Words]] | None = None
    """The rows, written here in place of a file."""


class QuantitySpec(Spec):
    symbol: Words | None = None
    """How it is printed, such as sigma'_f. By default, as its name."""
    unit: Words = ""
    """Its unit, such as N*m. None for a pure number."""
    label: Translated | None = None
    """What it is called on the sheet."""


class InputSpec(QuantitySpec):
    low: Formula | None = Field(None, alias="from")
    """The least value drawn: a number, or a formula of other inputs."""
    to: Formula | None = None
    """The greatest value drawn."""
    step: Annotated[Real, Field(gt=0)] | None = None
    """The distance between the values drawn. By default, a round number that suits the range."""
    one_of: Options | None = None
    """The numbers or texts to draw from. Texts may map to their translations."""
    value: Real | None = None
    """A constant, which an exam can change with `fixed`."""
    formula: Formula | None = None
    """Derives it from other inputs."""
    row_of: Words | None = None
    """Draws a row of this table: `materials`, or one under `tables`."""
    where: dict[str, Several] = Field(default_factory=dict)
    """With row_of: the values that a row's columns must have for it to be drawn."""
    column: Words | None = None
    """Takes it from a drawn row, as in material.E."""
    round_to: Annotated[Real, Field(gt=0)] | None = None
    """Rounds a derived input or a column to a multiple of this."""
    round_figures: Annotated[int, Field(ge=1, le=12)] | None = None
    """Rounds a derived input or a column to this many figures. By default a formula keeps 4."""
    over: Several = Field(default_factory=list)
    """The indices that make it a list or a table."""
    order: Literal["increasing", "decreasing"] | None = None
    """Draws different values along its last index, in this order."""
    default: Formula | None = None
    """Its value when a problem is entered whole and leaves it out."""
    show: Flag | None = None
    """Whether the data table lists it. By default, if a step uses it and no text gives it."""
    show_in: Words | None = None
    """Another unit to print it in, such as %."""
    inline: Flag = False
    """Prints its number in place of its symbol in formulas."""


class CaseSpec(Spec):
    condition: Formula = Field(alias="if")
    """When the case applies."""
    then: Formula
    """The step's value in this case."""
    say: Translated | None = None
    """The key's explanation of this case."""


class RuleSpec(Spec):
    formula: Formula | None = None
    """The formula that gives the value."""
    solve: Several | None = None
    """An equation to solve for the value, or several with `eliminate`."""
    eliminate: Several = Field(default_factory=list)
    """The other unknowns of several equations."""
    between: tuple[Formula, Formula] | None = None
    """Solves the equation numerically between these two values."""


class MistakeSpec(RuleSpec):
    say: Translated
    """What the student is told."""
    id: Id | None = None
    """Its name in results and reports. By default, its number."""
    instead: dict[str, Formula] = Field(default_factory=dict)
    """The step's own formula, with these put in place of some names."""
    ignore_cases: Flag = False
    """The step's own formula, without its cases."""
    when: Formula | None = None
    """When the mistake can be made at all."""
    credit: Fraction = 0
    """The share of the step's points that it still earns."""


class CriterionSpec(Spec):
    points: Points = 1
    """What it is worth."""
    expects: Translated = Field(alias="for")
    """What the answer must show."""


class StepSpec(QuantitySpec, RuleSpec):
    choice: Formula | None = None
    """A condition, answered yes or no, or a formula that gives one of the `options`."""
    options: Options | None = None
    """A choice's options with their wording. A condition has `yes` and `no`."""
    rubric: Annotated[list[CriterionSpec], Field(min_length=1)] | None = None
    """Makes it an open question that a person marks by these criteria."""
    model_answer: Translated | None = None
    """An open question's answer, for the key."""
    answer: Literal["number", "formula"] = "number"
    """Whether the student gives the value or the formula."""
    in_terms_of: Several | None = None
    """The names that an answer's formula may use. By default, the inputs and the formula's own."""
    cases: list[CaseSpec] = Field(default_factory=list)
    """Exceptions to the formula. The first that applies gives the value."""
    also: list[RuleSpec] = Field(default_factory=list)
    """Other right routes to the value, which a student's working may follow."""
    about: Translated | None = None
    """What the step is for, told in the key and in hints."""
    section: Translated | None = None
    """A heading that starts before this step."""
    ask: Flag = True
    """Whether it has an answer box."""
    points: Points | None = None
    """What each of its answers is worth. By default 1, or the sum of its rubric."""
    tolerance: Words | None = None
    """Relative as in 2%, or a bare number in the step's unit. The default is mostly 1%."""
    min_figures: Annotated[int, Field(ge=2, le=12)] = 2
    """A value correctly rounded to this many figures is right, whatever the tolerance."""
    band: Words | None = None
    """Makes it a chart reading or an assumption: anything this close is right, and is carried."""
    read_at: Several = Field(default_factory=list)
    """Where the chart is entered, such as r/d. The key shows these in place of the fit."""
    logarithm: Flag | None = None
    """Whether it is a base-10 logarithm, whose default tolerance is 0.005."""
    magnitude: Flag = False
    """Ignores the sign of the answer, where sign conventions differ."""
    possible: Formula | None = None
    """A condition that any real value meets. An answer that breaks it is not carried on."""
    mistakes: list[MistakeSpec] = Field(default_factory=list)
    """Common mistakes, which are named to the student who makes them."""


class MemberSpec(Spec):
    to: Words
    """The node where the member ends."""
    along: Literal["x", "y", "z", "-x", "-y", "-z"]
    """Its direction."""
    length: Formula
    """Its length."""


class LoadSpec(Spec):
    at: Words
    """The node where it acts."""
    along: Literal["x", "y", "z", "-x", "-y", "-z"]
    """The direction of a force, or the axis of a right-handed moment."""
    force: Formula | None = None
    """The size of a force."""
    moment: Formula | None = None
    """The size of a moment."""


class FrameSpec(Spec):
    clamp: Words
    """The name of the clamped node, where the members start."""
    members: Annotated[list[MemberSpec], Field(min_length=1, max_length=12)]
    """A chain of straight members."""
    loads: Annotated[dict[str, LoadSpec], Field(min_length=1, max_length=8)]
    """The loads, by name."""


class TemplateSpec(Spec):
    """A stepmark template: one exercise with its inputs, statement and steps."""

    format: Format = FORMAT
    """The version of the file format."""
    id: Id
    """The template's short name."""
    title: Translated
    """The exercise's heading."""
    statement: Translated
    """The problem. {{ d }} gives an input's value, and $…$ holds a formula."""
    conventions: Translated | None = None
    """The conventions that the sheet states, unless the exam hides them."""
    indices: dict[str, IndexSpec] = Field(default_factory=dict)
    """The indices of lists and tables."""
    tables: dict[str, TableSpec] = Field(default_factory=dict)
    """Tables to draw rows from."""
    inputs: dict[str, InputSpec] = Field(default_factory=dict)
    """The problem's data, and how each is drawn."""
    laws: dict[str, Formula] = Field(default_factory=dict)
    """Formulas or equations used more than once, as name(a, b): formula."""
    frame: FrameSpec | None = None
    """A clamped frame, whose reactions and internal actions formulas can then use."""
    steps: Annotated[dict[str, StepSpec], Field(max_length=MAX_STEPS)]
    """The steps of the solution, in the order of the sheet."""
    require: Several = Field(default_factory=list)
    """Conditions that every drawn variant meets."""
    figures: dict[str, FigureSpec] = Field(default_factory=dict)
    """Figures for the sheet and the key."""
