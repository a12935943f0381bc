"""One of each figure that the fatigue syllabus needs."""

import math

import numpy as np

from stepmark.drawing.specs import (
    CHARTS,
    ActionDiagrams,
    Axis,
    Band,
    Beam,
    BeamLoad,
    Chart,
    Curve,
    Dimension,
    FrameDrawing,
    Mark,
    Plot,
    Region,
    Shoulder,
)
from stepmark.mechanics.frame import Frame, Load, Member
from stepmark.notation.layout import (
    Digits,
    Fenced,
    Fraction,
    Letters,
    Root,
    Scripts,
    Sign,
    Span,
    Upright,
    row,
)


def words(text):
    return (Span(text),)


def symbol(name, after=""):
    base, _, below = name.partition("_")
    return (Scripts(Letters(base), Letters(below)) if below else Letters(base), Span(after))


def pairs(x, y):
    return tuple(zip(np.asarray(x).tolist(), np.asarray(y).tolist(), strict=True))


def crank(a=0.1, b=0.1, c=0.25, P=3000, F=2000, W=200):
    ways = (("A", "B", "y", a), ("B", "C", "z", b), ("C", "D", "y", c), ("D", "E", "-z", b))
    loads = (
        ("P", "E", "force", "-z", P),
        ("F", "E", "force", "x", F),
        ("W", "E", "moment", "y", W),
    )
    return Frame(tuple(Member(*way) for way in ways), tuple(Load(*load) for load in loads))


def woehler(language="it", shift=0):
    curves, marks = [], []
    for mean, top, limit in ((75, 562 + shift, 223), (150, 495, 196)):
        name = (*symbol("σ_m"), Sign("="), Digits(str(mean)), Upright(" MPa"))
        curves.append(Curve(((1e3, top), (2e6, limit), (1e8, limit)), name))
        for n, amplitude in enumerate((210, 280, 340, 400), 1):
            life = 1e3 * 2e3 ** (math.log(top / amplitude) / math.log(top / limit))
            life = life if amplitude > limit else math.inf
            marks.append(
                Mark(life, amplitude, (Scripts(Letters("N"), Digits(str(n))),), series=name)
            )
    x, y = Axis(symbol("N", " [cicli]"), log=True), Axis(symbol("σ_a", " [MPa]"), log=True)
    return Plot(language, x, y, tuple(curves), tuple(marks))


def strain_life(strength=1408):
    x = np.geomspace(1, 1e7, 80)
    elastic, plastic = strength / 2e5 * x**-0.07, 1.51 * x**-0.85
    return Plot(
        "en",
        Axis((Span("Reversals, "), Digits("2"), Letters("N")), log=True),
        Axis(symbol("ε_a"), log=True, low=1e-4),
        (
            Curve(pairs(x, elastic + plastic), words("total")),
            Curve(pairs(x, elastic), words("elastic"), "dashed"),
            Curve(pairs(x, plastic), words("plastic"), "dotted"),
        ),
        (Mark(1e4, 0.0043, words("this load"), drop=True), Mark(975, 0.00435, symbol("N_t"))),
    )


def cyclic(stress):
    return stress / 2e5 + (stress / 1300) ** (1 / 0.14)


def gallery():
    s, t = np.linspace(0, 720, 60), np.linspace(0, 2 * np.pi, 90)
    strain, stress = Axis(symbol("ε")), Axis(symbol("σ", " [MPa]"))
    rise = 2 * cyclic(s) - cyclic(720)
    knees = ((1, 700), (1e3, 600), (2e6, 300), (1e8, 300))
    loads = (symbol("P"), symbol("F"), symbol("W"))
    spatial = Frame(
        (Member("A", "B", "z", 1), Member("B", "C", "y", 1.5), Member("C", "D", "x", 1)),
        (Load("P", "D", "force", "z", -500), Load("Q", "C", "force", "y", 312.5)),
    )
    formula = (
        Fraction(Scripts(Letters("σ"), Letters("f"), primes=1), Letters("E")),
        Scripts(Fenced(row(Digits("2"), Letters("N"))), above=row(Sign("−"), Digits("0,12"))),
        Sign("≤"),
        Root(row(Letters("Δε"), Sign("+"), Letters("τ"))),
    )
    return {
        "woehler": woehler(),
        "strain-life": strain_life(),
        "haigh": Plot(
            "it",
            Axis(symbol("σ_m", " [MPa]")),
            Axis(symbol("σ_a", " [MPa]")),
            (
                Curve(((-600, 0), (-380, 220), (0, 220), (524, 76), (600, 0)), words("limite")),
                Curve(((-600, 0), (0, 600), (600, 0)), words("snervamento"), "dotted"),
                Curve(((0, 0), (260, 260)), words("retta di carico"), "dashed"),
            ),
            (Mark(80, 80, words("P"), drop=True), Mark(172.5, 172.5, symbol("σ_lim"), drop=True)),
        ),
        "neuber": Plot(
            "it",
            strain,
            Axis(stress.label, high=900),
            (
                Curve(pairs(cyclic(s), s), words("curva ciclica")),
                Curve(pairs(4.2 / s[20:], s[20:]), words("iperbole di Neuber")),
            ),
            (Mark(0.00699, 601, words("(0,00699; 601 MPa)"), drop=True),),
        ),
        "masing": Plot(
            "en",
            strain,
            stress,
            (
                Curve(pairs([*rise, *-rise], [*(2 * s - 720), *(720 - 2 * s)]), words("loop")),
                Curve(pairs(cyclic(s), s), words("cyclic curve")),
            ),
            (Mark(cyclic(720), 720, symbol("σ_max")),),
        ),
        "ellipse": Plot(
            "en",
            strain,
            stress,
            (Curve(pairs(1e-3 * np.sin(t - 0.4), 80 * np.sin(t)), formula),),
            (Mark(0, 31.2, words("R&D_50% $y$ \\frac <b> Żółć")),),
        ),
        "regions": Plot(
            "it",
            Axis(words("log N"), log=True, numbers=False),
            Axis(symbol("σ_a"), low=0, numbers=False),
            (Curve(knees, words("50 %")),),
            bands=(
                Band(
                    *(tuple((x, y * k) for x, y in knees) for k in (0.9, 1.1)), words("dispersione")
                ),
            ),
            regions=(
                Region(None, 1e3, words("fatica oligociclica")),
                Region(1e3, 2e6, words("vita a termine")),
                Region(2e6, None, words("vita infinita (illimitata)")),
            ),
        ),
        "blank": Plot("en", Axis(words("log N")), Axis(symbol("σ_a"))),
        "waves": Plot(
            "en",
            Axis(symbol("t", " [s]"), high=6),
            Axis(symbol("v", " [V]")),
            tuple(Curve(pairs(t, np.sin(2 * t + n)), words(f"phase {n}")) for n in range(5)),
        ),
        **{name: Chart(name, "it") for name in CHARTS},
        "crank": FrameDrawing("en", crank(1, 1, 1.8), tuple(map(symbol, "abcb")), loads),
        "spatial": FrameDrawing(
            "en", spatial, (words("400 mm"),) * 3, (words("P = 500 N"), words("Q = 312.5 N"))
        ),
        "shoulder": Shoulder("en", symbol("D"), symbol("d"), symbol("r")),
        "sized-shoulder": Shoulder("en", *(symbol(x, " = 50 mm") for x in "Ddr")),
        "beam": Beam(
            "en",
            4,
            (0, 3),
            (BeamLoad(1.2, symbol("F_r"), up=True, rotating=True), BeamLoad(4, symbol("Q"))),
            (
                Dimension(0, 1.2, symbol("a")),
                Dimension(0, 3, symbol("L")),
                Dimension(3, 4, symbol("c")),
            ),
            2,
            words("S"),
            (words("A"), words("B")),
        ),
        "outlines": ActionDiagrams("it", crank(), loads, blank=True),
        "diagrams": ActionDiagrams("it", crank(), loads),
        "spatial-diagrams": ActionDiagrams("it", spatial, loads[:2]),
    }
