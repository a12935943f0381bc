"""Between trees and SymPy expressions. SymPy never sees an author's text or names."""

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import reduce
from typing import Any

import sympy
from sympy.codegen.cfunctions import log10

from stepmark.notation.functions import OPERATIONS, Function
from stepmark.notation.tree import Apply, FormulaError, Node, Number, UnitOf, apply

Expression = Any
_MAX_EXACT_BITS = 2048

_NATIVE: Mapping[str, Callable[..., Expression]] = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "neg": lambda a: -a,
    "kelvin": lambda a: a,
    "celsius": lambda a: a,
    "sqrt": sympy.sqrt,
    "abs": sympy.Abs,
    "ln": sympy.log,
    "log10": log10,
} | {
    name: getattr(sympy, name)
    for name in ("exp", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")
}
_FROM_NATIVE = {native: op for op, native in _NATIVE.items() if isinstance(native, type)}

OPAQUE = {op: f"operation_{number}" for number, op in enumerate([*OPERATIONS, "if"])}
"""Operations that SymPy carries along under these names without looking into them."""


def exact(value: float) -> Expression:
    """The decimal number that a float was written as."""
    if value in (math.pi, math.inf):
        return sympy.pi if value == math.pi else sympy.oo
    return sympy.Rational(*Decimal(repr(value)).as_integer_ratio())


def to_sympy(
    node: Node, leaf: Callable[[Node], Expression], functions: Mapping[str, Function]
) -> Expression:
    """The formula in coherent units. `leaf` gives the expression for a name, sum or text."""
    if isinstance(node, Number):
        return exact(node.value)
    if isinstance(node, UnitOf):
        return exact(node.unit.factor)
    if not isinstance(node, Apply):
        return leaf(node)
    args = [to_sympy(arg, leaf, functions) for arg in node.args]
    if node.op == "^" and _is_modest_power(*args):
        return args[0] ** args[1]
    # SymPy works a function of a constant out to any size, however long that takes.
    if node.op in _NATIVE and (
        node.op in ("ln", "log10") or node.op not in functions or args[0].free_symbols
    ):
        return _NATIVE[node.op](*args)
    if node.op in functions:
        units = zip(args, functions[node.op].parameters, strict=True)
        args = [arg / exact(unit.factor) if unit else arg for arg, unit in units]
    return sympy.Function(OPAQUE.get(node.op, f"call_{node.op}"))(*args)


def _is_modest_power(base: Expression, exponent: Expression) -> bool:
    """Whether SymPy can raise the base's coefficients exactly without hanging, as on 9^9^9."""
    if exponent.free_symbols:
        return True
    if not exponent.is_Rational or exponent.q > 12:
        return False
    bits = sum(abs(n.p).bit_length() + n.q.bit_length() for n in base.atoms(sympy.Rational))
    return bool((bits + 1) * abs(exponent) <= _MAX_EXACT_BITS)


def from_sympy(expression: Expression, leaves: Mapping[Expression, Node]) -> Node:
    """A tree as a person would write the expression: added terms first, one fraction bar."""
    if expression in leaves:
        return leaves[expression]
    if expression is sympy.E:
        return apply("exp", Number(1.0))
    if expression is sympy.pi or (expression.is_Integer and expression >= 0):
        return Number(float(expression))
    if expression.is_Add:
        return _from_sum(expression, leaves)
    if expression.is_Mul or expression.is_Rational or _is_reciprocal(expression):
        return _from_product(expression, leaves)
    args = tuple(from_sympy(arg, leaves) for arg in expression.args)
    if expression.is_Pow:
        return apply("sqrt", args[0]) if expression.exp == sympy.S.Half else Apply("^", args)
    if expression.func in _FROM_NATIVE:
        return Apply(_FROM_NATIVE[expression.func], args)
    raise FormulaError(f"Its solution needs {expression.func.__name__}, which formulas lack.")


def _is_reciprocal(expression: Expression) -> bool:
    return bool(expression.is_Pow and expression.exp.is_Rational and expression.exp < 0)


def _from_sum(expression: Expression, leaves: Mapping[Expression, Node]) -> Node:
    first, *rest = sorted(expression.as_ordered_terms(), key=_is_subtracted)
    result = from_sympy(first, leaves)
    for term in rest:
        op, size = ("-", -term) if _is_subtracted(term) else ("+", term)
        result = apply(op, result, from_sympy(size, leaves))
    return result


def _is_subtracted(term: Expression) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def _from_product(expression: Expression, leaves: Mapping[Expression, Node]) -> Node:
    coefficient, rest = expression.as_coeff_Mul()
    factors = [factor for factor in rest.as_ordered_factors() if factor != 1]
    above = [factor for factor in factors if not _is_reciprocal(factor)]
    below = [1 / factor for factor in factors if _is_reciprocal(factor)]
    negative = bool(coefficient < 0)
    for side in (above, below):
        for position, factor in enumerate(side):
            if negative and factor.is_Add and any(map(_is_subtracted, factor.args)):
                side[position], negative = -factor, False

    def product(number: int, parts: list[Expression]) -> Node:
        nodes = [from_sympy(part, leaves) for part in sorted(parts, key=lambda p: p.is_Add)]
        if number != 1 or not nodes:
            nodes.insert(0, Number(float(number)))
        return reduce(lambda a, b: apply("*", a, b), nodes)

    result = product(abs(coefficient.p), above)
    if below or coefficient.q != 1:
        result = apply("/", result, product(coefficient.q, below))
    return apply("neg", result) if negative else result
