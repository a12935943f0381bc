"""A QR code as horizontal strokes, which each writer draws as one path."""

import re
from functools import lru_cache

import segno


@lru_cache(maxsize=256)
def qr_strokes(text: str) -> tuple[int, tuple[tuple[int, int, int], ...]]:
    """The side in modules, and `(column, row, length)` of each dark run, counted from the top."""
    # Any mask is valid, and trying all eight for the most even one takes five times as long.
    matrix = segno.make_qr(text, error="m", mask=2).matrix
    return len(matrix), tuple(
        (run.start(), y, len(run[0]))
        for y, row in enumerate(matrix)
        for run in re.finditer(b"\x01+", bytes(row))
    )
