"""What quantities and positions are called in tables and beside boxes."""

from collections.abc import Iterable
from functools import lru_cache

from stepmark.notation.layout import Line, Paragraph, Prose, Sign, Space, Span, Upright, row
from stepmark.notation.tree import cell_id
from stepmark.notation.units import Unit, unit_label
from stepmark.solutions.graph import At, Cell
from stepmark.solutions.prose import Teller
from stepmark.templates.model import Step


def joined(lines: Iterable[Line], separator: str) -> Line:
    return tuple(x for line in lines if line for x in (Span(separator), *line))[1:]


def with_lead(words: str, prose: Prose) -> Prose:
    """The prose, if there is any, after these words in bold."""
    if not prose:
        return ()
    lead, (first, *rest) = Span(f"{words} ", bold=True), prose
    opening = [Paragraph((lead,)), first] if first.marker else [Paragraph((lead, *first.line))]
    return (*opening, *rest)


def unit_of(teller: Teller, name: str) -> Upright | None:
    """The unit that an input is shown in, or that a step is answered in."""
    owner = teller.template.steps.get(name) or teller.template.inputs[name]
    unit = getattr(owner, "show_in", None) or owner.quantity.unit
    return _unit(unit, teller.language)


@lru_cache(maxsize=1024)
def _unit(unit: Unit, language: str) -> Upright | None:
    label = unit_label(unit, language)
    return Upright(label) if label else None


def column_title(teller: Teller, name: str) -> Line:
    """`σ_a [MPa]`."""
    unit = unit_of(teller, name)
    symbol = teller.symbol(name)
    return (row(symbol, Space(), Space(), Upright(f"[{unit.text}]")) if unit else symbol,)


def step_title(teller: Teller, step: Step, at: At | None = None) -> Line:
    """Its label, or its symbol if it has none."""
    return teller.line(step.label, at) or (teller.symbol(step.name, tuple((at or {}).values())),)


def answer_title(teller: Teller, cell: Cell, with_position: bool) -> Line:
    """Its label and its symbol, for a list of answers. A labelled choice needs no symbol."""
    step, position = cell.step, cell.position if with_position else ()
    label = teller.line(step.label, cell.at)
    has_symbol = step.kind in ("number", "formula") or not label or position
    return joined((label, (teller.symbol(step.name, position),) if has_symbol else ()), ", ")


def index_title(teller: Teller, index: str) -> Line:
    return teller.line(teller.template.indices[index].label) or (teller.symbol(index),)


def place_name(teller: Teller, at: At) -> Line:
    """`Level 1, Block 3`, or `j = 1, i = 3` for indices with no label."""
    names = (
        (*index_title(teller, index), Span(f"\u00a0{n}"))
        if teller.template.indices[index].label
        else (teller.symbol(index), Span(f"\u00a0=\u00a0{n}"))
        for index, n in at.items()
    )
    return joined(names, ", ")


def value_at(teller: Teller, name: str, at: At, with_unit: bool = False) -> Line:
    position = tuple(at[i] for i in teller.template.scope.quantities[name].indices)
    value = teller.solution.values[cell_id(name, position)]
    if isinstance(value, str | bool):
        return teller.option(name, value)
    return (teller.amount(name, value, with_unit),)


def equation_at(teller: Teller, name: str, at: At) -> Line:
    """An input with its label: `Mean stress σ_m = 75 MPa`."""
    entry = teller.template.inputs[name]
    value = teller.solution.values[cell_id(name, tuple(at[i] for i in entry.quantity.indices))]
    equation = row(teller.symbol(name), Sign("="), teller.amount(name, value))
    return joined((teller.line(entry.label, at), (equation,)), " ")
