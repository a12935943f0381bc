"""Read a numeric answer as people type it. docs/answers.md lists the forms."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Real

from stepmark.languages import say
from stepmark.notation.conversion import conversion_factor
from stepmark.notation.numerals import Reading, ReadingError, read_figures, read_numeral
from stepmark.notation.unit_names import CURRENCIES, look_up
from stepmark.notation.unit_text import normalise
from stepmark.notation.units import Unit, unit_label

MAX_ANSWER_LENGTH = 500


@dataclass(frozen=True, slots=True)
class Blank:
    """No answer."""


@dataclass(frozen=True, slots=True)
class Unreadable:
    """`reason` is a phrase such as `reading.too_long`, and `values` fill it in."""

    reason: str
    values: Mapping[str, object] = field(default_factory=dict, hash=False)

    def message(self, language: str) -> str:
        values = {
            name: unit_label(value, language) if isinstance(value, Unit) else value
            for name, value in self.values.items()
        }
        return say(language, self.reason, **values)


@dataclass(frozen=True, slots=True)
class WrongUnit:
    """A number with a unit of another dimension."""

    written: str


@dataclass(frozen=True, slots=True)
class Number:
    """One reading in the step's unit, or two for the likes of `231.156`: the decimal one first."""

    readings: tuple[Reading, ...]


_PLAIN = re.compile(r"(-?)(\d{1,15})(?:([.,])(\d{1,20}))?(?:e([-+]?\d\d?))?", re.ASCII)
_TWO_LINES = re.compile(r"\d ?[\t\r\n]\s*\d")
_EQUALS = re.compile(r"=>|->|[=≈≃≅~∼→⇒]+|:(?! ?\d)|(?<!\d):")
_BOUND = re.compile(r"[<>≤≥≠⩽⩾]|!=")
_ALTERNATIVE = re.compile(r"\d.*(?: (?:or|and|o|oppure|e) |;|, |,[^\W\d])", re.IGNORECASE)
_NUMBER_THEN_NAME = re.compile(r"-?\d[\d.,]*(?: [^\W\d]\S*)? ([^\W\d][\w']*)")
_ROUGHLY = r"(?:circa|ca|about|around|roughly|approx(?:imately)?)"
_BEFORE = re.compile(rf"^{_ROUGHLY}(?:\. ?| |(?=\d))", re.IGNORECASE)
_AFTER = re.compile(rf"(?: {_ROUGHLY})?(?:(?<=\d)[.,]-|[.,;])?$", re.IGNORECASE)
_CURRENCY = "|".join(map(re.escape, sorted({*CURRENCIES, *CURRENCIES.values(), "euro"})))
_SIGN_AND_CURRENCY = re.compile(rf"([-+]?) ?(?:({_CURRENCY}) ?([-+]?) ?)?", re.IGNORECASE)
_MULTIPLES = {
    1e3: "thousand thousands mila migliaia",
    1e6: "million millions milione milioni mln mio",
    1e9: "billion billions miliardo miliardi mld bn",
}
_MULTIPLE_WORDS = {word: size for size, words in _MULTIPLES.items() for word in words.split()}
_MULTIPLE_LETTERS = {"k": 1e3, "K": 1e3, "M": 1e6}
_FIRST_WORD = re.compile(r"([A-Za-z]+)(?:\.? (?:(?:of|di) )?|$)")
_BRACKETED = re.compile(r"\[([^][]*)\]|\(([^()]*)\)")


def is_blank(answer: object) -> bool:
    """Nothing, or only the dashes, slash or question mark that stand for nothing."""
    if not isinstance(answer, str):
        return answer is None
    return not answer[:1].isalnum() and not normalise(answer).strip(" -_/?.")


def read_number(answer: object, unit: Unit) -> Blank | Unreadable | WrongUnit | Number:
    """Read text or a Python number as a value in the step's unit. This never raises."""
    try:
        if not isinstance(answer, str):
            return Blank() if answer is None else _from_python(answer)
        if plain := _PLAIN.fullmatch(answer):
            return _from_plain(*plain.groups(""))
        if is_blank(answer):
            return Blank()
        if len(answer.strip()) > MAX_ANSWER_LENGTH:
            raise ReadingError("too_long", limit=MAX_ANSWER_LENGTH)
        if _TWO_LINES.search(answer):
            raise ReadingError("several_numbers")
        return _from_text(normalise(answer), unit)
    except ReadingError as error:
        return Unreadable(f"reading.{error.reason}", error.values)


def _from_plain(minus: str, whole: str, mark: str, decimals: str, exponent: str) -> Number:
    """Most answers are bare figures, and need none of the work of `_from_text`."""
    if len(decimals) == 3 and len(whole) <= 3 and whole[0] != "0" and not exponent:
        readings = read_numeral(whole + mark + decimals)[0]
    else:
        readings = [read_figures(whole, decimals, mark, int(exponent or 0))]
    return Number(tuple([_with_sign(reading, bool(minus)) for reading in readings]))


def _with_sign(reading: Reading, negative: bool) -> Reading:
    if negative and reading.value:
        return Reading(-reading.value, reading.half_step, reading.decimal_mark)
    return reading


def _from_python(answer: object) -> Number:
    if isinstance(answer, bool) or not isinstance(answer, float | int | Real | Decimal):
        raise ReadingError("not_a_number")
    try:
        value = float(answer)
    except (OverflowError, ValueError):
        raise ReadingError("out_of_range") from None
    if math.isnan(value):
        raise ReadingError("not_a_number")
    if math.isinf(value):
        return Number((Reading(value, 0.0, ""),))
    # Fifteen figures drop binary noise: a spreadsheet's 0.30000000000000004 was typed as 0.3.
    figures, _, exponent = f"{abs(value):.15g}".partition("e")
    whole, _, decimals = figures.partition(".")
    return Number((_with_sign(read_figures(whole, decimals, "", int(exponent or 0)), value < 0),))


def _from_text(text: str, unit: Unit) -> WrongUnit | Number:
    text = _AFTER.sub("", _BEFORE.sub("", _result(text.strip("'\"“”«» "))), count=1)
    lead = _SIGN_AND_CURRENCY.match(text)
    assert lead is not None  # Every part of the pattern is optional.
    sign, currency, later_sign = lead.groups("")
    if sign and later_sign:
        raise ReadingError("not_a_number")
    readings, rest = read_numeral(text[lead.end() :])
    factor, written = _multiple(rest.strip(), unit)
    if bracketed := _BRACKETED.fullmatch(written):
        written = (bracketed[1] or bracketed[2] or "").strip()
        written = "" if written == "-" else written
    if written := f"{currency} {written}".strip():
        conversion = conversion_factor(written, unit)
        if conversion is None:
            return WrongUnit(written)
        factor *= conversion
    negative = "-" in (sign, later_sign)
    return Number(tuple(_with_sign(reading.scaled(factor), negative) for reading in readings))


def _result(text: str) -> str:
    """What follows the last `=`, unless the text gives a limit or more than one result."""
    *earlier, last = (part.strip() for part in _EQUALS.split(text))
    if any(_BOUND.search(part) for part in (*earlier, last)) or "!=" in text:
        raise ReadingError("bound")
    for position, part in enumerate(earlier):
        if position or part[:1].isdigit():
            name = _NUMBER_THEN_NAME.fullmatch(part) if position else None
            second_name = name and not look_up(name[1], any_case=True) and name[1] != "pi"
            if second_name or _ALTERNATIVE.search(re.sub(r"\([^()]*\)", "", part)):
                raise ReadingError("several_numbers")
    return last


def _multiple(text: str, unit: Unit) -> tuple[float, str]:
    """Split `million`, or the `k` and `M` of a count or a sum of money, from the unit after it."""
    if word := _FIRST_WORD.match(text):
        size = _MULTIPLE_WORDS.get(word[1].lower())
        if not size and all(base in CURRENCIES for base, _ in unit.dimension):
            size = _MULTIPLE_LETTERS.get(word[1])
        if size:
            return size, text[word.end() :]
    return 1.0, text
