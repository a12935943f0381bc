"""Curve fits of the design charts, which templates call by name."""

import math
from collections.abc import Callable
from dataclasses import dataclass


class OutOfRange(ValueError):
    """A fit was asked for a point that its chart does not cover."""


@dataclass(frozen=True)
class Fit:
    """Each parameter is a name and the unit it is taken in, or None for a text argument."""

    function: Callable[..., float]
    parameters: tuple[tuple[str, str | None], ...]


# Relative slack at the ends of a range: (50 - 49.6)/2/2 must count as 0.1.
_NOISE = 1e-9

SHOULDER_RANGES = {"bending": (0.1, 20.0), "tension": (0.1, 20.0), "torsion": (0.25, 4.0)}
"""The step height over the fillet radius, (D − d)/(2r), that each Kt fit covers."""
SIZE_RANGE = (2.79, 254.0)
NEUBER_RANGE = (340.0, 1700.0)
PETERSON_RANGE = (550.0, math.inf)

# Rows are C1..C4 as (p, q, s), for C = p + q √x + s x. The second table holds above x = 2.
_SHOULDER = {
    "bending": (
        (
            (0.947, 1.206, -0.131),
            (0.022, -3.405, 0.915),
            (0.869, 1.777, -0.555),
            (-0.810, 0.422, -0.260),
        ),
        (
            (1.232, 0.832, -0.008),
            (-3.813, 0.968, -0.260),
            (7.423, -4.868, 0.869),
            (-3.839, 3.070, -0.600),
        ),
    ),
    "tension": (
        (
            (0.926, 1.157, -0.099),
            (0.012, -3.036, 0.961),
            (-0.302, 3.977, -1.744),
            (0.365, -2.098, 0.878),
        ),
        (
            (1.200, 0.860, -0.022),
            (-1.805, -0.346, -0.038),
            (2.198, -0.486, 0.165),
            (-0.593, -0.028, -0.106),
        ),
    ),
    "torsion": (
        (
            (0.905, 0.783, -0.075),
            (-0.437, -1.969, 0.553),
            (1.557, 1.073, -0.578),
            (-1.061, 0.171, 0.086),
        ),
    ),
}

_SURFACE = {
    "ground": (1.58, -0.085),
    "machined": (4.51, -0.265),
    "hot_rolled": (57.7, -0.718),
    "forged": (272.0, -0.995),
}
FINISHES = tuple(_SURFACE)


def _require_positive(name: str, value: float, unit: str) -> None:
    if not 0 < value < math.inf:
        raise OutOfRange(f"{name} is {value:g} {unit}, but it must be finite and above zero.")


def _require_within(
    fit: str, name: str, value: float, limits: tuple[float, float], unit: str = ""
) -> None:
    low, high = limits
    if math.isfinite(value) and low * (1 - _NOISE) <= value <= high * (1 + _NOISE):
        return
    covered = f"from {low:g} to {high:g}{unit}" if high < math.inf else f"from {low:g}{unit} up"
    raise OutOfRange(f"{name} is {value:.8g}{unit}, but the fit of {fit} holds {covered}.")


def _shoulder(load: str, D: float, d: float, r: float) -> float:
    for name, value in (("D", D), ("d", d), ("r", r)):
        _require_positive(name, value, "mm")
    if d >= D:
        raise OutOfRange(f"A shoulder needs D above d, but D is {D:g} mm and d is {d:g} mm.")
    x, u = (D - d) / (2 * r), (D - d) / D
    name = f"With D = {D:g}, d = {d:g} and r = {r:g} mm, (D − d)/(2r)"
    _require_within(f"Kt in {load}", name, x, SHOULDER_RANGES[load])
    table = _SHOULDER[load][0 if x <= 2 * (1 + _NOISE) else -1]
    return sum((p + q * math.sqrt(x) + s * x) * u**n for n, (p, q, s) in enumerate(table))


def kt_bending(D: float, d: float, r: float) -> float:
    return _shoulder("bending", D, d, r)


def kt_tension(D: float, d: float, r: float) -> float:
    return _shoulder("tension", D, d, r)


def kt_torsion(D: float, d: float, r: float) -> float:
    return _shoulder("torsion", D, d, r)


def size_factor(d: float) -> float:
    _require_within("the size factor", "d", d, SIZE_RANGE, " mm")
    if d <= 51 * (1 + _NOISE):
        return 1.24 * math.pow(d, -0.107)
    return 1.51 * math.pow(d, -0.157)


def surface_factor(Rm: float, finish: str) -> float:
    if finish not in _SURFACE:
        raise OutOfRange(f"The finish is {finish!r}, but must be one of {', '.join(FINISHES)}.")
    _require_positive("Rm", Rm, "MPa")
    factor, exponent = _SURFACE[finish]
    return min(1.0, factor * math.pow(Rm, exponent))


def q_neuber(Rm: float, r: float) -> float:
    _require_within("Neuber's q", "Rm", Rm, NEUBER_RANGE, " MPa")
    _require_positive("r", r, "mm")
    root_rho = 1.24 - 2.25e-3 * Rm + 1.60e-6 * Rm**2 - 4.11e-10 * Rm**3
    return 1 / (1 + root_rho / math.sqrt(r))


def q_peterson(Rm: float, r: float) -> float:
    _require_within("Peterson's q", "Rm", Rm, PETERSON_RANGE, " MPa")
    _require_positive("r", r, "mm")
    return 1 / (1 + 0.025 * math.pow(2070 / Rm, 1.8) / r)


_STEP = (("D", "mm"), ("d", "mm"), ("r", "mm"))
_NOTCH = (("Rm", "MPa"), ("r", "mm"))
FITS: dict[str, Fit] = {
    # Peterson's charts, as fitted by Pilkey.
    "kt_bending": Fit(kt_bending, _STEP),
    "kt_tension": Fit(kt_tension, _STEP),
    "kt_torsion": Fit(kt_torsion, _STEP),
    # Shigley.
    "size_factor": Fit(size_factor, (("d", "mm"),)),
    "surface_factor": Fit(surface_factor, (("Rm", "MPa"), ("finish", None))),
    # Neuber, with Shigley's fit of the material length.
    "q_neuber": Fit(q_neuber, _NOTCH),
    # Peterson.
    "q_peterson": Fit(q_peterson, _NOTCH),
}
