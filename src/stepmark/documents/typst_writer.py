"""A document as Typst source. Text goes in as string literals, so none of it is read as markup."""

import re
from functools import cache
from importlib.resources import files

from stepmark.documents.figures import FigureFile
from stepmark.documents.grid import Grid
from stepmark.documents.letters import BREAK
from stepmark.documents.page_writer import PageWriter
from stepmark.documents.qr import qr_strokes
from stepmark.notation.layout import (
    Digits,
    Fenced,
    Fraction,
    Letters,
    Math,
    Root,
    Row,
    Scripts,
    Sign,
    Space,
    Upright,
)

_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?")


@cache
def style() -> str:
    """The file that every source imports as `style.typ`."""
    return (files(__package__) / "style.typ").read_text("utf-8")


class TypstWriter(PageWriter):
    def source(self) -> str:
        paper = "us-letter" if self.document.paper == "letter" else "a4"
        margins = ", ".join(f"[{x}]" for x in self.margins("#thispage;", "#allpages;"))
        return (
            '#import "style.typ": *\n'
            f'#show: paper.with("{paper}", {_string(self.document.language)}, {margins})\n'
            f"{self.body()}\n"
        )

    def call(self, macro: str, *arguments: str | float) -> str:
        written = (f"[{x}]" if isinstance(x, str) else f"{x:.2f}mm" for x in arguments)
        return f"#{macro}({', '.join(written)});"

    def escape(self, text: str) -> str:
        return "#box();".join(f"#{_string(x)};" for x in text.split(BREAK)) if text else ""

    def math(self, math: Math, *, display: bool = False) -> str:
        written = self._math(math)
        return f"#box($display({written})$);" if display else f"${written}$"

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
        rows = ["".join(f"[{cell}], " for cell in row) for row in cells]
        head, body = "\n".join(rows[: len(grid.header)]), "\n".join(rows[len(grid.header) :])
        return f"#ruledtable(({widths}), ({aligns}), ({head}), ({body}));"

    def _math(self, math: Math) -> str:
        match math:
            case Letters(text):
                return _side_by_side([_symbol(x) for x in self.printable(text)])
            case Digits(text):
                return text if _NUMBER.fullmatch(text) else _string(self.printable(text))
            case Upright(text):
                return _string(self.printable(text))
            case Sign(text):
                text = self.printable(text).replace("·", "⋅")
                if text == "/":
                    return r'class("normal", \/)'
                return _symbol(text) if len(text) == 1 else _string(text)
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
