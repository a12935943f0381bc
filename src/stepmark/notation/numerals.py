"""The figures in an answer: separators, powers of ten, fractions and infinity."""

from __future__ import annotations

import math
import re
from typing import NamedTuple


class Reading(NamedTuple):
    """One way to read an answer.

    `half_step` is half the last written place, counting at least two figures; 0 if it is exact.
    `decimal_mark` is the mark that the writer uses if this reading is right; empty if unknown.
    """

    value: float
    half_step: float
    decimal_mark: str

    def scaled(self, factor: float) -> Reading:
        if factor == 1:
            return self
        # Units hold fifteen figures, so fourteen make 1500 rpm exactly 25 Hz.
        value, half_step = (float(f"{x * factor:.14g}") for x in (self.value, self.half_step))
        if self.value and math.isfinite(self.value) and not 0 < abs(value) < math.inf:
            raise ReadingError("out_of_range")
        return Reading(value, half_step, self.decimal_mark)


class ReadingError(ValueError):
    """An answer that cannot be read; `reason` is a phrase in `reading.toml`."""

    def __init__(self, reason: str, **values: object) -> None:
        super().__init__(reason)
        self.reason = reason
        self.values = values


_OTHER_MARK = {".": ",", ",": "."}
_POWER = r"10 ?(?:\^|\*\*) ?"
_EXPONENT = r"[-+]? ?\d+(?:[.,]\d+)?"
_TIMES = r"(?:[x*·]|\\times|\\cdot)"
# A space joins digits only where it can be a thousands gap: not in `2 10^6`, `50 1/s` or `1 1/2`.
_FIGURES = re.compile(
    rf"(?:\d|[.,](?=\d))(?:\d|(?!\.{_POWER})[.,'](?=\d)| (?=\d{{3}}(?!\d))"
    rf"|(?<=[ .,]\d{{3}}) (?=\d\d?(?![\d/^*.,]| [/^*])))*(?:[.,](?=e[-+]?\d))?",
    re.ASCII | re.IGNORECASE,
)
# `1 e 2` is Italian for "1 and 2".
_E_NOTATION = re.compile(r"(?! e \d) ?[eE] ?([-+]? ?\d+)", re.ASCII)
_TEN_TO = re.compile(rf"{_POWER}(?:[({{] ?({_EXPONENT}) ?[)}}]|({_EXPONENT}))", re.ASCII)
_TIMES_SIGN = re.compile(rf" ?{_TIMES} ?|[ .]", re.IGNORECASE)
_FLATTENED_POWER = re.compile(rf" ?{_TIMES} ?10([-+]\d+)", re.ASCII | re.IGNORECASE)
_MIXED_FRACTION = re.compile(r"(\d{1,9}) (\d\d?)/(\d\d?)(?![\d.,])", re.ASCII)
_OVER = re.compile(r" ?/ ?(\()?(?=[.,]?\d)", re.ASCII)
_WRITTEN = re.compile(r"(?P<whole>.*?)(?:(?P<mark>[.,])(?P<decimals>(?:\d{3} )*\d*))?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([ '.,])\d{3}(?:\1\d{3})*|[1-9]\d?(,)(?:\d\d,)+\d{3}")
_ENDLESS = (
    r"(?:(?:vita|durata|life)(?: a fatica)? )?"
    r"(?:∞|\\infty|(?:inf(?:ty|inity|init[eoai])?|oo|unlimited|endless|illimitat[oaie])\b\.?)"
    r"(?: (?:fatigue )?life(?:time)?\b| vita\b| durata\b)?"
)
_INFINITY = re.compile(rf"{_ENDLESS}(?: ?\({_ENDLESS}\))?", re.IGNORECASE)


def read_figures(whole: str, decimals: str, mark: str, exponent: int = 0) -> Reading:
    """The reading of digits before and after a decimal mark, times a power of ten."""
    significant = (whole + decimals).lstrip("0")
    if not significant:
        return Reading(0.0, 0.0, mark)
    value = float(f"{whole}.{decimals}e{exponent}")
    if not 0 < value < math.inf:
        raise ReadingError("out_of_range")
    figures = len(significant if decimals else significant.rstrip("0"))
    place = exponent - len(decimals) + len(significant) - max(figures, 2)
    return Reading(value, float(f"5e{place - 1}"), mark)


def read_numeral(text: str) -> tuple[list[Reading], str]:
    """The readings of the unsigned number that starts the text, and the text that is left."""
    if endless := _INFINITY.match(text):
        return [Reading(math.inf, 0.0, "")], text[endless.end() :]
    if (mixed := _MIXED_FRACTION.match(text)) and int(mixed[2]) < int(mixed[3]):
        whole, numerator, denominator = map(int, mixed.groups())
        return [Reading(whole + numerator / denominator, 0.0, "")], text[mixed.end() :]
    above, rest = _scientific(text, times_ten=True)
    if not (over := _OVER.match(rest)):
        return above, rest
    # Without brackets `1/2·10^6` has two meanings, so its power is left unread.
    below, rest = _scientific(rest[over.end() :], times_ten=bool(over[1]))
    if over[1] and not rest.startswith(")"):
        raise ReadingError("several_numbers")
    return _quotients(above, below, text), rest[1:] if over[1] else rest


def _quotients(above: list[Reading], below: list[Reading], text: str) -> list[Reading]:
    quotients: dict[float, Reading] = {}
    for a in above:
        for b in below:
            if b.value == 0:
                raise ReadingError("division_by_zero")
            if len(marks := {a.decimal_mark, b.decimal_mark} - {""}) < 2:
                value = a.value / b.value
                if a.value and not 0 < value < math.inf:
                    raise ReadingError("out_of_range")
                quotients.setdefault(value, Reading(value, 0.0, "".join(marks)))
    if not quotients:
        raise ReadingError("separators", written=text)
    return list(quotients.values())


def _scientific(text: str, *, times_ten: bool) -> tuple[list[Reading], str]:
    if power := _TEN_TO.match(text):
        return [_with_power("1", power[1] or power[2])], text[power.end() :]
    if not (figures := _FIGURES.match(text)):
        raise ReadingError("not_a_number")
    end = figures.end()
    power = _E_NOTATION.match(text, end)
    if times_ten and not power:
        sign = _TIMES_SIGN.match(text, end)
        power = _FLATTENED_POWER.match(text, end) or (sign and _TEN_TO.match(text, sign.end()))
    if power:
        return [_with_power(figures[0], power[power.lastindex or 1])], text[power.end() :]
    return [read_figures(*parts) for parts in _separate(figures[0])], text[end:]


def _with_power(figures: str, exponent: str) -> Reading:
    parts = _separate(figures)[0]
    exponent = exponent.replace(" ", "")
    power = float(exponent.replace(",", "."))
    if abs(power) > 400:
        raise ReadingError("out_of_range")
    mark = exponent.strip("+-0123456789")
    if not mark:
        return read_figures(*parts, int(power))
    # In `10^6.15` it is the exponent that was rounded; the value still counts two figures.
    whole = math.floor(power)
    value = read_figures(*parts, whole).scaled(10 ** (power - whole)).value
    if not value:
        return Reading(0.0, 0.0, mark)
    spread = value * (10 ** (0.5 * 10.0 ** -len(exponent.partition(mark)[2])) - 1)
    return Reading(value, min(spread, 0.05 * 10.0 ** math.floor(math.log10(value))), mark)


def _separate(figures: str) -> list[tuple[str, str, str]]:
    """Each way to split figures into whole digits, decimals and the decimal mark they imply."""
    ways = []
    written = _WRITTEN.fullmatch(figures)
    assert written is not None  # The pattern fits any text.
    whole, mark = written["whole"], written["mark"] or ""
    if mark not in whole or not mark:
        grouped = _GROUPED.fullmatch(whole)
        if grouped or whole.isdigit() or not whole:
            decimals = (written["decimals"] or "").replace(" ", "")
            ways.append((re.sub(r"\D", "", whole), decimals, mark))
    if mark and _GROUPED.fullmatch(figures):
        ways.append((figures.replace(mark, ""), "", _OTHER_MARK[mark]))
    if not ways:
        raise ReadingError("separators", written=figures)
    return ways
