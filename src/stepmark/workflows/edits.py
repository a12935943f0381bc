"""What has changed in an exam's files since it was built, and whether its problems allow that."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from stepmark.errors import Fault, InputError
from stepmark.generator.variants import Problem, solve_problem
from stepmark.solutions.givens import inputs_on_paper
from stepmark.solutions.solution import Solution, solve
from stepmark.store.records import Handout
from stepmark.store.revisions import Revision
from stepmark.templates.exam import Exam, Exercise
from stepmark.templates.model import Column, Rule
from stepmark.templates.source import Source, library_ids
from stepmark.templates.yaml_file import read_yaml
from stepmark.workflows.built import solve_variant

_STAY = "The numbers that students saw cannot change."


def with_frozen_library(new: Revision, old: Revision) -> Revision:
    """An upgrade of stepmark is no edit, so built-in templates stay as they were frozen."""
    frozen = {name: old.source.templates.get(name) for name in library_ids()}
    templates = {name: frozen.get(name) or own for name, own in new.source.templates.items()}
    return Revision.of(replace(new.source, templates=templates))


def changed_fields(old: Revision, new: Revision, *fields: str) -> list[Fault]:
    """The places of those fields of the exam file that differ."""
    before, after = (read_yaml(r.source.file.data, r.source.file.name) for r in (old, new))
    differing = (name for name in fields if before.data.get(name) != after.data.get(name))
    return [replace(after.fault((name,)), value="") for name in differing]


def changed_templates(old: Revision, new: Revision) -> list[Fault]:
    """The places of the templates that differ by more than comments and layout."""
    return [
        Fault("", file=source.name)
        for name, source in new.source.templates.items()
        if name in old.source.templates and not _same(old.source.templates[name], source)
    ]


def _same(one: Source, other: Source) -> bool:
    if one.attachments != other.attachments:
        return False
    # As text, since the order of steps and inputs matters.
    return (
        one.data == other.data or len({repr(read_yaml(s.data, "").data) for s in (one, other)}) == 1
    )


def correction_faults(printed: Exam, corrected: Exam, handout: Handout) -> list[Fault]:
    """Why a sheet that was `printed` from one exam cannot be marked by the `corrected` one."""
    seen = dict(solve_variant(printed, handout.variant))
    problems = {problem.exercise: problem for problem in handout.variant.problems}
    faults: list[Fault] = []
    for exercise in corrected.exercises:
        problem, place = problems.get(exercise.id), exercise.settings[0].place
        if not problem or exercise.id not in seen:
            message = f"The sheets have no exercise {exercise.id}."
            faults.append(replace(place, message=message, remedy="Keep the exercises' ids."))
        elif [s.template.id for s in exercise.settings] != _template_ids(printed, exercise.id):
            message = f"The sheets have other templates for {exercise.id}."
            faults.append(replace(place, message=message, remedy="Keep them, in their order."))
        else:
            try:
                faults += _problem_faults(seen[exercise.id], exercise, problem, handout)
            except InputError as error:
                faults += [_placed(fault, place) for fault in error.faults]
    return faults


def _template_ids(exam: Exam, exercise: str) -> list[str]:
    return [s.template.id for e in exam.exercises if e.id == exercise for s in e.settings]


def _placed(fault: Fault, place: Fault) -> Fault:
    return fault if fault.file else replace(place, message=fault.message, remedy=_STAY)


def _problem_faults(
    seen: Solution, exercise: Exercise, problem: Problem, handout: Handout
) -> Iterator[Fault]:
    setting = exercise.settings[problem.member]
    solution = solve_problem(exercise, problem)
    yield from _input_faults(seen, solution, setting.fixed, setting.place)
    for key in solution.steps:
        step, before = key.cell.step, seen.template.steps.get(key.cell.step.name)
        if f"{exercise.id}.{key.id}" not in handout.columns:
            if key.asked:
                message = f"The sheets have no box for {step.name}."
                yield replace(step.place, message=message, remedy="Give it `ask: false`.")
        elif before and step.kind == before.kind == "number" and _unit(before) != _unit(step):
            message = f"The sheets ask for {step.name} in {before.unit.text or 'no unit'}."
            yield replace(step.place, message=message, remedy="Keep that unit.")


def _unit(owner: Any) -> object:
    return owner.quantity.unit.dimension, f"{owner.quantity.unit.factor:.9e}"


def _input_faults(
    seen: Solution, solution: Solution, fixed: Mapping[str, Any], place: Fault
) -> Iterator[Fault]:
    template, inputs = solution.template, seen.inputs
    if fixed:
        pinned = solve(template, {**inputs, **fixed}, verify=False).inputs
        for name in (name for name in fixed if pinned[name] != inputs.get(name)):
            yield replace(place, message=f"`fixed` gives {name} another value.", remedy=_STAY)
    used = template.inputs_used_by_steps()
    for name, entry in template.inputs.items():
        before, is_derived = seen.template.inputs.get(name), isinstance(entry.way, Column | Rule)
        is_settled = is_derived or entry.is_constant
        if not before or name not in inputs:
            if name in used and not is_settled and name not in fixed:
                message = f"The sheets give no {name}."
                yield replace(entry.place, message=message, remedy=_STAY)
        elif _unit(before) != _unit(entry):
            message = f"The sheets give {name} in {before.quantity.unit.text or 'no unit'}."
            yield replace(entry.place, message=message, remedy=_STAY)
        elif is_settled and name not in fixed and _definition(before) != _definition(entry):
            others = {other: value for other, value in inputs.items() if other != name}
            anew = solve(template, others, verify=False).inputs.get(name)
            if anew != inputs[name] and name in inputs_on_paper(seen.template):
                message = f"This gives {name} another value than the students had."
                remedy = f"{_STAY} Correct the formulas of the steps that use it."
                yield replace(entry.place, message=message, remedy=remedy)


def _definition(entry: Any) -> object:
    return entry.way, entry.round_to, entry.figures
