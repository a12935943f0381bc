import csv
import datetime
import io
from dataclasses import replace

import openpyxl
import pytest

from stepmark.errors import InputError
from stepmark.exchange import gradebooks
from stepmark.exchange.marks import MarkRow, marks_csv, marks_workbook
from stepmark.exchange.review import ReviewRow, read_review, review_csv, review_workbook
from tests.exchange.sample import EXAM, said
from tests.tables.books import saved, xlsx

ROWS = [
    MarkRow("007", "Anne Able", {"bar": 17.5}, 17.5, 20, 26, True, email="a@x.edu", comment="=ok"),
    MarkRow("s2", "=Bo Best", {"bar": 0}, 0, 20, 0, False, "absent"),
    MarkRow("s3", "Cy Cole", {"bar": 3}, 3, 20, status="pending"),
    MarkRow("s4", "Di Dean", {"bar": 0}, 0, 20, 0, False),
]
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Exam (123),Current Score\r\n"
    ",,,,,Manual Posting,\r\n"
    "    Points Possible,,,,,20.00,(read only)\r\n"
    '"Able, Anne",101,7,aable,Sec 1,{},87.5\r\n'
    '"Best, Bo",102,s2,bbest,Sec 1,,\r\n'
    '"Dean, Di",104,s4,ddean,Sec 1,EX,\r\n'
    '"Else, Ed",105,s5,eelse,Sec 1,4.00,\r\n'
)
WORKSHEET = (
    "\ufeffIdentifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed,"
    "Last modified (submission),Last modified (grade),Feedback comments\r\n"
    "Participant 11,A. Able,A@x.edu,Submitted,{},{top},Yes,-,-,{}\r\n"
    "Participant 12,Cy Cole,c@x.edu,Submitted,,{top},Yes,-,-,\r\n"
    "Participant 13,Di Dean,d@x.edu,Submitted,{},{top},Yes,-,-,Seen\r\n"
)


def cells(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def test_marks_leave_an_absent_student_empty():
    assert cells(marks_csv(ROWS, ["bar"])) == [
        ["id", "name", "status", "bar", "mark", "passed", "score", "max_score"],
        ["007", "Anne Able", "marked", "17.5", "26", "yes", "17.5", "20"],
        ["s2", "'=Bo Best", "absent", "", "", "", "", "20"],
        ["s3", "Cy Cole", "pending", "3", "", "", "3", "20"],
        ["s4", "Di Dean", "marked", "0", "0", "no", "0", "20"],
    ]
    page = openpyxl.load_workbook(io.BytesIO(marks_workbook(ROWS, ["bar"]))).active
    assert list(page.values)[1:3] == [
        ("007", "Anne Able", "marked", 17.5, 26, "yes", 17.5, 20),
        ("s2", "=Bo Best", "absent", None, None, None, None, 20),
    ]


def test_new_gradebooks_hold_only_final_marks():
    moodle = gradebooks.moodle_grades(ROWS, "June", 30)
    assert cells(moodle.data)[1:] == [
        ["007", "a@x.edu", "Anne Able", "26", "'=ok"],
        ["s4", "", "Di Dean", "0", ""],
    ]
    assert "await review: s3" in said(moodle.warnings)
    canvas = cells(gradebooks.canvas_gradebook(ROWS, "June").data)
    assert [row[-1] for row in canvas] == ["June", "20", "17.5", "", "", "0"]
    with pytest.raises(InputError, match="Canvas drops"):
        gradebooks.canvas_gradebook(ROWS, "Final grade, June")


@pytest.mark.parametrize(
    ("top", "grade"), [("20.00", "17.5"), ('"20,00"', '"17,5"'), ("100.00", "87.5")]
)
def test_the_worksheet_changes_only_where_marks_go(top, grade):
    data = WORKSHEET.format("", "", "", top=top).encode()
    export = gradebooks.fill_moodle_worksheet(data, "w.csv", ROWS)
    assert export.data.decode() == WORKSHEET.format(grade, "'=ok", "0", top=top)
    assert "by name alone: Di Dean" in said(export.warnings)
    assert ("scaled to the 100" in said(export.warnings)) == (top == "100.00")


def test_namesakes_in_the_worksheet_get_no_mark():
    data = WORKSHEET.format("", "", "", top=20).replace("Cy Cole", "Di Dean").encode()
    export = gradebooks.fill_moodle_worksheet(data, "w.csv", ROWS)
    assert [row[4] for row in cells(export.data)[1:]] == ["17.5", "", ""]
    assert said(export.warnings).count("not clear which student") == 2


def test_the_canvas_download_changes_only_where_marks_go():
    rows = [*ROWS, replace(ROWS[3], id="s9", name="Flo Fox")]
    export = gradebooks.fill_canvas_gradebook(CANVAS.format("9").encode(), "c.csv", rows, "exam")
    assert export.data.decode() == CANVAS.format("17.5")
    for part in ("s5 Ed Else", "excused", "no row here: s9", "9 becomes 17.5"):
        assert part in said(export.warnings)


def test_a_new_canvas_assignment_goes_before_the_totals():
    data = CANVAS.format("9").encode()
    table = cells(gradebooks.fill_canvas_gradebook(data, "c.csv", ROWS, "June", 30).data)
    assert [row.pop(6) for row in table] == ["June", "", "30", "26", "", "0", ""]
    assert table == cells(data)


def test_the_wrong_download_is_refused():
    with pytest.raises(InputError, match="not a grading worksheet"):
        gradebooks.fill_moodle_worksheet(CANVAS.encode(), "c.csv", ROWS)
    with pytest.raises(InputError, match="not a Canvas gradebook"):
        gradebooks.fill_canvas_gradebook(WORKSHEET.encode(), "w.csv", ROWS, "June")


REVIEWS = [
    ReviewRow("00123", "bar.why", "=because", "open question", 2, 0, "- no"),
    ReviewRow("s456", "bar.sigma_a", "12?", "unreadable", 1),
]


def test_review_rows_come_back_once_they_are_filled_in():
    assert read_review(review_csv(REVIEWS), "r.csv", EXAM) == (REVIEWS[0],)
    book = openpyxl.load_workbook(io.BytesIO(review_workbook(REVIEWS)))
    book.active["F3"] = "0,5"
    assert read_review(saved(book), "r.xlsx", EXAM) == (REVIEWS[0], replace(REVIEWS[1], score=0.5))


def test_review_faults_come_by_line():
    rows = [
        ["id", "step", "max_score", "score"],
        [123, "why", 2, 1],
        [999, "why", 2, 1],
        [123, "eta", 2, 1],
        [123, "safe", 2, 3],
        [123, "safe", 2, -1],
        [123, "safe", 2, datetime.date(2024, 5, 1)],
        [123, "bar.why", 2, 2],
    ]
    with pytest.raises(InputError) as caught:
        read_review(xlsx(review=rows), "r.xlsx", EXAM)
    assert [(fault.line, fault.field) for fault in caught.value.faults] == [
        *[(3, "id"), (4, "step")],
        *[(5, "score"), (6, "score"), (7, "score"), (8, "step")],
    ]
