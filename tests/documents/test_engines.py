import io
import subprocess
import unicodedata
from functools import cache

import pypdfium2
import pytest
from PIL import Image

from stepmark.documents import latex_writer
from stepmark.documents import model as m
from stepmark.documents.engines import check_engine, make_pdfs
from stepmark.documents.latex_writer import LatexWriter, join_source
from stepmark.errors import InputError
from stepmark.notation.layout import Digits, Letters, Scripts, Sign, Upright, row
from tests.documents import samples
from tests.documents.samples import both_engines, line, math, needs_tex, page_texts, prose, squeezed

MM = 72 / 25.4
NAMES = [
    "Niccolò D'Angelo",
    "Łukasz Żółć",
    "R&D_50% #1 {x} $y$",
    "#set <b> *c*",
    'a--b "q" ~^\\',
    "a---b <<c>> ,,d !` ?` ''e'' [f] // @g ]",
    "\\input{x} ^^41 \\end{document}",
    unicodedata.normalize("NFD", "Zoë Gonçalves Dvořák"),
    "Ștefan Țiță",
    "İpek Çağrı Şahin",
    "Nguyễn Thị Đức Hưởng",
    "Jānis Ķēniņš Rūta Ąžuolė",
    "Γιώργος Παπαδόπουλος",
]


@cache
def built(engine):
    documents = {
        "sheet": samples.sheet(),
        "key": samples.key(language="it"),
        "feedback": samples.feedback(),
        "awkward": samples.awkward(),
    }
    return dict(zip(documents, make_pdfs(list(documents.values()), engine), strict=True))


def text_of(engine, *blocks):
    (rendered,) = make_pdfs([m.Document("T", blocks)], engine)
    return squeezed(page_texts(rendered.pdf)[0])


@both_engines
def test_names_print_as_typed(engine):
    documents = [m.Document("Exam", name=name) for name in NAMES]
    for name, rendered in zip(NAMES, make_pdfs(documents, engine), strict=True):
        assert squeezed(unicodedata.normalize("NFC", name)) in squeezed(page_texts(rendered.pdf)[0])
        assert rendered.missing == ()


@both_engines
def test_markup_stays_text_in_every_place(engine):
    text = "]#x $%&_{\\b"
    formula = row(Letters(text), Digits(text), Upright(text), Sign(text))
    blocks = (
        m.Heading(text, line(text)),
        m.Table(((line(text),),), ((line(text),),), line(text)),
        m.WorkedStep(line(text), prose(text), (m.Working(text, formula),), line(text)),
        m.MarkedStep(line(text), text, text, "wrong", 0, 1, prose(text)),
    )
    # Letters are italic and come out in other code points, so they are not counted.
    assert text_of(engine, *blocks).count(squeezed(text)) >= 16


@both_engines
def test_signs_print_in_text_and_in_mathematics(engine):
    signs = "∞²⁶×−€°‰≤σ"
    text = text_of(engine, m.Text(prose(signs, " 1\u202f000 µm Ω ", Upright(signs))))
    assert text.count(signs) == 2
    assert "1000μmΩ" in unicodedata.normalize("NFKC", text)


@both_engines
def test_a_decimal_comma_stays_inside_its_fraction_with_no_space_after_it(engine):
    formula = math(samples.over("0,085", "1,5"), "+", Scripts(Digits("2,5"), above=Digits("0,75")))
    (rendered,) = make_pdfs([m.Document("T", (m.Text(prose(formula)),))], engine)
    text = page_texts(rendered.pdf)[0]
    assert all(number in text for number in ("0,085", "1,5", "2,5", "0,75"))


@both_engines
def test_a_missing_letter_is_shown_and_reported_for_its_own_document(engine):
    names = ["王 Wei 😀\x07", "Ada", "Иван"]
    chinese, plain, russian = make_pdfs([m.Document("Exam", name=x) for x in names], engine)
    assert "[U+738B] Wei [U+1F600][U+0007]" in page_texts(chinese.pdf)[0]
    assert chinese.missing == ("王", "😀", "\x07")
    assert plain.missing == ()
    assert russian.missing == (tuple("Иван") if engine == "latex" else ())


@both_engines
@pytest.mark.parametrize("name", ["sheet", "key", "feedback", "awkward"])
def test_no_ink_falls_in_the_margins(engine, name):
    for page in pypdfium2.PdfDocument(built(engine)[name].pdf):
        ink = page.render(scale=2 / MM).to_pil().convert("L").point(lambda grey: grey < 240)
        left, top, right, bottom = (pixel / 2 for pixel in ink.getbbox())
        assert left >= 19 and right <= 191.5
        assert top >= 10 and bottom <= 287


@both_engines
def test_every_page_is_numbered_and_names_the_student(engine):
    key = built(engine)["key"]
    texts = page_texts(key.pdf)
    assert len(texts) == key.pages >= 3
    for number, text in enumerate(texts, 1):
        assert f"Pagina {number} di {key.pages}" in text
        assert all(fact in text for fact in ("Niccolò D'Angelo", "0012345", "K7M-2QX"))
    assert "10,5 punti" in "".join(texts)


@both_engines
def test_long_tables_repeat_their_header_and_wide_ones_lose_nothing(engine):
    texts = page_texts(built(engine)["awkward"].pdf)
    for cell, header, count in (("row", "Cycles", 90), ("level", "Life", 40)):
        pages = [text for text in texts if any(f"{cell}{n}." in text for n in range(count))]
        assert len(pages) > 1
        assert all(text.count(header) == 1 for text in pages)
        assert all("".join(pages).count(f"{cell}{n}.") == 1 for n in range(count))
    assert all(f"col{n}" in "".join(texts) for n in range(20))
    assert squeezed("".join(texts)).count("[U+738B]") == 900


@both_engines
def test_steps_box_tables_and_headings_stay_whole_wherever_the_page_ends(engine):
    step = samples.steps()[1]
    rows = tuple((line(f"level{n}."), m.AnswerBox(f"n{n}")) for n in range(9))
    groups = (
        ((step,), "Total damage", "Accepted"),
        ((m.BoxTable((), rows, line("Lives")),), "Lives", "level8."),
        ((m.Heading("Exercise 2", ()), step), "Exercise 2", "Accepted"),
        ((m.Subheading(line("Answers")), m.BoxTable((), rows)), "Answers", "level8."),
    )
    cases = [(group, lines) for group in groups for lines in range(20, 36, 3)]
    documents = [m.Document("T", (m.Text(prose("x") * n), *group[0])) for group, n in cases]
    for ((_, first, last), _), rendered in zip(cases, make_pdfs(documents, engine), strict=True):
        assert first in next(text for text in page_texts(rendered.pdf) if last in text)


@both_engines
def test_a_sheet_is_small_and_the_same_every_time(engine):
    assert len(built(engine)["sheet"].pdf) < 300_000
    assert make_pdfs([samples.sheet()], engine) == make_pdfs([samples.sheet()], engine)


def test_a_typst_pdf_does_not_depend_on_its_batch():
    assert make_pdfs([samples.sheet()]) == [built("typst")["sheet"]]


def test_a_typst_pdf_does_not_depend_on_the_batch_before_it():
    alone = make_pdfs([samples.key(120)])
    make_pdfs([samples.key(75)] * 3)
    assert make_pdfs([samples.key(120), samples.key(75), samples.key(120)])[::2] == alone * 2
    bare = [m.Document("T", samples.steps(mean)) for mean in (75, 120)]
    assert make_pdfs(bare)[:1] == make_pdfs(bare[:1])


def test_text_that_looks_like_typst_source_stays_text_in_a_shared_block():
    text = "#keep([ #common.at(0); ]) #image("
    step = m.WorkedStep(line(text), prose(text))
    for rendered in make_pdfs([m.Document("T", (m.Text(prose(text)), step))] * 2):
        assert squeezed(page_texts(rendered.pdf)[0]).count(squeezed(text)) == 3


@both_engines
def test_paper_sizes_can_be_mixed(engine):
    documents = [m.Document("T", paper=paper) for paper in ("letter", "a4")]
    sizes = [pypdfium2.PdfDocument(x.pdf)[0].get_size() for x in make_pdfs(documents, engine)]
    assert sizes == [pytest.approx((612, 792), abs=0.1), pytest.approx((595.3, 841.9), abs=0.1)]


@both_engines
@pytest.mark.parametrize("kind", ["PNG", "JPEG", "PDF"])
def test_an_authors_image_prints_at_its_width(engine, kind):
    file = io.BytesIO()
    Image.new("RGB", (200, 100), "red").save(file, kind)
    figures = m.Figures((m.Figure(m.Picture(file.getvalue(), 60)),))
    (rendered,) = make_pdfs([m.Document("T", (figures,))], engine)
    red, green, _ = pypdfium2.PdfDocument(rendered.pdf)[0].render(scale=4 / MM).to_pil().split()
    count = sum(r > 200 and g < 128 for r, g in zip(red.tobytes(), green.tobytes(), strict=True))
    assert count / 16 == pytest.approx(60 * 30, rel=0.03)


@pytest.mark.parametrize("data", [b"", b"GIF89a", b"\x89PNG\r\n\x1a\n123", b"%PDF-1.4 cut short"])
def test_a_damaged_image_is_refused_with_a_remedy(data):
    with pytest.raises(InputError, match="Save it again"):
        make_pdfs([m.Document("T", (m.Figures((m.Figure(m.Picture(data)),)),))])


@needs_tex
def test_the_source_compiles_by_itself_in_one_run(tmp_path):
    writer = LatexWriter(samples.sheet(NAMES[1]))
    source, figures = join_source([writer], "../figures"), writer.figures
    for folder in ("figures", "sheets"):
        (tmp_path / folder).mkdir()
    for name, data in figures.items():
        (tmp_path / "figures" / name).write_bytes(data)
    (tmp_path / "sheets" / "a.tex").write_text(source, "utf-8")
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "a.tex"]
    subprocess.run(command, cwd=tmp_path / "sheets", check=True, capture_output=True)
    texts = page_texts((tmp_path / "sheets" / "a.pdf").read_bytes())
    assert len(figures) == 4
    assert NAMES[1] in texts[0]
    assert f"Page 1 of {len(texts)}" in texts[0]


def test_without_pdflatex_the_error_says_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match=r"(?s)pdflatex.*texlive-latex-base.*--engine typst"):
        check_engine("latex")


@needs_tex
def test_a_missing_package_is_named(monkeypatch):
    monkeypatch.setattr(latex_writer, "_PACKAGES", ("notinstalled", "array"))
    with pytest.raises(InputError, match=r"lacks notinstalled\.sty.*texlive-latex-recommended"):
        check_engine("latex")
