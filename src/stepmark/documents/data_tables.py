"""The tables that give an exercise's inputs."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from stepmark.documents import model
from stepmark.documents.labels import (
    column_title,
    equation_at,
    index_title,
    joined,
    place_name,
    value_at,
)
from stepmark.documents.measure import TEXT_WIDTH, line_width
from stepmark.languages import say
from stepmark.notation.layout import Line, Span
from stepmark.notation.tree import names
from stepmark.solutions.prose import Teller
from stepmark.templates.model import Input, Step, Template
from stepmark.templates.values import has_value
from stepmark.templates.wording import inspect

_MOST_IN_ONE_COLUMN = 3
_MOST_IDENTIFYING = 3
_GAP = 12.0


def data_tables(teller: Teller) -> list[model.Table]:
    listed = listed_inputs(teller)
    scalars = [entry for entry in listed if not entry.quantity.indices]
    lists = [entry for entry in listed if len(entry.quantity.indices) == 1]
    grids = [entry for entry in listed if len(entry.quantity.indices) > 1]
    tables = [_scalar_table(teller, scalars)] if scalars else []
    in_grids = {index for entry in grids for index in entry.quantity.indices}
    for index in teller.template.indices:
        if index not in in_grids and (rows := _list_rows(teller, lists, index))[1:]:
            tables.append(model.Table(rows[:1], rows[1:]))
    return tables + [_grid_table(teller, entry, lists) for entry in grids]


def listed_inputs(teller: Teller) -> list[Input]:
    """Those that the student needs and that no text gives, unless `show` says otherwise."""
    template = teller.template
    wanted = _used(template) - _told(teller)
    return [
        entry
        for name, entry in template.inputs.items()
        if (name in wanted if entry.show is None else entry.show)
        and has_value(entry.quantity, teller.solution.values)
    ]


def identifying_inputs(teller: Teller, steps: Sequence[Step]) -> list[str]:
    """The inputs that tell apart the rows of a table of these steps."""
    template, indices = teller.template, steps[0].quantity.indices
    behind = {step.name for step in steps}
    for name in reversed(template.step_order):
        if name in behind:
            behind.update(template.steps[name].needs)
    found = [
        entry.quantity
        for name, entry in template.inputs.items()
        if name in behind
        and entry.show is not False
        and entry.quantity.indices
        and set(entry.quantity.indices) <= set(indices)
        and has_value(entry.quantity, teller.solution.values)
    ]
    found.sort(key=lambda quantity: len(quantity.indices))
    return [quantity.name for quantity in found[:_MOST_IDENTIFYING]]


@lru_cache(maxsize=256)
def _used(template: Template) -> frozenset[str]:
    """By a step, to enter a chart, or as a dimension or a load of the frame."""
    used = template.inputs_used_by_steps()
    for step in template.steps.values():
        used.update(names(*step.read_at))
    for frame in (figure.frame for figure in template.figures if figure.frame):
        rules = [*(m.length for m in frame.members), *(load.size for load in frame.loads)]
        used.update(name for rule in rules for name in rule.needs)
    return frozenset(used)


def _told(teller: Teller) -> set[str]:
    """Conventions count even when the exam hides them: the student is meant to know those."""
    template, told = teller.template, set()
    for wording in filter(None, (template.statement, template.conventions)):
        contents = inspect(wording.text(teller.language))
        told |= teller.printed(wording)
        quoted = {name for law in contents.laws for name in template.steps[law].rules[0].needs}
        told |= {n for n in quoted & set(template.inputs) if _is_inlined(template.inputs[n])}
    return told


def _is_inlined(entry: Input) -> bool:
    return entry.inline and not entry.quantity.indices and not entry.quantity.unit.text


def _scalar_table(teller: Teller, entries: Sequence[Input]) -> model.Table:
    rows = [tuple(_scalar_row(teller, entry)) for entry in entries]
    if not any(cells[0] for cells in rows):
        rows = [cells[1:] for cells in rows]
    half = (len(rows) + 1) // 2
    halves = (rows[:half], rows[half:])
    width = sum(max(map(line_width, x)) + 6 for part in halves for x in zip(*part, strict=True))
    if len(rows) > _MOST_IN_ONE_COLUMN and width < TEXT_WIDTH:
        gap: tuple[Line, ...] = ((),) * (width < TEXT_WIDTH - _GAP)
        rows = [
            left + gap + right for left, right in zip(halves[0], (*halves[1], ()), strict=False)
        ]
    caption = (Span(say(teller.language, "papers.data")),)
    return model.Table((), tuple(rows), caption, is_list=True)


def _scalar_row(teller: Teller, entry: Input) -> Iterator[Line]:
    name, label = entry.quantity.name, teller.line(entry.label)
    if entry.quantity.kind == "number":
        yield from (label, (teller.symbol(name),))
    else:
        yield from (label or (Span(name.replace("_", " ").capitalize()),), ())
    yield value_at(teller, name, {}, with_unit=True)


def _named(teller: Teller, entry: Input) -> Line:
    return joined((teller.line(entry.label), column_title(teller, entry.quantity.name)), " ")


def _list_rows(teller: Teller, lists: Sequence[Input], index: str) -> tuple[tuple[Line, ...], ...]:
    """A row of positions, then a row for each list over the index."""
    places = teller.solution.graph.places({index})
    numbers = (index_title(teller, index), *((Span(str(at[index])),) for at in places))
    rows = (
        (_named(teller, entry), *(value_at(teller, entry.quantity.name, at) for at in places))
        for entry in lists
        if entry.quantity.indices == (index,)
    )
    return (numbers, *rows)


def _grid_table(teller: Teller, entry: Input, lists: Sequence[Input]) -> model.Table:
    """The last index runs across and the others down, each with the lists over it."""
    *down, across = entry.quantity.indices
    beside = [other for other in lists if other.quantity.indices[0] in down]
    graph, rows = teller.solution.graph, []
    for at in graph.places(set(down)):
        given = joined((equation_at(teller, other.quantity.name, at) for other in beside), ", ")
        cells = (value_at(teller, entry.quantity.name, {**at, **p}) for p in graph.places({across}))
        rows.append((joined((place_name(teller, at), given), ". "), *cells))
    return model.Table(_list_rows(teller, lists, across), tuple(rows), _named(teller, entry))
