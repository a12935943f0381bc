import pytest

import stepmark
from stepmark.generator.variants import Dealer, solve_problem
from stepmark.templates.exam import Scale, read_exam, thaw_exam

HEAD = "title: June\nseed: 48151623\nexercises:\n"


@pytest.fixture
def exam(tmp_path):
    def write(exercises, head=HEAD):
        (tmp_path / "exam.yaml").write_text(head + exercises)
        return read_exam(tmp_path / "exam.yaml")

    return write


def first_solution(exam):
    return solve_problem(exam.exercises[0], Dealer(exam).deal("1").problems[0])


def test_an_exam_picks_weights_and_pins(exam):
    solution = first_solution(
        exam("""
  - template: miner-spectrum
    points: 12
    ask: [c, repetitions]
    fixed: {N_D: 1e6, sigma_R: 0.9 GPa}
    steps: {repetitions: {points: 4, tolerance: 5%}}
""")
    )
    asked = {step.id: step for step in solution.steps if step.asked}
    assert {name: step.points for name, step in asked.items()} == {
        "c[1]": 2,
        "c[2]": 2,
        "repetitions": 8,
    }
    assert asked["repetitions"].tolerance == pytest.approx(0.05 * solution["repetitions"])
    assert (solution.inputs["N_D"], solution.inputs["sigma_R"]) == (10**6, 900)


def test_a_text_that_looks_like_a_number_stays_as_written(exam):
    assert exam("  - template: strain-life\ndate: 1.10").date == "1.10"


def test_an_exam_corrects_a_formula(exam):
    solution = first_solution(
        exam("  - {template: miner-spectrum, steps: {sigma_Dm: {solve: sigma_Dm - sigma_A = 0}}}")
    )
    assert solution["sigma_Dm[1]"] == solution["sigma_A[1]"]


def test_faults_of_an_exam_come_at_once_at_their_lines(exam):
    with pytest.raises(stepmark.InputError) as caught:
        exam("""\
  - template: crankshaft
    ponits: 3
    fixed: {dd: 40}
  - template: strain-life
    ask: [N_stw]
    steps:
      eps_el: {formula: sigma_a}
  - template: missing.yaml
  - template: miner-spectrum
  - template: miner-spectrum
language: fr
""")
    found = {fault.line: f"{fault.message} {fault.remedy}" for fault in caught.value.faults}
    assert sorted(found) == [5, 6, 8, 10, 11, 13, 14]
    assert "points" in found[5]
    assert "N_swt" in found[8]
    assert "MPa" in found[10]
    assert "`id`" in found[13]


def test_a_template_set_twice_gives_two_problems_and_a_pool_gives_each_member(exam):
    loaded = exam("""\
  - {template: strain-life, id: first}
  - {template: strain-life, id: second}
  - {id: either, points: 5, pool: [{template: crankshaft}, {template: miner-spectrum}]}
""")
    variants = [Dealer(loaded).deal(str(number)) for number in range(12)]
    assert all(v.problems[0].inputs != v.problems[1].inputs for v in variants)
    assert {v.problems[2].member for v in variants} == {0, 1}
    assert {solve_problem(loaded.exercises[2], v.problems[2]).max_score for v in variants} == {5}


def test_a_frozen_exam_needs_no_files(exam, tmp_path):
    own = tmp_path / "own.yaml"
    own.write_text("id: own\ntitle: T\nstatement: S\nsteps: {x: {formula: 6*7}}")
    source = exam("  - template: own.yaml").source
    own.unlink()
    assert first_solution(thaw_exam(source))["x"] == 42


def test_no_two_students_share_numbers_while_there_are_others(exam, tmp_path):
    (tmp_path / "few.yaml").write_text(
        "id: few\ntitle: T\nstatement: S\n"
        "inputs: {x: {from: 1, to: 30, step: 1}}\nsteps: {y: {formula: 2*x}}"
    )
    dealer = Dealer(exam("  - template: few.yaml"))
    variants = [dealer.deal(str(number)) for number in range(35)]
    assert sorted(v.problems[0].inputs["x"] for v in variants[:30]) == list(range(1, 31))
    assert len({variant.code for variant in variants}) == 35


@pytest.mark.parametrize(
    ("rounding", "score", "mark"),
    [
        ("nearest", 35, 18),
        ("nearest", 34.9, 17),
        ("up", 34.1, 18),
        ("up", 34, 17),
        ("down", 35.9, 17),
    ],
)
def test_the_final_mark_is_scaled_then_rounded(rounding, score, mark):
    scale = Scale(out_of=30, round_to=1, rounding=rounding, pass_mark=18)
    assert scale.mark(score, 60) == mark
    assert scale.passes(mark) is (mark == 18)
