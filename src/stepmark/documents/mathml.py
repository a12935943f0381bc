"""Mathematics and prose as HTML with MathML Core: no styles, no scripts."""

import re
from html import escape
from itertools import groupby

from stepmark.documents.letters import printable
from stepmark.documents.measure import LINE_HEIGHT, math_height, wrap
from stepmark.notation.layout import (
    Digits,
    Fenced,
    Fraction,
    Letters,
    Line,
    Math,
    Prose,
    Root,
    Row,
    Scripts,
    Sign,
    Space,
    Span,
    Upright,
)

_INLINE_WIDTH = 80.0


def text_to_html(text: str) -> str:
    """Text for an element or a quoted attribute. Control characters show as stand-ins."""
    return escape(printable(text, lambda _: True, {}))


def math_to_mathml(math: Math, *, display: bool = False) -> str:
    """A `<math>` element that sits in a line; with `display`, its fractions are full size."""
    style = ' displaystyle="true"' if display else ""
    return f"<math{style}>{_node(math)}</math>"


def wrapped_mathml(math: Math, *, display: bool = False) -> str:
    """Browsers do not break formulas, so a long one is several elements with spaces between."""
    return " ".join(math_to_mathml(x, display=display) for x in wrap(math, _INLINE_WIDTH))


def line_to_html(line: Line) -> str:
    return "".join(_span(x) if isinstance(x, Span) else wrapped_mathml(x) for x in line)


def prose_to_html(prose: Prose) -> str:
    written = []
    for tag, paragraphs in groupby(prose, lambda paragraph: _list_tag(paragraph.marker)):
        items = ""
        for paragraph in paragraphs:
            line = line_to_html(paragraph.line)
            if tag == "p":
                items += f"<p>{line}</p>"
            elif tag == "ol":
                items += f'<li value="{paragraph.marker[:-1]}">{line}</li>'
            elif tag == "ul":
                items += f"<li>{line}</li>"
            else:
                items += f'<p class="item">{text_to_html(paragraph.marker)} {line}</p>'
        written.append(f"<{tag}>{items}</{tag}>" if tag in ("ol", "ul") else items)
    return "".join(written)


def _list_tag(marker: str) -> str:
    if re.fullmatch(r"[0-9]+[.)]", marker):
        return "ol"
    return "p" if not marker else "ul" if marker in "•-*–" else "item"


def _span(span: Span) -> str:
    text = text_to_html(span.text)
    text = f"<em>{text}</em>" if span.italic else text
    return f"<strong>{text}</strong>" if span.bold else text


def _node(math: Math) -> str:
    """Always one element, as fractions and scripts count their children."""
    match math:
        case Letters(text):
            # A longer identifier would be set upright; capital Greek is upright in print too.
            letters = [
                f'<mi mathvariant="normal">{x}</mi>' if "Α" <= x <= "Ω" else f"<mi>{escape(x)}</mi>"
                for x in printable(text, lambda _: True, {})
            ]
            return letters[0] if len(letters) == 1 else f"<mrow>{''.join(letters)}</mrow>"
        case Digits(text):
            return f"<mn>{text_to_html(text)}</mn>"
        case Upright(text):
            return f"<mtext>{text_to_html(text).replace(' ', '&#160;')}</mtext>"
        case Sign(text):
            tight = ' stretchy="false" lspace="0" rspace="0"' if text in "/()[]|" else ""
            return f"<mo{tight}>{text_to_html(text)}</mo>"
        case Space(wide):
            return f'<mspace width="{1 if wide else 0.17}em"></mspace>'
        case Row(items):
            return f"<mrow>{''.join(map(_item, (None, *items), items))}</mrow>"
        case Fraction(above, below):
            return f"<mfrac>{_node(above)}{_node(below)}</mfrac>"
        case Scripts(base, below, above, primes):
            low = _node(below) if below else ""
            high = f'<mo lspace="0" rspace="0">{"′" * primes}</mo>' if primes else ""
            high = f"<mrow>{high}{_node(above)}</mrow>" if above else high
            tag = "msubsup" if low and high else "msub" if low else "msup" if high else "mrow"
            return f"<{tag}>{_node(base)}{low}{high}</{tag}>"
        case Root(inside):
            return f"<msqrt>{_node(inside)}</msqrt>"
        case Fenced(inside, fences):
            left, right = map(text_to_html, fences)
            # Browsers pad a bracket that may grow, even where it need not.
            mo = "<mo>" if math_height(inside) >= 2 * LINE_HEIGHT else '<mo stretchy="false">'
            return f"<mrow>{mo}{left}</mo>{_node(inside)}{mo}{right}</mo></mrow>"


def _item(before: Math | None, item: Math) -> str:
    """MathML takes a minus for a negation only at the start of a row, not after `=`."""
    follows_sign = isinstance(before, Sign) and before.text not in ")]|"
    if follows_sign and isinstance(item, Sign) and item.text in "−+±":
        return f'<mo form="prefix">{item.text}</mo>'
    return _node(item)
