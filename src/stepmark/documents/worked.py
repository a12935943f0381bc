"""The key of one exercise: each step worked out, with this variant's figures."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from stepmark.documents import model
from stepmark.documents.data_tables import identifying_inputs
from stepmark.documents.labels import column_title, place_name, step_title, value_at, with_lead
from stepmark.documents.parts import Part, figure_blocks, gathered, parts_of, section_blocks
from stepmark.documents.questions import problem_blocks, row_names, row_titles
from stepmark.documents.wording import score_text
from stepmark.languages import say
from stepmark.notation.layout import Span
from stepmark.solutions.figures import illustrations, needed_steps
from stepmark.solutions.graph import Cell
from stepmark.solutions.prose import Teller
from stepmark.solutions.working import role_label, way_of, work


def worked_blocks(teller: Teller) -> list[model.Block]:
    """The whole key of an exercise, to follow its statement."""
    return list(solution_blocks(teller, lambda part: worked_part(teller, part), restate=False))


def solution_blocks(
    teller: Teller, tell: Callable[[Part], Iterable[model.Block]], *, restate: bool
) -> Iterator[model.Block]:
    """The parts as `tell` gives them, among the key's headings and figures."""
    figures = illustrations(teller, in_key=True)
    general = [figure for figure in figures if not figure.step]
    if restate:
        yield from problem_blocks(teller, *figure_blocks(x for x in general if x.is_given))
    shown = needed_steps(teller.template) | {figure.step for figure in figures if figure.step}
    for part in gathered(parts_of(teller, shown, figures)):
        yield from section_blocks(teller, part)
        yield from tell(part)
        yield from figure_blocks(part.figures)
    yield from figure_blocks(figure for figure in general if not figure.is_given)


def worked_step(teller: Teller, cell: Cell) -> model.WorkedStep:
    """A step that is not asked has no points and no tolerance."""
    step, language = cell.step, teller.language
    worked = work(teller, cell)
    heading = step_title(teller, step, cell.at)
    if cell.at and step.label:
        heading += (Span(" ("), *place_name(teller, cell.at), Span(")"))
    purpose, table = worked.purpose, None
    if step.kind == "open":
        purpose += with_lead(say(language, "papers.model_answer"), teller.prose(step.model_answer))
        table = _rubric(teller, cell) if step.asked else None
    elif worked.iteration:
        header = tuple((title,) for title in worked.iteration.header)
        rows = tuple(tuple((x,) for x in trial) for trial in worked.iteration.rows)
        table = model.Table((header,), rows, (Span(say(language, "papers.trials")),))
    return model.WorkedStep(
        heading,
        purpose,
        tuple(
            model.Working(role_label(role, language), math, role == "result")
            for role, math in worked.lines
        ),
        (Span(worked.tolerance),) if worked.tolerance and step.asked else (),
        teller.solution.points(cell) if step.asked else None,
        table,
        table_leads=bool(worked.iteration),
    )


def worked_part(teller: Teller, part: Part) -> Iterator[model.Block]:
    by_step = teller.solution.graph.by_step
    for cells in examples(teller, part):
        first, *others = (worked_step(teller, cell) for cell in cells)
        if part.indices and first.points is not None:
            count, each = len(by_step[cells[0].step.name]), first.points
            share = say(teller.language, "papers.each", points=score_text(each, teller.language))
            note = (*first.tolerance, Span(". " * bool(first.tolerance) + share))
            first = replace(first, points=each * count, tolerance=note)
        yield first
        for other in others:
            purpose = tuple(x for x in other.purpose if x not in first.purpose)
            yield replace(other, purpose=purpose, tolerance=(), points=None)
    if part.indices:
        yield _results(teller, part)


def examples(teller: Teller, part: Part) -> list[list[Cell]]:
    """For each step, the cells to work in full: a typical one, then one for each other case.

    The typical cell is at the same position for all the steps, so that one row can be followed.
    """
    columns = [teller.solution.graph.by_step[step.name] for step in part.steps]
    if not part.indices:
        return columns
    ways = [[way_of(teller, cell) for cell in cells] for cells in columns]
    exceptions = [sum(way[0] is not None for way in row) for row in zip(*ways, strict=True)]
    typical = exceptions.index(min(exceptions))
    found = []
    for cells, own in zip(columns, ways, strict=True):
        first = {own[typical]: cells[typical]}
        for cell, way in zip(cells, own, strict=True):
            first.setdefault(way, cell)
        found.append(list(first.values()))
    return found


def _results(teller: Teller, part: Part) -> model.Table:
    given, names = identifying_inputs(teller, part.steps), [step.name for step in part.steps]
    header = (*row_titles(teller, part.indices, given), *(column_title(teller, n) for n in names))
    rows = tuple(
        (*row_names(teller, at, given), *(value_at(teller, name, at) for name in names))
        for at in teller.solution.graph.places(set(part.indices))
    )
    return model.Table((header,), rows, (Span(say(teller.language, "papers.all_rows")),))


def _rubric(teller: Teller, cell: Cell) -> model.Table:
    """The criteria share the step's points, whatever the exam makes those."""
    language, rubric = teller.language, cell.step.rubric
    scale = teller.solution.points(cell) / (sum(criterion.points for criterion in rubric) or 1)
    header = tuple((Span(say(language, f"papers.{x}")),) for x in ("criterion", "points"))
    rows = tuple(
        (teller.line(x.expects), (Span(score_text(x.points * scale, language)),)) for x in rubric
    )
    return model.Table((header,), rows)
