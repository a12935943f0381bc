"""Equations with no closed form: the bracketed solver, and the iteration that a key shows."""

import math
from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress

from stepmark.notation.numbers import round_figures

_MAX_TRIALS = 7
_PLACES = range(2**27)
_MAX_SEARCHES = 4
_STRAIGHT = 1e-7
"""Over a bracket this narrow for its size, a straight line gives all the figures of a float."""


class NoRoot(ValueError):
    pass


def _spans_decades(low: float, high: float) -> bool:
    return low > 0 and high > 1000 * low


def find_root(difference: Callable[[float], float], low: float, high: float) -> float:
    """By bisection: a cleverer method saves microseconds, and importing SciPy costs a second."""
    low, high = sorted((low, high))
    # An equation may have no value at an end itself, as x/(b − x) has none at b.
    for inset in (0.0, 1e-12):
        try:
            if _spans_decades(low, high):
                ends = math.log(low) + inset, math.log(high) - inset
                return math.exp(_crossing(lambda u: difference(math.exp(u)), *ends))
            ends = low + inset * (high - low), high - inset * (high - low)
            return _crossing(difference, *ends)
        except (ArithmeticError, ValueError):
            continue
    raise NoRoot(f"its two sides do not cross once between {low:.4g} and {high:.4g}")


def _crossing(difference: Callable[[float], float], low: float, high: float) -> float:
    at_low, at_high = difference(low), difference(high)
    if at_low == 0 or at_high == 0:
        return high if at_low else low
    if not (at_low < 0 < at_high or at_high < 0 < at_low) or math.isinf(high - low):
        raise ValueError
    with suppress(ArithmeticError, ValueError):
        if low < 0 < high and difference(0.0) == 0:
            return 0.0
    sense, step = math.copysign(1.0, at_high), high - low

    def rise(place: int) -> float:
        if (value := difference(low + place * step)) != value:
            raise ValueError
        return sense * value

    for _ in range(_MAX_SEARCHES):
        step /= len(_PLACES)
        low += (bisect_left(_PLACES, 0.0, lo=1, key=rise) - 1) * step
        if step < _STRAIGHT * abs(low):
            break
    below, above = rise(0), rise(1)
    share = below / (below - above) if below < 0 <= above and math.isfinite(above - below) else 1.0
    return low + share * step


def is_root(difference: Callable[[float], float], x: float) -> bool:
    """False at a pole or a jump, and for a root that squaring brought in."""
    here = difference(x)
    nudge = abs(x) * 1e-3 or 1e-9
    for other in (x + nudge, x - nudge):
        try:
            return abs(here) <= 1e-3 * abs(difference(other) - here)
        except (ArithmeticError, ValueError):
            continue
    return here == 0


def trials(
    sides: Callable[[float], tuple[float, float]], root: float, low: float, high: float
) -> list[float]:
    """Values that a person would try: two round ones about the root, then the secant method."""
    low, high = sorted((low, high))
    if root == 0:
        return [0.0]
    in_logs = _spans_decades(low, high)
    decade = 10 ** math.floor(math.log10(abs(root)))
    if in_logs:
        first, second = decade, 10 * decade
    else:
        step = decade / 2 if abs(root) >= 2 * decade else decade / 5
        first = math.floor(root / step) * step
        second = first + step
    tried = [round_figures(min(max(x, low), high), 4) for x in (first, second)]

    def miss(x: float) -> float:
        left, right = sides(x)
        return math.log(left / right) if left > 0 and right > 0 else left - right

    scale, unscale = (math.log, math.exp) if in_logs else (float, float)
    try:
        misses = [miss(x) for x in tried]
        while len(tried) < _MAX_TRIALS - 1 and abs(tried[-1] - root) > 1e-3 * abs(root):
            (a, b), (miss_a, miss_b) = map(scale, tried[-2:]), misses[-2:]
            x = round_figures(unscale(b - miss_b * (b - a) / (miss_b - miss_a)), 4)
            if not low <= x <= high:
                break
            misses.append(miss(x))
            tried.append(x)
    except (ArithmeticError, ValueError):
        tried = tried if len(tried) > 2 else []
    if not tried or abs(tried[-1] - root) > 1e-3 * abs(root):
        tried.append(round_figures(root, 4))
    return tried
