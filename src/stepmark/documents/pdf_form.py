"""A document's own PDF: its pages, a form field over each answer box, and its identity."""

import io
import re
from collections.abc import Iterator, Sequence

from stepmark.documents.model import IDENTITY_FIELD, IDENTITY_KEY, AnswerBox, Document
from stepmark.documents.pdf_objects import (
    SourcePdf,
    TargetPdf,
    pdf_text,
    reference_array,
    references,
)
from stepmark.documents.wording import tooltip
from stepmark.notation.plain import line_text

_READ_ONLY, _MULTILINE, _COMBO, _NO_SPELL_CHECK = 1, 1 << 12, 1 << 17, 1 << 22
_HIDDEN, _PRINTED = 2, 4
_APPEARANCE = b"/DA(/Helv 10 Tf 0 0 0.4 rg)"
_FONT = b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>"


def finish_pdf(
    source: SourcePdf, pages: Sequence[int], document: Document, boxes: Sequence[AnswerBox]
) -> bytes:
    """A PDF of `pages`, in which each link to `field:<n>` has become the field of `boxes[n]`."""
    file = io.BytesIO()
    target = TargetPdf(file)
    fields: list[int] = []
    for page in pages:
        # Viewers tab through fields in the order of a page's annotations.
        widgets = [_field(boxes[n]) + rectangle for n, rectangle in sorted(_links(source, page))]
        if document.identity and boxes and not target.pages:
            widgets.append(_identity_field(document.identity))
        number = target.reserve()
        start = b"<</Type/Annot/Subtype/Widget/P %d 0 R%s" % (number, _APPEARANCE)
        annotations = [target.write(start + widget + b">>") for widget in widgets]
        entries = b"/Annots" + reference_array(annotations) if annotations else b""
        target.add_page(source, page, entries, number)
        fields += annotations
    catalog = b"/Lang%s/ViewerPreferences<</DisplayDocTitle true>>" % pdf_text(document.language)
    if fields:
        form = (reference_array(fields), _APPEARANCE, target.write(_FONT))
        catalog += b"/AcroForm<</Fields%s%s/DR<</Font<</Helv %d 0 R>>>>>>" % form
    title = " · ".join(part for part in (document.title, document.kind, document.name) if part)
    info = b"/Title" + pdf_text(title)
    if document.identity:
        info += IDENTITY_KEY.encode() + pdf_text(document.identity)
    target.finish(catalog, info)
    return file.getvalue()


def _links(source: SourcePdf, page: int) -> Iterator[tuple[int, bytes]]:
    for number in references(source.read(page)[0], b"/Annots"):
        link = source.read(number)[0]
        box, rectangle = re.search(rb"\(field:(\d+)\)", link), re.search(rb"/Rect[^\]]*\]", link)
        if box and rectangle:
            yield int(box[1]), rectangle[0]


def _field(box: AnswerBox) -> bytes:
    entries = b"/F %d/T%s/TU%s" % (_PRINTED, pdf_text(box.field), pdf_text(tooltip(box)))
    if box.kind == "choice":
        # The empty first option lets a student take a choice back.
        pairs = [("", " "), *((x.value, line_text(x.text)) for x in box.options)]
        options = b"".join(b"[%s%s]" % (pdf_text(value), pdf_text(text)) for value, text in pairs)
        return entries + b"/FT/Ch/Ff %d/Opt[%s]" % (_COMBO, options)
    return entries + b"/FT/Tx/Ff %d" % (_MULTILINE if box.kind == "open" else _NO_SPELL_CHECK)


def _identity_field(identity: str) -> bytes:
    name, value = pdf_text(IDENTITY_FIELD), pdf_text(identity)
    # The default value keeps the identity when a student resets the form.
    return b"/F %d/FT/Tx/Ff %d/T%s/V%s/DV%s/Rect[0 0 1 1]" % (
        _HIDDEN,
        _READ_ONLY,
        name,
        value,
        value,
    )
