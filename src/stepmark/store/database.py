"""Open `exam.sqlite`, which the command line and the server may use at the same time."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path

from stepmark.errors import Fault, InputError
from stepmark.store import schema

FILE_NAME = "exam.sqlite"
_BUSY_SECONDS = 30
_DAMAGED = "This file is damaged, or is not a built exam.", "Restore it from a backup."
_UNWRITABLE = "This file cannot be written to.", "Check its permissions and its folder's."
_FAILURES = {
    sqlite3.SQLITE_BUSY: ("Another program is holding this file.", "Close it, and try again."),
    sqlite3.SQLITE_FULL: ("The disk is full.", "Make room, and try again."),
    sqlite3.SQLITE_IOERR: ("The disk failed to read or write this file.", "Check for room."),
    sqlite3.SQLITE_READONLY: _UNWRITABLE,
    sqlite3.SQLITE_CANTOPEN: _UNWRITABLE,
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: _DAMAGED,
}


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def create_database(path: Path) -> None:
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        connection.executescript(
            f"BEGIN; {''.join(schema.TABLES)} PRAGMA application_id = {schema.APPLICATION_ID};"
            f"PRAGMA user_version = {schema.FORMAT}; COMMIT; PRAGMA journal_mode = WAL;"
        )


class Database:
    """Threads may share one: each gets its own connection. An inner transaction joins the outer
    one, so several calls inside `with database.write():` happen together or not at all."""

    def __init__(self, path: Path) -> None:
        if not path.is_file():
            remedy = "Give the folder that stepmark build wrote with -o."
            raise InputError(Fault("There is no built exam here.", remedy, str(path.parent)))
        self.path = path
        self._address = path.absolute()
        self._connections: dict[int, sqlite3.Connection] = {}
        # Threads queue here, because SQLite's own waiting is by ever longer sleeps.
        self._writing = threading.RLock()
        try:
            self._check_format()
        except BaseException:
            self.close()
            raise

    def read(self) -> AbstractContextManager[sqlite3.Connection]:
        """One unchanging view of the file. It holds up no writer."""
        return self._transaction("BEGIN")

    @contextmanager
    def write(self) -> Iterator[sqlite3.Connection]:
        """On the disk when it ends. It holds up other writers, so keep it short."""
        with self._writing, self._transaction("BEGIN IMMEDIATE") as connection:
            yield connection

    def close(self) -> None:
        while self._connections:
            self._connections.popitem()[1].close()

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[sqlite3.Connection]:
        try:
            connection = self._connection()
            if connection.in_transaction:
                yield connection
                return
            try:
                connection.execute(begin)
                yield connection
                connection.commit()
            finally:
                connection.rollback()
        except sqlite3.Error as error:
            if failure := _FAILURES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF):
                raise InputError(Fault(*failure, str(self.path))) from error
            raise

    def _connection(self) -> sqlite3.Connection:
        thread = threading.get_ident()
        if thread not in self._connections:
            connection = self._connections[thread] = sqlite3.connect(
                self._address, _BUSY_SECONDS, isolation_level=None, check_same_thread=False
            )
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("PRAGMA foreign_keys = ON")
        return self._connections[thread]

    def _check_format(self) -> None:
        with self.read() as connection:
            application = connection.execute("PRAGMA application_id").fetchone()[0]
            found = _format(connection)
        if application != schema.APPLICATION_ID or found < 1:
            message = "This file is not an exam that stepmark built."
            raise InputError(Fault(message, "Check the folder's name.", str(self.path)))
        if found > schema.FORMAT:
            message = f"This exam has format {found}; this stepmark reads up to {schema.FORMAT}."
            raise InputError(Fault(message, "Upgrade to a newer stepmark.", str(self.path)))
        if found < schema.FORMAT:
            with self.write() as connection:
                for older in range(_format(connection), schema.FORMAT):
                    for statement in schema.MIGRATIONS[older]:
                        connection.execute(statement)
                connection.execute(f"PRAGMA user_version = {schema.FORMAT}")


def _format(connection: sqlite3.Connection) -> int:
    return int(connection.execute("PRAGMA user_version").fetchone()[0])
