"""What the operators and functions of a formula compute."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

from stepmark.notation.tree import Apply, Node, Reference, UnitOf
from stepmark.notation.units import ONE, Unit

NOISE = 1e-12
"""Relative differences below this come from binary arithmetic, not from the problem."""


@dataclass(frozen=True)
class Function:
    """A function of numbers in stated units (None for a text) that gives a pure number."""

    compute: Callable[..., float]
    parameters: tuple[Unit | None, ...] = (ONE,)


def same(a: Any, b: Any) -> bool:
    return bool(a == b) or (not isinstance(a, str) and math.isclose(a, b, rel_tol=NOISE))


def total(*terms: float) -> float:
    """A sum in which terms that cancel give exactly zero, as they do on paper."""
    result = sum(terms)
    return 0.0 if abs(result) < 1e-14 * max(map(abs, terms)) else result


def add(a: float, b: float) -> float:
    """`total` of two terms, for compiled formulas."""
    result = a + b
    return 0.0 if abs(result) < 1e-14 * abs(a) else result


def _wave(function: Callable[[float], float]) -> Callable[[float], float]:
    """Make sin(π) and cos(π/2) exactly zero."""
    return lambda x: 0.0 if abs(y := function(x)) < 1e-15 * abs(x) else y


def _floor(x: float) -> float:
    return float(math.floor(x + abs(x) * NOISE))


def round_half_up(x: float) -> float:
    return math.copysign(_floor(abs(x) + 0.5), x)


FUNCTIONS: Mapping[str, Function] = {
    "exp": Function(math.exp),
    "ln": Function(math.log),
    "log10": Function(math.log10),
    "sin": Function(_wave(math.sin)),
    "cos": Function(_wave(math.cos)),
    "tan": Function(_wave(math.tan)),
    "asin": Function(math.asin),
    "acos": Function(math.acos),
    "atan": Function(math.atan),
    "sinh": Function(math.sinh),
    "cosh": Function(math.cosh),
    "tanh": Function(math.tanh),
    "floor": Function(_floor),
    "ceil": Function(lambda x: 0.0 - _floor(-x)),
    "round": Function(round_half_up),
    "normal_cdf": Function(NormalDist().cdf),
    "normal_quantile": Function(NormalDist().inv_cdf),
}

OPERATIONS: Mapping[str, Callable[..., Any]] = {
    "+": total,
    "-": lambda a, b: total(a, -b),
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "neg": operator.neg,
    "=": same,
    "!=": lambda a, b: not same(a, b),
    "<": lambda a, b: a < b and not math.isclose(a, b, rel_tol=NOISE),
    ">": lambda a, b: a > b and not math.isclose(a, b, rel_tol=NOISE),
    "<=": lambda a, b: a < b or math.isclose(a, b, rel_tol=NOISE),
    ">=": lambda a, b: a > b or math.isclose(a, b, rel_tol=NOISE),
    "and": lambda a, b: a and b,
    "or": lambda a, b: a or b,
    "not": operator.not_,
    "kelvin": float,
    "celsius": float,
    "sqrt": math.sqrt,
    "abs": abs,
    "sign": lambda x: float((x > 0) - (x < 0)),
    "atan2": math.atan2,
    "min": min,
    "max": max,
}

AGGREGATES: Mapping[str, Callable[[Sequence[Any]], Any]] = {
    "sum": lambda terms: total(*terms),
    "mean": lambda terms: total(*terms) / len(terms),
    "min": min,
    "max": max,
    "count": lambda terms: float(sum(terms)),
    "any": any,
    "all": all,
}

CONSTANTS: Mapping[str, float] = {"pi": math.pi, "inf": math.inf}

UNDEFINED = (ArithmeticError, ValueError)
"""What a formula raises where it has no real value."""


def evaluate(
    node: Node, value_of: Callable[[Reference], Any], functions: Mapping[str, Function] = FUNCTIONS
) -> Any:
    """Work a formula out once, in coherent units. For many runs, compile it instead."""
    if isinstance(node, Reference):
        return value_of(node)
    if isinstance(node, UnitOf):
        return node.unit.factor
    if not isinstance(node, Apply):
        return node.value
    if node.op == "if":
        branch = node.args[1 if evaluate(node.args[0], value_of, functions) else 2]
        return evaluate(branch, value_of, functions)
    args = [evaluate(arg, value_of, functions) for arg in node.args]
    if node.op in OPERATIONS:
        return OPERATIONS[node.op](*args)
    function = functions[node.op]
    units = zip(args, function.parameters, strict=True)
    return function.compute(*(arg / unit.factor if unit else arg for arg, unit in units))


def constant_value(node: Node) -> float | None:
    """The value of a formula made of numbers alone, or None."""

    def refuse(_: Reference) -> float:
        raise LookupError

    try:
        return float(evaluate(node, refuse))
    except (LookupError, TypeError, *UNDEFINED):
        return None
