import datetime
import io
import zipfile

import openpyxl
import pytest

from stepmark.errors import InputError
from stepmark.tables import workbook
from stepmark.tables.model import Cell, TableOptions
from stepmark.tables.read import read_table
from tests.tables.books import ods, saved, xls, xlsx

TABLE = [("id", "name", "x"), ("1", "Rossi, Anna", "1,5"), ("2", "Bruno", "2,5")]


def texts(data, **options):
    data = data.encode() if isinstance(data, str) else data
    return [row.texts for row in read_table(data, "f", TableOptions(**options)).rows]


@pytest.mark.parametrize(
    "text",
    [
        'id,name,x\n1,"Rossi, Anna","1,5"\n2,Bruno,"2,5"',
        'id, name, x\n1, "Rossi, Anna", "1,5"\n2, Bruno , "2,5"\n',
        "id;name;x\n1;Rossi, Anna;1,5\n2;Bruno;2,5\n",
        "id\tname\tx\n1\tRossi, Anna\t1,5\n2\tBruno\t2,5\n",
        "sep=:\nid:name:x\n1:Rossi, Anna:1,5\n2:Bruno:2,5\n",
        ";;;;\n;id;name;;x\n\n;1;Rossi, Anna;;1,5\n;;;;\n;2;Bruno\u00a0;;2,5;\n",
        'id;name;x\n="1";Rossi, Anna;1,5\n="2";\u200bBruno;2,5\n',
    ],
)
def test_separators_and_padding_make_no_difference(text):
    assert texts(text) == TABLE


def test_commas_in_titles_do_not_outvote_semicolons():
    assert texts("Exam, June\nRoom 1, Turin\nid;x\n1;1,5\n2;2,5\n")[-1] == ("2", "2,5")


def test_semicolons_in_cells_do_not_outvote_commas():
    assert texts("id,x\n1,a; b; c\n2,d; e; f\n")[-1] == ("2", "d; e; f")


def test_the_separator_can_be_given():
    assert texts("id x\n1 2\n", separator="space") == [("id", "x"), ("1", "2")]


def test_lines_are_those_of_the_file():
    table = read_table(b'sep=,\na,b\n\n1,"two\nlines"\n3,4\n', "f")
    assert [row.line for row in table.rows] == [2, 4, 6]


@pytest.mark.parametrize("rest", ["2,Bruno\n", '2,"Bruno"\n', ""])
def test_an_open_quotation_mark_does_not_swallow_rows(rest):
    with pytest.raises(InputError, match=r"(?s)f:2.*never closed"):
        texts(f'id,name\n1,"Anna\n{rest}')


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_number_cell_differs_from_typed_text(write):
    data = write(one=[[None], [None, "231.156", 231.156, 123456.0, 0.1 + 0.2]])
    (row,) = read_table(data, "misnamed.csv").rows
    assert row.line == 2
    assert row.cells == (
        Cell("231.156", "text"),
        Cell("231.156", "number"),
        Cell("123456", "number"),
        Cell("0.3", "number"),
    )


@pytest.mark.parametrize("write", [xlsx, ods])
def test_a_percent_cell_keeps_its_sign(write):
    (row,) = read_table(write(one=[[1, (0.449, "0.0%"), (0.07, "0%")]]), "f").rows
    assert row.cells[1:] == (Cell("44.9%", "percent"), Cell("7%", "percent"))


def test_dates_errors_and_formulas_without_a_value_do_not_vanish():
    data = xlsx(one=[[datetime.date(2024, 2, 1), (5, '0"%"'), "#DIV/0!", "=1/3"]])
    assert read_table(data, "f").rows[0].cells == (
        Cell("2024-02-01", "date"),
        Cell("5", "number"),
        Cell("#DIV/0!", "error"),
        Cell("=1/3", "error"),
    )


def test_one_of_several_sheets_must_be_chosen():
    data = xlsx(June=[["a"]], July=[["b"]], Empty=[])
    with pytest.raises(InputError, match=r"June, July\. Name one with --sheet"):
        texts(data)
    assert texts(data, sheet="july") == texts(data, sheet="2") == [("b",)]
    with pytest.raises(InputError, match="Did you mean June"):
        texts(data, sheet="Jun")


def test_a_far_away_cell_is_refused_before_room_is_made_for_it():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["ZZ400000"] = "x"
    with pytest.raises(InputError, match="5,000,000 cells"):
        texts(saved(book))


def test_repeated_ods_rows_count_towards_the_limit():
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(ods(a=[[1]]))) as old, zipfile.ZipFile(output, "w") as new:
        for name in old.namelist():
            repeated = b'<table:table-row table:number-rows-repeated="900000">'
            new.writestr(name, old.read(name).replace(b"<table:table-row>", repeated))
    with pytest.raises(InputError, match="500,000 rows"):
        texts(output.getvalue())


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more"):
        texts(xlsx(one=[["a"]]))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"a\n" * 500_001, "500,000 rows"),
        (b"a," * 2001, "2,000 columns"),
        (b"<html><table>", "not a table"),
        (xlsx(one=[["a"]])[:900], "damaged"),
        (xls(one=[["a"]])[:900], "damaged"),
    ],
    ids=["empty", "long", "wide", "html", "cut xlsx", "cut xls"],
)
def test_what_is_no_table_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        texts(data)
