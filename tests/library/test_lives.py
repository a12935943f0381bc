"""Drawn lives and local strains against fatpack, pyLife and SciPy."""

import math

import fatpack
import numpy as np
import pandas as pd
import pytest
from pylife.materiallaws import RambergOsgood, WoehlerCurve
from pylife.materiallaws.notch_approximation_law import ExtendedNeuber
from scipy.optimize import brentq

import stepmark
from tests.library.variants import assert_key, template, variants, yes_or_no


def life(falling, target):
    return 10 ** brentq(lambda log: falling(10**log) - target, -3, 20, xtol=1e-12)


def swt_life(v, peak, eps_a):
    def product(cycles):
        stress = v.sigma_f * (2 * cycles) ** v.b
        return stress * (stress / v.E + v.eps_f * (2 * cycles) ** v.c)

    return life(product, peak * eps_a)


def slope(v):
    """With Goodman's line, every mean stress has the slope of the line at zero mean."""
    return math.log(2e6 / 1e3) / math.log(0.9 * v.sigma_R / v.sigma_D)


def test_miner_spectrum_agrees_with_fatpack():
    for v, key in variants("miner-spectrum", 100):
        means, amplitudes = np.meshgrid(v.sigma_m, v.sigma_a, indexing="ij")
        ranges = fatpack.find_goodman_equivalent_stress(2.0 * amplitudes, means, v.sigma_R)
        curve = fatpack.LinearEnduranceCurve(2 * v.sigma_D)
        curve.Nc, curve.m = 2e6, slope(v)
        # fatpack's line has no fatigue limit, so blocks below it are left out here.
        harmful = ranges > 2 * v.sigma_D
        damage = curve.find_miner_sum(np.column_stack([ranges[harmful], np.array(v.n)[harmful]]))
        assert_key(key, {"D_total": damage, "repetitions": 1 / damage})


def test_miner_lives_agree_with_pylife():
    for v, key in variants("miner-spectrum", 30):
        for j, mean in enumerate(v.sigma_m, 1):
            limit = v.sigma_D * (1 - mean / v.sigma_R)
            curve = WoehlerCurve(pd.Series({"k_1": slope(v), "ND": 2e6, "SD": limit}))
            lives = curve.cycles(np.array(v.sigma_a, dtype=float))
            assert_key(key, {f"N[{j}][{i}]": float(N) for i, N in enumerate(lives, 1)})


def test_strain_life_agrees_with_pylife_and_scipy():
    for v, key in variants("strain-life", 60):
        n = v.b / v.c
        curve = RambergOsgood(v.E, v.sigma_f / v.eps_f**n, n)
        stress = float(curve.stress(v.eps_a, rtol=1e-10, tol=1e-10))
        N = life(
            lambda N, v=v: v.sigma_f / v.E * (2 * N) ** v.b + v.eps_f * (2 * N) ** v.c, v.eps_a
        )
        expected = {
            "sigma_a": stress,
            "eps_pl": float(curve.plastic_strain(stress)),
            "N": N,
            "N_transition": (v.eps_f * v.E / v.sigma_f) ** (1 / (v.b - v.c)) / 2,
            "N_swt": swt_life(v, stress + v.sigma_m, v.eps_a),
        }
        assert_key(key, expected)


def test_notch_neuber_agrees_with_pylife():
    exact = {"rtol": 1e-10, "tol": 1e-10}
    for v, key in variants("notch-neuber", 80):
        Kf = np.float64(1 + v.q * (v.Kt - 1))
        # So high a limit load leaves Neuber's plain rule.
        law = ExtendedNeuber(v.E, v.K_prime, v.n_prime, K_p=1e6)
        first = float(law.stress(Kf * (abs(v.S_m) + v.S_a), **exact))
        height = float(law.stress_secondary_branch(2 * Kf * v.S_a, **exact))
        strain_range = float(law.strain_secondary_branch(np.float64(height)))
        tips = (first, first - height) if v.S_m >= 0 else (-first, -first + height)
        expected = {
            "sigma_a": height / 2,
            "eps_a": strain_range / 2,
            "Delta_sigma": height,
            "Delta_eps_pl": strain_range - height / v.E,
            "sigma_1": first,
            "sigma_max": max(tips),
            "N_swt": swt_life(v, max(tips), strain_range / 2),
        }
        assert_key(key, expected, rel=1e-5)
        assert key["sigma_m"] == pytest.approx(sum(tips) / 2, abs=1e-3)


def slopes_key(v, elastic, plastic):
    """The key from the two parts of the strain range, each a function of the cycles."""
    N = life(lambda N: elastic(N) + plastic(N), 2 * v.eps_a)
    return {
        "Delta_eps_el": elastic(v.N_design),
        "Delta_eps_pl": plastic(v.N_design),
        "Delta_eps": elastic(v.N_design) + plastic(v.N_design),
        "N_transition": life(lambda N: plastic(N) / elastic(N), 1),
        "N": N,
        "lasts": yes_or_no(v.N_design <= N),
    }


def in_cycles(v):
    ductility = -math.log1p(-v.Z)
    return {"eps_f": ductility} | slopes_key(
        v, lambda N: 3.5 * v.Rm / v.E / N**0.12, lambda N: (ductility / N) ** 0.6
    )


def in_reversals(v):
    ductility = -math.log1p(-v.Z)
    return {"eps_f": ductility} | slopes_key(
        v,
        lambda N: 2 * 1.9 * v.Rm / v.E / (2 * N) ** 0.12,
        lambda N: 2 * 0.76 * (ductility / (2 * N)) ** 0.6,
    )


def test_universal_slopes_agree_with_scipy():
    for v, key in variants("universal-slopes", 100):
        assert_key(key, in_cycles(v))


def test_universal_slopes_worked_in_reversals_earn_full_marks():
    for v, _ in variants("universal-slopes", 100):
        answers = {k: x if isinstance(x, str) else f"{x:.2e}" for k, x in in_reversals(v).items()}
        marking = stepmark.mark(template("universal-slopes"), vars(v), answers)
        assert marking.score == marking.max_score
