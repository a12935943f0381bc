"""What a build settles: the exam's own record, its students, and their variants."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass, replace
from typing import Any, Literal

from stepmark.exchange.blueprint import Column
from stepmark.exchange.roster import Student
from stepmark.generator.variants import Problem, Variant
from stepmark.store.database import Database

Output = Literal["typst", "latex", "none"]


@dataclass(frozen=True)
class ExamRecord:
    """`revision` is the one in force. `columns` has every step that was ever on a sheet."""

    code: str
    enrols: bool
    engine: Output
    revision: str
    columns: tuple[Column, ...]


@dataclass(frozen=True)
class Enrolment:
    """`variant` is the code of the student's sheet; someone met in a Moodle export has none.
    `listed` says whether the latest build had the student in its roster."""

    student: Student
    variant: str = ""
    listed: bool = True


@dataclass(frozen=True)
class Handout:
    """A variant as it was dealt, with the boxes on its sheet. It stays when a redraw replaces it.

    The sheet is printed from one revision. Corrections move the key on to later ones.
    """

    student: str
    variant: Variant
    columns: tuple[str, ...]
    sheet_revision: str
    key_revision: str


@dataclass(frozen=True)
class Printed:
    """`stamp` is a hash of what a file was made from. A .tex file also needs its `figures`."""

    stamp: str
    figures: tuple[str, ...] = ()


def read_record(database: Database) -> ExamRecord:
    with database.read() as sql:
        query = "SELECT code, enrols, engine, revision, columns FROM exam"
        code, enrols, engine, revision, listed = sql.execute(query).fetchone()
    columns = (Column(*fields) for fields in json.loads(listed))
    typed = tuple(replace(column, options=tuple(column.options)) for column in columns)
    return ExamRecord(code, bool(enrols), engine, revision, typed)


def read_revision_id(database: Database) -> str:
    with database.read() as sql:
        return str(sql.execute("SELECT revision FROM exam").fetchone()[0])


def write_record(database: Database, record: ExamRecord) -> None:
    columns = json.dumps([astuple(column) for column in record.columns])
    with database.write() as sql:
        sql.execute(
            "INSERT OR REPLACE INTO exam VALUES (1, ?, ?, ?, ?, ?)",
            (record.code, record.enrols, record.engine, record.revision, columns),
        )


def read_enrolments(database: Database, student: str | None = None) -> list[Enrolment]:
    """Everyone in the roster's order, or the one `student`."""
    where, values = ("", ()) if student is None else ("WHERE id = ?", (student,))
    with database.read() as sql:
        query = f"SELECT id, name, email, variant, listed FROM students {where} ORDER BY position"
        return [
            Enrolment(Student(*who), variant, bool(listed))
            for *who, variant, listed in sql.execute(query, values)
        ]


def write_enrolments(database: Database, enrolments: Iterable[Enrolment]) -> None:
    """Add or update these, and put them last in this order. Nobody is ever removed."""
    with database.write() as sql:
        start = sql.execute("SELECT coalesce(max(position), 0) + 1 FROM students").fetchone()[0]
        sql.executemany(
            "INSERT INTO students VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET "
            "position = excluded.position, name = excluded.name, email = excluded.email, "
            "listed = excluded.listed, variant = excluded.variant",
            (
                (e.student.id, position, e.student.name, e.student.email, e.listed, e.variant)
                for position, e in enumerate(enrolments, start)
            ),
        )


def read_handouts(database: Database, codes: Iterable[str] | None = None) -> dict[str, Handout]:
    """By variant code: all of them, or those with these `codes`."""
    query = "SELECT code, student, problems, columns, sheet_revision, key_revision FROM variants"
    with database.read() as sql:
        if codes is None:
            rows = sql.execute(f"{query} ORDER BY rowid").fetchall()
        else:
            rows = [row for c in codes for row in sql.execute(f"{query} WHERE code = ?", (c,))]
    layouts = {text: tuple(json.loads(text)) for text in {row[3] for row in rows}}
    return {
        code: Handout(student, _variant(code, json.loads(problems)), layouts[columns], sheet, key)
        for code, student, problems, columns, sheet, key in rows
    }


def count_handouts(database: Database) -> int:
    with database.read() as sql:
        return int(sql.execute("SELECT count(*) FROM variants").fetchone()[0])


def _variant(code: str, problems: list[dict[str, Any]]) -> Variant:
    return Variant(code, tuple(Problem(p["exercise"], p["member"], p["inputs"]) for p in problems))


def write_handouts(database: Database, handouts: Iterable[Handout]) -> None:
    """A known code keeps its student and its inputs, whatever is given here."""
    with database.write() as sql:
        sql.executemany(
            "INSERT INTO variants VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (code) DO UPDATE SET "
            "columns = excluded.columns, sheet_revision = excluded.sheet_revision, "
            "key_revision = excluded.key_revision",
            (
                (
                    handout.variant.code,
                    handout.student,
                    json.dumps([vars(problem) for problem in handout.variant.problems]),
                    json.dumps(handout.columns),
                    handout.sheet_revision,
                    handout.key_revision,
                )
                for handout in handouts
            ),
        )


def read_printed(database: Database) -> dict[str, Printed]:
    """The files that builds wrote, by their paths inside the exam's folder."""
    with database.read() as sql:
        return {
            path: Printed(stamp, tuple(json.loads(figures)))
            for path, stamp, figures in sql.execute("SELECT path, stamp, figures FROM printed")
        }


def write_printed(database: Database, files: Mapping[str, Printed]) -> None:
    with database.write() as sql:
        sql.executemany(
            "INSERT OR REPLACE INTO printed VALUES (?, ?, ?)",
            ((path, file.stamp, json.dumps(file.figures)) for path, file in files.items()),
        )
