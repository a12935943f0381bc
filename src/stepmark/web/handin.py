"""A student's own paper. Their link is traded for a cookie that goes to that paper alone."""

from collections.abc import Callable, Iterable
from typing import Any, Literal

from flask import Blueprint, Response, abort, g, jsonify, make_response, redirect, request, url_for

from stepmark.notation.reading import MAX_ANSWER_LENGTH
from stepmark.store.links import Link
from stepmark.store.records import Handout
from stepmark.web import guards, limits, paper_views
from stepmark.web.pages import Refusal, download, language, page, words
from stepmark.web.readings import Shown, reading
from stepmark.web.sheet_html import MAX_OPEN_ANSWER_LENGTH
from stepmark.web.site import served
from stepmark.web.turns import turn
from stepmark.workflows import access, handin
from stepmark.workflows.built import BuiltExam
from stepmark.workflows.marking import mark_student

routes = Blueprint("handin", __name__, url_prefix="/exam")
_COOKIE = "stepmark_link"


@routes.before_request
def _admit() -> None:
    g.exam_language = served().exam.language
    if request.endpoint == "handin.door":
        return
    link = access.link_for(served().built, request.cookies.get(_COOKIE, ""))
    if not link or link.variant != (request.view_args or {})["code"]:
        guards.spend(limits.ADDRESS, request.remote_addr or "")
        raise Refusal(403, "no_link")
    guards.spend(limits.STUDENT, link.student, limits.PDF_COST if ".pdf" in request.path else 1)
    guards.check_form()
    g.link = link


@routes.route("", methods=["GET", "POST"])
def door() -> Response:
    if request.method != "POST":
        return page("door", door="exam", title=served().exam.title, failed=False)
    guards.check_form()
    link = access.link_for(served().built, request.form.get("secret", ""))
    if not link:
        guards.admit_anyone()
        return page("door", 403, door="exam", title=served().exam.title, failed=True)
    own = url_for(".paper", code=link.variant)
    response = make_response(redirect(own, 303))
    guards.set_cookie(response, _COOKIE, link.token, own)
    return response


@routes.get("/<code>")
def paper(code: str) -> Response:
    built, handout = served().built, served().handout(code)
    exam, sitting = served().exam, handin.sitting_of(built, g.link)
    shown: dict[str, Any] = {
        "exam": exam,
        "student": built.enrolment(g.link.student).student,
        "code": code,
        "sitting": sitting,
    }
    if sitting.phase == "waiting":
        return page("waiting", **shown)
    if sitting.phase == "closed":
        handin.gather_overdue(built)
        shown["sitting"] = sitting = handin.sitting_of(built, g.link)
    if sitting.schedule.released:
        with turn(may_refuse=True):
            result = mark_student(built, g.link.student)
            feedback = paper_views.feedback_html(exam, result)
        return page("marked", result=result, feedback=feedback, **shown)
    if sitting.phase != "open":
        return page("receipt", exercises=served().prepared.part(handout, "answer_names"), **shown)
    exercises = served().prepared.part(handout, "sheet")
    instructions = paper_views.instructions_html(exam)
    # The wait for a turn may have been long, and the page counts down from what it is told.
    sitting = handin.sitting_of(built, g.link)
    state = _state(sitting, handout, sitting.draft.answers) | {"answers": sitting.draft.answers}
    return page("paper", exercises=exercises, instructions=instructions, state=state, **shown)


@routes.post("/<code>/save")
def save(code: str) -> Response:
    return _change(handin.save, code)


@routes.post("/<code>/hand-in")
def hand_in(code: str) -> Response:
    return _change(handin.hand_in, code)


@routes.get("/<code>/<any(feedback, key):kind>.pdf")
def pdf(code: str, kind: Literal["feedback", "key"]) -> Response:
    built = served().built
    if not handin.sitting_of(built, g.link).schedule.released:
        raise Refusal(403, "not_released")
    with turn(may_refuse=True):
        data = paper_views.own_pdf(built, mark_student(built, g.link.student), kind)
    return download(data, f"{words(f'file_{kind}')}-{code}.pdf")


@routes.post("/<code>/leave")
def leave(code: str) -> Response:
    response = make_response(redirect(url_for(".door"), 303))
    guards.set_cookie(response, _COOKIE, "", url_for(".paper", code=code), max_age=0)
    return response


def _change(
    change: Callable[[BuiltExam, Link, int, dict[str, str]], handin.Sitting], code: str
) -> Response:
    body, handout = guards.sent_object(), served().handout(code)
    changes, revision = guards.sent_answers(body), body.get("revision")
    if type(revision) is not int or not changes.keys() <= set(handout.columns):
        abort(400)
    for column, text in changes.items():
        is_open = served().cell(handout, column).step.kind == "open"
        if len(text) > (MAX_OPEN_ANSWER_LENGTH if is_open else MAX_ANSWER_LENGTH):
            abort(413)
    try:
        sitting = change(served().built, g.link, revision, changes)
    except handin.Refused as refused:
        answers = refused.sitting.draft.answers
        state = _state(refused.sitting, handout, answers)
        return make_response(jsonify(answers=answers, **state), 409)
    return jsonify(_state(sitting, handout, changes))


def _state(sitting: handin.Sitting, handout: Handout, to_read: Iterable[str]) -> dict[str, Any]:
    draft, deadline = sitting.draft, sitting.deadline
    readings: dict[str, Shown] = {
        column: reading(draft.answers.get(column, ""), served().cell(handout, column), language())
        for column in to_read
        if column in handout.columns and sitting.phase == "open"
    }
    return {
        "phase": sitting.phase,
        "revision": draft.revision,
        "saved": draft.saved and draft.saved.isoformat(),
        "deadline": deadline and deadline.isoformat(),
        "seconds_left": deadline and (deadline - sitting.moment).total_seconds(),
        "receipt": draft.receipt,
        "readings": readings,
    }
