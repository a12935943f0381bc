"""Short texts that every writer words alike: points, scores and tooltips."""

from stepmark.documents.model import AnswerBox, Heading, Legend, Mark
from stepmark.languages import decimal_mark, say
from stepmark.notation.plain import line_text, math_text

MARKS: dict[Mark, str] = {"right": "✓", "partial": "±", "wrong": "✗", "blank": "–", "review": "?"}


def score_text(score: float, language: str) -> str:
    digits = f"{round(score, 2) + 0.0:.2f}".rstrip("0").rstrip(".")
    return digits.replace(".", decimal_mark(language)).replace("-", "−")


def score_out_of(score: float, max_score: float, mark: Mark, language: str) -> str:
    """An answer that awaits a person has no zero yet."""
    given = "?" if mark == "review" and not score else score_text(score, language)
    return f"{given} / {score_text(max_score, language)}"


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


def tooltip(box: AnswerBox) -> str:
    symbol = math_text(box.symbol) if box.symbol else ""
    name = ", ".join(part for part in (line_text(box.label), symbol) if part) or box.field
    unit = math_text(box.unit) if box.unit else ""
    return f"{name} ({unit})" if unit else name
