"""The frozen files of an exam: one revision for each state in which it was built or corrected."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import astuple, dataclass, field
from pathlib import PureWindowsPath

from stepmark.store.database import Database, now
from stepmark.templates.exam import ExamSource
from stepmark.templates.source import Source


@dataclass(frozen=True)
class Revision:
    """`id` follows from the files' contents."""

    id: str
    source: ExamSource = field(compare=False, repr=False)

    @classmethod
    def of(cls, source: ExamSource) -> "Revision":
        listed = sorted((t, a, _digest(data)) for t, a, _, data in _files(source))
        return cls(_digest(json.dumps(listed).encode())[:16], source)


@dataclass(frozen=True)
class MarkChange:
    """One student's figures, each before and after a correction."""

    student: str
    score: tuple[float, float]
    max_score: tuple[float, float]
    mark: tuple[float, float]
    passed: tuple[bool | None, bool | None]
    steps: tuple[str, ...]


@dataclass(frozen=True)
class Correction:
    before: str
    after: str
    note: str
    changes: tuple[MarkChange, ...]
    time: str = field(default_factory=now)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _files(source: ExamSource) -> Iterator[tuple[str, str, str, bytes]]:
    for template, own in {"": source.file, **source.templates}.items():
        name = PureWindowsPath(own.name).name.encode(errors="replace").decode()
        for attachment, data in {"": own.data, **own.attachments}.items():
            yield template, attachment, name, data


def add_revision(database: Database, revision: Revision) -> None:
    with database.write() as sql:
        sql.execute("INSERT OR IGNORE INTO revisions VALUES (?, ?)", (revision.id, now()))
        for template, attachment, name, data in _files(revision.source):
            sql.execute("INSERT OR IGNORE INTO files VALUES (?, ?)", (_digest(data), data))
            sql.execute(
                "INSERT OR IGNORE INTO revision_files VALUES (?, ?, ?, ?, ?)",
                (revision.id, template, attachment, name, _digest(data)),
            )


def read_revision(database: Database, revision_id: str) -> Revision:
    found: dict[tuple[str, str], dict[str, bytes]] = defaultdict(dict)
    with database.read() as sql:
        for template, name, attachment, data in sql.execute(
            "SELECT template, name, attachment, data FROM revision_files JOIN files USING (digest) "
            "WHERE revision = ?",
            (revision_id,),
        ):
            found[template, name][attachment] = data
    sources = {t: Source(name, files.pop(""), files) for (t, name), files in found.items()}
    return Revision(revision_id, ExamSource(sources.pop(""), sources))


def add_correction(database: Database, correction: Correction) -> None:
    changes = json.dumps([astuple(change) for change in correction.changes])
    with database.write() as sql:
        sql.execute(
            "INSERT INTO corrections VALUES (NULL, ?, ?, ?, ?, ?)",
            (correction.time, correction.before, correction.after, correction.note, changes),
        )


def read_corrections(database: Database) -> list[Correction]:
    with database.read() as sql:
        rows = sql.execute(
            "SELECT before, after, note, changes, time FROM corrections ORDER BY number"
        ).fetchall()
    return [
        Correction(
            before,
            after,
            note,
            tuple(MarkChange(who, *map(tuple, rest)) for who, *rest in json.loads(changes)),
            time,
        )
        for before, after, note, changes, time in rows
    ]
