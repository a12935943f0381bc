"""The desk's first page: who has handed in, the times, and each student's link."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from flask import Blueprint, Response, redirect, request, url_for
from werkzeug.wrappers import Response as Reply

from stepmark.store.handin import Draft, Schedule, read_drafts, read_schedule
from stepmark.store.submissions import received_times
from stepmark.web.pages import page
from stepmark.web.site import served
from stepmark.web.turns import turn
from stepmark.workflows import access, handin, schedule
from stepmark.workflows.marking import mark_class
from stepmark.workflows.results import Result

routes = Blueprint("class", __name__)


@dataclass(frozen=True)
class Row:
    """`state` names a phrase, `web.state_<state>`, and `time` is when the student came to it."""

    result: Result
    state: str
    time: datetime | None
    to_review: int


@routes.get("")
def overview() -> Response:
    built = served().built
    with turn():
        results = mark_class(built)
    times, moment = read_schedule(built.database), handin.clock()
    drafts = {draft.student: draft for draft in read_drafts(built.database)}
    received = received_times(built.database)
    rows = [
        Row(
            result,
            *_state(drafts.get(result.student.id), received.get(result.student.id), times, moment),
            0 if result.absent else sum(step.pending for step in result.steps),
        )
        for result in results
    ]
    return page(
        "class",
        tab="class",
        rows=rows,
        counts=Counter(row.state for row in rows),
        schedule=times,
        phase=_phase(times, moment),
    )


@routes.post("/times")
def set_times() -> Reply:
    built = served().built
    if "close_now" in request.form:
        schedule.close_now(built)
    else:
        opens, closes = (schedule.read_time(request.form[x], x) for x in ("opens", "closes"))
        schedule.set_times(built, opens, closes)
    return redirect(url_for(".overview", done="times"), 303)


@routes.post("/extension")
def extend() -> Reply:
    minutes = schedule.read_minutes(request.form["minutes"])
    schedule.extend(served().built, request.form["student"], minutes)
    return to_student(done="extension")


@routes.post("/reissue")
def reissue() -> Reply:
    access.reissue(served().built, request.form["student"])
    return to_student(done="reissue")


@routes.post("/reopen")
def reopen() -> Reply:
    handin.reopen(served().built, request.form["student"])
    return to_student(done="reopen")


def to_student(**more: Any) -> Reply:
    return redirect(url_for("desk.review.student", id=request.form["student"], **more), 303)


def _state(
    draft: Draft | None, received: str | None, times: Schedule, moment: datetime
) -> tuple[str, datetime | None]:
    if draft and draft.handed_in:
        return "handed_in", draft.handed_in
    if draft:
        return "gathered" if times.is_over_for(draft.student, moment) else "writing", draft.saved
    return ("from_file", datetime.fromisoformat(received)) if received else ("nothing", None)


def _phase(times: Schedule, moment: datetime) -> str:
    if times.is_over(moment):
        return "released" if times.released else "closed"
    if times.is_over_for("", moment):
        return "extensions"
    return "waiting" if times.opens and moment < times.opens else "open"
