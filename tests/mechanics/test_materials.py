import csv
from importlib.resources import files

import pytest

KSI = 6.894757
ROWS = list(
    csv.DictReader((files("stepmark.mechanics") / "materials.csv").read_text("utf-8").splitlines())
)


def test_twelve_distinct_materials_of_which_three_are_doubted_with_a_reason():
    assert len({row["name"] for row in ROWS}) == len({row["name_it"] for row in ROWS}) == 12
    assert [n for n, row in enumerate(ROWS) if row["doubtful"] == "yes"] == [2, 5, 11]
    assert [n for n, row in enumerate(ROWS) if row["note"]] == [2, 5, 11]


def test_stresses_are_the_published_ksi_values():
    strengths = [116.3, 123.3, 139.2, 204.2, 418.9, 350.4, 282, 114, 82, 82, 92, 116]
    moduli = [30000] * 2 + [29000] * 5 + [10600] + [10000] * 3 + [10400]
    for row, strength, modulus in zip(ROWS, strengths, moduli, strict=True):
        assert float(row["sigma_f [MPa]"]) == pytest.approx(strength * KSI, abs=0.5)
        assert float(row["E [MPa]"]) == pytest.approx(modulus * KSI, abs=50)
