import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from stepmark.solutions.roots import NoRoot, find_root


@settings(derandomize=True, database=None, deadline=None)
@given(st.floats(1e-4, 0.05), st.floats(-0.15, -0.05), st.floats(-0.9, -0.4))
def test_a_root_among_many_decades_is_scipys(strain, b, c):
    def excess(life):
        return 0.005 * life**b + 0.5 * life**c - strain

    wanted = 10 ** brentq(lambda power: excess(10**power), -2, 60, xtol=1e-14)
    assert find_root(excess, 1e-2, 1e60) == pytest.approx(wanted, rel=1e-11)


@pytest.mark.parametrize(
    ("difference", "bracket", "root"),
    [
        (lambda x: x * x - 2, (0, 5), math.sqrt(2)),
        (math.cos, (3, 0), math.pi / 2),
        (lambda x: x**3 + x, (-1, 7), 0),
        (lambda x: x**0.1 - 0.1, (0, 1e4), 1e-10),
        (lambda x: x - 4, (1, 4), 4),
        (lambda x: x + 2.5, (-9, -1), -2.5),
        (lambda x: x / (3 - x) - 2, (0, 3), 2),
        (lambda x: 1 / x - 4, (0, 1), 0.25),
    ],
)
def test_known_roots(difference, bracket, root):
    assert find_root(difference, *bracket) == pytest.approx(root, rel=1e-14, abs=0)


@pytest.mark.parametrize(
    ("difference", "bracket"),
    [
        (lambda x: x * x + 1, (-1, 1)),
        (lambda x: math.nan if 1 < x < 3 else x - 2, (0, 5)),
        (lambda x: x - 1, (-5, math.inf)),
    ],
)
def test_no_root_is_made_up(difference, bracket):
    with pytest.raises(NoRoot):
        find_root(difference, *bracket)
