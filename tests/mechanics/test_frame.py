import math
import random

import numpy as np
import pytest
import sympy
from Pynite import FEModel3D

from stepmark.mechanics.frame import (
    DIRECTIONS,
    Frame,
    FrameError,
    Load,
    Member,
    actions,
    positions,
    reactions,
)


def crank(a=0.1, b=0.1, c=0.25, P=3000, F=2000, W=200):
    return Frame(
        (
            Member("A", "B", "y", a),
            Member("B", "C", "z", b),
            Member("C", "D", "y", c),
            Member("D", "E", "-z", b),
        ),
        (
            Load("P", "E", "force", "-z", P),
            Load("F", "E", "force", "x", F),
            Load("W", "E", "moment", "y", W),
        ),
    )


@pytest.mark.parametrize(
    ("load", "member", "N", "T", "Mf", "Mt"),
    [
        ("P", "AB", 0, 3000, (1050, 750), 0),
        ("P", "BC", -3000, 0, (750, 750), 0),
        ("P", "CD", 0, 3000, (750, 0), 0),
        ("P", "DE", 3000, 0, (0, 0), 0),
        ("F", "AB", 0, 2000, (700, 500), 0),
        ("F", "BC", 0, 2000, (0, 200), 500),
        ("F", "CD", 0, 2000, (500, 0), 200),
        ("F", "DE", 0, 2000, (200, 0), 0),
        ("W", "AB", 0, 0, (0, 0), 200),
        ("W", "BC", 0, 0, (200, 200), 0),
        ("W", "CD", 0, 0, (0, 0), 200),
        ("W", "DE", 0, 0, (200, 200), 0),
    ],
)
def test_the_exam_crankshaft(load, member, N, T, Mf, Mt):
    for node, bending in zip(member, Mf, strict=True):
        got = actions(crank(), member, node, [load])
        sizes = (got.axial, math.hypot(*got.shear), math.hypot(*got.bending), abs(got.torque))
        assert sizes == pytest.approx((N, T, bending, Mt))


def test_symbols_give_formulas():
    a, b, c, P, F, W = symbols = sympy.symbols("a b c P F W", positive=True)
    assert reactions(crank(*symbols)) == ((-F, 0, P), (P * (a + c), -W, F * (a + c)))
    assert actions(crank(*symbols), "CD", "C").torque == W - F * b


def random_frame(seed):
    rng = random.Random(seed)
    members = []
    for n in range(rng.randint(1, 5)):
        turns = [d for d in DIRECTIONS if not members or d[-1] != members[-1].along[-1]]
        members.append(Member("ABCDE"[n], "BCDEF"[n], rng.choice(turns), rng.uniform(0.5, 3)))
    nodes = Frame(tuple(members)).nodes
    kinds = ["force", "force", "force", "moment", "moment"]
    loads = (
        Load(f"L{n}", rng.choice(nodes), kind, rng.choice(list(DIRECTIONS)), rng.uniform(-9, 9))
        for n, kind in enumerate(kinds)
    )
    return Frame(tuple(members), tuple(loads))


def finite_elements(frame):
    model = FEModel3D()
    model.add_material("steel", 2e5, 8e4, 0.25, 1)
    model.add_section("bar", 1, 1, 1, 2)
    for node, place in positions(frame).items():
        model.add_node(node, *place)
    for member in frame.members:
        model.add_member(member.name, member.start, member.end, "steel", "bar")
    model.def_support("A", *[True] * 6)
    for load in frame.loads:
        direction = ("F" if load.kind == "force" else "M") + load.along[-1].upper()
        model.add_node_load(load.at, direction, -load.size if "-" in load.along else load.size)
    model.analyze_linear(sparse=False)
    return model


@pytest.mark.parametrize("seed", range(25))
def test_random_frames_agree_with_a_frame_solver(seed):
    frame = random_frame(seed)
    model = finite_elements(frame)
    clamp = [getattr(model.nodes["A"], f"Rxn{k}{axis}")["Combo 1"] for k in "FM" for axis in "XYZ"]
    assert np.ravel(reactions(frame)) == pytest.approx(clamp, abs=1e-6)
    for member in frame.members:
        (element,) = model.members[member.name].sub_members.values()
        # The forces on the element's two ends, in global axes.
        start, end = element.F().reshape(2, 2, 3)
        unit = np.array(DIRECTIONS[member.along])
        across = unit == 0
        for node, (force, moment) in ((member.start, -start), (member.end, end)):
            got = actions(frame, member, node)
            assert [got.axial, *got.shear, *got.bending, got.torque] == pytest.approx(
                [force @ unit, *force[across], *moment[across], moment @ unit], abs=1e-6
            )
            assert got.axial == pytest.approx(-element.axial(0), abs=1e-6)


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: Frame(()), "at least one"),
        (lambda: Member("A", "B", "up", 1), "one of x, -x"),
        (lambda: Load("P", "B", "torque", "x", 1), "force or moment"),
        (lambda: Frame((Member("A", "B", "x", 1), Member("C", "D", "y", 1))), "start at B"),
        (lambda: Frame((Member("A", "B", "x", 1), Member("B", "A", "y", 1))), "returns to A"),
        (lambda: reactions(crank(), [Load("P", "Z", "force", "x", 1)]), "nodes are A, B"),
        (lambda: reactions(crank(), ["Q"]), "loads are P, F, W"),
        (lambda: actions(crank(), "AC", "A"), "members are AB, BC"),
        (lambda: actions(crank(), "AB", "C"), "not C"),
    ],
)
def test_faults_say_what_to_write(attempt, words):
    with pytest.raises(FrameError, match=words):
        attempt()
