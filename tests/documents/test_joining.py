import io

import pypdf
import pypdfium2
import pytest

from stepmark.documents import model as m
from stepmark.documents.engines import make_pdfs
from stepmark.documents.joining import join_for_print
from stepmark.errors import InputError
from tests.documents import samples
from tests.documents.samples import both_engines, page_texts


def joined(sheets):
    file = io.BytesIO()
    pages = join_for_print(sheets, file)
    assert pages == len(pypdf.PdfReader(file, strict=True).pages)
    return file.getvalue()


def pixels(pdf, number):
    return pypdfium2.PdfDocument(pdf)[number].render().to_pil().tobytes()


@both_engines
def test_each_sheet_starts_on_a_front_page(engine):
    page = m.AnswerBox("essay", kind="open", height_mm=170)
    documents = [m.Document("T", (page,) * n, name=f"Student {n}") for n in (1, 2, 3)]
    texts = page_texts(joined(x.pdf for x in make_pdfs(documents, engine)))
    owners = [next((n for n in (1, 2, 3) if f"Student {n}" in text), None) for text in texts]
    assert owners == [1, None, 2, 2, 3, 3, 3, None]


@both_engines
def test_pages_look_the_same_with_no_fields_and_shared_figures_once(engine):
    sheets = make_pdfs([samples.sheet(f"Student {n}", str(n)) for n in range(6)], engine)
    pdf = joined(x.pdf for x in sheets)
    reader = pypdf.PdfReader(io.BytesIO(pdf))
    assert reader.get_fields() is None
    assert not any("/Annots" in page for page in reader.pages)
    assert len(pdf) < 2 * len(sheets[0].pdf)
    last = sheets[-1]
    first = len(reader.pages) - last.pages - last.pages % 2
    assert all(pixels(pdf, first + n) == pixels(last.pdf, n) for n in range(last.pages))


def test_a_sheet_saved_again_by_a_viewer_still_joins(tmp_path):
    (sheet,) = make_pdfs([samples.sheet()])
    pypdfium2.PdfDocument(sheet.pdf).save(tmp_path / "a.pdf", flags=pypdfium2.raw.FPDF_INCREMENTAL)
    pdf = joined([tmp_path / "a.pdf"])
    assert all(pixels(pdf, n) == pixels(sheet.pdf, n) for n in range(sheet.pages))


@pytest.mark.parametrize("content", [None, b"", b"%PDF-1.7 cut short"])
def test_a_lost_or_damaged_sheet_is_named(tmp_path, content):
    if content is not None:
        (tmp_path / "0042.pdf").write_bytes(content)
    with pytest.raises(InputError, match=r"0042\.pdf"):
        joined([tmp_path / "0042.pdf"])
