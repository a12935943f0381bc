"""Take answers in, from files or from the browser, and store them."""

import hashlib
import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from stepmark.errors import Fault, InputError, some_of, suggest
from stepmark.exchange.answers import MAX_ZIP_BYTES, is_clutter, read_answer_files
from stepmark.exchange.submissions import Answer, Import, Submission
from stepmark.store.database import FILE_NAME
from stepmark.store.handin import read_drafts
from stepmark.store.overrides import read_overrides
from stepmark.store.records import read_printed
from stepmark.store.submissions import (
    KEY_ANSWERS,
    Kept,
    add_import,
    add_submission,
    end_trial,
    files_imported,
    imported_from,
    read_submissions,
    received_times,
)
from stepmark.tables.model import DEFAULTS, MAX_BYTES, TableOptions
from stepmark.tables.text import read_file
from stepmark.workflows.built import BuiltExam
from stepmark.workflows.resubmissions import has_lost_an_exercise, repeats, withdraw_emptied

_ANSWER_FORM = re.compile(r"answers(-\d+)?\.(csv|xlsx)")


@dataclass(frozen=True)
class Collected:
    """`added` counts the new submissions to mark, and `known` those that were stored before.

    `trial` holds the keys' answers where real ones kept them from being stored.
    """

    added: int = 0
    known: int = 0
    set_aside: int = 0
    warnings: tuple[Fault, ...] = ()
    refused: tuple[Fault, ...] = ()
    trial: tuple[Submission, ...] = ()

    @property
    def needs_attention(self) -> bool:
        return bool(self.set_aside or self.refused)


def hand_in(built: BuiltExam, student_id: str, answers: Mapping[str, str]) -> Kept:
    """Store a whole paper from the browser, by column id. A step left out is blank."""
    student, handout = built.enrolment(student_id).student, built.handout(student_id)
    if not handout:
        raise InputError(Fault("This student has no sheet of their own.", value=student_id))
    if unknown := sorted(set(answers) - set(handout.columns)):
        message = "The student's sheet has no such step."
        raise InputError(*(Fault(message, suggest(c, handout.columns), field=c) for c in unknown))
    submission = Submission(
        student.id,
        student,
        "web",
        answers=tuple(Answer(c, _storable(answers.get(c, ""))) for c in handout.columns),
        variants=tuple((p.exercise, handout.variant.code) for p in handout.variant.problems),
        origin="web",
    )
    return add_submission(built.database, submission)


def collect_files(
    built: BuiltExam, files: Iterable[tuple[str, bytes]], options: TableOptions = DEFAULTS
) -> Collected:
    """Import named tables, PDFs and zips together. One that cannot be read stops no other."""
    return _store(built, read_answer_files(_keys_named(built, files), built.blueprint(), options))


def collect_paths(
    built: BuiltExam, paths: Sequence[Path], options: TableOptions = DEFAULTS
) -> Collected:
    """Import files and folders. With none, import what was typed into the exam's own tables."""
    unreadable: list[Fault] = []
    named = [
        each for path in paths or _typed_forms(built) for each in _inside(built, path, unreadable)
    ]

    def contents() -> Iterator[tuple[str, bytes]]:
        for name, path in named:
            try:
                yield name, read_file(path, MAX_ZIP_BYTES)
            except InputError as error:
                unreadable.extend(error.faults)

    found = read_answer_files(_keys_named(built, contents()), built.blueprint(), options)
    warnings = [] if found.refused else _cleared_rows(built, found, [name for name, _ in named])
    found = replace(found, warnings=(*found.warnings, *warnings))
    return _store(built, replace(found, refused=(*unreadable, *found.refused)))


def _keys_named(
    built: BuiltExam, files: Iterable[tuple[str, bytes]]
) -> Iterator[tuple[str, bytes]]:
    """A copy of the keys' table is a trial too, whatever it is called."""
    path = built.folder / KEY_ANSWERS
    keys = path.read_bytes() if path.is_file() else None
    return ((KEY_ANSWERS if data == keys else name, data) for name, data in files)


def unread_forms(built: BuiltExam) -> list[Path]:
    """The exam's own tables that hold answers, none of which was ever imported."""
    stored = files_imported(built.database)
    try:
        paths = [path for path in _typed_forms(built) if path.name not in stored]
        files = [(path.name, read_file(path, MAX_BYTES)) for path in paths]
    except InputError:  # a table that is locked must not stop a job that does not need it
        return []
    found = read_answer_files(_keys_named(built, files), built.blueprint()) if files else Import()
    return [path for path in paths if any(s.file == path.name for s in found.submissions)]


def _typed_forms(built: BuiltExam) -> list[Path]:
    """The one saved last comes last, so that its answers count."""
    printed = read_printed(built.database)
    typed = [
        path
        for path in built.folder.iterdir()
        if _ANSWER_FORM.fullmatch(path.name)
        and (
            path.name not in printed
            or printed[path.name].stamp != form_stamp(read_file(path, MAX_BYTES))
            or imported_from(built.database, path.name)
        )
    ]
    return sorted(typed, key=lambda path: path.stat().st_mtime_ns)


def form_stamp(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def _inside(built: BuiltExam, path: Path, faults: list[Fault]) -> list[tuple[str, Path]]:
    """Files under names that do not depend on where the command was run."""
    if not path.is_dir():
        return [(_storable(_file_name(built, path)), path)]
    path = Path(os.path.abspath(path))  # noqa: PTH100 (a link keeps its own name)
    if built.folder.resolve().is_relative_to(path.resolve()) or (path / FILE_NAME).exists():
        message = "This folder holds a built exam, with its keys."
        faults.append(Fault(message, "Name the files or the folder of answers alone.", str(path)))
        return []
    files = {file.relative_to(path).as_posix(): file for file in path.rglob("*") if file.is_file()}
    names = sorted(name for name in files if not is_clutter(name))
    if not names:
        faults.append(Fault("This folder is empty.", "Check that it is the right one.", str(path)))
    return [(_storable(f"{path.name}/{name}"), files[name]) for name in names]


def _file_name(built: BuiltExam, path: Path) -> str:
    """Many files are called answers.csv, so all but the exam's own have their folder's name too."""
    folder = path.absolute().parent.resolve()
    if _ANSWER_FORM.fullmatch(path.name) and folder != built.folder.resolve():
        return f"{folder.name}/{path.name}"
    return path.name


def _storable(name: str) -> str:
    return name.encode(errors="replace").decode()


def _cleared_rows(built: BuiltExam, found: Import, names: Sequence[str]) -> list[Fault]:
    warnings = []
    for name in filter(_ANSWER_FORM.fullmatch, names):
        present = {s.student_id for s in found.submissions if s.file == name}
        if gone := sorted(imported_from(built.database, name) - present):
            message = f"Answers of {some_of(gone)} that were here before are still marked."
            command = f"stepmark review {built.folder} {gone[0]} --withdraw {name}"
            remedy = f"If they were a mistake, withdraw each as in: {command}"
            warnings.append(Fault(message, remedy, name))
    return warnings


def _store(built: BuiltExam, found: Import) -> Collected:
    """Real answers end a trial with the keys, and keep another from being stored."""
    trial = tuple(s for s in found.submissions if s.file == KEY_ANSWERS)
    real = tuple(s for s in found.submissions if s.file != KEY_ANSWERS)
    set_aside = tuple(s for s in found.set_aside if s.file != KEY_ANSWERS)
    with built.database.write():
        if real or set_aside:
            warnings = [*found.warnings, *_end_trial(built)]
            if trial:
                message = "The keys were left out, as they came together with real answers."
                warnings.append(Fault(message, "For a trial, grade them alone.", KEY_ANSWERS))
            found = replace(found, submissions=real, set_aside=set_aside, warnings=tuple(warnings))
        elif trial and not imported_from(built.database, KEY_ANSWERS):
            if received_times(built.database) or _has_drafts(built):
                message = "This exam has real answers, so the trial with the keys is not stored."
                remedy = "To have the real marks in results again, grade with no file."
                warnings = [*found.warnings, Fault(message, remedy, KEY_ANSWERS)]
                return Collected(0, 0, len(found.set_aside), tuple(warnings), found.refused, trial)
            end_trial(built.database)  # one that was withdrawn
        return _add(built, found)


def _has_drafts(built: BuiltExam) -> bool:
    return any(draft.answers for draft in read_drafts(built.database, unsubmitted=True))


def _end_trial(built: BuiltExam) -> list[Fault]:
    if not end_trial(built.database):
        return []
    scored = sorted(who for who, own in read_overrides(built.database).items() if own)
    remedy = f"Your scores and comments for {some_of(scored)} stay: see stepmark review --all."
    message = "Real answers have come in, so the trial with the keys no longer counts."
    return [Fault(message, remedy if scored else "")]


def _add(built: BuiltExam, found: Import) -> Collected:
    earlier: dict[str, list[Kept]] = defaultdict(list)
    for kept in read_submissions(built.database):
        if kept.counts:
            earlier[kept.submission.student_id].append(kept)
    added: dict[str, list[Submission]] = defaultdict(list)
    for kept in add_import(built.database, found):
        if kept.counts:
            added[kept.submission.student_id].append(kept.submission)
    warnings = list(found.warnings)
    for student, new in added.items():
        typed = (kept for kept in earlier[student] if _ANSWER_FORM.fullmatch(kept.submission.file))
        cleared = [kept for kept in typed if has_lost_an_exercise(kept.submission, new)]
        warnings += [withdraw_emptied(built, kept) for kept in cleared]
        old = [kept.submission for kept in earlier[student] if kept not in cleared]
        warnings += repeats(old, new)
    count = sum(map(len, added.values()))
    known = len(found.submissions) - count
    return Collected(count, known, len(found.set_aside), tuple(warnings), found.refused)
