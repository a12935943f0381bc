"""Equations with no closed form: the bracketed solver, and the iteration that a key shows."""

import math
from collections.abc import Callable

from stepmark.notation.numbers import round_figures

_MAX_TRIALS = 7


class NoRoot(ValueError):
    pass


def _spans_decades(low: float, high: float) -> bool:
    return low > 0 and high > 1000 * low


def find_root(difference: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import brentq

    low, high = sorted((low, high))
    # An equation may have no value at an end itself, as x/(b − x) has none at b.
    for inset in (0.0, 1e-12):
        try:
            if _spans_decades(low, high):
                ends = math.log(low) + inset, math.log(high) - inset
                return math.exp(brentq(lambda u: difference(math.exp(u)), *ends, xtol=1e-13))
            ends = low + inset * (high - low), high - inset * (high - low)
            return float(brentq(difference, *ends, xtol=1e-15 * (high - low) + 1e-300))
        except (ArithmeticError, ValueError, RuntimeError):
            continue
    raise NoRoot(f"its two sides do not cross once between {low:.4g} and {high:.4g}")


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
