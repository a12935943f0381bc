"""One answer as a gap of a Moodle cloze question."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from html import escape
from typing import Any

from stepmark.generator.clashes import mistake_values
from stepmark.grader.choices import read_choice
from stepmark.languages import say
from stepmark.notation.numbers import round_figures
from stepmark.notation.plain import line_text
from stepmark.notation.tree import as_option
from stepmark.solutions.prose import Teller
from stepmark.solutions.solution import KeyStep

# Moodle sizes a gap by its longest answer. This one, longer than any key, makes all alike.
_FILLER = "-9.87654321e+98"
_ESCAPES = str.maketrans({"}": r"\}", "#": r"\#", "~": "&#126;", "{": "&#123;", "\\": "&#92;"})


def weights(points: Sequence[float]) -> list[int]:
    """The least whole numbers in the same proportions."""
    least = min((x for x in points if x), default=1.0)
    shares = [Fraction(x / least).limit_denominator(100) for x in points]
    scale = math.lcm(*(share.denominator for share in shares))
    return [int(share * scale) for share in shares]


def token_gap(token: str) -> str:
    """A menu that earns nothing, and whose answer tells the variant in the quiz's export."""
    return _gap(0, "MULTICHOICE", [_answer(1, token), _answer(0, "?")])


def gap(teller: Teller, step: KeyStep, weight: int) -> str:
    if step.kind == "choice":
        return _gap(weight, "MULTICHOICE", list(_options(teller, step)))
    if step.kind == "formula":
        forms = dict.fromkeys((step.text, step.text.replace(" ", "")))
        answers = [_answer(1, form).replace("*", r"\*") for form in forms]
        return _gap(weight, "SHORTANSWER_C", answers)
    assert isinstance(step.value, float)
    if math.isinf(step.value):
        words = say(teller.language, "moodle.infinity").split(",")
        answers = [_answer(1, "-" * (step.value < 0) + word) for word in words]
        return _gap(weight, "SHORTANSWER", [*answers, _answer(0, _FILLER)])
    return _gap(weight, "NUMERICAL", [*_numbers(teller, step, step.value), f"%0%{_FILLER}:0"])


def option_text(teller: Teller, step: KeyStep, option: str) -> str:
    """Its wording if that can be read back from the quiz's export, or else its id."""
    text = line_text(teller.option(step.cell.step.name, option))
    return text if read_choice(text, step.cell.step) == option else option


def _gap(weight: int, kind: str, answers: list[str]) -> str:
    return f"{{{weight}:{kind}:{'~'.join(answers)}}}"


def _answer(credit: float, text: str, feedback: str = "") -> str:
    share = "=" if credit == 1 else f"%{round(100 * credit)}%"
    return share + _escaped(text) + (f"#{_escaped(feedback)}" if feedback else "")


def _escaped(text: str) -> str:
    return escape(" ".join(text.split()), quote=False).translate(_ESCAPES)


def _options(teller: Teller, step: KeyStep) -> Iterator[str]:
    named = {
        as_option(value): (credit, message) for value, credit, message in _mistakes(teller, step)
    }
    for option in step.cell.step.quantity.options:
        credit, message = (1.0, "") if option == step.value else named.get(option, (0.0, ""))
        yield _answer(credit, option_text(teller, step, option), message)


def _numbers(teller: Teller, step: KeyStep, key: float) -> Iterator[str]:
    """The first match wins, so the key comes first."""
    rules = step.cell.step
    signs = (1, -1) if rules.ignores_sign and key else (1,)
    slack = rules.tolerance.around(key)
    rounded = dict.fromkeys(round_figures(key, n) for n in range(rules.min_figures, 7))
    accepted = [(key, slack), *((x, 0.0) for x in rounded if abs(x - key) > slack)]
    for value, tolerance in accepted:
        yield from (_answer(1, _number(sign * value, tolerance)) for sign in signs)
    for wrong, credit, message in _mistakes(teller, step):
        if isinstance(wrong, float) and math.isfinite(wrong) and abs(wrong - key) > slack:
            for sign in signs:
                yield _answer(credit, _number(sign * wrong, rules.tolerance.around(wrong)), message)


def _number(value: float, tolerance: float) -> str:
    figures = 9 if tolerance > 1e-7 * abs(value) else 15
    return f"{value + 0.0:.{figures}g}:{tolerance:.6g}"


def _mistakes(teller: Teller, step: KeyStep) -> Iterator[tuple[Any, float, str]]:
    for mistake, value in mistake_values(step.cell, teller.solution.values):
        value = float(value) if type(value) is int else value
        yield value, mistake.credit, teller.text(mistake.say, step.cell.at)
