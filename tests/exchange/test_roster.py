import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stepmark.errors import InputError
from stepmark.exchange.roster import Student, file_stem, read_roster
from stepmark.tables.model import TableOptions
from tests.exchange.sample import said
from tests.tables.books import ods, xls, xlsx

CLASS = [("123456", "Niccolò Rossi"), ("234567", "Anna De Luca")]
ROWS = [["Appello"], [], ["N.", "Matricola", "Cognome", "Nome"]]
ROWS += [[1, 123456.0, "Rossi", "Niccolò"], [2, 234567, "De Luca", "Anna"]]
FORMS = {
    "plain": "id,name\n123456,Niccolò Rossi\n234567,Anna De Luca\n",
    "floats": "ID,NAME\n123456.0,Niccolò  Rossi\n'234567,Anna De Luca\n",
    "italian": "Elenco per matricola, giugno\nID;COGNOME;NOME;MATRICOLA\n"
    "1;Rossi;Niccolò;123456\n2;De Luca;Anna;234567\nTotale: 2\n".encode("cp1252"),
    "two pages": "id,name\n123456,Niccolò Rossi\nid,name\n234567,Anna De Luca\n",
    "moodle": '"First name","Last name","ID number","Email address",Groups\n'
    'Niccolò,Rossi,123456,n@example.edu,\nAnna,"De Luca",234567,a@example.edu,A\n',
    "canvas": "Student,ID,SIS User ID,SIS Login ID,Section,Exam (123),Current Score\n"
    ",,,,,Manual Posting,\n    Points Possible,,,,,20.00,(read only)\n"
    '"Rossi, Niccolò",101,123456,nr,Sec 1,17.50,87.5\n"De Luca, Anna",102,234567,ad,Sec 1,EX,\n'
    '"Student, Test",999,,f00d,Sec 1,,\n',
    "canvas without SIS ids": "Student,ID,SIS Login ID,Integration ID,Section\n"
    '    Points Possible,,,,\n"Rossi, Niccolò",101,123456,,A\n"De Luca, Anna",102,234567,,A\n',
    "xlsx": xlsx(Notes=[["Bring a calculator"]], Iscritti=ROWS),
    "xls": xls(Iscritti=ROWS),
    "ods": ods(Iscritti=ROWS),
}


def roster(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_roster(data, "class.csv", TableOptions(**options))


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_class(form):
    assert [(student.id, student.name) for student in roster(FORMS[form]).students] == CLASS


def test_a_row_that_is_left_out_is_reported():
    assert "class.csv:6  Student, Test" in said(roster(FORMS["canvas"]).warnings)


def test_emails_serve_where_there_are_no_ids():
    found = roster("First name,Last name,ID number,Email address\nA,B,,a@example.edu\n")
    assert found.students == (Student("a@example.edu", "A B", "a@example.edu"),)
    assert "serve as ids" in said(found.warnings)


def test_all_faults_come_at_once():
    with pytest.raises(InputError) as caught:
        roster("id,name\n007,A\n7,B\ns1,C\nS1,D\n,E\ns1,F\n1.23457E+11,G\n")
    assert [(fault.line, fault.value) for fault in caught.value.faults] == [
        (3, "7"),
        (5, "S1"),
        (6, "E"),
        (7, "s1"),
        (8, "1.23457E+11"),
    ]


@pytest.mark.parametrize("text", ["badge,name\n7,Anna\n", "Matricola,name,Student ID\n7,Anna,8\n"])
def test_an_unclear_id_column_is_settled_by_the_option(text):
    with pytest.raises(InputError, match="--id-column"):
        roster(text)
    for choice in ("1", text.partition(",")[0].upper()):
        assert roster(text, id_column=choice).students == (Student("7", "Anna"),)


@pytest.mark.parametrize("options", [{}, {"id_column": "1"}])
def test_a_first_student_is_never_taken_for_a_header(options):
    with pytest.raises(InputError, match="head"):
        roster("7,Anna\n8,Bruno\n", **options)


def test_an_unquoted_comma_is_refused():
    with pytest.raises(InputError, match=r"(?s)class.csv:3.*3 cells"):
        roster("id,name\n1,Anna\n2,Rossi, Bruno\n")


@pytest.mark.parametrize("student_id", ["s123456", "007", "A-1", "a.b@example.edu", "console"])
def test_an_ordinary_id_is_its_own_file_name(student_id):
    assert file_stem(student_id) == student_id


def test_awkward_ids_get_distinct_safe_names():
    ids = ["../x", "..\\x", "x.", "x ", "-x", "/x", "CON", "nul.txt", "ò", "o\u0300", "a" * 99]
    stems = {file_stem(student_id) for student_id in ids}
    assert len(stems) == len(ids)
    assert all(re.fullmatch(r"_[a-z0-9-]{1,63}", stem) for stem in stems)


@given(st.text())
def test_no_id_leaves_the_folder(student_id):
    assert re.fullmatch(r"\w[\w.@+-]{0,63}", file_stem(student_id), re.ASCII)
