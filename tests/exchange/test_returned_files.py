import ctypes
import io
import json
import zipfile

import pypdfium2
import pytest
from pypdf import PdfWriter
from pypdfium2 import raw

from stepmark.errors import InputError
from stepmark.exchange import answers
from stepmark.exchange.filled_pdf import sheet_identity
from tests.exchange.sample import EXAM, given, read, said

CARLA = {"shaft:eta": "1,5", "shaft:strain": "", "shaft:safe": "no"}
READ = [("789012", {"shaft.eta": "1,5", "shaft.safe": "no"})]


def string(text):
    return f"<FEFF{text.encode('utf-16-be').hex()}>"


def sheet(values=CARLA, *, held="merged", info=True, extra="", **stamp):
    """A PDF written out here. `held` says where a viewer left the values."""
    stamp = {"format": 1, "exam": "EXAM01", "student": "789012", "variant": "CCC333"} | stamp
    mark = string(json.dumps(stamp))
    objects, fields, widgets = [], [], []
    for row, (name, value) in enumerate(values.items()):
        number = 5 + len(objects)
        box = f"/Subtype/Widget/F 4/P 3 0 R/Rect[10 {10 + 30 * row} 110 {30 + 30 * row}]"
        field, value = f"/FT/Tx/DA(/Helv 9 Tf 0 g)/T({name})", f"/V{string(value)}"
        objects += {
            "merged": [f"<<{field}{box}{value}>>", "null"],
            "parent": [
                f"<<{field}{value}/Kids[{number + 1} 0 R]>>",
                f"<<{box}/Parent {number} 0 R>>",
            ],
            "kid": [f"<<{field}/Kids[{number + 1} 0 R]>>", f"<<{box}{value}/Parent {number} 0 R>>"],
            "detached": [f"<<{field}/V()>>", f"<<{field}{box}{value}>>"],
        }[held]
        fields.append(f"{number} 0 R")
        widgets.append(f"{number + (held != 'merged')} 0 R")
    hidden = f"<</FT/Tx/Ff 1/T(stepmark)/V{mark}>>" if values else ""
    objects = [
        f"<</Type/Catalog/Pages 2 0 R/AcroForm<</Fields[{' '.join(fields)} {hidden}]>>>>",
        "<</Type/Pages/Count 1/Kids[3 0 R]>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 200 200]/Annots[{' '.join(widgets)} {extra}]>>",
        f"<</Stepmark{mark}>>" if info else "<<>>",
        *objects,
    ]
    text, table = "%PDF-1.7\n", "0000000000 65535 f \n"
    for number, body in enumerate(objects, start=1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{body}\nendobj\n"
    size = len(objects) + 1
    trailer = f"trailer\n<</Size {size}/Root 1 0 R/Info 4 0 R>>\nstartxref\n{len(text)}\n%%EOF\n"
    return f"{text}xref\n0 {size}\n{table}{trailer}".encode()


def in_pdfium(data, act):
    document = pypdfium2.PdfDocument(data)
    document.init_forms()
    act(document.formenv, document[0])
    output = io.BytesIO()
    document.save(output)
    document.close()
    return output.getvalue()


def encrypted(password):
    writer, output = PdfWriter(clone_from=io.BytesIO(sheet())), io.BytesIO()
    writer.encrypt(password, "owner")
    writer.write(output)
    return output.getvalue()


def zipped(files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return output.getvalue()


@pytest.mark.parametrize("held", ["merged", "parent", "kid", "detached"])
def test_values_are_found_wherever_the_viewer_left_them(held):
    result = read(sheet(held=held, info=held == "merged"), "x.pdf")
    assert given(result.submissions) == READ
    assert result.submissions[0].variants == (("shaft", "CCC333"),)
    assert not result.warnings


def test_text_typed_with_the_engine_of_chrome_is_read():
    def type_in(form, page):
        raw.FORM_OnLButtonDown(form, page, 0, 50, 50)
        raw.FORM_OnLButtonUp(form, page, 0, 50, 50)
        text = ctypes.create_string_buffer("4,5×10⁻³\0".encode("utf-16-le"))
        raw.FORM_ReplaceSelection(form, page, ctypes.cast(text, raw.FPDF_WIDESTRING))
        raw.FORM_ForceToKillFocus(form)

    (submission,) = read(in_pdfium(sheet(), type_in), "x.pdf").submissions
    assert [answer.text for answer in submission.answers] == ["1,5", "4,5×10⁻³", "no"]


def test_the_identity_of_a_sheet_keeps_its_format():
    expected = {"format": 1, "exam": "EXAM01", "student": "007", "variant": "AAA111"}
    assert json.loads(sheet_identity("EXAM01", "007", "AAA111")) == expected


def test_a_pdf_that_opens_without_a_password_is_read():
    assert given(read(encrypted(""), "x.pdf").submissions) == READ


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (sheet({}), "was flattened"),
        (sheet({}, info=False), "not a stepmark sheet"),
        (sheet(exam="OTHER1"), "another exam"),
        (sheet(format=2), "newer version"),
        (sheet()[:300], "damaged"),
        (b"", "damaged"),
        (encrypted("secret"), "encrypted"),
    ],
    ids=["flattened", "foreign", "other exam", "newer", "cut", "empty", "encrypted"],
)
def test_a_bad_pdf_is_named_and_the_rest_go_on(data, message):
    files = {"bad.pdf": data, "good.pdf": sheet()}
    with pytest.raises(InputError, match=message):
        read(data, "bad.pdf")
    for result in read(zipped(files), "all.zip"), answers.read_answer_files(files.items(), EXAM):
        assert given(result.submissions) == READ
        (fault,) = result.refused
        assert fault.file.endswith("bad.pdf")
        assert message in fault.message


def test_a_sheet_from_before_a_rebuild_is_not_marked():
    assert read(sheet(variant="OLD999"), "x.pdf").set_aside[0].obstacle == "wrong-variant"


def test_notes_over_the_page_and_lost_boxes_are_reported():
    note = "<</Subtype/FreeText/Rect[0 0 9 9]/Contents(0.45)>>"
    warnings = said(read(sheet({"shaft:eta": "2"}, extra=note), "x.pdf").warnings)
    assert "x.pdf  0.45\n  Something was written" in warnings
    assert "shaft.strain, shaft.safe\n  These answer boxes are missing" in warnings


def test_moodles_download_of_all_submissions():
    files = {
        "Carla D'Angelo_17_assignsubmission_file_/mine.zip": zipped({"a.pdf": sheet()}),
        "Anna Rossi_18_assignsubmission_file_/borrowed.pdf": sheet(),
        "paper.csv": "id,sigma_a\ns456,5\n",
        "__MACOSX/._paper.csv": b"\0\5",
        ".DS_Store": b"\0\1",
    }
    result = read(zipped(files), "all.zip")
    assert given(result.submissions) == [*READ, ("s456", {"bar.sigma_a": "5"})]
    assert result.submissions[1].source == "all.zip/paper.csv:2"
    assert [submission.obstacle for submission in result.set_aside] == ["conflicting-identity"]
    assert not result.refused


def test_different_exercises_in_different_files_are_no_repeat():
    files = [("a.csv", b"id,sigma_a,safe\n123,1,\n"), ("b.csv", b"id,sigma_a,safe\n123,,no\n")]
    result = answers.read_answer_files(files, EXAM)
    assert [len(submission.answers) for submission in result.submissions] == [1, 1]
    assert not result.warnings


def test_a_zips_limits():
    with pytest.raises(InputError, match="at most 10,000 files"):
        read(zipped({str(number): b"" for number in range(10_001)}), "a.zip")
    deep = zipped({"b.zip": zipped({"c.zip": zipped({"d.pdf": sheet()})})})
    assert "only 2 deep" in said(read(deep, "a.zip").refused)
    large = zipped({"a.csv": bytes(50 * 2**20 + 1)})
    assert "limit of 50 MB" in said(read(large, "a.zip").refused)
