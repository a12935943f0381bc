"""A template after loading: every formula parsed, every name known, every dimension checked."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from stepmark.errors import Fault
from stepmark.notation.scope import Quantity, Scope
from stepmark.notation.tree import Name, Node, Value, names
from stepmark.notation.units import ONE, Unit
from stepmark.templates.source import Source
from stepmark.templates.wording import Wording

if TYPE_CHECKING:
    from stepmark.templates.figures import Figure


@dataclass(frozen=True)
class Case:
    condition: Node
    value: Node
    say: Wording | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Rule:
    """One way to a value in `unit`: the first case that applies, else a formula or equations."""

    place: Fault = field(compare=False)
    unit: Unit = ONE
    formula: Node | None = None
    equations: tuple[Node, ...] = ()
    unknowns: tuple[Quantity, ...] = ()
    """The wanted unknown, then those to eliminate."""
    between: tuple[Node, ...] = ()
    cases: tuple[Case, ...] = ()

    @property
    def trees(self) -> tuple[Node, ...]:
        of_cases = [tree for case in self.cases for tree in (case.condition, case.value)]
        own = self.equations if self.formula is None else (self.formula,)
        return (*own, *self.between, *of_cases)

    @property
    def needs(self) -> list[str]:
        unknown = {quantity.name for quantity in self.unknowns}
        return [name for name in names(*self.trees) if name not in unknown]

    @property
    def unknown_names(self) -> tuple[Name, ...]:
        return tuple(Name(quantity.name) for quantity in self.unknowns)


@dataclass(frozen=True)
class Index:
    name: str
    counts: tuple[int, ...]
    label: Wording | None


@dataclass(frozen=True, eq=False)
class Range:
    low: Rule
    high: Rule
    step: float | None


@dataclass(frozen=True)
class OneOf:
    values: tuple[Value, ...]


@dataclass(frozen=True)
class Column:
    """The value in the row that another input drew."""

    row_input: str
    values: Mapping[str, Value]


@dataclass(frozen=True)
class Input:
    quantity: Quantity
    place: Fault
    way: Range | OneOf | Column | Rule
    label: Wording | None = None
    option_labels: Mapping[str, Wording] = field(default_factory=dict)
    default: Value | None = None
    is_constant: bool = False
    is_row: bool = False
    order: Literal["increasing", "decreasing"] | None = None
    round_to: float | None = None
    figures: int | None = None
    show: bool | None = None
    show_in: Unit | None = None
    inline: bool = False

    @property
    def needs(self) -> list[str]:
        match self.way:
            case Range(low, high):
                return low.needs + high.needs
            case Column(row_input):
                return [row_input]
            case Rule():
                return self.way.needs
        return []


@dataclass(frozen=True, slots=True)
class Tolerance:
    amount: float
    relative: bool

    def around(self, value: float) -> float:
        return self.amount * abs(value) if self.relative else self.amount


@dataclass(frozen=True)
class Mistake:
    """The step's own name in `rule` stands for its right value."""

    id: str
    rule: Rule
    say: Wording
    when: Rule | None = None
    credit: float = 0.0


@dataclass(frozen=True)
class Criterion:
    points: float
    expects: Wording


StepKind = Literal["number", "choice", "formula", "open"]


@dataclass(frozen=True, eq=False)
class Step:
    quantity: Quantity
    place: Fault
    kind: StepKind
    rules: tuple[Rule, ...]
    """The key's route, then other right ones. An open question has none."""
    points: float
    asked: bool
    tolerance: Tolerance
    min_figures: int = 2
    is_reading: bool = False
    is_logarithm: bool = False
    ignores_sign: bool = False
    possible: Rule | None = None
    mistakes: tuple[Mistake, ...] = ()
    read_at: tuple[Node, ...] = ()
    in_terms_of: tuple[str, ...] = ()
    option_labels: Mapping[str, Wording] = field(default_factory=dict)
    rubric: tuple[Criterion, ...] = ()
    label: Wording | None = None
    about: Wording | None = None
    section: Wording | None = None
    model_answer: Wording | None = None

    @property
    def name(self) -> str:
        return self.quantity.name

    @property
    def unit(self) -> Unit:
        return self.quantity.unit

    @property
    def needs(self) -> list[str]:
        return list(dict.fromkeys(name for rule in self.rules for name in rule.needs))


@dataclass(frozen=True, eq=False, repr=False)
class Template:
    """An exercise. Get one from `load_template`; only `id` and `title_in` are public."""

    id: str
    source: Source
    title: Wording
    statement: Wording
    conventions: Wording | None
    scope: Scope
    indices: Mapping[str, Index]
    inputs: Mapping[str, Input]
    """In the order of the file."""
    steps: Mapping[str, Step]
    """In the order of the file, which is the sheet's."""
    input_order: tuple[str, ...]
    step_order: tuple[str, ...]
    """Each name after those that it needs."""
    requirements: tuple[Rule, ...]
    figures: tuple[Figure, ...]
    wordings: tuple[Wording, ...]
    """Every text of the template."""
    shows_conventions: bool = True

    def __repr__(self) -> str:
        return f"<Template {self.id}>"

    def title_in(self, language: str = "en") -> str:
        return self.title.text(language)

    def rules(self) -> Iterator[Rule]:
        """Every rule of the steps and their mistakes."""
        for step in self.steps.values():
            yield from step.rules
            yield from (mistake.rule for mistake in step.mistakes)

    def inputs_used_by_steps(self) -> set[str]:
        return {name for step in self.steps.values() for name in step.needs} & set(self.inputs)
