"""The responses export of a Moodle quiz made of this exam's cloze questions.

Part 1 of each question holds `<variant code>/<exercise id>`, which is in its text too. The other
parts are that variant's steps of that exercise in order, without the open questions.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

from stepmark.errors import Fault
from stepmark.exchange.blueprint import Blueprint, Column, Paper
from stepmark.exchange.intake import Intake
from stepmark.exchange.people import Register, plain_words
from stepmark.exchange.submissions import Answer, Submission
from stepmark.exchange.times import in_time_order
from stepmark.tables.model import Row

_NUMBERED = re.compile(r"(\D+) (\d+)")
_RESPONSE = {"response", "risposta", "antwort", "reponse", "respuesta", "resposta"}
_TOKEN = re.compile(r"(?<![A-Za-z0-9])([A-Z][A-Z0-9]{5})/([\w-]+)")
_FIRST_PART = re.compile(r"([^\W\d]+) 1 ?:")
_STATE = ("status", "state", "stato")
_TIMES = ("completed", "completato", "terminato", "started", "started on", "iniziato")
_UNFINISHED = {
    *("in progress", "never submitted", "overdue", "not started"),
    *("in corso", "in svolgimento", "mai inviato", "mai consegnato", "in ritardo", "scaduto"),
}


@dataclass(frozen=True)
class _Question:
    """The columns of one question: its response, and its text or right answer if exported."""

    heading: str
    response: int
    context: tuple[int, ...]


def question_token(variant: str, exercise: str) -> str:
    return f"{variant}/{exercise}"


def cloze_columns(blueprint: Blueprint, paper: Paper, exercise: str) -> list[Column]:
    """The steps that parts 2, 3, … of a question stand for."""
    columns = (blueprint.column_by_id[column] for column in paper.columns)
    return [column for column in columns if column.exercise == exercise and column.kind != "open"]


def is_moodle_export(register: Register) -> bool:
    questions = _questions(register)
    return bool(questions) and (
        register.find(*_STATE) is not None
        or any(
            _FIRST_PART.match(row.cells[q.response].text)
            for row in register.rows
            for q in questions
        )
    )


def read_moodle_responses(register: Register, name: str, intake: Intake) -> None:
    questions, state = _questions(register), register.find(*_STATE)
    foreign: dict[str, None] = {}
    for row, time in in_time_order(register.rows, register.find(*_TIMES)):
        person = register.person(row)
        given = [question for question in questions if _has_answers(row, question)]
        if not given:
            if person.ids or person.email:  # the rows of averages have neither
                match = intake.directory.match(person)
                intake.note_blank(name, match.student.id if match else str(person))
            continue
        blank = intake.identify(person, name, row.line, time, "moodle")
        if state is not None and plain_words(row.cells[state].text) in _UNFINISHED:
            message = "This attempt was not handed in. The answers are kept, but not marked."
            remedy = "To count it, close the attempt in Moodle and export again."
            intake.warnings.append(Fault(message, remedy, name, row.line, "student", str(person)))
            blank = replace(blank, obstacle=blank.obstacle or "unfinished")
        foreign |= dict.fromkeys(_read_attempt(row, given, blank, intake))
    intake.warnings += [
        Fault(
            "This question is not from this exam. Its answers are kept, but not marked.",
            file=name,
            line=register.header.line,
            value=heading,
        )
        for heading in foreign
    ]


def _read_attempt(
    row: Row, questions: list[_Question], blank: Submission, intake: Intake
) -> list[str]:
    """Keep one attempt, and return the headings of the questions that are not stepmark's."""
    answers: list[Answer] = []
    variants: dict[str, str] = {}
    foreign = []
    for question in questions:
        text = row.cells[question.response].text
        parts, tokens = _parts(text), _tokens(row, question)
        if not parts and not tokens:
            foreign.append(Answer(question.heading, text))
            continue
        found = _steps(tokens, len(parts) - 1, variants, intake.blueprint)
        if isinstance(found, Fault):
            intake.warnings.append(
                replace(found, file=blank.file, line=row.line, field=question.heading, value=text)
            )
            apart = replace(blank, obstacle=blank.obstacle or "wrong-variant")
            intake.add(apart, (), [Answer(question.heading, text)], {})
            continue
        variant, columns = found
        variants[columns[0].exercise] = variant
        shifted = any(re.search(r"; \w+ \d+ ?:", part) for part in parts)
        doubt = "An answer to this question holds what Moodle puts between parts." * shifted
        answers += [
            Answer(column.id, part, doubt=doubt if part else "")
            for column, part in zip(columns, parts[1:], strict=True)
        ]
    if answers or foreign:
        intake.add(blank, answers, foreign, variants)
    return [answer.column for answer in foreign]


def _steps(
    tokens: list[tuple[str, str]], count: int, done: dict[str, str], blueprint: Blueprint
) -> tuple[str, list[Column]] | Fault:
    kept = "The answers are kept, but not marked."
    if not tokens:
        return Fault(
            f"Nothing says which variant this student was dealt. {kept}",
            "Download the responses again with the question text included.",
        )
    known = (token for token in tokens if token[0] in blueprint.paper_by_variant)
    variant, exercise = next(known, tokens[0])
    paper = blueprint.paper_by_variant.get(variant)
    columns = cloze_columns(blueprint, paper, exercise) if paper else []
    if not columns:
        message = f"This exam has no {question_token(variant, exercise)}. {kept}"
        return Fault(message, "Check that the quiz was exported from this exam.")
    if len(columns) != count:
        message = f"This has {max(count, 0)} answers, but {exercise} has {len(columns)}. {kept}"
        return Fault(message, "Check whether the question was edited in Moodle.")
    if exercise in done:
        message = f"The quiz dealt {exercise} to this student twice; this is the second. {kept}"
        return Fault(message, "Give the quiz one random question from each exercise's category.")
    return variant, columns


def _questions(register: Register) -> list[_Question]:
    numbered: dict[str, list[tuple[str, int]]] = defaultdict(list)
    for index, text in enumerate(register.header.texts):
        if heading := _NUMBERED.fullmatch(plain_words(text)):
            numbered[heading[2]].append((heading[1], index))
    return [
        _Question(register.header.cells[i].text, i, tuple(j for _, j in columns if j != i))
        for columns in numbered.values()
        for word, i in columns
        if word in _RESPONSE
    ]


def _tokens(row: Row, question: _Question) -> list[tuple[str, str]]:
    """Those in the question itself come first, since a student can alter the one in part 1."""
    texts = [row.cells[index].text for index in question.context]
    texts += _parts(row.cells[question.response].text)[:1]
    return [token for text in texts for token in _TOKEN.findall(text)]


def _has_answers(row: Row, question: _Question) -> bool:
    text = row.cells[question.response].text
    parts = _parts(text)
    return any(parts[1:]) if len(parts) > 1 else text not in ("", "-")


def _parts(text: str) -> list[str]:
    """Split `part 1: a; part 2: b`, in whichever language "part" is."""
    first = _FIRST_PART.match(text)
    if not first:
        return []
    parts: list[str] = []
    start = first.end()
    for mark in re.finditer(rf";\s*{first[1]} (\d+) ?:", text):
        if mark[1] == str(len(parts) + 2):
            parts.append(text[start : mark.start()].strip())
            start = mark.end()
    return [*parts, text[start:].strip()]
