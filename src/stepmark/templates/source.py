"""The files that a template is made of, so that it can be frozen into a built exam."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.resources import files
from pathlib import Path, PurePosixPath, PureWindowsPath

from stepmark.errors import Fault, InputError, suggest
from stepmark.tables.text import read_file
from stepmark.templates.yaml_file import MAX_BYTES

MAX_ATTACHMENT_BYTES = 10_000_000
_LIBRARY = Path(str(files("stepmark.templates") / "library"))
BUILT_IN_TABLES = {"materials": Path(str(files("stepmark.mechanics") / "materials.csv"))}


@dataclass(frozen=True)
class Source:
    """A YAML file and, by the names that it gives them, the files that it uses."""

    name: str
    data: bytes
    attachments: Mapping[str, bytes] = field(default_factory=dict)


class Folder:
    """Gives a template its own files, and keeps what it gave. Without a path, it is frozen."""

    def __init__(self, source: Source, path: Path | None = None) -> None:
        self.name, self.data, self.path = source.name, source.data, path
        self.given = dict(source.attachments)

    @classmethod
    def of(cls, reference: str | Path, base: Path = Path()) -> "Folder":
        """The folder of a built-in template's id, or of a path relative to `base`."""
        path, name = base / reference, str(base / reference)
        if isinstance(reference, str) and reference in library_ids():
            path, name = _LIBRARY / f"{reference}.yaml", f"{reference}.yaml"
        elif not path.suffix and not path.is_file():
            remedy = f"{suggest(str(reference), library_ids())} Or give the path of a .yaml file."
            raise InputError(Fault(f"There is no built-in template {reference}.", remedy))
        return cls(Source(name, read_file(path, MAX_BYTES)), path.parent)

    def read(self, name: str) -> bytes:
        if name not in self.given:
            self.given[name] = read_file(self._locate(name), MAX_ATTACHMENT_BYTES)
        return self.given[name]

    def built_in_table(self, table: str) -> bytes:
        name = f"stepmark:{table}"
        if name not in self.given:
            self.given[name] = BUILT_IN_TABLES[table].read_bytes()
        return self.given[name]

    def source(self) -> Source:
        return Source(self.name, self.data, dict(self.given))

    def _locate(self, name: str) -> Path:
        relative = PurePosixPath(name.replace("\\", "/"))
        if self.path and not PureWindowsPath(name).anchor and "\0" not in name:
            path = (self.path / relative).resolve()
            if path.is_relative_to(self.path.resolve()):
                return path
        raise InputError(
            Fault("A template may read files only from its own folder.", "Copy the file there.")
        )


def library_ids() -> list[str]:
    return sorted(path.stem for path in _LIBRARY.glob("*.yaml"))
