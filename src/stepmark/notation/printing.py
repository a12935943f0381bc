"""Lay a formula out in its author's form, with symbols or with numbers in place of its names."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import IntEnum

from stepmark.languages import decimal_mark, say
from stepmark.notation import layout
from stepmark.notation.layout import Fenced, Math, Scripts, Sign, Space, Upright, row
from stepmark.notation.numbers import number_math
from stepmark.notation.scope import Scope
from stepmark.notation.symbols import default_symbol, symbol_math
from stepmark.notation.tree import (
    COMPARISONS,
    Aggregate,
    Apply,
    Name,
    Node,
    Number,
    Reference,
    Text,
    UnitOf,
    rewrite,
)
from stepmark.notation.units import unit_label


class Binding(IntEnum):
    """How tightly something printed holds together; a looser part gets brackets."""

    OR = 0
    AND = 1
    RELATION = 2
    SUM = 3
    NEGATIVE = 4
    PRODUCT = 5
    CALL = 6
    POWER = 7
    ATOM = 8


Printed = tuple[Math, Binding]
_SIGNS = {"-": "−", "<=": "≤", ">=": "≥", "!=": "≠"}
_FUNCTION_NAMES = {"log10": "log", "normal_cdf": "Φ", "normal_quantile": "Φ⁻¹"} | {
    f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan")
}


def signed(printed: Math, value: float) -> Printed:
    """A printed number or quantity, with the binding that its form gives it."""
    if value < 0:
        return printed, Binding.NEGATIVE
    items = row(printed).items
    return printed, Binding.ATOM if len(items) == 1 else Binding.PRODUCT


@dataclass(frozen=True)
class Printer:
    """Prints symbols, unless `put_in` gives something else to stand for a reference.

    Fractions are stacked one deep: within another, or in an exponent, they have `slashes`.
    """

    scope: Scope
    language: str
    put_in: Callable[[Reference], Printed] | None = None
    slashes: bool = False

    def math(self, node: Node) -> Math:
        return self.print(node)[0]

    def at_least(self, node: Node, binding: Binding) -> Math:
        printed, found = self.print(node)
        return printed if found >= binding else Fenced(printed)

    def print(self, node: Node) -> Printed:
        match node:
            case Number(math.pi):
                return layout.Letters("π"), Binding.ATOM
            case Number(value):
                return signed(number_math(value, self.language, None), value)
            case Text(text):
                return Upright(text), Binding.ATOM
            case UnitOf(unit):
                return Upright(unit_label(unit, self.language)), Binding.ATOM
            case Apply():
                return self._application(node)
            case _ if self.put_in:
                return self.put_in(node)
            case Aggregate(op, body, over):
                head = Sign("∑") if op == "sum" else Upright(op)
                below = row(*[x for i in over for x in (Upright(","), layout.Letters(i))][1:])
                inside = self.at_least(body, Binding.PRODUCT)
                return row(Scripts(head, below), Space(), inside), Binding.NEGATIVE
            case _:
                return self._symbol(node)

    def _symbol(self, node: Name) -> Printed:
        quantity = self.scope.quantities.get(node.name)
        symbol = quantity.symbol if quantity else default_symbol(node.name)
        indices = () if node.name in self.scope.indices else node.indices
        return symbol_math(symbol, indices), Binding.PRODUCT if " " in symbol else Binding.ATOM

    def _application(self, node: Apply) -> Printed:
        match node.op, node.args:
            case "+" | "-" as op, (left, right):
                second = self.at_least(right, Binding.PRODUCT)
                if op == "+" and isinstance(right, Apply) and right.op in ("+", "-"):
                    second = self.math(right) if not _starts_negative(self.math(right)) else second
                first = self.at_least(left, Binding.SUM)
                return row(first, Sign(_SIGNS.get(op, op)), second), Binding.SUM
            case "kelvin" | "celsius", (shifted,):
                return self.print(shifted)
            case "neg", (operand,):
                return row(Sign("−"), self.at_least(operand, Binding.PRODUCT)), Binding.NEGATIVE
            case "*", (left, right):
                return self._product(left, right)
            case "quantity", (number, Text(unit)):
                return row(self.math(number), Space(), Upright(unit)), Binding.PRODUCT
            case "/", (above, below) if self.slashes or isinstance(below, UnitOf):
                parts = self.at_least(above, Binding.NEGATIVE), self.at_least(below, Binding.POWER)
                loose = _starts_negative(parts[0])
                binding = Binding.NEGATIVE if loose else Binding.PRODUCT
                return row(parts[0], Sign("/"), parts[1]), binding
            case "/", (above, Number() as below) if _is_tall(above):
                return self._product(Apply("/", (Number(1.0), below)), above)
            case "/", (above, below):
                flat = replace(self, slashes=True)
                return layout.Fraction(flat.math(above), flat.math(below)), Binding.CALL
            case "^", (base, exponent):
                return self._power(base, exponent)
            case op, (left, right) if op in COMPARISONS:
                sign = Sign(_SIGNS.get(op, op))
                return row(self.math(left), sign, self.math(right)), Binding.RELATION
            case "and" | "or" as op, (left, right):
                binding = Binding.AND if op == "and" else Binding.OR
                sides = self.at_least(left, binding), self.at_least(right, binding)
                return row(sides[0], *self._word(op), sides[1]), binding
            case "not", (operand,):
                return row(*self._word("not")[1:], Fenced(self.math(operand))), Binding.RELATION
            case "if", (condition, then, otherwise):
                first = row(self.math(then), *self._word("if"), self.math(condition), Sign(";"))
                return row(first, *self._word("otherwise"), self.math(otherwise)), Binding.OR
            case "sqrt", (operand,):
                return layout.Root(self.math(operand)), Binding.POWER
            case "abs", (operand,):
                return Fenced(self.math(operand), "||"), Binding.ATOM
        return self._call(node)

    def _word(self, key: str) -> tuple[Math, ...]:
        return Space(wide=True), Upright(say(self.language, f"working.{key}")), Space(wide=True)

    def _product(self, left: Node, right: Node) -> Printed:
        first, second = self.at_least(left, Binding.NEGATIVE), self.at_least(right, Binding.PRODUCT)
        last = row(first).items[-1]
        needs_dot = isinstance(_first_leaf(second), layout.Digits | layout.Fraction) or (
            isinstance(left, Apply) and left.op == "/" and not isinstance(last, layout.Fraction)
        )
        if isinstance(row(second).items[0], layout.Fraction):
            needs_dot = isinstance(last, layout.Digits | layout.Fraction | Upright)
        elif _ends_in_open_call(first):
            needs_dot = True
        binding = Binding.NEGATIVE if _starts_negative(first) else Binding.PRODUCT
        return row(first, Sign("·") if needs_dot else Space(), second), binding

    def _power(self, base: Node, exponent: Node) -> Printed:
        below = self.at_least(base, Binding.ATOM)
        above = replace(self, slashes=True).math(exponent)
        if isinstance(below, Scripts) and below.above is None:
            if not below.primes:
                return replace(below, above=above), Binding.POWER
            below = Fenced(below)
        elif isinstance(below, Scripts):
            below = Fenced(below)
        return Scripts(below, above=above), Binding.POWER

    def _call(self, node: Apply) -> Printed:
        name = Upright(_FUNCTION_NAMES.get(node.op, node.op.replace("_", " ")))
        if node.op in ("log10", "ln", "sin", "cos", "tan") and len(node.args) == 1:
            argument, binding = self.print(node.args[0])
            if binding == Binding.ATOM:
                return row(name, Space(), argument), Binding.CALL
        return row(name, self.listed([self.math(arg) for arg in node.args])), Binding.CALL

    def listed(self, items: list[Math]) -> Math:
        separator = Sign(";" if decimal_mark(self.language) == "," else ",")
        return Fenced(row(*[part for item in items for part in (separator, item)][1:]))


def _is_tall(node: Node) -> bool:
    """Whether it prints with a stacked fraction."""
    match node:
        case Apply("/", (_, below)) if not isinstance(below, UnitOf):
            return True
        case Apply("^", (base, _)):
            return _is_tall(base)
    return isinstance(node, Apply) and any(map(_is_tall, node.args))


def _first_leaf(printed: Math) -> Math:
    while isinstance(printed, layout.Row | Scripts):
        printed = printed.items[0] if isinstance(printed, layout.Row) else printed.base
    return printed


def _starts_negative(printed: Math) -> bool:
    return _first_leaf(printed) == Sign("−")


def _ends_in_open_call(printed: Math) -> bool:
    """As in `log N`, where a further factor would seem part of the argument."""
    match row(printed).items[-3:]:
        case (Upright("log" | "ln" | "sin" | "cos" | "tan"), Space(), _):
            return True
    return False


def without_own_units(node: Node, scope: Scope) -> Node:
    """`log10(sigma/MPa)` as `log10(sigma)`, where sigma is in MPa anyway."""

    def drop(part: Node) -> Node:
        match part:
            case Apply("/", (Name(name) as quantity, UnitOf(unit))):
                own = scope.quantities[name].unit
                if (own.factor, own.dimension) == (unit.factor, unit.dimension):
                    return quantity
        return part

    return rewrite(node, drop)
