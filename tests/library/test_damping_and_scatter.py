"""Damping and scatter against numerical integration and SciPy's distributions."""

import math

import numpy as np
import pytest
from scipy.stats import norm

import stepmark
from stepmark.solutions.figures import illustrations
from stepmark.solutions.prose import Teller
from tests.library.variants import assert_key, template, variants, yes_or_no


def test_damping_agrees_with_the_sampled_loop():
    phase = np.linspace(0, 2 * math.pi, 4000, endpoint=False)
    for v, key in variants("hysteresis-damping", 60):
        stress = 1e6 * v.sigma_max * np.sin(phase)
        strain = v.eps_max * np.sin(phase - math.radians(v.Phi))
        modulus = np.fft.rfft(stress)[1] / np.fft.rfft(strain)[1] / 1e6
        lost = np.sum(stress * (np.roll(strain, -1) - np.roll(strain, 1)) / 2)
        stored = 1e6 * v.sigma_max * v.eps_max / 2
        expected = {
            "E_star": abs(modulus),
            "E_storage": modulus.real,
            "E_loss": modulus.imag,
            "eta": modulus.imag / modulus.real,
            "T": stored / 1000,
            "Delta_T": lost / 1000,
            "Psi": lost / stored,
            "power": 1000 * lost * v.V * 1e-6 * v.f,
        }
        assert_key(key, expected, rel=1e-5)
        # A mass on this complex spring vibrates at a frequency in proportion to its square root.
        frequency = np.sqrt(modulus)
        decrement = 2 * math.pi * frequency.imag / frequency.real
        assert key["delta"] == pytest.approx(decrement, rel=0.01)


def test_the_limit_for_a_survival_probability_agrees_with_scipy():
    for v, key in variants("woehler-diagram", 100):
        limits = norm(v.sigma_D, v.s)
        expected = {
            "broken": v.specimens * limits.cdf(v.sigma_D),
            "z": norm.ppf(v.p),
            "sigma_Dp": limits.isf(v.p),
            "safe": yes_or_no(limits.sf(v.sigma_a) >= v.p),
        }
        assert_key(key, expected)
        assert v.table_z == pytest.approx(norm.ppf(v.table_p), abs=5e-4)


@pytest.mark.parametrize("lettering", ["ABC", "ACB", "BAC", "BCA", "CAB", "CBA"])
def test_the_key_names_the_regions_as_the_sheet_letters_them(lettering):
    woehler = template("woehler-diagram")
    solution = stepmark.solve(woehler, stepmark.draw(woehler, 0, {"lettering": lettering}))
    curve = illustrations(Teller(solution, "en"), in_key=False)[0].image
    regions = sorted(curve.regions, key=lambda region: region.start or 0)
    letters = ["".join(span.text for span in region.label) for region in regions]
    assert letters == list(lettering)
    named = [solution[f"region_{letter}"] for letter in letters]
    assert named == ["low_cycle", "finite_life", "infinite_life"]


def test_the_open_questions_wait_for_a_person():
    v, key = variants("woehler-diagram", 1)[0]
    answers = {step: value for step, value in key.items() if value is not None}
    marking = stepmark.mark(
        template("woehler-diagram"), vars(v), answers | {"meaning": "A median."}
    )
    assert {step.id for step in marking.steps if step.verdict == "manual"} == {"sketch", "meaning"}
    assert (marking.score, marking.max_score) == (7, 13)
