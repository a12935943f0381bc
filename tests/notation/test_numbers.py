import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stepmark.languages import LANGUAGES
from stepmark.notation.layout import Digits, Row, Scripts, Sign, Space, Upright
from stepmark.notation.numbers import (
    format_number,
    format_quantity,
    number_math,
    plain_number,
    quantity_math,
    round_figures,
)
from stepmark.notation.reading import read_number
from stepmark.notation.units import ONE, parse_unit

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=300)
numbers = st.builds(
    lambda digits, power: float(f"{digits}e{power}"),
    st.integers(-(10**11), 10**11),
    st.integers(-24, 12),
)


@pytest.mark.parametrize(
    ("value", "figures", "text"),
    [
        (200.844, 4, "200.8"),
        (-0.085, 4, "−0.085"),
        (3.0, 4, "3"),
        (-0.0, 4, "0"),
        (9999, 4, "9999"),
        (9999.6, 4, "10\u202f000"),
        (231156, 4, "231\u202f200"),
        (999999, 4, "1×10⁶"),
        (1618250, 4, "1.618×10⁶"),
        (0.0001, 4, "0.0001"),
        (3.2e-12, 4, "3.2×10⁻¹²"),
        (-math.inf, 4, "−∞"),
        (231156, None, "231\u202f156"),
        (2e6, None, "2×10⁶"),
        (0.1 + 0.2, None, "0.3"),
    ],
)
def test_format_number(value, figures, text):
    assert format_number(value, "en", figures) == text
    assert format_number(value, "it", figures) == text.replace(".", ",")


def test_quantities():
    units = [parse_unit(text) for text in ("", "Nm", "deg", "degC", "cycles", "1/s")]
    printed = [format_quantity(2.5, unit, "it") for unit in units]
    assert printed == ["2,5", "2,5 N·m", "2,5°", "2,5 °C", "2,5 cicli", "2,5 s⁻¹"]


def test_layout():
    power = Scripts(Digits("10"), above=Row((Sign("−"), Digits("7"))))
    assert number_math(-2.5e-7, "it") == Row((Sign("−"), Digits("2,5"), Sign("×"), power))
    assert quantity_math(5, ONE, "en") == Digits("5")
    assert quantity_math(5, parse_unit("MPa"), "en") == Row((Digits("5"), Space(), Upright("MPa")))


@pytest.mark.parametrize(
    ("value", "figures", "rounded"),
    [(0.125, 2, 0.13), (2.675, 3, 2.68), (-562.5, 3, -563), (0, 3, 0), (math.inf, 3, math.inf)],
)
def test_a_half_rounds_away_from_zero(value, figures, rounded):
    assert round_figures(value, figures) == rounded


def test_plain_number():
    printed = map(plain_number, (294.643, -0.085, 1618250, 3.2e-12, math.inf, -0.0))
    assert list(printed) == ["294.6430", "-0.085", "1618250", "3.2e-12", "inf", "0"]


@seeded
@given(
    numbers,
    st.sampled_from(LANGUAGES),
    st.sampled_from(["", "N*m", "%", "deg", "°C", "rpm", "1/s", "MPa*m^0.5", "EUR", "mm/cycle"]),
)
def test_a_printed_number_reads_back_as_itself(value, language, text):
    unit = parse_unit(text)
    exact = read_number(format_quantity(value, unit, language, None), unit).readings[0]
    assert exact.value == pytest.approx(value, rel=1e-13, abs=0)
    rounded = read_number(format_quantity(value, unit, language), unit).readings[0]
    assert abs(rounded.value - value) <= min(rounded.half_step, 5e-4 * abs(value)) * (1 + 1e-9)


@seeded
@given(numbers | st.integers(1000, 999999).map(lambda n: n / 1000))
def test_a_plain_number_has_one_reading(value):
    (reading,) = read_number(plain_number(value), ONE).readings
    assert reading.value == pytest.approx(value, rel=1e-9, abs=0)
