import csv
import io
import re
from zipfile import ZipFile

import pytest

from stepmark.store.handin import read_schedule
from stepmark.workflows import handin
from stepmark.workflows.built import BuiltExam
from stepmark.workflows.grade import grade
from stepmark.workflows.marking import mark_student
from tests.web.course import Visitor, right_answers


def scoring_form(instructor, step):
    page = instructor.get("/desk/student?id=1").text
    seen = re.search(rf'value="{step}">\s*<input type="hidden" name="seen" value="(\w+)"', page)
    return {"student": "1", "step": step, "seen": seen[1]}


def test_the_desk_shows_where_everyone_is(app, built, ada, instructor):
    receipt = ada.hand_in({}).json["receipt"]
    Visitor(app).as_student(built, "2").save({"lever.M": "1"})

    def states():
        return re.findall(r'<td><span class="badge \w+">(.*?)<', instructor.get("/desk").text)

    assert states() == ["handed in", "writing", "no answers"]
    instructor.post("/desk/upload", files=(io.BytesIO(b"id,lever.M\n3,5\n"), "paper.csv"))
    instructor.post("/desk/times", close_now="")
    assert states() == ["handed in", "gathered at closing", "from a file"]
    assert receipt in instructor.get("/desk/student?id=1").text


def test_an_upload_is_marked_once_and_names_what_it_could_not_place(built, instructor):
    table = f"id;lever.M\n1;{right_answers(built, '1')['lever.M']}\n77;5\n".encode()

    def upload():
        files = [(io.BytesIO(table), "C:\\me\\a.csv"), (io.BytesIO(b"%PDF-1.4"), "torn.pdf")]
        page = instructor.post("/desk/upload", files=files).text
        assert "torn.pdf" in page and "a.csv:3" in page and "C:" not in page
        return re.findall(r'<dd id="\w+">(\d+)', page)

    assert (upload(), upload()) == (["1", "0", "1", "1"], ["0", "1", "1", "1"])
    assert mark_student(built, "1").score == 1
    instructor.post("/desk/withdraw", student="1", number="1")
    assert mark_student(built, "1").absent


def test_a_score_is_given_by_rubric_or_outright_and_taken_back(built, ada, instructor):
    ada.hand_in(right_answers(built, "1") | {"lever.why": "At the clamp."})
    why, moment = (scoring_form(instructor, step) for step in ("lever.why", "lever.M"))
    instructor.post("/desk/override", **why, criterion=["1", "0,5"], comment="Say why.")
    instructor.post("/desk/override", **moment, score="0")
    result = mark_student(built, "1")
    assert (result.score, result.status, result.steps[-1].comment) == (5.5, "marked", "Say why.")
    instructor.post("/desk/override", **moment, score="0", take_back="")
    assert mark_student(built, "1").score == 6.5


@pytest.mark.parametrize("score", ["1.1", "-1", "nan", "inf", "one"])
def test_a_score_that_cannot_be_is_refused(built, ada, instructor, score):
    ada.hand_in({"lever.M": "1"})
    reply = instructor.post("/desk/override", **scoring_form(instructor, "lever.M"), score=score)
    assert reply.status_code == 422 and mark_student(built, "1").score == 0


def test_a_score_is_not_put_on_an_answer_that_changed_meanwhile(built, ada, instructor):
    ada.hand_in({"lever.M": "1"})
    form = scoring_form(instructor, "lever.M")
    handin.reopen(built, "1")
    ada.hand_in({"lever.M": "2"})
    assert instructor.post("/desk/override", **form, score="1").status_code == 422


@pytest.mark.parametrize(
    "times",
    [
        ("2027-06-14T09:00Z", "2027-06-14T08:00Z"),
        ("", "2027-06-14"),
        ("soon", ""),
        ("", "9999-12-31 23:59"),
    ],
)
def test_times_that_cannot_be_are_refused(built, instructor, times):
    assert instructor.post("/desk/times", opens=times[0], closes=times[1]).status_code == 422
    assert read_schedule(built.database).closes is None


def test_every_download_is_there_and_the_marks_are_the_command_lines(
    built, ada, instructor, tmp_path
):
    ada.hand_in(right_answers(built, "1"))
    names = re.findall(r'href="/desk/files/(.*?)"', instructor.get("/desk/results").text)
    replies = {name: instructor.get(f"/desk/files/{name}") for name in names}
    assert len(replies) == 8 and {reply.status_code for reply in replies.values()} == {200}
    grade(built, jobs=1)
    for name in ("marks.csv", "marks.xlsx", "steps.csv"):
        assert replies[name].data == (built.folder / "results" / name).read_bytes()
    assert ZipFile(io.BytesIO(replies["feedback.zip"].data)).namelist() == ["1.pdf"]
    (tmp_path / "exam.sqlite").write_bytes(replies["exam.sqlite"].data)
    with BuiltExam(tmp_path) as copy:
        assert mark_student(copy, "1").score == 5
    assert instructor.get("/desk/files/answers.csv").status_code == 404


def test_the_links_table_is_stable_and_holds_no_formula(ada, instructor):
    text = instructor.get("/desk/links.csv").text
    rows = list(csv.DictReader(io.StringIO(text)))
    assert rows[0] == {
        "id": "1",
        "name": "Ada Example",
        "email": "ada@example.edu",
        "link": ada.link,
    }
    assert rows[2]["name"] == "'=Cy Sample" and instructor.get("/desk/links.csv").text == text
