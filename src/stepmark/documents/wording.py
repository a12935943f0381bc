"""Short texts that every writer words alike: points, tooltips, mathematics as plain text."""

from stepmark.documents.model import AnswerBox, Heading, Legend, Mark
from stepmark.languages import decimal_mark, say
from stepmark.notation.layout import (
    Fenced,
    Fraction,
    Line,
    Math,
    Root,
    Row,
    Scripts,
    Space,
    Span,
)

MARKS: dict[Mark, str] = {"right": "✓", "partial": "±", "wrong": "✗", "blank": "–", "review": "?"}


def score_text(score: float, language: str) -> str:
    digits = f"{round(score, 2) + 0.0:.2f}".rstrip("0").rstrip(".")
    return digits.replace(".", decimal_mark(language)).replace("-", "−")


def points_text(points: float | None, language: str, *, short: bool = False) -> str:
    if points is None:
        return ""
    digits = score_text(points, language)
    phrase = "points_short" if short else "point" if digits == "1" else "points"
    return say(language, f"documents.{phrase}", points=digits)


def heading_points(heading: Heading, language: str) -> str:
    """`12 points`, or `9.5 / 12 points` once there is a score."""
    points = points_text(heading.points, language)
    return points if heading.score is None else f"{score_text(heading.score, language)} / {points}"


def per_box(legend: Legend, language: str) -> str:
    return say(language, "papers.per_box", points=score_text(legend.points, language))


def plain_text(line: Line) -> str:
    """A line for places that take no mathematics, such as a tooltip: `σ_A = 1/(a + b)`."""
    return "".join(part.text if isinstance(part, Span) else _plain(part) for part in line)


def tooltip(box: AnswerBox) -> str:
    symbol = _plain(box.symbol) if box.symbol else ""
    name = ", ".join(part for part in (plain_text(box.label), symbol) if part) or box.field
    unit = _plain(box.unit) if box.unit else ""
    return f"{name} ({unit})" if unit else name


def _plain(math: Math) -> str:
    match math:
        case Row(items):
            return "".join(_plain(item) for item in items)
        case Space():
            return " "
        case Fraction(above, below):
            return f"{_grouped(above)}/{_grouped(below)}"
        case Scripts(base, below, above, primes):
            scripts = (("_", below), ("^", above))
            tail = "".join(sign + _grouped(part) for sign, part in scripts if part)
            return _plain(base) + "′" * primes + tail
        case Root(inside):
            return f"√{_grouped(inside)}"
        case Fenced(inside, fences):
            return fences[0] + _plain(inside) + fences[1]
    return math.text


def _grouped(math: Math) -> str:
    compound = isinstance(math, Fraction) or (isinstance(math, Row) and len(math.items) > 1)
    return f"({_plain(math)})" if compound else _plain(math)
