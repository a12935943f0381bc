"""Mathematics and prose as plain text, for terminals, messages and spreadsheets."""

from stepmark.notation.layout import (
    Fenced,
    Fraction,
    Line,
    Math,
    Prose,
    Root,
    Row,
    Scripts,
    Sign,
    Space,
    Span,
    row,
)

_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_TIGHT = ("/", "·", "×", "∑")


def math_text(math: Math) -> str:
    match math:
        case Row(items):
            return "".join(_in_row(items, position) for position in range(len(items)))
        case Space():
            return " "
        case Fraction(above, below):
            return f"{_enclosed(above, '+−/')}/{_enclosed(below, '+−/·× ')}"
        case Root(inside):
            return "√" + _enclosed(inside, "+−/·× ")
        case Fenced(inside, fences):
            return fences[0] + math_text(inside) + fences[1]
        case Scripts(base, below, above, primes):
            text = math_text(base) + "′" * primes + (f"_{math_text(below)}" if below else "")
            if above is None:
                return text
            if not math_text(above).strip("0123456789−") and "−" not in math_text(above)[1:]:
                return text + math_text(above).translate(_RAISED)
            return f"{text}^{_enclosed(above, '+−/·× ')}"
        case _:
            return math.text


def _in_row(items: tuple[Math, ...], position: int) -> str:
    item = items[position]
    before = items[position - 1] if position else None
    if isinstance(item, Fraction) and position + 1 < len(items):
        after = items[position + 1]
        if after in (Space(), Sign("·")):
            return f"({math_text(item)})"
    if not isinstance(item, Sign) or item.text in _TIGHT:
        return math_text(item)
    if item.text in ",;":
        return item.text + " "
    if before is None or isinstance(before, Sign | Space):
        return item.text if item.text == "−" else item.text + " "
    return f" {item.text} "


def _enclosed(math: Math, loose: str) -> str:
    """The text, in brackets if one of the `loose` joints stands at its top level."""
    joints = {
        "/" if isinstance(item, Fraction) else math_text(item)
        for item in row(math).items
        if isinstance(item, Sign | Space | Fraction)
    }
    return f"({math_text(math)})" if joints & set(loose) else math_text(math)


def line_text(line: Line) -> str:
    return "".join(part.text if isinstance(part, Span) else math_text(part) for part in line)


def prose_text(prose: Prose) -> str:
    return "\n".join(f"{p.marker} {line_text(p.line)}".strip() for p in prose)
