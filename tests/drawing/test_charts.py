"""Reads the drawn charts as a student would: from the frame, the scale and the curve."""

import numpy as np
import pytest

from stepmark.drawing.canvas import Layer
from stepmark.drawing.render import laid_out
from stepmark.drawing.specs import CHART_SPANS, CHARTS, Chart, DrawingError
from stepmark.languages import LANGUAGES, phrases


def read(name, x, y_span, logs):
    """The value of each curve at x, lowest first."""
    shapes = [s for s in laid_out(Chart(name, "en")).shapes if s.layer == Layer.LINE]
    frame = shapes[0].lines[0]
    warp = [np.log if log else np.array for log in logs]
    low, high = np.array([warp[0](CHART_SPANS[name]), warp[1](y_span)]).T
    found = []
    for line in (line for shape in shapes[1:] for line in shape.lines if len(line) > 5):
        xs, ys = (low + (line - frame.min(0)) / np.ptp(frame, axis=0) * (high - low)).T
        if xs[0] <= warp[0](x) <= xs[-1]:
            found.append(np.interp(warp[0](x), xs, ys))
    return sorted(np.exp(found) if logs[1] else found)


@pytest.mark.parametrize(
    ("name", "x", "y_span", "logs", "curve", "expected"),
    [
        ("kt-bending", 0.05, (1, 4), (True, True), 3, 2.013),
        ("kt-tension", 0.05, (1, 4), (True, True), 3, 2.082),
        ("kt-torsion", 0.05, (1, 2.2), (True, True), 3, 1.590),
        ("q-neuber", 1, (0.4, 1), (True, False), 5, 1 / 1.179),
        ("q-peterson", 1, (0.4, 1), (True, False), 4, 0.9152),
        ("size", 40, (0.6, 1.2), (True, False), 0, 0.8356),
        ("surface", 1270, (0.15, 1), (False, True), 3, 0.8607),
    ],
)
def test_curves_stand_at_known_values(name, x, y_span, logs, curve, expected):
    assert read(name, x, y_span, logs)[curve] == pytest.approx(expected, rel=2e-3)


def test_curves_stop_where_their_fit_does():
    # At r/d = 0.02, (D − d)/(2r) is within 4 only for D/d = 1.05 and 1.1.
    assert len(read("kt-torsion", 0.02, (1, 2.2), (True, True))) == 2
    assert read("size", 2.5, (0.6, 1.2), (True, False)) == []


def test_every_language_has_every_word():
    assert len({frozenset(phrases(language, "figures")) for language in LANGUAGES}) == 1


def test_an_unknown_chart_names_the_known_ones():
    with pytest.raises(DrawingError, match=", ".join(CHARTS)):
        Chart("kt", "en")
