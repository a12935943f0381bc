import json
import math

import pytest

import stepmark
from stepmark.notation.plain import math_text, prose_text
from stepmark.solutions.prose import Teller
from stepmark.solutions.working import work
from tests.authoring import faults, template


def solver(equation, extra=""):
    return template(f"""
        inputs: {{a: {{value: 2}}, b: {{value: 8}}, c: {{value: -3}}}}
        steps:
          x:
            solve: {equation}
            {extra}
        """)


@pytest.mark.parametrize(
    ("equation", "root"),
    [
        ("x/a + c/b = 1", 2.75),
        ("x*a + x*b = 1", 0.1),
        ("a*(x - b) = c*(x + 1)", 2.6),
        ("1/x = 1/a + 1/b", 1.6),
        ("x/(x + a) = 1/b", 2 / 7),
        ("a*x^2 = b", 2),
        ("x^3 = b", 2),
        ("x^c = b", 0.5),
        ("a^x = b", 3),
        ("log10(x) = c", 0.001),
        ("b*exp(-x/a) = 1", 2 * math.log(8)),
        ("sqrt(x + a) = b", 62),
        ("(1 + x)^12 = a", 2 ** (1 / 12) - 1),
        ("a*(2*x)^b = b*(2*x)^a", 4 ** (1 / 6) / 2),
        ("tan(x) = a", math.atan(2)),
    ],
)
def test_laws_are_rearranged_for_the_unknown(equation, root):
    assert stepmark.solve(solver(equation), {})["x"] == pytest.approx(root, rel=1e-12)


def test_an_equation_with_no_closed_form_is_solved_in_its_bracket():
    # The omega constant.
    found = stepmark.solve(solver("x*exp(x) = 1", "between: [0, a]"), {})["x"]
    assert found == pytest.approx(0.5671432904097838, rel=1e-12)


@pytest.mark.parametrize("equation", ["sin(x) = 1/a", "x^5 + x = a", "x + cos(x) = a", "x = x"])
def test_an_equation_without_one_closed_solution_asks_for_a_bracket(equation):
    (fault,) = faults(f"inputs: {{a: {{value: 2}}}}\nsteps: {{x: {{solve: {equation}}}}}")
    assert "between" in fault.remedy


@pytest.mark.parametrize(
    ("equation", "extra", "told"),
    [
        ("sqrt(x) = c", "", "no value meets"),
        ("x^2 = c", "", "not a real number"),
        ("x*(a - 2) = 1", "", "divides by zero"),
        ("x*exp(x) = 1", "between: [a, b]", "do not cross once"),
        ("1/(x - 2.1) = 0", "between: [0, b]", "has no value"),
    ],
)
def test_a_false_root_is_never_a_key(equation, extra, told):
    with pytest.raises(stepmark.InputError, match=told):
        stepmark.solve(solver(equation, extra), {})


TABLE = """
    indices: {j: {count: 2}, i: {count: [2, 3]}}
    inputs:
      F: {unit: kN, over: [j, i], from: 1, to: 9, step: 1}
      x: {unit: mm, over: i, from: 100, to: 900, step: 100}
    steps:
      M: {formula: F*x, unit: N*m}
      row: {formula: "sum(M, i)", unit: N*m}
      worst: {formula: max(row), unit: kN*m}
      first: {formula: "i*M[1][i]/sum(F*x)"}
      heavy: {formula: count(F > 2)}
    """


def test_steps_repeat_over_their_indices_and_reduce():
    solution = stepmark.solve(template(TABLE), {"F": [[1, 2], [3, 4]], "x": [100, 200]})
    assert {step.id: step.value for step in solution.steps} == pytest.approx(
        {"M[1][1]": 100, "M[1][2]": 400, "M[2][1]": 300, "M[2][2]": 800}
        | {"row[1]": 500, "row[2]": 1100, "worst": 1.1}
        | {"first[1]": 1 / 16, "first[2]": 0.5, "heavy": 2}
    )


@pytest.mark.parametrize(
    ("inputs", "told"),
    [
        ({"F": [[1, 2], [3]], "x": [1, 2]}, "same length"),
        ({"F": [[1]], "x": 1}, "is a list"),
        ({"F": [["heavy"]], "x": [1]}, "not a finite number"),
        ({"F": [[math.nan]], "x": [1]}, "not a finite number"),
        ({"F": [[1]]}, "needs the input x"),
        ({"F": [[1]], "x": [1], "xx": 1}, "Did you mean x"),
    ],
)
def test_faulty_inputs_are_explained(inputs, told):
    with pytest.raises(stepmark.InputError, match=told):
        stepmark.solve(template(TABLE), inputs)


MINER = {"sigma_R": 700, "sigma_S": 470, "sigma_D": 330, "sigma_m": [75]}
MINER |= {"sigma_a": [250, 450], "n": [[1000, 2000]]}


def test_a_past_paper_is_solved_with_a_warning_and_infinity_is_a_string():
    solution = stepmark.solve(stepmark.load_template("miner-spectrum"), MINER)
    assert solution.warnings[0].value == "sigma_m + sigma_a <= sigma_S"
    assert "j = 1, i = 2" in solution.warnings[0].message
    steps = json.loads(json.dumps(solution.to_dict(), allow_nan=False))["steps"]
    assert next(step["value"] for step in steps if step["id"] == "N[1][1]") == "inf"


def lines(loaded, inputs, step, language="en"):
    solution = stepmark.solve(loaded, inputs)
    worked = work(Teller(solution, language), solution.graph.cells[step])
    return [math_text(line) for _, line in worked.lines]


def test_working_goes_from_the_law_to_the_result_in_the_authors_form():
    miner = stepmark.load_template("miner-spectrum")
    assert lines(miner, MINER, "sigma_F[1]", "it") == [
        "σ_F,1 = 0,9 (σ_R − σ_m,1)",
        "σ_F,1 = 0,9 (700 − 75)",
        "σ_F,1 = 562,5 MPa",
    ]
    assert lines(miner, MINER, "sigma_A[1]")[:2] == [
        "σ_A,1/σ_D + σ_m,1/σ_R = 1",
        "σ_A,1 = σ_D (1 − σ_m,1/σ_R)",
    ]


def test_units_are_shown_where_the_bare_numbers_would_not_give_the_result():
    loaded = template(TABLE.replace("N*m}", "kN*m}", 1))
    assert lines(loaded, {"F": [[2]], "x": [100]}, "M[1][1]")[1] == "M_1,1 = 2 kN·100 mm"


def test_a_text_gives_values_and_keeps_a_table_rows_name_as_text():
    head = "id: t\ntitle: T\nstatement: '{{ m }}{% if d > 5 %}, {{ d | given }}{% endif %}.'\n"
    loaded = template(
        """
        tables: {t: {rows: [{name: "*a* $b$ {{ 1 }}", d: 7.5}]}}
        inputs: {m: {row_of: t}, d: {column: m.d, unit: mm}}
        steps: {x: {formula: d, unit: m}}
        """,
        head,
    )
    teller = Teller(stepmark.solve(loaded, stepmark.draw(loaded)), "it")
    assert prose_text(teller.prose(loaded.statement)) == "*a* $b$ {{ 1 }}, d = 7,5 mm."


HEAT = """
    inputs:
      Th: {unit: degC, value: 370}
      Tc: {unit: degC, value: 29}
      U: {unit: W/(m^2*K), value: 2}
      w: {unit: rad/s, value: 100}
    steps:
    """


@pytest.mark.parametrize(
    ("step", "value"),
    [
        ("{formula: 1 - kelvin(Tc)/kelvin(Th)}", 1 - 302.15 / 643.15),
        ("{formula: U*(Th - Tc), unit: W/m^2}", 682),
        ("{formula: (Th + Tc)/2 - 10 K, unit: degC}", 189.5),
        ("{formula: celsius(2*kelvin(Tc)), unit: degC}", 331.15),
        ("{solve: kelvin(x) = 2*kelvin(Tc), unit: degC}", 331.15),
        ("{formula: w/(2*pi), unit: rpm}", 954.9297),
    ],
)
def test_temperatures_and_speeds_convert_where_the_formula_says_so(step, value):
    assert stepmark.solve(template(f"{HEAT}  x: {step}"), {})["x"] == pytest.approx(value)


@pytest.mark.parametrize(
    ("step", "told"),
    [
        ("{formula: 1 - Tc/Th}", "kelvin(T)"),
        ("{formula: U*Tc, unit: W/m^2}", "kelvin(T)"),
        ("{formula: Tc + 273.15, unit: K}", "kelvin(T)"),
        ("{formula: Th - Tc, unit: degC}", "has the unit K"),
        ("{formula: w, unit: rpm}", "2*pi"),
        ("{solve: x = w, unit: Hz}", "2*pi"),
    ],
)
def test_formulas_that_would_give_a_wrong_key_in_these_units_are_refused(step, told):
    (fault,) = faults(f"{HEAT}  x: {step}")
    assert told in fault.remedy


def test_a_bracket_may_end_where_the_equation_has_no_value():
    found = stepmark.solve(solver("x^2/((b - x)*(a - x)) = 1", "between: [0, a]"), {})["x"]
    assert found == pytest.approx(1.6)
