"""Estimated sizes on the page, in millimetres, and the wrapping of long formulas.

Both engines set Computer Modern at one size, so one estimate breaks lines alike for both.
"""

from collections.abc import Iterator
from functools import lru_cache

from stepmark.documents.letters import BREAK, allow_breaks
from stepmark.documents.memory import remembered
from stepmark.notation.layout import (
    Digits,
    Fenced,
    Fraction,
    Letters,
    Line,
    Math,
    Prose,
    Root,
    Row,
    Scripts,
    Sign,
    Space,
    Span,
    Upright,
)

TEXT_WIDTH = 170.0
LINE_HEIGHT = 4.8
TALLEST_BLOCK = 205.0
"""The most that is kept in one piece: with a heading above, it still fits a letter page."""

RELATIONS = frozenset("=≠<≤>≥≈→⇒")
_EM = 3.7
_SCRIPT = 0.8
_LETTER_WIDTHS = {
    letter: width
    for letters, width in (
        ("\u202f", 0.17),
        ("ijl.,:;'!|[]·", 0.28),
        (" \u00a0ft-I", 0.37),
        ("rs()²³", 0.4),
        ("0123456789acegoz/°", 0.5),
        ("bdhknpquvxy", 0.56),
        ("mM%", 0.9),
        ("W@∞—…‰", 1.03),
    )
    for letter in letters
}


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    # A letter of a far script may print as a stand-in, eight letters long.
    return _EM * sum(_LETTER_WIDTHS.get(x, 0.76 if x < "\u2e80" else 4.7) for x in text)


def _width(math: Math) -> float:
    # Called for every node of every document, and `match` is slower than these tests.
    if isinstance(math, (Digits, Upright, Letters)):
        return text_width(math.text)
    if isinstance(math, Row):
        return sum(map(_width, math.items))
    if isinstance(math, Sign):
        return _EM * (1.35 if math.text in RELATIONS else 0.5 if math.text in ",;/()[]|" else 1.2)
    if isinstance(math, Scripts):
        top = (_width(math.above) if math.above else 0) + 0.35 * _EM * math.primes
        scripts = max(top, _width(math.below) if math.below else 0)
        return _width(math.base) + _SCRIPT * scripts + 0.4
    if isinstance(math, Space):
        return _EM if math.wide else _EM / 6
    if isinstance(math, Fraction):
        return max(_width(math.above), _width(math.below)) + 0.25 * _EM
    return _width(math.inside) + 1.2 * _EM


def _height(math: Math) -> float:
    if isinstance(math, Row):
        return max(map(_height, math.items), default=LINE_HEIGHT)
    if isinstance(math, Fraction):
        return _height(math.above) + _height(math.below)
    if isinstance(math, (Root, Fenced)):
        return _height(math.inside) + 0.5
    return _height(math.base) + 0.5 if isinstance(math, Scripts) else LINE_HEIGHT


math_width = remembered(_width)
math_height = remembered(_height)


@remembered
def line_width(line: Line) -> float:
    return sum(map(_part_width, line))


def _part_width(part: Span | Math) -> float:
    if isinstance(part, Span):
        return text_width(part.text) * (1.15 if part.bold else 1)
    return math_width(part)


@remembered
def least_width(line: Line) -> float:
    """The width of the longest part of a line that cannot be broken."""
    parts: list[Span | Math] = []
    for part in line:
        if isinstance(part, Span):
            words = allow_breaks(part.text).replace(BREAK, " ").split(" ")
            parts.extend(Span(word, part.bold) for word in words)
        else:
            parts.append(part)
    return max(map(_part_width, parts), default=0)


@remembered
def prose_height(prose: Prose) -> float:
    return sum(line_height(paragraph.line, TEXT_WIDTH - 10) + 2 for paragraph in prose)


def line_height(line: Line, width: float) -> float:
    return LINE_HEIGHT * (1 + int(line_width(line) * 1.05 / width))


def wrap(math: Math, width: float) -> list[Math]:
    """`math` in lines of at most `width`, each new line starting with a sign.

    A fraction, root or bracket too wide for a line is first written out flat.
    """
    if math_width(math) <= width:
        return [math]
    lines: list[list[Math]] = [[]]
    used = 0.0
    for piece in _pieces(list(_flat(math, width - 2 * _EM)), width, 0):
        size = sum(map(math_width, piece))
        if lines[-1] and used + size > width:
            lines.append([])
            used = 0
        lines[-1].extend(piece)
        used += size
    # After an empty row, a leading minus is spaced as a subtraction, not as a negation.
    return [Row((Row(()), *line) if n else tuple(line)) for n, line in enumerate(lines)]


_BREAK_BEFORE = (RELATIONS, frozenset("+−±"), frozenset("·×/"))


def _pieces(items: list[Math], width: float, rank: int) -> Iterator[list[Math]]:
    """Cut at relations; cut what is still too wide at sums, then at products, then anywhere."""
    # A long sum is cut even if it would fit a line, so that it can start beside its symbol.
    if len(items) == 1 or sum(map(math_width, items)) <= width * (0.7 if rank == 1 else 1):
        yield items
    elif rank == len(_BREAK_BEFORE):
        yield from ([item] for item in items)
    else:
        start = 0
        for n, item in enumerate(items):
            before = items[n - 1]
            follows_operand = not isinstance(before, Sign) or before.text in ")]"
            if (
                n
                and follows_operand
                and isinstance(item, Sign)
                and item.text in _BREAK_BEFORE[rank]
            ):
                yield from _pieces(items[start:n], width, rank + 1)
                start = n
        yield from _pieces(items[start:], width, rank + 1)


def _flat(math: Math, width: float) -> Iterator[Math]:
    if isinstance(math, Row):
        for item in math.items:
            yield from _flat(item, width)
        return
    if math_width(math) <= width:
        yield math
        return
    match math:
        case Fenced(inside, fences):
            yield from (Sign(fences[0]), *_flat(inside, width), Sign(fences[1]))
        case Root(inside):
            half = Row((Digits("1"), Sign("/"), Digits("2")))
            yield from _flat(Scripts(Fenced(inside), above=half), width)
        case Fraction(above, below):
            quotient = Row((_bracketed(above), Sign("/"), _bracketed(below)))
            # The outer brackets keep a factor that follows from joining the denominator.
            yield from (Sign("["), *_flat(quotient, width), Sign("]"))
        case Scripts(Fenced() as base, below, above, primes):
            *body, last = _flat(base, width)
            yield from (*body, Scripts(last, below, above, primes))
        case _:
            yield math


def _bracketed(math: Math) -> Math:
    return Fenced(math) if isinstance(math, Row | Fraction) else math
