"""Read the form fields of a sheet that a student filled in and sent back."""

import io
import json
import logging
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from stepmark.documents.model import IDENTITY_FIELD, IDENTITY_KEY
from stepmark.errors import Fault, InputError, some_of
from stepmark.exchange.intake import Intake
from stepmark.exchange.people import Person
from stepmark.exchange.submissions import Answer
from stepmark.tables.model import MAX_BYTES
from stepmark.tables.text import too_large

IDENTITY_FORMAT = 1
_DEEPEST = 20
_ASK_AGAIN = "Ask for the filled sheet again, saved with Save and not with Print."

# pypdf logs each repair that it makes, which would otherwise reach the terminal.
logging.getLogger("pypdf").addHandler(logging.NullHandler())


@dataclass
class _Form:
    """Each field's distinct values, that on the page first, and notes written over the pages."""

    values: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    notes: list[str] = field(default_factory=list)

    def add(self, name: str, value: str) -> None:
        known = self.values[name]
        if value and value not in known:
            known.append(value)


def sheet_identity(exam_code: str, student_id: str, variant: str) -> str:
    """What a sheet must carry, as its document's `identity`, to be read back."""
    identity = {
        "format": IDENTITY_FORMAT,
        "exam": exam_code,
        "student": student_id,
        "variant": variant,
    }
    return json.dumps(identity)


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024] and not data.startswith(b"PK")


def read_filled_pdf(data: bytes, name: str, intake: Intake) -> None:
    if len(data) > MAX_BYTES:
        raise too_large(name, MAX_BYTES)
    form = _open(data, name)
    student, variant = _identity(
        form.values.pop(IDENTITY_FIELD, []), name, intake.blueprint.exam_code
    )
    columns = [column for column in intake.blueprint.columns if column.field_name in form.values]
    if not columns:
        message = "This sheet was flattened: it has no answer boxes left to read."
        raise InputError(Fault(message, f"{_ASK_AGAIN} Or type its answers into a table.", name))
    blank = intake.identify(Person((student,), variant=variant), name, None, None, "pdf")
    answers = [_answer(column.id, form.values.pop(column.field_name)) for column in columns]
    unplaced = [_answer(heading, values) for heading, values in form.values.items() if values]
    unplaced += [Answer("note", note) for note in form.notes]
    if unplaced:
        intake.warnings.append(
            Fault(
                "Something was written or drawn outside the answer boxes, and is not marked.",
                "Open the file and look at it.",
                name,
                value=some_of([answer.text for answer in unplaced]),
            )
        )
    paper = intake.blueprint.paper_of(blank.student_id, variant)
    found = {column.id for column in columns}
    asked = (intake.blueprint.column_by_id[column] for column in (paper.columns if paper else ()))
    lost = [column.id for column in asked if column.id not in found and column.kind != "open"]
    if lost and not blank.obstacle:
        message = "These answer boxes are missing: pages were removed or flattened."
        intake.warnings.append(Fault(message, _ASK_AGAIN, name, value=some_of(lost)))
    intake.add_paper(blank, variant, answers, unplaced)


def _answer(column: str, values: list[str]) -> Answer:
    doubt = f"The PDF also holds {values[1]} for this box." if len(values) > 1 else ""
    return Answer(column, values[0] if values else "", doubt=doubt)


def _identity(texts: list[str], name: str, exam_code: str) -> tuple[str, str]:
    """The student and the variant code that the sheet was made for."""

    def refuse(message: str, remedy: str) -> InputError:
        return InputError(Fault(message, remedy, name))

    if not texts:
        raise refuse(
            "This PDF is not a stepmark sheet, or is a scanned or printed (flattened) copy of one.",
            f"{_ASK_AGAIN} Or type its answers into a table.",
        )
    try:
        identities = [json.loads(text) for text in texts]
        if any(identity["format"] != IDENTITY_FORMAT for identity in identities):
            raise refuse("This sheet is from a newer version of stepmark.", "Upgrade stepmark.")
        owners = {(str(i["exam"]), str(i["student"]), str(i["variant"])) for i in identities}
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, RecursionError):
        raise refuse("The mark that says whose sheet this is is damaged.", _ASK_AGAIN) from None
    if len(owners) > 1:
        raise refuse("This PDF joins the sheets of several students.", "Use the separate files.")
    exam, student, variant = owners.pop()
    if exam != exam_code:
        message = f"This sheet belongs to another exam ({exam[:20]}; this one is {exam_code})."
        raise refuse(message, "Grade it with that exam, or ask for the right sheet.")
    return student, variant


def _open(data: bytes, name: str) -> _Form:
    from pypdf import PdfReader
    from pypdf.errors import DependencyError, FileNotDecryptedError

    try:
        return _read_form(PdfReader(io.BytesIO(data)))
    except (FileNotDecryptedError, DependencyError):
        fault = Fault("This PDF is encrypted.", "Ask for a copy without a password.", name)
    except Exception:  # a damaged file can make pypdf raise nearly anything
        fault = Fault("This PDF is damaged, and cannot be opened.", _ASK_AGAIN, name)
    raise InputError(fault)


def _read_form(reader: Any) -> _Form:
    """Viewers leave values on the page's widgets, in the form's tree of fields, or in both."""
    form = _Form()
    for page in reader.pages:
        for annotation in _dictionaries(page, "/Annots"):
            kind = _get(annotation, "/Subtype")
            if kind == "/Widget":
                form.add(*_field(annotation))
            elif kind in ("/FreeText", "/Text", "/Ink", "/Stamp"):
                form.notes.append(_text(_get(annotation, "/Contents")) or "a drawing")
    waiting = list(_dictionaries(_get(reader.root_object, "/AcroForm") or {}, "/Fields"))
    seen = set()
    while waiting:
        node = waiting.pop()
        if id(node) not in seen:
            seen.add(id(node))
            waiting += _dictionaries(node, "/Kids")
            name, value = _field(node)
            if value:
                form.add(name, value)
    form.add(IDENTITY_FIELD, _text(_get(reader.metadata or {}, IDENTITY_KEY)))
    return form


def _field(node: Any) -> tuple[str, str]:
    """The full name and the value, either of which may come from parents."""
    names: list[str] = []
    value = ""
    for _ in range(_DEEPEST):
        if not isinstance(node, dict):
            break
        names += filter(None, [_text(_get(node, "/T"))])
        value = value or _text(_get(node, "/V")) or _selected(node)
        node = _get(node, "/Parent")
    # Some viewers repeat the parent's name on its widget.
    return ".".join(dict.fromkeys(reversed(names))), value


def _selected(node: Any) -> str:
    """The choice of a combo box that records only its index."""
    indexes, options = _get(node, "/I"), _get(node, "/Opt")
    if "/V" in node or not indexes or not options or not 0 <= indexes[0] < len(options):
        return ""
    option = options[indexes[0]].get_object()
    return _text(option[0] if isinstance(option, list) else option)


def _get(node: Any, key: str) -> Any:
    value = node[key] if key in node else None  # noqa: SIM401 (`get` does not follow references)
    return value if isinstance(value, dict | list | str | bytes) else None


def _dictionaries(node: Any, key: str) -> Iterator[Any]:
    children = (child.get_object() for child in _get(node, key) or ())
    return (child for child in children if isinstance(child, dict))


def _text(value: Any) -> str:
    from pypdf.generic import StreamObject, create_string_object

    if isinstance(value, list):
        return ", ".join(filter(None, (_text(item.get_object()) for item in value)))
    if isinstance(value, StreamObject):
        value = create_string_object(value.get_data())
    raw = value if isinstance(value, bytes) else getattr(value, "original_bytes", b"")
    if raw.startswith(b"\xef\xbb\xbf") or isinstance(value, bytes):
        value = raw.decode("utf-8-sig", errors="replace")
    if not isinstance(value, str):
        return ""
    return value.replace("\r\n", "\n").replace("\r", "\n").replace("\x00", "").strip()
