"""Load a template: from its file to a checked `Template`, or to all of its faults at once."""

from collections.abc import Callable
from dataclasses import replace
from math import prod

from stepmark.mechanics.frame import Frame, FrameError, Load, Member
from stepmark.notation.scope import Quantity
from stepmark.notation.tree import FormulaError
from stepmark.notation.units import parse_unit
from stepmark.templates.fields import validate
from stepmark.templates.figures import FigureReader
from stepmark.templates.frames import FRAME_FUNCTIONS, Statics
from stepmark.templates.inputs import read_inputs
from stepmark.templates.model import Index, Template
from stepmark.templates.reader import Reader
from stepmark.templates.schema import FrameSpec, TemplateSpec
from stepmark.templates.source import Folder
from stepmark.templates.steps import read_steps
from stepmark.templates.yaml_file import Keys, YamlFile, read_yaml

MAX_CELLS = 20_000
_NAMED = ("inputs", "steps", "indices", "tables", "laws", "figures")
_STAND_INS = {"id": "template", "title": "?", "statement": "?"}


def read_template(folder: Folder, adjust: Callable[[YamlFile], None] | None = None) -> Template:
    """`adjust` may change the file's data first, as an exam does."""
    file = read_yaml(folder.data, folder.name)
    if "exercises" in file.data and "steps" not in file.data:
        file.report((), "This is an exam file, not a template.", "Give one of its templates.")
        file.raise_faults()
    if adjust:
        adjust(file)
    broken: set[str] = set()
    spec = validate(TemplateSpec, file, lambda keys: _drop(file, keys, broken))
    reader = Reader(file, folder, broken)
    indices = _read_indices(spec, reader)
    for head, body in spec.laws.items():
        with reader.part("laws", head, name=head.partition("(")[0].strip()):
            reader.define(head, body)
    inputs = read_inputs(spec, reader)
    frame = _read_frame(spec.frame, reader) if spec.frame else None
    steps = read_steps(spec.steps, reader)
    requirements = []
    for number, text in enumerate(spec.require):
        with reader.part("require", number):
            requirements.append(reader.condition(("require", number), text))
    figures = []
    for name, figure in spec.figures.items():
        with reader.part("figures", name):
            figures.append(FigureReader(reader, frame, set(spec.steps) | broken).read(name, figure))
    title = reader.wording(("title",), spec.title)
    statement = reader.wording(("statement",), spec.statement)
    conventions = reader.optional(("conventions",), spec.conventions)
    reader.check_wordings({name for name, step in spec.steps.items() if not step.rubric})
    if not file.faults and not any(step.asked for step in steps.values()):
        file.report(("steps",), "No step is asked.", "Add a step, or ask one.")
    quantities = reader.scope.quantities.values()
    if sum(prod(max(indices[i].counts) for i in q.indices) for q in quantities) > MAX_CELLS:
        file.report(("indices",), f"A variant may have {MAX_CELLS} values.", "Lower the counts.")
    file.raise_faults()
    return Template(
        id=spec.id,
        source=folder.source(),
        title=title,
        statement=statement,
        conventions=conventions,
        scope=reader.scope,
        indices=indices,
        inputs={name: inputs[name] for name in spec.inputs},
        steps={name: steps[name] for name in spec.steps},
        input_order=tuple(inputs),
        step_order=tuple(steps),
        requirements=tuple(requirements),
        figures=tuple(figures),
        wordings=tuple(wording for _, wording, _ in reader.wordings),
    )


def _drop(file: YamlFile, keys: Keys, broken: set[str]) -> None:
    """Remove the part that has a fault, and note its name so that it causes no others."""
    section = keys[0]
    if section in _NAMED and len(keys) > 1:
        name = str(keys[1])
        file.data[section].pop(name, None)
        broken.add(f"tables.{name}" if section == "tables" else name.partition("(")[0])
    elif section in _STAND_INS:
        file.data[section] = _STAND_INS[str(section)]
    elif section in ("frame", "require", "conventions"):
        file.data.pop(section, None)
        broken.update(FRAME_FUNCTIONS if section == "frame" else ())
    else:
        file.raise_faults()


def _read_indices(spec: TemplateSpec, reader: Reader) -> dict[str, Index]:
    indices = {}
    for name, index in spec.indices.items():
        with reader.part("indices", name, name=name):
            reader.check_name(name)
            label = reader.optional(("indices", name, "label"), index.label)
            indices[name] = Index(name, tuple(index.count), label)
            reader.declare(Quantity(name, name, indices=(name,)))
    reader.scope = replace(reader.scope, indices=tuple(indices))
    return indices


def _read_frame(spec: FrameSpec, reader: Reader) -> Frame | None:
    """The frame with rules for its lengths and sizes. Formulas can use it from here on."""
    with reader.part("frame"):
        members, loads, start = [], [], spec.clamp
        for number, member in enumerate(spec.members):
            keys: Keys = ("frame", "members", number, "length")
            length = reader.formula(keys, member.length, parse_unit("m"))
            members.append(Member(start, member.to, member.along, length))
            start = member.to
        for name, load in spec.loads.items():
            if (load.force is None) == (load.moment is None):
                raise FormulaError(f"Load {name} is a force or a moment.", "Give one of the two.")
            keys = ("frame", "loads", name, "force" if load.force else "moment")
            unit = parse_unit("N" if load.force else "N*m")
            size = reader.formula(keys, load.force or load.moment or "", unit)
            loads.append(Load(name, load.at, "force" if load.force else "moment", load.along, size))
        try:
            frame = Frame(tuple(members), tuple(loads))
        except FrameError as error:
            raise FormulaError(str(error)) from None
        for rule in (*(m.length for m in members), *(load.size for load in loads)):
            if not rule.needs or any(reader.scope.quantities[n].indices for n in rule.needs):
                remedy = "Make it a single input, with a unit."
                raise FormulaError(f"{rule.place.value} cannot be a length or a load.", remedy)
        reader.statics = Statics(
            Frame(
                tuple(replace(member, length=member.length.formula) for member in members),
                tuple(replace(load, size=load.size.formula) for load in loads),
            )
        )
        return frame
    reader.broken.update(FRAME_FUNCTIONS)
    return None
