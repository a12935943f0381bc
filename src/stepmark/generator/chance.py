"""Random choices that depend on a seed and a label alone, in every version of Python."""

from collections.abc import Sequence
from hashlib import blake2b
from typing import TypeVar

T = TypeVar("T")


def below(count: int, *labels: object) -> int:
    """A whole number from 0 to count − 1."""
    text = "\x1f".join(map(str, labels)).encode("utf-8", "surrogatepass")
    return int.from_bytes(blake2b(text, digest_size=16).digest(), "big") % count


def pick(options: Sequence[T], *labels: object) -> T:
    return options[below(len(options), *labels)]
