"""`new`, `preview`, `check` and `schema`: for those who write templates and exam files."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from stepmark.cli.options import InputsFile, Language, Pins, Seed, TemplateName
from stepmark.cli.templates import solve_as_asked
from stepmark.cli.terminal import progress, show, table, warn
from stepmark.errors import InputError

_WATCH_SECONDS = 0.5


class PdfEngine(StrEnum):
    typst = "typst"
    latex = "latex"


class FileKind(StrEnum):
    template = "template"
    exam = "exam"


def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write them.")],
    language: Language = "en",
) -> None:
    """Write an exam file, a roster and a template to start from.

    Example: stepmark new june
    """
    from stepmark.workflows.starter import write_starter

    for path in write_starter(folder, language):
        show(f"Wrote {path}")
    exam, roster, built = (folder / name for name in ("exam.yaml", "roster.csv", "built"))
    show(f"\nNext: stepmark build {exam} --roster {roster} -o {built}")


def preview(
    template: TemplateName,
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder.")] = Path("preview"),
    seed: Seed = None,
    inputs: InputsFile = None,
    pins: Pins = None,
    language: Language = "en",
    engine: Annotated[PdfEngine, typer.Option(help="What makes the PDFs.")] = PdfEngine.typst,
    watch: Annotated[bool, typer.Option("--watch", help="Make them again on each change.")] = False,
) -> None:
    """Make one sheet and its key.

    Example: stepmark preview beam.yaml --watch
    """
    import time

    from stepmark.workflows.preview import changes, write_preview

    def make() -> None:
        solution = solve_as_asked(template, seed, inputs, pins)
        paths, warnings = write_preview(solution, language, engine.value, output)
        warn(warnings)
        show("Wrote " + " and ".join(map(str, paths)))

    if not watch:
        make()
        return
    show("Watching for changes. Ctrl-C stops.")
    seen = None
    try:
        while True:
            if (now := changes(Path(template), output)) != seen:
                seen = now
                try:
                    make()
                except InputError as error:
                    show(error)
            time.sleep(_WATCH_SECONDS)
    except KeyboardInterrupt:
        show()


def check(
    file: Annotated[
        str, typer.Argument(metavar="TEMPLATE|EXAM", help="A built-in id, a template or an exam.")
    ],
    count: Annotated[int, typer.Option(min=1, metavar="N", help="How many variants to try.")] = 200,
    engine: Annotated[PdfEngine, typer.Option(help="What makes the PDFs.")] = PdfEngine.typst,
) -> None:
    """Test a template or an exam over many variants.

    Example: stepmark check beam.yaml --count 1000
    """
    from stepmark.workflows.check import check_file

    with progress("Checking") as advance:
        reports = check_file(file, count, engine.value, advance)
    for report in reports:
        show(f"{report.title}: {report.variants} different variants in {report.draws} draws")
        if report.estimate:
            show(f"There are {report.estimate} in all.")
        rows = [(r.step, r.spread, r.unit, f"{r.copied:.1%}") for r in report.answers]
        show()
        table(("Step", "Answers", "Unit", "Passes on another sheet"), rows, right={3})
        show()
        warn(report.warnings)
    if faults := [fault for report in reports for fault in report.faults]:
        raise InputError(*faults)
    show("No faults found.")


def schema(
    kind: Annotated[FileKind, typer.Argument(metavar="template|exam", help="Which kind of file.")],
) -> None:
    """Print the JSON Schema that lets an editor complete and check a file.

    Example: stepmark schema template > template.schema.json
    """
    from stepmark.templates.json_schema import json_schema

    print(json.dumps(json_schema(kind.value), indent=2))
