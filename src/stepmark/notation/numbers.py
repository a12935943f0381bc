"""Print numbers and quantities."""

from __future__ import annotations

import math
from decimal import Decimal
from functools import lru_cache

from stepmark.languages import decimal_mark
from stepmark.notation.layout import Digits, Math, Scripts, Sign, Space, Upright, row
from stepmark.notation.units import RAISED, Unit, unit_label

_EXACT_FIGURES = 12
_GROUP = "\u202f"


def round_figures(value: float, figures: int) -> float:
    """Round as people do: a half goes away from zero, so 0.125 is 0.13 and 2.675 is 2.68."""
    # The nudge lifts a half that binary holds as 2.67499999999999982 over the line.
    nudged = value * (1 + 2e-15) if figures <= _EXACT_FIGURES else value
    rounded = float(f"{nudged:.{figures - 1}e}")
    return rounded if math.isfinite(rounded) else value


def format_number(value: float, language: str, figures: int | None = 4) -> str:
    """`−0,085`, `12 500`, `1.618×10⁶`, `∞`. With `figures=None`, an input as it was given."""
    digits, exponent = _digits(value, language, figures)
    power = "" if exponent is None else "×10" + str(exponent).translate(RAISED)
    return ("−" if value < 0 else "") + digits + power


def number_math(value: float, language: str, figures: int | None = 4) -> Math:
    """What `format_number` prints, as layout nodes. A plain unsigned number is one `Digits`."""
    digits, exponent = _digits(value, language, figures)
    number = _signed(digits, value < 0)
    if exponent is None:
        return number
    power = Scripts(Digits("10"), above=_signed(str(abs(exponent)), exponent < 0))
    return row(number, Sign("×"), power)


def format_quantity(value: float, unit: Unit, language: str, figures: int | None = 4) -> str:
    label = _label_after_number(unit, language)
    return format_number(value, language, figures) + (" " if _spaced(label) else "") + label


def quantity_math(value: float, unit: Unit, language: str, figures: int | None = 4) -> Math:
    number = number_math(value, language, figures)
    label = _label_after_number(unit, language)
    if _spaced(label):
        return row(number, Space(), Upright(label))
    return row(number, Upright(label)) if label else number


def plain_number(value: float) -> str:
    """ASCII for a data file, to ten figures, in a form that has only one reading."""
    text = f"{value + 0.0:.10g}"
    whole, _, decimals = text.lstrip("-").partition(".")
    could_be_thousands = len(decimals) == 3 and len(whole) <= 3 and whole != "0"
    return text + "0" if could_be_thousands else text


@lru_cache(maxsize=8192)
def _digits(value: float, language: str, figures: int | None) -> tuple[str, int | None]:
    """The unsigned digits, and the power of ten if there is one."""
    if not math.isfinite(value):
        return "∞" if math.isinf(value) else "NaN", None
    if value == 0:
        return "0", None
    figures = figures or _EXACT_FIGURES
    mantissa, _, power = f"{round_figures(abs(value), figures):.{figures - 1}e}".partition("e")
    exponent = None if -4 <= int(power) < 6 else int(power)
    text = f"{Decimal(f'{mantissa}e{power}'):f}" if exponent is None else mantissa
    whole, _, decimals = text.partition(".")
    if len(whole) > 4:
        whole = whole[:-3] + _GROUP + whole[-3:]
    decimals = decimals.rstrip("0")
    return whole + (decimal_mark(language) + decimals if decimals else ""), exponent


def _signed(digits: str, negative: bool) -> Math:
    return row(Sign("−"), Digits(digits)) if negative else Digits(digits)


def _label_after_number(unit: Unit, language: str) -> str:
    """A rate such as `1/s` prints as `s⁻¹`, so that `50 1/s` does not look like `501/s`."""
    label = unit_label(unit, language)
    return label[2:] + "⁻¹" if label in ("1/s", "1/min", "1/h", "1/m", "1/mm", "1/K") else label


def _spaced(label: str) -> bool:
    return label not in ("", "°")
