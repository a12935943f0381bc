"""The templates that can be practised, and their variants."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from stepmark import api
from stepmark.errors import Fault, InputError
from stepmark.generator.draw import draw, fingerprint
from stepmark.solutions.solution import Solution, solve
from stepmark.tables.text import read_file
from stepmark.templates.model import Template
from stepmark.templates.values import Inputs
from stepmark.templates.yaml_file import MAX_BYTES, read_yaml

MAX_SEED = 999_999_999


@dataclass(frozen=True)
class Shelf:
    """`own` holds the ids of the instructor's templates, which come first."""

    templates: dict[str, Template]
    own: frozenset[str]
    warnings: tuple[Fault, ...]


def stock(folders: Iterable[Path] = (), library: bool = True) -> Shelf:
    """A template of the instructor's takes the place of a built-in one with the same id."""
    own: dict[str, Template] = {}
    warnings: list[Fault] = []
    for folder in folders:
        if not folder.is_dir():
            remedy = "Give the folder that holds your templates."
            raise InputError(Fault("There is no such folder.", remedy, str(folder)))
        for path in sorted(p for p in folder.iterdir() if p.suffix.lower() in (".yaml", ".yml")):
            try:
                if template := _load(path, own):
                    own[template.id] = template
            except InputError as error:
                warnings += [replace(f, message=f"Not served. {f.message}") for f in error.faults]
    names = [name for name in api.list_templates() if library and name not in own]
    built_in = {name: api.load_template(name) for name in names}
    return Shelf(own | built_in, frozenset(own), tuple(warnings))


def _load(path: Path, known: dict[str, Template]) -> Template | None:
    if "exercises" in read_yaml(read_file(path, MAX_BYTES), str(path)).data:
        return None
    template = api.load_template(path)
    if template.id in known:
        message = f"{known[template.id].source.name} has the id {template.id} too."
        raise InputError(Fault(message, "Give each template its own.", str(path)))
    return template


def is_alike(template: Template, examined: Template) -> bool:
    """Whether one works the other out: by its id, or as a copy with most of the same formulas."""
    if template.id == examined.id:
        return True
    formulas = {step.rules[0].trees for step in template.steps.values() if step.rules}
    asked = [step.rules[0].trees for step in examined.steps.values() if step.asked and step.rules]
    return 2 * sum(trees in formulas for trees in asked) > len(asked)


def practice_variant(template: Template, seed: int, dealt: Iterable[Inputs]) -> Solution | None:
    """The variant of `stepmark solve --seed`, unless an exam has dealt it: then the next draw.

    None if there is no other. An exam's seeds hold a student's id, so they are never a number.
    """
    return _variant(template, seed, frozenset(fingerprint(template, inputs) for inputs in dealt))


@lru_cache(maxsize=256)
def _variant(template: Template, seed: int, taken: frozenset[str]) -> Solution | None:
    inputs = draw(template, seed, taken=taken)
    return None if fingerprint(template, inputs) in taken else solve(template, inputs)
