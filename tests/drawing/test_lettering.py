import pytest

from stepmark.drawing.glyphs import glyph
from stepmark.drawing.lettering import typeset, wrapped
from stepmark.notation.layout import Span


def test_markup_is_drawn_letter_for_letter():
    text = r"$x^2$\frac{a}{b}_<b>&%#"
    assert [shape for shape, *_ in typeset((Span(text),)).glyphs] == [
        glyph(x, "roman") for x in text
    ]


@pytest.mark.parametrize("face", ["roman", "italic", "bold", "math"])
def test_every_letter_has_a_shape_of_its_own(face):
    letters = 'aàáèéìòùÈŁżόЖσεΔΦΨτη<>|\\{}_"−-·×≠≤≥≈±→⇒∑∞′²%°漢'
    shapes = {b"".join(part.tobytes() for part in glyph(x, face).contours) for x in letters}
    assert len(shapes) == len(letters)


def test_widths_are_those_of_computer_modern():
    # In cmr10, a digit is 5 pt wide and an M 9.17 pt.
    assert typeset((Span("00M"),), 10).width == pytest.approx(19.17, abs=0.02)


@pytest.mark.parametrize("text", ["several short words " * 4, "Unbroken" * 12])
def test_a_long_label_is_made_to_fit_and_loses_nothing(text):
    fitted = wrapped((Span(text),), 40)
    assert fitted.width <= 40
    assert len(fitted.glyphs) == len(text.replace(" ", ""))
