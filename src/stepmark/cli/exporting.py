"""`export`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from stepmark.cli.options import Encoding, Folder, IdColumn, Jobs, Separator, SheetName
from stepmark.cli.terminal import progress, show, warn


class Target(StrEnum):
    feedback = "feedback"
    report = "report"
    marks = "marks"
    moodle_xml = "moodle-xml"
    moodle_grades = "moodle-grades"
    moodle_worksheet = "moodle-worksheet"
    canvas = "canvas"


def export(
    folder: Folder,
    to: Annotated[
        list[Target],
        typer.Option(
            metavar="WHAT", help=f"{', '.join(Target)}. Repeat it for several.", show_choices=False
        ),
    ],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="The file, or feedback's folder. By default in DIR."),
    ] = None,
    fill: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Your own worksheet or Canvas gradebook, to fill in."),
    ] = None,
    title: Annotated[
        str, typer.Option(help="The gradebook's assignment. By default, the exam's title.")
    ] = "",
    student: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Feedback for this student alone.")
    ] = None,
    jobs: Jobs = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    separator: Separator = None,
    id_column: IdColumn = None,
) -> None:
    """Write feedback PDFs, the class report, gradebook files or a Moodle quiz.

    Example: stepmark export built --to feedback --to report
    """
    targets = list(dict.fromkeys(to))
    fillable = {Target.moodle_worksheet, Target.canvas}.intersection(targets)
    for wrong, message in (
        (output and len(targets) > 1, "-o goes with one --to."),
        (fill and len(fillable) != 1, "--fill goes with one --to: moodle-worksheet or canvas."),
        (student and targets != [Target.feedback], "--student goes with --to feedback alone."),
        (fill and output and fill.resolve() == output.resolve(), "-o would replace your download."),
    ):
        if wrong:
            raise typer.BadParameter(message)

    from stepmark.tables.model import TableOptions
    from stepmark.workflows.built import BuiltExam
    from stepmark.workflows.export_files import ExportOptions, export_files

    reading = TableOptions(encoding, sheet, separator, id_column)
    options = ExportOptions(output, fill, title, tuple(student or ()), jobs, reading)
    with BuiltExam(folder) as built, progress("Exporting") as advance:
        paths, warnings = export_files(built, [t.value for t in targets], options, advance)
    warn(warnings)
    for path in paths:
        show(f"Wrote {path}")
