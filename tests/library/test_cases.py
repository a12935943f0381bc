"""Problems whose keys were worked outside stepmark."""

import pytest

import stepmark
from tests.library.variants import assert_key, key_of, template

# A course problem. Its printed result, 2.06 repetitions, has a slip and coarse rounding.
MINER = (
    "miner-spectrum",
    {
        "sigma_R": 700,
        "sigma_S": 470,
        "sigma_D": 330,
        "sigma_m": [75, 100],
        "sigma_a": [300, 350, 400, 450],
        "n": [[20000, 8000, 6000, 2000], [10000, 4000, 2000, 500]],
    },
    {
        "sigma_A[1]": 294.6429,
        "sigma_Dm[1]": 369.6429,
        "sigma_F[1]": 562.5,
        "c[1]": 0.08507242,
        "logA[1]": 3.00534,
        "logN[1][1]": 6.209046,
        "N[1][1]": 1618250.0,
        "D[1][1]": 0.01235903,
        "logN[1][2]": 5.422107,
        "N[1][2]": 264305.8,
        "D[1][2]": 0.03026797,
        "logN[1][3]": 4.740429,
        "N[1][3]": 55008.44,
        "D[1][3]": 0.1090742,
        "logN[1][4]": 4.139147,
        "N[1][4]": 13776.76,
        "D[1][4]": 0.145172,
        "sigma_A[2]": 282.8571,
        "sigma_Dm[2]": 382.8571,
        "sigma_F[2]": 540.0,
        "c[2]": 0.08507242,
        "logA[2]": 2.987611,
        "logN[2][1]": 6.000649,
        "N[2][1]": 1001496.0,
        "D[2][1]": 0.009985058,
        "logN[2][2]": 5.213711,
        "N[2][2]": 163572.6,
        "D[2][2]": 0.02445397,
        "logN[2][3]": 4.532033,
        "N[2][3]": 34043.42,
        "D[2][3]": 0.05874851,
        "logN[2][4]": 3.930751,
        "N[2][4]": 8526.113,
        "D[2][4]": 0.05864337,
        "D_total": 0.448704,
        "repetitions": 2.228641,
    },
)
# An exam problem of 2015, with the chart fits in place of readings.
CRANKSHAFT = (
    "crankshaft",
    {
        "P0": 3000,
        "F0": 2000,
        "W": 200,
        "a": 100,
        "b": 100,
        "c": 250,
        "D": 50,
        "d": 40,
        "r": 2,
        "Rm": 1270,
        "Rsn": 1000,
        "finish": "ground",
    },
    {
        "R_x": 2000.0,
        "R_z": 3000.0,
        "Mfx": 1050.0,
        "Mfz": 700.0,
        "Mt": 200.0,
        "Mf": 1261.943,
        "sigma": 200.8445,
        "tau": 15.91549,
        "sigma_VM": 202.7274,
        "eta_static": 4.932732,
        "Kt": 2.013077,
        "q": 0.9210309,
        "b2": 0.8356055,
        "b3": 0.8606643,
        "Kf": 1.933076,
        "sigma_FA": 635.0,
        "sigma_FA_part": 236.2435,
        "tau_R": 1016.0,
        "sigma_GP": 200.8785,
        "eta_fatigue": 1.176052,
    },
)
# The reliability package gives 15 646.47 cycles for N.
STRAIN_LIFE = (
    "strain-life",
    {
        "E": 210000,
        "sigma_f": 1000,
        "b": -0.1,
        "eps_f": 1.1,
        "c": -0.6,
        "eps_a": 0.0039,
        "sigma_m": 50,
    },
    {
        "n_prime": 0.1666667,
        "K_prime": 984.2405,
        "sigma_a": 355.1856,
        "eps_el": 0.00169136,
        "eps_pl": 0.00220864,
        "reversals": 31292.93,
        "N": 15646.47,
        "N_transition": 26680.5,
        "sigma_max": 405.1856,
        "N_swt": 11967.44,
    },
)
# The notch example of the reliability package: 506.729 MPa and 2 919.91 cycles.
NOTCH = (
    "notch-neuber",
    {
        "S_a": 375,
        "Kt": 2.389837,
        "E": 210000,
        "K_prime": 1060,
        "n_prime": 0.14,
        "sigma_f": 1160,
        "b": -0.081,
        "eps_f": 1.1,
        "c": -0.65,
    },
    {"sigma_a": 506.7291, "eps_a": 0.007547515, "N_swt": 2919.911},
)
CASES = pytest.mark.parametrize(
    ("name", "inputs", "expected"),
    [MINER, CRANKSHAFT, STRAIN_LIFE, NOTCH],
    ids=["miner", "crankshaft", "strain-life", "notch"],
)


@CASES
def test_the_key_is_right_to_five_figures(name, inputs, expected):
    assert_key(key_of(name, inputs), expected, rel=5e-6)


@CASES
@pytest.mark.parametrize("seed", [0, 1, 2])
def test_pinning_a_whole_problem_leaves_nothing_to_draw(name, inputs, expected, seed):
    drawn = stepmark.draw(template(name), seed, fixed=inputs)
    assert_key(key_of(name, drawn), expected, rel=5e-6)


def test_the_notch_example_is_fully_reversed_and_breaks_no_requirement():
    solution = stepmark.solve(template("notch-neuber"), NOTCH[1])
    assert (solution["Kf"], solution["sigma_m"]) == (pytest.approx(2.389837), 0)
    assert not solution.warnings


def test_the_course_spectrum_is_solved_with_a_warning_about_yield():
    warnings = stepmark.solve(template("miner-spectrum"), MINER[1]).warnings
    assert any("sigma_S" in str(warning) for warning in warnings)


def test_the_corner_values_of_the_exam_crankshaft():
    corners = {
        "N_P_BC": -3000,
        "Mf_P_B": 750,
        "Mf_F_B": 500,
        "Mf_F_C": 200,
        "Mt_F_BC": 500,
        "Mt_F_CD": 200,
        "Mf_W_BC": 200,
    }
    assert_key(key_of("crankshaft", CRANKSHAFT[1]), corners)


@pytest.mark.parametrize(
    ("load", "Kt", "b2", "sigma_FA"),
    [("bending", 2.013, 0.8356, 400), ("axial", 2.082, 1, 400), ("torsion", 1.590, 0.8356, 200)],
)
def test_haigh_check_reads_the_chart_of_its_load(load, Kt, b2, sigma_FA):
    inputs = {"D": 50, "d": 40, "r": 2, "Rm": 800, "Rsn": 600, "finish": "ground"}
    key = key_of("haigh-check", inputs | {"load": load, "sigma_max": 120, "sigma_min": 0})
    assert_key(key, {"Kt": Kt, "b2": b2, "sigma_FA": sigma_FA, "R": 0}, rel=5e-4)


def test_a_cycle_from_zero_into_compression_has_an_infinite_ratio():
    inputs = {"D": 50, "d": 40, "r": 2, "Rm": 800, "Rsn": 600, "finish": "ground"}
    key = key_of("haigh-check", inputs | {"load": "axial", "sigma_max": 0, "sigma_min": -200})
    assert key["R"] == float("-inf")
    assert_key(key, {"sigma_lim": key["sigma_FA_part"], "sigma_lim_y": 300})


@pytest.mark.parametrize(
    ("p", "factor"), [(0.9, 0.897), (0.95, 0.868), (0.99, 0.814), (0.999, 0.753)]
)
def test_a_scatter_of_8_percent_gives_the_textbook_reliability_factors(p, factor):
    inputs = {"Rm": 1000, "sigma_D": 500, "s": 40, "p": p, "sigma_a": 400, "specimens": 20}
    assert key_of("woehler-diagram", inputs)["sigma_Dp"] / 500 == pytest.approx(factor, abs=5e-4)


@pytest.mark.parametrize(
    ("name", "fixed", "step", "expected"),
    [
        ("haigh-check", {"load": "axial", "k_axial": 0.4, "Rm": 800}, "sigma_FA", 320),
        ("haigh-check", {"load": "torsion", "k_torsion": 0.29, "Rm": 800}, "sigma_FA", 232),
        ("haigh-check", {"load": "torsion", "k_shear": 0.5, "Rsn": 500}, "sigma_y", 250),
        ("haigh-check", {"cycle": "pulsating"}, "R", 0),
        ("rotating-shaft", {"k_FA": 0.45, "Rm": 800}, "sigma_FA", 360),
        ("notch-neuber", {"mean_ratio": 0}, "sigma_m", 0),
    ],
)
def test_a_course_can_fix_its_own_constants(name, fixed, step, expected):
    assert_key(key_of(name, stepmark.draw(template(name), 1, fixed)), {step: expected})
