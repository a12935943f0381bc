"""What one server offers."""

from dataclasses import dataclass, field
from typing import Literal, cast

from flask import current_app, request

from stepmark.templates.model import Template
from stepmark.web.limits import Allowances
from stepmark.web.served import ServedExam
from stepmark.web.shelf import Shelf

Practice = Literal["auto", "on", "off"]


@dataclass(frozen=True)
class Site:
    """`url` is the address that visitors use, where a reverse proxy stands before the server."""

    shelf: Shelf
    exam: ServedExam | None = None
    practice: Practice = "auto"
    url: str = ""
    allowances: Allowances = field(default_factory=Allowances)

    @property
    def is_https(self) -> bool:
        return self.url.startswith("https:")

    def offers(self, template: Template) -> bool:
        if self.practice == "auto" and self.exam:
            return not self.exam.withholds(template)
        return self.practice != "off"


def site() -> Site:
    return cast(Site, current_app.extensions["stepmark"])


def served() -> ServedExam:
    """For the routes that exist only where there is an exam."""
    exam = site().exam
    assert exam is not None
    return exam


def public_url() -> str:
    """Where links point: the address given to `serve`, else the one that the desk is reached by."""
    return site().url or request.root_url.rstrip("/")
