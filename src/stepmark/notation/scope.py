"""What the names in a formula stand for."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from stepmark.errors import suggest
from stepmark.notation.functions import AGGREGATES, CONSTANTS, FUNCTIONS, OPERATIONS, Function
from stepmark.notation.tree import (
    COMPARISONS,
    Aggregate,
    Apply,
    FormulaError,
    Name,
    Node,
    Number,
    Text,
    UnitOf,
    apply,
    free_indices,
    rewrite,
)
from stepmark.notation.unit_text import UnitError
from stepmark.notation.units import ONE, Unit, parse_unit

Kind = Literal["number", "text", "truth"]

# Only these may stand alone in a formula. Any unit would turn a misspelt `d` into a day.
_BARE_UNITS = frozenset(
    {"Pa", "kPa", "MPa", "GPa", "ksi", "psi", "mm", "cm", "km", "kN", "kg", "kJ", "kW", "Hz"}
    | {"rpm", "deg", "rad", "degC", "ohm", "mol", "hour", "year", "EUR", "USD"}
)
_ARITY = {"sqrt": 1, "abs": 1, "sign": 1, "atan2": 2, "if": 3, "kelvin": 1, "celsius": 1}
_ICE_POINT = Number(273.15)
RESERVED = frozenset({"and", "or", "not", "if", *CONSTANTS})


@dataclass(frozen=True)
class Quantity:
    name: str
    symbol: str
    unit: Unit = ONE
    indices: tuple[str, ...] = ()
    kind: Kind = "number"
    options: tuple[str, ...] = ()


@dataclass(frozen=True)
class Scope:
    """The quantities of a template. An index is also a quantity: its own position."""

    quantities: Mapping[str, Quantity] = field(default_factory=dict)
    indices: tuple[str, ...] = ()
    functions: Mapping[str, Function] = field(default_factory=lambda: FUNCTIONS)

    def including(self, *quantities: Quantity) -> "Scope":
        return replace(self, quantities={**self.quantities, **{q.name: q for q in quantities}})

    def in_order(self, indices: set[str]) -> tuple[str, ...]:
        return tuple(index for index in self.indices if index in indices)

    def resolve(self, node: Node) -> Node:
        """Give each name its indices, and turn units, constants and sums into their own nodes."""
        return rewrite(node, self._resolve)

    def _resolve(self, node: Node) -> Node:
        if isinstance(node, Name):
            return self._name(node)
        if not isinstance(node, Apply):
            return node
        match node.op, node.args:
            case "quantity", (number, Text(text)):
                if text in self.quantities or text in CONSTANTS:
                    raise FormulaError(
                        f"A number stands directly before {text}.",
                        f'Write * between factors, or *unit("{text}") if the unit is meant.',
                    )
                return apply("*", number, _unit(text))
            case "unit", (Text(text),):
                return _unit(text)
            case "kelvin" | "celsius" as op, (temperature,):
                # The outer node only tells the dimension check that the sum is meant.
                return apply(op, apply("+" if op == "kelvin" else "-", temperature, _ICE_POINT))
            case "unit", _:
                raise FormulaError("unit takes one text.", 'Write it as unit("N*m").')
            case op, (body, *over) if op in AGGREGATES and all(map(self._is_index, over)):
                return self._aggregate(op, body, {n.name for n in over if isinstance(n, Name)})
            case op, (left, right) if op in COMPARISONS:
                return apply(op, self._in_unit_of(left, right), self._in_unit_of(right, left))
        self._check_call(node)
        return node

    def _is_index(self, node: Node) -> bool:
        return isinstance(node, Name) and node.name in self.indices

    def _name(self, node: Name) -> Node:
        quantity = self.quantities.get(node.name)
        if quantity is None:
            if node.name in CONSTANTS:
                return Number(CONSTANTS[node.name])
            if node.name in _BARE_UNITS:
                return _unit(node.name)
            raise FormulaError(
                f"{node.name} is not an input or a step that can be used here.",
                suggest(node.name, self.quantities),
            )
        if not node.indices:
            return Name(node.name, quantity.indices)
        if len(node.indices) != len(quantity.indices) or not all(
            given == declared or (isinstance(given, int) and given >= 1)
            for given, declared in zip(node.indices, quantity.indices, strict=True)
        ):
            form = node.name + "".join(f"[{index}]" for index in quantity.indices)
            raise FormulaError(
                f"These are not the indices of {node.name}.",
                f"Write {form}" + (", or positions counted from 1." if quantity.indices else "."),
            )
        return node

    def _aggregate(self, op: str, body: Node, over: set[str]) -> Node:
        free = free_indices(body)
        if not free or over - free:
            raise FormulaError(
                f"{op} has nothing to run over here.",
                "Give it a formula with a list or a table in it, and only indices that it has.",
            )
        return Aggregate(op, body, self.in_order(over or free))

    def _in_unit_of(self, side: Node, other: Node) -> Node:
        """A bare number compared with a quantity is in that quantity's unit."""
        number = side.args[0] if isinstance(side, Apply) and side.op == "neg" else side
        if isinstance(number, Number) and number.value and isinstance(other, Name):
            unit = self.quantities[other.name].unit
            if unit.dimension or unit.factor != 1:
                return apply("*", side, UnitOf(unit))
        return side

    def _check_call(self, node: Apply) -> None:
        op = node.op
        if op in self.functions or op in _ARITY:
            count = _ARITY.get(op) or len(self.functions[op].parameters)
            if len(node.args) != count:
                raise FormulaError(
                    f"{op} takes {count} argument{'s' * (count > 1)}, not {len(node.args)}.",
                    "Commas separate arguments; decimals have a point.",
                )
        elif op in AGGREGATES and (op not in OPERATIONS or not node.args):
            raise FormulaError(
                f"{op} takes a formula, then optionally indices.", f"Write {op}(x) or {op}(x, i)."
            )
        elif op == "log":
            raise FormulaError("log could be either logarithm.", "Write log10 or ln.")
        elif op in self.quantities and op not in OPERATIONS:
            raise FormulaError(f"{op} is not a function.", f"Write {op}*(…) for a product.")
        elif op not in OPERATIONS or (op == "neg" and len(node.args) != 1):
            known = [*_ARITY, *AGGREGATES, *self.functions]
            raise FormulaError(f"There is no function {op}.", suggest(op, known))


def _unit(text: str) -> UnitOf:
    try:
        return UnitOf(parse_unit(text))
    except UnitError as error:
        raise FormulaError(str(error)) from None
