"""Pages in the visitor's language, and what a refused request is told."""

import logging
import random
from functools import partial
from io import BytesIO
from typing import Any

from flask import Response, g, jsonify, make_response, render_template, request, send_file
from werkzeug.exceptions import HTTPException

from stepmark.documents.wording import score_text
from stepmark.errors import InputError
from stepmark.languages import LANGUAGES, phrases, say

LANGUAGE_COOKIE = "stepmark_language"
_EXPLAINED = (400, 403, 404, 413, 429, 500, 503)
_log = logging.getLogger(__name__)


class Refusal(HTTPException):
    """`reason` names the phrases `web.refused_<reason>` and `web.refused_<reason>_remedy`."""

    def __init__(self, code: int, reason: str) -> None:
        super().__init__()
        self.code, self.reason = code, reason


def language() -> str:
    """The visitor's choice, else the exam's language on its own pages, else the browser's."""
    # A script says `in` which language its page is; only `language` is remembered.
    asked = request.args.get("language") or request.args.get("in")
    for wish in (asked, request.cookies.get(LANGUAGE_COOKIE)):
        if wish in LANGUAGES:
            return wish
    return str(g.get("exam_language") or request.accept_languages.best_match(LANGUAGES, "en"))


def words(phrase: str, /, **values: object) -> str:
    return say(language(), f"web.{phrase}", **values)


def page(name: str, status: int = 200, /, **values: Any) -> Response:
    chosen = language()
    for_scripts = {k[3:]: text for k, text in phrases(chosen, "web").items() if k[:3] == "js_"}
    html = render_template(
        f"{name}.html",
        language=chosen,
        t=words,
        number=partial(score_text, language=chosen),
        script_words=for_scripts,
        **values,
    )
    return make_response(html, status)


def download(data: bytes, name: str) -> Response:

    return send_file(BytesIO(data), as_attachment=True, download_name=name)


def refused(error: HTTPException) -> Response:
    status = error.code or 500
    reason = error.reason if isinstance(error, Refusal) else status if status in _EXPLAINED else 400
    title, remedy = words(f"refused_{reason}"), words(f"refused_{reason}_remedy")
    if "X-Form-Token" in request.headers:
        response = make_response(jsonify(error=str(reason), message=f"{title}. {remedy}"), status)
    else:
        response = page("refused", status, title=title, remedy=remedy)
        if status == 503 and request.method == "GET":
            response.headers["Refresh"] = str(random.randint(2, 6))
    response.headers.extend((k, v) for k, v in error.get_headers() if k in ("Retry-After", "Allow"))
    return response


def faulty(error: InputError) -> Response:
    """A fault in the instructor's files goes to the log: it may quote a formula or a value."""
    _log.error("%s", error)
    return refused(Refusal(500, "500"))
