import numpy as np
import pytest

from stepmark.drawing.diagrams import ordinates
from stepmark.drawing.render import laid_out, render
from stepmark.drawing.specs import ActionDiagrams, Beam, DrawingError, FrameDrawing
from stepmark.mechanics.frame import Frame, Load, Member
from tests.drawing.gallery import crank, symbol
from tests.mechanics.test_frame import random_frame

LOADS = (symbol("P"), symbol("F"), symbol("W"))
YZ = np.array([(0, 0), (1, 0), (0, 1)])
OUTSIDE = np.array([(0, 1), (-1, 0), (0, 1), (1, 0)])


def test_ordinates_of_the_exam_crankshaft():
    P, F, W = (ordinates(crank(), load, YZ, OUTSIDE) for load in crank().loads)
    assert P[0, :, 0] == pytest.approx([0, -3000, 0, 3000])
    assert P[1, :, 0] == pytest.approx([3000, 0, 3000, 0])
    # A downward load at the tip stretches the top of AB and CD and the left of BC.
    assert P[2].ravel() == pytest.approx([1050, 750, 750, 750, 750, 0, 0, 0])
    assert F[2].ravel() == pytest.approx([700, 500, 0, 200, 500, 0, 200, 0])
    assert F[3, :, 0] == pytest.approx([0, 500, 200, 0])
    assert [bool(column.any()) for column in W] == [False, False, True, True]


def test_bending_changes_side_where_the_load_passes_over_a_member():
    members = (Member("A", "B", "y", 3), Member("B", "C", "z", 1), Member("C", "D", "-y", 1))
    load = Load("P", "D", "force", "-z", 10)
    assert ordinates(Frame(members, (load,)), load, YZ, OUTSIDE)[2, 0] == pytest.approx([20, -10])


def test_float_noise_is_not_drawn_as_a_diagram():
    ways = (("y", 1), ("z", 0.1), ("z", 0.2), ("y", 1), ("-z", 0.3))
    members = tuple(Member("ABCDE"[n], "BCDEF"[n], *way) for n, way in enumerate(ways))
    load = Load("F", "F", "force", "x", 1)
    assert not ordinates(Frame(members, (load,)), load, YZ, np.ones((5, 2)))[3, 0].any()


@pytest.mark.parametrize("blank", [True, False])
def test_only_the_key_depends_on_the_loads(blank):
    first, second = (ActionDiagrams("en", x, LOADS, blank) for x in (crank(), crank(P=-1, W=0)))
    assert (render(first, "svg") == render(second, "svg")) == blank


@pytest.mark.parametrize("seed", range(12))
def test_any_frame_is_drawn_within_its_page(seed):
    frame = random_frame(seed)
    loads, lengths = (symbol("P"),) * len(frame.loads), (symbol("a"),) * len(frame.members)
    for spec in (FrameDrawing("en", frame, lengths, loads), ActionDiagrams("en", frame, loads)):
        canvas = laid_out(spec)
        lines = [line for shape in canvas.shapes for line in shape.lines]
        points = np.concatenate([*lines, np.reshape(canvas.labels, (-1, 2))])
        assert ((points >= canvas.page[:2]) & (points <= canvas.page[2:])).all()


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: ActionDiagrams("en", crank(), LOADS[:2]), "2 load labels for 3 loads"),
        (lambda: FrameDrawing("en", crank(a=0), ((),) * 4, LOADS), "above zero, not 0"),
        (lambda: Beam("en", 2, (0, 3)), "3 is off the shaft"),
    ],
)
def test_faults_say_what_is_wrong(attempt, message):
    with pytest.raises(DrawingError, match=message):
        attempt()
