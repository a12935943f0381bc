"""Faults in a user's files. Messages for students are not errors and live in `languages`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

_LONGEST_VALUE = 120
_LISTED = 10


@dataclass(frozen=True)
class Fault:
    """One thing that needs attention, raised in an `InputError` or returned as a warning."""

    message: str
    remedy: str = ""
    file: str = ""
    line: int | None = None
    field: str = ""
    value: str = ""

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.file and self.line else self.file
        value = " ".join(self.value.split())
        if len(value) > _LONGEST_VALUE:
            value = value[: _LONGEST_VALUE - 1] + "…"
        subject = ": ".join(part for part in (self.field, value) if part)
        head = "  ".join(part for part in (place, subject) if part)
        body = " ".join(part for part in (self.message, self.remedy) if part)
        return f"{head}\n  {body}" if head else body


class InputError(ValueError):
    """A user's file or argument cannot be used. `faults` holds all that was found."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(str(fault) for fault in self.faults)


def suggest(word: str, known: Iterable[str]) -> str:
    """The remedy for a name that is not among `known`: the nearest one, or the list."""
    names = list(known)
    folded = {name.casefold(): name for name in names}
    for match in get_close_matches(word.casefold(), folded, n=1):
        return f"Did you mean {folded[match]}?"
    if not names:
        return ""
    return f"Use one of: {', '.join(names[:30])}{', …' if len(names) > 30 else ''}."


def some_of(items: Sequence[str]) -> str:
    more = f" and {len(items) - _LISTED} more" if len(items) > _LISTED else ""
    return ", ".join(items[:_LISTED]) + more
