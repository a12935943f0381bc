"""A formula as its author wrote it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from stepmark.notation.units import Unit

Value = float | str | bool
COMPARISONS = ("=", "!=", "<", "<=", ">", ">=")


class FormulaError(ValueError):
    """A formula cannot be read or makes no sense. The caller knows where it stands."""

    def __init__(self, message: str, remedy: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.remedy = remedy


@dataclass(frozen=True, slots=True)
class Number:
    value: float


@dataclass(frozen=True, slots=True)
class Text:
    value: str


@dataclass(frozen=True, slots=True)
class Name:
    """A quantity. Each index is the name of an index, or a position counted from 1."""

    name: str
    indices: tuple[str | int, ...] = ()


@dataclass(frozen=True, slots=True)
class UnitOf:
    unit: Unit


@dataclass(frozen=True, slots=True)
class Apply:
    """An operator (`+`, `neg`, `<=`, `and`) or a function, with its arguments."""

    op: str
    args: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Aggregate:
    """`sum`, `max` and their kind, of `body` over every position of some indices."""

    op: str
    body: Node
    over: tuple[str, ...]


Node = Number | Text | Name | UnitOf | Apply | Aggregate
Reference = Name | Aggregate


def apply(op: str, *args: Node) -> Apply:
    return Apply(op, args)


def children(node: Node) -> tuple[Node, ...]:
    if isinstance(node, Apply):
        return node.args
    return (node.body,) if isinstance(node, Aggregate) else ()


def walk(node: Node) -> Iterator[Node]:
    pending = [node]
    while pending:
        yield (current := pending.pop())
        pending.extend(reversed(children(current)))


def rewrite(node: Node, change: Callable[[Node], Node]) -> Node:
    """Rebuild the tree from its leaves up, passing each node through `change`."""
    if isinstance(node, Apply):
        node = Apply(node.op, tuple(rewrite(arg, change) for arg in node.args))
    elif isinstance(node, Aggregate):
        node = replace(node, body=rewrite(node.body, change))
    return change(node)


def substitute(node: Node, replacements: dict[str, Node]) -> Node:
    return rewrite(node, lambda n: replacements.get(n.name, n) if isinstance(n, Name) else n)


def names(*nodes: Node) -> list[str]:
    """The names used, once each, in the order of writing."""
    return list(dict.fromkeys(n.name for node in nodes for n in walk(node) if isinstance(n, Name)))


def references(*nodes: Node) -> tuple[Reference, ...]:
    """The values that evaluation needs. An aggregate counts as one."""
    found: dict[Reference, None] = {}
    for node in nodes:
        if isinstance(node, Name | Aggregate):
            found[node] = None
        else:
            found.update(dict.fromkeys(references(*children(node))))
    return tuple(found)


def free_indices(*nodes: Node) -> set[str]:
    """The indices that the formulas are repeated over."""
    free: set[str] = set()
    for reference in references(*nodes):
        if isinstance(reference, Name):
            free.update(index for index in reference.indices if isinstance(index, str))
        else:
            free.update(free_indices(reference.body) - set(reference.over))
    return free


def cell_id(name: str, position: tuple[int, ...]) -> str:
    """The id of one value of a repeated input or step: `N[2][4]`."""
    return name + "".join(f"[{number}]" for number in position)


def as_option(value: str | bool) -> str:
    """A choice's value as the id of its option."""
    return ("yes" if value else "no") if isinstance(value, bool) else value
