"""`list`, `solve` and `mark`: one template, with no exam around it."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from stepmark.cli.options import AsJson, InputsFile, Language, Pins, Seed, TemplateName
from stepmark.cli.terminal import show, table, warn
from stepmark.errors import Fault, InputError
from stepmark.languages import say

if TYPE_CHECKING:
    from stepmark.solutions.solution import Solution

_MAX_JSON_BYTES = 5_000_000


def list_templates(as_json: AsJson = False, language: Language = "en") -> None:
    """List the built-in templates.

    Example: stepmark list --language it
    """
    import stepmark

    titles = {
        name: stepmark.load_template(name).title_in(language) for name in stepmark.list_templates()
    }
    if as_json:
        _print_json([{"id": name, "title": title} for name, title in titles.items()])
    else:
        table(("Template", "Title"), titles.items())


def solve(
    template: TemplateName,
    seed: Seed = None,
    inputs: InputsFile = None,
    pins: Pins = None,
    as_json: AsJson = False,
    language: Language = "en",
) -> None:
    """Print one variant's inputs and its key.

    Example: stepmark solve crankshaft --seed 7 --set d=40
    """
    from stepmark.cli.problem_text import print_inputs, print_key

    solution = solve_as_asked(template, seed, inputs, pins)
    if as_json:
        _print_json(solution.to_dict())
    else:
        show(solution.template.title_in(language) + "\n")
        print_inputs(solution, language)
        show()
        print_key(solution, language)


def mark(
    template: TemplateName,
    answers: Annotated[Path, typer.Option(help='A JSON file such as {"Kf": "1,9"}.')],
    seed: Seed = None,
    inputs: InputsFile = None,
    pins: Pins = None,
    as_json: AsJson = False,
    language: Language = "en",
) -> None:
    """Mark one set of answers, step by step.

    Example: stepmark mark crankshaft --seed 7 --answers answers.json
    """
    from stepmark.grader.mark import mark as mark_answers
    from stepmark.notation.numbers import format_number

    solution = solve_as_asked(template, seed, inputs, pins)
    given = _read_json(answers, "answers")
    marking = _naming(answers, lambda: mark_answers(solution, given, language))
    if as_json:
        _print_json(marking.to_dict())
        return

    def points(score: float, out_of: float) -> str:
        return f"{format_number(score, language)}/{format_number(out_of, language)}"

    header = [say(language, f"terminal.{c}") for c in ("step", "answer", "verdict", "score", "why")]
    rows = [
        (
            step.id,
            "" if given.get(step.id) is None else given[step.id],
            say(language, f"marking.verdict_{step.verdict}"),
            points(step.score, step.max_score),
            step.message,
        )
        for step in marking.steps
    ]
    table(header, rows, right={3})
    show("\n" + say(language, "terminal.total", points=points(marking.score, marking.max_score)))
    if waiting := sum(step.needs_review for step in marking.steps):
        show(say(language, "terminal.to_review", count=waiting))


def solve_as_asked(
    template: str, seed: int | None, inputs: Path | None, pins: list[str] | None
) -> "Solution":
    """A file of inputs is the whole problem, unless a seed is given to draw the rest."""
    import stepmark

    loaded = stepmark.load_template(template)
    fixed = (_read_json(inputs, "inputs") if inputs else {}) | dict(map(_pin, pins or ()))
    if seed is not None or not inputs:
        fixed = _naming(inputs, lambda: stepmark.draw(loaded, seed or 0, fixed))
    solution: Solution = _naming(inputs, lambda: stepmark.solve(loaded, fixed))
    warn(solution.warnings)
    return solution


def _pin(text: str) -> tuple[str, Any]:
    name, equals, value = (part.strip() for part in text.partition("="))
    if not equals:
        raise typer.BadParameter(f"Write --set NAME=VALUE, not {text}.")
    if not value.startswith("["):
        return name, value
    try:
        return name, json.loads(value)
    except (ValueError, RecursionError):
        raise typer.BadParameter(f"Write a list as {name}=[1, 2.5], not {value}.") from None


def _naming(path: Path | None, job: Any) -> Any:
    """Run the job, and place the faults that have no file of their own in this one."""
    from dataclasses import replace

    try:
        return job()
    except InputError as error:
        name = str(path or "")
        raise InputError(*(replace(f, file=f.file or name) for f in error.faults)) from None


def _read_json(path: Path, wrapper: str) -> dict[str, Any]:
    """An object, or the one under `wrapper`, so that the output of `solve --json` can be used."""
    from stepmark.tables.text import decode_document, read_file

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        names = [name for name, _ in pairs]
        if len(found := dict(pairs)) < len(pairs):
            repeated = next(name for name in found if names.count(name) > 1)
            raise InputError(Fault(f"{repeated} is given twice.", "Keep one.", str(path)))
        return found

    try:
        data = json.loads(
            decode_document(read_file(path, _MAX_JSON_BYTES), str(path)), object_pairs_hook=unique
        )
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        message = f"This is not valid JSON: {getattr(error, 'msg', 'it is too large')}."
        remedy = 'Write it as {"name": "1,5", "other": 2}, with texts in double quotes.'
        raise InputError(
            Fault(message, remedy, str(path), getattr(error, "lineno", None))
        ) from None
    if not isinstance(data, dict):
        raise InputError(Fault("This is not a JSON object.", 'Write {"name": value}.', str(path)))
    return data[wrapper] if isinstance(data.get(wrapper), dict) else data


def _print_json(data: object) -> None:
    print(json.dumps(data, indent=2, allow_nan=False))
