"""Build an exam's folder from its file and a roster, or bring one up to date."""

from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path

from stepmark.errors import Fault, InputError
from stepmark.exchange.roster import Roster, Student, read_roster
from stepmark.store import records
from stepmark.store.database import FILE_NAME
from stepmark.store.records import Output
from stepmark.store.revisions import Revision
from stepmark.store.submissions import received_times
from stepmark.tables.model import DEFAULTS, MAX_BYTES, TableOptions
from stepmark.tables.text import read_file
from stepmark.workflows import edits
from stepmark.workflows.blank_forms import stage_answer_forms, stage_key_answers
from stepmark.workflows.built import BuiltExam, freeze
from stepmark.workflows.dealing import Planner
from stepmark.workflows.edition import publish, publish_first
from stepmark.workflows.printing import print_papers
from stepmark.workflows.staging import staging
from stepmark.workflows.workers import Advance, unwatched

_OWN_FOLDERS = ("sheets", "keys", "tex", "print", "results")


@dataclass(frozen=True)
class BuildOptions:
    """Without an `engine`, a folder keeps the one that it was built with."""

    engine: Output | None = None
    jobs: int | None = None
    redraw: bool = False
    table: TableOptions = DEFAULTS


@dataclass(frozen=True)
class Build:
    """`dealt` counts the students who got a new variant, and `documents` those printed."""

    students: int
    dealt: int
    documents: int
    engine: Output
    answer_forms: list[str]
    warnings: tuple[Fault, ...]


def build(
    exam_file: Path,
    students: Path | int,
    folder: Path,
    options: BuildOptions = BuildOptions(),
    advance: Advance = unwatched,
) -> Build:
    """`students` is a roster, or a number of variants for nobody in particular."""
    revision, roster = _read_inputs(exam_file, students, options)
    with staging(folder) as stage, ExitStack() as stack:
        built = stack.enter_context(BuiltExam(folder)) if (folder / FILE_NAME).exists() else None
        if built and not options.redraw:
            revision = _as_harmless_edit(built, revision)
        elif not built:
            _check_unused(folder)
        planner = Planner(built, revision, options.redraw)
        edition = planner.plan(roster.students, isinstance(students, int), options.engine)
        printed = records.read_printed(built.database) if built else {}
        out = print_papers(stage, edition, printed, ("sheets", "keys"), options.jobs, advance)
        stage_key_answers(stage, edition)
        forms = stage_answer_forms(stage, edition, printed, out)
        if built:
            publish(stage, built.database, edition, out)
        else:
            publish_first(stage, edition, out)
    warnings = dict.fromkeys((*roster.warnings, *planner.warnings, *out.warnings))
    engine = edition.record.engine
    return Build(len(roster.students), planner.dealt, out.documents, engine, forms, tuple(warnings))


def _read_inputs(
    exam_file: Path, students: Path | int, options: BuildOptions
) -> tuple[Revision, Roster]:
    faults: list[Fault] = []
    try:
        revision = freeze(exam_file)
    except InputError as error:
        faults += error.faults
    try:
        if isinstance(students, int):
            roster = Roster(tuple(Student(f"{n:03}", "") for n in range(1, students + 1)))
        else:
            roster = read_roster(read_file(students, MAX_BYTES), str(students), options.table)
    except InputError as error:
        faults += error.faults
    try:
        if options.engine == "latex":
            from stepmark.documents.engines import check_engine

            check_engine("latex")
    except InputError as error:
        faults += error.faults
    if faults:
        raise InputError(*faults)
    return revision, roster


def _check_unused(folder: Path) -> None:
    if used := [n for n in _OWN_FOLDERS if (folder / n).is_file() or any((folder / n).glob("*"))]:
        message = f"This folder is not a built exam, and has its own {', '.join(used)}."
        raise InputError(Fault(message, "Choose another folder with -o.", str(folder)))


def _as_harmless_edit(built: BuiltExam, new: Revision) -> Revision:
    """The revision to print from, unless it would change a problem or a mark."""
    old = built.revision()
    if (new := edits.with_frozen_library(new, old)) == old:
        return new
    regrade = f"use stepmark regrade {built.folder} {new.source.file.name}"
    message = "This has changed since the exam was built."
    remedy = (
        "If no sheet is handed out yet, add --redraw. To correct the marking of sheets that are, "
        f"{regrade}."
    )
    places = edits.changed_fields(old, new, "seed", "exercises") + edits.changed_templates(old, new)
    faults = [replace(place, message=message, remedy=remedy) for place in places]
    if received_times(built.database):
        message, remedy = "This would change marks that are given.", f"To see how, {regrade}."
        places = edits.changed_fields(old, new, "scale", "follow_through")
        faults += [replace(place, message=message, remedy=remedy) for place in places]
    if faults:
        raise InputError(*faults)
    return new
