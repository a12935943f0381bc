"""All sheets in one PDF for a printer that prints on both sides."""

import io
import re
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from stepmark.documents.pdf_objects import SourcePdf, TargetPdf
from stepmark.errors import Fault, InputError

_MEDIA_BOX = re.compile(rb"/MediaBox\s*\[[^\]]*\]")
_OWN_ENDING = re.compile(
    rb"trailer\n<</Size \d+/Root \d+ 0 R/Info \d+ 0 R>>\nstartxref\n\d+\n%%EOF\n$"
)


def join_for_print(sheets: Iterable[Path | bytes], file: BinaryIO) -> int:
    """Write the sheets to `file`, each from a front page and without fields; count the pages.

    One sheet is in memory at a time, and a figure or font that sheets share is written once.
    """
    target = TargetPdf(file)
    for sheet in sheets:
        source = _open(sheet)
        for page in source.pages:
            target.add_page(source, page)
        if len(source.pages) % 2:
            size = _MEDIA_BOX.search(source.read(source.pages[-1])[0])
            target.add_blank_page(size[0] if size else b"/MediaBox[0 0 595.276 841.89]")
    target.finish()
    return len(target.pages)


def _open(sheet: Path | bytes) -> SourcePdf:
    try:
        data = sheet if isinstance(sheet, bytes) else sheet.read_bytes()
        return SourcePdf(data if _OWN_ENDING.search(data[-200:]) else _rewritten(data))
    except (OSError, ValueError, LookupError) as error:
        raise InputError(
            Fault(
                "This sheet cannot be read as a PDF.",
                "Delete it and build the exam again.",
                file="" if isinstance(sheet, bytes) else str(sheet),
            )
        ) from error


def _rewritten(data: bytes) -> bytes:
    """A sheet that a viewer has saved again, in the plain form that `SourcePdf` reads."""
    import pypdf

    writer, file = pypdf.PdfWriter(), io.BytesIO()
    try:
        for page in pypdf.PdfReader(io.BytesIO(data)).pages:
            writer.add_page(page, excluded_keys=["/Annots"])
        writer.write(file)
    except pypdf.errors.PyPdfError as error:
        raise ValueError(error) from error
    return file.getvalue()
