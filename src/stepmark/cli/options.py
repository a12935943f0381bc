"""Arguments and options that several of the exam's commands share."""

from pathlib import Path
from typing import Annotated

import typer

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
