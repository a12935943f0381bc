import datetime
import shutil
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest

from stepmark.errors import InputError
from stepmark.workflows.built import BuiltExam
from stepmark.workflows.collect import collect_files, hand_in
from stepmark.workflows.marking import mark_class, mark_student
from tests.workflows.course import BAR, WITH_BEAM, Course, rows, run, snapshot


def test_a_slip_carried_through_loses_that_step_alone_and_absent_is_not_zero(course):
    said = course.grade({"001": course.bar("001"), "2": course.bar("002", slip=1.3)})
    assert course.scores() == {"001": 5, "002": 3, "003": None}
    assert [(r["status"], r["mark"], r["passed"]) for r in course.marks().values()] == [
        ("marked", "30", "yes"),
        ("marked", "18", "yes"),
        ("absent", "", ""),
    ]
    assert course.step("002", "bar.eta")["verdict"] == "follow_through"
    assert "3/5" in said and "2 marked, 1 absent" in said


def test_grading_needs_nothing_but_the_database(course, tmp_path):
    answers = {"001": course.bar("001")}
    (tmp_path / "moved").mkdir()
    shutil.move(course.built / "exam.sqlite", tmp_path / "moved")
    course.built = tmp_path / "moved"
    course.write("bar.yaml", "broken")
    course.grade(answers)
    assert course.scores()["001"] == 5


def test_importing_again_changes_nothing(course):
    course.grade({"001": course.bar("001", slip=1.3), "777": course.bar("001")}, "a.csv", status=1)
    shutil.copy(course.root / "a.csv", course.root / "copy.csv")
    assert "0 new submissions" in course.run("grade", course.root / "copy.csv", status=1)
    assert "has submitted 2 times" in course.grade({"001": course.bar("001")}, "b.csv")
    before = snapshot(course.built), course.dump()
    course.run("grade", *(course.root / n for n in ("b.csv", "a.csv", "copy.csv")), status=1)
    assert (snapshot(course.built), course.dump()) == before
    assert course.scores()["001"] == 5
    assert len(course.query("SELECT * FROM submissions")) == 3


def test_a_row_that_is_edited_and_put_back_counts_as_it_stands(course):
    for slip, score in ((1, 5), (1.3, 3), (1, 5)):
        course.grade({"001": course.bar("001", slip), "002": course.bar("002")})
        assert course.scores() == {"001": score, "002": 5, "003": None}
    assert len(course.query("SELECT * FROM submissions")) == 4


def test_an_older_export_does_not_undo_a_newer_one(course):
    course.grade({"001": {"Timestamp": "2025-06-12 11:00:00"} | course.bar("001")}, "new.csv")
    older = {"Timestamp": "2025-06-12 10:00:00"} | course.bar("001", slip=1.3)
    assert "(old.csv:2, new.csv:2)" in course.grade({"001": older}, "old.csv")
    assert course.scores()["001"] == 5


def test_exercises_may_come_in_different_files(with_rubric):
    course = with_rubric
    course.grade({"001": course.bar("001")}, "bar.csv")
    assert "submitted" not in course.grade({"001": course.moment("001")}, "beam.csv")
    assert (course.marks()["001"]["bar"], course.marks()["001"]["beam"]) == ("5", "1")


def test_what_cannot_be_read_or_placed_is_named_and_the_rest_marked(course):
    wrong = {"variant": course.variants()["003"]} | course.bar("002")
    course.grade({"001": course.bar("001"), "002": wrong, "999": {"bar.eta": "4,2"}}, status=1)
    (course.root / "in").mkdir()
    shutil.move(course.root / "typed.csv", course.root / "in")
    course.write("in/cut.pdf", "%PDF-1.7 and no more")
    said = course.run("grade", course.root / "in", course.root / "gone.csv", status=1)
    for part in ("in/cut.pdf", "gone.csv", "in/typed.csv:3", "in/typed.csv:4", "2 submissions"):
        assert part in said
    assert course.scores() == {"001": 5, "002": None, "003": None}
    kept = course.query("SELECT file, line, answers FROM submissions WHERE student = ''")
    assert [row[:2] for row in kept] == [("typed.csv", 4)] and '"4,2"' in kept[0][2]


def test_the_exams_own_folder_is_not_taken_for_answers(course):
    assert "with its keys" in course.run("grade", course.root, status=1)
    assert not course.query("SELECT * FROM submissions")


def test_a_cleared_row_is_reported_and_can_be_withdrawn(course):
    blank, code = (course.built / "answers.csv").read_bytes(), course.variants()["001"]
    course.edit("built/answers.csv", f"{code},,", f"{code},1,2")
    course.run("grade")
    (course.built / "answers.csv").write_bytes(blank)
    assert "Answers of 001 that were here before" in course.run("grade")
    assert "not marked: withdrawn" in course.run("review", "001", "--withdraw", 1)
    assert course.scores()["001"] is None
    course.run("review", "002", "--withdraw", 1, status=1)
    course.run("review", "001", "--restore", 1)
    assert course.scores()["001"] == 0


def test_number_cells_have_one_meaning_and_dates_are_never_guessed(unbuilt):
    course = unbuilt
    course.write("bar.yaml", BAR + '  used: {formula: sigma/R, unit: "%"}\n')
    course.edit("exam.yaml", "bar.yaml\n", "bar.yaml\n    fixed: {F: 23115600, A: 100}\n")
    course.build()
    book = openpyxl.Workbook()
    book.active.append(["id", "bar.sigma", "bar.eta", "bar.used"])
    book.active.append(["001", 231.156, None, 0.25684])
    book.active.append(["002", 231156, datetime.date(2025, 2, 1), 256.84])
    for cell in ("D2", "D3"):
        book.active[cell].number_format = "0.000%"
    book.save(course.root / "typed.xlsx")
    course.run("grade", course.root / "typed.xlsx")
    assert [course.step(who, "bar.sigma")["score"] for who in ("001", "002")] == ["0", "2"]
    verdicts = [course.step(who, "bar.used")["verdict"] for who in ("001", "002")]
    assert verdicts == ["follow_through", "correct"]
    date = course.step("002", "bar.eta")
    assert (date["verdict"], date["score"], date["review"]) == ("unreadable", "0", "pending")
    assert "into a date" in course.run("review")


def test_a_large_class_gets_the_same_marks_from_several_processes(tmp_path, monkeypatch):
    monkeypatch.setattr("stepmark.workflows.marking._STUDENTS_PER_PROCESS", 1)
    course = Course(tmp_path)
    course.build("--count", 60)
    course.grade({who: course.bar(who, 1 + int(who) % 2 * 0.3) for who in course.variants()})
    course.run("grade", "--jobs", 2)
    assert list(course.scores().values()) == [3, 5] * 30


def test_an_open_exam_sees_what_others_store(course):
    answers = {who: course.bar(who) for who in course.variants()}
    with BuiltExam(course.built) as built, ThreadPoolExecutor(3) as threads:
        assert mark_student(built, "001").absent
        list(threads.map(lambda who: hand_in(built, who, answers[who]), answers))
        assert [result.score for result in mark_class(built)] == [5, 5, 5]
        course.grade({"001": course.bar("001", slip=1.3)})
        collect_files(built, [("upload.csv", b"id,bar.eta\n002,1000\n")])
        hand_in(built, "003", {})
        assert [(r.score, r.status) for r in mark_class(built)] == [
            (n, "marked") for n in (3, 2, 0)
        ]
        with pytest.raises(InputError, match="no such step"):
            hand_in(built, "001", {"bar.area": "1"})


def test_a_folder_that_is_no_exam_is_named(tmp_path):
    assert "no built exam" in run("grade", tmp_path, status=1)
    assert not any(tmp_path.iterdir())


def test_typed_answers_that_were_never_read_are_pointed_out(course):
    code = course.variants()["002"]
    course.edit("built/answers.csv", "Made-up One", "Made-up  One")
    assert "not been read" not in course.grade({"001": course.bar("001")})
    course.edit("built/answers.csv", f"{code},,", f"{code},1,2")
    assert "not been read" in course.grade({"001": course.bar("001")})
    assert "not been read" in course.run("export", "--to", "canvas")
    assert "not been read" not in course.run("grade")


def test_a_student_whose_answers_were_set_aside_does_not_pass_for_absent(course):
    wrong = {"variant": course.variants()["003"]} | course.bar("002")
    course.grade({"001": course.bar("001"), "002": wrong}, status=1)
    assert "came in from 002, but" in course.run("export", "--to", "canvas")
    assert "came in from" not in course.grade({"002": course.bar("002")})


def test_nothing_stored_or_written_holds_the_path_of_the_folder(course):
    course.grade({"001": course.bar("001"), "999": course.bar("001")}, status=1)
    course.edit("bar.yaml", "points: 2", "points: 4")
    course.run("regrade", course.exam, "--apply")
    course.run("export", "--to", "report", "--to", "moodle-xml")
    files = [path for path in course.built.rglob("*") if path.is_file()]
    assert course.root.is_absolute() and course.built / "exam.sqlite" in files
    assert not [path for path in files if course.root.name.encode() in path.read_bytes()]


def test_a_photo_of_a_paper_is_called_a_picture(course):
    (photo := course.root / "paper.jpg").write_bytes(b"\xff\xd8\xff\xe0\x00\x10JFIF")
    assert "This is a picture" in course.run("grade", photo, status=1)


def test_an_exercise_emptied_in_the_exams_own_table_is_no_longer_marked(tmp_path):
    course = Course(tmp_path, WITH_BEAM)
    course.build()
    beam = next(column for column in rows(course.built / "answers.csv")[0] if "beam." in column)
    course.grade({"001": course.bar("001") | {beam: "7"}}, "built/answers.csv")
    said = course.grade(
        {"001": dict.fromkeys(course.bar("001"), "") | {beam: "7"}}, "built/answers.csv"
    )
    assert "--restore 1" in said
    assert course.step("001", "bar.eta")["verdict"] == "blank"
    course.run("review", "001", "--restore", 1)
    course.run("grade")
    assert course.step("001", "bar.eta")["verdict"] == "correct"


def test_answers_that_a_second_file_blanks_are_named_once(course):
    course.grade({"001": course.bar("001")}, "a.csv")
    second = {"001": course.bar("001") | {"bar.eta": ""}}
    assert "now blank: bar.eta." in course.grade(second, "b.csv")
    assert "submitted" not in course.run("grade", course.root / "a.csv", course.root / "b.csv")


def test_answers_with_no_variant_are_flagged_after_a_redraw(course):
    assert "redraw" not in course.grade({"002": course.bar("002")})
    course.edit("exam.yaml", "48151623", "42")
    course.build("--redraw")
    assert "001 had other numbers" in course.grade({"001": course.bar("001")}, "later.csv")


@pytest.mark.parametrize(("target", "name"), [("marks", "marks.ods"), ("canvas", "canvas.xlsx")])
def test_no_table_is_written_under_the_name_of_another_kind(course, target, name):
    course.grade({"001": course.bar("001")})
    said = course.run("export", "--to", target, "-o", course.root / name, status=1)
    assert "cannot be written as" in said and not (course.root / name).exists()
