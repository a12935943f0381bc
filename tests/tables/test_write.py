import csv
import io

import openpyxl
import pytest

from stepmark.tables.read import read_table
from stepmark.tables.write import Sheet, write_csv, write_xlsx

TEXTS = ["=1+1", "+39", "-a", "@x", "'=b", "'t Hart", "-1,5", "007", "a;=b", 'Żółć "x"\ny']
TEXTS += ["{=1}", "<r>x</r>", "https://example.edu", '="1"']


def test_csv_guards_formulas_but_not_negative_numbers():
    data = write_csv([["=1+1", "+39", "-a", "@x", "-1.5e3", -2.5, None]])
    (row,) = csv.reader(io.StringIO(data.decode()))
    assert row == ["'=1+1", "'+39", "'-a", "'@x", "-1.5e3", "-2.5", ""]


def test_excel_is_told_when_a_csv_is_not_ascii():
    assert write_csv([["ò"]]) == b"\xef\xbb\xbf\xc3\xb2\r\n"


@pytest.mark.parametrize("write", [write_csv, lambda rows: write_xlsx(Sheet("a", rows))])
def test_text_reads_back_as_it_was(write):
    rows = [("n", "text"), *(("n", text) for text in TEXTS)]
    assert [row.texts for row in read_table(write(rows), "f").rows] == rows


def test_xlsx_text_is_never_a_formula_or_a_link():
    texts = [text for text in TEXTS if text != "'=b"]
    data = write_xlsx(Sheet("a", [["head"], texts, [-2.5]]))
    page = openpyxl.load_workbook(io.BytesIO(data))["a"]
    assert [(c.value.strip(), c.data_type, c.hyperlink) for c in page[2]] == [
        (text, "s", None) for text in texts
    ]
    assert page["A3"].value == -2.5
