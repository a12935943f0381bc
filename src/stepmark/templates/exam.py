"""An exam file: which exercises are set, and how they are printed and marked."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from stepmark.errors import Fault, InputError, suggest
from stepmark.languages import LANGUAGES
from stepmark.notation.functions import round_half_up
from stepmark.tables.text import read_file
from stepmark.templates.fields import (
    FORMAT,
    Flag,
    Format,
    Real,
    Several,
    Spec,
    Translated,
    Words,
    validate,
)
from stepmark.templates.loader import read_template
from stepmark.templates.model import Template
from stepmark.templates.schema import Fraction, Id, Points, StepSpec
from stepmark.templates.source import Folder, Source
from stepmark.templates.values import Inputs, check_inputs
from stepmark.templates.wording import Wording
from stepmark.templates.yaml_file import MAX_BYTES, Keys, YamlFile, read_yaml

_RULE_FIELDS = ("formula", "solve", "eliminate", "between", "choice", "rubric")


class SettingSpec(Spec):
    template: Words | None = None
    """A built-in template's id, or the path of a template from this file's folder."""
    ask: Several | None = None
    """The steps that are asked. By default, those that the template asks."""
    fixed: dict[str, Any] = Field(default_factory=dict)
    """Inputs that are the same for everyone: a past paper, or the course's own constants."""
    steps: dict[str, StepSpec] = Field(default_factory=dict)
    """Changes to the template's steps, such as points, tolerance, ask or formula."""
    conventions: Flag = True
    """Whether the sheet states the template's conventions."""


class ExerciseSpec(SettingSpec):
    id: Id | None = None
    """Its name in answer files. By default, the template's id."""
    points: Points | None = None
    """What it is worth, shared among the asked steps in proportion to their points."""
    pool: Annotated[list[SettingSpec], Field(min_length=1)] | None = None
    """Templates of which each student gets one, in place of `template`."""


class Scale(Spec):
    """How a score becomes the final mark."""

    out_of: Annotated[Real, Field(gt=0)] | None = None
    """The top mark. By default, the exam's points."""
    round_to: Annotated[Real, Field(gt=0)] | None = None
    """Rounds the mark to a multiple of this."""
    rounding: Literal["nearest", "up", "down"] = "nearest"
    """Which way. To the nearest, a half goes up."""
    pass_mark: Annotated[Real, Field(ge=0)] | None = None
    """The least mark that passes, after rounding."""

    def mark(self, score: float, max_score: float) -> float:
        mark = score * self.out_of / max_score if self.out_of and max_score else score
        if self.round_to:
            shift = {"nearest": 0.0, "up": 0.5 - 1e-9, "down": 1e-9 - 0.5}[self.rounding]
            steps = round_half_up(max(round(mark / self.round_to, 9) + shift, 0))
            mark = min(steps * self.round_to, self.out_of or max_score)
        return round(mark, 6)

    def passes(self, mark: float) -> bool | None:
        return None if self.pass_mark is None else mark >= self.pass_mark


class ExamSpec(Spec):
    """A stepmark exam: the exercises that each student gets a variant of."""

    format: Format = FORMAT
    """The version of the file format."""
    title: Translated
    """The heading of every sheet."""
    language: Annotated[str, Field(json_schema_extra={"enum": list(LANGUAGES)})] = "en"
    """The language of sheets, keys and feedback."""
    seed: Words
    """A secret number or text. With a student's id, it settles their numbers."""
    institution: Words = ""
    """Printed above the title."""
    date: Words = ""
    """Printed as written."""
    instructions: Translated | None = None
    """Printed before the first exercise."""
    paper: Literal["a4", "letter", "A4", "Letter"] = "a4"
    """The paper size."""
    follow_through: Fraction = 1
    """The share of its points that a step earns when it is right only after an earlier slip."""
    scale: Scale = Field(default_factory=Scale)
    """The scale and rounding of the final mark."""
    exercises: Annotated[list[ExerciseSpec], Field(min_length=1, max_length=100)]
    """The exercises, in order."""


@dataclass(frozen=True)
class ExamSource:
    """All the files of an exam: its own, and its templates by the references that it uses."""

    file: Source
    templates: Mapping[str, Source]


@dataclass(frozen=True)
class Setting:
    """A template as an exam sets it. Its steps carry the exam's changes."""

    template: Template
    fixed: Inputs
    place: Fault


@dataclass(frozen=True)
class Exercise:
    id: str
    settings: tuple[Setting, ...]
    """One, or a pool."""
    points: float | None


@dataclass(frozen=True)
class Exam:
    source: ExamSource
    title: str
    language: str
    seed: str
    institution: str
    date: str
    instructions: str
    paper: Literal["a4", "letter"]
    follow_through: float
    scale: Scale
    exercises: tuple[Exercise, ...]


def read_exam(path: Path) -> Exam:
    source = Source(str(path), read_file(path, MAX_BYTES))
    return _read(source, lambda reference: Folder.of(reference, path.parent))


def thaw_exam(source: ExamSource) -> Exam:
    """The exam from its frozen files, reading nothing from the disk."""
    return _read(source.file, lambda reference: Folder(source.templates[reference]))


def _read(source: Source, open_folder: Callable[[str], Folder]) -> Exam:
    file = read_yaml(source.data, source.name)
    if "steps" in file.data and "exercises" not in file.data:
        file.report((), "This is a template, not an exam file.", "List it in an exam's exercises.")
        file.raise_faults()
    spec = validate(ExamSpec, file, lambda keys: _drop(file, keys))
    if spec.language not in LANGUAGES:
        choices = " or ".join(f"`{language}`" for language in LANGUAGES)
        file.report(("language",), "There is no such language.", f"Write {choices}.")
    reader = _Exercises(file, open_folder)
    exercises = [reader.exercise(number, item) for number, item in enumerate(spec.exercises)]
    file.raise_faults()
    return Exam(
        ExamSource(source, {name: folder.source() for name, folder in reader.folders.items()}),
        Wording(spec.title, Fault("")).text(spec.language),
        spec.language,
        spec.seed,
        spec.institution,
        spec.date,
        Wording(spec.instructions, Fault("")).text(spec.language) if spec.instructions else "",
        "a4" if spec.paper.lower() == "a4" else "letter",
        spec.follow_through,
        spec.scale,
        tuple(filter(None, exercises)),
    )


def _drop(file: YamlFile, keys: Keys) -> None:
    """Remove the field that has a fault, so that the rest can still be checked."""
    if keys[0] in ("title", "seed"):
        file.data[keys[0]] = "?"
        return
    if keys[0] == "exercises" and len(keys) < 3:
        file.raise_faults()
    path = keys[:3] if keys[0] == "exercises" else keys[:1]
    parent = file.data["exercises"][path[1]] if len(path) == 3 else file.data
    parent.pop(path[-1], None)


class _Exercises:
    def __init__(self, file: YamlFile, open_folder: Callable[[str], Folder]) -> None:
        self.file = file
        self.open_folder = open_folder
        self.folders: dict[str, Folder] = {}
        self.ids: set[str] = set()

    def exercise(self, number: int, spec: ExerciseSpec) -> Exercise | None:
        keys: Keys = ("exercises", number)
        members: list[tuple[Keys, SettingSpec]] = [(keys, spec)]
        if spec.pool:
            members = [((*keys, "pool", n), member) for n, member in enumerate(spec.pool)]
            if spec.model_fields_set != {"id", "points", "pool"}:
                remedy = "Give it those three; put other fields on its members."
                self.file.report(keys, "A pool has an id, points and its list alone.", remedy)
        settings = tuple(filter(None, (self.setting(*member) for member in members)))
        if len(settings) < len(members):
            return None
        name = spec.id or settings[0].template.id
        if name.casefold() in self.ids:
            self.file.report(keys, f"Two exercises are called {name}.", "Give this one an `id`.")
        self.ids.add(name.casefold())
        return Exercise(name, settings, spec.points)

    def setting(self, keys: Keys, spec: SettingSpec) -> Setting | None:
        file = self.file
        if not spec.template:
            file.report(keys, "This exercise has no template.", "Give `template`, or a `pool`.")
            return None
        try:
            if spec.template not in self.folders:
                self.folders[spec.template] = self.open_folder(spec.template)
            folder = self.folders[spec.template]
            template = read_template(folder, lambda own: self.adjust(own, keys, spec))
            check_inputs(template, spec.fixed, lambda name: file.fault((*keys, "fixed", name)))
        except InputError as error:
            for fault in error.faults:
                if not fault.line:
                    file.report((*keys, "template"), fault.message, fault.remedy)
                elif fault not in file.faults:
                    file.faults.append(fault)
            return None
        template = replace(template, shows_conventions=spec.conventions)
        return Setting(template, spec.fixed, file.fault(keys))

    def adjust(self, template: YamlFile, keys: Keys, spec: SettingSpec) -> None:
        """Write the exam's changes into the template's data, each with its place in the exam."""
        found = template.data.get("steps")
        steps = (
            {k: v for k, v in found.items() if isinstance(v, dict)}
            if isinstance(found, dict)
            else {}
        )
        for field, names in (("ask", spec.ask or []), ("steps", list(spec.steps))):
            for name in names:
                if name not in steps:
                    message = f"{spec.template} has no step {name}."
                    remedy = "A repeated step is set as a whole. " * ("[" in name)
                    self.file.report((*keys, field, name), message, remedy + suggest(name, steps))
        if spec.ask is not None and set(spec.ask) <= set(steps):
            template.places["steps",] = self.file.fault((*keys, "ask"))
            for name, step in steps.items():
                step["ask"] = name in spec.ask
        for name in spec.steps.keys() & steps.keys():
            changes = spec.steps[name].model_dump(exclude_unset=True, by_alias=True)
            if changes.keys() & {"formula", "solve", "choice", "rubric"}:
                steps[name] = {k: v for k, v in steps[name].items() if k not in _RULE_FIELDS}
            template.data["steps"][name] = steps[name] | _as_written(changes)
            own = (*keys, "steps", name)
            for inner, place in self.file.places.items():
                if inner[: len(own)] == own and len(inner) > len(own):
                    template.places[inner[len(keys) :]] = place


def _as_written(value: Any) -> Any:
    """Undo the one change that validation makes to a file's data: a text for every language."""
    if isinstance(value, dict):
        return value["*"] if "*" in value else {k: _as_written(v) for k, v in value.items()}
    return [_as_written(item) for item in value] if isinstance(value, list) else value
