import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stepmark.drawing.axes import clipped
from stepmark.drawing.canvas import Layer, sampled
from stepmark.drawing.numerals import numeral
from stepmark.drawing.render import laid_out
from stepmark.drawing.scales import fitted
from stepmark.drawing.specs import Axis, Band, Curve, DrawingError, Mark, Plot, Region
from stepmark.notation.layout import Digits, Scripts, Sign
from tests.drawing.gallery import gallery, words

GALLERY = gallery()


@pytest.mark.parametrize(
    "name", [n for n in GALLERY if n not in ("q-neuber", "q-peterson", "surface")]
)
def test_no_label_lies_over_a_line(name):
    canvas = laid_out(GALLERY[name])
    shapes = [s for s in canvas.shapes if s.layer >= Layer.LINE and s.pen and s.pen.width != 0.14]
    points = np.concatenate([sampled(line) for shape in shapes for line in shape.lines])
    for box in canvas.labels:
        assert not ((points > box[:2]) & (points < box[2:])).all(1).any()


@pytest.mark.parametrize(
    ("value", "language", "expected"),
    [
        (0.25, "it", (Digits("0,25"),)),
        (-3000.0, "en", (Sign("−"), Digits("3000"))),
        (12500, "it", (Digits("12\u202f500"),)),
        (0.1 + 0.2, "en", (Digits("0.3"),)),
        (2.5e6, "it", (Digits("2,5"), Sign("·"), Scripts(Digits("10"), above=Digits("6")))),
    ],
)
def test_numerals(value, language, expected):
    assert numeral(value, language) == expected


def test_a_linear_scale_has_round_numbers_in_the_language():
    scale = fitted(Axis(), np.array([0.02, 0.37]), "it", 60, level=True)
    assert [line[0].text for _, line in scale.numbers] == ["0", "0,1", "0,2", "0,3", "0,4"]


def test_a_log_scale_passes_over_values_that_have_no_place():
    scale = fitted(Axis(log=True), np.array([2e3, 4e6, 0, -1, math.inf, math.nan]), "en", 99, True)
    assert (scale.low, scale.high) == (1e3, 1e7)
    assert scale.share([1e5]) == pytest.approx([0.5])


def test_a_curve_is_cut_at_the_frame_and_broken_at_gaps():
    line = np.array([(-1, 1), (1, 1), (1, 5), (2, 5), (2, 1), (math.nan, 1), (3, 1), (3, 2)])
    expected = [[(0, 1), (1, 1), (1, 4)], [(2, 4), (2, 1)], [(3, 1), (3, 2)]]
    for piece, points in zip(clipped(line, (0, 0, 4, 4)), expected, strict=True):
        assert piece == pytest.approx(np.array(points), abs=1e-5)


def test_curves_differ_without_their_colours():
    styles = [None, "solid", "solid", None, "dashed", None]
    curves = tuple(Curve(((0, n), (1, n)), words(str(n)), x) for n, x in enumerate(styles))
    shapes = laid_out(Plot("en", Axis(), Axis(), curves)).shapes
    long = [s for s in shapes if s.layer == Layer.LINE and len(s.lines[0]) == 2]
    drawn = [s.pen for s in long if np.ptp(s.lines[0][:, 0]) > 50]
    assert len({(pen.width, pen.dashes) for pen in drawn}) == len(styles)


NUMBERS = st.floats() | st.floats(-1e3, 1e3) | st.sampled_from([0.0, 1.0, 1e6])
POINTS = st.lists(st.tuples(NUMBERS, NUMBERS), max_size=5).map(tuple)
LABELS = st.text(max_size=12).map(words)
LIMITS = st.sampled_from([(None, None), (1, None), (None, 5), (0.5, 1e4)])
AXES = st.builds(lambda *x: Axis(*x[:2], *x[2], x[3]), LABELS, st.booleans(), LIMITS, st.booleans())


def few(*arguments):
    return st.lists(st.builds(*arguments), max_size=2).map(tuple)


@pytest.mark.filterwarnings("error")
@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(
    AXES,
    AXES,
    few(Curve, POINTS, LABELS),
    few(Mark, NUMBERS, NUMBERS, LABELS, st.booleans(), LABELS),
    few(Band, POINTS, POINTS, LABELS),
    few(Region, NUMBERS, st.none() | NUMBERS, LABELS),
)
def test_whatever_an_authors_formula_gives_stays_on_the_page(x, y, curves, marks, bands, regions):
    canvas = laid_out(Plot("it", x, y, curves, marks, bands, regions))
    points = np.concatenate([line for shape in canvas.shapes for line in shape.lines])
    assert (points > np.array(canvas.page[:2]) - 1).all()
    assert (points < np.array(canvas.page[2:]) + 1).all()


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"log": True, "low": 0}, "above zero"),
        ({"low": 2, "high": 1}, "lower limit first"),
        ({"high": math.inf}, "finite"),
    ],
)
def test_impossible_limits_are_refused(limits, message):
    with pytest.raises(DrawingError, match=message):
        Axis(**limits)
