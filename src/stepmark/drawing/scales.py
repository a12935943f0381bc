"""An axis's limits, grid and numbers."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stepmark.drawing.glyphs import Points
from stepmark.drawing.lettering import SMALL, typeset
from stepmark.drawing.numerals import numeral, power_of_ten
from stepmark.drawing.specs import Axis
from stepmark.notation.layout import Line

_NOISE = 1e-9
_HUGE = 1e100


@dataclass(frozen=True, slots=True)
class Scale:
    """`numbers` are in order of importance: those that find no room are left out."""

    low: float
    high: float
    log: bool
    numbers: tuple[tuple[float, Line], ...] = ()
    grid: tuple[float, ...] = ()

    def share(self, values: ArrayLike) -> Points:
        """How far along each value is, from 0 to 1; not finite where it has no place."""
        array = np.asarray(values, dtype=float)
        with np.errstate(all="ignore"):
            if not self.log:
                return np.asarray((array - self.low) / (self.high - self.low))
            low, high = math.log(self.low), math.log(self.high)
            return np.asarray((np.log(array) - low) / (high - low))


def fitted(axis: Axis, values: Points, language: str, length: float, level: bool) -> Scale:
    """A scale `length` mm long, `level` or upright, that holds the values."""
    values = values[(abs(values) < _HUGE) & (values > (1 / _HUGE if axis.log else -math.inf))]
    low, high = _extent(axis, values)
    if axis.log:
        low, high = axis.low or _round_log(low, high, -1), axis.high or _round_log(low, high, 1)
    step = _step((high - low) / max(2.0, length / (14 if level else 11)))
    for _ in range(3 if level else 0):
        texts = (typeset(line, SMALL) for _, line in _numbers(step, low, high, language))
        if max((text.width for text in texts), default=0) + 2 > length * step / (high - low + step):
            step = _step(2.2 * step)
    fine = step / 2
    if not axis.log and axis.numbers:
        low = math.floor(low / fine + _NOISE) * fine if axis.low is None else low
        high = math.ceil(high / fine - _NOISE) * fine if axis.high is None else high
    if not axis.numbers or not (len(values) or axis.high is not None):
        return Scale(low, high, axis.log)
    if axis.log and high / low > 3:
        return _decades(low, high, language, length)
    return Scale(
        low, high, axis.log, _numbers(step, low, high, language), multiples(fine, low, high)
    )


def _numbers(step: float, low: float, high: float, language: str) -> tuple[tuple[float, Line], ...]:
    decimals = max(0, -math.floor(math.log10(step) + _NOISE))
    plain = (decimals < 6 and step < 1e6) or max(abs(low), abs(high)) > 1e4 * step
    return tuple(
        (value, numeral(value, language, (decimals if value else 0) if plain else None))
        for value in multiples(step, low, high)
    )


def multiples(step: float, low: float, high: float) -> tuple[float, ...]:
    first, last = math.ceil(low / step - _NOISE), math.floor(high / step + _NOISE)
    return tuple(n * step for n in range(first, last + 1))


def _extent(axis: Axis, values: Points) -> tuple[float, float]:
    """The given limits, or the data's own with a little room."""
    forward, back = (math.log10, lambda x: 10.0**x) if axis.log else (float, float)
    given = [limit for limit in (axis.low, axis.high) if limit is not None]
    held = np.append(values, given).clip(
        -math.inf if axis.low is None else axis.low, math.inf if axis.high is None else axis.high
    )
    low, high = (forward(held.min()), forward(held.max())) if len(held) else (0.0, 1.0)
    room = 0.04 * (high - low)
    if high - low <= _NOISE * abs(high) + 1 / _HUGE:
        room = 0.5 if axis.log or abs(high) < 2 / _HUGE else abs(high) / 2
    elif axis.log and high - low >= 2:
        room = 0.0
    from_zero = not axis.log and (0 <= low < 0.3 * high or (low == 0 and axis.high is None))
    bottom = 0.0 if from_zero else back(low - room)
    return (
        bottom if axis.low is None else axis.low,
        back(high + room) if axis.high is None else axis.high,
    )


def _round_log(low: float, high: float, sense: int) -> float:
    value = high if sense > 0 else low
    decade = 10.0 ** math.floor(math.log10(value))
    digits = (
        (1, 10) if high / low > 300 else (1, 2, 5, 10) if high / low > 20 else (1.5, *range(1, 11))
    )
    return sense * min(
        sense * digit * decade for digit in digits if sense * (digit * decade / value - 1) > -_NOISE
    )


def _step(rough: float) -> float:
    decade = 10.0 ** math.floor(math.log10(rough))
    return min((digit * decade for digit in (1, 2, 5, 10)), key=lambda s: abs(math.log(s / rough)))


def _decades(low: float, high: float, language: str, length: float) -> Scale:
    span = math.log10(high) - math.log10(low)
    stride = math.ceil(span * 7 / length)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)

    def places(*digits: float) -> list[tuple[float, int]]:
        every = ((digit * 10.0**n, n) for digit in digits for n in powers if n % stride == 0)
        return [(x, n) for x, n in every if low * (1 - _NOISE) <= x <= high * (1 + _NOISE)]

    grid = tuple(x for x, _ in places(*range(2, 10))) if length / span > 9 else ()
    if span > 2.5 or (span >= 2 and (high > 1e4 or low < 1e-3)):
        numbers = [(x, power_of_ten(n)) for x, n in places(1)]
    else:
        digits = (1, 2, 5) if span > 1.4 else (1, 2, 5, 3, 4, 7, 1.5, 6, 8)
        numbers = [(x, numeral(x, language)) for x, _ in places(*digits)]
    return Scale(low, high, True, tuple(numbers), grid)
