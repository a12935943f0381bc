"""A step worked out: its law, the rearranged formula, the numbers put in, and the result."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

from stepmark.languages import say
from stepmark.notation.dimensions import measure
from stepmark.notation.layout import Math, Prose, Sign, Space, Upright, row
from stepmark.notation.numbers import format_number, format_quantity, quantity_math
from stepmark.notation.printing import Printer
from stepmark.notation.tree import (
    Aggregate,
    Apply,
    Name,
    Node,
    apply,
    references,
    rewrite,
    walk,
)
from stepmark.notation.units import ONE, Unit, describe_dimension, parse_unit
from stepmark.solutions.graph import Cell
from stepmark.solutions.prose import Teller
from stepmark.solutions.roots import trials
from stepmark.solutions.substitution import Substitution
from stepmark.templates.model import Template

Role = Literal["case", "law", "rearranged", "chart", "numbers", "result"]


@dataclass(frozen=True)
class Iteration:
    """A few trials of an equation: the unknown and the two sides, then their values."""

    header: tuple[Math, ...]
    rows: tuple[tuple[Math, ...], ...]


@dataclass(frozen=True)
class Worked:
    """Hints give the lines by degrees: those before `numbers`, then that, then all."""

    purpose: Prose
    lines: tuple[tuple[Role, Math], ...]
    iteration: Iteration | None = None
    tolerance: str = ""


def role_label(role: Role, language: str) -> str:
    return say(language, f"working.{role}")


def work(teller: Teller, cell: Cell) -> Worked:
    """An open question has no lines: its key is its model answer and its rubric."""
    purpose = teller.prose(cell.step.about, cell.at)
    return _Worker(teller, cell).work(purpose) if cell.routes else Worked(purpose, ())


def case_of(teller: Teller, cell: Cell) -> int | None:
    """Which of the step's cases gives this cell's value, if one does."""
    values = Substitution(teller, cell)
    cases = cell.step.rules[0].cases if cell.routes else ()
    return next((n for n, case in enumerate(cases) if values.value(case.condition)), None)


def way_of(teller: Teller, cell: Cell) -> tuple[int | None, Node | None]:
    """Equal for cells that are worked alike: the same case, and the same branch of each `if`."""
    case, formula = case_of(teller, cell), cell.routes[0].routine.formula
    if case is not None or formula is None:
        return case, None
    return None, _Worker(teller, cell).chosen(formula, [])


class _Worker(Substitution):
    def work(self, purpose: Prose) -> Worked:
        rule, formula = self.step.rules[0], self.cell.routes[0].routine.formula
        lines: list[tuple[Role, Math]] = []
        iteration = None
        if (number := case_of(self.teller, self.cell)) is not None:
            case = rule.cases[number]
            purpose += self.teller.prose(case.say, self.cell.at)
            if not self.is_evident(case.condition):
                lines.append(("case", self.condition(case.condition)))
            if references(case.value):
                lines += self.closed(case.value, "law")
        elif self.step.read_at:
            parts = [
                x for tree in self.step.read_at for x in (Sign(";"), Space(True), self.entry(tree))
            ]
            lines.append(("chart", row(*parts[2:])))
        elif self.step.kind == "choice" and formula is not None:
            lines += self.choice(formula)
        else:
            lines += [("law", self.symbols(self.chosen(law, lines))) for law in rule.equations]
            if formula is not None:
                lines += self.closed(formula, "rearranged" if rule.equations else "law")
            else:
                equation = self.chosen(rule.equations[0], [])
                lines.append(("numbers", self.numbers(equation)))
                iteration = self.iteration(equation)
        result = self.result()
        before = (line for line in lines if line[1] != result)
        return Worked(purpose, (*before, ("result", result)), iteration, self.tolerance())

    def closed(self, formula: Node, role: Role) -> list[tuple[Role, Math]]:
        lines: list[tuple[Role, Math]] = []
        formula = self.chosen(formula, lines)
        lines.append((role, self.symbols(apply("=", self.own, formula))))
        if self.step.kind == "number" and isinstance(formula, Apply | Aggregate):
            lines.append(("numbers", row(self.symbols(self.own), Sign("="), self.numbers(formula))))
        return lines

    def choice(self, formula: Node) -> list[tuple[Role, Math]]:
        if self.step.quantity.kind == "truth":
            holds = formula if self.value(formula) else _denied(formula)
            return [("law", self.symbols(formula)), ("numbers", self.numbers(holds))]
        lines: list[tuple[Role, Math]] = []
        self.chosen(formula, lines)
        return lines

    def chosen(self, tree: Node, lines: list[tuple[Role, Math]]) -> Node:
        """The tree with each `if` replaced by the branch taken, and a line for each condition."""
        if not isinstance(tree, Apply):
            return tree
        if tree.op != "if" or set(self.step.rules[0].unknown_names) & set(walk(tree.args[0])):
            args = tuple([self.chosen(arg, lines) for arg in tree.args])
            return tree if args == tree.args else Apply(tree.op, args)
        test, then, otherwise = tree.args
        holds = self.value(test)
        if not self.is_evident(test):
            line: tuple[Role, Math] = ("case", self.condition(test if holds else _denied(test)))
            lines += [line] * (line not in lines)
        return self.chosen(then if holds else otherwise, lines)

    def is_evident(self, condition: Node) -> bool:
        """That a part is ground is in the statement already, and a row's number in its heading."""
        found = references(condition)
        return any(measure(x, self.scope) == "text" for x in found) or all(
            isinstance(x, Name) and x.name in self.scope.indices for x in found
        )

    def condition(self, tree: Node) -> Math:
        return row(self.symbols(tree), Sign(";"), Space(True), self.numbers(tree))

    def entry(self, tree: Node) -> Math:
        """Where a chart is entered: `r/d = 0.05`."""
        printer = Printer(self.scope, self.teller.language, slashes=True)
        if isinstance(tree, Name):
            value = self.values[self.graph.cell_of(tree, self.cell.at)]
            if isinstance(value, str):
                return self.teller.amount(tree.name, value)
            return row(printer.math(tree), Sign("="), self.teller.amount(tree.name, value))
        amount = quantity_math(self.value(tree), ONE, self.teller.language, 3)
        return row(printer.math(tree), Sign("="), amount)

    def symbols(self, tree: Node) -> Math:
        """In symbols, with this cell's position in place of the indices."""
        inline = tuple(map(self.values.get, _inline_names(self.teller.template)))
        known = _symbols_of(self.cell, self.teller.language, inline)
        if (found := known.get(tree)) is None:
            found = known[tree] = self._symbols(tree)
        return found

    def _symbols(self, tree: Node) -> Math:
        at = self.cell.at
        unknown = {
            q.name: self.scope.quantities.get(q.name, q) for q in self.step.rules[0].unknowns
        }

        def place(node: Node) -> Node:
            if not isinstance(node, Name):
                return node
            indices = unknown[node.name].indices if node.name in unknown else node.indices
            return Name(
                node.name, tuple(at.get(i, i) if isinstance(i, str) else i for i in indices)
            )

        return self.teller.formula(rewrite(tree, place))

    def result(self) -> Math:
        if self.step.kind == "formula":
            formula = self.cell.routes[0].routine.formula or self.own
            return self.symbols(apply("=", self.own, formula))
        amount = self.teller.amount(self.step.name, self.values[self.cell.id])
        if self.step.kind == "choice":
            return amount
        return row(self.symbols(self.own), Sign("="), amount)

    def tolerance(self) -> str:
        language, tolerance = self.teller.language, self.step.tolerance
        if self.step.kind != "number":
            return say(language, "working.any_form") if self.step.kind == "formula" else ""
        amount = format_quantity(tolerance.amount, self.step.unit, language)
        if tolerance.relative:
            amount = format_number(100 * tolerance.amount, language) + "\u202f%"
        return say(
            language, "working.band" if self.step.is_reading else "working.within", amount=amount
        )

    def iteration(self, equation: Node) -> Iteration:
        assert isinstance(equation, Apply)
        bound, root = self.cell.routes[0], self.values[self.cell.id]
        assert isinstance(root, float)
        unit, language = self._unit_of(equation.args), self.teller.language

        def sides(x: float) -> tuple[float, float]:
            trial = Substitution(self.teller, self.cell)
            trial.values = {**self.values, self.step.name: x}
            left, right = (trial.value(side) / unit.factor for side in equation.args)
            return left, right

        low, high = (end(*bound.args(self.values)) for end in bound.routine.bracket)
        rows = tuple(
            (
                quantity_math(x, self.step.unit, language),
                *(quantity_math(side, unit, language) for side in sides(x)),
            )
            for x in trials(sides, root, low, high)
        )
        titles = (Upright(say(language, f"working.{side}")) for side in ("left", "right"))
        return Iteration((self.symbols(self.own), *titles), rows)

    def _unit_of(self, sides: tuple[Node, ...]) -> Unit:
        found = next((m for side in sides if isinstance(m := measure(side, self.scope), tuple)), ())
        for quantity in self.scope.quantities.values():
            if found and quantity.unit.dimension == found:
                return quantity.unit
        return parse_unit(describe_dimension(found)) if found else ONE


@lru_cache(maxsize=256)
def _inline_names(template: Template) -> tuple[str, ...]:
    return tuple(name for name, entry in template.inputs.items() if entry.inline)


@lru_cache(maxsize=4096)
def _symbols_of(cell: Cell, language: str, inline: tuple[Any, ...]) -> dict[Node, Math]:
    """The formulas printed so far for a cell. Variants with the same constants share them."""
    return {}


def _denied(condition: Node) -> Node:
    opposite = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}
    if isinstance(condition, Apply) and condition.op in opposite:
        return Apply(opposite[condition.op], condition.args)
    return apply("not", condition)
