"""The queue of what needs a person, and one student's paper beside its key."""

import hashlib
import math
from dataclasses import dataclass

from flask import Blueprint, Response, redirect, request, url_for
from markupsafe import Markup
from werkzeug.wrappers import Response as Reply

from stepmark.documents.questions import statement_blocks
from stepmark.errors import Fault, InputError
from stepmark.exchange.review import score_terms
from stepmark.languages import say
from stepmark.solutions.prose import Teller
from stepmark.store.submissions import read_submissions
from stepmark.web import paper_views
from stepmark.web.desk_class import to_student
from stepmark.web.pages import language, page
from stepmark.web.sheet_html import blocks_html, line_html
from stepmark.web.site import public_url, served
from stepmark.web.turns import turn
from stepmark.workflows import access, handin, review
from stepmark.workflows.marking import mark_class, mark_student
from stepmark.workflows.review import Item

routes = Blueprint("review", __name__)


@dataclass(frozen=True)
class Shown:
    """An answer as the desk shows it. `seen` comes back with a score, to say what it was for."""

    item: Item
    name: paper_views.AnswerName
    key: Markup
    rubric: list[tuple[str, float]]
    verdict: str
    seen: str


@routes.get("/review")
def queue() -> Response:
    with turn():
        items = review.review_queue(mark_class(served().built))
        if not items:
            return page("review", tab="review", shown=None)
        place = request.args.get("at", 0, type=int) % len(items)
        teller = Teller(items[place].exercise.solution(), served().exam.language)
        return page(
            "review",
            tab="review",
            shown=_shown(items[place], teller),
            exercise=_exercise(teller),
            place=place,
            count=len(items),
        )


@routes.get("/student")
def student() -> Response:
    built = served().built
    who = built.enrolment(request.args["id"]).student
    with turn():
        result = mark_student(built, who.id)
        exercises = []
        for exercise in result.exercises:
            teller = Teller(exercise.solution(), served().exam.language)
            answers = [_shown(Item(who, exercise, step), teller) for step in exercise.steps]
            exercises.append(_exercise(teller) | {"answers": answers})
    link = access.links(built).get(who.id)
    return page(
        "student",
        tab="class",
        result=result,
        exercises=exercises,
        link=link and access.link_text(link, public_url()),
        sitting=link and handin.sitting_of(built, link),
        submissions=read_submissions(built.database, who.id),
    )


@routes.post("/override")
def override() -> Reply:
    built, form = served().built, request.form
    who, column = form["student"], form["step"]
    score, criteria = _score(form.get("score", "")), [*map(_score, form.getlist("criterion"))]
    with turn():
        if _seen(review.find_item(built, who, column)) != form["seen"]:
            message = "The answer or its points have changed since this page was opened."
            raise InputError(Fault(message, "Open it again.", field=who, value=column))
        if "take_back" in form:
            review.take_back(built, who, column)
        else:
            scores = [x or 0.0 for x in criteria] if any(x is not None for x in criteria) else []
            comment = form.get("comment", "").replace("\r\n", "\n")
            review.set_override(built, who, column, score, comment, scores)
        is_waiting = review.find_item(built, who, column).step.pending
    if (place := form.get("at", type=int)) is None:
        return to_student(_anchor=column)
    return redirect(url_for(".queue", at=place + is_waiting, last=who, step=column), 303)


@routes.post("/withdraw")
def withdraw() -> Reply:
    form = request.form
    review.withdraw(served().built, form["student"], form["number"], "undo" not in form)
    return to_student(done="submission")


def _score(text: str) -> float | None:
    if not text.strip():
        return None
    if terms := score_terms(text):
        return math.fsum(terms)
    remedy = "Write a number from 0 up, such as 1.5."
    raise InputError(Fault("This is not a score.", remedy, value=text))


def _seen(item: Item) -> str:
    text = ascii((item.exercise.variant, item.step.answer, item.step.max_score))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _exercise(teller: Teller) -> dict[str, object]:
    return {
        "title": line_html(teller.line(teller.template.title)),
        "statement": blocks_html(statement_blocks(teller), teller.language),
    }


def _shown(item: Item, teller: Teller) -> Shown:
    automatic = item.step.automatic
    cell = teller.solution.graph.cells[automatic.id]
    return Shown(
        item,
        paper_views.answer_name(teller, item.exercise.id, cell),
        paper_views.step_key_html(teller, cell),
        item.rubric(teller.language) if cell.step.rubric else [],
        say(language(), f"marking.verdict_{automatic.verdict}"),
        _seen(item),
    )
