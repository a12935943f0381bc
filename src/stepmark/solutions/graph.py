"""A template's steps, expanded to one cell for each position of their indices."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

from stepmark.errors import Fault, InputError
from stepmark.notation.functions import AGGREGATES, UNDEFINED
from stepmark.notation.scope import Quantity
from stepmark.notation.tree import Aggregate, Name, Reference, cell_id, free_indices
from stepmark.solutions.roots import NoRoot
from stepmark.solutions.routines import Routine, closed_form
from stepmark.templates.model import Mistake, Rule, Step, Template
from stepmark.templates.values import Sizes, Values, positions

At = Mapping[str, int]
"""A position for each of some indices."""


@dataclass(frozen=True, slots=True)
class Reduction:
    op: str
    terms: tuple[Bound, ...]

    def value(self, values: Values) -> Any:
        return AGGREGATES[self.op]([term.value(values) for term in self.terms])


@dataclass(frozen=True, slots=True)
class Bound:
    """A routine at one position: each argument is a cell's id, or a reduction over cells."""

    routine: Routine
    arguments: tuple[str | Reduction, ...]

    def args(self, values: Values) -> list[Any]:
        return [values[a] if isinstance(a, str) else a.value(values) for a in self.arguments]

    def value(self, values: Values) -> Any:
        return self.routine.function(*self.args(values))

    def checked(self, values: Values, name: str = "It", verify: bool = False) -> Any:
        """The value, or an InputError at the rule that says why there is none."""
        try:
            value = self.routine.function(*(args := self.args(values)))
            if value != value:
                raise ValueError
            if verify and not self.routine.satisfies(value, args):
                raise NoRoot("no value meets its equation")
        except UNDEFINED as error:
            message = f"{name} has no value for these inputs: {_reason(error)}."
            remedy = "Change the inputs, or rule such draws out with `require`."
            fault = replace(self.routine.rule.place, message=message, remedy=remedy)
            raise InputError(fault) from None
        return float(value) if type(value) is int else value

    def cells(self) -> list[str]:
        """The ids of all that it reads, also through reductions."""
        found: list[str] = []
        for argument in self.arguments:
            if isinstance(argument, str):
                found.append(argument)
            else:
                found += [cell for term in argument.terms for cell in term.cells()]
        return found


def _reason(error: Exception) -> str:
    if isinstance(error, ZeroDivisionError):
        return "it divides by zero"
    if isinstance(error, OverflowError):
        return "it is too large to be finite"
    return "it is not a real number" if type(error) is ValueError else str(error).rstrip(".")


@dataclass(frozen=True, eq=False)
class Cell:
    """One answer of a step. `number` is its place in the order of evaluation."""

    graph: Graph
    id: str
    number: int
    step: Step
    position: tuple[int, ...]

    @cached_property
    def at(self) -> At:
        return dict(zip(self.step.quantity.indices, self.position, strict=True))

    @cached_property
    def routes(self) -> tuple[Bound, ...]:
        return tuple(self.graph.bind(rule, self.at) for rule in self.step.rules)

    @cached_property
    def parents(self) -> tuple[Cell, ...]:
        read = dict.fromkeys(name for route in self.routes for name in route.cells())
        return tuple(self.graph.cells[name] for name in read if name in self.graph.cells)

    @cached_property
    def possible(self) -> Bound | None:
        return self.graph.bind(self.step.possible, self.at) if self.step.possible else None

    @cached_property
    def mistakes(self) -> tuple[tuple[Mistake, Bound, Bound | None], ...]:
        """Each with its rule and the condition under which it can be made."""
        bind = self.graph.bind
        return tuple(
            (m, bind(m.rule, self.at), bind(m.when, self.at) if m.when else None)
            for m in self.step.mistakes
        )


def lineage(starts: Iterable[Cell], wanted: Callable[[Cell], bool] = lambda _: True) -> list[Cell]:
    """These cells and their ancestors, as far back as each is wanted, in order of evaluation."""
    found: set[Cell] = set()
    pending = list(starts)
    while pending:
        if (cell := pending.pop()) not in found and wanted(cell):
            found.add(cell)
            pending += cell.parents
    return sorted(found, key=lambda cell: cell.number)


class Graph:
    def __init__(self, template: Template, sizes: Sizes) -> None:
        self.template = template
        self.sizes = sizes
        self.cells: dict[str, Cell] = {}
        """In the order of evaluation."""
        self.by_step: dict[str, list[Cell]] = {name: [] for name in template.steps}
        """In the order of the sheet."""
        self.index_values: Values = {
            str(n): float(n) for n in range(1, max(sizes.values(), default=0) + 1)
        }
        self._places: dict[frozenset[str], Sequence[At]] = {}
        self._everywhere: dict[int, tuple[Rule, list[tuple[At, Bound]]]] = {}
        for name in template.step_order:
            step = template.steps[name]
            for position in positions(step.quantity.indices, sizes):
                cell = Cell(self, cell_id(name, position), len(self.cells), step, position)
                self.cells[cell.id] = cell
                self.by_step[name].append(cell)

    def bind(self, rule: Rule, at: At, *local: Quantity) -> Bound:
        routine = _routine(self.template, rule, id(rule.place), local)
        return Bound(routine, tuple(self._argument(r, at, rule) for r in routine.references))

    def everywhere(self, rule: Rule) -> list[tuple[At, Bound]]:
        """A rule of the template, bound at every position of the indices that it varies over."""
        if id(rule) not in self._everywhere:
            places = self.places(free_indices(*rule.trees))
            self._everywhere[id(rule)] = rule, [(at, self.bind(rule, at)) for at in places]
        return self._everywhere[id(rule)][1]

    def places(self, indices: set[str]) -> Sequence[At]:
        if (key := frozenset(indices)) not in self._places:
            ordered = self.template.scope.in_order(indices)
            found = positions(ordered, self.sizes)
            self._places[key] = [dict(zip(ordered, each, strict=True)) for each in found]
        return self._places[key]

    def cell_of(self, name: Name, at: At) -> str:
        position = tuple(at[i] if isinstance(i, str) else i for i in name.indices)
        return str(position[0]) if name.name in self.sizes else cell_id(name.name, position)

    def _argument(self, reference: Reference, at: At, rule: Rule) -> str | Reduction:
        if isinstance(reference, Aggregate):
            body = Rule(rule.place, formula=reference.body)
            places = self.places(set(reference.over))
            return Reduction(reference.op, tuple(self.bind(body, {**at, **p}) for p in places))
        declared = self.template.scope.quantities.get(reference.name)
        for given, index in zip(
            reference.indices, declared.indices if declared else (), strict=False
        ):
            if isinstance(given, int) and given > self.sizes[index]:
                message = f"{reference.name} has {self.sizes[index]} values along {index}."
                remedy = f"There is no position {given}; use a lower one."
                raise InputError(replace(rule.place, message=message, remedy=remedy))
        return self.cell_of(reference, at)

    def evaluate(self, values: Values, verify: bool = True) -> Values:
        """The inputs' values together with every step's."""
        values = self.index_values | values
        for cell in self.cells.values():
            if cell.routes:
                values[cell.id] = cell.routes[0].checked(values, cell.id, verify)
        return values


@lru_cache(maxsize=8192)
def _routine(template: Template, rule: Rule, _place: int, local: tuple[Quantity, ...]) -> Routine:
    """Equal rules at different places stay apart, so that each fault names its own."""
    return Routine(rule, template.scope.including(*local))


def graph_of(template: Template, sizes: Sizes) -> Graph:
    return _graph(template, tuple(sizes[index] for index in template.indices))


@lru_cache(maxsize=256)
def _graph(template: Template, counts: tuple[int, ...]) -> Graph:
    return Graph(template, dict(zip(template.indices, counts, strict=True)))


def check_derivable(*templates: Template) -> None:
    """Raise with every equation of the templates that cannot be rearranged."""
    faults: list[Fault] = []
    for template in templates:
        of_figures = [
            rule
            for figure in template.figures
            for part in figure.parts.get("curves", ())
            for rule in part.rules.values()
        ]
        for rule in (*template.rules(), *of_figures):
            try:
                closed_form(rule)
            except InputError as error:
                faults += error.faults
    if faults:
        raise InputError(*dict.fromkeys(faults))
