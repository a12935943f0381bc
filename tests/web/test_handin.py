import csv
import io
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from pypdf import PdfReader

from stepmark.errors import InputError
from stepmark.store.submissions import read_submissions
from stepmark.web.turns import turn
from stepmark.workflows import handin, schedule
from stepmark.workflows.build import BuildOptions, build
from stepmark.workflows.collect import collect_files
from stepmark.workflows.grade import grade
from stepmark.workflows.marking import mark_student
from tests.web.course import HOSTILE, Visitor, inputs_of, right_answers


def marks(built):
    graded = grade(built, jobs=1)
    with (built.folder / "results/marks.csv").open(encoding="utf-8-sig") as file:
        return {row["id"]: row["score"] for row in csv.DictReader(file)}, graded.warnings


def test_a_paper_is_saved_handed_in_and_marked_on_the_command_line(built, ada):
    answers = right_answers(built, "1")
    assert ada.save({"lever.M": answers.pop("lever.M")}).json["revision"] == 1
    receipt = ada.hand_in(answers).json["receipt"]
    assert re.fullmatch(r"\w{4}-\w{4}-\w{4}", receipt) and receipt in ada.get(ada.paper).text
    assert marks(built) == ({"1": "5", "2": "", "3": ""}, [])


def test_a_right_and_a_wrong_answer_look_alike_until_the_release(built, ada, clock):
    key = right_answers(built, "1")["lever.sigma"]
    right, wrong = (ada.save({"lever.sigma": text}).text for text in (key, "111.1"))
    assert right.replace(key, "111.1").replace('"revision":1', '"revision":2') == wrong
    pages = [ada.get(ada.paper).text, ada.hand_in({}).text, ada.get(ada.paper).text]
    schedule.close_now(built)
    pages.append(ada.get(ada.paper).text)
    assert not any(key in page or "longest arm" in page or "marked-step" in page for page in pages)
    assert {ada.get(f"{ada.paper}/{x}.pdf").status_code for x in ("key", "feedback")} == {403}
    schedule.release(built)
    assert key in ada.get(ada.paper).text
    feedback = PdfReader(io.BytesIO(ada.get(f"{ada.paper}/feedback.pdf").data))
    assert "111.1" in feedback.pages[0].extract_text()
    schedule.release(built, False)
    assert key not in ada.get(ada.paper).text


def test_a_stale_page_overwrites_nothing_and_cannot_hand_in(app, built, ada):
    stale = Visitor(app).as_student(built, "1")
    ada.save({"lever.M": "new"})
    for reply in (stale.save({"lever.M": "old"}), stale.hand_in({})):
        assert (reply.status_code, reply.json["answers"]) == (409, {"lever.M": "new"})
    assert read_submissions(built.database) == []


def test_of_many_hand_ins_at_once_one_is_taken(app, built):
    tabs = [Visitor(app).as_student(built, "1") for _ in range(8)]
    with ThreadPoolExecutor(8) as pool:
        statuses = sorted(pool.map(lambda tab: tab.hand_in({}).status_code, tabs))
    assert statuses == [200] + [409] * 7 and len(read_submissions(built.database)) == 1


def test_the_server_keeps_the_times_and_each_students_extension(app, built, ada, clock):
    bo = Visitor(app).as_student(built, "2")
    schedule.set_times(built, clock.at(10), clock.at(60))
    schedule.extend(built, "2", 30)
    assert "A lever" not in ada.get(ada.paper).text
    expected = {9.99: [409, 409], 10: [200, 200], 59.99: [200, 200], 60: [409, 200], 90: [409, 409]}
    for clock.minutes, statuses in expected.items():
        assert [x.save({"lever.M": str(clock.minutes)}).status_code for x in (ada, bo)] == statuses
    assert ada.hand_in({}).status_code == 409
    assert [mark_student(built, student).steps[0].answer for student in "12"] == ["59.99", "60"]


def test_a_draft_is_marked_when_time_runs_out_with_no_server_running(built, ada, clock):
    schedule.set_times(built, None, clock.at(60))
    ada.save(right_answers(built, "1"))
    scores, (warning,) = marks(built)
    assert scores["1"] == "" and "not handed in" in warning.message
    clock.minutes = 60
    assert marks(built) == marks(built) == ({"1": "5", "2": "", "3": ""}, [])
    assert len(read_submissions(built.database)) == 1
    assert "handed in for you" in ada.get(ada.paper).text


def test_an_extension_after_the_close_lets_a_student_go_on_and_clear_answers(built, ada, clock):
    answers = right_answers(built, "1")
    ada.save(answers)
    schedule.close_now(built)
    assert mark_student(built, "1").score == 5
    schedule.extend(built, "1", 10)
    assert ada.save(dict.fromkeys(answers, "")).status_code == 200
    clock.minutes = 10
    assert mark_student(built, "1").score == 0


@pytest.mark.parametrize(("saved_at", "counts"), [(-5, "222"), (5, "111")])
def test_between_a_draft_and_a_file_the_later_counts(built, ada, clock, saved_at, counts):
    clock.minutes = saved_at
    ada.save({"lever.M": "111"})
    collect_files(built, [("paper.csv", b"id,lever.M\n1,222\n")])
    schedule.close_now(built)
    assert mark_student(built, "1").steps[0].answer == counts


def test_a_paper_is_final_unless_the_desk_reopens_it(built, ada, instructor):
    first = ada.hand_in({"lever.M": "1"}).json["receipt"]
    assert ada.save({"lever.M": "2"}).json["phase"] == "handed_in"
    instructor.post("/desk/reopen", student="1")
    assert ada.hand_in({"lever.M": "3"}).json["receipt"] != first
    assert mark_student(built, "1").steps[0].answer == "3"


def test_keys_are_never_out_while_someone_can_write(built, clock):
    schedule.extend(built, "3", 5)
    schedule.close_now(built)
    with pytest.raises(InputError, match="can still write: 3"):
        schedule.release(built)
    clock.minutes = 5
    schedule.release(built)
    with pytest.raises(InputError, match="Take the release back"):
        schedule.extend(built, "3", 60)
    with pytest.raises(InputError, match="Take the release back"):
        schedule.set_times(built, None, handin.clock() + timedelta(days=1))


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ({"answers": {}}, 400),
        ({"revision": False, "answers": {}}, 400),
        ({"revision": 0, "answers": {"lever.nope": "1"}}, 400),
        ({"revision": 0, "answers": {"lever.M": None}}, 400),
        ({"revision": 0, "answers": {"lever.M": "1" * 501}}, 413),
        ({"revision": 0, "answers": {"lever.why": "x" * 20_001}}, 413),
    ],
)
def test_a_malformed_save_stores_nothing(ada, body, status):
    assert ada.send(f"{ada.paper}/save", body).status_code == status
    assert ada.save({}).json["revision"] == 0


def test_names_and_answers_stay_text_on_every_page(app, built, instructor):
    bo = Visitor(app).as_student(built, "2")
    typed = f"</script></textarea>{HOSTILE}\x00\ud800"
    assert bo.save(dict.fromkeys(built.handout("2").columns, typed)).status_code == 200
    pages = [bo.get(bo.paper)]
    bo.hand_in({})
    pages += [bo.get(bo.paper), instructor.get("/desk/review")]
    schedule.close_now(built)
    schedule.release(built)
    pages += [bo.get(bo.paper), instructor.get("/desk"), instructor.get("/desk/student?id=2")]
    for page in pages:
        assert page.status_code == 200 and "<img src=x" not in page.text
        assert "&lt;img src=x" in page.text and "{{ 7*7 }}" in page.text


def test_a_student_added_while_the_server_runs_gets_their_paper(app, built, sources, tmp_path):
    roster = tmp_path / "late.csv"
    roster.write_text((sources / "roster.csv").read_text("utf-8") + "4,Di Late,\n", "utf-8")
    build(sources / "exam.yaml", roster, built.folder, BuildOptions(jobs=1))
    late = Visitor(app).as_student(built, "4")
    assert late.hand_in(right_answers(built, "4")).status_code == 200
    assert mark_student(built, "4").score == 5


def test_a_prepared_class_opens_saves_and_hands_in_while_the_engine_is_busy(app, built, ada):
    assert app.extensions["stepmark"].exam.prepared.prepare_all() == 3

    def sit():
        return [ada.get(ada.paper), ada.save({"lever.M": "1"}), ada.hand_in({}), ada.get(ada.paper)]

    with ThreadPoolExecutor(1) as pool, turn():
        paper, *_, receipt = pool.submit(sit).result(60)
    assert f">{inputs_of(built, '1')['F']}<" in paper.text and "is handed in" in receipt.text
