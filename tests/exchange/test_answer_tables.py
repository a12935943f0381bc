import datetime
import io

import openpyxl
import pytest

from stepmark.errors import InputError
from stepmark.exchange.answer_forms import answers_csv, answers_workbook
from stepmark.exchange.submissions import Answer
from tests.exchange.sample import EXAM, given, read, said
from tests.tables.books import saved, xls, xlsx

VALUES = {
    "00123": {"bar.sigma_a": "231,5", "bar.N[1][2]": "-2e5 cycles", "shaft.safe": "yes"},
    "s456": {"bar.sigma_a": "=12"},
}
FORMS = {
    "ours": answers_csv(EXAM, VALUES),
    "our workbook": answers_workbook(EXAM, VALUES),
    "short headings": "June\n\nMatricola;sigma_a (MPa);n[1,2];SAFE\n"
    "123.0;231,5;-2e5 cycles;yes\nS456;=12;;\n",
    "long": "id;step;answer\n123;bar.sigma_a;231,5\ns456;sigma_a;=12\n"
    "00123;N[1][2];-2e5 cycles\n123;safe;yes\n",
    "long by exercise": "Matricola;Esercizio;Passo;Risposta\n123;bar;sigma_a;231,5\n"
    "123;bar;N[1][2];-2e5 cycles\n123;shaft;safe;yes\ns456;bar;sigma_a;=12\n",
    "google": "Timestamp,Username,Total score,1. sigma_a: the stress in the bar [MPa],"
    "1. sigma_a: the stress in the bar [MPa] [Score],What is the life N[1][2]?,Is it safe?\n"
    '2024/06/12 10:15:30 AM GMT+2,Anna.Rossi@example.edu,0 / 3,"231,5",0 / 1,-2e5 cycles,yes\n'
    "2024/06/12 1:15:30 PM GMT+2,n.bruno@example.edu,0 / 3,=12,0 / 1,,\n",
    "microsoft": xlsx(
        Notes=[["name"], ["none"]],
        Form=[
            [
                "ID",
                "Start time",
                "Completion time",
                "Email",
                "Name",
                "Your student ID?",
                "Points - Your student ID?",
                "sigma_a",
                "Points - sigma_a",
                "Feedback - sigma_a",
                "Life (cycles)",
                "shaft safe",
            ],
            [789012, "", "", "anonymous", "", 123, 0, "231,5", 1, "ok", "-2e5 cycles", "yes"],
            [123, "", "", "n.bruno@example.edu", "", "", 0, "'=12", 1],
        ],
    ),
    "codes alone": "variant;sigma_a;N[1][2];safe\naaa111;231,5;-2e5 cycles;yes\nBBB222;=12\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_answers(form):
    result = read(FORMS[form])
    assert given(result.submissions) == list(VALUES.items())
    assert not result.set_aside
    assert not any(s.unplaced or any(a.doubt for a in s.answers) for s in result.submissions)


def test_the_workbook_is_ready_to_type_into():
    book = openpyxl.load_workbook(io.BytesIO(answers_workbook(EXAM)))
    page = book.active
    assert page.freeze_panes == "D2"
    assert (page["A2"].value, page["D1"].value) == (
        "00123",
        "bar.sigma_a (MPa)\nAlternating stress",
    )
    assert {cell.number_format for row in page.rows for cell in row} == {"@"}
    assert [page[cell].fill.patternType for cell in ("D2", "D4")] == [None, "solid"]
    page["I4"] = "1/2"
    assert given(read(saved(book)).submissions) == [("789012", {"shaft.eta": "1/2"})]


def test_cells_keep_what_the_spreadsheet_knows():
    header = ["id", "sigma_a", "sigma_A", "N[1][2]", "strain"]
    row = [123, 231.156, "231.156", datetime.date(2024, 2, 1), (0.0045, "0.00%")]
    result = read(xlsx(a=[header, row]))
    number, typed, date, percent = result.submissions[0].answers
    assert number == Answer("bar.sigma_a", "231.156", numeric=True)
    assert typed == Answer("bar.sigma_A", "231.156")
    assert percent == Answer("shaft.strain", "0.45%", numeric=True)
    assert "date" in date.doubt
    assert "answers.csv:2  bar.N[1][2]: 2024-02-01" in said(result.warnings)


def test_a_possible_percentage_in_xls_is_doubted():
    result = read(xls(a=[["id", "strain"], [123, (0.0045, "0.00%")]]))
    assert "percentage" in result.submissions[0].answers[0].doubt


@pytest.mark.parametrize(
    ("heading", "doubted"),
    [("sigma_a (GPa)", True), ("sigma_a in kPa", True), ("sigma_a [N/mm²]", False)],
)
def test_another_unit_in_the_heading_is_doubted(heading, doubted):
    assert bool(read(f"id,{heading}\n123,5\n").submissions[0].answers[0].doubt) == doubted


@pytest.mark.parametrize(
    ("row", "problem", "notice"),
    [
        ("999,,,", "unknown-student", "not in the exam"),
        ("999,Anna Rossi,,AAA111", "unknown-student", "AAA111 went to 00123"),
        (",,,", "unknown-student", "No student is named"),
        ("123,,,BBB222", "wrong-variant", "is that of s456"),
        ("123,,,ZZZ999", "wrong-variant", "is not in this exam"),
        ("123,,n.bruno@example.edu,", "conflicting-identity", "email of s456"),
        ("123,Bruno Niccolo,,", "conflicting-identity", "email of s456"),
    ],
)
def test_a_row_that_does_not_fit_is_kept_apart(row, problem, notice):
    result = read(f"id,name,email,variant,sigma_a\n{row},5\n")
    assert not result.submissions
    (kept,) = result.set_aside
    assert (kept.obstacle, kept.source) == (problem, "answers.csv:2")
    assert kept.answers == (Answer("bar.sigma_a", "5"),)
    assert notice in said(result.warnings)


def test_a_match_by_name_is_reported():
    result = read("Cognome,Nome,safe\nD’Angelo,Carla,no\n")
    assert given(result.submissions) == [("789012", {"shaft.safe": "no"})]
    assert "by name alone" in said(result.warnings)


def test_absent_is_not_zero():
    result = read("id,sigma_a,sigma_A,safe\n123,0,,\ns456,,,\n")
    (only,) = result.submissions
    assert only.answers == (Answer("bar.sigma_a", "0"), Answer("bar.sigma_A", ""))
    assert only.variants == (("bar", "AAA111"),)
    assert "No answers here from s456" in said(result.warnings)


def test_what_fits_no_step_is_kept_and_reported():
    result = read("id,sigma_a,sigmaa,Notes on sigma_a,other.safe,safe\ns456,1,2,3,4,5\n")
    assert given(result.submissions) == [("s456", {"bar.sigma_a": "1"})]
    assert [answer.text for answer in result.submissions[0].unplaced] == ["2", "3", "4", "5"]
    for part in ("sigmaa", "Did you mean", "Notes on", "other.safe", "not on the sheet of s456"):
        assert part in said(result.warnings)


def test_a_short_name_must_be_unique_on_the_students_own_sheet():
    result = read("id,eta\n123,1\ns456,2\n789012,3\n")
    assert given(result.submissions) == [("s456", {"bar.eta": "2"}), ("789012", {"shaft.eta": "3"})]
    assert result.set_aside[0].unplaced == (Answer("eta", "1"),)
    assert "bar.eta or shaft.eta" in said(result.warnings)


def test_two_columns_for_one_step_raise_a_doubt():
    (answer,) = read("id,sigma_a,bar.sigma_a\n123,1,2\n").submissions[0].answers
    assert (answer.text, answer.doubt) == ("1", "A second column for this step holds 2.")


@pytest.mark.parametrize(
    ("later", "earlier", "time"),
    [
        ("2024/06/13 1:05:00 PM GMT+2", "2024/06/13 11:00:00 AM GMT+2", "2024-06-13 13:05:00"),
        ("01/07/2024 9.05.00", "13/06/2024 11.00.00", "2024-07-01 09:05:00"),
        ("7/1/24 9:05", "6/13/24 11:00", "2024-07-01 09:05:00"),
        ("1 luglio 2024 09:05", "13 giugno 2024 11:00", "2024-07-01 09:05:00"),
        ("45292.75", "45292.25", "2024-01-01 18:00:00"),
        ("03/04/2024 12:00", "03/04/2024 11:00", "None"),
    ],
)
def test_both_submissions_are_kept_in_order_of_time(later, earlier, time):
    result = read(f"Timestamp,id,sigma_a\n{later},123,2\n{earlier},123,1\n")
    assert [submission.line for submission in result.submissions] == [3, 2]
    assert str(result.submissions[1].time) == time


def test_a_repeated_step_in_a_long_table_is_a_second_submission():
    result = read("id,step,answer\n123,sigma_a,1\n123,safe,no\n123,bar.sigma_a,2\n")
    assert given(result.submissions) == [
        ("00123", {"bar.sigma_a": "1", "shaft.safe": "no"}),
        ("00123", {"bar.sigma_a": "2"}),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\n123,Anna\n", "Nothing here names a step"),
        ("id,sigma_a,sigma_A\n123,231,5,300\n", "4 cells"),
        ("id,sigma_a,sigma_A\n123,231,5,\ns456,1,2\n", "4 cells"),
        ("id,sigma_a,sigma_A\n123,231,5,\n", "4 cells"),
        ("badge,sigma_a\n123,1\n", "--id-column"),
    ],
)
def test_a_table_that_would_be_misread_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
