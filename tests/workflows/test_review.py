import openpyxl
import pytest

from stepmark.languages import say


@pytest.fixture
def graded(with_rubric):
    course = with_rubric
    one = course.bar("001") | course.moment("001") | {"beam.why": "=at the clamp"}
    course.grade({"001": one, "002": course.bar("002") | {"bar.eta": "see sketch"}})
    return course


def test_the_queue_has_unreadable_answers_and_rubrics_of_those_present(graded):
    lines = graded.run("review").splitlines()
    listed = {tuple(line.split()[:2]) for line in lines if line.startswith("00")}
    assert listed == {("001", "beam.why"), ("002", "bar.eta"), ("002", "beam.why")}
    assert "[3] The moment is greatest there" in graded.run("review", "1", "why")
    assert graded.marks()["001"]["status"] == "pending"


def test_a_score_stands_apart_and_can_be_taken_back(graded):
    graded.run("review", "002", "eta", "--comment", "Which sketch?")
    assert graded.step("002", "bar.eta")["review"] == "pending"
    graded.run("review", "002", "eta", "--score", "1,5")
    graded.run("grade")
    row = graded.step("002", "bar.eta")
    assert (row["automatic_score"], row["score"], row["comment"]) == ("0", "1.5", "Which sketch?")
    assert graded.scores()["002"] == 3.5 and "bar.eta" in graded.run("review", "--all")
    said = graded.run("review", "002", "bar.eta", "--take-back")
    assert "1.5/3 Which sketch?" in said and "taken back" in said
    assert graded.scores()["002"] == 2
    graded.run("review", "002", "bar.eta", "--take-back", status=1)


def test_a_rubric_is_scored_by_its_criteria(graded):
    assert "worth 1, 3" in graded.run("review", "001", "why", "--score", "2+1", status=1)
    graded.run("review", "001", "why", "--score", "1+1.5")
    assert (graded.scores()["001"], graded.marks()["001"]["status"]) == (8.5, "marked")


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        (("002", "eta", "--score", "3.1"), 1, "worth 3"),
        (("002", "eta", "--score", "-1"), 2, "from 0 up"),
        (("002", "eta", "--score", "nan"), 2, "not a number"),
        (("002", "eta", "--score", "1+1"), 1, "no rubric"),
        (("002", "bar.etta", "--score", "1"), 1, "Did you mean bar.eta?"),
        (("009", "eta", "--score", "1"), 1, "not in the exam"),
        (("002", "eta", "--score", "two"), 2, "not a number"),
        (("002", "--score", "1"), 2, "the step"),
    ],
)
def test_a_score_that_cannot_be_is_refused(graded, arguments, status, said):
    assert said in graded.run("review", *arguments, status=status)
    assert not graded.query("SELECT * FROM overrides")


def test_a_score_for_an_answer_that_then_changed_is_flagged(graded):
    graded.run("review", "002", "eta", "--score", "1")
    graded.grade({"002": graded.bar("002")}, "later.csv")
    row = graded.step("002", "bar.eta")
    assert (row["score"], row["review"]) == ("3", "pending")
    assert "a score of 1 to “see sketch”" in graded.run("review", "002", "eta")
    graded.run("review", "002", "eta", "--score", "1")
    assert graded.step("002", "bar.eta")["review"] == "done"


def test_a_score_given_on_paper_alone_makes_a_student_present(graded):
    graded.run("review", "003", "why", "--score", "4")
    assert graded.scores()["003"] == 4


def test_scores_go_out_to_a_spreadsheet_and_come_back_all_or_none(graded):
    path = graded.root / "review.xlsx"
    graded.run("review", "--write", path)
    book = openpyxl.load_workbook(path)
    assert "[1] At the clamp" in book.active["D3"].value
    for row, score in zip(book.active.iter_rows(min_row=2), (2, 4, 9), strict=True):
        row[4].value, row[5].value, row[6].value = None, score, "Seen."
    book.save(path)
    assert "exists already" in graded.run("review", "--write", path, status=1)
    assert "review.xlsx:4  score: 9" in graded.run("review", "--read", path, status=1)
    assert not graded.query("SELECT * FROM overrides")
    book.active["F4"] = 0
    book.save(path)
    assert "Nothing awaits review" in graded.run("review", "--read", path)
    assert graded.scores() == {"001": 10, "002": 4, "003": None}
    graded.run("review", "--read", path)
    assert len(graded.query("SELECT * FROM overrides")) == 3
    graded.grade({"002": graded.bar("002")}, "later.csv")
    assert "answer is now" in graded.run("review", "--read", path, status=1)


def test_a_table_takes_a_rubrics_points_as_a_sum_and_keeps_comments_it_lacks(with_rubric):
    course = with_rubric
    course.grade({"001": course.moment("001")})
    course.run("review", "001", "why", "--comment", "See the clamp.")
    table = course.write("own.csv", "id;step;score\n1;why;2+1\n")
    assert "criteria are worth 1, 3" in course.run("review", "--read", table, status=1)
    course.run("review", "--read", course.write("own.csv", "id;step;score\n1;why;0,5 + 2\n"))
    step = course.step("001", "beam.why")
    assert (step["score"], step["comment"]) == ("2.5", "See the clamp.")
    assert course.query("SELECT criteria FROM overrides")[-1] == ("[0.5, 2.0]",)


def test_the_report_counts_every_answer_that_awaits_review(with_rubric):
    course = with_rubric
    course.grade({"001": {"bar.sigma": "about two hundred"}})
    assert "2 answers to look at" in course.run("review")
    course.run("export", "--to", "report")
    page = (course.built / "results" / "report.html").read_text("utf-8")
    assert say("en", "report.pending", count=2) in page


def test_a_paper_says_in_which_order_its_submissions_count(course):
    for hour in (11, 10):
        course.grade({"001": {"Timestamp": f"2025-06-12 {hour}:00:00"} | course.bar("001", hour)})
    said = course.run("review", "001")
    assert "sent 2025-06-12 11:00:00" in said and "in the order 2, 1." in said


def test_a_table_takes_a_steps_points_as_the_screen_rounds_them(unbuilt):
    course = unbuilt
    course.edit("exam.yaml", "bar.yaml\n", "bar.yaml\n    points: 3.33\n")
    course.build()
    course.grade({"001": {"bar.eta": "see sketch"}})
    table = "id,step,max_score,score\n1,eta,1.998,2\n"
    course.run("review", "--read", course.write("own.csv", table))
    assert course.scores()["001"] == 1.998
