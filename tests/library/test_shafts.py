"""Drawn frames, shafts and Haigh diagrams against PyNiteFEA, fatpack and plain geometry."""

import math

import fatpack
import numpy as np
import pytest
from Pynite import FEModel3D
from scipy.optimize import brentq

import stepmark
from stepmark.mechanics import fits
from tests.library.variants import assert_key, variants, yes_or_no


def analysed(nodes, supports, loads):
    """A chain of members through the nodes (in m), with each load as a case, and `all` of them."""
    model = FEModel3D()
    model.add_material("steel", 2e11, 8e10, 0.25, 1)
    model.add_section("bar", 1e-3, 1e-7, 1e-7, 2e-7)
    for name, place in nodes.items():
        model.add_node(name, *place)
    for start, end in zip(nodes, list(nodes)[1:], strict=False):
        model.add_member(start + end, start, end, "steel", "bar")
    for name, held in supports.items():
        model.def_support(name, *held)
    for name, (node, direction, size) in loads.items():
        model.add_node_load(node, direction, size, case=name)
        model.add_load_combo(name, {name: 1})
    model.add_load_combo("all", dict.fromkeys(loads, 1))
    model.analyze_linear(check_stability=False, sparse=False)
    return model


def bending(model, member, node, case):
    bar = model.members[member]
    x = 0 if member[0] == node else bar.L()
    return math.hypot(bar.moment("My", x, case), bar.moment("Mz", x, case))


def torque(model, member, case):
    return abs(model.members[member].torque(0, case))


def tension(model, member, case):
    return -model.members[member].axial(0, case)


def reaction(model, node, component, case="all"):
    return abs(getattr(model.nodes[node], f"Rxn{component}")[case])


def part_limit(v, Kf, share=0.5, has_size=True):
    size = 1.24 * v.d**-0.107 if has_size else 1
    surface = {"ground": 1.58 * v.Rm**-0.085, "machined": 4.51 * v.Rm**-0.265}[v.finish]
    return share * v.Rm * size * surface / Kf


def notch_factor(v, Kt, method="neuber"):
    root = np.polyval([-4.11e-10, 1.60e-6, -2.25e-3, 1.24], v.Rm)
    loss = {"neuber": root / math.sqrt(v.r), "peterson": 0.025 * (2070 / v.Rm) ** 1.8 / v.r}
    return 1 + (Kt - 1) / (1 + loss[method])


def fatigue_factor(amplitude, mean, limit, Rm):
    """By how much a cycle grows before fatpack's Goodman amplitude reaches the limit."""

    def excess(growth):
        ranges, means = np.array([2 * growth * amplitude]), np.array([growth * mean])
        return fatpack.find_goodman_equivalent_stress(ranges, means, Rm)[0] / 2 - limit

    return brentq(excess, 0, 0.9999 * Rm / mean if mean else 1e3, xtol=1e-12)


def test_crankshaft_agrees_with_a_frame_solver():
    for v, key in variants("crankshaft", 15):
        a, b, c = v.a / 1000, v.b / 1000, v.c / 1000
        model = analysed(
            {
                "A": (0, 0, 0),
                "B": (0, a, 0),
                "C": (0, a, b),
                "D": (0, a + c, b),
                "E": (0, a + c, 0),
            },
            {"A": [True] * 6},
            {"P": ("E", "FZ", -v.P0), "F": ("E", "FX", v.F0), "W": ("E", "MY", v.W)},
        )
        reactions = {"R_x": "FX", "R_z": "FZ", "Mfx": "MX", "Mt": "MY", "Mfz": "MZ"}
        expected = {step: reaction(model, "A", part) for step, part in reactions.items()}
        expected |= {
            "N_P_BC": tension(model, "BC", "P"),
            "Mf_P_B": bending(model, "AB", "B", "P"),
            "Mf_F_B": bending(model, "AB", "B", "F"),
            "Mf_F_C": bending(model, "BC", "C", "F"),
            "Mt_F_BC": torque(model, "BC", "F"),
            "Mt_F_CD": torque(model, "CD", "F"),
            "Mf_W_BC": bending(model, "BC", "B", "W"),
            "Mf": bending(model, "AB", "A", "all"),
        }
        modulus = math.pi * v.d**3 / 32 / 1000
        sigma, tau = expected["Mf"] / modulus, expected["Mt"] / (2 * modulus)
        limit = part_limit(v, notch_factor(v, fits.kt_bending(v.D, v.d, v.r)))
        eta = 1 / math.hypot(sigma / limit, tau / (0.8 * v.Rm))
        expected |= {
            "eta_static": v.Rsn / math.hypot(sigma, math.sqrt(3) * tau),
            "eta_fatigue": eta,
            "safe": yes_or_no(eta >= 2),
        }
        assert_key(key, expected)


BRACKET = """
id: bracket
title: A bracket out of its plane
statement: Find the internal actions.
inputs:
  a: {unit: mm, from: 200, to: 500, step: 10}
  b: {unit: m, from: 0.1, to: 0.4, step: 0.05}
  c: {unit: mm, from: 100, to: 300, step: 10}
  G: {unit: kN, from: 1, to: 5, step: 0.5}
  H: {unit: N, from: 500, to: 3000, step: 100}
  K: {unit: N*m, from: 100, to: 900, step: 50}
frame:
  clamp: O
  members:
    - {to: A, along: z, length: a}
    - {to: B, along: -x, length: b}
    - {to: C, along: y, length: c}
  loads:
    G: {at: C, along: -z, force: G}
    H: {at: B, along: y, force: H}
    K: {at: C, along: x, moment: K}
steps:
  FY: {formula: reaction_force(y), unit: N}
  FZ: {formula: reaction_force(z), unit: N}
  MX: {formula: reaction_moment(x), unit: N*m}
  MY: {formula: reaction_moment(y), unit: N*m}
  MZ: {formula: reaction_moment(z), unit: N*m}
  N_OA: {formula: axial(OA), unit: N}
  T_AB: {formula: shear(AB), unit: N}
  Mt_AB: {formula: torque(AB), unit: N*m}
  Mf_O: {formula: "bending(OA, O)", unit: N*m}
  Mf_A_G: {formula: "bending(AB, A, G)", unit: N*m}
  Mf_B: {formula: "bending(BC, B)", unit: N*m}
"""


def test_an_authors_own_frame_agrees_with_a_frame_solver(tmp_path):
    (path := tmp_path / "bracket.yaml").write_text(BRACKET, encoding="utf-8")
    template = stepmark.load_template(path)
    for seed in range(10):
        v = stepmark.draw(template, seed)
        a, b, c = v["a"] / 1000, v["b"], v["c"] / 1000
        model = analysed(
            {"O": (0, 0, 0), "A": (0, 0, a), "B": (-b, 0, a), "C": (-b, c, a)},
            {"O": [True] * 6},
            {"G": ("C", "FZ", -1000 * v["G"]), "H": ("B", "FY", v["H"]), "K": ("C", "MX", v["K"])},
        )
        expected = {part: reaction(model, "O", part) for part in ("FY", "FZ", "MX", "MY", "MZ")}
        expected |= {
            "N_OA": tension(model, "OA", "all"),
            "T_AB": math.hypot(*(model.members["AB"].shear(f, 0, "all") for f in ("Fy", "Fz"))),
            "Mt_AB": torque(model, "AB", "all"),
            "Mf_O": bending(model, "OA", "O", "all"),
            "Mf_A_G": bending(model, "AB", "A", "G"),
            "Mf_B": bending(model, "BC", "B", "all"),
        }
        key = {step.id: step.value for step in stepmark.solve(template, v).steps}
        assert key == pytest.approx(expected, rel=1e-6, abs=1e-5)


def test_haigh_check_agrees_with_fatpack():
    charts = {"bending": fits.kt_bending, "axial": fits.kt_tension, "torsion": fits.kt_torsion}
    for v, key in variants("haigh-check", 300):
        twisted = v.load == "torsion"
        mean = np.mean([v.sigma_max, v.sigma_min])
        amplitude = v.sigma_max - mean
        Kf = notch_factor(v, charts[v.load](v.D, v.d, v.r), v.q_method)
        limit = part_limit(v, Kf, 0.25 if twisted else 0.5, v.load != "axial")
        fatigue = fatigue_factor(amplitude, 0 if twisted else max(mean, 0), limit, v.Rm)
        static = v.Rsn * (0.577 if twisted else 1) / max(abs(v.sigma_max), abs(v.sigma_min))
        expected = {
            "sigma_m": mean,
            "sigma_a": amplitude,
            "R": (mean - amplitude) / (mean + amplitude),
            "sigma_FA_part": limit,
            "sigma_lim_f": fatigue * amplitude,
            "sigma_lim_y": static * amplitude,
            "governs": "fatigue" if fatigue < static else "yield",
            "eta": min(fatigue, static),
            "safe": yes_or_no(min(fatigue, static) >= 2),
        }
        assert_key(key, expected)


def test_rotating_shaft_agrees_with_following_each_fibre_through_a_turn():
    fibres = np.radians(np.arange(0, 360, 15))[:, None]
    turn = np.radians(np.arange(0, 360, 15))
    for v, key in variants("rotating-shaft", 20):
        places = zip("ACDB", (0, v.a, v.L - v.b, v.L), strict=True)
        model = analysed(
            {name: (x / 1000, 0, 0) for name, x in places},
            {"A": [True] * 4, "B": [False, True, True]},
            {"P": ("C", "FY", -v.P), "Q": ("D", "FY", -v.Q)},
        )
        expected = {
            "R_B_P": reaction(model, "B", "FY", "P"),
            "R_A_Q": reaction(model, "A", "FY", "Q"),
        }
        factors = []
        for s, (node, Kf) in enumerate(zip("CD", v.Kf, strict=True), 1):
            fixed, turning = (bending(model, "CD", node, load) for load in "PQ")
            # Fibre 0 is the one that Q stretches most.
            moments = fixed * np.cos(fibres + turn) + turning * np.cos(fibres)
            stress = 1000 * moments * (v.d / 2) / (math.pi * v.d**4 / 64)
            amplitudes, means = np.ptp(stress, axis=1) / 2, stress.mean(axis=1)
            limit = part_limit(v, Kf)
            each = [
                min(fatigue_factor(a, m if m > 1e-9 else 0, limit, v.Rm), v.Rsn / (a + abs(m)))
                for a, m in zip(amplitudes, means, strict=True)
            ]
            factors.append(min(each))
            assert each[0] == pytest.approx(min(each))
            expected |= {
                f"M_P[{s}]": fixed,
                f"M_Q[{s}]": turning,
                f"sigma_a[{s}]": amplitudes[0],
                f"sigma_m[{s}]": means[0],
                f"sigma_lim[{s}]": each[0] * amplitudes[0],
                f"eta[{s}]": each[0],
            }
        verdicts = {"worst": str(np.argmin(factors) + 1), "safe": yes_or_no(min(factors) >= 2)}
        assert_key(key, expected | verdicts | {"fibre": "stretched"})
