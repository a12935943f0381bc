"""The little markup of authors' text: paragraphs, lists, **bold**, *italics* and $formulas$."""

import re
from collections.abc import Callable, Iterator

from stepmark.notation.layout import Line, Math, Paragraph, Prose, Span

MATH = re.compile(r"(?<!\\)\$(?! )([^$\n]+?)(?<![ \\])\$(?!\d)")
"""A formula between dollar signs. Prices such as `$5 and $10` do not match."""

OPEN, CLOSE = "\ue000", "\ue001"
_INSERT = re.compile(f"{OPEN}([^{OPEN}{CLOSE}]*){CLOSE}")
_ITEM = re.compile(r"\s*(?:[-*•]|(\d{1,2}[.)]|[a-z]\)))\s+")
_EMPHASIS = re.compile(r"(?<![\\\w*])(\*\*|\*)(?![\s*])(.+?)(?<![\s\\*])\1(?![\w*])")

Inserter = Callable[[str], Math | str]


def insert(token: str) -> str:
    """Stands in a text for something that must not be read as markup."""
    return OPEN + token + CLOSE


def read_prose(text: str, inserted: Inserter | None = None) -> Prose:
    """`inserted` gives what stands for each token, and for each formula as `$` and its text."""
    if inserted:
        text = MATH.sub(lambda match: insert("$" + match[1]), text)
    paragraphs: list[tuple[str, list[str]]] = []
    is_open = False
    for line in text.split("\n"):
        if item := _ITEM.match(line):
            paragraphs.append((item[1] or "•", [line[item.end() :]]))
        elif line.strip() and is_open:
            paragraphs[-1][1].append(line)
        elif line.strip():
            paragraphs.append(("", [line]))
        is_open = bool(line.strip())
    return tuple(
        Paragraph(_line(re.sub(r"[ \t]+", " ", " ".join(lines)).strip(), inserted), marker)
        for marker, lines in paragraphs
    )


def _line(text: str, inserted: Inserter | None) -> Line:
    parts = _EMPHASIS.split(text)
    pieces = [(parts[0], "")]
    for stars, inside, after in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        pieces += [(inside, stars), (after, "")]
    return tuple(item for piece in pieces for item in _spans(*piece, inserted))


def _spans(text: str, stars: str, inserted: Inserter | None) -> Iterator[Span | Math]:
    for position, part in enumerate(_INSERT.split(text) if inserted else [text]):
        item = inserted(part) if inserted and position % 2 else re.sub(r"\\([$*])", r"\1", part)
        if not isinstance(item, str):
            yield item
        elif item:
            yield Span(item, bold=stars == "**", italic=stars == "*")
