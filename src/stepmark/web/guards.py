"""What every request must pass, and the headers that every response carries."""

import hmac
import math
import re
import secrets
from typing import Any

from flask import Response, abort, g, request
from werkzeug.exceptions import TooManyRequests

from stepmark.web import limits
from stepmark.web.pages import Refusal
from stepmark.web.site import site

_CSRF_COOKIE = "stepmark_form"
_TOKEN = re.compile(r"[A-Za-z0-9_-]{22}")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; "
        "img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'; "
        "frame-ancestors 'none'"
    ),
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}


def same_secret(given: str | None, wanted: str | None) -> bool:
    if not given or not wanted:
        return False
    return hmac.compare_digest(given.encode("utf-8", "replace"), wanted.encode())


def set_cookie(response: Response, name: str, value: str, path: str, **options: Any) -> None:
    secure = site().is_https or request.is_secure
    response.set_cookie(
        name, value, path=path, httponly=True, secure=secure, samesite="Lax", **options
    )


def form_token() -> str:
    """The browser's own token, which each form and each script sends back beside the cookie."""
    if "form_token" not in g:
        sent = request.cookies.get(_CSRF_COOKIE, "")
        g.form_token = sent if _TOKEN.fullmatch(sent) else secrets.token_urlsafe(16)
    return str(g.form_token)


def check_form() -> None:
    if request.method in ("GET", "HEAD", "OPTIONS"):
        return
    # A neighbouring host of the same university can plant cookies; it cannot forge this header.
    is_foreign = request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none")
    given = request.headers.get("X-Form-Token") or request.form.get("form_token")
    if is_foreign or not same_secret(given, request.cookies.get(_CSRF_COOKIE)):
        raise Refusal(403, "stale_form")


def spend(rate: limits.Rate, visitor: str, cost: float = 1) -> None:
    if wait := site().allowances.wait(rate, visitor, cost):
        raise TooManyRequests(retry_after=math.ceil(wait))


def admit_anyone(cost: float = 1) -> None:
    """The checks for a request that comes with no link and no secret."""
    if browser := request.cookies.get(_CSRF_COOKIE):
        spend(limits.BROWSER, browser[:22], cost)
    spend(limits.ADDRESS, request.remote_addr or "", cost)
    check_form()


def sent_object() -> dict[str, Any]:
    try:
        body = request.get_json()
    except RecursionError:
        abort(400)
    if not isinstance(body, dict):
        abort(400)
    return body


def sent_answers(body: dict[str, Any]) -> dict[str, str]:
    answers = body.get("answers")
    if not isinstance(answers, dict) or not all(isinstance(a, str) for a in answers.values()):
        abort(400)
    # Half of a surrogate pair is valid JSON, but cannot be stored.
    return {
        field: text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        for field, text in answers.items()
    }


def finish(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    if request.endpoint != "static":
        response.headers["Cache-Control"] = "no-store"
    if "form_token" in g and g.form_token != request.cookies.get(_CSRF_COOKIE):
        set_cookie(response, _CSRF_COOKIE, g.form_token, request.script_root or "/")
    return response
