"""Find the header of a table of students, and the columns that say who each row is."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from stepmark.errors import Fault, InputError, suggest
from stepmark.tables.model import Row, Table, TableOptions
from stepmark.tables.read import read_tables, several_sheets

_HEADER_WITHIN = 50
# Kinds of id column, the most trusted first.
_ID_ROLES = ("student number", "asked number", "id", "username")
_HEADINGS = {
    "student number": "sis user id|id number|idnumber|student id|studentid|student number|"
    "student no|student code|matricola|matr|n matricola|numero matricola|numero di matricola|"
    "id studente|codice studente|codice identificativo|codice persona|numero id|"
    "matriculation number|registration number|candidate number|roll number|roll no",
    "id": "id|user id|userid|codice",
    "username": "username|user name|login|login id|sis login id|nome utente|netid|user|utente",
    "email": "email|e mail|mail|email address|e mail address|indirizzo email|indirizzo e mail|"
    "posta elettronica|indirizzo di posta elettronica|student email|email istituzionale",
    "full name": "full name|fullname|student|student name|studente|nominativo|nome completo|"
    "nome e cognome|cognome e nome|nome cognome|cognome nome|name and surname|candidate|"
    "candidato|first name last name|last name first name|your name",
    "name": "name|nome",
    "first name": "first name|firstname|given name|forename",
    "last name": "last name|lastname|surname|family name|cognome",
    "variant": "variant|variant code|variante|codice variante|codice della variante",
}
_ROLES = {heading: role for role, all_ in _HEADINGS.items() for heading in all_.split("|")}
_QUESTIONS = {
    "asked number": re.compile(r"\b(matricola|student (id|number)|id number|your id)\b"),
    "variant": re.compile(r"\b(variant code|codice (della |di )?variante|your variant)\b"),
}
_QUIZ_EXTRA = re.compile(
    r"^(points|feedback|punti|commenti( e suggerimenti)?) [-–] |\[(score|feedback|punteggio)\]$",
    re.IGNORECASE,
)
_FORM_TIMES = {"completion time", "ora di completamento"}


@lru_cache(maxsize=4096)
def plain_words(text: str) -> str:
    """Lower-case words without accents or punctuation, for comparing headings and names."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join(re.findall(r"[^\W_]+", "".join(c for c in letters if not _is_accent(c))))


def _is_accent(character: str) -> bool:
    return unicodedata.combining(character) != 0


def is_quiz_extra(heading: str) -> bool:
    """Whether this is the score or feedback column that a form's quiz adds to each question."""
    return _QUIZ_EXTRA.search(heading) is not None


def role_of(heading: str) -> str:
    words = plain_words(heading)
    if is_quiz_extra(heading):
        return ""
    if role := _ROLES.get(words):
        return role
    return next((role for role, pattern in _QUESTIONS.items() if pattern.search(words)), "")


def clean_id(text: str) -> str:
    """An id without what a spreadsheet adds: `'007` is `007`, and `123456.0` is `123456`."""
    return re.sub(r"^(\d+)[.,]00?$", r"\1", " ".join(text.removeprefix("'").split()))


def id_key(text: str) -> str:
    """What two spellings of one id share, despite case, leading zeros and thousands marks."""
    key = unicodedata.normalize("NFKC", clean_id(text)).casefold()
    if re.fullmatch(r"\d{1,3}([.,'’ ]\d{3})+", key):
        key = re.sub(r"\D", "", key)
    return key.lstrip("0") or "0" if key.isdecimal() else key


@dataclass(frozen=True)
class Person:
    """Who a row says that it is. The most trusted id comes first."""

    ids: tuple[str, ...] = ()
    name: str = ""
    email: str = ""
    variant: str = ""

    def __str__(self) -> str:
        return " ".join(part for part in (*self.ids[:1], self.name) if part) or self.email


@dataclass(frozen=True)
class Register:
    """A table of students, with its header found. Columns are indexes into a row's cells."""

    table: Table
    header: Row
    rows: tuple[Row, ...]
    ids: tuple[int, ...]
    names: tuple[int, ...]
    emails: tuple[int, ...]
    variant: int | None
    claimed: frozenset[int]
    canvas: bool

    def find(self, *headings: str) -> int | None:
        """The column under the first of these headings that the table has."""
        words = [plain_words(text) for text in self.header.texts]
        return next((words.index(heading) for heading in headings if heading in words), None)

    def person(self, row: Row) -> Person:
        cells = row.cells
        ids = tuple(clean_id(cells[index].text) for index in self.ids if cells[index].text)
        name = " ".join(" ".join(cells[index].text for index in self.names).split())
        if self.canvas and name.count(",") == 1:
            name = " ".join(part.strip() for part in reversed(name.split(",")))
        addresses = (cells[index].text for index in (*self.emails, *self.ids))
        email = next((text for text in addresses if "@" in text), "")
        variant = "" if self.variant is None else cells[self.variant].text
        return Person(ids, name, email, re.sub(r"[\s-]", "", variant).upper())


def read_register(
    data: bytes, name: str, options: TableOptions, wanted: Callable[[Register], bool] | None = None
) -> Register:
    """The file's table of students. Among several sheets, those that are `wanted` come first."""
    tables = read_tables(data, name, options)
    found = [found for table in tables if (found := find_register(table, options.id_column))]
    if not found:
        raise _no_header(tables[0], name, options.id_column)
    found = [register for register in found if register.rows] or found
    found = [register for register in found if wanted and wanted(register)] or found
    if len(found) > 1:
        raise several_sheets([register.table.sheet for register in found], name)
    _check_shape(found[0], name, options)
    return found[0]


def find_register(table: Table, id_column: str | None = None) -> Register | None:
    place = _find_header(table, id_column)
    if place is None:
        return None
    header, chosen = place
    below = (row for row in table.rows if row.line > header.line and row.texts != header.texts)
    words = [plain_words(text) for text in header.texts]
    canvas = "sis login id" in words or (words[:2] == ["student", "id"] and "section" in words)
    rows = tuple(row for row in below if not (canvas and _is_canvas_heading(row)))
    roles = [role_of(text) for text in header.texts]
    claimed = frozenset(i for i, role in enumerate(roles) if role or i == chosen)
    if _FORM_TIMES & set(words) and roles[0] == "id":
        roles[0] = ""  # Microsoft Forms numbers its rows under this heading

    def filled(*wanted: str) -> tuple[int, ...]:
        columns = (i for role in wanted for i, found in enumerate(roles) if found == role)
        return tuple(i for i in columns if i != chosen and any(row.cells[i].text for row in rows))

    order = ("student number", "username", "id") if canvas else _ID_ROLES
    names: tuple[int, ...]
    if filled("last name") and (first := filled("first name", "name")):
        names = (first[0], filled("last name")[0])
    else:
        names = filled("full name", "name", "last name", "first name")[:1]
    return Register(
        table,
        header,
        rows,
        filled(*order) if chosen is None else (chosen,),
        names,
        filled("email"),
        next(iter(filled("variant")), None),
        claimed,
        canvas,
    )


def _is_canvas_heading(row: Row) -> bool:
    """The rows of posting policies and of points possible, which name no student."""
    return not row.cells[1].text and plain_words(row.cells[0].text) in (
        "",
        "points possible",
        "punti possibili",
    )


def _find_header(table: Table, id_column: str | None) -> tuple[Row, int | None] | None:
    """The header, and the column that `id_column` names."""
    rows = table.rows[:_HEADER_WITHIN]
    best = max(rows, key=_header_score)
    if not id_column:
        return (best, None) if _header_score(best) else None
    for row in (best, *rows):
        for index, text in enumerate(row.texts):
            if text and plain_words(text) == plain_words(id_column) and not id_column.isdecimal():
                return row, index
    if not id_column.isdecimal() or int(id_column) not in table.positions:
        return None
    index = table.positions.index(int(id_column))
    if _header_score(best):
        return best, index
    first = max(rows, key=lambda row: min(2, sum(map(bool, row.texts))))
    if re.search(r"\d", first.cells[index].text):
        return None
    return first, index


def _header_score(row: Row) -> tuple[int, int] | tuple[()]:
    """Known headings count, then filled cells. A heading that only mentions an id counts less,
    and not at all where it stands alone, as a title does."""
    texts = [text for text in row.texts if text]
    known = sum(2 if plain_words(text) in _ROLES else 1 for text in texts if role_of(text))
    return (known, len(texts)) if known > 1 or (known and len(texts) > 1) else ()


def _no_header(table: Table, name: str, id_column: str | None) -> InputError:
    first = max(table.rows[:_HEADER_WITHIN], key=lambda row: sum(map(bool, row.texts)))
    headings = [text for text in first.texts if text]
    if id_column:
        remedy = f"{suggest(id_column, headings)} The table needs a header row, such as id,name."
        message = "No column has this heading."
        return InputError(Fault(message, remedy, name, first.line, "--id-column", id_column))
    return InputError(
        Fault(
            "No row has a heading for the students' ids.",
            "Head that column id or Matricola, or give its heading with --id-column. If the "
            "columns have run together, name what parts them with --separator.",
            name,
            first.line,
            value=" | ".join(headings),
        )
    )


def _check_shape(register: Register, name: str, options: TableOptions) -> None:
    faults = [*_overlong(register, name)]
    if len(register.ids) > 1 and not options.id_column:
        first, second = register.ids[:2]
        headings = [register.header.cells[index].text for index in (first, second)]
        differ = any(
            id_key(row.cells[first].text) != id_key(row.cells[second].text) for row in register.rows
        )
        if role_of(headings[0]) == role_of(headings[1]) and differ:
            places = [register.table.positions[index] for index in (first, second)]
            faults.append(
                Fault(
                    f"Either column {places[0]} or column {places[1]} could hold the ids.",
                    "Give the heading or number of the right one with --id-column.",
                    name,
                    register.header.line,
                    value=", ".join(headings),
                )
            )
    if faults:
        raise InputError(*faults)


def _overlong(register: Register, name: str) -> Sequence[Fault]:
    """CSV rows whose cells have shifted, as an unquoted `1,5` or `Rossi, Anna` makes them."""
    if register.table.format != "csv":
        return []
    width = register.header.written
    beyond = [i for i, position in enumerate(register.table.positions) if position > width]
    # A separator at the end of every row is a habit of the program that wrote them.
    habit = len(register.rows) > 1 and len({row.written for row in register.rows}) == 1
    return [
        Fault(
            f"This row has {row.written} cells, but the header has {width}.",
            'Put quotation marks round a value that holds the separator ("1,5"), give the extra '
            "column a heading, or name the right separator with --separator.",
            name,
            row.line,
            value=" | ".join(row.texts),
        )
        for row in register.rows
        if row.written > width
        and (any(row.cells[i].text for i in beyond) or (not habit and _has_split_number(row)))
    ]


def _has_split_number(row: Row) -> bool:
    return re.search(r"\d\n\d+(e[+-]?\d+)?( [^\n]*)?(\n|$)", "\n".join(row.texts[1:])) is not None
