"""Remember work by the identity of what it was done on.

Variants share their laws and texts as the very same objects, and both writers get the same
document. Hashing such a tree, as `functools.cache` would, costs about as much as writing it.
"""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar

Subject = TypeVar("Subject")
Outcome = TypeVar("Outcome")

_MOST = 30_000


class Memory(dict[Hashable, tuple[Any, object]]):
    """Each outcome is held with its subject, so that no other object can get the same `id`."""

    def note(self, key: Hashable, outcome: Any, subject: object) -> tuple[Any, object]:
        if len(self) >= _MOST:
            self.clear()
        entry = self[key] = outcome, subject
        return entry


def remembered(function: Callable[[Subject], Outcome]) -> Callable[[Subject], Outcome]:
    """For a function of one immutable argument."""
    memory = Memory()

    @wraps(function)
    def recall(subject: Subject) -> Outcome:
        key = id(subject)
        outcome: Outcome = (memory.get(key) or memory.note(key, function(subject), subject))[0]
        return outcome

    return recall
