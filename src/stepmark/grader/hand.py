"""What one student holds after each step of a paper."""

import math

from stepmark.grader.fitting import Written
from stepmark.grader.held import Piece, Pieces, merged, spread
from stepmark.notation.numbers import round_figures
from stepmark.solutions.graph import Cell, lineage
from stepmark.solutions.solution import Solution

_CARRIED_FIGURES = (3, 4)


class Hand(dict[str, Pieces]):
    """By cell id. Most answers fit the key, so what lies behind one is worked out on demand."""

    def __init__(self, solution: Solution) -> None:
        self.cells, self.key = solution.graph.cells, solution.values
        self.summed: dict[str, Pieces] = {}
        """Lost zeros and infinities, which are carried only into sums."""
        self._later: dict[str, tuple[Written | None, int]] = {}
        self._candidates: dict[str, list[Piece]] = {}

    def __missing__(self, name: str) -> Pieces:
        if name not in self._later:
            self[name] = self.of_key(name)
            return self[name]
        for cell in lineage([self.cells[name]], lambda cell: cell.id in self._later):
            self.setdefault(cell.id, self._work_out(cell, *self._later.pop(cell.id)))
        return self[name]

    def of_key(self, name: str) -> Pieces:
        return ((self.key[name], self.key[name], 0),)

    def candidates(self, cell: Cell) -> list[Piece]:
        """The key, and the step's formulas over all that the student may be holding."""
        if cell.id not in self._candidates:
            found = list(self.of_key(cell.id))
            for route in cell.routes:
                found += spread(route, self, self.summed)
            self._candidates[cell.id] = found
        return self._candidates[cell.id]

    def hold_unwritten(self, cell: Cell) -> None:
        self._later[cell.id] = None, 0

    def hold_right(self, cell: Cell, written: Written, blame: int = 0) -> None:
        self._later[cell.id] = written, blame

    def _work_out(self, cell: Cell, written: Written | None, blame: int) -> Pieces:
        """After a right answer: the written number, and what the calculator may show behind it."""
        candidates = self.candidates(cell)
        if written is None:
            return unwritten(cell, candidates)
        value, behind = written.value, written.rounds_from(candidates)
        if not behind and not cell.step.is_reading:
            # It was cut short rather than rounded, or was worked in some other way.
            cut = Written(value, 2 * written.low - value, 2 * written.high - value)
            behind = [(written.low, written.high, 0), *cut.rounds_from(candidates)]
        return merged([(value, value, blame), *((low, high, blame) for low, high, _ in behind)])


def lost_pieces(cell: Cell, written: Written) -> Pieces:
    """A wrong number, and anything that rounds to it."""
    blame = 1 << cell.number
    return merged([(written.value, written.value, blame), (written.low, written.high, blame)])


def unwritten(cell: Cell, candidates: Pieces) -> list[Piece]:
    """What a student holds after a step that left no usable number on the paper."""
    pieces = merged(candidates)
    for low, high, blame in list(pieces):
        if isinstance(low, str | bool) or math.isinf(low):
            continue
        if cell.step.is_reading:
            around = cell.step.tolerance.around
            pieces.append((low - around(low), high + around(high), blame))
        else:
            pieces += [
                (round_figures(low, n), round_figures(high, n), blame) for n in _CARRIED_FIGURES
            ]
    return merged(pieces)
