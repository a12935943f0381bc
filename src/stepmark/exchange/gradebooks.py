"""Marks for Moodle and Canvas: new files to import, or the instructor's own download filled in.

`out_of` is the top of the exam's scale. Without it, the score and its maximum are used.
"""

import codecs
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from stepmark.errors import Fault, InputError, some_of
from stepmark.exchange.directory import Directory
from stepmark.exchange.marks import MarkRow, rounded
from stepmark.exchange.people import Register, plain_words, read_register
from stepmark.exchange.roster import Student
from stepmark.tables.delimited import split_records
from stepmark.tables.model import DEFAULTS, Row, TableOptions
from stepmark.tables.write import Value, csv_field, join_records, write_csv

_GRADE = ("grade", "valutazione", "voto")
_MAXIMUM = ("maximum grade", "valutazione massima", "voto massimo", "punteggio massimo")
_FEEDBACK = ("feedback comments", "commenti", "commenti di feedback", "feedback con commenti")
_OPEN = ("grade can be changed", "la valutazione puo essere modificata")
_POINTS_POSSIBLE = "    Points Possible"


@dataclass(frozen=True)
class Export:
    data: bytes
    warnings: tuple[Fault, ...] = ()


def moodle_grades(rows: Sequence[MarkRow], title: str, out_of: float | None = None) -> Export:
    """For Moodle's grade import, where the instructor maps the columns."""
    table: list[list[Value]] = [["ID number", "Email address", "Full name", title, "Feedback"]]
    table += [[r.id, r.email, r.name, _grade(r, out_of), r.comment] for r in rows if _final(r)]
    return Export(write_csv(table, mark=False), tuple(_pending(rows)))


def canvas_gradebook(rows: Sequence[MarkRow], title: str, out_of: float | None = None) -> Export:
    """A new assignment's column, for a course whose SIS user ids are the roster's ids."""
    _check_canvas_title(title)
    table: list[list[Value]] = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", title],
        [_POINTS_POSSIBLE, "", "", "", "", _top(rows, out_of)],
    ]
    table += [[row.name, "", row.id, "", "", _grade(row, out_of)] for row in rows]
    return Export(write_csv(table, mark=False), tuple(_pending(rows)))


def fill_moodle_worksheet(
    data: bytes,
    name: str,
    rows: Sequence[MarkRow],
    out_of: float | None = None,
    options: TableOptions = DEFAULTS,
) -> Export:
    download = _Download(data, name, options)
    register = download.register
    grade, maximum = register.find(*_GRADE), register.find(*_MAXIMUM)
    if grade is None or maximum is None or register.find("identifier", "identificativo") is None:
        raise InputError(
            Fault(
                "This is not a grading worksheet: it needs Identifier, Grade and Maximum Grade.",
                "Download it from a Moodle assignment that is graded in points.",
                name,
                register.header.line,
            )
        )
    feedback, unlocked = register.find(*_FEEDBACK), register.find(*_OPEN)
    for row, marks in download.match(rows):
        if unlocked is not None and plain_words(row.cells[unlocked].text) == "no":
            download.note(row, "Moodle has locked this grade, so it is left as it is.")
            continue
        download.enter(row, download.place(grade), marks, out_of, row.cells[maximum].text)
        if feedback is not None and marks.comment:
            download.records[row.line][download.place(feedback)] = csv_field(marks.comment)
    return download.export(rows)


def fill_canvas_gradebook(
    data: bytes,
    name: str,
    rows: Sequence[MarkRow],
    title: str,
    out_of: float | None = None,
    options: TableOptions = DEFAULTS,
) -> Export:
    """Fill the assignment called `title`, which is added if the gradebook has none."""
    _check_canvas_title(title)
    download = _Download(data, name, options)
    register, records = download.register, download.records
    line = register.header.line
    if not register.canvas:
        message = "This is not a Canvas gradebook: it needs Student, ID and Section."
        raise InputError(Fault(message, "Export it from the course's Grades page.", name, line))
    header = records[line]
    first_student = register.rows[0].line if register.rows else line
    points = next((records[n] for n in records if line < n < first_student and records[n][0]), None)
    wanted = re.compile(rf"{re.escape(title.strip())}( \(\d+\))?", re.IGNORECASE)
    found = [index for index, text in enumerate(header) if wanted.fullmatch(text.strip())]
    if len(found) > 1:
        remedy = f"Give the title with its number: {' or '.join(header[i] for i in found)}."
        raise InputError(Fault("Two assignments have this title.", remedy, name, line, value=title))
    if found:
        column = found[0]
    else:
        read_only = (i for i, text in enumerate(points or ()) if re.fullmatch(r"\(\D+\)", text))
        column = next(read_only, len(header))
        for fields in records.values():
            fields.insert(column, "")
        header[column] = csv_field(title)
        if points:
            points[column] = csv_field(_top(rows, out_of))
        message = "No assignment has this title, so a new one is added."
        download.warnings.append(Fault(message, "", name, line, value=title))
    for row, marks in download.match(rows):
        if records[row.line][column].strip().upper() in ("EX", "N/A"):
            download.note(
                row, "This student is excused or not assigned; the cell is left as it is."
            )
        else:
            download.enter(row, column, marks, out_of, points[column] if points else "")
    return download.export(rows)


class _Download:
    """A gradebook's cells just as they were, by line, to be changed only where a mark goes."""

    def __init__(self, data: bytes, name: str, options: TableOptions) -> None:
        self.name = name
        self.register: Register = read_register(data, name, options)
        self.warnings: list[Fault] = []
        self._rescaled: set[tuple[float, float]] = set()
        self._mark = data.startswith(codecs.BOM_UTF8)
        table = self.register.table
        if table.format == "csv":
            self._separator, records = split_records(data, name, options, exact=True)
            self._places = [position - 1 for position in table.positions]
        else:
            self._separator, self._places = ",", list(range(len(table.positions)))
            records = [(row.line, [csv_field(text) for text in row.texts]) for row in table.rows]
        width = max(len(fields) for _, fields in records)
        self.records = {
            line: fields + [""] * (width - len(fields))
            for line, fields in records
            if line >= self.register.header.line
        }

    def place(self, column: int) -> int:
        return self._places[column]

    def note(self, row: Row, message: str, remedy: str = "") -> None:
        who = str(self.register.person(row))
        self.warnings.append(Fault(message, remedy, self.name, row.line, "student", who))

    def match(self, rows: Sequence[MarkRow]) -> list[tuple[Row, MarkRow]]:
        """The lines that get a mark. Those that fit no student, or share one, are reported."""
        by_id = {row.id: row for row in rows}
        directory = Directory(Student(row.id, row.name, row.email) for row in rows)
        matches = [(row, directory.match(self.register.person(row))) for row in self.register.rows]
        counts = Counter(match.student.id for _, match in matches if match)
        pairs, by_name = [], []
        for row, match in matches:
            if not match:
                self.note(row, "This student is not in the exam, so the row is left as it is.")
            elif match.rival or counts[match.student.id] > 1:
                self.note(row, "It is not clear which student this is.", "Enter the mark by hand.")
            elif _final(by_id[match.student.id]):
                pairs.append((row, by_id[match.student.id]))
                by_name += [match.student.name] if match.by == "name" else []
        if by_name:
            message = f"Matched by name alone: {some_of(by_name)}."
            self.warnings.append(Fault(message, "Emails in the roster would be surer.", self.name))
        if missing := [row.id for row in rows if _final(row) and row.id not in counts]:
            message = f"These students have a mark, but no row here: {some_of(missing)}."
            self.warnings.append(Fault(message, "Enter their marks by hand.", self.name))
        return pairs

    def enter(
        self, row: Row, column: int, marks: MarkRow, out_of: float | None, maximum: str
    ) -> None:
        """Write a grade on the gradebook's own scale, with its own decimal mark."""
        grade, ours, theirs = (
            _grade(marks, out_of) or 0,
            out_of or marks.max_score,
            _number(maximum),
        )
        if ours and theirs and abs(ours - theirs) > 0.005:
            grade = rounded(grade * theirs / ours) or 0
            self._rescaled.add((ours, theirs))
        fields = self.records[row.line]
        if _number(fields[column]) not in (None, grade):
            self.note(row, f"The earlier grade of {fields[column]} becomes {grade:g}.")
        text = csv_field(grade)
        fields[column] = text.replace(".", ",") if re.search(r",\d\d?$", maximum) else text

    def export(self, rows: Sequence[MarkRow]) -> Export:
        scales = [
            Fault(f"Marks out of {ours:g} are scaled to the {theirs:g} here.", file=self.name)
            for ours, theirs in sorted(self._rescaled)
        ]
        data = join_records(self.records.values(), self._separator, mark=self._mark)
        return Export(data, (*scales, *self.warnings, *_pending(rows)))


def _number(text: str) -> float | None:
    """A grade as gradebooks write it: `17.50`, `17,50` or `1,000.00`."""
    parts = re.fullmatch(r"(-?\d+|\d{1,3}(?:[., ]\d{3})+)(?:[.,](\d+))?", text.strip())
    return float(f"{re.sub(r'[., ]', '', parts[1])}.{parts[2] or 0}") if parts else None


def _final(row: MarkRow) -> bool:
    return row.status not in ("absent", "pending") and row.score is not None


def _grade(row: MarkRow, out_of: float | None) -> float | None:
    if not _final(row):
        return None
    if out_of is None:
        return rounded(row.score)
    share = (row.score or 0) / row.max_score if row.max_score else 0
    return rounded(share * out_of if row.mark is None else row.mark)


def _top(rows: Sequence[MarkRow], out_of: float | None) -> float | None:
    return rounded(out_of or max((row.max_score for row in rows), default=0))


def _pending(rows: Sequence[MarkRow]) -> list[Fault]:
    waiting = [row.id for row in rows if row.status == "pending"]
    message = f"No mark is given for students whose answers await review: {some_of(waiting)}."
    return [Fault(message, "Finish with stepmark review, and export again.")] if waiting else []


def _check_canvas_title(title: str) -> None:
    if re.search("final (score|grade)", title, re.IGNORECASE):
        message = "Canvas drops a column whose title contains Final Score or Final Grade."
        raise InputError(Fault(message, "Choose another title.", field="title", value=title))
