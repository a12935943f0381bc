"""`build` and `demo`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from stepmark.cli.class_text import counted, show_marks
from stepmark.cli.options import Encoding, IdColumn, Jobs, Language, Separator, SheetName
from stepmark.cli.terminal import progress, show, warn

_LARGE_CLASS = 50
_BYTES_PER_STUDENT = 30
_MOST_VARIANTS = 100_000


class Engine(StrEnum):
    typst = "typst"
    latex = "latex"
    none = "none"


def build(
    exam: Annotated[Path, typer.Argument(metavar="EXAM.yaml", help="The exam file.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder.")],
    roster: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table of the students' ids and names.")
    ] = None,
    count: Annotated[
        int | None,
        typer.Option(min=1, max=_MOST_VARIANTS, metavar="N", help="Numbered sheets, no roster."),
    ] = None,
    engine: Annotated[
        Engine | None, typer.Option(help="What makes the PDFs. By default typst, or as before.")
    ] = None,
    redraw: Annotated[
        bool, typer.Option("--redraw", help="Deal the problems again from the files as they are.")
    ] = False,
    jobs: Jobs = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    separator: Separator = None,
    id_column: IdColumn = None,
) -> None:
    """Make a sheet and a worked key for each student.

    Run it again to add a student or correct a name: nobody's problem changes.

    Example: stepmark build exam.yaml --roster roster.csv -o built
    """
    students = roster or count
    if students is None or (roster and count):
        raise typer.BadParameter("Give either --roster FILE or --count N.")

    from stepmark.tables.model import TableOptions
    from stepmark.workflows.workers import head_start

    reading = TableOptions(encoding, sheet, separator, id_column)
    size = roster.stat().st_size // _BYTES_PER_STUDENT if roster and roster.is_file() else count
    is_large = (size or 0) >= _LARGE_CLASS and (redraw or not output.exists())
    rehearsal = "stepmark.workflows.printing", "rehearse", exam, engine.value if engine else "typst"
    with head_start(jobs if is_large else 1, *rehearsal):
        from stepmark.workflows import build as building

        options = building.BuildOptions(engine.value if engine else None, jobs, redraw, reading)
        with progress("Building") as advance:
            done = building.build(exam, students, output, options, advance)
    warn(done.warnings)
    who = counted(done.students, "student" if roster else "numbered sheet")
    made = f"{counted(done.dealt, 'new variant')}, {counted(done.documents, 'document')} made"
    show(f"{who}: {made if done.documents else 'every sheet and key is up to date'}.")
    if done.engine == "none":
        _show_places({"LaTeX sources": output / "tex"})
    else:
        _show_places(
            {
                "Sheets": output / "sheets",
                "All, to print": output / "print" / "sheets.pdf",
                "Worked keys": output / "keys",
            }
        )
    _show_places({"Type answers into": " or ".join(str(output / x) for x in done.answer_forms)})
    show(f"Then: stepmark grade {output}")


def demo(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to.")] = Path("demo"),
    language: Language = "en",
) -> None:
    """Run the whole job on a made-up class: build, mark, and write feedback.

    Example: stepmark demo
    """
    from stepmark.workflows.demo import run_demo

    with progress("Making the demo") as advance:
        done = run_demo(folder, language, advance)
    warn(done.warnings)
    show("A made-up class, with simulated answers. Each student has different numbers.\n")
    show_marks(done.results, folder)
    show()
    _show_places(
        {
            "A sheet": folder / "sheets" / "1003.pdf",
            "Its worked key": folder / "keys" / "1003.pdf",
            "Its feedback": folder / "results" / "feedback" / "1003.pdf",
            "The class report": folder / "results" / "report.html",
            "The marks": folder / "results" / "marks.csv",
        }
    )
    show("For an exam of your own: stepmark new DIR")


def _show_places(places: dict[str, Path | str]) -> None:
    for what, place in places.items():
        show(f"  {what:<18} {place}")
