"""A document as Typst source. Text goes in as string literals, so none of it is read as markup."""

import re
from collections.abc import Sequence

from stepmark.documents.figures import FigureFile
from stepmark.documents.grid import BOX_HEIGHT, Cell, Grid, is_one_line
from stepmark.documents.letters import BREAK
from stepmark.documents.model import AnswerBox
from stepmark.documents.page_writer import PageWriter
from stepmark.documents.qr import qr_strokes
from stepmark.documents.typst_sharing import shareable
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
)

_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?")
_ONE_QUANTITY = re.compile(r'\$"?([0-9][0-9.,\u202f]*|∞)"?(?: ?thin"([^"\\]*)")?\$')
_ONE_STRING = re.compile(r'#"[^"\\]*";')

# Macros that make a block of their own, which documents may have in common.
_BLOCKS = {
    *("exercise", "subheading", "prose", "listitem", "tablecaption", "panels", "question"),
    *("answer", "wideanswer", "stepheading", "working", "accepted", "verdict", "remark"),
    "explained",
}


class TypstWriter(PageWriter):
    def paper(self) -> str:
        paper = "us-letter" if self.document.paper == "letter" else "a4"
        margins = ", ".join(f"[{x}]" for x in self.margins("#thispage;", "#allpages;"))
        return (
            f"#let margins(thispage, allpages) = ({margins})\n"
            f'#show: paper.with("{paper}", {_string(self.document.language)}, margins)\n'
            f"{self.body()}\n"
        )

    def call(self, macro: str, *arguments: str | float) -> str:
        written = [_content(x) if isinstance(x, str) else f"{x:.2f}mm" for x in arguments]
        source = f"#{macro}({', '.join(written)});"
        return shareable(source) if macro in _BLOCKS else source

    def escape(self, text: str) -> str:
        return "#box();".join(f"#{_string(x)};" for x in text.split(BREAK)) if text else ""

    def math(self, math: Math, *, display: bool = False) -> str:
        written = self._math(math)
        return f"$display({written})$" if display else f"${written}$"

    def image(self, file: FigureFile, width: float) -> str:
        return f'#image("figures/{file.name}", width: {width:.2f}mm);'

    def qr(self, text: str) -> str:
        side, strokes = qr_strokes(text)
        path = "".join(f"M{x} {y}h{length}v1h-{length}z" for x, y, length in strokes)
        frame = f"xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {side} {side}'"
        svg = f"<svg {frame}><path d='{path}'/></svg>"
        return f'#image(bytes("{svg}"), format: "svg", width: 20mm);'

    def field(self, number: int, width: float, height: float) -> str:
        return f"#field({number}, {width:.2f}mm, {height:.2f}mm);"

    def table(self, grid: Grid, cells: list[list[str]], *, breaks: bool) -> str:
        widths = "".join(f"{width:.2f}mm, " for width in grid.widths)
        aligns = "".join("left, " if left else "center, " for left in grid.flush_left)
        heights = "".join(f"{_row_height(row, grid)}, " for row in (*grid.header, *grid.rows))
        rows = ["".join(f"{_cell(cell)}, " for cell in row) for row in cells]
        head, body = "\n".join(rows[: len(grid.header)]), "\n".join(rows[len(grid.header) :])
        return f"#ruledtable(({widths}), ({aligns}), ({heights}), ({head}), ({body}));"

    def spell(self, leaf: Leaf) -> str:
        text = self.printable(leaf.text)
        if isinstance(leaf, Letters):
            return _side_by_side([_symbol(x) for x in text])
        if isinstance(leaf, Sign):
            text = text.replace("·", "⋅")
            if len(text) == 1:
                return r'class("normal", \/)' if text == "/" else _symbol(text)
        return text if isinstance(leaf, Digits) and _NUMBER.fullmatch(text) else _string(text)

    def _math(self, math: Math) -> str:
        if isinstance(math, Leaf):
            return self._leaf(math)
        match math:
            case Space(wide):
                return "quad" if wide else "thin"
            case Row(items):
                return _side_by_side([self._math(item) for item in items])
            case Fraction(above, below):
                return f"frac({self._math(above)}, {self._math(below)})"
            case Scripts(base, below, above, primes):
                top = [f"primes(#{primes})"] if primes else []
                top += [self._math(above)] if above else []
                low, high = ("b", "t") if isinstance(base, Sign) else ("br", "tr")
                scripts = f", {low}: {self._math(below)}" if below else ""
                scripts += f", {high}: {_side_by_side(top)}" if top else ""
                return f"attach({self._math(base)}{scripts})"
            case Root(inside):
                return f"sqrt({self._math(inside)})"
            case Fenced(inside, fences):
                parts = [_symbol(fences[0]), self._math(inside), _symbol(fences[1])]
                return f"lr({_side_by_side(parts)})"


def _content(source: str) -> str:
    """A bare string has no place in the source, so Typst can reuse its layout anywhere."""
    return source[1:-1] if _ONE_STRING.fullmatch(source) else f"[{source}]"


def _cell(source: str) -> str:
    """A number and its unit look the same as text, at a fraction of the cost of an equation."""
    if quantity := _ONE_QUANTITY.fullmatch(source):
        return _string("\u202f".join(filter(None, quantity.groups())))
    return _content(source if _ONE_STRING.fullmatch(source) else source and shareable(source))


def _row_height(row: Sequence[Cell], grid: Grid) -> str:
    if not all(map(is_one_line, row, grid.widths)):
        return "auto"
    has_box = any(isinstance(cell, AnswerBox) for cell in row)
    return f"{BOX_HEIGHT + 2}mm" if has_box else "plainrow"


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _symbol(letter: str) -> str:
    return letter if letter.isascii() and letter.isalnum() else f"\\u{{{ord(letter):x}}}"


def _side_by_side(parts: list[str]) -> str:
    """Names need a space between them, but beside a string a space would be printed."""
    written = ""
    for part in parts:
        touches_string = written.endswith('"') or part.startswith('"')
        written += part if touches_string or not written else " " + part
    return written or '""'
