import pytest

from stepmark.errors import InputError
from stepmark.tables.text import decode_text, read_file

TEXT = "id,name\n1,Niccolò D’Angelo\n2,José Müller Gonçalves\n3,20 °C 5 µm mm³ N·m 2×10 ±3 €\n"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_usual_encoding_gives_the_same_text(codec, end):
    assert decode_text(TEXT.replace("\n", end).encode(codec), "f") == TEXT


def test_a_stray_control_character_stays_visible():
    assert decode_text(b"1\x025\n", "f") == "1\ufffd5\n"


def test_files_pasted_together_are_decoded_line_by_line():
    assert decode_text("Nicolò\n".encode() + "José\n".encode("cp1252"), "f") == "Nicolò\nJosé\n"


@pytest.mark.parametrize(
    ("name", "codec"),
    [
        ("Łukasz Żółć", "cp1250"),
        ("Michał", "cp1250"),
        ("Иван Петров", "cp1251"),
        ("Niccolò", "mac-roman"),
        ("José", "mac-roman"),
        ("Niccolò", "cp850"),
    ],
)
def test_another_code_page_is_asked_about_and_not_guessed(name, codec):
    data = f"name\n{name}\n".encode(codec)
    with pytest.raises(InputError, match=r"(?s)f:2.*--encoding"):
        decode_text(data, "f")
    assert decode_text(data, "f", codec) == f"name\n{name}\n"


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", None, "not a text file"),
        (b"a", "klingon", "no such encoding"),
        (b"a\n\xf2", "utf-8", "f:2"),
    ],
)
def test_what_cannot_be_decoded_is_refused(data, encoding, message):
    with pytest.raises(InputError, match=message):
        decode_text(data, "f", encoding)


def test_read_file_names_what_is_wrong(tmp_path):
    (tmp_path / "five").write_bytes(b"12345")
    assert read_file(tmp_path / "five", 5) == b"12345"
    for name, message in [("five", "larger than"), ("none", "no such file"), ("", "folder")]:
        with pytest.raises(InputError, match=message):
            read_file(tmp_path / name, 4)
