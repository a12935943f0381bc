import inspect
import math

import pytest

from stepmark.mechanics import fits
from stepmark.mechanics.fits import FITS, OutOfRange


@pytest.mark.parametrize(
    ("name", "arguments", "expected", "slack"),
    [
        ("kt_bending", (50, 40, 2), 2.013077, 1e-6),
        ("kt_tension", (50, 40, 2), 2.082, 5e-4),
        ("kt_torsion", (50, 40, 2), 1.590, 5e-4),
        # At x = 1 each C is the sum of its three coefficients; u = 0.2.
        ("kt_bending", (50, 40, 5), 2.022 - 2.468 * 0.2 + 2.091 * 0.04 - 0.648 * 0.008, 1e-9),
        ("kt_tension", (50, 40, 5), 1.984 - 2.063 * 0.2 + 1.931 * 0.04 - 0.855 * 0.008, 1e-9),
        ("q_neuber", (1270, 2), 0.9210309, 1e-6),
        ("q_peterson", (2070, 0.1), 0.8, 1e-9),
        ("q_peterson", (1035, 1), 0.91992, 1e-5),
        ("size_factor", (40,), 0.8356055, 1e-6),
        ("size_factor", (100,), 0.7328, 1e-4),
        ("surface_factor", (1270, "ground"), 0.8606643, 1e-6),
        ("surface_factor", (1000, "machined"), 0.7231, 1e-4),
        ("surface_factor", (1000, "hot_rolled"), 0.4047, 1e-4),
        ("surface_factor", (1000, "forged"), 0.2816, 1e-4),
        ("surface_factor", (200, "forged"), 1, 0),
    ],
)
def test_known_values(name, arguments, expected, slack):
    assert FITS[name].function(*arguments) == pytest.approx(expected, abs=slack)


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("kt_bending", (50, 40, 0.2), "is 25, but .* from 0.1 to 20"),
        ("kt_torsion", (50, 40, 1), "is 5, but .* from 0.25 to 4"),
        ("kt_tension", (40, 50, 2), "D above d"),
        ("kt_tension", (50, 40, 0), "r is 0 mm"),
        ("size_factor", (255,), "2.79 to 254 mm"),
        ("size_factor", (math.nan,), "nan"),
        ("surface_factor", (600, "polished"), "ground, machined, hot_rolled, forged"),
        ("surface_factor", (-600, "ground"), "above zero"),
        ("q_neuber", (1701, 1), "340 to 1700 MPa"),
        ("q_peterson", (549, 1), "from 550 MPa up"),
        ("q_peterson", (math.inf, 1), "inf"),
    ],
)
def test_refuses_what_the_chart_does_not_cover(name, arguments, words):
    with pytest.raises(OutOfRange, match=words):
        FITS[name].function(*arguments)


def test_float_noise_neither_refuses_an_edge_nor_changes_branch():
    assert fits.kt_torsion(50, 40, 1.25 - 1e-13) == pytest.approx(fits.kt_torsion(50, 40, 1.25))
    assert fits.kt_bending(50, 40, 2.5 - 1e-13) == pytest.approx(fits.kt_bending(50, 40, 2.5))
    assert fits.size_factor(2.79 - 1e-13) == pytest.approx(1.111, abs=1e-3)


@pytest.mark.parametrize("name", FITS)
def test_declared_parameters_are_the_functions_own(name):
    fit = FITS[name]
    assert [p for p, _ in fit.parameters] == list(inspect.signature(fit.function).parameters)
