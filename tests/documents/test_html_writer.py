from xml.etree import ElementTree

from stepmark.documents import model as m
from stepmark.documents.html_writer import blocks_to_html
from stepmark.documents.mathml import line_to_html, math_to_mathml, prose_to_html
from stepmark.documents.measure import wrap
from stepmark.notation.layout import Digits, Fraction, Letters, Paragraph, Span, Upright, row
from stepmark.notation.plain import line_text
from tests.documents import samples
from tests.documents.samples import line, math, prose


def test_a_prime_shares_its_base_with_the_subscript():
    scripts = ElementTree.fromstring(math_to_mathml(math("σ'_f"))).find(".//msubsup")
    assert [child.text for child in scripts] == ["σ", "f", "′"]


def test_a_decimal_comma_is_inside_one_number():
    assert math_to_mathml(Fraction(Digits("0,085"), Letters("Rm"))) == (
        "<math><mfrac><mn>0,085</mn><mrow><mi>R</mi><mi>m</mi></mrow></mfrac></math>"
    )


def test_lines_and_lists():
    assert line_to_html((Span("a<b", bold=True),)) == "<strong>a&lt;b</strong>"
    items = [
        Paragraph(line(x), mark) for x, mark in (("a", ""), ("b", "•"), ("c", "•"), ("d", "2."))
    ]
    assert prose_to_html(tuple(items)) == (
        '<p>a</p><ul><li>b</li><li>c</li></ul><ol><li value="2">d</li></ol>'
    )


def test_text_never_becomes_markup():
    text = '"><script>&'
    formula = row(Letters(text), Digits(text), Upright(text))
    option = m.Option(text, line(text))
    blocks = (
        m.Heading(text, line(text)),
        m.Text((Paragraph(line(text, formula), text),)),
        m.Table(((line(text),),), ((line(text),),), line(text)),
        m.AnswerBox(text, line(text), formula, formula, kind="choice", options=(option,)),
        m.WorkedStep(line(text), prose(text), (m.Working(text, formula),), line(text)),
        m.MarkedStep(line(text), text + "\x00", text, "wrong", 0, 1, prose(text)),
    )
    tree = ElementTree.fromstring(f"<div>{blocks_to_html(blocks, 'en')}</div>")
    assert tree.find(".//script") is None
    assert tree.find(".//select").get("name") == text
    assert tree.find(".//code").text == text + "[U+0000]"


def test_callers_supply_figures_and_controls_and_nothing_is_styled_inline():
    blocks = samples.sheet().blocks + samples.key().blocks + samples.feedback().blocks
    html = blocks_to_html(
        blocks, "it", figure_url=lambda _: "/f?a=1&b=2", control=lambda box: f"{{{box.field}}}"
    )
    assert html.count('src="/f?a=1&amp;b=2"') == 5
    assert "<td>{miner-spectrum:N[2][4]}</td>" in html
    assert "10,5 punti" in html
    assert " style=" not in html
    assert "<input" not in html


def test_a_fragment_stands_alone_by_default():
    assert 'src="data:image/png;base64,iVBOR' in blocks_to_html([samples.woehler()], "en")


def unspaced(formula):
    return line_text((formula,)).replace(" ", "")


def test_a_long_sum_wraps_at_its_signs_and_loses_no_term():
    formula = math("D =", samples.long_sum(12))
    lines = [unspaced(x) for x in wrap(formula, 100)]
    assert len(lines) > 1
    assert all(text.startswith("+") for text in lines[1:])
    assert "".join(lines) == unspaced(formula)


def test_a_fraction_too_wide_for_a_line_keeps_its_meaning():
    formula = math(Fraction(Digits("1"), math("a + b + c + d + e")), "x")
    assert "".join(unspaced(x) for x in wrap(formula, 20)) == "[1/(a+b+c+d+e)]x"
