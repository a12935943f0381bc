"""The values that a student may be holding, and what a formula makes of them.

A piece is a range `(low, high, blame)`, most often a single value. `blame` has a bit set for each
lost step that the value stems from, so a piece with no blame is honest work.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from itertools import product
from operator import or_
from typing import Any

from stepmark.notation.functions import UNDEFINED
from stepmark.solutions.graph import Bound, Reduction

Piece = tuple[Any, Any, int]
Pieces = Sequence[Piece]
Held = Mapping[str, Pieces]

MAX_PIECES = 12
_MAX_COMBINATIONS = 256
_MAX_CORNERED = 3
_SUBDIVISIONS = 16


def spread(bound: Bound, held: Held, summed: Held | None = None) -> list[Piece]:
    """The rule's values over all combinations of what is held.

    `summed` has further values that count only as terms of a sum.
    """
    sets = [held[a] if isinstance(a, str) else _reduce(a, held, summed) for a in bound.arguments]
    while math.prod(map(len, sets)) > _MAX_COMBINATIONS:
        largest = max(range(len(sets)), key=lambda n: len(sets[n]))
        fewer = merged(sets[largest], len(sets[largest]) // 2)
        if len(fewer) == len(sets[largest]):
            return _from_hulls(bound, sets)
        sets[largest] = fewer
    return _over(bound, product(*sets))


def _from_hulls(bound: Bound, sets: list[Pieces]) -> list[Piece]:
    """For a formula of very many steps: all of the honest values, then all of the latest ones."""
    hulls = [sorted(merged(pieces, 1), key=lambda piece: piece[2]) for pieces in sets]
    return _over(bound, [[pieces[0] for pieces in hulls], [pieces[-1] for pieces in hulls]])


def _over(bound: Bound, combinations: Any) -> list[Piece]:
    function = bound.routine.function
    found: list[Piece] = []
    for pieces in combinations:
        lows, highs, blames = zip(*pieces) if pieces else ((), (), ())  # noqa: B905 (a keyword is slow)
        blame = reduce(or_, blames) if any(blames) else 0
        if lows != highs:
            found += [(low, high, blame) for low, high in _ranges(bound, lows, highs)]
            continue
        try:
            value = function(*lows)
        except UNDEFINED:
            continue
        if value == value:
            found.append((value, value, blame))
    return found


def _ranges(bound: Bound, lows: Sequence[Any], highs: Sequence[Any]) -> list[tuple[Any, Any]]:
    """The rule's range over a box of arguments: one for each side of a jump."""
    function, branch = bound.routine.function, bound.routine.branch
    wide = [n for n, low in enumerate(lows) if low != highs[n]]
    middle, sides = list(lows), [[low] for low in lows]
    for n in wide:
        middle[n] = (lows[n] + highs[n]) / 2
        sides[n].append(highs[n])
    if len(wide) <= _MAX_CORNERED:
        points: list[Sequence[Any]] = list(product(*sides))
    else:
        points = _extreme_corners(function, lows, highs, middle, wide)
    groups = _grouped(function, branch, [*points, middle])
    if len(groups) > 1:
        shares = [n / _SUBDIVISIONS for n in range(_SUBDIVISIONS)]
        between = [
            [m if c == m else m + (c - m) * share for c, m in zip(corner, middle, strict=True)]
            for corner in points
            for share in shares
        ]
        groups = _grouped(function, branch, [*points, *between])
    return [(min(values), max(values)) for values in groups.values()]


def _grouped(
    function: Callable[..., Any], branch: Callable[..., Any] | None, points: list[Sequence[Any]]
) -> dict[Any, list[Any]]:
    groups: dict[Any, list[Any]] = {}
    for point in points:
        try:
            value = function(*point)
            apart = None if type(value) in (float, int) and math.isfinite(value) else value
            if value == value:
                groups.setdefault((apart, branch and branch(*point)), []).append(value)
        except UNDEFINED:
            continue
    return groups


def _extreme_corners(
    function: Callable[..., Any],
    lows: Sequence[Any],
    highs: Sequence[Any],
    middle: list[Any],
    wide: list[int],
) -> list[Sequence[Any]]:
    """The two corners where each argument pulls the value down, and up."""
    least, most = list(lows), list(highs)
    for n in wide:
        try:
            at_low, at_high = (
                function(*middle[:n], x, *middle[n + 1 :]) for x in (lows[n], highs[n])
            )
        except UNDEFINED:
            continue
        if at_low > at_high:
            least[n], most[n] = highs[n], lows[n]
    return [least, most]


_JOINS: dict[str, Callable[[Any, Any], Any]] = {
    "min": min,
    "max": max,
    "any": lambda a, b: a or b,
    "all": lambda a, b: a and b,
}


def _reduce(reduction: Reduction, held: Held, summed: Held | None) -> Pieces:
    """Term by term, merging as it goes, so that the cost is in proportion to the terms."""
    join = _JOINS.get(reduction.op, lambda a, b: a + b)
    total: Pieces = ()
    for number, term in enumerate(reduction.terms):
        own = held
        if summed and any(name in summed for name in term.cells()):
            own = {name: (*held[name], *summed.get(name, ())) for name in term.cells()}
        pieces: Pieces = merged(spread(term, own, summed), 2)
        if reduction.op == "count":
            pieces = [(float(low), float(high), blame) for low, high, blame in pieces]
        if number:
            pairs = product(total, pieces)
            pieces = merged(
                [(join(a[0], b[0]), join(a[1], b[1]), a[2] | b[2]) for a, b in pairs], 3
            )
        total = pieces
    if reduction.op == "mean":
        count = len(reduction.terms)
        return [(low / count, high / count, blame) for low, high, blame in total]
    return total


def merged(pieces: Pieces, limit: int = MAX_PIECES) -> list[Piece]:
    """The same values in few pieces: the nearest are joined into ranges until `limit` is met.

    Honest values are never joined with blamed ones, nor finite ones with infinite ones.
    """
    distinct = list(dict.fromkeys(pieces))
    if len(distinct) <= limit:
        return distinct
    if isinstance(distinct[0][0], str | bool):
        return list({(piece[0], bool(piece[2])): piece for piece in distinct}.values())
    distinct.sort(key=lambda piece: (bool(piece[2]), piece[0]))
    gaps, reach = [], distinct[0][1]
    for n, (low, high, blame) in enumerate(distinct[1:], 1):
        if bool(blame) != bool(distinct[n - 1][2]):
            gaps.append((math.inf, n))
            reach = high
        else:
            gaps.append((low - reach if low > reach else 0.0, n))
            reach = max(reach, high)
    gaps.sort(reverse=True)
    cuts = sorted(
        n for rank, (gap, n) in enumerate(gaps) if gap == math.inf or (gap and rank < limit - 1)
    )
    joined = []
    for start, end in zip([0, *cuts], [*cuts, len(distinct)], strict=True):
        blame = 0
        for piece in distinct[start:end]:
            blame |= piece[2]
        joined.append((distinct[start][0], max(piece[1] for piece in distinct[start:end]), blame))
    return joined
