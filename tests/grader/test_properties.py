import math
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stepmark
from benchmarks import fairness
from stepmark.grader.simulation import random_habit, write_paper
from tests.authoring import template
from tests.grader.test_rule import FORMULA, GIVEN

seeded = settings(derandomize=True, deadline=None, max_examples=120, database=None)
names = st.sampled_from(stepmark.list_templates())
seeds = st.integers(0, 10**6)
anything = st.one_of(
    st.text(),
    st.text("0123456789.,e-+^*/() ×MdπEsqrt√%|", max_size=20),
    st.floats(),
    st.floats().map(str),
    st.integers(),
    st.sampled_from(["inf", "-inf", "0", "1e308", "1e-308", "yes", None, True, [1]]),
)


def variant(name, seed):
    loaded = stepmark.load_template(name)
    inputs = stepmark.draw(loaded, seed)
    return loaded, inputs, stepmark.solve(loaded, inputs)


@seeded
@given(names, seeds)
def test_the_key_earns_full_marks(name, seed):
    loaded, inputs, solution = variant(name, seed)
    key = {step["id"]: step["value"] for step in solution.to_dict()["steps"]}
    for answers in (key, {step.id: step.text for step in solution.steps}):
        marking = stepmark.mark(loaded, inputs, answers)
        assert marking.score + marking.pending == marking.max_score == solution.max_score


@seeded
@given(names, seeds, st.data())
def test_any_answers_give_verdicts_and_a_score_that_adds_up_in_any_order(name, seed, data):
    loaded, inputs, solution = variant(name, seed)
    answers = {step.id: step.text for step in solution.steps}
    answers |= data.draw(st.dictionaries(st.sampled_from(sorted(answers)), anything, max_size=12))
    marking = stepmark.mark(loaded, inputs, answers)
    assert all(0 <= step.score <= step.max_score and step.message for step in marking.steps)
    assert marking.score == pytest.approx(sum(step.score for step in marking.steps))
    assert 0 <= marking.score <= marking.max_score
    assert stepmark.mark(loaded, inputs, dict(reversed(answers.items()))) == marking


FORMULAS = template(FORMULA)


@settings(seeded, max_examples=600)
@given(anything)
def test_any_text_at_all_in_a_formula_box_gives_a_verdict(answer):
    assert stepmark.mark(FORMULAS, GIVEN, {"sigma": answer})["sigma"].score == 0


@seeded
@given(seeds)
def test_the_unit_chosen_changes_nothing(seed):
    loaded, inputs, solution = variant("crankshaft", seed)
    rng = Random(seed)
    paper = write_paper(solution, rng, random_habit(rng), slip=solution.graph.cells["Mf"])
    other = {"MPa": "e-3 GPa", "N*m": "e3 Nmm", "N": "e-3 kN"}
    converted = {s.id: paper[s.id] + other.get(s.unit, "") for s in solution.steps if s.id in paper}
    plain, changed = (stepmark.mark(loaded, inputs, answers) for answers in (paper, converted))
    assert [s.verdict for s in plain.steps] == [s.verdict for s in changed.steps]


@pytest.mark.parametrize("name", stepmark.list_templates())
def test_a_paper_of_one_constant_earns_only_what_the_key_gives_it(name):
    for seed, constant in enumerate(fairness.CONSTANTS):
        loaded, inputs, solution = variant(name, seed)
        boxes = {s.id: s for s in solution.steps if s.asked and s.kind == "number"}
        marking = stepmark.mark(loaded, inputs, dict.fromkeys(boxes, constant))
        for key in (boxes[step.id] for step in marking.steps if step.score):
            value = abs(float(constant)) if key.cell.step.ignores_sign else float(constant)
            assert math.isclose(key.value, value, rel_tol=0.055, abs_tol=key.tolerance)


@pytest.mark.parametrize("name", stepmark.list_templates())
def test_simulated_students_are_marked_fairly(name):
    """A sample small enough for every run. benchmarks/fairness.py measures the rates."""
    counts = fairness.measure(name, 100)
    assert counts["honest"] == counts["slip"] == counts["mistake"] == 100
    assert counts["marked down", "stepmark"] == counts["guessed", "stepmark"] == 0
    assert counts["slip credited", "stepmark"] <= 3
    assert counts["charged again", "stepmark"] <= 2
    assert counts["not named", "stepmark"] <= 4
    assert counts["charged again", "Key ± 1 %"] > 10
