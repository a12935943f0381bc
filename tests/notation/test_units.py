import math
import subprocess
import sys
from fractions import Fraction

import pint
import pytest

from stepmark.notation.unit_names import _PINT_NAMES
from stepmark.notation.unit_text import UnitError
from stepmark.notation.units import ONE, describe_dimension, parse_unit, unit_label


@pytest.fixture(scope="module")
def registry():
    return pint.UnitRegistry()


SAME_IN_PINT = "kg mg µm km ms min h kHz daN MPa GPa kJ MW mA kV kΩ K mmol N/mm^2 W/(m*K) kWh"


@pytest.mark.parametrize("text", SAME_IN_PINT.split())
def test_everyday_units_agree_with_pint(registry, text):
    expected = registry.Quantity(1, text).to_base_units()
    unit = parse_unit(text)
    assert unit.factor == pytest.approx(expected.magnitude, rel=1e-13, abs=0)
    assert {f"[{base}]": power for base, power in unit.dimension} == dict(expected.dimensionality)


@pytest.mark.parametrize(
    ("text", "factor", "like", "label"),
    [
        ("Nm", 1, "J", "N·m"),
        ("kNm", 1e3, "J", "kN·m"),
        ("Nmm", 1e-3, "J", "N·mm"),
        ("Nmm^2", 1e-6, "N*m^2", "N·mm²"),
        ("(Nm)^2", 1, "J^2", "N²·m²"),
        ("N/mm2", 1e6, "Pa", "N/mm²"),
        ("MPa*m^0.5", 1e6, "N/m^(3/2)", "MPa·√m"),
        ("um", 1e-6, "m", "µm"),
        ("ohm", 1, "V/A", "Ω"),
        ("%", 0.01, "", "%"),
        ("cycles", 1, "", "cycles"),
        ("mm/cycle", 1e-3, "m", "mm/cycle"),
        ("deg", math.pi / 180, "rad", "°"),
        ("rpm", 1 / 60, "1/s", "rpm"),
        ("W/(m·°C)", 1, "W/mK", "W/(m·°C)"),
        ("1/degF", 1.8, "1/K", "1/°F"),
        ("ksi", 6894757.293168, "Pa", "ksi"),
        ("mol/L", 1e3, "M", "mol/L"),
        ("year", 365.25 * 86400, "s", "years"),
        ("EUR/kWh", 1 / 3.6e6, "€/J", "€/kWh"),
    ],
)
def test_size_dimension_and_label(text, factor, like, label):
    unit = parse_unit(text)
    assert unit.factor == pytest.approx(factor, rel=1e-12, abs=0)
    assert (unit.text, unit.dimension, unit.label) == (text, parse_unit(like).dimension, label)


def test_every_name_handed_to_pint_is_one_it_knows():
    assert [symbol for symbol in _PINT_NAMES if parse_unit(symbol).label == ""] == []


def test_scales_and_currencies_are_dimensions_of_their_own():
    assert len({parse_unit(text).dimension for text in ("°C", "°F", "K", "EUR", "USD")}) == 5
    assert parse_unit("degC").dimension == (("°C", Fraction(1)),)


def test_no_unit():
    assert parse_unit("") == parse_unit("1") == ONE


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("mpa", "Did you mean mPa or MPa"),
        ("bananas", "not a known unit"),
        ("W/m*K", "Put brackets"),
        ("N/", "missing at the end"),
        ("2*m", "missing at '2"),
        ("(m", "never closed"),
        ("m)", "never opened"),
        ("m^99", "exponent"),
        ("fm^12*fm^12", "too small"),
        ("(" * 100, "at most"),
    ],
)
def test_faults_say_what_to_write(text, remedy):
    with pytest.raises(UnitError, match=remedy):
        parse_unit(text)


def test_words_are_translated():
    labels = [unit_label(parse_unit(t), "it") for t in ("cycles", "EUR/year", "rpm", "MPa")]
    assert labels == ["cicli", "€/anno", "giri/min", "MPa"]


@pytest.mark.parametrize(
    ("text", "described"),
    [
        ("psi", "MPa"),
        ("kN/m", "N/mm"),
        ("J", "N·m"),
        ("%", "a pure number"),
        ("N/m^4", "N/mm⁴"),
        ("mol/s", "mol/s"),
    ],
)
def test_a_dimension_is_described_by_a_familiar_unit(text, described):
    assert describe_dimension(parse_unit(text).dimension) == described


def test_everyday_units_do_not_load_pint():
    code = "import sys, stepmark.notation.units as u; u.parse_unit('kNm'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "stepmark.notation.units" in loaded
    assert "pint" not in loaded
