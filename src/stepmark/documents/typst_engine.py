"""The embedded Typst, with its own fonts only, so that a PDF is the same on every computer."""

import tempfile
import threading
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Literal

import typst

_LOCK = threading.Lock()


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False)


def _compiler() -> typst.Compiler:
    """A new one for each batch, since it keeps every file that it has read."""
    return typst.Compiler(font_paths=_fonts())


def compile_typst(
    sources: Iterable[str], files: Mapping[str, bytes], kind: Literal["pdf", "svg", "png"] = "pdf"
) -> list[bytes]:
    """Compile each source. It can read `files` by their relative paths, and nothing else."""
    outputs, compiler = [], _compiler()
    with tempfile.TemporaryDirectory(prefix="stepmark-") as folder:
        for name, data in files.items():
            path = Path(folder, name)
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(data)
        for source in sources:
            with _LOCK:
                output = compiler.compile(
                    source.encode(), format=kind, root=folder, timestamp=0, pdf_tags=False
                )
            assert isinstance(output, bytes)
            outputs.append(output)
    return outputs


def convert_pdf(data: bytes, kind: Literal["pdf", "svg", "png"]) -> bytes:
    """The first page of a PDF as an image."""
    source = '#set page(width: 170mm, height: auto, margin: 0pt)\n#image("a.pdf", width: 100%)'
    return compile_typst([source], {"a.pdf": data}, kind)[0]


@cache
def has_letter(letter: str) -> bool:
    """Ask Typst itself: it refuses to write an archival PDF with a letter that no font has."""
    code = f'"\\u{{{ord(letter):x}}}"'
    source = f"#{code} #strong({code}) #emph({code})".encode()
    try:
        with _LOCK:
            _compiler().compile(
                source,
                format="pdf",
                root=tempfile.gettempdir(),
                pdf_standards=["a-2b"],
                timestamp=0,
            )
    except typst.TypstError:
        return False
    return True
