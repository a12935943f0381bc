"""A sheet, a key and feedback on fatigue exercises, for made-up students, and ways to read PDFs."""

import json
import shutil
from dataclasses import replace

import pypdfium2
import pytest

from stepmark.documents import model as m
from stepmark.drawing.specs import Axis, Chart, Curve, Plot
from stepmark.notation.layout import (
    Digits,
    Fenced,
    Fraction,
    Letters,
    Paragraph,
    Root,
    Scripts,
    Sign,
    Space,
    Span,
    Upright,
    row,
)

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
both_engines = pytest.mark.parametrize("engine", ["typst", pytest.param("latex", marks=needs_tex)])


def page_texts(pdf):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf)]


def squeezed(text):
    return "".join(text.split())


def line(*parts):
    return tuple(Span(part) if isinstance(part, str) else part for part in parts)


def prose(*parts):
    return (Paragraph(line(*parts)),)


def math(*parts):
    """Strings hold tokens apart by spaces: `σ_a` is a symbol, `@MPa` a unit, `_` a thin space."""

    def token(word):
        if word == "_":
            return Space()
        if word[0] == "@":
            return row(Space(), Upright(word[1:]))
        if word[0].isdigit() or word == "∞":
            return Digits(word)
        if not word[0].isalpha():
            return Sign(word)
        base, _, below = word.partition("_")
        if not below and "'" not in base:
            return Letters(base)
        low = (Upright if len(below) > 1 else Letters)(below) if below else None
        return Scripts(Letters(base.rstrip("'")), low, primes=base.count("'"))

    items = [[token(x) for x in p.split(" ")] if isinstance(p, str) else [p] for p in parts]
    return row(*(item for group in items for item in group))


def over(above, below):
    return Fraction(math(above), math(below))


def power(base, exponent):
    return Scripts(math(base) if isinstance(base, str) else base, above=math(exponent))


def long_sum(terms, first=1500):
    fractions = [
        over(f"{first + 250 * n}", math(f"2,{n}4 ·", power("10", "5"))) for n in range(terms)
    ]
    return math(fractions[0], *(math("+", x) for x in fractions[1:]))


MPA = Upright("MPa")
AMPLITUDES = (450, 380, 330, 290)
SPECTRUM = m.Table(
    (((), *(line(math(f"σ_a = {x} @MPa")) for x in AMPLITUDES)),),
    tuple(
        (
            line(math(f"σ_m = {mean} @MPa")),
            *(line(math(f"{n}\u202f000")) for n in (12, 25, 40, 150)),
        )
        for mean in (75, 150)
    ),
    line("Cycles ", math("n"), " in one repetition of the spectrum"),
)
MINER = (
    m.Heading("Exercise 1", line("Cumulative damage under a load spectrum"), 12),
    m.Text(
        (
            *prose(
                "A steel part with ultimate strength ",
                math("σ_R = 700 @MPa"),
                " and fatigue limit ",
                math("σ_D = 350 @MPa"),
                " at 2 × 10⁶ cycles carries the spectrum below, at 20 °C and with a roughness of "
                "1,6 µm. Find how often the spectrum can be repeated before the part fails.",
            ),
            Paragraph(
                line("Correct for the mean stress with ", Span("Goodman's", True), " line."), "•"
            ),
            Paragraph(
                line("Below the limit σ, the life is ", Span("infinite", italic=True), " (∞)."), "•"
            ),
        )
    ),
    SPECTRUM,
)
CRANK = (
    m.Heading("Exercise 2", line("Crankshaft at the clamp"), 10.5),
    m.Text(prose("The section carries ", math("M_f = 1262 @N·m"), ". Read the factors below.")),
)
CHARTS = m.Figures(
    tuple(
        m.Figure(Chart(name, "en"), line(caption, math(symbol)))
        for name, caption, symbol in (
            ("kt-bending", "Stress concentration ", "K_t"),
            ("q-neuber", "Notch sensitivity ", "q"),
            ("size", "Size factor ", "b_2"),
            ("surface", "Surface factor ", "b_3"),
        )
    )
)
YES_NO = (m.Option("yes", line("passes")), m.Option("no", line("fails")))
QUESTIONS = (
    m.AnswerBox("crank:sigma", line("Bending stress"), math("σ"), MPA, 1),
    m.AnswerBox(
        "crank:limit",
        line("Fatigue limit of the part, with its notch, size and finish"),
        math("σ'_FA"),
        Upright("N/mm²"),
        1.5,
    ),
    m.AnswerBox("crank:safe", line("Result of the check"), points=1, kind="choice", options=YES_NO),
    m.AnswerBox(
        "crank:law", line("Write the notch factor as a formula"), math("K_f"), None, 2, "formula"
    ),
    m.AnswerBox(
        "crank:why", line("Why does a steady torque count so little?"), points=3, kind="open"
    ),
)
LIVES = m.BoxTable(
    SPECTRUM.header,
    tuple(
        (
            cells[0],
            *(m.AnswerBox(f"miner-spectrum:N[{j}][{i}]", symbol=math("N")) for i in range(1, 5)),
        )
        for j, cells in enumerate(SPECTRUM.rows, 1)
    ),
    line("Life ", math("N"), " of each block, in cycles"),
    4,
)


def step(heading, *chain, table=None):
    labels = ("Law", "Rearranged", "Numbers")[-len(chain) + 1 :]
    lines = (*map(m.Working, labels, chain[:-1]), m.Working("Result", chain[-1], result=True))
    purpose = prose("A tensile mean stress lowers the amplitude that the part can bear for ever.")
    return m.WorkedStep(line(heading), purpose, lines, line("Accepted within 2 %"), 1, table)


def steps(mean=75):
    return (
        step(
            "Fatigue limit at each mean stress",
            math(over("σ_A", "σ_D"), "+", over("σ_m", "σ_R"), "= 1"),
            math("σ_A = σ_D", Fenced(math("1 −", over("σ_m", "σ_R")))),
            math("σ_A = 350 ·", Fenced(math("1 −", over(f"{mean}", "700")))),
            math(f"σ_A = {350 - mean / 2} @MPa".replace(".", ",")),
            table=SPECTRUM,
        ),
        step(
            "Total damage",
            math("D = ∑", over("n", "N")),
            math("D =", long_sum(12, 20 * mean)),
            math("D = 0,449"),
        ),
        step(
            "Equivalent stress",
            math(
                "σ_GP =",
                Root(
                    math(
                        power("σ", "2"),
                        "+",
                        power(Fenced(over("σ'_FA", "τ_R")), "2"),
                        power("τ", "2"),
                    )
                ),
            ),
            math(f"σ_GP = {mean + 26},2 @MPa"),
        ),
        step(
            "Life at zero mean",
            math(
                "ε_a =",
                over("σ'_f", "E"),
                power(Fenced(math("2 N")), "b"),
                "+ ε'_f",
                power(Fenced(math("2 N")), "c"),
            ),
            math(
                "0,004 =",
                over(f"{mean + 840}", "200\u202f000"),
                power(Fenced(math("2 N")), "− 0,095"),
                "; n' = b / c ; c = − 0,47",
            ),
            math("N ≈ 1,2 ×", power("10", "4"), "< ∞"),
        ),
    )


def woehler(mean=75):
    curve = Curve(((1e3, 0.9 * (700 - mean)), (2e6, 350 - mean / 2), (1e8, 350 - mean / 2)))
    axes = Axis(line(math("N")), log=True), Axis(line(math("σ_a"), " (MPa)"), log=True)
    return m.Figures((m.Figure(Plot("en", *axes, (curve,)), line("The Wöhler line")),))


def sheet(name="Niccolò D'Angelo", student_id="0012345", **changes):
    document = m.Document(
        "Machine design, June",
        (*MINER, m.Subheading(line("Answers")), LIVES, *CRANK, CHARTS, *QUESTIONS),
        institution="Example University · Department of Mechanical Engineering",
        date="12 June 2027",
        name=name,
        student_id=student_id,
        variant="K7M-2QX",
        instructions=prose("Write each result in its box, in the unit shown. Time: two hours."),
        qr=f"stepmark:{student_id}:K7M-2QX",
        identity=json.dumps({"id": student_id, "name": name}, ensure_ascii=False),
    )
    return replace(document, **changes)


def key(mean=75, **changes):
    blocks = (*MINER, *steps(mean), woehler(mean), *CRANK, *steps(mean + 1))
    return replace(sheet(), kind="Worked key", blocks=blocks, instructions=(), qr="", **changes)


def feedback(answer="2,00"):
    used = prose(
        "You used ", math("K_t"), ". It is ", math("K_f = 1 + q", Fenced(math("K_t − 1"))), "."
    )
    blocks = (
        CRANK[0],
        m.MarkedStep(line("Notch factor ", math("K_f")), answer, "Wrong", "wrong", 0, 1, used),
        steps()[2],
        m.MarkedStep(line("Limit of the part"), "229 MPa", "Follows through", "right", 2, 2),
        m.MarkedStep(line("Moment"), "1262000", "Wrong unit", "partial", 0.5, 1),
        m.MarkedStep(line("Safety factor"), "", "Blank", "blank", 0, 1),
        m.MarkedStep(
            line("Explanation"), "It is steady,\nso no crack grows.", "To review", "review", 0, 3
        ),
    )
    return replace(key(), kind="Feedback", blocks=blocks)


def awkward():
    """Everything that is too long or too wide for a page."""
    word = "W" * 500
    numbers = [line(math(f"{n}00\u202f000")) for n in range(1, 21)]
    options = tuple(m.Option(x, line(f"{x}: " + "a rather long option " * 7)) for x in "ab")
    blocks = (
        m.Heading("Exercise 9", line("A very long title " * 12), 1),
        m.Text(prose(word, " ", long_sum(14), " ", math("x" * 300))),
        m.Table((tuple(line(f"col{n}") for n in range(20)),), (tuple(numbers),) * 2, line("Wide")),
        m.Table((), ((line("[a] * " + "many words " * 40), line(word), line("1")), (line("*"),))),
        m.Subheading(line("Long")),
        m.Table(
            ((line("Block"), line("Cycles")),),
            tuple((line(f"row{n}."), numbers[0]) for n in range(90)),
        ),
        m.BoxTable(
            ((line("Level"), line("Life")),),
            tuple((line(f"level{n}."), m.AnswerBox(f"long:{n}")) for n in range(40)),
        ),
        m.BoxTable(
            (), ((line("N"), *(m.AnswerBox(f"wide:{n}") for n in range(12))),), line("Wide")
        ),
        m.AnswerBox("pick", line(word), kind="choice", options=options),
        m.AnswerBox("unit", line(word[:60]), long_sum(2), Upright("furlongs per fortnight"), 10.25),
        step(
            "Sums",
            math("R =", Fraction(Digits("1"), long_sum(16))),
            math(Root(long_sum(16))),
            long_sum(150),
        ),
        m.MarkedStep(
            line(word[:90]), word + "\x00\x1b\ud800\n" + "王" * 900, "Unreadable", "review", 0, 1
        ),
    )
    return sheet(word[:200], "9" * 80, title=word[:120], blocks=blocks)
