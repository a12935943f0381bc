"""A canvas as a PDF of one page. It takes a handful of operators, so no library is needed."""

import zlib
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from stepmark.drawing.canvas import Canvas, Pen, Shape
from stepmark.drawing.glyphs import Glyph, Points
from stepmark.drawing.lettering import POINT

# Coordinates are whole numbers, of this many to the millimetre.
_PER_MM = 200


def pdf(canvas: Canvas) -> bytes:
    origin, unit = np.array(canvas.page[:2]), 1 / POINT / _PER_MM
    shapes = sorted(canvas.shapes, key=lambda shape: shape.layer)
    points = np.concatenate([np.empty((0, 2)), *(line for x in shapes for line in x.lines)])
    spots = np.reshape([spot for places in canvas.glyphs.values() for spot in places], (-1, 2))
    content = (
        f"{unit:.8f} 0 0 {unit:.8f} 0 0 cm 1 j\n"
        + "".join(map(_operators, shapes)) % _whole(points - origin)
        + "0 g\n"
        + "".join(_lettering(canvas, iter(_whole(spots - origin))))
    )
    box = "[0 0 {:.5f} {:.5f}]".format(*(side / POINT for side in canvas.size))
    # Typst would compress a page's own stream again for each document; a form it only copies.
    form = f"/Type/XObject/Subtype/Form/BBox{box}/Resources<<>>/Filter/FlateDecode"
    return _file(
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count 1/Kids[3 0 R]>>",
        b"<</Type/Page/Parent 2 0 R/MediaBox%s/Resources<</XObject<</F 5 0 R>>>>/Contents 4 0 R>>"
        % box.encode(),
        _stream("", b"/F Do"),
        _stream(form, zlib.compress(content.encode(), 3)),
    )


def _whole(points: Points) -> tuple[int, ...]:
    return tuple((points * _PER_MM).round().astype(int).ravel().tolist())


def _path(points: int, closed: bool) -> str:
    """With `%d` for each coordinate."""
    return "%d %d m " + "%d %d l " * (points - 1) + "h " * closed


def _operators(shape: Shape) -> str:
    path = "".join(_path(len(line), bool(shape.fill)) for line in shape.lines)
    paint = "S" if not shape.fill else "B" if shape.pen else "f"
    return f"{_style(shape.pen, shape.fill)}{path}{paint}\n"


@lru_cache(maxsize=256)
def _style(pen: Pen | None, fill: str | None) -> str:
    style = f"{_colour(fill)} rg " if fill else ""
    if pen:
        dashes = " ".join(f"{dash * _PER_MM:.0f}" for dash in pen.dashes)
        style += f"{_colour(pen.colour)} RG {pen.width * _PER_MM:.0f} w [{dashes}] 0 d "
    return style


def _colour(colour: str) -> str:
    return " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(colour[1:]))


def _lettering(canvas: Canvas, coordinates: Iterator[int]) -> Iterator[str]:
    """Copies of a glyph follow each other with the same outline, which compresses to nothing."""
    for key, places in canvas.glyphs.items():
        outline = _outline(*key)
        for _ in places:
            yield f"q 1 0 0 1 {next(coordinates)} {next(coordinates)} cm {outline}f Q\n"


@lru_cache(maxsize=2048)
def _outline(glyph: Glyph, size: float, angle: float) -> str:
    return "".join(_path(len(part), True) % _whole(part) for part in glyph.turned(size, angle))


def _stream(entries: str, data: bytes) -> bytes:
    return b"<<%s/Length %d>>\nstream\n%s\nendstream" % (entries.encode(), len(data), data)


def _file(*objects: bytes) -> bytes:
    """The first object is the catalogue."""
    body, size = b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n", len(objects) + 1
    table = b"xref\n0 %d\n0000000000 65535 f \n" % size
    for number, value in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(body)
        body += b"%d 0 obj\n%s\nendobj\n" % (number, value)
    trailer = b"trailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (size, len(body))
    return body + table + trailer
