from hashlib import blake2b

import pytest

import stepmark
from tests.authoring import template

BAR = """
    indices: {i: {count: 3}}
    inputs:
      D: {unit: mm, formula: 1.3*d, round_to: 0.5}
      d: {unit: mm, one_of: [21, 26, 33]}
      q: {from: 0.1, to: 0.9, step: 0.1}
      R: {unit: MPa, from: 600, to: 1200}
      S: {unit: MPa, over: i, order: decreasing, from: 0.3*R, to: 0.5*R, step: 25}
      k: {value: 2}
    steps:
      ratio: {formula: k*q*D/d*sum(S)/R}
    require: [ratio > 1, q != 0.5]
    """


def test_draws_are_round_in_range_and_meet_the_requirements():
    loaded = template(BAR)
    for seed in range(200):
        inputs = stepmark.draw(loaded, seed)
        assert (inputs["d"], inputs["D"]) in [(21, 27.5), (26, 34), (33, 43)]
        assert inputs["q"] in (0.3, 0.4, 0.6, 0.7, 0.8, 0.9)
        assert inputs["R"] in range(600, 1201, 50)
        first, second, third = inputs["S"]
        assert 0.5 * inputs["R"] >= first > second > third >= 0.3 * inputs["R"]
        assert all(stress % 25 == 0 for stress in inputs["S"])
        by_hand = 2 * inputs["q"] * inputs["D"] / inputs["d"] * sum(inputs["S"]) / inputs["R"]
        assert stepmark.solve(loaded, inputs)["ratio"] == pytest.approx(by_hand)
        assert by_hand > 1


def test_draws_come_from_a_hash_and_so_never_change():
    loaded = template("inputs: {x: {from: 0, to: 999, step: 1}}\nsteps: {y: {formula: x}}")
    digest = blake2b(b"7\x1f0\x1fx", digest_size=16).digest()
    assert stepmark.draw(loaded, 7) == {"x": int.from_bytes(digest) % 1000}
    assert stepmark.draw(template(BAR), 7) == {
        "D": 43,
        "d": 33,
        "q": 0.7,
        "R": 750,
        "S": [350, 325, 225],
        "k": 2,
    }


def test_any_input_can_be_pinned_also_a_derived_one_and_a_lists_length():
    inputs = stepmark.draw(template(BAR), 1, {"D": 50, "k": 3, "i": 5})
    assert (inputs["D"], inputs["k"], len(inputs["S"])) == (50, 3, 5)


def test_pins_that_break_a_requirement_give_a_warning_and_the_rest_is_still_met():
    loaded = template(BAR)
    solution = stepmark.solve(loaded, stepmark.draw(loaded, 1, {"q": 0.5}))
    assert [warning.value for warning in solution.warnings] == ["q != 0.5"]


def test_impossible_requirements_name_the_one_that_fails_most():
    with pytest.raises(stepmark.InputError) as caught:
        stepmark.draw(template(BAR.replace("ratio > 1", "d > 21, ratio > 100")), 1)
    (fault,) = caught.value.faults
    assert (fault.value, fault.line) == ("ratio > 100", 14)


def test_a_draw_in_which_a_mistake_lands_on_the_key_is_avoided():
    loaded = template("""
        inputs: {x: {one_of: [2, 2.01, 5]}}
        steps: {y: {formula: x^2, mistakes: [{formula: 2*x, say: Doubled.}]}}
        """)
    assert {stepmark.draw(loaded, seed)["x"] for seed in range(30)} == {5}


def test_each_position_draws_its_own_row():
    loaded = template("""
        indices: {i: {count: 3}}
        tables: {t: {rows: [{name: brick, k: 0.8}, {name: cork, k: 0.04}]}}
        inputs: {layer: {row_of: t, over: i}, k: {column: layer.k}}
        steps: {R: {formula: sum(1/k)}}
        """)
    for inputs in (stepmark.draw(loaded, seed) for seed in range(8)):
        assert inputs["k"] == [{"brick": 0.8, "cork": 0.04}[name] for name in inputs["layer"]]
    assert stepmark.solve(loaded, {"layer": ["cork", "brick"]})["R"] == pytest.approx(26.25)


def test_a_pin_in_another_unit_is_rounded_for_the_sheet():
    assert stepmark.draw(template(BAR), 1, {"R": "130 ksi"})["R"] == 896.3
