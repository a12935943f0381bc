"""Two printed model answers of a machine-design course, as they were written."""

import pytest

import stepmark

MINER = {"sigma_R": 700, "sigma_S": 470, "sigma_D": 330, "sigma_m": [75, 100]}
MINER |= {
    "sigma_a": [300, 350, 400, 450],
    "n": [[20000, 8000, 6000, 2000], [10000, 4000, 2000, 500]],
}
LINES = {
    "sigma_A": "294,6 282,9",
    "sigma_Dm": "369,6 382,9",
    "sigma_F": "562,5 540",
    "c": "0,085 0,085",
    "logA": "3,00 2,99",
    "logN[1]": "6,15 5,36 4,68 4,08",
    "N[1]": "1.417.500 231.156 48.045 12.019",
    "D[1]": "0,0141 0,0346 0,1249 0,1664",
    "logN[2]": "6,03 5,25 4,56 3,96",
    "N[2]": "1.081.104 176.302 36.644 9.167",
    "D[2]": "0,0139 0,0227 0,0546 0,0545",
}
MINER_ANSWERS = {
    f"{name}[{number}]": answer
    for name, line in LINES.items()
    for number, answer in enumerate(line.split(), 1)
} | {"D_total": "0,4857", "repetitions": "2,06"}

CRANK = {"P0": 3000, "F0": 2000, "W": 200, "a": 100, "b": 100, "c": 250, "D": 50, "d": 40, "r": 2}
CRANK |= {"Rm": 1270, "Rsn": 1000, "finish": "ground"}
CRANK_ANSWERS = {
    **{"Mfx": "1050 Nm", "Mfz": "700 Nm", "Mt": "200 Nm", "Mf": "1262 Nm", "sigma": "201 MPa"},
    **{"tau": "16 MPa", "sigma_VM": "203 MPa", "eta_static": "4,93", "Kt": "2", "q": "0,9"},
    **{"b2": "0,85", "b3": "0,85", "Kf": "1,9", "sigma_FA": "635 MPa", "tau_R": "1016 MPa"},
    **{"sigma_FA_part": "241 MPa", "sigma_GP": "201 MPa", "eta_fatigue": "1,2"},
}


def crank(changes, **options):
    loaded = stepmark.load_template("crankshaft")
    return stepmark.mark(loaded, CRANK, CRANK_ANSWERS | changes, **options)


def test_the_miner_model_answer_loses_its_one_slip_alone():
    marking = stepmark.mark(stepmark.load_template("miner-spectrum"), MINER, MINER_ANSWERS)
    assert {step.id: step.verdict for step in marking.steps if step.verdict != "correct"} == {
        "D[2][1]": "wrong",
        "D_total": "follow_through",
        "repetitions": "follow_through",
    }
    assert (marking.score, marking.max_score) == (35, 36)
    assert not any(step.needs_review for step in marking.steps)
    assert "Read as 231\u202f156 cycles" in marking["N[1][2]"].message


def test_every_answer_of_the_crankshaft_model_answer_is_correct():
    marking = crank({})
    assert {marking[step].verdict for step in CRANK_ANSWERS} == {"correct"}


def test_feedback_names_the_mistake_the_earlier_step_and_both_values():
    marking = crank({"Kf": "2,00", "sigma_FA_part": "229 MPa", "eta_fatigue": "1,14"})
    assert marking["Kf"].mistake == "Kt-for-Kf"
    assert marking["Kf"].message.startswith(
        "You used K_t. The notch sensitivity reduces it: K_f = 1 + q (K_t − 1)."
    )
    assert marking["sigma_FA_part"].follows == ("Kf",)
    assert marking["sigma_FA_part"].message == (
        "Right for your K_f = 2. With K_f = 1.9 it is 241.5 MPa."
    )
    assert marking["eta_fatigue"].verdict == "follow_through"


def test_messages_are_in_the_exams_language_and_follow_through_credit_can_be_lowered():
    step = crank({"Kf": "2,3", "sigma_FA_part": "199"}, language="it", follow_through=0.5)[
        "sigma_FA_part"
    ]
    assert step.score == 0.5
    assert step.message == "Giusto a partire dal tuo K_f = 2,3. Con K_f = 1,9 risulta 241,5 MPa."


@pytest.mark.parametrize(
    ("step", "answer", "mistake"),
    [
        ("Mfx", "1050000", "not-converted"),
        ("Mf", "1750", "scalar-sum"),
        ("sigma", "0,2008", "not-converted"),
        ("sigma", "102,8", "larger-diameter"),
        ("sigma", "100,4", "16-for-32"),
        ("eta_static", "2,46", "Kt-in-full-yield"),
        ("Kf", "1,80", "q-times-Kt"),
        ("sigma_FA", "500", "limit-from-yield"),
        ("sigma_FA_part", "459", "no-Kf"),
        ("sigma_FA_part", "284", None),  # b2 and b3 were both read as 0.85.
        ("tau_R", "-1016", "sign"),
        ("tau_R", "1,016e9", "power_of_ten"),
        ("tau_R", "508", "half"),
        ("eta_fatigue", "0,834", "reciprocal"),
    ],
)
def test_mistakes_are_named_from_the_students_own_values(step, answer, mistake):
    marked = crank({step: answer})[step]
    assert (marked.mistake, marked.score) == (mistake, 0)
    assert marked.verdict == ("known_mistake" if mistake else "wrong")


def test_a_natural_logarithm_is_named():
    marking = stepmark.mark(stepmark.load_template("miner-spectrum"), MINER, {"logA[1]": "6.92"})
    assert marking["logA[1]"].mistake == "logarithm"


def test_a_mistake_in_a_step_left_blank_is_named_where_it_shows():
    # 330 (1 − 75/470) + 75.
    marking = stepmark.mark(stepmark.load_template("miner-spectrum"), MINER, {"sigma_Dm[1]": 352.3})
    assert marking["sigma_Dm[1]"].mistake == "sigma_A:yield-in-goodman"


def test_the_verdict_is_judged_against_the_students_own_safety_factor():
    assert crank({"safe": "No."})["safe"].verdict == "correct"
    assert crank({"safe": "sì"})["safe"].verdict == "wrong"
    assert crank({"eta_fatigue": "2,7", "safe": "yes"})["safe"].verdict == "follow_through"
    assert crank({"eta_fatigue": "2,7", "safe": "no"})["safe"].verdict == "wrong"
    assert crank({"safe": "yes, no"})["safe"].verdict == "unreadable"


def test_nothing_follows_from_an_impossible_value():
    marking = crank({"Kt": "0,5", "Kf": "0,55"})
    assert (marking["Kt"].verdict, marking["Kf"].verdict) == ("wrong", "wrong")
    assert "Working from your K_t earns no" in marking["Kf"].message


def test_work_that_goes_on_from_the_right_value_is_not_charged_for_a_miscopied_one():
    marking = crank({"q": "90", "b2": "0,58"})
    assert [step.id for step in marking.steps if step.verdict in ("wrong", "known_mistake")] == [
        "q",
        "b2",
    ]


def test_in_asks_whether_a_key_or_a_marking_has_a_step():
    template = stepmark.load_template("crankshaft")
    for result in (stepmark.solve(template, CRANK), stepmark.mark(template, CRANK, {})):
        assert next(iter(CRANK_ANSWERS)) in result
        assert "nothing" not in result
