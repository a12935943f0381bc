import random
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from stepmark.grader import statistics
from stepmark.grader.lookalikes import lookalikes
from stepmark.grader.marking import Marking, StepMark, Verdict
from stepmark.grader.statistics import MarkedPaper, chance_of_at_least
from stepmark.grader.variant_effects import compare_variants, holm
from tests.grader.made_up_class import copied_paper, honest_paper, paper, solution_of, typed

CLASS = range(80)


def shaft(number, **factors):
    """A paper with only the given steps answered, each as a multiple of its key."""
    solution = solution_of("crankshaft", number)
    answers = {name: typed(solution[name] * factor) for name, factor in factors.items()}
    return paper(f"s{number}", [(solution, answers)])


def scored(solution, share):
    step = next(x for x in solution.steps if x.asked)
    return MarkedPaper(
        "", [("x", solution, Marking((StepMark(step.id, Verdict.WRONG, share, 1, ""),)))]
    )


def test_distribution():
    marks = [0, 17, 18, 18, 21, 29.5, 30]
    found = statistics.distribution(marks, 30)
    assert found.quartiles == pytest.approx(np.percentile(marks, [25, 50, 75]))
    assert (found.mean, found.deviation) == pytest.approx((np.mean(marks), np.std(marks, ddof=1)))
    assert found.bins == tuple(np.histogram(marks, range(0, 31, 2))[0])


def test_distribution_of_one_mark_out_of_nothing():
    found = statistics.distribution([0], 0)
    assert (found.quartiles, found.deviation, sum(found.bins)) == ((0, 0, 0), None, 1)


def test_discrimination_leaves_the_step_out_of_the_total():
    papers = [honest_paper(n) for n in CLASS]
    steps = statistics.step_statistics(statistics.rows_by_item(papers))
    (found,) = (x for x in steps if x.item.step.name == "logN")
    rows = [[m for m in x.exercises[0][2].steps if m.id.startswith("logN[")] for x in papers]
    own = np.array([sum(m.score for m in marks) for marks in rows])
    totals = np.array([sum(marking.score for *_, marking in x.exercises) for x in papers])
    assert found.discrimination == pytest.approx(stats.pearsonr(own, totals - own).statistic)
    assert found.facility == pytest.approx(own.sum() / sum(map(len, rows)))


def test_a_step_that_everyone_gets_has_no_discrimination():
    items = statistics.rows_by_item([shaft(n, R_x=1, R_z=1 + n % 2) for n in range(6)])
    first, second = statistics.step_statistics(items)[:2]
    assert (first.facility, first.discrimination, second.facility) == (1, None, 0.5)


def test_pending_answers_are_in_no_statistic():
    solution = solution_of("crankshaft", 0)
    waiting = StepMark("diagrams", Verdict.MANUAL, 0, 3, "", needs_review=True)
    marks = (waiting, replace(waiting, score=3, needs_review=False))
    papers = [MarkedPaper("", [("x", solution, Marking((mark,)))]) for mark in marks]
    (found,) = statistics.step_statistics(statistics.rows_by_item(papers))
    assert (found.students, found.facility) == (1, 1)


def test_named_mistakes_are_counted_by_student():
    papers = [shaft(n, sigma=0.5) for n in range(3)] + [shaft(3, tau=2), shaft(4, tau=1)]
    found = statistics.named_mistakes(statistics.rows_by_item(papers))
    counts = [(x.example.mark.mistake, x.students) for x in found]
    assert counts == [("16-for-32", 3), ("32-for-16", 1)]


def test_unnamed_answers_cluster_by_their_ratio_to_each_students_key():
    chance = random.Random(1)
    papers = [shaft(n, R_x=1.37) for n in range(8)]
    papers += [shaft(n, R_x=chance.uniform(1.05, 1.9)) for n in range(8, 40)]
    (found,) = statistics.unnamed_answers(statistics.rows_by_item(papers))
    assert found.ratio == pytest.approx(1.37, rel=0.01) and 8 <= found.students <= 11


def test_holm():
    assert holm([0.01, 0.03, 0.04, 0.6]) == pytest.approx([0.04, 0.09, 0.09, 0.6])


def test_a_pools_members_are_compared_as_scipy_compares_them():
    shares = [0.9, 0.8, 0.85, 0.6, 1.0, 0.7], [0.5, 0.75, 0.55, 0.8, 0.4, 0.65]
    members = solution_of("crankshaft", 0), solution_of("strain-life", 0)
    papers = [scored(member, x) for member, own in zip(members, shares, strict=True) for x in own]
    (found,) = compare_variants(papers)
    exact = stats.permutation_test(shares, lambda a, b: np.mean(a) - np.mean(b))
    assert found.chance == pytest.approx(exact.pvalue, abs=0.012)
    assert [x.share for x in found.groups] == pytest.approx([np.mean(x) for x in shares])


def test_a_harder_finish_stands_out():
    chance = random.Random(2)
    solutions = [solution_of("crankshaft", n) for n in CLASS]
    means = {"ground": 0.7, "machined": 0.5}
    papers = [scored(x, chance.gauss(means[x.values["finish"]], 0.12)) for x in solutions]
    found = {x.factor: x.stands_out for x in compare_variants(papers)}
    assert found["finish"] and not found["b"]


def test_honest_classes_raise_few_false_alarms():
    chance = random.Random(3)
    classes = [[honest_paper(n) for n in chance.sample(CLASS, 25)] for _ in range(40)]
    # At a true rate of 5 %, more than 5 of 40 happens about once in 70 seeds.
    assert sum(any(x.stands_out for x in compare_variants(papers)) for papers in classes) <= 5
    assert sum(bool(lookalikes(papers)) for papers in classes) <= 2


def test_a_copied_key_is_traced_to_its_owner():
    (found,) = lookalikes([*map(honest_paper, range(30)), copied_paper(30, 7)])
    assert (found.student_id, found.other_id) == ("s30", "s7") and found.chance < 1e-6


def test_answers_that_follow_from_copied_ones_are_no_evidence():
    own, other = solution_of("crankshaft", 30), solution_of("crankshaft", 7)
    names = ("Mfx", "Mfz", "Mf")
    copier = paper("s30", [(own, {name: typed(other[name]) for name in names})])
    assert copier.exercises[0][2]["Mf"].verdict is Verdict.FOLLOW_THROUGH
    assert lookalikes([*map(honest_paper, range(30)), copier]) == []
    (found,) = lookalikes([*map(honest_paper, range(30)), copied_paper(30, 7)])
    assert "Mf" not in [match.cell.id for match in found.matches]


@pytest.mark.parametrize(("successes", "trials"), [(0, 5), (1, 1), (3, 7), (40, 300), (260, 2000)])
def test_the_binomial_tail_is_scipys(successes, trials):
    wanted = stats.binom.sf(successes - 1, trials, 0.1)
    assert chance_of_at_least(successes, trials, 0.1) == pytest.approx(wanted, rel=1e-9)
