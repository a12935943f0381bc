"""Take a written unit apart into names and exponents."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction

from stepmark.notation.unit_names import Terms

MAX_UNIT_LENGTH = 60
_MAX_EXPONENT = 12

Meanings = dict[str, tuple[str, ...]]
"""The symbols that each written name stands for."""


class UnitError(ValueError):
    """A unit that cannot be read; the message says why and what to write."""


_RAISED = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_LOOKALIKES = str.maketrans(
    {"º": "°", "˚": "°"}
    | dict.fromkeys("−–—‐‑‒﹣", "-")
    | dict.fromkeys("⋅∙•・×✕⨯∗", "·")
    | dict.fromkeys("⁄∕÷", "/")
    | dict.fromkeys("’‘ʼ´′`", "'")
    | {"ϵ": "ε", "ˆ": "^", "٫": ",", "，": ",", "。": "."}
)


def normalise(text: str) -> str:
    """One form for each sign that keyboards type in several; raised digits become `^2`."""
    if not text.isascii():
        text = _RAISED.sub(lambda raised: "^" + raised[0], text).replace("^^", "^")
        text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text).replace("^½", "^(1/2)")
        text = unicodedata.normalize("NFKC", text.replace("½", "1/2").translate(_LOOKALIKES))
        text = "".join(c for c in text if unicodedata.category(c) != "Cf")
        text = text.translate(_LOOKALIKES).replace("μ", "µ")
    return " ".join(text.split())


_NAME = re.compile(r"[%‰]|°\s?[CFK]\b|(?:[^\W\d_]|[°€$£¥₹])+")
_NUMBER = r"[-+]?\d+(?:[.,]\d+)?"
_EXPONENT = re.compile(
    rf"\s?(?:\^|\*\*)\s?(?:[({{]\s?({_NUMBER})(?:/([1-9]\d*))?\s?[)}}]|(-?1/2|{_NUMBER}))|(-?[1-9])"
)
_OVER = re.compile(r"\s?/\s?|\s(?:per|al)\s|\sall'")
_TIMES = re.compile(r"\s?[*·.-]\s?|\sx\s|\s|")
_ROOT = re.compile(r"√\s?|sqrt\s?")


def names_in(text: str) -> list[str]:
    """The distinct names in a normalised unit."""
    names = _NAME.findall(_OVER.sub("/", _ROOT.sub("√", text)).replace(" x ", " "))
    return list(dict.fromkeys(name.replace(" ", "") for name in names))


def split_unit(text: str, meanings: Meanings, *, strict: bool) -> Terms:
    """The symbols in a normalised unit, with their exponents.

    All that follows a `/` is below the line, as in `J/kg K`; `strict` asks for brackets instead.
    """
    if len(text) > MAX_UNIT_LENGTH:
        raise UnitError(f"A unit is at most {MAX_UNIT_LENGTH} characters long.")
    text = _ROOT.sub("√", "1" + text if text.startswith("/") else text)
    terms, end = _product(text, 0, meanings, strict)
    if end < len(text):
        raise UnitError("A bracket is closed that was never opened.")
    if any(not 0 < abs(power) <= _MAX_EXPONENT for _, power in terms):
        raise UnitError(f"An exponent must be between -{_MAX_EXPONENT} and {_MAX_EXPONENT}, not 0.")
    return terms


def _product(text: str, at: int, meanings: Meanings, strict: bool) -> tuple[Terms, int]:
    terms, at = _factor(text, at, meanings, strict)
    sign = 1
    while text[at:].lstrip()[:1] not in ("", ")"):
        if over := _OVER.match(text, at):
            sign, at = -1, over.end()
        elif strict and sign < 0:
            raise UnitError("Put brackets round all that is below the line, as in W/(m*K).")
        elif times := _TIMES.match(text, at):
            at = times.end()
        more, at = _factor(text, at, meanings, strict)
        terms += tuple((name, sign * power) for name, power in more)
    return terms, at + text.startswith(" ", at)


def _factor(text: str, at: int, meanings: Meanings, strict: bool) -> tuple[Terms, int]:
    terms: Terms
    glued: Terms = ()
    if root := _ROOT.match(text, at):
        terms, at = _factor(text, root.end(), meanings, strict)
        return tuple((name, power / 2) for name, power in terms), at
    if text.startswith("(", at):
        terms, at = _product(text, at + 1 + text.startswith("( ", at), meanings, strict)
        if not text.startswith(")", at):
            raise UnitError("A bracket is opened and never closed.")
        at += 1
    elif (name := _NAME.match(text, at)) and (symbols := meanings.get(name[0].replace(" ", ""))):
        # In `Nmm^2` the exponent belongs to the millimetre alone.
        glued = tuple((symbol, Fraction(1)) for symbol in symbols[:-1])
        terms, at = ((symbols[-1], Fraction(1)),), name.end()
    elif (at == 0 or text[at - 1] == "(") and re.match(r"1\s?/", text[at:]):
        return (), at + 1
    else:
        place = f"at '{text[at:]}'" if text[at:] else "at the end"
        raise UnitError(f"A unit's name is missing {place}. Write it like N*m, N/mm^2 or 1/s.")
    if exponent := _EXPONENT.match(text, at):
        above = Fraction((exponent[1] or exponent[3] or exponent[4]).replace(",", "."))
        raised = above / int(exponent[2] or 1)
        terms, at = tuple((name, power * raised) for name, power in terms), exponent.end()
    return glued + terms, at
