"""The inputs that follow from others: constants, defaults, columns of a row, and formulas."""

from dataclasses import replace
from functools import lru_cache

from stepmark.errors import Fault, InputError
from stepmark.notation.functions import round_half_up
from stepmark.notation.numbers import round_figures
from stepmark.notation.tree import Value, cell_id
from stepmark.solutions.graph import Graph
from stepmark.templates.model import Column, Input, Rule, Template
from stepmark.templates.values import Values, cell_ids, has_value, positions


def derive(entry: Input, graph: Graph, values: Values) -> None:
    """Add a derived input's values, rounded as the student will see them."""
    name, way = entry.quantity.name, entry.way
    if isinstance(way, Column):
        for position in positions(entry.quantity.indices, graph.sizes):
            row = str(values[cell_id(way.row_input, position)])
            values[cell_id(name, position)] = _rounded(way.values[row], entry)
    elif isinstance(way, Rule):
        for at, bound in graph.everywhere(way):
            values[cell_id(name, tuple(at.values()))] = _rounded(bound.checked(values, name), entry)


def has_rows(column: Column, graph: Graph, values: Values) -> bool:
    rows = cell_ids(graph.template.inputs[column.row_input].quantity, graph.sizes)
    return all(values[row] for row in rows)


def forget_rows(name: str, graph: Graph, values: Values) -> None:
    """A row with no name is printed as nothing."""
    values.update(dict.fromkeys(cell_ids(graph.template.inputs[name].quantity, graph.sizes), ""))


def _rounded(value: Value, entry: Input) -> Value:
    if isinstance(value, str):
        return value
    if abs(value) == float("inf"):
        raise InputError(replace(entry.place, message="This input is not finite."))
    if entry.round_to:
        return round_figures(round_half_up(value / entry.round_to) * entry.round_to, 12)
    return round_figures(value, entry.figures) if entry.figures else value


def complete(graph: Graph, given: Values) -> Values:
    """The given values with all that follows from them. Nothing is drawn."""
    template, values = graph.template, graph.index_values | given
    for name in template.input_order:
        entry = template.inputs[name]
        if has_value(entry.quantity, values):
            continue
        known = all(
            has_value(template.scope.quantities[n], values) or n in graph.sizes for n in entry.needs
        )
        if isinstance(entry.way, Column):
            known = known and has_rows(entry.way, graph, values)
        if isinstance(entry.way, Column | Rule) and known:
            derive(entry, graph, values)
        elif entry.default is not None:
            values.update(dict.fromkeys(cell_ids(entry.quantity, graph.sizes), entry.default))
        elif entry.is_row:
            forget_rows(name, graph, values)
    return values


def lacking(template: Template, values: Values, wanted: set[str]) -> list[Fault]:
    return [
        Fault(f"{template.id} needs the input {name}.", "Give its value, or draw a variant.")
        for name, entry in template.inputs.items()
        if name in wanted and not has_value(entry.quantity, values)
    ]


@lru_cache(maxsize=256)
def inputs_on_paper(template: Template) -> frozenset[str]:
    """The inputs that a step, a text or a figure uses, as opposed to those that only help draw."""
    used = template.inputs_used_by_steps()
    used.update(*(wording.mentions() for wording in template.wordings))
    used.update(*(figure.mentions() for figure in template.figures))
    used.update(name for name, entry in template.inputs.items() if entry.show)
    return frozenset(used & set(template.inputs))
