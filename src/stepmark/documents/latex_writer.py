"""A document as LaTeX source that pdflatex compiles in one run."""

import re
from collections.abc import Sequence
from functools import cache, cached_property
from importlib.resources import files

import pylatex

from stepmark.documents.figures import FigureFile
from stepmark.documents.grid import Grid
from stepmark.documents.latex_letters import GREEK, SIGNS, definition, has_letter
from stepmark.documents.letters import BREAK
from stepmark.documents.model import Document
from stepmark.documents.page_writer import PageWriter
from stepmark.documents.qr import qr_strokes
from stepmark.notation.layout import (
    Digits,
    Fenced,
    Fraction,
    Leaf,
    Letters,
    Math,
    Root,
    Row,
    Scripts,
    Sign,
    Space,
    Upright,
)

_PACKAGES = ("amstext", "array", "booktabs", "longtable", "graphicx", "color")
_ESCAPES = str.maketrans(
    {
        **{letter: "\\" + letter for letter in "#$%&_{}"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "'": r"\textquotesingle{}",
        "`": r"\textasciigrave{}",
        BREAK: "\\wordbreak\n",
    }
)
# The font would join these pairs into dashes, guillemets and other quotes.
_LIGATURE = re.compile(r"([-<>,’‘–])(?=\1|-)|([!?])(?=‘)")
_LONGEST_LINE = 2000
_LONG_LINE = re.compile(rf"(.{{{_LONGEST_LINE}}}[^ ]*) ")


def join_source(writers: Sequence["LatexWriter"], figures: str, *, fields: bool = False) -> str:
    """One source for documents that follow each other. With `fields`, boxes leave their links.

    `figures` is the folder of the writers' figures, from the source and with forward slashes.
    """
    source = pylatex.Document(textcomp=False, lmodern=False, page_numbers=False, indent=True)
    source.packages |= [pylatex.Package(name) for name in _PACKAGES]
    bodies = [writer.paper for writer in writers]
    letters = sorted({x for body in bodies for x in re.findall("[^\0-\x7f]", body)})
    preamble = [
        _style(),
        rf"\graphicspath{{{{{figures.rstrip('/')}/}}}}",
        *([r"\let\markfield\linkfield"] if fields else []),
        *(rf"\DeclareUnicodeCharacter{{{ord(x):04X}}}{{{definition(x)}}}" for x in letters),
    ]
    source.preamble.append(pylatex.NoEscape("\n".join(preamble)))
    source.extend(map(pylatex.NoEscape, bodies))
    return f"{source.dumps()}\n"


@cache
def _style() -> str:
    return (files(__package__) / "style.tex").read_text("utf-8")


class LatexWriter(PageWriter):
    def __init__(self, document: Document) -> None:
        super().__init__(document, has_letter)

    @cached_property
    def paper(self) -> str:
        size = (215.9, 279.4) if self.document.paper == "letter" else (210.0, 297.0)
        margins = self.margins(r"\thispage{}", r"\allpages{}")
        parts = (self.call("startpaper", *size), self.body(), self.call("finishpaper", *margins))
        lines = "\n".join(parts).split("\n")
        return "\n".join(_LONG_LINE.sub("\\1\n", x) if len(x) > _LONGEST_LINE else x for x in lines)

    def call(self, macro: str, *arguments: str | float) -> str:
        written = (x if isinstance(x, str) else f"{x:.2f}mm" for x in arguments)
        return f"\\{macro}{{{'}{'.join(written)}}}"

    def escape(self, text: str) -> str:
        return _LIGATURE.sub(r"\g<0>\\kern0pt{}", text.translate(_ESCAPES))

    def math(self, math: Math, *, display: bool = False) -> str:
        return (r"\(\displaystyle " if display else r"\(") + self._math(math) + r"\)"

    def image(self, file: FigureFile, width: float) -> str:
        return self.call("figurefile", file.name, width)

    def qr(self, text: str) -> str:
        side, strokes = qr_strokes(text)
        path = " ".join(f"{x} {side - 1 - y} {length} 1 re" for x, y, length in strokes)
        return self.call("qrcode", f"{56.69 / side:.4f}", path)

    def field(self, number: int, width: float, height: float) -> str:
        return self.call("field", str(number), width, height)

    def table(self, grid: Grid, cells: list[list[str]], *, breaks: bool) -> str:
        columns = "".join(
            f"{'L' if left else 'C'}{{{width:.2f}mm}}"
            for width, left in zip(grid.widths, grid.flush_left, strict=True)
        )
        # The braces keep a row that starts with `[` or `*` from being read as an option.
        rows = ["{}" + " & ".join(row) + r" \tabularnewline" for row in cells]
        count = len(grid.header)
        head = [r"\toprule", *rows[:count], *([r"\midrule"] if count else [])]
        if breaks:
            lines = [*head, r"\endhead", r"\bottomrule", r"\endfoot", *rows[count:]]
            return "\n".join([rf"\begin{{longtable}}{{{columns}}}", *lines, r"\end{longtable}"])
        return self.call("shorttable", columns, "\n".join([*head, *rows[count:], r"\bottomrule"]))

    def spell(self, leaf: Leaf) -> str:
        match leaf:
            case Letters(text):
                return "".join(map(self._letter, self.printable(text)))
            case Digits(text):
                return "".join(map(self._digit, self.printable(text)))
            case Upright(text):
                if text.isascii() and text.isalnum():
                    return rf"\mathrm{{{text}}}"
                return self._words(self.printable(text))
            case Sign(text):
                if text in SIGNS:
                    return SIGNS[text] + " "
                plain = len(text) == 1 and text in "+/=<>,;:()[]|!*"
                return text if plain else self._words(self.printable(text))

    def _math(self, math: Math) -> str:
        if isinstance(math, Leaf):
            return self._leaf(math)
        match math:
            case Space(wide):
                return r"\quad " if wide else r"\,"
            case Row(items):
                return "".join(map(self._math, items)) or "{}"
            case Fraction(above, below):
                return rf"\frac{{{self._math(above)}}}{{{self._math(below)}}}"
            case Scripts(base, below, above, primes):
                top = r"\prime " * primes + (self._math(above) if above else "")
                simple = isinstance(base, Letters | Sign | Fenced) and self._math(base)
                return (
                    (simple or f"{{{self._math(base)}}}")
                    + (f"_{{{self._math(below)}}}" if below else "")
                    + (f"^{{{top}}}" if top else "")
                )
            case Root(inside):
                return rf"\sqrt{{{self._math(inside)}}}"
            case Fenced(inside, fences):
                return rf"{{\left{fences[0]}{self._math(inside)}\right{fences[1]}}}"

    def _words(self, text: str) -> str:
        return rf"\text{{\normalfont {{}}{self.escape(text)}}}"

    def _letter(self, letter: str) -> str:
        if letter.isascii() and letter.isalnum():
            return letter
        if letter in GREEK:
            return f"\\{GREEK[letter]} "
        return rf"\text{{\itshape {{}}{self.escape(letter)}}}"

    def _digit(self, digit: str) -> str:
        if digit in "0123456789.":
            return digit
        return {",": "{,}", "\u202f": r"\,", "∞": r"\infty "}.get(digit) or self._words(digit)
