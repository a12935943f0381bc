import ctypes
import io
import json
from functools import cache

import pypdf
import pypdfium2
import pypdfium2.raw as pdfium
import segno

from stepmark.documents.engines import make_pdfs
from tests.documents import samples
from tests.documents.samples import both_engines, page_texts

MM = 72 / 25.4


@cache
def sheet(engine):
    return make_pdfs([samples.key(), samples.sheet("Łukasz 王 (x)")], engine)[1].pdf


def opened(data):
    pdf = pypdfium2.PdfDocument(data)
    pdf.init_forms()
    return pdf


def fields(pdf):
    """Each field's page and annotation, by name, in tab order."""
    found = {}
    for page in pdf:
        for n in range(pdfium.FPDFPage_GetAnnotCount(page)):
            annotation = pdfium.FPDFPage_GetAnnot(page, n)
            found[read(pdfium.FPDFAnnot_GetFormFieldName, pdf, annotation)] = page, annotation
    return found


def read(function, pdf, annotation):
    buffer = (ctypes.c_ushort * 500)()
    size = function(pdf.formenv, annotation, buffer, ctypes.sizeof(buffer))
    return bytes(buffer)[: size - 2].decode("utf-16-le")


def rectangle(annotation):
    found = pdfium.FS_RECTF()
    pdfium.FPDFAnnot_GetRect(annotation, found)
    return found


@both_engines
def test_each_box_is_a_field_in_reading_order(engine):
    pdf = opened(sheet(engine))
    found = fields(pdf)
    lives = [f"miner-spectrum:N[{j}][{i}]" for j in (1, 2) for i in (1, 2, 3, 4)]
    questions = [f"crank:{x}" for x in ("sigma", "limit", "safe", "law", "why")]
    assert [name for name in found if name != "stepmark"] == lives + questions
    hint = read(pdfium.FPDFAnnot_GetFormFieldAlternateName, pdf, found["crank:sigma"][1])
    assert hint == "Bending stress, σ (MPa)"
    flags = pdfium.FPDFAnnot_GetFormFieldFlags(pdf.formenv, found["crank:why"][1])
    assert flags & pdfium.FPDF_FORMFLAG_TEXT_MULTILINE


@both_engines
def test_a_field_lies_on_its_printed_box(engine):
    pdf = opened(sheet(engine))
    for name, (page, annotation) in fields(pdf).items():
        if name == "stepmark":
            continue
        box = rectangle(annotation)
        image = page.render(scale=2, may_draw_forms=False).to_pil().convert("L")
        x, y = box.left + box.right, 2 * page.get_height() - box.top - box.bottom
        across, down = box.right - box.left, box.top - box.bottom
        for a, b in ((x - across, y), (x + across, y), (x, y - down), (x, y + down)):
            assert image.crop((a - 2, b - 2, a + 2, b + 2)).getextrema()[0] < 200, name


@both_engines
def test_what_a_student_types_and_chooses_is_saved(engine):
    pdf = opened(sheet(engine))
    found = fields(pdf)
    for name, text in (
        ("miner-spectrum:N[1][2]", "2,64e5"),
        ("crank:law", "σ/2"),
        ("crank:safe", ""),
    ):
        page, annotation = found[name]
        assert pdfium.FORM_SetFocusedAnnot(pdf.formenv, annotation)
        for letter in text:
            pdfium.FORM_OnChar(pdf.formenv, page, ord(letter), 0)
        if not text:
            assert pdfium.FORM_SetIndexSelected(pdf.formenv, page, 2, True)
        pdfium.FORM_ForceToKillFocus(pdf.formenv)
    saved = io.BytesIO()
    pdf.save(saved)
    values = {name: field.get("/V") for name, field in pypdf.PdfReader(saved).get_fields().items()}
    assert values["miner-spectrum:N[1][2]"] == "2,64e5"
    assert values["crank:law"] == "σ/2"
    assert values["crank:safe"] == "no"
    assert values["miner-spectrum:N[1][1]"] is None


@both_engines
def test_the_identity_is_in_a_hidden_field_and_in_the_document_information(engine):
    pdf = opened(sheet(engine))
    annotation = fields(pdf)["stepmark"][1]
    identity = {"id": "0012345", "name": "Łukasz 王 (x)"}
    assert json.loads(read(pdfium.FPDFAnnot_GetFormFieldValue, pdf, annotation)) == identity
    assert json.loads(pdf.get_metadata_value("Stepmark")) == identity
    assert pdfium.FPDFAnnot_GetFlags(annotation) & pdfium.FPDF_ANNOT_FLAG_HIDDEN
    flags = pdfium.FPDFAnnot_GetFormFieldFlags(pdf.formenv, annotation)
    assert flags & pdfium.FPDF_FORMFLAG_READONLY


@both_engines
def test_a_sheet_carries_no_page_of_the_key_built_with_it(engine):
    assert "Accepted" not in "".join(page_texts(sheet(engine)))
    reader = pypdf.PdfReader(io.BytesIO(sheet(engine)), strict=True)
    objects = [reader.get_object(n) for n in range(1, reader.trailer["/Size"])]
    pages = [x for x in objects if isinstance(x, dict) and x.get("/Type") == "/Page"]
    assert len(pages) == len(reader.pages)


@both_engines
def test_a_choice_shows_its_options_on_paper(engine):
    assert "Choose one: passes / fails" in "".join(page_texts(sheet(engine)))


@both_engines
def test_the_qr_code_has_the_modules_of_its_text(engine):
    image = pypdfium2.PdfDocument(sheet(engine))[0].render(scale=10 / MM).to_pil().convert("L")
    ink = image.crop((1680, 200, 1920, 460)).point(lambda grey: grey < 20)
    code = ink.crop(ink.getbbox())
    expected = [
        list(row) for row in segno.make_qr("stepmark:0012345:K7M-2QX", error="m", mask=2).matrix
    ]
    centres = [(n + 0.5) * code.width / len(expected) for n in range(len(expected))]
    assert [[code.getpixel((x, y)) for x in centres] for y in centres] == expected
