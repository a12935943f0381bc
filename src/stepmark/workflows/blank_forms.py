"""The tables that a build writes: those to type answers into, and the one with the keys."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from stepmark.errors import Fault
from stepmark.exchange.answer_forms import answers_csv, answers_workbook
from stepmark.exchange.blueprint import Blueprint, Column
from stepmark.notation.units import unit_label
from stepmark.solutions.prose import Teller
from stepmark.solutions.solution import KeyStep, Solution
from stepmark.store.records import Printed
from stepmark.store.submissions import KEY_ANSWERS
from stepmark.templates.exam import Exam
from stepmark.templates.wording import has_fields
from stepmark.workflows.built import blueprint_of, exam_of, solve_variant
from stepmark.workflows.collect import form_stamp
from stepmark.workflows.edition import Edition, Printout
from stepmark.workflows.staging import Stage, write_whole


def merge_columns(
    exam: Exam, known: Sequence[Column], solutions: Iterable[tuple[str, Solution]]
) -> tuple[Column, ...]:
    """The known columns and those of these keys, in the order of the sheets."""
    found: dict[str, Column] = {}
    for exercise, solution in {(e, s.graph): (e, s) for e, s in solutions}.values():
        teller = Teller(solution, exam.language)
        for column in (_column(exercise, step, teller) for step in solution.steps if step.asked):
            found[column.id] = _shared(found.get(column.id, column), column)
    names = (f"{e.id}.{n}" for e in exam.exercises for s in e.settings for n in s.template.steps)
    order = {name: number for number, name in enumerate(dict.fromkeys(names))}

    def place(column: Column) -> tuple[int, list[int]]:
        name, _, position = column.id.partition("[")
        return order.get(name, len(order)), [int(n) for n in re.findall(r"\d+", position)]

    return tuple(sorted(({c.id: c for c in known} | found).values(), key=place))


def _column(exercise: str, key: KeyStep, teller: Teller) -> Column:
    step, language = key.cell.step, teller.language
    is_shared = step.label and not has_fields(step.label.text(language))
    return Column(
        f"{exercise}.{key.id}",
        teller.text(step.label, key.cell.at) if is_shared else "",
        unit_label(step.unit, language) if step.kind == "number" else "",
        step.kind,
        tuple(step.quantity.options) if step.kind == "choice" else (),
    )


def _shared(one: Column, other: Column) -> Column:
    """Templates of a pool may use one name for different steps."""
    return Column(
        one.id,
        one.label if one.label == other.label else "",
        one.unit if one.unit == other.unit else "",
        other.kind if one.kind == "open" else one.kind,
        one.options if one.options == other.options else (),
    )


def _blueprint(edition: Edition) -> Blueprint:
    """Of the sheets that are in use."""
    whole = blueprint_of(edition.record, edition.enrolments, edition.handouts)
    papers = tuple(paper for paper in whole.papers if paper.variant)
    used = {column for columns in {paper.columns for paper in papers} for column in columns}
    return replace(whole, papers=papers, columns=tuple(c for c in whole.columns if c.id in used))


def stage_key_answers(stage: Stage, edition: Edition) -> None:
    values = {}
    for enrolment, handout in edition.papers():
        solved = solve_variant(exam_of(edition.revision(handout.key_revision)), handout.variant)
        texts = {f"{name}.{step.id}": step.text for name, s in solved for step in s.steps}
        values[enrolment.student.id] = {column: texts.get(column, "") for column in handout.columns}
    data, path = answers_csv(_blueprint(edition), values), stage.folder / KEY_ANSWERS
    if not path.is_file() or path.read_bytes() != data:
        write_whole(stage.new / KEY_ANSWERS, data)


def stage_answer_forms(
    stage: Stage, edition: Edition, printed: Mapping[str, Printed], out: Printout
) -> list[str]:
    """A table that someone has saved is left alone, and the new one gets the next free name.

    Returns the names of those that are up to date.
    """
    blueprint, names = _blueprint(edition), []
    for suffix, data in (("xlsx", answers_workbook(blueprint)), ("csv", answers_csv(blueprint))):
        first, blank = f"answers.{suffix}", Printed(form_stamp(data))
        for number in count(1):
            name = f"answers-{number}.{suffix}" if number > 1 else first
            path = stage.folder / name
            if path.exists() and printed.get(name) == blank:
                break
            if not path.exists() or printed.get(name) == Printed(form_stamp(path.read_bytes())):
                write_whole(stage.new / name, data)
                out.files[name] = blank
                if name != first:
                    message = "Someone has typed into this table, so it is left as it is."
                    remedy = f"{name} is up to date and empty; stepmark grade reads both."
                    out.warnings.append(Fault(message, remedy, str(stage.folder / first)))
                break
        names.append(name)
    return names
