"""Signing in to the desk. The cookie is signed with the secret, so a new secret ends it."""

import hashlib

from flask import Blueprint, Response, make_response, redirect, request, url_for
from itsdangerous import TimestampSigner

from stepmark.web import guards
from stepmark.web.pages import page
from stepmark.web.site import served
from stepmark.workflows import access

routes = Blueprint("desk_door", __name__, url_prefix="/desk")
_COOKIE = "stepmark_desk"
_SECONDS = 12 * 3600


def _signer() -> TimestampSigner:
    return TimestampSigner(access.desk_secret(served().built), digest_method=hashlib.sha256)


def is_signed_in() -> bool:
    return _signer().validate(request.cookies.get(_COOKIE, ""), max_age=_SECONDS)


@routes.route("/enter", methods=["GET", "POST"])
def door() -> Response:
    title = served().exam.title
    if request.method != "POST":
        return page("door", door="desk", title=title, failed=False)
    guards.check_form()
    given = access.secret_in(request.form.get("secret", ""))
    if not guards.same_secret(given, access.desk_secret(served().built)):
        guards.admit_anyone()
        return page("door", 403, door="desk", title=title, failed=True)
    response = make_response(redirect(url_for("desk.class.overview"), 303))
    guards.set_cookie(response, _COOKIE, _signer().sign("desk").decode(), _path())
    return response


@routes.post("/leave")
def leave() -> Response:
    guards.admit_anyone()
    response = make_response(redirect(url_for(".door"), 303))
    guards.set_cookie(response, _COOKIE, "", _path(), max_age=0)
    return response


def _path() -> str:
    return f"{request.script_root}/desk"
