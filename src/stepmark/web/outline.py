"""A template at a glance, for the front page and the page of progress."""

from dataclasses import dataclass
from functools import lru_cache

from markupsafe import Markup

from stepmark.documents.labels import step_title
from stepmark.generator.draw import draw
from stepmark.solutions.prose import Teller
from stepmark.solutions.solution import solve
from stepmark.templates.model import Template
from stepmark.web.sheet_html import line_html

_MOST_SYMBOLS = 7


@dataclass(frozen=True)
class Outline:
    """`steps` are those that a student can master: asked, and marked with no person."""

    title: Markup
    symbols: tuple[Markup, ...]
    steps: dict[str, Markup]


@lru_cache(maxsize=512)
def outline(template: Template, language: str) -> Outline:
    teller = Teller(solve(template, draw(template, 0)), language)
    steps = [step for step in template.steps.values() if step.asked and step.kind != "open"]
    numbers = [step.name for step in steps if step.kind != "choice"]
    count = min(len(numbers), _MOST_SYMBOLS)
    spread = (numbers[n * (len(numbers) - 1) // max(count - 1, 1)] for n in range(count))
    return Outline(
        line_html(teller.line(template.title)),
        tuple(line_html((teller.symbol(name),)) for name in spread),
        {step.name: line_html(step_title(teller, step)) for step in steps},
    )
