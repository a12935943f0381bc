import math
import re
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stepmark.languages import LANGUAGES, phrases
from stepmark.notation.numerals import Reading
from stepmark.notation.reading import Blank, Number, Unreadable, WrongUnit, is_blank, read_number
from stepmark.notation.units import parse_unit

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=400)


def read(answer, unit=""):
    return read_number(answer, parse_unit(unit))


def values(answer, unit=""):
    result = read(answer, unit)
    assert isinstance(result, Number), result
    return [reading.value for reading in result.readings]


def each(*rows):
    """A case for each of the answers, parted by `|`, that end a row."""
    return [(*row[:-1], answer) for row in rows for answer in row[-1].split("|")]


@pytest.mark.parametrize(
    ("unit", "value", "answer"),
    each(
        ("N*m", 1262, "1262|1262 Nm|1.262e6 Nmm|1 262 N·m|Mf = 1262 N m|126,2 daN m|1262 NM"),
        ("N*m", 1262, "1262 N.m|1262 N-m|1262 N x m|1,2620 knm|1262 (N*m)|1262 newton metres"),
        ("N*m", 1261.9, "1.261,9|1,261.9|1'261.9|1’261,9|1\u00a0261,9|1\u202f261.9"),
        ("N*m", 1.3558179483, "1 ft-lb|1 lbf ft|12 in·lbs"),
        ("MPa", 201, "201 mpa|201 MPA|201 Mpa|≈ 201|201 [MPa]|ca. 201|201 MPa circa|201 MPa.|201."),
        ("MPa", 201, "２０１|\u200b201\ufeff|~201|=201|'201|σ: 201|x = y = 201|x = 200,84 ≈ 201"),
        ("MPa", 201, "σ = 32 M/(pi d^3) = 201|x = 0.201 GPa = 201 MPa|+201|201 ㎫|x => 201"),
        ("MPa", 200.8, "200,8 N/mm²|200.8MPa|0.2008 GPa|200.8 n/mm2|200.8 N mm^-2|200,8 N/mmq"),
        ("MPa", 200.84428, "29.13 ksi|29130 psi"),
        ("MPa", 98.0665, "10 kgf/mm²"),
        ("GPa", 0.201, "201 mpa"),
        ("MPa*m^0.5", 50, "50 MPa√m|50 MPa sqrt(m)|50 mpa m^1/2|50 MPa·m^(1/2)|50 MPa m^0,5"),
        ("", 1618250, "1.618.250|1,618,250|1'618'250|1 618 250|16,18,250"),
        ("", 1.62e6, "1,62e6|1.62E+06|1,62·10^6|1.62×10⁶|1.62 x 10^6|1,62*10**6 cicli|1.62 E 6"),
        ("", 1.62e6, "1.62e6 cycles|1.62 10^6|1,62.10^6|1.62\\times10^{6}|1,62 milioni di cicli"),
        ("cycles", 2e6, "2·10^6|2 milioni|2 million cycles|2M|2000k|2 Mcycles|2.e6|2X10^(6)"),
        ("", 1e6, "10⁶|10^6|10**6"),
        ("", 1584893.19, "10^6.2|10^(6,2)"),
        ("", 0.002, "2×10⁻³|2e−3|2x10-3|2‰|2 per mille|1/500|1/(5·10^2)|0.002 [-]|2 mm/m"),
        ("", -0.085, "-0,085|−0.085|– 0.085|-.085|-8,5e-2|－０．０８５|c = -0,085"),
        ("", 0.0039, "0,39 %|3900 µε|3900 με|3900 microstrain|39/10000|0.003 9|0,39 per cento"),
        ("", 1.5, "1 1/2|1½|3/2|1,5 volte|1.5 times|1.5x|1.5×|1,5 ripetizioni|1.5 blocks"),
        ("", 6.15, "log N = 6,15|σ_A = 6,15|N[1][2] = 6.15|x = min(6.15, 7) = 6.15"),
        ("%", 39, "39|39 %|390 ‰"),
        ("EUR", 1250.5, "€ 1.250,50|1.250,50 €|EUR 1,250.50|1250,5 euro|1,2505 k€"),
        ("EUR", -5, "-€5|€ -5|-5,- "),
        ("EUR/h", 30, "€30/h|0,5 €/min|30 euro all'ora"),
        ("rad/s", 157.079633, "1500 rpm|25 Hz|1500 giri/min|1500 1/min|9000 deg/s"),
        ("rpm", 1500, "25 Hz|157.079633 rad/s|1500 min⁻¹|1500/min|1500 giri al minuto|25 1/s"),
        ("deg", 180, "180°|180º|3.14159265 rad|0.5 rev"),
        ("°C", 20, "20 °C|20° C|20℃|20 C|20°|20 gradi|20 degrees Celsius|20 °c"),
        ("W/(m*K)", 45, "45 W/mK|45 W/m K|45 W/(m·°C)|45 W/m/K|45 W m^-1 K^-1"),
        ("mm", 0.025, "25 um|25 µm|25 micron|0.025 MM|0.025 Mm"),
        ("kohm", 4.7, "4700 Ω|4700 ohm|4,7 KOhm"),
        ("MW", 5, "5 mw"),
        ("cycles", math.inf, "inf|∞|infinite|infinito|vita infinita|Infinite life|N = +∞ cicli"),
        ("cycles", math.inf, "∞ (vita infinita)|INF.|durata illimitata"),
        ("", -math.inf, "-inf|−∞"),
    ),
)
def test_spellings(unit, value, answer):
    assert values(answer, unit) == [pytest.approx(value, rel=1e-7)]


@pytest.mark.parametrize(
    ("answer", "unit", "decimal", "thousands"),
    [
        ("231.156", "", Reading(231.156, 0.0005, "."), Reading(231156, 0.5, ",")),
        ("1,262 kNm", "N*m", Reading(1262, 0.5, ","), Reading(1262000, 500, ".")),
        ("-15.000", "", Reading(-15, 0.0005, "."), Reading(-15000, 500, ",")),
        ("39/10.000", "", Reading(3.9, 0, "."), Reading(0.0039, 0, ",")),
    ],
)
def test_three_digits_after_one_mark_have_two_readings(answer, unit, decimal, thousands):
    assert read(answer, unit) == Number((decimal, thousands))


@pytest.mark.parametrize(
    ("answer", "half_step", "mark"),
    [
        ("3", 0.05, ""),
        ("200", 5, ""),
        ("1417500", 50, ""),
        ("3,00", 0.005, ","),
        ("0,2", 0.005, ","),
        ("0,085", 0.0005, ","),
        ("1.262e6", 500, "."),
        ("1234.567", 0.0005, "."),
        ("1.618.250", 5, ","),
        ("1,618,250", 5, "."),
        ("1 262", 0.5, ""),
        ("10^6", 5e4, ""),
        ("10^6.2", 5e4, "."),
        ("10^6,000", 1151.96, ","),
        ("39 %", 0.005, ""),
        ("0,00", 0, ","),
        ("inf", 0, ""),
        ("1/3", 0, ""),
        (231.156, 0.0005, ""),
        (0.1 + 0.2, 0.005, ""),
        (200.0, 5, ""),
        (3, 0.05, ""),
        (-3.2e-12, 5e-14, ""),
        (Decimal("2.5"), 0.05, ""),
    ],
)
def test_written_precision_and_decimal_mark(answer, half_step, mark):
    (reading,) = read(answer).readings
    assert reading.half_step == pytest.approx(half_step, rel=1e-5, abs=0)
    assert reading.decimal_mark == mark


@pytest.mark.parametrize(
    ("unit", "written"),
    each(
        ("N*m", "N|nm|kn|MPa|%"),
        ("", "mm|MPa"),
        ("cycles", "%|h"),
        ("%", "cycles|°"),
        ("EUR", "$"),
    ),
)
def test_a_unit_of_another_dimension(unit, written):
    assert read(f"1262 {written}", unit) == WrongUnit(written)


@pytest.mark.parametrize(
    ("unit", "reason", "answer"),
    each(
        ("MPa", "not_a_number", "MPa|about two hundred|nan|x =|--5|information|#DIV/0!"),
        ("MPa", "several_numbers", "201 or 402|9^9^9|201 ± 2|200-210|2*3|1.62*10e6|1/2·10^6"),
        ("MPa", "several_numbers", "x = 201 or x = 402|a = 1; b = 2|x = 1 y = 2|12 34|1:3|10^2^3"),
        ("MPa", "several_numbers", "1 e 2|201\n402|a=1,b=2|1.62×106"),
        ("MPa", "bound", "> 200|x <= 5|x ≥ 5|x != 5"),
        ("MPa", "separators", "1,2,3|1.23.456|1'5|1.234,567.8|1234 567"),
        ("MPa", "division_by_zero", "1/0"),
        ("MPa", "out_of_range", "1e999|1e-999|10^400|1e308 GPa"),
        ("MPa", "unknown_unit", "201 bananas|201 MPa maybe|2 pi|5 a|201 N/"),
        ("MPa", "too_long", "1" * 501),
        ("kW", "unclear_unit", "5 mw"),
        ("°C", "other_unit", "293 K|68 °F"),
        ("K", "other_unit", "20 °C"),
        ("cycles", "other_unit", "2e6 reversals"),
        ("reversals", "other_unit", "1e6 cicli|1 Mcycles"),
    ),
)
def test_unreadable_answers_say_why(unit, reason, answer):
    result = read(answer, unit)
    assert isinstance(result, Unreadable), result
    assert result.reason == f"reading.{reason}"
    assert result.message("en") != result.message("it")


def test_a_message_names_the_unit_in_its_language():
    assert read("5 reversals", "cycles").message("it").endswith("Scrivi la risposta in cicli.")


def test_the_languages_have_the_same_phrases():
    assert len({frozenset(phrases(language, "reading")) for language in LANGUAGES}) == 1


@pytest.mark.parametrize("answer", [True, math.nan, [1], {}, b"1", 10**400], ids=type)
def test_python_values_that_are_not_numbers(answer):
    assert isinstance(read(answer), Unreadable)
    assert not is_blank(answer)


@pytest.mark.parametrize("answer", [None, "", "  ", "-", "—", "\u00a0\u200b", "?", " " * 600])
def test_blank(answer):
    assert is_blank(answer)
    assert read(answer) == Blank()


def test_conversion_leaves_no_binary_noise():
    assert values("1500 rpm", "Hz") == [25]


def test_zero_is_an_answer():
    assert [values(zero) for zero in (0, "0", "-0,0")] == [[0]] * 3
    assert not is_blank(0)


PIECES = "0 1 25 000 10 999 . , ' - + e ^ ** × / ( ) [ ] = % ² ⁻ ½ √ € ° m N Pa k G inf mila ٣"


@seeded
@given(
    st.text(max_size=60) | st.lists(st.sampled_from([*PIECES.split(), " "])).map("".join),
    st.sampled_from(["", "MPa", "°C", "rad/s", "EUR"]),
)
def test_any_text_gives_a_result(text, unit):
    result = read(text, unit)
    if isinstance(result, Number):
        assert len(result.readings) in (1, 2)
        assert all(not math.isnan(r.value) and r.half_step >= 0 for r in result.readings)
    elif isinstance(result, Unreadable):
        assert all(result.message(language) for language in LANGUAGES)
    else:
        assert isinstance(result, Blank | WrongUnit)


@seeded
@given(
    st.integers(-99999, 99999),
    st.integers(-12, 12),
    st.sampled_from([("Pa", 6), ("kPa", 3), ("N/mm²", 0), ("GPa", -3), ("bar", 1), ("N/cm^2", 2)]),
)
def test_the_unit_chosen_changes_nothing(digits, exponent, other):
    written, shift = other
    assert read(f"{digits}e{exponent + shift} {written}", "MPa") == read(
        f"{digits}e{exponent}", "MPa"
    )


def test_the_examples_for_students_read_as_the_page_says():
    page = (Path(__file__).parents[2] / "docs" / "answers.md").read_text("utf-8")
    rows = re.findall(r"^\|[^|]*\| (`.*`) \| ([-\d.]+|inf) ?([^|]*?) \|$", page, re.MULTILINE)
    assert len(rows) > 10
    for answers, value, unit in rows:
        for answer in re.findall("`(.*?)`", answers):
            assert values(answer, unit) == [pytest.approx(float(value), rel=1e-3)], answer
