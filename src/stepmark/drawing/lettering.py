"""Sets a Line as positioned glyphs. No string is ever read as markup."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import assert_never

from stepmark.drawing.glyphs import Glyph, glyph
from stepmark.drawing.specs import XY
from stepmark.notation.layout import (
    Digits,
    Fenced,
    Fraction,
    Letters,
    Line,
    Math,
    Root,
    Row,
    Scripts,
    Sign,
    Space,
    Span,
    Upright,
)

POINT = 25.4 / 72
NORMAL = 9.5 * POINT
SMALL = 8.5 * POINT

_SCRIPT = 0.72
_RELATIONS = set("=≠<≤>≥≈→⇒")
_OPERATORS = set("+−·×±")


@dataclass(frozen=True, slots=True)
class Text:
    """Glyphs as (glyph, size, x, y) and thin rules, in mm from the start of the baseline."""

    width: float = 0.0
    ascent: float = 0.0
    descent: float = 0.0
    glyphs: tuple[tuple[Glyph, float, float, float], ...] = ()
    rules: tuple[tuple[XY, ...], ...] = ()

    @property
    def height(self) -> float:
        return self.ascent + self.descent


@lru_cache(maxsize=4096)
def typeset(line: Line, size: float = NORMAL) -> Text:
    return _row(line, size)


@lru_cache(maxsize=512)
def wrapped(line: Line, width: float, size: float = NORMAL, height: float = 12.0) -> Text:
    """Centred lines within a width and a height: broken at spaces, then shrunk if need be."""
    words: list[Line] = [()]
    for item in line:
        if not isinstance(item, Span):
            words[-1] += (item,)
            continue
        for piece in re.findall(r"[^ ]+ *| +", item.text):
            words[-1] += (replace(item, text=piece),)
            if piece.endswith(" "):
                words.append(())
    while True:
        text = _stacked(words, width, size)
        if (text.width <= width and text.height <= height) or size < 0.2:
            return text
        size *= 0.92


def _stacked(words: list[Line], width: float, size: float) -> Text:
    lines: list[Line] = [()]
    for word in words:
        if lines[-1] and typeset(_trimmed(lines[-1] + word), size).width > width:
            lines.append(())
        lines[-1] += word
    texts = [typeset(_trimmed(line), size) for line in lines if line]
    widest = max((text.width for text in texts), default=0.0)
    parts: list[tuple[Text, float, float]] = []
    for text in texts:
        above, _, y = parts[-1] if parts else (None, 0, 0.0)
        if above:
            y -= max(1.15 * size, above.descent + text.ascent + 0.15 * size)
        parts.append((text, (widest - text.width) / 2, y))
    return _joined(parts, widest)


def _trimmed(line: Line) -> Line:
    last = line[-1]
    return (*line[:-1], replace(last, text=last.text.rstrip())) if isinstance(last, Span) else line


def _joined(parts: Sequence[tuple[Text, float, float]], width: float) -> Text:
    return Text(
        width,
        max((text.ascent + y for text, _, y in parts), default=0.0),
        max((text.descent - y for text, _, y in parts), default=0.0),
        tuple((g, s, x + dx, y + dy) for text, dx, dy in parts for g, s, x, y in text.glyphs),
        tuple(tuple((x + dx, y + dy) for x, y in rule) for t, dx, dy in parts for rule in t.rules),
    )


def _letters(string: str, face: str, size: float) -> Text:
    placed = []
    x, top, bottom = 0.0, 0.68, 0.0
    for letter in unicodedata.normalize("NFC", string):
        shape = glyph(letter, face)
        if shape.contours:
            placed.append((shape, size, x, 0.0))
        x += size * (max(shape.advance, shape.right + 0.02) if face == "math" else shape.advance)
        top, bottom = max(top, shape.top), min(bottom, shape.bottom)
    return Text(x, top * size, -bottom * size, tuple(placed))


def _row(items: Sequence[Span | Math], size: float, tight: bool = False) -> Text:
    parts = []
    x = 0.0
    for n, item in enumerate(items):
        before = after = 0.0
        if isinstance(item, Sign) and not tight:
            between = n > 0 and not isinstance(items[n - 1], Sign | Span)
            if item.text in _RELATIONS:
                before = after = 0.27 * size
            elif item.text in _OPERATORS and between:
                before = after = 0.2 * size
            elif item.text in (",", ";"):
                after = 0.17 * size
        text = _item(item, size, tight)
        parts.append((text, x + before, 0.0))
        x += before + text.width + after
    return _joined(parts, x)


def _item(item: Span | Math, size: float, tight: bool) -> Text:
    match item:
        case Span(text, bold, italic):
            face = " ".join(["bold"] * bold + ["italic"] * italic) or "roman"
            return _letters(text, face, size)
        case Letters(text):
            return _letters(text, "math", size)
        case Digits(text) | Upright(text) | Sign(text):
            return _letters(text, "roman", size)
        case Space(wide):
            return Text(size * (1.0 if wide else 0.2))
        case Row(items):
            return _row(items, size, tight)
        case Scripts():
            return _scripts(item, size, tight)
        case Fraction(above, below):
            return _fraction(_item(above, size * 0.85, True), _item(below, size * 0.85, True), size)
        case Root(inside):
            return _root(_item(inside, size, tight), size)
        case Fenced(inside, fences):
            return _fenced(_item(inside, size, tight), fences, size)
        case _:
            assert_never(item)


def _scripts(item: Scripts, size: float, tight: bool) -> Text:
    base, small = _item(item.base, size, tight), size * _SCRIPT
    parts = [(base, 0.0, 0.0)]
    x = base.width
    if item.primes:
        primes = _letters("′" * item.primes, "roman", small)
        parts.append((primes, x, 0.36 * size))
        x += primes.width
    if item.above is not None:
        parts.append((_item(item.above, small, True), x, max(0.4 * size, base.ascent - 0.3 * size)))
    if item.below is not None:
        drop = 0.27 if len(parts) > 1 else 0.17
        tuck = 0.04 * size if isinstance(item.base, Letters) else 0.0
        parts.append((_item(item.below, small, True), base.width - tuck, -drop * size))
    return _joined(parts, max(x + text.width for text, x, _ in parts) + 0.04 * size)


def _fraction(above: Text, below: Text, size: float) -> Text:
    width, axis, gap = max(above.width, below.width) + 0.3 * size, 0.25 * size, 0.14 * size
    parts = [
        (above, (width - above.width) / 2, axis + gap + above.descent),
        (below, (width - below.width) / 2, axis - gap - below.ascent),
        (Text(rules=(((0.1 * size, axis), (width - 0.1 * size, axis)),)), 0.0, 0.0),
    ]
    return _joined(parts, width)


def _root(inside: Text, size: float) -> Text:
    top, foot = inside.ascent + 0.15 * size, -inside.descent - 0.05 * size
    width = inside.width + 0.7 * size
    hook = ((0.05, foot + 0.35 * size), (0.15, foot + 0.42 * size), (0.32, foot), (0.58, top))
    sign = Text(width, top, -foot, rules=((*((x * size, y) for x, y in hook), (width, top)),))
    return _joined([(sign, 0.0, 0.0), (inside, 0.62 * size, 0.0)], width)


def _fenced(inside: Text, fences: str, size: float) -> Text:
    grown = inside.height if inside.height > 1.3 * size else size
    y = (inside.ascent - inside.descent) / 2 - 0.25 * grown if grown > size else 0.0
    left, right = (_letters(fence, "roman", grown) for fence in fences)
    end = left.width + inside.width
    return _joined([(left, 0.0, y), (inside, left.width, 0.0), (right, end, y)], end + right.width)
