"""One exercise as a student meets it: the statement, then the boxes to answer in."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from stepmark.documents import model
from stepmark.documents.data_tables import data_tables, identifying_inputs
from stepmark.documents.labels import (
    column_title,
    index_title,
    joined,
    unit_of,
    value_at,
    with_lead,
)
from stepmark.documents.parts import (
    Part,
    as_figure,
    figure_blocks,
    gathered,
    parts_of,
    section_blocks,
)
from stepmark.drawing.specs import Chart
from stepmark.languages import say
from stepmark.notation.layout import Line, Span
from stepmark.solutions.figures import illustrations
from stepmark.solutions.graph import At, Cell
from stepmark.solutions.prose import Teller
from stepmark.templates.model import Step

_MOST_COLUMNS = 12
"""Across a table of boxes, where a box takes two and a given value one."""
_NOTE_HEIGHT = 12.0


def statement_blocks(teller: Teller) -> list[model.Block]:
    """The text, data and figures. A figure that goes with a step comes with `answer_blocks`."""
    figures = [figure for figure in illustrations(teller, in_key=False) if not figure.step]
    cited = figure_blocks(x for x in figures if not isinstance(x.image, Chart))
    charts = figure_blocks(x for x in figures if isinstance(x.image, Chart))
    return [*problem_blocks(teller, *cited), *charts]


def problem_blocks(teller: Teller, *figures: model.Block) -> Iterator[model.Block]:
    template = teller.template
    yield model.Text(teller.prose(template.statement))
    yield from figures
    yield from data_tables(teller)
    if template.shows_conventions and (conventions := teller.prose(template.conventions)):
        yield model.Text(with_lead(say(teller.language, "papers.conventions"), conventions))


def answer_blocks(
    teller: Teller, exercise_id: str, *, shared_tables: bool = True
) -> list[model.Block]:
    """A box for each asked step, named `<exercise id>:<cell id>`, with the steps' figures.

    Without `shared_tables`, the boxes stand in the order of the solution's steps.
    """
    figures = illustrations(teller, in_key=False)
    asked = {name for name, step in teller.template.steps.items() if step.asked}
    shown = asked | {figure.step for figure in figures if figure.step}
    blocks: list[model.Block] = []
    for part in gathered(parts_of(teller, shown, figures)):
        blocks += section_blocks(teller, part)
        blocks += _part_blocks(teller, part, exercise_id, shared_tables)
    return blocks


def _part_blocks(
    teller: Teller, part: Part, exercise_id: str, shared_tables: bool
) -> Iterator[model.Block]:
    steps = [step for step in part.steps if step.asked]
    cell = teller.solution.graph.by_step[part.steps[0].name][0]
    if cell.step.kind == "open" and steps:
        box = replace(_box(teller, cell, exercise_id), figures=tuple(map(as_figure, part.figures)))
        to_draw_on = any(figure.is_blank for figure in part.figures)
        yield replace(box, height_mm=_NOTE_HEIGHT) if to_draw_on else box
    elif cell.step.kind == "open":
        note = (Span(say(teller.language, "papers.not_marked"), italic=True),)
        lead = joined((teller.line(cell.step.label), note), " ")
        yield model.Figures(tuple(map(as_figure, part.figures)), lead)
    else:
        yield from figure_blocks(part.figures)
        if steps and part.indices:
            for together in [steps] if shared_tables else [[step] for step in steps]:
                yield from _box_tables(teller, together, exercise_id)
        elif steps:
            yield _box(teller, cell, exercise_id)


def _box(teller: Teller, cell: Cell, exercise_id: str) -> model.AnswerBox:
    step = cell.step
    label = teller.line(step.label, cell.at)
    if step.kind == "formula" and step.in_terms_of:
        symbols = joined((_typed_symbol(teller, name) for name in step.in_terms_of), ", ")
        lead = Span(say(teller.language, "papers.in_terms_of") + " ")
        label = joined((label, (Span("("), lead, *symbols, Span(")"))), " ")
    has_symbol = step.kind in ("number", "formula") or not label
    options = step.quantity.options if step.kind == "choice" else ()
    return model.AnswerBox(
        f"{exercise_id}:{cell.id}",
        label,
        teller.symbol(step.name, cell.position) if has_symbol else None,
        unit_of(teller, step.name) if step.kind == "number" else None,
        teller.solution.points(cell),
        step.kind,
        tuple(model.Option(option, teller.option(step.name, option)) for option in options),
    )


def _typed_symbol(teller: Teller, name: str) -> Line:
    """A symbol, and how to type it where that is not plain to see."""
    if name.isascii() and len(name) == 1 and teller.template.scope.quantities[name].symbol == name:
        return (teller.symbol(name),)
    return (teller.symbol(name), Span(f"\u00a0[{name}]"))


def row_titles(teller: Teller, indices: tuple[str, ...], given: Sequence[str]) -> tuple[Line, ...]:
    """The headings of the columns that say which row of a repeated step this is."""
    position = joined((index_title(teller, index) for index in indices), ", ")
    return (position, *(column_title(teller, name) for name in given))


def row_names(teller: Teller, at: At, given: Sequence[str]) -> tuple[Line, ...]:
    position = (Span(", ".join(map(str, at.values()))),)
    return (position, *(value_at(teller, name, at) for name in given))


def _box_tables(teller: Teller, steps: list[Step], exercise_id: str) -> Iterator[model.BoxTable]:
    indices, solution = steps[0].quantity.indices, teller.solution
    given = identifying_inputs(teller, steps)
    count = -(-len(steps) // ((_MOST_COLUMNS - 1 - len(given)) // 2))
    size = -(-len(steps) // count)
    for chunk in (steps[n : n + size] for n in range(0, len(steps), size)):
        columns = [solution.graph.by_step[step.name] for step in chunk]
        titles = (column_title(teller, step.name) for step in chunk)
        rows: tuple[tuple[Line | model.AnswerBox, ...], ...] = tuple(
            (*row_names(teller, cells[0].at, given), *(_box(teller, x, exercise_id) for x in cells))
            for cells in zip(*columns, strict=True)
        )
        legend = tuple(
            model.Legend(teller.symbol(x.step.name), teller.line(x.step.label), solution.points(x))
            for x, *_ in columns
        )
        own_label = legend[0].label if len(legend) == 1 else ()
        yield model.BoxTable(
            ((*row_titles(teller, indices, given), *titles),),
            rows,
            own_label or (Span(say(teller.language, "papers.fill_in")),),
            sum(solution.points(cell) for cells in columns for cell in cells),
            () if own_label else legend,
        )
