import shutil

from stepmark.workflows.built import BuiltExam
from stepmark.workflows.collect import hand_in

FULL = {"001": 5, "002": 5, "003": 5}


def keys(course):
    return course.built / "keys" / "answers.csv"


def test_real_answers_end_a_trial_for_everyone_and_for_every_exercise(with_rubric):
    course = with_rubric
    course.run("grade", keys(course))
    assert course.scores() == {"001": 6, "002": 6, "003": 6}
    assert "a trial with the keys" in course.run("export", "--to", "canvas")
    assert "no longer counts" in course.grade({"001": course.moment("001")})
    assert course.scores() == {"001": 1, "002": None, "003": None}
    assert "warning" not in course.run("grade")


def test_a_hand_in_from_the_browser_ends_a_trial(course):
    course.run("grade", keys(course))
    with BuiltExam(course.built) as built:
        hand_in(built, "002", course.bar("002", slip=1.3))
    course.run("grade")
    assert course.scores() == {"001": None, "002": 3, "003": None}


def test_a_trial_after_the_exam_gives_full_marks_and_stores_nothing(course):
    course.grade({"001": course.bar("001", slip=1.3)})
    course.run("review", "001", "eta", "--score", 1)
    before = course.dump()
    assert "is not stored" in course.run("grade", keys(course))
    assert course.scores() == FULL and course.dump() == before
    course.run("grade")
    assert course.scores() == {"001": 1, "002": None, "003": None}


def test_a_copy_of_the_keys_is_a_trial_and_one_row_of_them_is_not(course):
    course.run("grade", shutil.copy(keys(course), course.root / "try.csv"))
    assert course.scores() == FULL
    first = course.write("one.csv", "\n".join(keys(course).read_text("utf-8").splitlines()[:2]))
    assert "were left out" in course.run("grade", first, keys(course))
    assert course.scores() == {"001": 5, "002": None, "003": None}


def test_a_withdrawn_trial_can_be_run_again_and_restored_answers_end_it(course):
    course.grade({"001": course.bar("001", slip=1.3)})
    for file in ("typed.csv", "keys/answers.csv"):
        course.run("review", "--withdraw", file)
        course.run("grade", keys(course))
        assert course.scores() == FULL
    course.run("review", "--restore", "typed.csv")
    assert course.scores() == {"001": 3, "002": None, "003": None}


def test_scores_given_in_a_trial_are_pointed_out_when_it_ends(course):
    course.run("grade", keys(course))
    course.run("review", "003", "eta", "--score", 1)
    assert "for 003 stay" in course.grade({"001": course.bar("001")})


def test_a_trial_is_not_stored_over_a_draft_in_the_browser(course):
    course.query(
        "INSERT INTO drafts VALUES (?, '001', 1, '2025-06-12T09:00:00+00:00', 0, NULL, '', ?)",
        course.variants()["001"],
        '{"bar.sigma": "12"}',
    )
    assert "is not stored" in course.run("grade", keys(course))
    assert not course.query("SELECT * FROM submissions")
