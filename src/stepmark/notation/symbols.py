"""How a quantity's symbol is printed: `sigma'_f` as σ′ with a subscript f."""

import re
import unicodedata
from functools import lru_cache

from stepmark.notation.layout import Digits, Letters, Math, Scripts, Space, Upright, row


def _greek() -> dict[str, str]:
    letters = {}
    for small in "αβγδεζηθικλμνξπρστυφχψω":
        name = unicodedata.name(small).split()[-1].lower().replace("lamda", "lambda")
        letters[name] = small
        letters[name.title()] = small.upper()
    return letters | {"eps": "ε"}


GREEK = _greek()
_WORDS = {"log", "ln", "max", "min", "tan", "sin", "cos"}


def default_symbol(name: str) -> str:
    """The symbol of a quantity that declares none: `K_prime` is K′ and `b2` is b₂."""
    name = re.sub(r"_prime\b|_prime(?=_)", "'", name)
    name = re.sub(r"^(log|ln|Delta)_?(?=[A-Z]|sigma|eps|tau)", r"\1 ", name)
    return re.sub(r"^([^\W\d_]+)(\d+)$", r"\1_\2", name)


@lru_cache(maxsize=4096)
def symbol_math(symbol: str, indices: tuple[str | int, ...] = ()) -> Math:
    """Words are separated by spaces; `_` starts a subscript; indices join the last subscript."""
    words = symbol.split() or [""]
    parts: list[Math] = []
    for position, word in enumerate(words, 1):
        parts.append(_word(word, indices if position == len(words) else ()))
        if position < len(words) and word != "Delta" and not word.isdigit():
            parts.append(Space())
    return parts[0] if len(parts) == 1 else row(*parts)


def _word(word: str, indices: tuple[str | int, ...]) -> Math:
    word = word.replace("′", "'").replace("″", "''")
    head, *tail = re.sub(r"['{}]", "", word).split("_")
    subscripts = [piece for part in tail for piece in part.split(",") if piece]
    below: list[Math] = []
    for text in (*subscripts, *map(str, indices)):
        below += [Upright(","), _letters(text, 1)]
    base = _letters(head, 3)
    if not below and "'" not in word:
        return base
    return Scripts(base, row(*below[1:]) if below else None, primes=word.count("'"))


def _letters(text: str, longest_italic: int) -> Math:
    text = GREEK.get(text, text)
    if text.isdecimal():
        return Digits(text)
    is_variable = text.isalpha() and len(text) <= longest_italic and text not in _WORDS
    return Letters(text) if is_variable else Upright(text)
