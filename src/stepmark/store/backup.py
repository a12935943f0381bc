"""A whole copy of `exam.sqlite`, taken while other programs go on writing to it."""

import sqlite3
from contextlib import closing
from pathlib import Path

from stepmark.errors import Fault, InputError
from stepmark.store.database import FILE_NAME, Database


def back_up(database: Database, folder: Path) -> Path:
    """The folder can then be graded and served like the exam's own."""
    target, partial = folder / FILE_NAME, folder / f"{FILE_NAME}.partial"
    if target.exists():
        message = "This folder holds an exam already, and a backup never replaces one."
        raise InputError(Fault(message, "Give a new folder.", str(folder)))
    folder.mkdir(parents=True, exist_ok=True)
    partial.unlink(missing_ok=True)
    partial.touch(0o600)
    with database.read() as source, closing(sqlite3.connect(partial)) as copy:
        source.backup(copy)
    return partial.replace(target)
