"""Practice: no account, and nothing kept on the server. Progress stays in the browser."""

import secrets
from typing import Any, Literal

from flask import Blueprint, Response, abort, jsonify, redirect, request, url_for
from werkzeug.wrappers import Response as Reply

from stepmark.documents import papers
from stepmark.documents.engines import make_pdfs
from stepmark.documents.hints import hints
from stepmark.documents.questions import answer_blocks, statement_blocks
from stepmark.documents.wording import score_text
from stepmark.grader.mark import mark
from stepmark.grader.marking import StepMark
from stepmark.languages import say
from stepmark.solutions.prose import Teller
from stepmark.solutions.solution import Solution
from stepmark.templates.model import Template
from stepmark.web import guards, limits
from stepmark.web.outline import outline
from stepmark.web.pages import Refusal, download, language, page, words
from stepmark.web.readings import reading
from stepmark.web.sheet_html import blocks_html, line_html
from stepmark.web.shelf import MAX_SEED, practice_variant
from stepmark.web.site import site
from stepmark.web.turns import turn

routes = Blueprint("practice", __name__)
_VARIANT = f"/practice/<name>/<int(max={MAX_SEED}):seed>"


@routes.before_request
def _admit() -> None:
    guards.admit_anyone(limits.PDF_COST if request.endpoint == "practice.pdf" else 1)


@routes.get("/")
def front() -> Response:
    return page("front", exercises=_exercises())


@routes.get("/progress")
def progress() -> Response:
    return page("progress", exercises=_exercises())


@routes.get("/practice/<name>")
def new_numbers(name: str) -> Reply:
    _template(name)
    return redirect(url_for(".variant", name=name, seed=secrets.randbelow(10**6)))


@routes.get(_VARIANT)
def variant(name: str, seed: int) -> Response:
    with turn(may_refuse=True):
        teller = Teller(_solution(name, seed), language())
        return page(
            "practice",
            name=name,
            seed=seed,
            title=teller.text(teller.template.title),
            heading=line_html(teller.line(teller.template.title)),
            statement=blocks_html(statement_blocks(teller), teller.language),
            boxes=blocks_html(answer_blocks(teller, name), teller.language),
            max_score=teller.solution.max_score,
        )


@routes.post(f"{_VARIANT}/read")
def read(name: str, seed: int) -> Response:
    answers = guards.sent_answers(guards.sent_object())
    with turn(may_refuse=True):
        cells = _known(_solution(name, seed), answers).graph.cells
    return jsonify(readings={s: reading(text, cells[s], language()) for s, text in answers.items()})


@routes.post(f"{_VARIANT}/check")
def check(name: str, seed: int) -> Response:
    """A message gives the right value only for the steps in `worked`: those already shown."""
    body = guards.sent_object()
    answers, worked = guards.sent_answers(body), body.get("worked", [])
    if not isinstance(worked, list):
        abort(400)
    with turn(may_refuse=True):
        solution = _known(_solution(name, seed), answers)
        marking = mark(solution, answers, language(), reveal=False)
        revealed = mark(solution, answers, language()) if worked else marking
    steps = (b if b.id in worked else a for a, b in zip(marking.steps, revealed.steps, strict=True))
    return jsonify(
        marks={step.id: _shown(step) for step in steps},
        score=score_text(marking.score, language()),
    )


@routes.get(f"{_VARIANT}/hints")
def step_hints(name: str, seed: int) -> Response:
    step = request.args.get("step", "")
    with turn(may_refuse=True):
        teller = Teller(_known(_solution(name, seed), {step: ""}), language())
        degrees = hints(teller, teller.solution.graph.cells[step])
        shown = [{"kind": k, "html": blocks_html([block], teller.language)} for k, block in degrees]
    return jsonify(hints=shown)


@routes.get(f"{_VARIANT}/<any(sheet, key):kind>.pdf")
def pdf(name: str, seed: int, kind: Literal["sheet", "key"]) -> Response:
    compose = papers.sheet if kind == "sheet" else papers.key
    cover = papers.Cover(words("practice"), language(), variant=str(seed))
    with turn(may_refuse=True):
        (made,) = make_pdfs([compose(cover, [(name, _solution(name, seed))])])
    return download(made.pdf, f"{name}-{seed}-{kind}.pdf")


def _template(name: str) -> Template:
    template = site().shelf.templates.get(name)
    if not template or not site().offers(template):
        raise Refusal(404, "withheld" if site().exam else "404")
    return template


def _solution(name: str, seed: int) -> Solution:
    exam = site().exam
    solution = practice_variant(_template(name), seed, exam.dealt_inputs() if exam else ())
    if solution is None:
        raise Refusal(403, "all_dealt")
    return solution


def _known(solution: Solution, answers: dict[str, str]) -> Solution:
    if not answers.keys() <= solution.graph.cells.keys():
        abort(400)
    return solution


def _shown(step: StepMark) -> dict[str, Any]:
    word, message = say(language(), f"marking.verdict_{step.verdict}"), step.message
    if step.verdict == "manual":
        word, message = words("self_check"), words("self_check_how")
    elif message in (say(language(), "marking.correct"), say(language(), "marking.wrong")):
        message = ""
    return {"verdict": step.verdict, "word": word, "message": message, "mistake": step.mistake}


def _exercises() -> list[dict[str, Any]]:
    """One that is withheld is not named, as that would tell what the exam is about."""
    shelf = site().shelf
    with turn(may_refuse=True):
        return [
            {
                "id": name,
                "outline": outline(template, language()),
                "is_own": name in shelf.own,
            }
            for name, template in shelf.templates.items()
            if site().offers(template)
        ]
