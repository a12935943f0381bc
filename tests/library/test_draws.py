"""A thousand draws of each template are sensible problems, and cover the real cases."""

import math
from collections import Counter

import pytest

import stepmark
from stepmark.drawing.specs import CHART_SPANS, KT_RATIOS
from stepmark.solutions.figures import illustrations
from stepmark.solutions.prose import Teller
from tests.library.variants import template, variants

SEEDS = 1000


def on_chart(name, value):
    low, high = CHART_SPANS[name]
    return low <= value <= high


def check_steel(v):
    assert 0.55 * v.Rm < v.Rsn < 0.9 * v.Rm
    assert on_chart("size", v.d)
    assert on_chart("surface", v.Rm)


def check_shoulder(v, key):
    assert min(abs(v.D / v.d - ratio) for ratio in KT_RATIOS) < 0.005
    assert v.r <= (v.D - v.d) / 2 + 1e-9
    assert on_chart("kt-bending", v.r / v.d)
    assert on_chart("q-neuber", v.r)
    assert 1 < key["Kf"] < key["Kt"] < 3.5


def miner_spectrum(v, key):
    assert v.sigma_D < v.sigma_S < v.sigma_R
    assert max(v.sigma_m) + max(v.sigma_a) <= v.sigma_S
    lives = [value for step, value in key.items() if step.startswith("N[")]
    assert all(1e3 < life < 2e6 or life == math.inf for life in lives)
    for mean in v.sigma_m:
        limit = v.sigma_D * (1 - mean / v.sigma_R)
        assert all(abs(amplitude / limit - 1) > 0.0299 for amplitude in v.sigma_a)
    assert 1 < key["repetitions"] < 1000
    return ["below the limit" if math.inf in lives else "all above"]


def crankshaft(v, key):
    check_steel(v)
    check_shoulder(v, key)
    assert v.F0 * v.b != 1000 * v.W
    assert key["sigma_VM"] > 1.1 * key["sigma_GP"]
    assert key["eta_static"] > 1
    assert abs(key["eta_fatigue"] - 2) > 0.1
    return [key["safe"], v.finish]


def check_material(v):
    assert not any(doubted in v.material for doubted in ("225 HB", "705 HB", "7075"))
    return "steel" if "steel" in v.material else "aluminium"


def strain_life(v, key):
    assert 1e2 <= key["N_swt"] < key["N"] <= 1e6
    assert 0 < key["eps_pl"] < v.eps_a <= 0.03
    assert key["sigma_max"] < v.sigma_f
    return [check_material(v), "short" if key["N"] < key["N_transition"] else "long"]


def notch_neuber(v, key):
    cyclic_yield = v.K_prime * 0.002**v.n_prime
    assert abs(v.S_m) + v.S_a < cyclic_yield
    assert v.S_a < key["sigma_a"] < key["Kf"] * v.S_a
    assert key["Kf"] * v.S_a / v.E < key["eps_a"] < 0.05
    assert key["sigma_1"] < v.sigma_f
    assert key["sigma_m"] == v.S_m == 0 or 0 < key["sigma_m"] / (key["Kf"] * v.S_m) < 1
    assert 1e2 <= key["N_swt"] <= 1e6
    return [check_material(v), cycle(v.S_m, v.S_a), "Neuber" if v.q == 1 else "Topper"]


def cycle(mean, amplitude):
    return {0: "R = -1", amplitude: "R = 0"}.get(mean, "general" if mean > 0 else "compressive")


def universal_slopes(v, key):
    assert 0.1 < v.Z < 0.8
    assert 0.001 < v.Rm / v.E < 0.012
    assert 0.0005 < v.eps_a < 0.03
    assert 1e2 <= key["N"] <= 1e6
    assert abs(math.log(key["N"] / v.N_design)) > 0.25
    return [key["lasts"], "short" if key["N"] < key["N_transition"] else "long"]


def haigh_check(v, key):
    check_steel(v)
    check_shoulder(v, key)
    assert v.sigma_min < v.sigma_max
    assert key["sigma_m"] >= 0 or v.load == "axial"
    assert key["eta"] > 1
    assert abs(key["eta"] - 2) > 0.15
    assert abs(math.log(key["sigma_lim_f"] / key["sigma_lim_y"])) > 0.1
    kind = cycle(key["sigma_m"], key["sigma_a"])
    return [f"{v.load}, {kind}", v.q_method, key["safe"], key["governs"]]


def rotating_shaft(v, key):
    check_steel(v)
    assert 0 < v.a < v.L - v.b - 1.5 * v.d
    assert 8 < v.L / v.d < 30
    low, high = sorted(key[f"eta[{s}]"] for s in (1, 2))
    assert 1 < low < high / 1.05
    assert abs(low - 2) > 0.15
    return [key["safe"], f"section {key['worst']}"]


def hysteresis_damping(v, key):
    assert 1 <= v.Phi <= 10
    assert v.sigma_max < 25
    assert v.eps_max <= (0.05 if "rubber" in v.material else 0.005)
    assert 0 < key["E_loss"] < key["E_storage"] < 6000
    return ["rubber" if key["E_star"] < 50 else "plastic"]


def woehler_diagram(v, key):
    assert 0.4 < v.sigma_D / v.Rm < 0.55
    assert 0.04 < v.s / v.sigma_D < 0.1
    assert v.p in v.table_p
    assert key["broken"].is_integer()
    assert 0 < v.sigma_a < v.sigma_D
    assert abs(v.sigma_a / key["sigma_Dp"] - 1) > 0.015
    return [key["safe"], key["region_A"]]


CYCLES = ["R = -1", "R = 0", "general"]
HAIGH = [f"{load}, {kind}" for load in ("bending", "axial", "torsion") for kind in CYCLES]
CRITERIA = {
    "miner-spectrum": (miner_spectrum, ["below the limit", "all above"]),
    "crankshaft": (crankshaft, ["yes", "no", "ground", "machined"]),
    "strain-life": (strain_life, ["steel", "aluminium", "short", "long"]),
    "notch-neuber": (
        notch_neuber,
        [*CYCLES, "compressive", "Neuber", "Topper", "steel", "aluminium"],
    ),
    "universal-slopes": (universal_slopes, ["yes", "no", "short", "long"]),
    "haigh-check": (
        haigh_check,
        [*HAIGH, "axial, compressive", "neuber", "peterson", "yes", "no", "fatigue", "yield"],
    ),
    "rotating-shaft": (rotating_shaft, ["yes", "no", "section 1", "section 2"]),
    "hysteresis-damping": (hysteresis_damping, ["rubber", "plastic"]),
    "woehler-diagram": (
        woehler_diagram,
        ["yes", "no", "low_cycle", "finite_life", "infinite_life"],
    ),
}


def test_every_built_in_template_has_criteria():
    assert sorted(CRITERIA) == sorted(stepmark.list_templates())


@pytest.mark.parametrize("name", CRITERIA)
def test_draws_are_sensible_different_and_cover_the_real_cases(name):
    check, cases = CRITERIA[name]
    drawn = variants(name, SEEDS)
    seen = Counter(case for v, key in drawn for case in check(v, key))
    assert set(seen) == set(cases)
    assert min(seen.values()) >= 0.03 * SEEDS
    assert len({repr(key) for _, key in drawn}) >= 0.97 * SEEDS


def test_a_haigh_sheet_has_the_charts_of_its_own_load_and_method():
    kt = {"bending": "kt-bending", "axial": "kt-tension", "torsion": "kt-torsion"}
    for v, _ in variants("haigh-check", 40):
        teller = Teller(stepmark.solve(template("haigh-check"), vars(v)), "en")
        charts = [getattr(figure.image, "name", "") for figure in illustrations(teller, False)]
        assert set(charts) - {""} == {kt[v.load], f"q-{v.q_method}", "size", "surface"}
