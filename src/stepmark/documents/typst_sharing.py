"""Let Typst lay out once what documents have in common.

Typst remembers a layout by the place of its source, and by how many blocks from that place come
before it. So a block that recurs moves into a file that the documents import. None of this changes
a page.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from importlib.resources import files

# Stands on both sides of a block until `with_shared_files` takes it out; no text contains it.
_EDGE = "\x1f"
_KEEP = "#keep(["
_IMPORTS = "".join(f'#import "{name}.typ": *\n' for name in ("style", "common", "shared"))
_MOST_NEW = 0.2

_latest_common: list[tuple[str, ...]] = [()]


def shareable(source: str) -> str:
    """Mark a block or a table's cell that other documents may have too."""
    return _EDGE + source.replace(_EDGE, "") + _EDGE


def with_shared_files(papers: Sequence[str]) -> tuple[list[str], dict[str, bytes]]:
    """The source of each paper, and by name the files that they all import."""
    documents = [paper.split(_EDGE) for paper in papers]
    common = _common([parts[1::2] for parts in documents])
    numbers = {block: n for n, block in enumerate(common)}
    calls = {block: f"#common.at({n});" for block, n in numbers.items()}
    counts = Counter(block for parts in documents for block in parts[1::2])
    shared = [block for block, count in counts.items() if count > 1 and block not in calls]
    calls |= {block: f"#shared.at({n});" for n, block in enumerate(shared)}
    for parts in documents:
        for n in range(1, len(parts), 2):
            before, block = parts[n - 1], parts[n]
            # With a `keep` of its own, a step stays in place however many come before it.
            if block in numbers and before.endswith(_KEEP):
                parts[n - 1] = f"{before.removesuffix(_KEEP)}#keeps.at({numbers[block]})(["
            parts[n] = calls.get(block, block)
    sources = [_IMPORTS + "".join(parts) for parts in documents]
    keeps = "body => block(..kept, body),\n" * len(common)
    texts = {
        "style.typ": _style(),
        "common.typ": f"{_array('common', common)}#let keeps = (\n{keeps})\n",
        "shared.typ": _array("shared", shared),
    }
    return sources, {name: text.encode() for name, text in texts.items()}


def _common(documents: Sequence[Sequence[str]]) -> tuple[str, ...]:
    """The blocks that most documents have. While the last batch's will do, their file stays."""
    if len(documents) < 2:
        return ()
    counts = Counter(block for blocks in documents for block in dict.fromkeys(blocks))
    # A later batch may lack a figure's file.
    usual = tuple(x for x, n in counts.items() if 2 * n > len(documents) and "#image(" not in x)
    if len(set(usual).difference(_latest_common[0])) > _MOST_NEW * len(usual):
        _latest_common[0] = usual
    return _latest_common[0]


def _array(name: str, blocks: Sequence[str]) -> str:
    items = "".join(f"[{block}],\n" for block in blocks)
    return f'#import "style.typ": *\n#let {name} = (\n{items})\n'


@cache
def _style() -> str:
    return (files(__package__) / "style.typ").read_text("utf-8")
