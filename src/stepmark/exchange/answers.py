"""Read answers from any file that holds them: a table, a filled PDF, or a zip of these."""

import io
import re
from collections.abc import Iterable
from dataclasses import dataclass
from zipfile import ZipFile, ZipInfo

from stepmark.errors import Fault, InputError
from stepmark.exchange.answer_tables import holds_answers, read_answer_table
from stepmark.exchange.blueprint import Blueprint
from stepmark.exchange.filled_pdf import is_pdf, read_filled_pdf
from stepmark.exchange.intake import Intake
from stepmark.exchange.moodle_responses import is_moodle_export, read_moodle_responses
from stepmark.exchange.people import read_register
from stepmark.exchange.submissions import Import
from stepmark.tables.model import DEFAULTS, MAX_BYTES, TableOptions
from stepmark.tables.text import megabytes, too_large
from stepmark.tables.workbook import ZIP_ERRORS, ZIP_START

MAX_ZIP_BYTES = 1000 * 2**20
"""The most that a zip may hold, packed or unpacked: the `limit` to give `read_file`."""
MAX_ZIP_FILES = 10_000
MAX_ZIP_DEPTH = 2

_CLUTTER = re.compile(r"__MACOSX|\.(?!\.?$).*|~\$.*|thumbs\.db|desktop\.ini", re.IGNORECASE)
_MOODLE_SENDER = re.compile(r"([^/\\]+?)_\d+_assignsubmission_")
_PICTURE = re.compile(
    rb"\xff\xd8\xff|\x89PNG|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|\0...ftyp(hei|mif1|avif)",
    re.DOTALL,
)
_DOCUMENT_PARTS = {"[Content_Types].xml", "xl/workbook.xml", "mimetype", "Index/Document.iwa"}


@dataclass
class _Allowance:
    """What a zip, together with the zips inside it, may still unpack."""

    files: int = MAX_ZIP_FILES
    size: int = MAX_ZIP_BYTES


def is_clutter(relative_path: str) -> bool:
    """Whether a file in a folder or zip is one that systems and editors leave behind."""
    return any(_CLUTTER.fullmatch(part) for part in re.split(r"[/\\]", relative_path))


def read_answer_files(
    files: Iterable[tuple[str, bytes]], blueprint: Blueprint, options: TableOptions = DEFAULTS
) -> Import:
    """Read the named files of a folder together. A bad one is `refused`, and the rest go on."""
    intake = Intake(blueprint)
    for name, data in files:
        try:
            _read(data, name, intake, options, _Allowance(), 0)
        except InputError as error:
            intake.refused += error.faults
    return intake.finish()


def _read(
    data: bytes, name: str, intake: Intake, options: TableOptions, left: _Allowance, depth: int
) -> None:
    senders = _MOODLE_SENDER.findall(name)
    intake.sender = intake.directory.with_name(senders[0]) if senders else None
    if is_pdf(data):
        read_filled_pdf(data, name, intake)
    elif archive := _open_zip(data, name):
        _read_zip(archive, name, intake, options, left, depth)
    elif name.lower().endswith(".pdf") and not data.startswith(ZIP_START):
        raise InputError(Fault("This PDF is damaged or empty.", "Ask for it again.", name))
    elif _PICTURE.match(data):
        message = "This is a picture, and stepmark reads no handwriting."
        raise InputError(Fault(message, "Type its answers into a table.", name))
    else:
        register = read_register(
            data, name, options, lambda r: is_moodle_export(r) or holds_answers(r, intake)
        )
        if is_moodle_export(register):
            read_moodle_responses(register, name, intake)
        else:
            read_answer_table(register, name, intake)


def _open_zip(data: bytes, name: str) -> ZipFile | None:
    """The zip, unless it is a workbook or some other document."""
    if not data.startswith(ZIP_START):
        return None
    if len(data) > MAX_ZIP_BYTES:
        raise too_large(name, MAX_ZIP_BYTES)
    try:
        archive = ZipFile(io.BytesIO(data))
    except ZIP_ERRORS:
        message = "This zip or workbook is damaged, or was cut short."
        raise InputError(Fault(message, "Download or save it again.", name)) from None
    return archive if _DOCUMENT_PARTS.isdisjoint(archive.namelist()) else None


def _read_zip(
    archive: ZipFile, name: str, intake: Intake, options: TableOptions, left: _Allowance, depth: int
) -> None:
    members = [m for m in archive.infolist() if not m.is_dir() and not is_clutter(m.filename)]
    size = sum(member.file_size for member in members)
    for exceeded, message in (
        (depth >= MAX_ZIP_DEPTH, f"Zips are read only {MAX_ZIP_DEPTH} deep."),
        (len(members) > left.files, f"A zip may hold at most {MAX_ZIP_FILES:,} files."),
        (size > left.size, f"A zip may unpack to at most {megabytes(MAX_ZIP_BYTES)}."),
    ):
        if exceeded:
            raise InputError(Fault(message, "Unpack it, and grade the folder.", name))
    if not members:
        raise InputError(Fault("This zip is empty.", "Check that it is the right file.", name))
    left.files -= len(members)
    left.size -= size
    for member in sorted(members, key=_member_name):
        inner = f"{name}/{_member_name(member)}"
        try:
            _read(_unpack(archive, member, inner), inner, intake, options, left, depth + 1)
        except InputError as error:
            intake.refused += error.faults


def _member_name(member: ZipInfo) -> str:
    """macOS writes names in UTF-8 without saying so."""
    try:
        return member.filename.encode("cp437").decode()
    except UnicodeError:
        return member.filename


def _unpack(archive: ZipFile, member: ZipInfo, name: str) -> bytes:
    if member.file_size > MAX_BYTES:
        raise too_large(name, MAX_BYTES)
    try:
        with archive.open(member) as file:
            return file.read(MAX_BYTES + 1)
    except ZIP_ERRORS:
        why = "has a password" if member.flag_bits & 1 else "is damaged, or packed in a rare way"
        remedy = "Unpack the zip, and grade the folder."
        raise InputError(Fault(f"This file in the zip {why}.", remedy, name)) from None
