"""Write files so that a job which fails leaves the earlier ones as they were."""

import secrets
import shutil
import signal
import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from stepmark.errors import Fault, InputError
from stepmark.store.database import FILE_NAME

STAGE_NAME = ".building"


def write_whole(path: Path, data: bytes) -> None:
    """A reader finds the old file or the new one, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.is_symlink() or (path.exists() and not path.is_file()):
        path.write_bytes(data)
        return
    partial = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        partial.write_bytes(data)
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        partial.unlink(missing_ok=True)


class Stage:
    """Files are made under `new`, at the paths that they will have in `folder`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.new, self._old = folder / STAGE_NAME / "new", folder / STAGE_NAME / "old"
        self.obsolete: set[str] = set()
        """The folder's files that the swap takes away."""

    def current(self, name: str) -> Path:
        """Where the file is that the folder will hold."""
        return self.new / name if (self.new / name).exists() else self.folder / name

    def clear(self) -> None:
        for path in (self.new, self._old):
            shutil.rmtree(path, ignore_errors=True)

    @contextmanager
    def swap(self) -> Iterator[Callable[[], None]]:
        """Gives the call that moves the files into place. If the block fails, they move back."""
        moved: list[tuple[Path, Path]] = []

        def move(source: Path, target: Path) -> None:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            moved.append((source, target))

        def move_all() -> None:
            made = {p.relative_to(self.new).as_posix() for p in self.new.rglob("*") if p.is_file()}
            for name in sorted(made | self.obsolete, key=lambda name: (name != FILE_NAME, name)):
                if (self.folder / name).is_dir():
                    message = "A folder stands where the build needs a file."
                    raise InputError(Fault(message, "Move it away.", str(self.folder / name)))
                if (self.folder / name).exists():
                    move(self.folder / name, self._old / name)
                if name in made:
                    move(self.new / name, self.folder / name)

        with _uninterrupted():
            try:
                yield move_all
            except BaseException:
                for source, target in reversed(moved):
                    target.replace(source)
                raise


@contextmanager
def staging(folder: Path) -> Iterator[Stage]:
    """One job at a time may stage in a folder. What a killed one left is cleared away."""
    if folder.exists() and not folder.is_dir():
        raise InputError(Fault("This is a file.", "Name a folder.", str(folder)))
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    (folder / STAGE_NAME).mkdir(parents=True, exist_ok=True)
    stage = Stage(folder)
    # SQLite's lock works on every system, and ends with the process that holds it.
    with closing(sqlite3.connect(folder / STAGE_NAME / "lock", 0, isolation_level=None)) as lock:
        try:
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError:
            message = "Another stepmark is building this exam."
            raise InputError(Fault(message, "Wait until it has finished.", str(folder))) from None
        try:
            stage.clear()
            stage.new.mkdir()
            yield stage
        finally:
            with _uninterrupted():
                stage.clear()
                lock.close()
                shutil.rmtree(folder / STAGE_NAME, ignore_errors=True)
                with suppress(OSError):
                    for path in made:
                        path.rmdir()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ctrl-C is passed over in the moment when stopping would leave half of each."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before or signal.default_int_handler)
