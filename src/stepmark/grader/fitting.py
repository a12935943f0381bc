"""Whether a written number fits a value."""

import math
from typing import NamedTuple

from stepmark.grader.held import Piece, Pieces
from stepmark.notation.numerals import Reading
from stepmark.templates.model import Step

_EDGE = 1e-12
"""An answer exactly on an edge is inside it, whatever binary arithmetic makes of the two."""


class Written(NamedTuple):
    """A number on a paper, and the range of values that round to it."""

    value: float
    low: float
    high: float

    @classmethod
    def of(cls, reading: Reading, step: Step) -> "Written":
        value, half = reading.value, reading.half_step
        if step.ignores_sign:
            value = abs(value)
        if not half:
            return cls(value, value, value)
        size = abs(value)
        if step.min_figures > 2:
            half = min(half, 5 * 10.0 ** (math.floor(math.log10(size)) - step.min_figures))
        # 96 is not 100 to two figures: below a power of ten, figures are ten times finer.
        inward = half / 10 if half > 0.0499 * size else half
        low, high = (size - inward) * (1 - _EDGE), (size + half) * (1 + _EDGE)
        return cls(value, low, high) if value > 0 else cls(value, -high, -low)

    def times(self, factor: float) -> "Written":
        return Written(self.value * factor, *sorted((self.low * factor, self.high * factor)))

    def rounds_from(self, pieces: Pieces) -> list[Piece]:
        """The parts of the pieces that round to this number."""
        least, most = self.low, self.high
        return [
            (low if low > least else least, high if high < most else most, blame)
            for low, high, blame in pieces
            if low <= most and high >= least
        ]

    def near(self, pieces: Pieces, step: Step) -> list[Piece]:
        """The pieces that this number is within the step's tolerance of."""
        value, around, found = self.value, step.tolerance.around, []
        for piece in pieces:
            low, high, _ = piece
            nearest = low if value < low else high if value > high else value
            if abs(value - nearest) <= around(nearest) + _EDGE * abs(nearest) < math.inf:
                found.append(piece)
        return found

    def fits(self, pieces: Pieces, step: Step) -> bool:
        for low, high, _ in pieces:
            if low <= self.high and high >= self.low:
                return True
        return bool(self.near(pieces, step))
