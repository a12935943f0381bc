import pytest

import stepmark
from stepmark.grader.mark import mark
from tests.authoring import template, verdicts


def single(key, answer, fields="", unit=""):
    loaded = template(f"""
        inputs: {{x: {{value: 1, unit: "{unit}"}}}}
        steps: {{y: {{formula: x, unit: "{unit}", {fields}}}}}
        """)
    return stepmark.mark(loaded, {"x": key}, {"y": answer})["y"]


@pytest.mark.parametrize(
    ("key", "fields", "right", "lost"),
    [
        (123, "", ["124.23", "121.77", "120", 124.23], ["124.24", "121.76", "120.0", "100"]),
        (-123, "", ["-124.23", "−121,77", "-1.2e2"], ["123", "-124.24", "-121.76"]),
        (0, "", ["0", "-0", "0,000"], ["1e-300", "0.001"]),
        (0, "tolerance: 0.1", ["0.1", "-0.1"], ["0.1001"]),
        (3.2e-12, "", ["3.2e-12", "3.232e-12"], ["0", "9e-12", "3.233e-12"]),
        (3.04, "", ["3", "3.0"], ["3.00", "3.1"]),
        (3.4, "", ["3.4"], ["3"]),
        (96, "", ["96"], ["100", "1e2"]),
        (5.3, "logarithm: true", ["5.3050", "5.2950"], ["5.3051", "5.31"]),
        (1234.56, "tolerance: 0.01, min_figures: 4", ["1234.57", "1235"], ["1230", "1234.58"]),
        (2, "band: 5%", ["2.1", "1.9"], ["2.11", "1.89"]),
        (50, "magnitude: true", ["-50", "50"], ["-60"]),
        (1e300, "", ["1e300"], ["inf", "1e-300"]),
    ],
)
def test_tolerances_include_their_edges_and_hide_no_slack(key, fields, right, lost):
    assert [a for a in right if single(key, a, fields).verdict != "correct"] == []
    assert [a for a in lost if single(key, a, fields).score] == []


def test_blank_unreadable_and_a_wrong_dimension_are_told_apart():
    found = [
        single(200.8, answer, unit="MPa") for answer in (" - ", "201 or 402", "201 N", "7 N", None)
    ]
    assert [(step.verdict, step.needs_review) for step in found] == [
        ("blank", False),
        ("unreadable", True),
        ("wrong", True),
        ("wrong", False),
        ("blank", False),
    ]
    assert "MPa" in found[2].message


CHAIN = """
    inputs: {x: {value: 10}, F: {value: 3, unit: N}}
    steps:
      a: {formula: x/3}
      hidden: {formula: a^4, ask: false}
      b: {formula: 10*hidden}
      c: {formula: b + 2*x}
      root: {solve: root^3 + root = a, between: [0, 3]}
      jump: {formula: "if(a < 4, a + 1, 10*a)"}
      force: {formula: F*a, unit: N}
      twice: {formula: 2*force, unit: N}
      sketch: {rubric: [{for: Axes, points: 2}, {for: Curve}]}
    """


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ({"a": "3.3", "b": "1186"}, ["correct", "correct"]),
        ({"a": "3.3", "b": "1235"}, ["correct", "correct"]),
        ({"a": "3.3", "b": "1210"}, ["correct", "wrong"]),
        ({"a": "2.00", "b": "160", "c": "180"}, ["wrong", "follow_through", "follow_through"]),
        ({"a": "2.00", "c": "180"}, ["wrong", "follow_through"]),
        ({"a": "2.00", "b": "1235"}, ["wrong", "correct"]),
        ({"a": "2.00", "b": "what", "c": "180"}, ["wrong", "unreadable", "follow_through"]),
        ({"a": "2.00", "root": "1"}, ["wrong", "follow_through"]),
        ({"a": "4.0", "jump": "40"}, ["wrong", "follow_through"]),
        ({"a": "4.0", "jump": "4.97"}, ["wrong", "follow_through"]),
        ({"a": "4.0", "jump": "27"}, ["wrong", "wrong"]),
        ({"a": "0", "b": "0"}, ["wrong", "wrong"]),
        ({"a": "-2", "b": "160"}, ["wrong", "wrong"]),
        ({"b": "70000", "c": "70000", "a": "3.33"}, ["wrong", "wrong", "correct"]),
        ({"force": "12 m", "twice": "24"}, ["wrong", "follow_through"]),
    ],
)
def test_values_are_held_through_every_kind_of_step(answers, expected):
    assert verdicts(template(CHAIN), {}, answers) == dict(zip(answers, expected, strict=True))


def test_a_slip_that_the_solver_cannot_follow_goes_to_a_person():
    step = stepmark.mark(template(CHAIN), {}, {"a": "69", "root": "4.02"})["root"]
    assert (step.verdict, step.needs_review) == ("wrong", True)


def test_an_open_question_is_pending():
    marking = stepmark.mark(template(CHAIN), {}, {"a": "3.33"})
    assert (marking["sketch"].verdict, marking["sketch"].needs_review) == ("manual", True)
    assert (marking.score, marking.pending, marking.max_score) == (1, 3, 10)


def test_an_answer_to_an_unknown_step_is_not_dropped():
    with pytest.raises(stepmark.InputError, match="Did you mean root"):
        stepmark.mark(template(CHAIN), {}, {"rot": "1"})


def test_an_ambiguous_number_is_flagged_only_against_the_papers_own_way_of_writing():
    loaded = template(CHAIN)
    with_points, with_commas = (
        stepmark.mark(loaded, {}, {"a": a, "b": "1.235"})["b"] for a in ("3.33", "3,33")
    )
    assert (with_points.verdict, with_points.needs_review) == ("correct", True)
    assert (with_commas.verdict, with_commas.needs_review) == ("correct", False)
    assert "Read as 1235" in with_commas.message


@pytest.mark.parametrize("life", ["1.618e6", "1.836e6", "1.603e6"])
def test_a_step_left_blank_may_have_been_carried_with_three_or_four_figures(life):
    loaded = template("""
        steps:
          logA: {formula: 3.00534}
          N: {formula: 10^((logA - log10(300))/0.08507242), tolerance: 0.2%}
        """)
    assert verdicts(loaded, {}, {"N": life}) == {"N": "correct"}


def test_a_blank_chart_reading_holds_its_whole_band():
    loaded = template("steps: {k: {formula: 2, band: 5%}, y: {formula: 100*k}}")
    found = [verdicts(loaded, {}, {"y": y})["y"] for y in ("209", "191", "214")]
    assert found == ["correct", "correct", "wrong"]


def test_a_term_wrongly_taken_as_zero_costs_that_term_and_not_the_sum():
    loaded = template("""
        indices: {i: {count: 3}}
        steps: {t: {formula: 1.5*i}, total: {formula: sum(t)}}
        """)
    answers = {"t[1]": "0", "t[2]": "3", "t[3]": "4.5", "total": "7.5"}
    assert verdicts(loaded, {}, answers)["total"] == "follow_through"


def test_a_choice_among_options_is_read_in_either_language():
    loaded = template("""
        steps:
          N: {formula: 500}
          region:
            choice: if(N < 1000, "low", "high")
            options: {low: {en: low-cycle, it: oligociclica}, high: high-cycle}
        """)
    found = [
        verdicts(loaded, {}, {"region": a})["region"]
        for a in ("Low cycle", "OLIGOCICLICA", "high", "?!x")
    ]
    assert found == ["correct", "correct", "wrong", "unreadable"]


def test_a_mistake_may_earn_part_of_the_points():
    assert (
        single(10, "13", "points: 4, mistakes: [{formula: x + 3, say: No., credit: 25%}]").score
        == 1
    )


def test_practice_messages_give_no_value_away():
    solution = stepmark.solve(template(CHAIN), {})
    marking = mark(solution, {"a": "2.00", "b": "160"}, reveal=False)
    assert [marking[step].message for step in "ab"] == ["Not right.", "Right for your a = 2."]


FORMULA = """
    inputs:
      M: {unit: N*m, from: 50, to: 400}
      d: {unit: mm, one_of: [20, 30]}
      E: {from: 1, to: 9}
      N: {from: 1, to: 9}
      S: {from: 1, to: 9}
      I: {from: 1, to: 9}
      sigma_0: {unit: MPa, from: 10, to: 90}
    steps:
      sigma:
        formula: 32*M/(pi*d^3)
        unit: MPa
        answer: formula
        mistakes: [{id: torsion, formula: sigma/2, say: That is torsion.}]
      plain: {formula: sigma_0*sqrt(E*N)*exp(-S/I), unit: MPa, answer: formula}
    """
GIVEN = {"M": 100, "d": 20, "sigma_0": 50, "E": 2, "N": 3, "S": 4, "I": 5}


@pytest.mark.parametrize(
    ("step", "verdict", "answers"),
    [
        (
            "sigma",
            "correct",
            [
                *("32 M/(pi d^3)", "32*M/pi/d**3", "σ = 32M/(πd³)", "M/(pi d^3/32)", "32M/πd^3"),
                *("4 M / [π (d/2)^3]", "10,19 M d^-3", "32000 M/(pi d^3)", "32·M/(π·d·d·d)"),
            ],
        ),
        (
            "sigma",
            "wrong",
            ["127.3", "32 M/(pi 8000)", "32 M/(pi 20 d^2)", "3200/(pi d^3)", "10 M/d^3", "M/0.0"],
        ),
        ("sigma", "known_mistake", ["16 M/(pi d^3)"]),
        (
            "sigma",
            "unreadable",
            [
                *("32 X/d", "sigma", "9^9^9", "32 M/(pi d^3", "(" * 31 + "M" + ")" * 31),
                *("M+" * 300 + "M", "__import__('os')", "M < d", "1/0", "M d,d"),
            ],
        ),
        (
            "plain",
            "correct",
            ["σ_0 √(E N) e^(-S/I)", "sigma0 sqrt(EN)/exp(S/I)", "σ₀ √E √N exp(−S/I)"],
        ),
        ("plain", "wrong", ["sigma_0 sqrt(6) exp(-S/I)", "sigma_0 sqrt(E N) exp(-0.8)"]),
    ],
)
def test_formulas_are_accepted_in_any_equivalent_form_and_in_no_other(step, verdict, answers):
    loaded = template(FORMULA)
    found = {answer: verdicts(loaded, GIVEN, {step: answer})[step] for answer in answers}
    assert found == dict.fromkeys(answers, verdict)


THROW = """
    inputs:
      v: {unit: m/s, from: 5, to: 30}
      theta: {unit: deg, from: 20, to: 70}
      g: {unit: m/s^2, value: 9.81}
    steps:
      H: {formula: v^2*sin(theta)^2/(2*g), unit: m, answer: formula}
      t: {formula: sqrt(2*H/g), unit: s}
    """


@pytest.mark.parametrize(
    "answer",
    [
        "v² sin²θ/2g",
        "v^2 sin^2(theta)/(2*9.81)",
        "H = (v sin θ)^2/(2g) = 5.1 m",
        "v²(1 − cos²θ)/(2g)",
    ],
)
def test_textbook_forms_and_a_constants_value_are_accepted(answer):
    assert verdicts(template(THROW), {"v": 20, "theta": 30}, {"H": answer}) == {"H": "correct"}


def test_a_formula_of_constants_is_still_tested_at_other_numbers():
    loaded = template("inputs: {k: {value: 2}}\nsteps: {y: {formula: k^2, answer: formula}}")
    found = [verdicts(loaded, {}, {"y": answer})["y"] for answer in ("k k", "2k", "4")]
    assert found == ["correct", "wrong", "wrong"]


def test_a_wrong_formula_costs_its_own_step_alone():
    # 400/19.62 = 20.39 m, which takes 2.039 s.
    found = verdicts(template(THROW), {"v": 20, "theta": 30}, {"H": "v^2/(2g)", "t": "2.04"})
    assert found == {"H": "wrong", "t": "follow_through"}


def test_a_formula_that_is_nearly_right_goes_to_a_person():
    loaded = template("""
        inputs: {T: {unit: degC, from: 10, to: 90}}
        steps: {absolute: {formula: kelvin(T), unit: K, answer: formula}}
        """)
    exact, near = (
        stepmark.mark(loaded, {"T": 20}, {"absolute": answer})["absolute"]
        for answer in ("T + 273,15", "T + 273")
    )
    assert (exact.verdict, near.verdict, near.needs_review) == ("correct", "wrong", True)


def test_an_answer_that_needs_all_unwritten_readings_far_off_is_flagged():
    loaded = template("""
        steps:
          a: {formula: 2, band: 5%}
          b: {formula: 5, band: 5%}
          y: {formula: 10*a*b}
        """)
    found = [stepmark.mark(loaded, {}, {"y": y})["y"] for y in ("104", "109")]
    assert [(s.verdict, s.needs_review) for s in found] == [("correct", False), ("correct", True)]


def test_two_equal_answers_on_a_longer_paper_are_no_filler():
    assert "fills" not in stepmark.mark(template(CHAIN), {}, {"a": "9", "c": "9"})["c"].message


def test_whole_numbers_are_exact_and_celsius_has_an_absolute_tolerance():
    loaded = template("steps: {n: {formula: ceil(149.2)}, T: {formula: 1.015, unit: degC}}")
    found = [verdicts(loaded, {}, {"n": n, "T": t}) for n, t in (("150", "1.05"), ("149", "1.6"))]
    assert found == [{"n": "correct", "T": "correct"}, {"n": "wrong", "T": "wrong"}]
