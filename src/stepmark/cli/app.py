"""The `stepmark` command. Each subcommand imports what it needs when it runs."""

import io
import sys
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from stepmark import __version__
from stepmark.cli import (
    authoring,
    building,
    exporting,
    grading,
    practice,
    reviewing,
    serving,
    templates,
)
from stepmark.cli.terminal import complain
from stepmark.errors import Fault, InputError
from stepmark.workflows.collector import slow_collector

_INTERRUPTED = 130

COMMANDS: dict[str, dict[str, Callable[..., None]]] = {
    "Start": {
        "demo": building.demo,
        "new": authoring.new,
        "list": templates.list_templates,
    },
    "Run an exam": {
        # In the order in which an exam meets them.
        "build": building.build,
        "grade": grading.grade,
        "review": reviewing.review,
        "regrade": grading.regrade,
        "export": exporting.export,
    },
    "In the browser": {
        "serve": serving.serve,
        "links": serving.links,
        "schedule": serving.schedule,
        "desk": serving.desk,
        "backup": serving.backup,
    },
    "Work on one exercise": {
        "solve": templates.solve,
        "mark": templates.mark,
        "practice": practice.practice,
        "preview": authoring.preview,
        "check": authoring.check,
        "schema": authoring.schema,
    },
}

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode="rich")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"stepmark {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Exams with different numbers for each student, worked keys, and step-by-step marking.

    Exit status: 0 done; 1 something in your files needs attention; 2 wrong usage.
    """


def _reporting(command: Callable[..., None]) -> Callable[..., None]:
    """Turn a fault in the user's files into a message and exit status 1."""

    @wraps(command)
    def guarded(*args: Any, **options: Any) -> None:
        try:
            command(*args, **options)
        except InputError as error:
            complain(error)
            raise typer.Exit(1) from None
        except KeyboardInterrupt:
            complain("Stopped. Nothing is lost: run the command again to finish.")
            raise typer.Exit(_INTERRUPTED) from None
        except OSError as error:
            if error.filename is None:
                raise
            remedy = "Check the path and its permissions, and close programs that have it open."
            complain(Fault(f"{error.strerror}.", remedy, str(error.filename)))
            raise typer.Exit(1) from None

    return guarded


for _panel, _commands in COMMANDS.items():
    for _name, _command in _commands.items():
        app.command(_name, rich_help_panel=_panel)(_reporting(_command))


def run() -> None:
    # A name or a symbol must not stop a job on a terminal that lacks its letters.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    slow_collector()
    app(prog_name="stepmark")
