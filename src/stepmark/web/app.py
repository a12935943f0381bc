"""The Flask application: practice for everyone, and with an exam, hand-in and the desk."""

from datetime import datetime

from flask import Flask, Response, request
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException

from stepmark import __version__
from stepmark.errors import InputError
from stepmark.languages import LANGUAGES
from stepmark.web import desk, desk_door, guards, handin, limits, pages, practice
from stepmark.web.site import Site

_DAY = 24 * 3600


def create_app(site: Site) -> Flask:
    app = Flask(__name__, template_folder="pages", static_url_path=f"/static/{__version__}")
    app.extensions["stepmark"] = site
    app.config.update(MAX_CONTENT_LENGTH=limits.MAX_BODY_BYTES, SEND_FILE_MAX_AGE_DEFAULT=_DAY)
    app.jinja_env.undefined = StrictUndefined
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals.update(site=site, form_token=guards.form_token, languages=LANGUAGES)
    app.jinja_env.filters["moment"] = datetime.fromisoformat
    app.register_blueprint(practice.routes)
    if site.exam:
        for routes in (handin.routes, desk_door.routes, desk.routes):
            app.register_blueprint(routes)
    app.after_request(guards.finish)
    app.after_request(_remember_language)
    app.register_error_handler(HTTPException, pages.refused)
    app.register_error_handler(InputError, pages.faulty)
    return app


def _remember_language(response: Response) -> Response:
    if (wish := request.args.get("language")) in LANGUAGES:
        path = request.script_root or "/"
        guards.set_cookie(response, pages.LANGUAGE_COOKIE, wish, path, max_age=365 * _DAY)
    return response
