"""What a typesetting language has to provide, and running text written with it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from typing import TypeVar

from stepmark.documents.figures import FigureFile
from stepmark.documents.grid import Grid
from stepmark.documents.letters import allow_breaks, printable
from stepmark.documents.measure import math_width, wrap
from stepmark.documents.memory import Memory
from stepmark.notation.layout import Leaf, Line, Math, Prose, Span

Written = TypeVar("Written")

_INLINE_WIDTH = 110.0
_MEMORY = Memory()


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

    @abstractmethod
    def spell(self, leaf: Leaf) -> str:
        """Letters, digits, a word or a sign within a formula."""

    def _leaf(self, leaf: Leaf) -> str:
        return self._once((type(leaf).__name__, leaf.text), None, lambda: self.spell(leaf))

    def printable(self, text: str) -> str:
        return printable(text, self._has_letter, self.missing)

    def text(self, text: str) -> str:
        return self._once(text, None, lambda: self.escape(allow_breaks(self.printable(text))))

    def _once(self, key: Hashable, subject: object, write: Callable[[], Written]) -> Written:
        """What `write` gave for this `key` in any document, noting its stand-ins for this one."""
        key = type(self), self._has_letter, key
        if not (entry := _MEMORY.get(key)):
            before, self.missing = self.missing, {}
            entry = _MEMORY.note(key, (write(), tuple(self.missing)), subject)
            self.missing = before
        outcome: tuple[Written, tuple[str, ...]] = entry[0]
        if outcome[1]:
            self.missing |= dict.fromkeys(outcome[1])
        return outcome[0]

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
        if math_width(math) <= width:
            return [self._once((id(math), display), math, lambda: self.math(math, display=display))]
        pieces = wrap(math, width)
        return [self._within(self.math(x, display=display), math_width(x), width) for x in pieces]

    def _prose(self, prose: Prose) -> str:
        return self._once(id(prose), prose, lambda: self._paragraphs(prose))

    def _paragraphs(self, prose: Prose) -> str:
        return "\n".join(
            self.call("listitem", self.text(x.marker), self._line(x.line))
            if x.marker
            else self.call("prose", self._line(x.line))
            for x in prose
        )
