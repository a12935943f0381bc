"""Units: their size, their dimension and how they print."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from stepmark.languages import phrases
from stepmark.notation.unit_names import (
    CURRENCIES,
    PREFIXED,
    Dimension,
    Terms,
    look_up,
    measure,
    unprefixed,
)
from stepmark.notation.unit_text import UnitError, names_in, normalise, split_unit


@dataclass(frozen=True)
class Unit:
    """A unit as written, its factor to coherent SI, its dimension and its label for print."""

    text: str
    factor: float
    dimension: Dimension
    label: str

    def __hash__(self) -> int:
        return hash(self.text)  # a dimension's fractions are slow to hash


ONE = Unit("", 1.0, (), "")

RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_FAMILIAR = "mm mm^2 mm^3 mm^4 N N*m N/mm MPa N*mm^2 N/mm^3 MPa*m^0.5 MPa^2 1/MPa 1/mm kg s 1/s"
_FAMILIAR += " m/s m/s^2 kg/m^3 kg/s m^3/s kg*m^2 W W/m^2 W/K W/(m*K) W/(m^2*K) J/K J/(kg*K) V Ω"
_BASE_SYMBOLS = {"mass": "kg", "length": "m", "time": "s", "current": "A", "temperature": "K"}
_BASE_SYMBOLS |= {"substance": "mol", "luminosity": "cd"}


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """Read an author's unit, such as `N*m`, `kNm`, `N/mm^2` or `%`. Capitals matter."""
    terms = unit_terms(text)
    return unit_from_terms(text, terms) if terms else ONE


@lru_cache(maxsize=1024)
def unit_terms(text: str) -> Terms:
    """The symbols in an author's unit, with their exponents."""
    text = normalise(text)
    if text in ("", "1", "-"):
        return ()
    meanings = {}
    for name in names_in(text):
        if not (found := look_up(name)):
            near = " or ".join("*".join(symbols) for symbols in look_up(name, any_case=True))
            remedy = f"Did you mean {near}?" if near else "Write it like N*m, N/mm^2, kW or cycles."
            raise UnitError(f"'{name}' is not a known unit. {remedy}")
        meanings[name] = found[0]
    if "mK" in meanings and re.search(r"/\s?\(?mK", text):
        meanings["mK"] = ("m", "K")
    return split_unit(text, meanings, strict=True)


def unit_from_terms(text: str, terms: Terms) -> Unit:
    label = _label(terms, "en")
    if dict(terms) in ({"°C": 1}, {"°F": 1}) and len(terms) == 1:
        # A scale with an offset converts to nothing: no factor is right for both a temperature
        # and a difference of temperatures.
        return Unit(text, 1.0, terms, label)
    if sum(abs(math.log10(measure(symbol)[0]) * power) for symbol, power in terms) > 100:
        raise UnitError("This unit is too large or too small to compute with.")
    factor = 1.0
    powers: dict[str, Fraction] = {}
    for symbol, power in terms:
        size, dimension = measure(symbol)
        factor *= size ** float(power)
        for base, exponent in dimension:
            powers[base] = powers.get(base, Fraction(0)) + exponent * power
    dimension = tuple(sorted((base, power) for base, power in powers.items() if power))
    return Unit(text, float(f"{factor:.15g}"), dimension, label)


@lru_cache(maxsize=1024)
def unit_label(unit: Unit, language: str) -> str:
    """The label, with its words in the language: `cicli`, `giri/min`."""
    try:
        return _label(unit_terms(unit.text), language) or unit.label
    except UnitError:
        return unit.label


@lru_cache(maxsize=256)
def describe_dimension(dimension: Dimension) -> str:
    """A familiar unit of this dimension, for error messages."""
    if not dimension:
        return "a pure number"
    for unit in map(parse_unit, _FAMILIAR.split()):
        if unit.dimension == dimension:
            return unit.label
    powers = dict(dimension)
    mass = powers.get("mass", 0)
    if mass and powers.get("time") == -2 * mass and set(powers) <= {"mass", "length", "time"}:
        terms = (("N", powers["mass"]), ("mm", powers.get("length", Fraction(0)) - mass))
        return _label(tuple(term for term in terms if term[1]), "en")
    symbols = {base: symbol for base, symbol in _BASE_SYMBOLS.items() if base in powers}
    symbols |= {base: base for base in powers if base not in symbols}
    return _label(tuple((symbol, powers[base]) for base, symbol in symbols.items()), "en")


def _label(terms: Terms, language: str) -> str:
    above = [_raised(_word(s, language, "unit"), power) for s, power in terms if power > 0]
    below = [_raised(_word(s, language, "per"), -power) for s, power in terms if power < 0]
    if not below:
        return "·".join(above)
    under = below[0] if len(below) == 1 else f"({'·'.join(below)})"
    return f"{'·'.join(above) or '1'}/{under}"


def _word(symbol: str, language: str, form: str) -> str:
    plain = unprefixed(symbol)
    prefix = PREFIXED[symbol][0] if symbol in PREFIXED else ""
    words = phrases(language, "reading")
    word = words.get(f"{form}_{plain}") or words.get(f"unit_{plain}")
    return prefix + (word or CURRENCIES.get(plain, plain))


def _raised(word: str, power: Fraction) -> str:
    if power.denominator == 1:
        return word if power == 1 else word + str(power).translate(RAISED)
    return f"√{word}" if power == Fraction(1, 2) else f"{word}^({power})"
