"""A formula with one variant's values put in, as a key prints them."""

import math
from typing import Any

from stepmark.notation.functions import AGGREGATES, UNDEFINED, evaluate
from stepmark.notation.layout import Math, Sign, Upright, row
from stepmark.notation.numbers import quantity_math, round_figures
from stepmark.notation.printing import Binding, Printed, Printer, signed
from stepmark.notation.tree import (
    COMPARISONS,
    Aggregate,
    Apply,
    Name,
    Node,
    Reference,
    UnitOf,
    walk,
)
from stepmark.notation.units import ONE
from stepmark.solutions.graph import At, Cell
from stepmark.solutions.prose import Teller, result_figures

_MAX_TERMS = 12


class Substitution:
    def __init__(self, teller: Teller, cell: Cell) -> None:
        self.teller, self.cell, self.step = teller, cell, cell.step
        self.graph, self.values = teller.solution.graph, teller.solution.values
        self.scope = teller.template.scope
        self.own = Name(cell.step.name, cell.position)
        self.figures: int | None = None
        self.with_units = True

    def carried(self, name: Name, at: At) -> Any:
        """A value as this line prints it: an input exactly, an earlier result rounded."""
        value = self.values[self.graph.cell_of(name, at)]
        step = self.teller.template.steps.get(name.name)
        if step and self.figures and isinstance(value, float):
            return round_figures(value, max(self.figures, result_figures(step, value)))
        return value

    def value(self, tree: Node, at: At | None = None, bare: bool = False) -> Any:
        """In coherent units; or, if `bare`, from the numbers alone as if there were no units."""
        here = self.cell.at if at is None else at

        def value_of(reference: Reference) -> Any:
            if isinstance(reference, Aggregate):
                places = self.graph.places(set(reference.over))
                terms = [self.value(reference.body, {**here, **p}, bare) for p in places]
                return AGGREGATES[reference.op](terms)
            value = self.carried(reference, here)
            factor = 1.0 if bare else self.scope.quantities[reference.name].unit.factor
            return value * factor if isinstance(value, float) else value

        return evaluate(tree, value_of, self.scope.functions)

    def numbers(self, tree: Node) -> Math:
        """With the values put in, to as many figures as it takes to get the printed result.

        Units are left out where the bare numbers give the result by themselves.
        """
        tree = self.teller.inlined(tree)
        is_value = not (isinstance(tree, Apply) and tree.op in (*COMPARISONS, "and", "or", "not"))
        names = [n.name for n in walk(tree) if isinstance(n, Name)]
        units = {self.scope.quantities[name].unit for name in names} - {ONE}
        self.with_units = len({(unit.factor) for unit in units} - {1.0}) > 1 or len(
            {unit.dimension for unit in units}
        ) < len({(unit.dimension, unit.factor) for unit in units})
        self.figures = 4
        if is_value:
            key = self.values[self.cell.id]
            assert isinstance(key, float)
            self.figures = None
            has_unit = any(isinstance(node, UnitOf) for node in walk(tree))
            self.with_units = has_unit or not self._gives(tree, key, 1e-9, bare=True)
            for self.figures in range(4, 11):
                if self._gives(
                    tree, key, 10.0 ** -result_figures(self.step, key) * 5, not self.with_units
                ):
                    break
        elif isinstance(tree, Apply) and tree.op == "=":
            self.with_units = self.with_units or any(isinstance(n, UnitOf) for n in walk(tree))
        else:
            self.with_units = True
        printed = self._printer(self.cell.at).math(tree)
        self.figures = None
        return printed

    def _gives(self, tree: Node, key: float, slack: float, bare: bool) -> bool:
        try:
            value = self.value(tree, bare=bare) / (1.0 if bare else self.step.unit.factor)
        except UNDEFINED:
            return False
        return math.isclose(value, key, rel_tol=slack)

    def _printer(self, at: At) -> Printer:
        language = self.teller.language

        def put_in(reference: Reference) -> Printed:
            if isinstance(reference, Aggregate):
                return self._spelt_out(reference, at)
            if reference in self.step.rules[0].unknown_names:
                return Printer(self.scope, language).print(self.own)
            value = self.carried(reference, at)
            if not isinstance(value, float):
                return self.teller.amount(reference.name, value), Binding.ATOM
            unit = self.scope.quantities[reference.name].unit
            shows_unit = (self.with_units and unit.dimension) or (
                self.with_units and unit.factor != 1
            )
            return signed(quantity_math(value, unit if shows_unit else ONE, language, None), value)

        return Printer(self.scope, language, put_in)

    def _spelt_out(self, aggregate: Aggregate, at: At) -> Printed:
        printers = [self._printer({**at, **p}) for p in self.graph.places(set(aggregate.over))]
        binding = Binding.PRODUCT if aggregate.op == "sum" else Binding.OR
        terms = [printer.at_least(aggregate.body, binding) for printer in printers]
        if len(terms) > _MAX_TERMS:
            terms = [*terms[:4], Sign("…"), terms[-1]]
        if aggregate.op == "sum":
            return row(*[part for term in terms for part in (Sign("+"), term)][1:]), Binding.SUM
        return row(Upright(aggregate.op), printers[0].listed(terms)), Binding.CALL
