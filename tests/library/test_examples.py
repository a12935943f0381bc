"""The examples from other fields, against simulations."""

import pytest
from scipy.integrate import solve_ivp

import stepmark
from stepmark.generator.variants import Dealer, solve_problem
from stepmark.templates.exam import read_exam
from tests.library.variants import EXAMPLES, assert_key, key_of, template, variants, yes_or_no


def simulated_voltage(v, seconds):
    """Kirchhoff's current law at the capacitor, with no Thévenin equivalent."""

    def rate(_, u):
        return ((v.V_s - u) / (1e3 * v.R1) - u / (1e3 * v.R2)) / (1e-6 * v.C)

    return solve_ivp(rate, (0, seconds), [0.0], rtol=1e-9, atol=1e-12).y[0, -1]


def test_the_circuit_agrees_with_its_differential_equation():
    for v, key in variants("rc-circuit", 20):
        final = simulated_voltage(v, 30e-3 * v.R1 * v.C)
        at_t1 = simulated_voltage(v, v.t1 / 1000)
        assert_key(key, {"V_th": final, "v1": at_t1, "energy": 1e-3 * v.C * final**2 / 2})
        assert simulated_voltage(v, key["tau"] / 1000) / final == pytest.approx(0.632121)


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [("1/(1/R1 + 1/R2)", "correct"), ("R1 + R2", "known_mistake"), ("R1/R2", "wrong")],
)
def test_the_circuit_asks_for_a_formula(answer, verdict):
    v, _ = variants("rc-circuit", 1)[0]
    assert (
        stepmark.mark(template("rc-circuit"), vars(v), {"R_th": answer})["R_th"].verdict == verdict
    )


def balances(v, payment):
    found = [v.principal]
    for _ in range(int(v.n)):
        found.append(found[-1] * (1 + v.rate / 1200) - payment)
    return found


def test_the_loan_agrees_with_its_repayment_schedule():
    for v, key in variants("loan", 100):
        schedule = balances(v, key["payment"])
        assert schedule[-1] == pytest.approx(0, abs=1e-6)
        interest = sum(schedule[:-1]) * v.rate / 1200
        affordable = yes_or_no(balances(v, v.budget)[-1] <= 0)
        expected = {"debt": schedule[int(v.paid)], "cost": interest + v.fee}
        assert_key(key, expected | {"affordable": affordable})


LOAN = {"principal": 10000, "rate": 6, "n": 60, "fee": 0, "paid": 12, "budget": 200}


def test_a_textbook_loan():
    assert round(key_of("loan", LOAN)["payment"], 2) == 193.33


@pytest.mark.parametrize(
    ("answer", "score"), [("193.33", 1), ("193,33 €", 1), ("193", 0), ("193.4", 0)]
)
def test_money_is_marked_to_the_cent(answer, score):
    assert stepmark.mark(template("loan"), LOAN, {"payment": answer}).score == score


def test_a_schedule_worked_with_the_payment_in_cents_earns_full_marks():
    for v, key in variants("loan", 100):
        payment = round(key["payment"], 2)
        money = {
            "payment": payment,
            "debt": balances(v, payment)[int(v.paid)],
            "cost": v.n * payment + v.fee - v.principal,
        }
        answers = {step: f"{value:.2f}" for step, value in money.items()}
        assert stepmark.mark(template("loan"), vars(v), answers).score == 3


def test_the_example_exam_deals_both_members_of_its_pool_at_the_same_points():
    exam = read_exam(EXAMPLES / "exam.yaml")
    dealer, pooled = Dealer(exam), set()
    for student in range(12):
        problems = dealer.deal(str(student)).problems
        solutions = [solve_problem(*pair) for pair in zip(exam.exercises, problems, strict=True)]
        assert [solution.max_score for solution in solutions] == [10, 10, 4]
        pooled.add(solutions[-1].template.id)
    assert pooled == {"rc-circuit", "loan"}
