"""Read a user's file, and decode its text however it was saved."""

import codecs
import re
import stat
import unicodedata
from dataclasses import replace
from pathlib import Path

from stepmark.errors import Fault, InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_LETTER = "A-Za-zÀ-ÖØ-öø-ÿ"
# What other code pages look like when read as Windows-1252, and Western text does not.
_NOT_WESTERN = re.compile(
    rf"""[\ufffdƒˆ˜¤¦¨¬¯¸]
    | [£¥§©®±¶¹¼½¾‚„†‡‰•™][{_LETTER}]{{2}} | [{_LETTER}]{{2}}[£¥§¶¹¼½¾¿¡‚„†‡‰•]
    | [{_LETTER}]{{4}}³ | [{_LETTER}][³¿¡…“][a-zà-öø-ÿ]
    | [a-z][À-ÖØ-ÞŠŒŽŸ]
    | [À-ÖØ-öø-ÿ]{{4}}""",
    re.VERBOSE,
)
_CHOOSE_ENCODING = (
    "Save the file as UTF-8, or name its encoding with --encoding (cp1252 for Western Europe, "
    "cp1250 for Central Europe, cp1251 for Cyrillic, mac-roman for an old Mac)."
)


def megabytes(size: int) -> str:
    return f"{size / 2**20:.4g} MB"


def too_large(name: str, limit: int) -> InputError:
    return InputError(
        Fault(
            f"This file is larger than the limit of {megabytes(limit)}.",
            "Check that it is the right file, or split it.",
            name,
        )
    )


def read_file(path: Path, limit: int) -> bytes:
    """The file's bytes, of which there may be at most `limit`."""
    name = str(path)
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError(Fault("This is a folder.", "Name a file inside it.", name))
        if status.st_size > limit:
            raise too_large(name, limit)
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(Fault("There is no such file.", "Check its path.", name)) from None
    except OSError as error:
        raise InputError(
            Fault(
                f"This file cannot be read: {error.strerror or error}.",
                "Check its permissions, and close any program that has it open.",
                name,
            )
        ) from None
    if len(data) > limit:
        raise too_large(name, limit)
    return data


def decode_document(data: bytes, name: str) -> str:
    """The text of a YAML or JSON file, for which no option names an encoding."""
    try:
        return unicodedata.normalize("NFC", decode_text(data, name))
    except InputError as error:
        remedies = {_CHOOSE_ENCODING: "Save the file as UTF-8."}
        faults = (replace(f, remedy=remedies.get(f.remedy, f.remedy)) for f in error.faults)
        raise InputError(*faults) from None


def decode_text(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text, with `\\n` line ends. A byte-order mark counts for more than `encoding`."""
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    if data.startswith(codecs.BOM_UTF8):
        encoding = None
    if codec := marked or encoding or _unmarked_utf16(data):
        text = _decode_as(data, name, codec)
    else:
        text = _decode_western(data.removeprefix(codecs.BOM_UTF8), name)
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    _check_text(text, name)
    return re.sub(r"\r{1,2}\n|\r", "\n", _CONTROL.sub("\ufffd", text))


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:4096].rstrip(b"\x00")
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 8 <= len(head) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_as(data: bytes, name: str, codec: str) -> str:
    try:
        return data.decode(codec)
    except LookupError:
        fault = Fault("There is no such encoding.", _CHOOSE_ENCODING, name, None, "encoding", codec)
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)]
        fault = Fault(f"This text is not {codec}.", _CHOOSE_ENCODING, name, before.count(b"\n") + 1)
    raise InputError(fault)


def _decode_western(data: bytes, name: str) -> str:
    """UTF-8 or Windows-1252, line by line, since files get pasted together."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        _check_text(data.rstrip(b"\x00\x1a").decode("latin-1"), name)
    lines = []
    for number, raw in enumerate(data.splitlines(keepends=True), start=1):
        try:
            line = raw.decode()
        except UnicodeDecodeError:
            line = raw.decode("cp1252", errors="replace")
            if _NOT_WESTERN.search(line):
                message = "This is not UTF-8, and it does not read well as Windows-1252."
                raise InputError(
                    Fault(message, _CHOOSE_ENCODING, name, number, value=line)
                ) from None
        lines.append(line)
    return "".join(lines)


def _check_text(text: str, name: str) -> None:
    """A few control characters get pasted in by accident; many mean a binary file."""
    if _CONTROL.subn("", text)[1] > 2 + len(text) // 200:
        remedy = "Check that it is the right file, and undamaged."
        raise InputError(Fault("This is not a text file.", remedy, name))
