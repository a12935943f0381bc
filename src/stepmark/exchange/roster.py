"""The class list."""

import hashlib
import re
from dataclasses import dataclass

from stepmark.errors import Fault, InputError
from stepmark.exchange.people import Register, clean_id, id_key, plain_words, read_register
from stepmark.tables.model import DEFAULTS, Cell, Row, TableOptions

MAX_ID_LENGTH = 100

_ORDINARY = re.compile(r"[A-Za-z0-9]([A-Za-z0-9_.@+-]{0,62}[A-Za-z0-9_])?")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_ROUNDED = re.compile(r"\d([.,]\d+)?e\+\d+", re.IGNORECASE)
_TOTAL = re.compile(r"(total|totals|totale|count|\d+ (students|studenti|iscritti|rows))\b")


@dataclass(frozen=True)
class Student:
    id: str
    name: str
    email: str = ""


@dataclass(frozen=True)
class Roster:
    students: tuple[Student, ...]
    warnings: tuple[Fault, ...] = ()


def file_stem(student_id: str) -> str:
    """A file name that is safe on every system, and differs for any two ids of one roster.

    An ordinary id is its own. Others start with `_`, as no ordinary one does, and end in a hash.
    """
    if _ORDINARY.fullmatch(student_id) and not _DEVICE.fullmatch(student_id):
        return student_id
    readable = "-".join(re.findall(r"[a-z0-9]+", plain_words(student_id)))[:40]
    digest = hashlib.sha256(student_id.encode(errors="surrogatepass")).hexdigest()[:16]
    return f"_{readable}-{digest}"


def read_roster(data: bytes, name: str, options: TableOptions = DEFAULTS) -> Roster:
    register = read_register(data, name, options, lambda found: bool(found.ids))
    if not register.rows:
        raise InputError(Fault("This roster has no students.", "Add a row for each.", name))
    column, warnings = _id_column(register, name)
    heading = register.header.cells[column].text
    students: list[Student] = []
    faults: list[Fault] = []
    seen: dict[str, tuple[str, int]] = {}
    for row in register.rows:
        person, student_id = register.person(row), clean_id(row.cells[column].text)
        if what := _not_a_student(register, row):
            text = " ".join(row.texts)
            warnings.append(Fault(f"This {what} was left out.", "", name, row.line, value=text))
            continue
        problem = _id_problem(row.cells[column]) or _repeat(student_id, row.line, seen)
        if problem:
            faults.append(Fault(*problem, name, row.line, heading, student_id or person.name))
        elif register.names and not person.name:
            message = "This student has no name, so the sheet will show the id alone."
            warnings.append(Fault(message, "", name, row.line, heading, student_id))
        elif "\ufffd" in person.name:
            message = "A character of this name is damaged."
            warnings.append(Fault(message, "Type it again.", name, row.line, value=person.name))
        students.append(Student(student_id, person.name, person.email))
    if not students:
        faults.append(Fault("This roster has no students.", "Add a row for each.", name))
    if faults:
        raise InputError(*faults)
    return Roster(tuple(students), tuple(warnings))


def _id_column(register: Register, name: str) -> tuple[int, list[Fault]]:
    line, warnings = register.header.line, []
    if not register.ids and not register.emails:
        raise InputError(
            Fault(
                "No column holds the students' ids.",
                "Fill in a column headed id or Matricola, or name another with --id-column.",
                name,
                line,
                value=" | ".join(register.header.texts),
            )
        )
    if not register.ids:
        message = "No column holds ids, so the email addresses serve as ids."
        warnings.append(Fault(message, "To use another column, give --id-column.", name, line))
    if not register.names:
        message = "No column holds names, so the sheets will show ids alone."
        warnings.append(Fault(message, "Head that column name or Nome.", name, line))
    return (*register.ids, *register.emails)[0], warnings


def _not_a_student(register: Register, row: Row) -> str:
    texts = [text for text in row.texts if text]
    if register.canvas and plain_words(texts[0]) in ("student test", "studente di prova"):
        return "test student of Canvas"
    if _TOTAL.match(plain_words(texts[0])) and not any(c.isalpha() for c in "".join(texts[1:])):
        return "total"
    if not plain_words(" ".join(texts)):
        return "line without letters or digits"
    if row.cells[0].text == texts[0] and len(texts) == 1 and len(row.cells) > 1:
        in_id_column = 0 in register.ids[:1]
        if texts[0].startswith("#") or (in_id_column and re.search(r"\w \w+:? \w", texts[0])):
            return "note" if row is register.rows[-1] or texts[0].startswith("#") else ""
    return ""


def _id_problem(cell: Cell) -> tuple[str, str] | None:
    if not clean_id(cell.text):
        return "This student has no id.", "Give one, or choose another column with --id-column."
    if cell.kind in ("date", "error", "percent") or _ROUNDED.fullmatch(cell.text):
        return (
            "A spreadsheet has changed this id into a date, a formula or a rounded number.",
            "Format the column as text, and enter the ids again.",
        )
    if "\ufffd" in cell.text:
        return "A character of this id is damaged.", "Type the id again."
    if len(cell.text) > MAX_ID_LENGTH:
        return f"An id has at most {MAX_ID_LENGTH} characters.", "Check --id-column."
    return None


def _repeat(student_id: str, line: int, seen: dict[str, tuple[str, int]]) -> tuple[str, str] | None:
    other, first = seen.setdefault(id_key(student_id), (student_id, line))
    if first == line:
        return None
    if other == student_id:
        return f"This id is repeated from line {first}.", "Give each student one row and one id."
    return (
        f"This id repeats {other} on line {first}: spreadsheets and file names do not keep case, "
        "leading zeros or number formats apart.",
        "Give each student one row and one id.",
    )
