"""How an answer is read. This knows the step alone and never the key, so it gives nothing away."""

from typing import Literal, TypedDict

from stepmark.documents.mathml import math_to_mathml, text_to_html
from stepmark.grader import formulas
from stepmark.languages import decimal_mark, say
from stepmark.notation.numbers import format_quantity
from stepmark.notation.printing import Printer
from stepmark.notation.reading import Blank, Unreadable, WrongUnit, is_blank, read_number
from stepmark.notation.units import unit_label
from stepmark.solutions.graph import Cell

State = Literal["none", "read", "doubtful", "unreadable"]


class Shown(TypedDict):
    """`brief` is plain text, for a box in a table."""

    state: State
    html: str
    brief: str


def reading(answer: str, cell: Cell, language: str) -> Shown:
    if cell.step.kind not in ("number", "formula") or is_blank(answer):
        return _shown("none", "")
    if cell.step.kind == "formula":
        return _formula(answer, cell, language)
    unit = cell.step.unit
    match read_number(answer, unit):
        case Blank():
            return _shown("none", "")
        case Unreadable() as unreadable:
            return _shown("unreadable", unreadable.message(language))
        case WrongUnit(written):
            label = unit_label(unit, language)
            phrase = "marking.wrong_unit" if label else "marking.no_unit"
            return _shown("unreadable", say(language, phrase, written=written, unit=label))
        case number:
            values = [format_quantity(r.value, unit, language, None) for r in number.readings]
    if len(values) > 1:
        text = say(language, "web.read_either", one=values[0], other=values[1])
        if number.readings[0].decimal_mark == decimal_mark(language):
            return _shown("read", text, values[0])
        return _shown("doubtful", text, f" {say(language, 'working.or')} ".join(values))
    return _shown("read", say(language, "web.read_as", value=values[0]), values[0])


def _formula(answer: str, cell: Cell, language: str) -> Shown:
    trees = formulas.read(answer, cell)
    if isinstance(trees, Unreadable):
        return _shown("unreadable", trees.message(language))
    math = Printer(cell.graph.template.scope, language).math(trees[0])
    html = say(language, "web.read_as", value=math_to_mathml(math, display=True))
    return {"state": "read", "html": html, "brief": ""}


def _shown(state: State, text: str, brief: str = "") -> Shown:
    return {"state": state, "html": text_to_html(text), "brief": brief}
