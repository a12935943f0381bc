"""Mathematics and prose as they stand on the page, for any writer to print.

Every string in these nodes is plain Unicode text, never markup: writers escape it.
"""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Letters:
    """A variable, in italics: `σ`, `K`, `Rm`."""

    text: str


@dataclass(frozen=True, slots=True)
class Digits:
    """An unsigned number as printed: `0,085`, `∞`. Thousands are grouped by U+202F."""

    text: str


@dataclass(frozen=True, slots=True)
class Upright:
    """Upright text: a function's name, a unit (`N·m`, `N/mm²`, `µm`, `Ω`, `%`), a word."""

    text: str


@dataclass(frozen=True, slots=True)
class Sign:
    """One of `+ − · × / = ≠ < ≤ > ≥ ≈ ± , ; → ⇒ ∑ …`, spaced as mathematics spaces it."""

    text: str


@dataclass(frozen=True, slots=True)
class Space:
    """A thin space, as before a unit or between factors; a quad if `wide`."""

    wide: bool = False


@dataclass(frozen=True, slots=True)
class Row:
    items: tuple[Math, ...]


@dataclass(frozen=True, slots=True)
class Fraction:
    above: Math
    below: Math


@dataclass(frozen=True, slots=True)
class Scripts:
    base: Math
    below: Math | None = None
    above: Math | None = None
    primes: int = 0


@dataclass(frozen=True, slots=True)
class Root:
    inside: Math


@dataclass(frozen=True, slots=True)
class Fenced:
    """Brackets that grow with their content: `()`, `[]` or `||`."""

    inside: Math
    fences: str = "()"


Leaf = Letters | Digits | Upright | Sign
Math = Leaf | Space | Row | Fraction | Scripts | Root | Fenced


def row(*items: Math) -> Row:
    """A flat row of the items."""
    return Row(
        tuple(x for item in items for x in (item.items if isinstance(item, Row) else [item]))
    )


@dataclass(frozen=True, slots=True)
class Span:
    text: str
    bold: bool = False
    italic: bool = False


Line = tuple[Span | Math, ...]
"""Running text with mathematics in it."""


@dataclass(frozen=True, slots=True)
class Paragraph:
    """A paragraph, or an item of a list if it has a `marker` such as `•` or `2.`."""

    line: Line
    marker: str = ""


Prose = tuple[Paragraph, ...]
