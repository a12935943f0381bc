"""The instructor's desk. Each of its routes is behind the one check here."""

from flask import Blueprint, Response, redirect, request, url_for
from werkzeug.wrappers import Response as Reply

from stepmark.errors import InputError
from stepmark.web import desk_class, desk_files, desk_review, guards, limits
from stepmark.web.desk_door import is_signed_in
from stepmark.web.pages import Refusal, page

routes = Blueprint("desk", __name__, url_prefix="/desk")
for _part in (desk_class, desk_review, desk_files):
    routes.register_blueprint(_part.routes)


@routes.before_request
def _admit() -> Reply | None:
    if not is_signed_in():
        guards.spend(limits.ADDRESS, request.remote_addr or "")
        if request.method in ("GET", "HEAD"):
            return redirect(url_for("desk_door.door"))
        raise Refusal(403, "not_signed_in")
    if request.endpoint == "desk.files.upload":
        request.max_content_length = limits.MAX_UPLOAD_BYTES
        request.max_form_parts = limits.MAX_UPLOAD_FILES + 10
    guards.check_form()
    return None


@routes.errorhandler(InputError)
def _faults(error: InputError) -> Response:
    return page("faults", 422, faults=error.faults, tab="")
