"""Check that a formula's parts fit together, and find what it measures."""

import math
import re
from fractions import Fraction
from typing import Literal

from stepmark.errors import suggest
from stepmark.notation.functions import constant_value
from stepmark.notation.scope import Scope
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
    children,
    names,
    walk,
)
from stepmark.notation.unit_names import Dimension
from stepmark.notation.units import Unit, describe_dimension

Measure = Dimension | Literal["text", "truth", "any"]
"""Zero and infinity are `any`: they suit every dimension."""

CELSIUS: Dimension = (("°C", Fraction(1)),)
_KELVIN: Dimension = (("temperature", Fraction(1)),)
_SCALES = (CELSIUS, (("°F", Fraction(1)),))
_TEMPERATURES = (
    "kelvin(T) turns °C into kelvin, and celsius(T) turns it back. "
    "A difference of temperatures has the unit K."
)
_NAME_THE_UNIT = "Divide by the unit that is meant, as in log10(sigma/MPa) or (d/mm)^b."


def describe(found: Measure) -> str:
    if isinstance(found, str):
        return {"text": "a text", "truth": "a condition", "any": "a number"}[found]
    return describe_dimension(found)


def expect_unit(node: Node, unit: Unit, scope: Scope) -> None:
    found = _number(measure(node, scope))
    if found not in ("any", unit.dimension):
        has = f"has the dimension of {describe(found)}" if found else "is a pure number"
        wanted = f"its unit is {unit.text}" if unit.text else "no unit is given"
        is_temperature = CELSIUS in (found, unit.dimension)
        remedy = _TEMPERATURES if is_temperature else "Correct the formula or the unit."
        raise FormulaError(f"This {has}, but {wanted}.", remedy)


def check_turns(node: Node, unit: Unit, scope: Scope) -> None:
    """rpm and rad/s have one dimension, so a formula from one to the other needs its own 2π."""

    def kind(of: Unit) -> str:
        if of.dimension != (("time", Fraction(-1)),):
            return ""
        if re.search("rad|°", of.label):
            return "angle"
        return "turns" if re.search("rpm|rev|Hz|cycles", of.label) else ""

    units = (unit, *(scope.quantities[name].unit for name in names(node)))
    rates = sorted(filter(None, map(kind, units)))
    if rates == ["angle", "turns"] and Number(math.pi) not in walk(node):
        raise FormulaError(
            "This mixes turns (rpm, Hz) and radians without π.",
            "Write omega = 2*pi*n. Minutes and seconds convert by themselves, but turns do not.",
        )


def expect_condition(node: Node, scope: Scope) -> None:
    if (found := measure(node, scope)) != "truth":
        raise FormulaError(
            f"A condition is needed here, not {describe(found)}.", "Compare it, as in x > 0."
        )


def measure(node: Node, scope: Scope) -> Measure:
    match node:
        case Number(value):
            return "any" if value in (0, math.inf) else ()
        case Text():
            return "text"
        case UnitOf(unit):
            return unit.dimension
        case Name(name):
            quantity = scope.quantities[name]
            return quantity.unit.dimension if quantity.kind == "number" else quantity.kind
        case Aggregate("any" | "all" | "count" as op, body):
            expect_condition(body, scope)
            return () if op == "count" else "truth"
        case Aggregate(_, body):
            return _number(measure(body, scope))
        case _:
            return _measure_application(node, scope)


def _measure_application(node: Apply, scope: Scope) -> Measure:
    op, args = node.op, node.args
    if op in ("and", "or", "not"):
        for arg in args:
            expect_condition(arg, scope)
        return "truth"
    if op == "if":
        expect_condition(args[0], scope)
        return _common([measure(arg, scope) for arg in args[1:]], "chooses between")
    if op in ("kelvin", "celsius"):
        given, result = (CELSIUS, _KELVIN) if op == "kelvin" else (_KELVIN, CELSIUS)
        if measure(children(args[0])[0], scope) != given:
            raise FormulaError(f"{op} takes a temperature in {describe(given)}.", _TEMPERATURES)
        return result
    found = [measure(arg, scope) for arg in args]
    if op in COMPARISONS:
        _common(found if op in ("=", "!=") else list(map(_number, found)), "compares")
        _check_option(args, scope)
        return "truth"
    if op in scope.functions:
        _check_arguments(op, found, scope)
        return ()
    numbers = list(map(_number, found))
    if op in ("*", "/", "^", "sqrt"):
        _check_scale(node, numbers)
    if op == "-" and numbers == [CELSIUS, CELSIUS]:
        return _KELVIN
    if op in ("+", "-") and numbers == [CELSIUS, _KELVIN]:
        return CELSIUS
    if op == "+" and numbers == [_KELVIN, CELSIUS]:
        return CELSIUS
    match op, numbers:
        case "*" | "/", [tuple() as left, tuple() as right]:
            return _product(left, _power(right, Fraction(1 if op == "*" else -1)))
        case "*" | "/", _:
            return "any"
        case "sqrt", [tuple() as base]:
            return _power(base, Fraction(1, 2))
        case "^", [base, exponent]:
            return _raised(base, exponent, args[1])
    common = _common(numbers, "adds or subtracts" if op in ("+", "-") else f"takes {op} of")
    return () if op in ("sign", "atan2") else common


def _check_scale(node: Apply, found: list[Measure]) -> None:
    """Degrees Celsius start from an arbitrary zero, so their products and ratios mean nothing."""
    if not any(each in _SCALES for each in found) or isinstance(node.args[-1], UnitOf):
        return
    is_mean = node.op in ("*", "/") and any(isinstance(arg, Number) for arg in node.args)
    if not is_mean or (node.op == "/" and found[1]):
        raise FormulaError("This multiplies or divides by a temperature in degrees.", _TEMPERATURES)


def _number(found: Measure) -> Measure:
    if found in ("text", "truth"):
        raise FormulaError(
            f"A number is needed here, not {describe(found)}.",
            "Use if(condition, a, b) to turn a condition into a number.",
        )
    return found


def _common(found: list[Measure], verb: str) -> Measure:
    distinct: list[Measure] = [m for m in dict.fromkeys(found) if m != "any"]
    if "any" in found:
        distinct = list(map(_number, distinct))
    if len(distinct) > 1:
        raise FormulaError(
            f"This {verb} {describe(distinct[0])} and {describe(distinct[1])}.",
            _TEMPERATURES
            if CELSIUS in distinct and () not in distinct
            else "Both need the same dimension; a constant takes its unit as in 100 MPa."
            + f" {_TEMPERATURES}" * (CELSIUS in distinct),
        )
    return distinct[0] if distinct else "any"


def _check_option(args: tuple[Node, ...], scope: Scope) -> None:
    for name, text in (args, args[::-1]):
        if isinstance(name, Name) and isinstance(text, Text):
            options = scope.quantities[name.name].options
            if options and text.value not in options:
                raise FormulaError(
                    f"{name.name} is never “{text.value}”.", suggest(text.value, options)
                )


def _check_arguments(op: str, found: list[Measure], scope: Scope) -> None:
    parameters = scope.functions[op].parameters
    for number, (given, unit) in enumerate(zip(found, parameters, strict=True), 1):
        wanted: Measure = unit.dimension if unit else "text"
        if given != wanted and not (unit and given == "any"):
            raise FormulaError(
                f"Argument {number} of {op} must be {describe(wanted)}, not {describe(given)}.",
                _NAME_THE_UNIT if wanted == () else "Check the order of the arguments.",
            )


def _raised(base: Measure, exponent: Measure, exponent_node: Node) -> Measure:
    if exponent not in ((), "any"):
        raise FormulaError(f"An exponent is {describe(exponent)}.", _NAME_THE_UNIT)
    if not base or isinstance(base, str):
        return base
    value = constant_value(exponent_node)
    if value is None or not math.isfinite(value):
        raise FormulaError(f"This raises {describe(base)} to a varying power.", _NAME_THE_UNIT)
    return _power(base, Fraction(value).limit_denominator(10**6))


def _power(dimension: Dimension, exponent: Fraction) -> Dimension:
    return tuple((base, power * exponent) for base, power in dimension if exponent)


def _product(left: Dimension, right: Dimension) -> Dimension:
    powers = dict(left)
    for base, power in right:
        powers[base] = powers.get(base, Fraction()) + power
    return tuple(sorted((base, power) for base, power in powers.items() if power))
