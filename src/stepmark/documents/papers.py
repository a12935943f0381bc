"""A student's three documents: the sheet, its key and the feedback on their answers."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from stepmark.documents import model
from stepmark.documents.marked import Marked, losses, marked_blocks
from stepmark.documents.questions import answer_blocks, statement_blocks
from stepmark.documents.worked import solution_blocks, worked_part
from stepmark.languages import say
from stepmark.notation.layout import Paragraph, Span
from stepmark.notation.markup import read_prose
from stepmark.solutions.prose import Teller
from stepmark.solutions.solution import Solution
from stepmark.templates.exam import Exam

Exercises = Sequence[tuple[str, Solution]]
"""Each with its id in the exam."""


@dataclass(frozen=True)
class Cover:
    """`identity` and `qr` go on the sheet alone, so no key is taken for a returned sheet."""

    title: str
    language: str = "en"
    paper: Literal["a4", "letter"] = "a4"
    institution: str = ""
    date: str = ""
    instructions: str = ""
    name: str = ""
    student_id: str = ""
    variant: str = ""
    identity: str = ""
    qr: str = ""


def cover_of(exam: Exam, name: str, student_id: str, variant_code: str, identity: str) -> Cover:
    """The QR code holds the same identity that the PDF carries."""
    return Cover(
        *(exam.title, exam.language, exam.paper, exam.institution, exam.date, exam.instructions),
        *(name, student_id, variant_code),
        identity=identity,
        qr=identity,
    )


def sheet(cover: Cover, exercises: Exercises) -> model.Document:
    blocks: list[model.Block] = []
    for number, (exercise_id, solution) in enumerate(exercises, 1):
        teller = Teller(solution, cover.language)
        blocks.append(exercise_heading(teller, number))
        blocks += statement_blocks(teller)
        blocks += answer_blocks(teller, exercise_id)
    return replace(
        _document(cover, "", blocks),
        instructions=read_prose(cover.instructions or say(cover.language, "papers.how_to_answer")),
        qr=cover.qr,
        identity=cover.identity,
    )


def key(cover: Cover, exercises: Exercises) -> model.Document:
    blocks: list[model.Block] = []
    for number, (_, solution) in enumerate(exercises, 1):
        teller = Teller(solution, cover.language)
        blocks.append(exercise_heading(teller, number))
        blocks += solution_blocks(teller, partial(worked_part, teller), restate=True)
    return _document(cover, say(cover.language, "papers.key"), blocks)


def feedback(
    cover: Cover, exercises: Exercises, marks: Mapping[str, Marked], summary: str
) -> model.Document:
    """`marks` are by column id, `<exercise id>.<cell id>`; `summary` is plain text."""
    language = cover.language
    lines = (Paragraph((Span(x, bold=True),)) for x in summary.splitlines() if x.strip())
    blocks: list[model.Block] = [model.Text(tuple(lines))] if summary.strip() else []
    marked = []
    for exercise_id, solution in exercises:
        columns = ((cell, f"{exercise_id}.{cell}") for cell in solution.graph.cells)
        own = {cell: marks[column] for cell, column in columns if column in marks}
        marked.append((Teller(solution, language), own))
    blocks += losses(marked)
    for number, (teller, own) in enumerate(marked, 1):
        heading = exercise_heading(teller, number)
        score = sum(mark.score for mark in own.values())
        out_of = sum(mark.max_score for mark in own.values())
        blocks.append(replace(heading, points=out_of, score=score) if own else heading)
        blocks += marked_blocks(teller, own)
    return _document(cover, say(language, "papers.feedback"), blocks)


def exercise_heading(teller: Teller, number: int) -> model.Heading:
    label = say(teller.language, "papers.exercise", number=number)
    return model.Heading(label, teller.line(teller.template.title), teller.solution.max_score)


def _document(cover: Cover, kind: str, blocks: Iterable[model.Block]) -> model.Document:
    return model.Document(
        cover.title,
        tuple(blocks),
        cover.language,
        cover.paper,
        cover.institution,
        cover.date,
        kind,
        cover.name,
        cover.student_id,
        cover.variant,
    )
