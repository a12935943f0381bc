"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from stepmark.languages import LANGUAGES

_FILES = "For an ambiguous table"

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The built exam.")]
Jobs = Annotated[
    int | None,
    typer.Option(min=1, metavar="N", help="How many processes. By default the cores, up to 4."),
]
Encoding = Annotated[
    str | None, typer.Option(help="Its code page, such as cp1250.", rich_help_panel=_FILES)
]
SheetName = Annotated[
    str | None, typer.Option(help="The workbook's sheet: a name or number.", rich_help_panel=_FILES)
]
Separator = Annotated[
    str | None, typer.Option(help="What parts its cells, or `tab`.", rich_help_panel=_FILES)
]
IdColumn = Annotated[
    str | None, typer.Option(help="The ids' column: a heading or number.", rich_help_panel=_FILES)
]


def _language(value: str) -> str:
    if value not in LANGUAGES:
        raise typer.BadParameter(f"Use {' or '.join(LANGUAGES)}.")
    return value


def template_names(incomplete: str) -> list[str]:
    """For the shell's completion. Where none fits, the shell offers files."""
    from stepmark.templates.source import library_ids

    return [name for name in library_ids() if incomplete and name.startswith(incomplete)]


TemplateName = Annotated[
    str,
    typer.Argument(
        metavar="TEMPLATE", help="A built-in id, or a template file.", autocompletion=template_names
    ),
]
Seed = Annotated[int | None, typer.Option(help="Which variant to draw.")]
InputsFile = Annotated[
    Path | None,
    typer.Option("--inputs", help="A JSON file of inputs. With --seed, the rest are drawn."),
]
Pins = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Pin an input. May be repeated."),
]
Language = Annotated[
    str,
    typer.Option(
        callback=_language, autocompletion=lambda: LANGUAGES, help=f"{' or '.join(LANGUAGES)}."
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
