"""Answers in a table: wide (a column per step, as Forms export them) or long (a row per answer)."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from stepmark.errors import Fault, InputError, suggest
from stepmark.exchange.blueprint import Column
from stepmark.exchange.headings import Fit, Heading
from stepmark.exchange.intake import Intake
from stepmark.exchange.people import Person, Register, id_key, is_quiz_extra, plain_words
from stepmark.exchange.submissions import Answer, answer_in
from stepmark.exchange.times import in_time_order
from stepmark.tables.model import Cell, Row

_TIMES = (
    *("completion time", "ora di completamento", "timestamp", "informazioni cronologiche"),
    *("submitted", "submitted at", "data e ora", "start time", "ora di inizio"),
)
_BOOKKEEPING = {
    *_TIMES,
    *("total score", "score", "total points", "quiz feedback", "grade posted time"),
    *("last modified time", "punteggio totale", "punteggio", "totale punti", "ora ultima modifica"),
}
_STEP = ("step", "step id", "passo", "passaggio", "question", "domanda", "quesito")
_ANSWER = ("answer", "risposta", "response", "value", "valore")
_BARE_NUMBER = re.compile(r"[-+−]?[\d.,' ]+([eE][-+]?\d+)?")


@dataclass
class _Entry:
    """The cells of one submission, each under its heading."""

    person: Person
    line: int
    time: datetime | None
    cells: list[tuple[Heading, Cell]] = field(default_factory=list)


def holds_answers(register: Register, intake: Intake) -> bool:
    return _long_columns(register) is not None or any(
        heading.columns for heading in _wide_headings(register, intake).values()
    )


def read_answer_table(register: Register, name: str, intake: Intake) -> None:
    rows = in_time_order(register.rows, register.find(*_TIMES))
    if columns := _long_columns(register):
        entries, lines = _long_entries(register, rows, columns, intake)
    else:
        headings = _wide_headings(register, intake)
        lines = dict.fromkeys(headings.values(), register.header.line)
        entries = [
            _Entry(
                register.person(row),
                row.line,
                time,
                [(h, row.cells[i]) for i, h in headings.items()],
            )
            for row, time in rows
        ]
    if register.rows and not any(heading.columns for heading in lines):
        raise InputError(_no_steps(register, name, intake, lines))
    if not register.rows:
        intake.warnings.append(Fault("This table has no rows under its header.", "", name))
    unplaced: set[str] = set()
    for entry in entries:
        if not any(cell.text for _, cell in entry.cells):
            intake.note_blank(name, next(iter(entry.person.ids), str(entry.person)))
            continue
        blank = intake.identify(entry.person, name, entry.line, entry.time, "table")
        paper = intake.blueprint.paper_of(blank.student_id, entry.person.variant)
        own = set(paper.columns if paper else intake.blueprint.column_by_id)
        answers, rest = _place(entry.cells, own, register.table.format == "xls")
        if not blank.obstacle:
            unplaced.update(answer.column for answer in rest)
        intake.add_paper(blank, entry.person.variant, answers, rest)
    intake.warnings += _heading_warnings(lines, unplaced, name, intake)


def _long_columns(register: Register) -> tuple[int, int] | None:
    step, answer = register.find(*_STEP), register.find(*_ANSWER)
    return None if step is None or answer is None else (step, answer)


def _wide_headings(register: Register, intake: Intake) -> dict[int, Heading]:
    headings = {}
    for index, text in enumerate(register.header.texts):
        heading = intake.headings.read(text)
        named = len(heading.columns) == 1 and heading.columns[0].id in text
        if is_quiz_extra(text) or (index in register.claimed and not named):
            continue
        if plain_words(text) not in _BOOKKEEPING or (heading.columns and heading.fit == Fit.WHOLE):
            headings[index] = heading if text else Heading(_unheaded(register, index))
    best: dict[tuple[Column, ...], Fit] = {}
    for heading in headings.values():
        best[heading.columns] = min(heading.fit, best.get(heading.columns, heading.fit))
    # "Notes on D_total" is not an answer where another column is headed "D_total".
    return {
        index: Heading(h.text) if h.fit == Fit.MENTIONED and best[h.columns] < h.fit else h
        for index, h in headings.items()
    }


def _unheaded(register: Register, index: int) -> str:
    return f"column {register.table.positions[index]}"


def _long_entries(
    register: Register,
    rows: list[tuple[Row, datetime | None]],
    columns: tuple[int, int],
    intake: Intake,
) -> tuple[list[_Entry], dict[Heading, int]]:
    """A student's rows make one submission; a step answered again starts another."""
    exercise, unit = register.find("exercise", "esercizio"), register.find("unit", "unita")
    entries: dict[tuple[str, str], list[_Entry]] = defaultdict(list)
    counts: dict[tuple[tuple[str, str], object], int] = defaultdict(int)
    people: dict[tuple[str, ...], tuple[Person, tuple[str, str]]] = {}
    lines: dict[Heading, int] = {}
    for row, time in rows:
        identity = tuple(row.cells[index].text for index in register.claimed)
        if identity not in people:
            person = register.person(row)
            key = id_key(next(iter(person.ids), person.email or person.name))
            people[identity] = person, (key, person.variant)
        person, who = people[identity]
        step, cell = row.cells[columns[0]].text, row.cells[columns[1]]
        prefix = "" if exercise is None else row.cells[exercise].text
        if prefix and not step.casefold().startswith(f"{prefix}.".casefold()):
            step = f"{prefix}.{step}"
        if unit is not None and cell.kind != "date" and _BARE_NUMBER.fullmatch(cell.text):
            cell = cell._replace(text=f"{cell.text} {row.cells[unit].text}".strip())
        heading = intake.headings.read(step)
        lines.setdefault(heading, row.line)
        attempt = counts[who, heading.columns or step]
        counts[who, heading.columns or step] += 1
        if attempt == len(entries[who]):
            entries[who].append(_Entry(person, row.line, time))
        entries[who][attempt].cells.append((heading, cell))
    return [entry for own in entries.values() for entry in own], lines


def _place(
    cells: Iterable[tuple[Heading, Cell]], own: set[str], xls: bool
) -> tuple[list[Answer], list[Answer]]:
    """The answers, and the cells that fit no single step of this student's sheet."""
    answers: dict[str, Answer] = {}
    rest = []
    for heading, cell in cells:
        columns: Sequence[Column] = heading.columns
        if len(columns) > 1:
            columns = [column for column in columns if column.id in own]
        if len(columns) != 1:
            rest += [answer_in(cell, heading.text)] if cell.text else []
            continue
        answer = answer_in(cell, columns[0].id, _doubt(heading, columns[0], cell, xls))
        earlier = answers.get(answer.column)
        if earlier and earlier.text:
            if answer.text not in ("", earlier.text):
                doubt = f"A second column for this step holds {answer.text}."
                answers[answer.column] = earlier._replace(doubt=doubt)
        else:
            answers[answer.column] = answer
    return list(answers.values()), rest


def _doubt(heading: Heading, column: Column, cell: Cell, xls: bool) -> str:
    if xls and column.unit == "%" and cell.kind == "number" and abs(float(cell.text)) <= 1:
        return "An xls file does not show whether this cell was a percentage; xlsx does."
    beside = heading.fit != Fit.WHOLE and _BARE_NUMBER.fullmatch(cell.text)
    if beside and (unit := heading.other_unit(column)):
        return f"The heading says {unit}, but this step is in {column.unit or 'no unit'}."
    return ""


def _heading_warnings(
    lines: dict[Heading, int], unplaced: set[str], name: str, intake: Intake
) -> list[Fault]:
    warnings = []
    known = intake.blueprint.column_by_id
    for heading, line in lines.items():
        ids = [column.id for column in heading.columns]
        if not ids:
            message = "No step has this name. What stands under it is kept, but not marked."
            remedy = _nearest(heading.text, known)
        elif len(ids) > 1 and heading.text in unplaced:
            message = f"This could be {' or '.join(ids[:5])}. Its answers are kept, but not marked."
            remedy = "Write the step's name in full."
        elif len(ids) == 1 and heading.fit == Fit.MENTIONED:
            message, remedy = f"Read as {ids[0]}.", "If that is wrong, start with the step's name."
        else:
            continue
        warnings.append(Fault(message, remedy, name, line, "heading", heading.text))
    return warnings


def _nearest(text: str, known: dict[str, Column]) -> str:
    for names in (known, {column.step for column in known.values()}):
        if (remedy := suggest(text[:80], sorted(names))).startswith("Did you mean"):
            return remedy
    return "If it holds answers, name it as in answers.csv."


def _no_steps(register: Register, name: str, intake: Intake, found: Iterable[Heading]) -> Fault:
    example = next(iter(intake.blueprint.column_by_id), "exercise.step")
    return Fault(
        "Nothing here names a step of this exam.",
        f"Head the columns as in answers.csv ({example}), or use the columns id, step, answer. "
        "Check too that the file belongs to this exam.",
        name,
        register.header.line,
        value=" | ".join(heading.text for heading in found),
    )
