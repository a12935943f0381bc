"""Convert the unit that a student wrote to the unit beside the box."""

from __future__ import annotations

import math
import re
from fractions import Fraction
from functools import lru_cache
from itertools import islice, product

from stepmark.notation.numerals import ReadingError
from stepmark.notation.unit_names import COUNTS, RATIOS, Terms, look_up, unprefixed
from stepmark.notation.unit_text import UnitError, names_in, split_unit
from stepmark.notation.units import Unit, parse_unit, unit_from_terms, unit_terms

_ANGLES = ("rad", "°", "arcmin", "arcsec")
_TURNS = ("rev", "rpm", "Hz", "cycles")
_TEMPERATURES = ("°C", "°F", "K")
_MAX_MEANINGS = 64

# What a name also means in everyday use, where the box's dimension calls for it.
_LOOSE: dict[str, list[tuple[str, ...]]] = {
    "lb": [("lbf",)],
    "lbs": [("lbf",)],
    "mK": [("m", "K")],
    "C": [("°C",)],
    "F": [("°F",)],
    "r": [("rev",)],
    "x": [("times",)],
}
_SHORTHAND = (
    (re.compile(r"\b([mcdk]?m)q\b"), r"\1^2"),
    (re.compile(r"\b([mcd]?m)c\b"), r"\1^3"),
    (re.compile(r"\bcc\b"), "cm^3"),
    (re.compile(r"\b(?:deg(?:rees?)?|grad[oi]) (?:C|[Cc]elsius|centigrad[ei])\b"), "°C"),
    (re.compile(r"\b(?:deg(?:rees?)?|grad[oi]) (?:F|[Ff]ahrenheit)\b"), "°F"),
    (re.compile(r"\bper cento?\b"), "%"),
    (re.compile(r"\bper mille\b"), "‰"),
    (re.compile(r"^(?:per|al) |^all'"), "/"),
    (re.compile(r"^·$"), "times"),
)


@lru_cache(maxsize=4096)
def conversion_factor(written: str, box: Unit) -> float | None:
    """What turns a number in the written unit into one in the box's; None for another dimension."""
    box_terms = _terms_of(box)
    if written in ("°", "deg", "degrees", "gradi") and _is_alone(box_terms, ("°C", "°F")):
        return 1.0
    text = written
    for pattern, replacement in _SHORTHAND:
        text = pattern.sub(replacement, text)
    units = _meanings(text, fold=False)
    fits = _fitting(units, box)
    if not fits and text.isupper():
        fits = _fitting(_meanings(text, fold=True), box)
    if not fits:
        if _is_alone(box_terms, _TEMPERATURES) and any(_is_alone(t, _TEMPERATURES) for t in units):
            raise ReadingError("other_unit", written=written, unit=box)
        # A stray letter is a unit only in its proper case: `5 a` is not five amperes.
        if units and (len(text) > 1 or look_up(text)):
            return None
        if re.search(r"(?<![\w^-])\d|^-?\d|^[-+*·^]", text):
            raise ReadingError("several_numbers")
        raise ReadingError("unknown_unit", written=written)
    terms = _choose(fits, written, box)
    if _halves(terms) * _halves(box_terms) < 0:
        raise ReadingError("other_unit", written=written, unit=box)
    turns = _turns_to_angle(terms, box_terms)
    if not turns and not box.dimension and len({_kind(terms), _kind(box_terms)} - {()}) > 1:
        return None
    return fits[terms].factor / box.factor * math.pow(math.tau, turns)


def _terms_of(box: Unit) -> Terms:
    try:
        return unit_terms(box.text)
    except UnitError:
        return ()


def _meanings(text: str, *, fold: bool) -> dict[Terms, Unit]:
    """Every unit that the text may be. A name's case is set aside if it is unknown, or `fold`."""
    names = names_in(text)
    choices = [
        ((not fold and look_up(name)) or look_up(name, any_case=True)) + _LOOSE.get(name, [])
        for name in names
    ]
    units = {}
    for choice in islice(product(*choices), _MAX_MEANINGS):
        try:
            terms = split_unit(text, dict(zip(names, choice, strict=True)), strict=False)
            units[terms] = unit_from_terms(text, terms)
        except UnitError:
            continue
    return units


def _fitting(units: dict[Terms, Unit], box: Unit) -> dict[Terms, Unit]:
    return {terms: unit for terms, unit in units.items() if unit.dimension == box.dimension}


def _choose(fits: dict[Terms, Unit], written: str, box: Unit) -> Terms:
    """Settle `mw` or `mpa`, which may be milli or mega."""
    for terms, unit in fits.items():
        if unit.factor == box.factor:
            return terms
    sizes = {unit.factor for unit in fits.values()}
    if len(sizes) > 1 and box.dimension not in (_dimension("Pa"), _dimension("Pa*m^0.5")):
        raise ReadingError("unclear_unit", written=written, unit=box)
    return max(fits, key=lambda terms: fits[terms].factor)


def _dimension(text: str) -> Terms:
    return parse_unit(text).dimension


def _power(terms: Terms, symbols: tuple[str, ...]) -> Fraction:
    return sum((power for symbol, power in terms if unprefixed(symbol) in symbols), Fraction(0))


def _is_alone(terms: Terms, symbols: tuple[str, ...]) -> bool:
    return len(terms) == 1 and _power(terms, symbols) == 1


def _halves(terms: Terms) -> int:
    """1 for a unit that counts reversals, −1 for one that counts cycles."""
    return bool(_power(terms, ("reversals",))) - bool(_power(terms, ("cycles",)))


def _kind(terms: Terms) -> tuple[str, ...]:
    """Which sort of pure number this is: an angle, a count or a ratio."""
    return next((kind for kind in (_ANGLES, COUNTS, tuple(RATIOS)) if _power(terms, kind)), ())


def _turns_to_angle(written: Terms, box: Terms) -> Fraction:
    """The power of 2π between the two: 1 from rpm to rad/s, −1 back."""

    def turns(terms: Terms) -> Fraction:
        return Fraction(1) if dict(terms) == {"min": -1} else _power(terms, _TURNS)

    surplus = turns(written) - turns(box)
    return surplus if surplus == _power(box, _ANGLES) - _power(written, _ANGLES) else Fraction(0)
