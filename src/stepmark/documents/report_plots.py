"""The class report's plots, as SVG that takes its colours from the page's styles."""

from collections.abc import Sequence
from html import escape

from stepmark.grader.statistics import Distribution
from stepmark.notation.numbers import format_number

_WIDTH, _HEIGHT = 720, 230
_LEFT, _RIGHT, _TOP, _BOTTOM = 16, 16, 34, 28
_STRIP = 160


def _svg(width: int, height: int, description: str, parts: Sequence[str], css_class: str) -> str:
    return (
        f'<svg class="{css_class}" viewBox="0 0 {width} {height}" role="img"'
        f' aria-label="{escape(description)}">{"".join(parts)}</svg>'
    )


def _rect(css_class: str, x: float, y: float, width: float, height: float) -> str:
    return (
        f'<rect class="{css_class}" x="{x:.1f}" y="{y:.1f}"'
        f' width="{width:.1f}" height="{height:.1f}"/>'
    )


def _line(css_class: str, x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<path class="{css_class}" d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}"/>'


def _label(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'


def histogram(
    marks: Distribution, threshold: tuple[float, str] | None, description: str, language: str
) -> str:
    """`threshold` is the pass mark with its label."""
    floor, tallest = _HEIGHT - _BOTTOM, max(marks.bins)

    def x_of(mark: float) -> float:
        return _LEFT + (_WIDTH - _LEFT - _RIGHT) * mark / marks.edges[-1]

    parts = []
    for low, high, count in zip(marks.edges, marks.edges[1:], marks.bins, strict=False):
        if count:
            height = (floor - _TOP) * count / tallest
            tone = "quiet" if threshold and high <= threshold[0] < marks.edges[-1] else "bar"
            width = x_of(high) - x_of(low) - 3
            parts.append(_rect(tone, x_of(low) + 1.5, floor - height, width, height))
            parts.append(_label(x_of((low + high) / 2), floor - height - 5, str(count)))
    parts.append(_line("axis", _LEFT, floor, _WIDTH - _RIGHT, floor))
    for edge in marks.edges:
        parts.append(_line("axis", x_of(edge), floor, x_of(edge), floor + 4))
        parts.append(_label(x_of(edge), floor + 19, format_number(edge, language)))
    if threshold and threshold[0] <= marks.edges[-1]:
        x = x_of(threshold[0])
        side, anchor = (-6, "end") if x > _WIDTH / 2 else (6, "start")
        parts += [_line("threshold", x, 2, x, floor), _label(x + side, 12, threshold[1], anchor)]
    return _svg(_WIDTH, _HEIGHT, description, parts, "plot")


def stacked_bar(counts: Sequence[tuple[str, float]], description: str) -> str:
    """A bar cut in proportion to the counts, each with its class."""
    total, x, parts = sum(count for _, count in counts), 0.0, []
    for css_class, count in counts:
        if count:
            parts.append(_rect(css_class, x, 0, width := _STRIP * count / total, 12))
            x += width
    return _svg(_STRIP, 12, description, parts, "strip")


def interval(share: float, margin: float, description: str) -> str:
    """A share from 0 to 1 as a dot, with its margin."""
    low, middle, high = (
        5 + (_STRIP - 10) * min(max(x, 0), 1) for x in (share - margin, share, share + margin)
    )
    parts = (
        _line("track", 5, 6, _STRIP - 5, 6),
        _line("margin", low, 6, high, 6),
        f'<circle class="bar" cx="{middle:.1f}" cy="6" r="4"/>',
    )
    return _svg(_STRIP, 12, description, parts, "strip")
