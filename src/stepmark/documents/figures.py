"""Figures as files. Each is drawn once in a process, however many documents show it."""

import hashlib
import io
from base64 import b64encode
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from stepmark.documents.model import Figure, Picture
from stepmark.drawing.specs import Drawing
from stepmark.errors import Fault, InputError

Format = Literal["pdf", "svg", "png"]

_MEDIA_TYPES = {
    "pdf": "application/pdf",
    "svg": "image/svg+xml",
    "png": "image/png",
    "jpg": "image/jpeg",
}
_ORIENTATION = 0x0112


@dataclass(frozen=True, slots=True)
class FigureFile:
    """`name` is a hash of `data` with the extension of its format."""

    name: str
    data: bytes
    width_mm: float
    height_mm: float

    @property
    def data_url(self) -> str:
        media_type = _MEDIA_TYPES[self.name.partition(".")[2]]
        return f"data:{media_type};base64,{b64encode(self.data).decode()}"


def print_file(figure: Figure) -> FigureFile:
    """The file for LaTeX and Typst: a PDF, or the author's PNG or JPEG."""
    return _file(figure.image, "pdf")


def check_picture(picture: Picture) -> None:
    """Raise an `InputError` if it cannot be read."""
    _file(picture, "pdf")


def web_file(figure: Figure, kind: Literal["svg", "png"] = "svg") -> FigureFile:
    """The file for a browser: of the given `kind`, or the author's PNG or JPEG."""
    return _file(figure.image, kind)


# Room for a batch of 100 keys with five plots each, at some 25 kB a plot.
@lru_cache(maxsize=640)
def _file(image: Drawing | Picture, kind: Format) -> FigureFile:
    extension: str = kind
    if not isinstance(image, Picture):
        from stepmark.drawing.render import render, size_mm

        data, (width, height) = render(image, kind), size_mm(image)
    else:
        if b"%PDF-" in image.data[:1024]:
            data, aspect = _from_pdf(image.data, kind)
        else:
            data, aspect, extension = _from_raster(image.data)
        width, height = image.width_mm, image.width_mm * aspect
    return FigureFile(f"{hashlib.sha256(data).hexdigest()[:16]}.{extension}", data, width, height)


def _from_pdf(data: bytes, kind: Format) -> tuple[bytes, float]:
    """The first page, passed through Typst so that both engines get a file they can read."""
    from pypdf import PdfReader

    from stepmark.documents.typst_engine import convert_pdf

    try:
        page = PdfReader(io.BytesIO(convert_pdf(data, "pdf"))).pages[0].mediabox
        return convert_pdf(data, kind), page.height / page.width
    except RuntimeError as error:
        raise _unreadable() from error


def _from_raster(data: bytes) -> tuple[bytes, float, str]:
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(data), formats=("PNG", "JPEG")) as opened:
            opened.load()
            is_png = opened.format == "PNG"
            upright = ImageOps.exif_transpose(opened)
            # pdflatex ignores a camera's note on which way is up.
            if opened.getexif().get(_ORIENTATION, 1) != 1:
                turned = io.BytesIO()
                upright.save(turned, "PNG" if is_png else "JPEG", quality=90)
                data = turned.getvalue()
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise _unreadable() from error
    return data, upright.height / upright.width, "png" if is_png else "jpg"


def _unreadable() -> InputError:
    return InputError(
        Fault("An image cannot be read.", "Save it again as PNG, JPEG or PDF, with no password.")
    )
