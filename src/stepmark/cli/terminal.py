"""Printing to the terminal. Every text is printed as it is, never read as markup."""

import re
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager

from stepmark.errors import Fault

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_WIDTH_IN_A_PIPE = 120


def _safe(text: object) -> str:
    return _CONTROL.sub("\ufffd", str(text))


def show(text: object = "") -> None:
    print(_safe(text), flush=True)


def complain(text: object) -> None:
    print(_safe(text), file=sys.stderr)


def warn(faults: Iterable[Fault]) -> None:
    for fault in faults:
        complain(f"warning: {fault}")


def table(
    header: Sequence[str], rows: Iterable[Sequence[object]], right: Collection[int] = ()
) -> None:
    """`right` lists the columns of numbers. The last column wraps first."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    grid = Table(box=box.SIMPLE_HEAD, show_header=bool(header), show_edge=False, pad_edge=False)
    for number, title in enumerate(header):
        grid.add_column(
            Text(title), justify="right" if number in right else "left", overflow="fold"
        )
    for row in rows:
        grid.add_row(*(Text(_safe(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else _WIDTH_IN_A_PIPE).print(grid)


@contextmanager
def progress(title: str) -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal. Call what it gives with the work done and the work in all."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
