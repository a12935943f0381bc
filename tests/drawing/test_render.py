import io
import os
import pickle
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pypdfium2
import pytest
import typst
from PIL import Image
from pypdf import PdfReader

from stepmark.drawing.render import laid_out, render, size_mm
from tests.drawing.gallery import gallery

GALLERY = gallery()
SHEET = ("crank", "shoulder", "outlines", "kt-bending", "q-neuber", "size", "surface")


@pytest.mark.parametrize("name", GALLERY)
def test_pdf_has_the_stated_size_and_shows_what_the_png_shows(name):
    spec = GALLERY[name]
    page = pypdfium2.PdfDocument(render(spec, "pdf"))[0]
    assert np.array(page.get_size()) * 25.4 / 72 == pytest.approx(size_mm(spec))
    pictures = page.render(scale=200 / 72).to_pil(), Image.open(io.BytesIO(render(spec, "png")))
    pdf, png = (255.0 - np.array(x.convert("L").resize((40, 30), Image.BOX)) for x in pictures)
    assert np.corrcoef(pdf.ravel(), png.ravel())[0, 1] > 0.9


@pytest.mark.parametrize("name", GALLERY)
def test_svg_has_nothing_that_could_clash_or_run_in_a_page(name):
    svg = render(GALLERY[name], "svg")
    assert svg.startswith(b"<svg ")
    for element in ElementTree.fromstring(svg).iter():
        assert element.tag.partition("}")[2] in {"svg", "rect", "path"}
        assert not {"id", "style", "class"} & set(element.attrib)


@pytest.mark.parametrize("name", GALLERY)
def test_labels_are_on_the_page_and_clear_of_each_other(name):
    canvas = laid_out(GALLERY[name])
    boxes = np.array(canvas.labels)
    assert (boxes[:, :2] >= canvas.page[:2]).all()
    assert (boxes[:, 2:] <= canvas.page[2:]).all()
    if not name.startswith("q-"):  # Their slanted labels have boxes larger than themselves.
        overlap = (boxes[:, None, :2] < boxes[None, :, 2:]).all(2)
        assert (overlap & overlap.T).sum() == len(boxes)


def test_another_process_gives_the_same_bytes_and_imports_matplotlib_only_to_draw():
    program = (
        "import pickle, sys\n"
        "from stepmark.drawing.render import render\n"
        "spec = pickle.load(sys.stdin.buffer)\n"
        "assert 'matplotlib' not in sys.modules\n"
        "pickle.dump([render(spec, x) for x in ('pdf', 'svg', 'png')], sys.stdout.buffer)\n"
        "assert 'matplotlib.pyplot' not in sys.modules\n"
    )
    spec = GALLERY["woehler"]
    done = subprocess.run(
        [sys.executable, "-c", program],
        input=pickle.dumps(spec),
        capture_output=True,
        check=True,
        env=os.environ | {"SOURCE_DATE_EPOCH": "1"},
    )
    assert pickle.loads(done.stdout) == [render(spec, x) for x in ("pdf", "svg", "png")]


def test_a_users_matplotlib_style_has_no_effect_and_is_left_alone():
    spec = GALLERY["haigh"]
    expected = render(spec, "pdf")
    style = {"text.usetex": True, "savefig.bbox": "tight", "figure.facecolor": "red"}
    with matplotlib.rc_context(style):
        before = dict(dict.items(matplotlib.rcParams))
        assert render.__wrapped__(spec, "pdf") == expected
        assert dict(dict.items(matplotlib.rcParams)) == before


def write_sheet_figures(folder):
    for name in SHEET:
        (folder / f"{name}.pdf").write_bytes(render(GALLERY[name], "pdf"))


def figures_in(pdf):
    return sum(len(page["/Resources"]["/XObject"]) for page in PdfReader(io.BytesIO(pdf)).pages)


def test_typst_takes_a_sheets_figures_and_leaves_room_for_its_text(tmp_path):
    write_sheet_figures(tmp_path)
    (tmp_path / "sheet.typ").write_text("\n".join(f'#image("{name}.pdf")' for name in SHEET))
    pdf = typst.compile(str(tmp_path / "sheet.typ"))
    assert figures_in(pdf) == len(SHEET)
    assert len(pdf) < 160_000


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_pdflatex_takes_the_same_files_without_a_warning(tmp_path):
    write_sheet_figures(tmp_path)
    body = "\n\n".join(rf"\includegraphics{{{name}.pdf}}" for name in SHEET)
    head = r"\documentclass{article}\usepackage{graphicx}\begin{document}"
    (tmp_path / "sheet.tex").write_text(head + body + r"\end{document}")
    command = ["pdflatex", "-interaction=nonstopmode", "sheet.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert b"warning" not in done.stdout.lower()
    assert figures_in((tmp_path / "sheet.pdf").read_bytes()) == len(SHEET)
