"""Outlines of letters, from the Computer Modern and fallback fonts that Matplotlib ships."""

import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.ft2font import FT2Font, LoadFlags
from matplotlib.path import Path as Outline
from numpy.typing import NDArray

Points = NDArray[np.float64]

# Curves are flattened as for an em of this many pixels: smooth in print, and small on disk.
_EM = 100

_FACES = {
    "roman": ("cmr10", "cmsy10"),
    "italic": ("cmti10", "STIXGeneralItalic"),
    "bold": ("cmb10", "STIXGeneralBol"),
    "bold italic": ("STIXGeneralBolIta",),
    "math": ("cmmi10", "cmr10", "cmsy10", "STIXGeneralItalic"),
}
_FALLBACKS = ("STIXGeneral", "DejaVuSerif", "DejaVuSans")
_NAMES = {"Δ": "Delta", "Ω": "Omega", "μ": "mu", "′": "prime", "'": "quoteright"}
_ACCENTS = {
    "\u0300": "grave",
    "\u0301": "acute",
    "\u0302": "circumflex",
    "\u0303": "tilde",
    "\u0308": "dieresis",
}
_NARROW_SPACES = "\u2009\u202f"


@dataclass(frozen=True, eq=False, slots=True)
class Glyph:
    """Closed polygons and their measures, in ems from the start of the baseline."""

    contours: tuple[Points, ...]
    advance: float
    right: float = 0.0
    top: float = 0.0
    bottom: float = 0.0

    def turned(self, size: float, degrees: float) -> list[Points]:
        cos, sin = size * np.cos(np.radians(degrees)), size * np.sin(np.radians(degrees))
        return [contour @ np.array([[cos, sin], [-sin, cos]]) for contour in self.contours]


@cache
def glyph(letter: str, face: str) -> Glyph:
    """A letter that no font has is drawn as an empty box."""
    if unicodedata.category(letter) == "Cf":
        return Glyph((), 0.0)
    if letter.isspace() or unicodedata.category(letter) == "Cc":
        return Glyph((), 0.17 if letter in _NARROW_SPACES else 0.33)
    if face == "roman" and (accented := _accented(letter)):
        return accented
    if face == "math" and (letter in ".,/ΓΔΘΛΞΠΣΦΨΩ" or letter.isdigit()):
        return glyph(letter, "roman")
    reference = _font("DejaVuSans")
    known = reference.get_char_index(ord(letter))
    name = _NAMES.get(letter) or (reference.get_glyph_name(known) if known else "")
    for family in _FACES[face] + _FALLBACKS:
        font = _font(family)
        # Computer Modern is in TeX's order, so only its glyphs' names can be trusted.
        by_name = family.startswith("cm")
        if index := font.get_name_index(name) if by_name else font.get_char_index(ord(letter)):
            return _read(font, index)
    return _read(reference, 0)


def _accented(letter: str) -> Glyph | None:
    parts = unicodedata.normalize("NFD", letter)
    base, mark = parts[0], parts[1:]
    if mark not in _ACCENTS or base not in "aeiounAEIOUN":
        return None
    font = _font("cmr10")
    body = _read(font, font.get_name_index("dotlessi" if base == "i" else base))
    accent = _read(font, font.get_name_index(_ACCENTS[mark]))
    shift = ((body.advance - accent.advance) / 2, 0.25 if base.isupper() else 0.0)
    return _measured((*body.contours, *(part + shift for part in accent.contours)), body.advance)


def _font(family: str) -> FT2Font:
    # Opened afresh, since an open font cannot be shared by threads or forked workers.
    return FT2Font(str(Path(matplotlib.get_data_path(), "fonts", "ttf", f"{family}.ttf")))


def _read(font: FT2Font, index: int) -> Glyph:
    font.set_size(_EM, 72)
    loaded = font.load_glyph(index, LoadFlags.NO_HINTING)  # type: ignore[arg-type, unused-ignore]
    vertices, codes = font.get_path()
    polygons = Outline(vertices, codes).to_polygons() if len(vertices) else []
    contours = tuple(np.asarray(polygon, dtype=float)[:-1] / _EM for polygon in polygons)
    return _measured(contours, loaded.linearHoriAdvance / 65536 / _EM)


def _measured(contours: tuple[Points, ...], advance: float) -> Glyph:
    if not contours:
        return Glyph((), advance)
    x, y = np.concatenate(contours).T
    return Glyph(contours, advance, float(x.max()), float(y.max()), float(y.min()))
