"""Any text made printable: composed accents, visible stand-ins, and places to break long words."""

import re
import unicodedata
from collections.abc import Callable

BREAK = "\u200b"
"""Where `allow_breaks` lets a line end. `printable` removes any that a text came with."""

_LONGEST_WORD = 24
_PIECE = 6
# Joiners, direction marks and variation selectors have no shape of their own.
_SHAPELESS = re.compile("[\u00ad\u200b-\u200f\u2060\ufe00-\ufe0f\ufeff]")
_BLANK = re.compile("\r\n|[\t\n\r\u2028\u2029]")
_UNUSUAL = re.compile("[^ -~]")
_LONG_WORD = re.compile(f"[^ ]{{{_LONGEST_WORD + 1},}}")
_PIECES = re.compile(rf"\[U\+[0-9A-F]{{4,6}}\]|(?:(?!\[U\+).[\u0300-\u036f]*){{1,{_PIECE}}}|.")


def printable(text: str, has_letter: Callable[[str], bool], missing: dict[str, None]) -> str:
    """`text` with `[U+738B]` for each letter that cannot print, which is added to `missing`."""
    if not _UNUSUAL.search(text):
        return text

    def shown(match: re.Match[str]) -> str:
        letter = match[0]
        category = unicodedata.category(letter)
        if category == "Zs":
            return letter if letter in "\u00a0\u202f" else " "
        if not category.startswith("C") and has_letter(letter):
            return letter
        missing[letter] = None
        return f"[U+{ord(letter):04X}]"

    text = unicodedata.normalize("NFC", _SHAPELESS.sub("", _BLANK.sub(" ", text)))
    return _UNUSUAL.sub(shown, text)


def allow_breaks(text: str) -> str:
    """`text` with `BREAK` inside every run of letters too long to be a word."""
    return _LONG_WORD.sub(lambda word: BREAK.join(_PIECES.findall(word[0])), text)
