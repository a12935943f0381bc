"""What comes to the desk and leaves it: answer files, the release, the report and downloads."""

import hashlib
import io
import re
from base64 import b64encode
from collections.abc import Sequence
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import Literal
from zipfile import ZipFile

from flask import Blueprint, Response, abort, make_response, redirect, request, url_for
from werkzeug.wrappers import Response as Reply

from stepmark.errors import Fault, InputError
from stepmark.exchange.roster import file_stem
from stepmark.store.backup import back_up
from stepmark.store.database import FILE_NAME
from stepmark.store.handin import read_schedule
from stepmark.store.submissions import read_submissions
from stepmark.tables.model import TableOptions
from stepmark.web import paper_views
from stepmark.web.pages import download, page
from stepmark.web.site import public_url, served
from stepmark.web.turns import turn
from stepmark.workflows import access, export, schedule
from stepmark.workflows.built import BuiltExam
from stepmark.workflows.collect import Collected, collect_files
from stepmark.workflows.grade import RESULT_FILES, result_file
from stepmark.workflows.marking import mark_class, mark_student
from stepmark.workflows.results import Result

routes = Blueprint("files", __name__)
_GRADEBOOKS: dict[str, export.Gradebook] = {
    "moodle-grades.csv": "moodle-grades",
    "canvas.csv": "canvas",
}
_DOWNLOADS = (*RESULT_FILES, *_GRADEBOOKS, "feedback.zip", "report.html", FILE_NAME)


@routes.get("/upload")
def upload_form() -> Response:
    return _upload_page(None)


@routes.post("/upload")
def upload() -> Response:
    sent = [file for file in request.files.getlist("files") if file.filename]
    if not sent:
        raise InputError(Fault("No file was sent.", "Choose one or more files."))
    names = ("encoding", "sheet", "separator", "id_column")
    options = TableOptions(*(request.form.get(name) or None for name in names))
    files = ((PureWindowsPath(file.filename or "").name, file.read()) for file in sent)
    with turn():
        collected = collect_files(served().built, files, options)
    return _upload_page(collected)


@routes.get("/results")
def results() -> Response:
    built = served().built
    with turn():
        marked = mark_class(built)
    return page(
        "results",
        tab="results",
        released=read_schedule(built.database).released,
        writing=len(schedule.may_still_write(built)),
        pending=sum(result.status == "pending" for result in marked),
        downloads=_DOWNLOADS,
    )


@routes.post("/release")
def release() -> Reply:
    schedule.release(served().built, "withdraw" not in request.form)
    return redirect(url_for(".results"), 303)


@routes.get("/report")
def report() -> Response:
    """The report is one file with its style inside, which the policy names by its hash."""
    with turn():
        html = export.report_html(served().built, mark_class(served().built))
    style = re.search(r"<style>(.*?)</style>", html, re.DOTALL)
    digest = b64encode(hashlib.sha256(style[1].encode() if style else b"").digest()).decode()
    response = make_response(html)
    response.headers["Content-Security-Policy"] = (
        f"default-src 'none'; style-src 'sha256-{digest}'; img-src data:; base-uri 'none'; "
        "form-action 'none'; frame-ancestors 'none'"
    )
    return response


@routes.get("/links.csv")
def links() -> Response:
    return download(access.links_csv(served().built, public_url()), "links.csv")


@routes.get("/student/<any(feedback, key):kind>.pdf")
def pdf(kind: Literal["feedback", "key"]) -> Response:
    built = served().built
    with turn():
        result = mark_student(built, request.args["id"])
        data = paper_views.own_pdf(built, result, kind)
    return download(data, f"{file_stem(result.student.id)}-{kind}.pdf")


@routes.get("/files/<name>")
def file(name: str) -> Response:
    built = served().built
    if name not in _DOWNLOADS:
        abort(404)
    if name == FILE_NAME:
        with TemporaryDirectory(prefix="stepmark-") as folder:
            return download(back_up(built.database, Path(folder)).read_bytes(), name)
    with turn():
        marked = mark_class(built)
        if name in RESULT_FILES:
            return download(result_file(built, marked, name), name)
        if name in _GRADEBOOKS:
            return download(export.gradebook(built, marked, _GRADEBOOKS[name]).data, name)
        if name == "report.html":
            return download(export.report_html(built, marked).encode(), name)
    return download(_feedback_zip(built, marked), name)


def _feedback_zip(built: BuiltExam, marked: Sequence[Result]) -> bytes:
    """It takes a turn for each paper, so that other pages are answered in between."""
    with ZipFile(data := io.BytesIO(), "w") as archive:
        for result in (result for result in marked if not result.absent):
            with turn():
                made = export.feedback_pdf(built, result)
            archive.writestr(f"{file_stem(result.student.id)}.pdf", made)
    return data.getvalue()


def _upload_page(collected: Collected | None) -> Response:
    kept = read_submissions(served().built.database)
    set_aside = [each for each in kept if each.submission.obstacle]
    return page("upload", tab="upload", collected=collected, set_aside=set_aside)
