"""What a typesetting language has to provide, and running text written with it."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from stepmark.documents.figures import FigureFile
from stepmark.documents.grid import Grid
from stepmark.documents.letters import allow_breaks, printable
from stepmark.documents.measure import (
    math_width,
    wrap,
)
from stepmark.notation.layout import Line, Math, Prose, Span

_INLINE_WIDTH = 110.0


class Markup(ABC):
    """`missing` gathers the letters that were written as stand-ins."""

    def __init__(self, has_letter: Callable[[str], bool]) -> None:
        self.missing: dict[str, None] = {}
        self._has_letter = has_letter

    @abstractmethod
    def call(self, macro: str, *arguments: str | float) -> str:
        """A call whose arguments are written content, or lengths in millimetres."""

    @abstractmethod
    def escape(self, text: str) -> str: ...

    @abstractmethod
    def math(self, math: Math, *, display: bool = False) -> str: ...

    @abstractmethod
    def image(self, file: FigureFile, width: float) -> str: ...

    @abstractmethod
    def qr(self, text: str) -> str: ...

    @abstractmethod
    def field(self, number: int, width: float, height: float) -> str:
        """An empty box, whose place the PDF notes as a link to `field:<number>`."""

    @abstractmethod
    def table(self, grid: Grid, cells: list[list[str]], *, breaks: bool) -> str:
        """`cells` are the written rows, header first."""

    def printable(self, text: str) -> str:
        return printable(text, self._has_letter, self.missing)

    def text(self, text: str) -> str:
        return self.escape(allow_breaks(self.printable(text)))

    def _within(self, content: str, estimate: float, width: float) -> str:
        fits = estimate <= width
        return content if fits else self.call("shrink", width, content)

    def _line(self, line: Line, width: float = _INLINE_WIDTH) -> str:
        written = []
        for part in line:
            if isinstance(part, Span):
                text = self.text(part.text)
                text = self.call("italictext", text) if part.italic else text
                written.append(self.call("boldtext", text) if part.bold else text)
            else:
                written.append(self.escape(" ").join(self._wrapped(part, width)))
        return "".join(written)

    def _wrapped(self, math: Math, width: float, *, display: bool = False) -> list[str]:
        pieces = wrap(math, width)
        if pieces[0] is math:
            return [self.math(math, display=display)]
        return [self._within(self.math(x, display=display), math_width(x), width) for x in pieces]

    def _prose(self, prose: Prose) -> str:
        return "\n".join(
            self.call("listitem", self.text(x.marker), self._line(x.line))
            if x.marker
            else self.call("prose", self._line(x.line))
            for x in prose
        )
