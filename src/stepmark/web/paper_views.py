"""A student's variant as parts of a page: the sheet, the names of its answers, key and feedback."""

from dataclasses import dataclass
from itertools import dropwhile
from typing import Literal

from markupsafe import Markup

from stepmark.documents import model, papers
from stepmark.documents.engines import make_pdfs
from stepmark.documents.labels import answer_title
from stepmark.documents.parts import figure_blocks
from stepmark.documents.questions import answer_blocks, statement_blocks
from stepmark.documents.worked import worked_step
from stepmark.notation.markup import read_prose
from stepmark.solutions.figures import illustrations
from stepmark.solutions.graph import Cell
from stepmark.solutions.prose import Teller
from stepmark.templates.exam import Exam
from stepmark.web.sheet_html import blocks_html, line_html
from stepmark.workflows.built import BuiltExam, Solved
from stepmark.workflows.export import feedback_document, feedback_pdf, key_document
from stepmark.workflows.results import Result


@dataclass(frozen=True)
class AnswerName:
    """`options` words the stored values of a choice."""

    column: str
    name: Markup
    options: dict[str, Markup]


def instructions_html(exam: Exam) -> Markup:
    return blocks_html([model.Text(read_prose(exam.instructions))], exam.language)


def exercises_html(solved: Solved, language: str) -> list[dict[str, Markup]]:
    tellers = ((name, Teller(solution, language)) for name, solution in solved)
    return [
        {
            "heading": _heading(teller, number),
            "statement": blocks_html(statement_blocks(teller), language),
            "boxes": blocks_html(answer_blocks(teller, name), language),
        }
        for number, (name, teller) in enumerate(tellers, 1)
    ]


def answer_names(solved: Solved, language: str) -> list[dict[str, object]]:
    tellers = ((name, Teller(solution, language)) for name, solution in solved)
    return [
        {
            "heading": _heading(teller, number),
            "answers": [
                answer_name(teller, name, k.cell) for k in teller.solution.steps if k.asked
            ],
        }
        for number, (name, teller) in enumerate(tellers, 1)
    ]


def answer_name(teller: Teller, exercise: str, cell: Cell) -> AnswerName:
    step = cell.step
    options = step.quantity.options if step.kind == "choice" else ()
    return AnswerName(
        f"{exercise}.{cell.id}",
        line_html(answer_title(teller, cell, with_position=True)),
        {option: line_html(teller.option(step.name, option)) for option in options},
    )


def step_key_html(teller: Teller, cell: Cell) -> Markup:
    """An open question comes with the key's figures for it, which it is marked against."""
    blocks: list[model.Block] = [worked_step(teller, cell)]
    if cell.step.kind == "open":
        figures = illustrations(teller, in_key=True)
        blocks += figure_blocks(figure for figure in figures if figure.step == cell.step.name)
    return blocks_html(blocks, teller.language)


def feedback_html(exam: Exam, result: Result) -> Markup:
    """Without the summary, which the page gives itself. An absent student gets the key."""
    blocks = (
        key_document(exam, result).blocks
        if result.absent
        else feedback_document(exam, result).blocks
    )
    return blocks_html(dropwhile(lambda x: isinstance(x, model.Text), blocks), exam.language)


def own_pdf(built: BuiltExam, result: Result, kind: Literal["feedback", "key"]) -> bytes:
    if kind == "feedback" and not result.absent:
        return feedback_pdf(built, result)
    return make_pdfs([key_document(built.exam(), result)])[0].pdf


def _heading(teller: Teller, number: int) -> Markup:
    return blocks_html([papers.exercise_heading(teller, number)], teller.language)
