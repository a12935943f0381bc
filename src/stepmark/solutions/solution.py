"""The key of one variant."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

from stepmark.errors import Fault, InputError
from stepmark.notation.functions import UNDEFINED
from stepmark.notation.numbers import plain_number
from stepmark.notation.tree import as_option
from stepmark.notation.unparse import unparse
from stepmark.solutions.givens import complete, lacking
from stepmark.solutions.graph import At, Cell, Graph, graph_of
from stepmark.templates.model import Rule, Template
from stepmark.templates.values import Inputs, Values, as_inputs, check_inputs


@dataclass(frozen=True, slots=True)
class KeyStep:
    """`value` is a number in `unit`, an option of a choice, a formula, or None if it is open."""

    id: str
    value: float | str | None
    unit: str
    points: float
    asked: bool
    kind: str
    cell: Cell = field(repr=False, compare=False)

    @property
    def tolerance(self) -> float | None:
        """How far from the value a number may be, in its unit."""
        if not isinstance(self.value, float):
            return None
        return self.cell.step.tolerance.around(self.value) if math.isfinite(self.value) else 0.0

    @property
    def text(self) -> str:
        """The key as an answer that can be typed."""
        return plain_number(self.value) if isinstance(self.value, float) else self.value or ""

    def to_dict(self) -> dict[str, Any]:
        is_infinite = isinstance(self.value, float) and math.isinf(self.value)
        return {
            "id": self.id,
            "value": self.text if is_infinite else self.value,
            "text": self.text,
            "unit": self.unit,
            "points": self.points,
            "asked": self.asked,
            "kind": self.kind,
            "tolerance": self.tolerance,
        }


@dataclass(frozen=True, eq=False)
class Solution:
    """The key of a variant. `solution["D_total"]` is one step's value."""

    graph: Graph = field(repr=False)
    values: Values = field(repr=False)
    weight: float = field(default=1.0, repr=False)
    """What the exam multiplies each step's points by."""

    @property
    def template(self) -> Template:
        return self.graph.template

    @cached_property
    def inputs(self) -> Inputs:
        return as_inputs(self.template, self.values, self.graph.sizes)

    @cached_property
    def steps(self) -> tuple[KeyStep, ...]:
        return tuple(self._step(cell) for cells in self.graph.by_step.values() for cell in cells)

    @cached_property
    def warnings(self) -> tuple[Fault, ...]:
        """The template's requirements that these inputs break."""
        found = []
        for rule in self.template.requirements:
            if places := failures(rule, self.graph, self.values):
                listed = "; ".join(", ".join(f"{i} = {n}" for i, n in at.items()) for at in places)
                where = f" at {listed}" if listed else ""
                message = f"These inputs break this requirement{where}."
                found.append(replace(rule.place, message=message, remedy="They are used as given."))
        return tuple(found)

    @property
    def max_score(self) -> float:
        return round(math.fsum(step.points for step in self.steps if step.asked), 9)

    def points(self, cell: Cell) -> float:
        return cell.step.points * self.weight

    def __contains__(self, step_id: object) -> bool:
        return step_id in self.graph.cells

    def __getitem__(self, step_id: str) -> float | str | None:
        return self._step(self.graph.cells[step_id]).value

    def _step(self, cell: Cell) -> KeyStep:
        step, value = cell.step, self.values.get(cell.id)
        if isinstance(value, bool):
            value = as_option(value)
        elif step.kind == "formula" and (formula := cell.routes[0].routine.formula):
            value = unparse(formula)
        points = self.points(cell)
        return KeyStep(cell.id, value, step.unit.text, points, step.asked, step.kind, cell)

    def to_dict(self) -> dict[str, Any]:
        return {
            "inputs": self.inputs,
            "steps": [step.to_dict() for step in self.steps],
            "warnings": [str(warning) for warning in self.warnings],
        }


def failures(requirement: Rule, graph: Graph, values: Values) -> list[At]:
    """Where a requirement does not hold. One about an input that was left out is passed over."""
    places = []
    for at, bound in graph.everywhere(requirement):
        try:
            if not bound.value(values):
                places.append(at)
        except KeyError:
            return []
        except UNDEFINED:
            places.append(at)
    return places


def given_graph(template: Template, sizes: Mapping[str, int]) -> Graph:
    return graph_of(template, {n: sizes.get(n, i.counts[0]) for n, i in template.indices.items()})


@lru_cache(maxsize=256)
def _needed(template: Template) -> set[str]:
    return template.inputs_used_by_steps()


def solve(
    template: Template, inputs: Mapping[str, Any], points: float | None = None, verify: bool = True
) -> Solution:
    """`points` is shared among the asked steps. `verify` puts each root back into its equation."""
    given, sizes = check_inputs(template, inputs)
    graph = given_graph(template, sizes)
    values = complete(graph, given)
    if faults := lacking(template, values, _needed(template)):
        raise InputError(*faults)
    weight = 1.0
    if points is not None:
        asked = [cells for cells in graph.by_step.values() if cells[0].step.asked]
        own = math.fsum(cells[0].step.points * len(cells) for cells in asked)
        weight = points / own if own else 0.0
    return Solution(graph, graph.evaluate(values, verify), weight)
