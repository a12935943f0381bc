"""Write exports to the disk, by default into the exam's folder."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from stepmark.errors import Fault, InputError
from stepmark.exchange.gradebooks import Export
from stepmark.tables.model import DEFAULTS, MAX_BYTES, TableOptions
from stepmark.tables.text import read_file
from stepmark.tables.write import wants_workbook
from stepmark.workflows import export
from stepmark.workflows.built import BuiltExam
from stepmark.workflows.grade import EXPORTED, RESULTS, result_file, write_results
from stepmark.workflows.marking import mark_class, mark_student
from stepmark.workflows.reminders import reminders
from stepmark.workflows.results import Result
from stepmark.workflows.staging import write_whole
from stepmark.workflows.workers import Advance, unwatched

Target = Literal["feedback", "report", "marks", "moodle-xml"] | export.Gradebook


@dataclass(frozen=True)
class ExportOptions:
    """`fill` is the instructor's own gradebook, and `students` narrows the feedback."""

    output: Path | None = None
    fill: Path | None = None
    title: str = ""
    students: tuple[str, ...] = ()
    jobs: int | None = None
    table: TableOptions = DEFAULTS


def export_files(
    built: BuiltExam,
    targets: Sequence[Target],
    options: ExportOptions,
    advance: Advance = unwatched,
) -> tuple[list[Path], list[Fault]]:
    """What was written, and the warnings. The marks are those of this moment."""
    results: list[Result] = []
    if options.students:
        results = [mark_student(built, student) for student in options.students]
    elif set(targets) != {"moodle-xml"}:
        results = mark_class(built, options.jobs, advance)
        write_results(built, results)
    if results and all(result.absent for result in results):
        message = "There are no answers to export marks for."
        raise InputError(Fault(message, "Run stepmark grade first.", str(built.folder)))
    paths, warnings = [], reminders(built) if results else []
    for target in targets:
        paths.append(path := options.output or _default_path(built, target))
        if target == "feedback":
            warnings += export.write_feedback(built, results, path, options.jobs, advance)
            continue
        built.check_targets(path)
        made = _make(built, results, target, path, options)
        write_whole(path, made.data)
        warnings += made.warnings
    return paths, list(dict.fromkeys(warnings))


def _default_path(built: BuiltExam, target: Target) -> Path:
    if target == "moodle-xml":
        return built.folder / "moodle.xml"
    return built.folder / RESULTS / ("marks.xlsx" if target == "marks" else EXPORTED[target])


def _make(
    built: BuiltExam, results: Sequence[Result], target: Target, path: Path, options: ExportOptions
) -> Export:
    if target == "moodle-xml":
        return export.moodle_questions(built)
    if target == "report":
        data = export.report_html(built, results).encode()
    elif target == "marks":
        name = "marks.xlsx" if wants_workbook(path) else "marks.csv"
        data = result_file(built, results, name)
    else:
        assert target != "feedback"
        wants_workbook(path, can=False)
        own = (str(options.fill), read_file(options.fill, MAX_BYTES)) if options.fill else None
        return export.gradebook(built, results, target, own, options.title, options.table)
    return Export(data, tuple(export.provisional(results)))
