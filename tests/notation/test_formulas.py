import math

import pytest

from stepmark.notation.compiling import compile_formula
from stepmark.notation.dimensions import expect_unit
from stepmark.notation.functions import evaluate
from stepmark.notation.grammar import parse
from stepmark.notation.layout import Fraction, Span
from stepmark.notation.markup import read_prose
from stepmark.notation.plain import math_text
from stepmark.notation.printing import Printer
from stepmark.notation.scope import Quantity, Scope
from stepmark.notation.symbols import default_symbol, symbol_math
from stepmark.notation.tree import FormulaError, references
from stepmark.notation.units import ONE, parse_unit
from stepmark.notation.unparse import unparse

UNITS = {"M": "N*m", "d": "mm", "sigma": "MPa", "phi": "deg"} | dict.fromkeys("abcENSI", "")
VALUES = {"M": 100, "d": 20, "sigma": 1000, "phi": 30, "a": 2, "b": 3, "c": 4}
VALUES |= {"E": 5, "N": 6, "S": 7, "I": 8}
SCOPE = Scope({n: Quantity(n, default_symbol(n), parse_unit(u)) for n, u in UNITS.items()})


def tree(text):
    return SCOPE.resolve(parse(text))


def compiled(text, unit=ONE):
    names = references(node := tree(text))
    return compile_formula(node, names, unit, SCOPE)(*(float(VALUES[n.name]) for n in names))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a + b*c", 14),
        ("a - b - c", -5),
        ("c/a/a", 1),
        ("-a^2", -4),
        ("a^b^a", 512),
        ("a**-1", 0.5),
        ("a × b − c²", -10),
        ("E*N + S - I", 29),
        ("1/(a*b)^2", 1 / 36),
        ("c/(a + b)/c^2", 0.05),
        ("log10(sigma/MPa)", 3),
        ("sin(phi)", 0.5),
        ("d/(5 mm)", 4),
        ('d/unit("m")', 0.02),
        ("if(a < b < c, 1, 1/(a - 2))", 1),
        ("if(a > b or not c = 4, 1, 2)", 2),
        ("if(sigma > 999, 1, 0)", 1),
        ("if(0.1*a + 0.1 <= 0.1*b, 1, 0)", 1),
        ("max(a, b, c) - min(a, b)", 2),
        ("round(2.5) + floor(0.1*b*10) + ceil(a/b)", 7),
        ("normal_quantile(0.975)", 1.959964),
        ("(a*c)^(1/3)", 2),
    ],
)
def test_compiled_and_interpreted_formulas_give_the_value_worked_by_hand(text, expected):
    def in_si(name):
        return VALUES[name.name] * SCOPE.quantities[name.name].unit.factor

    assert compiled(text) == pytest.approx(expected, rel=1e-6)
    assert evaluate(tree(text), in_si) == pytest.approx(expected, rel=1e-6)


def test_units_convert_by_themselves():
    assert compiled("32*M/(pi*d^3)", parse_unit("MPa")) == pytest.approx(400 / math.pi)


@pytest.mark.parametrize("text", ["0.1*a + 0.1 - 0.1*b", "cos(3*phi)", "sin(6*phi)"])
def test_what_is_zero_on_paper_is_exactly_zero(text):
    assert compiled(text) == 0


@pytest.mark.parametrize(
    "text", ["9^9^9", "(2*a)^1e9", "((((((2*a)^64)^64)^64)^64)^64)^64", "exp(exp(exp(99)))"]
)
def test_huge_powers_overflow_instead_of_hanging(text):
    with pytest.raises(OverflowError):
        compiled(text)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("__import__('os').system('x')", "Cannot read"),
        ("open('f')", "no function open"),
        ("0,9*a", "point"),
        ("a b", "* between"),
        ("2 d", "* between"),
        ("(a + b", "brackets"),
        ("a +", "too early"),
        ("sigmma", "Did you mean sigma"),
        ("log(a)", "log10 or ln"),
        ("sqrt(a, b)", "1 argument"),
        ("a(b + c)", "product"),
        ("a[1]", "indices"),
        ("sigma + d", "MPa and mm"),
        ("log10(sigma)", "Divide by the unit"),
        ("d^a", "varying power"),
        ("a + (b > c)", "condition"),
        ("M/d^2", "N/mm"),
        ("-" * 150 + "a", "deep"),
    ],
)
def test_faulty_formulas_say_what_to_do(text, told):
    with pytest.raises(FormulaError) as caught:
        expect_unit(tree(text), ONE, SCOPE)
    assert told in f"{caught.value.message} {caught.value.remedy}"


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("0.9*(b - a)", "0.9 (b − a)"),
        ("c + b + a", "c + b + a"),
        ("32*M/(pi*d^3)", "32 M/(π d³)"),
        ("a - (b - c)", "a − (b − c)"),
        ("a*2", "a·2"),
        ("a/b*c", "(a/b) c"),
        ("(a^b)^c", "(a^b)^c"),
        ("(-a)^2", "(−a)²"),
        ("a*-b", "a (−b)"),
        ("-(a + b)", "−(a + b)"),
        ("sqrt(a + b)", "√(a + b)"),
    ],
)
def test_a_formula_prints_in_its_authors_form(text, printed):
    assert math_text(Printer(SCOPE, "en").math(tree(text))) == printed
    assert tree(unparse(tree(text))) == tree(text)


def test_italian_formulas_have_decimal_commas_and_semicolons():
    assert math_text(Printer(SCOPE, "it").math(tree("max(0.5, a)"))) == "max(0,5; a)"


@pytest.mark.parametrize(
    ("name", "printed"),
    [("sigma_a", "σ_a"), ("K_prime", "K′"), ("b2", "b_2"), ("logN", "log N"), ("Delta_eps", "Δε")],
)
def test_symbols_follow_from_names(name, printed):
    assert math_text(symbol_math(default_symbol(name))) == printed


def test_prose_has_paragraphs_lists_and_emphasis_and_leaves_the_rest_alone():
    first, item, last = read_prose("One **two**\nthree 2*3*4.\n- a\n\nPay $5 and $10.", str)
    assert first.line == (Span("One "), Span("two", bold=True), Span(" three 2*3*4."))
    assert (item.marker, item.line) == ("•", (Span("a"),))
    assert last.line == (Span("Pay $5 and $10."),)


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("((a/b)/c)^E/2", "(1/2) ((a/b)/c)^E"),
        ("(a/b + c)/4", "(1/4) (a/b + c)"),
        ("a/(b/c)", "a/(b/c)"),
        ("a/(1 - 1/(b*c))", "a/(1 − 1/(b c))"),
        ("a^(b/c)/2", "a^(b/c)/2"),
    ],
)
def test_fractions_are_stacked_only_one_deep(text, printed):
    math = Printer(SCOPE, "en").math(tree(text))
    assert math_text(math) == printed
    assert storeys(math) == 2


def storeys(math):
    if isinstance(math, Fraction):
        return storeys(math.above) + storeys(math.below)
    inside = [getattr(math, name, None) for name in ("base", "above", "inside")]
    return max((storeys(x) for x in (*getattr(math, "items", ()), *inside) if x), default=1)
