"""Name what a wrong answer did, by applying known mistakes to the student's own values."""

import math
from collections import ChainMap
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from stepmark.grader import formulas
from stepmark.grader.fitting import Written
from stepmark.grader.guards import is_void
from stepmark.grader.hand import unwritten
from stepmark.grader.held import Held, Piece, Pieces, merged, spread
from stepmark.grader.paper import Finding, Paper
from stepmark.notation.tree import Apply, Node, as_option, rewrite
from stepmark.solutions.graph import Bound, Cell
from stepmark.templates.model import Mistake

_OTHER_LOGARITHM = {"log10": "ln", "ln": "log10"}


@dataclass(frozen=True)
class Diagnosis:
    """An author's mistake with the cell where it was made, or one that needs no author."""

    id: str
    mistake: Mistake | None = None
    cell: Cell | None = None
    power: int = 0


def diagnose(paper: Paper, cell: Cell, finding: Finding) -> Diagnosis | None:
    """The one mistake that fits. The author's come first; where two fit, none is claimed."""
    if finding.note in ("filler", "contradicts"):
        return None
    for kind in (_own_mistakes, _unwritten_mistakes, _common_mistakes):
        if found := list(kind(paper, cell, finding)):
            return found[0] if len(found) == 1 else None
    return None


def _fits(cell: Cell, finding: Finding, pieces: Pieces) -> bool:
    if isinstance(finding.answer, Written):
        return finding.answer.fits(pieces, cell.step)
    return any(finding.answer == as_option(value) for value, _, _ in pieces)


def _outcomes(paper: Paper, cell: Cell, bound: Bound, when: Bound | None) -> list[Piece]:
    """What a mistake gives, from the student's values and from the key's."""
    of_key: Held = {name: paper.hand.of_key(name) for b in (bound, when) if b for name in b.cells()}
    right: dict[str, Pieces] = {cell.id: merged(paper.hand.candidates(cell))}
    found: list[Piece] = []
    for held in (ChainMap(right, paper.hand), of_key):
        if when is None or any(piece[0] for piece in spread(when, held)):
            found += spread(bound, held, paper.hand.summed)
    return found


def _own_mistakes(paper: Paper, cell: Cell, finding: Finding) -> Iterator[Diagnosis]:
    for mistake, bound, when in cell.mistakes:
        if isinstance(trees := finding.answer, list):
            fits = any(formulas.agrees(tree, bound, cell, paper.solution) for tree in trees)
        else:
            fits = _fits(cell, finding, _outcomes(paper, cell, bound, when))
        if fits:
            yield Diagnosis(mistake.id, mistake, cell)


def _unwritten_mistakes(paper: Paper, cell: Cell, finding: Finding) -> Iterator[Diagnosis]:
    """Mistakes in the steps just before this one that have no answer on the paper."""
    if not isinstance(finding.answer, Written):
        return
    chain = paper.unwritten_before(cell)
    for step in dict.fromkeys(c.step for c in chain if c.step.kind == "number"):
        for number, mistake in enumerate(step.mistakes):
            changed: dict[str, Pieces] = {}
            held: Held = ChainMap(changed, paper.hand)
            for link in chain:
                if link.step is step:
                    pieces = _outcomes(paper, link, *link.mistakes[number][1:])
                elif any(parent.id in changed for parent in link.parents):
                    pieces = spread(link.routes[0], held)
                else:
                    continue
                if pieces:
                    changed[link.id] = unwritten(link, pieces)
            if changed and _fits(cell, finding, spread(cell.routes[0], held)):
                where = next(link for link in chain if link.step is step)
                yield Diagnosis(f"{step.name}:{mistake.id}", mistake, where)


def _common_mistakes(paper: Paper, cell: Cell, finding: Finding) -> Iterator[Diagnosis]:
    written, step = finding.answer, cell.step
    if not isinstance(written, Written) or is_void(written.value):
        return
    if any(parent.id in paper.dropped for parent in cell.parents):
        return
    candidates = [piece for piece in paper.hand.candidates(cell) if not is_void(piece[0])]
    if written.times(-1).fits(candidates, step):
        yield Diagnosis("sign")
    if (other := _with_other_logarithm(cell)) and _fits(cell, finding, spread(other, paper.hand)):
        yield Diagnosis("logarithm")
    if step.is_logarithm:
        return
    powers = {round(math.log10(abs(written.value)) - math.log10(abs(p[0]))) for p in candidates}
    for power in sorted(powers - {0}):
        if abs(power) <= 12 and written.times(10.0**-power).fits(candidates, step):
            yield Diagnosis("power_of_ten", power=power)
    if step.is_reading:
        return
    for name, factor in (("double", 0.5), ("half", 2.0)):
        if written.times(factor).fits(candidates, step):
            yield Diagnosis(name)
    if written.low * written.high > 0:
        inverse = Written(1 / written.value, 1 / written.high, 1 / written.low)
        if inverse.fits(candidates, step):
            yield Diagnosis("reciprocal")


@lru_cache(maxsize=8192)
def _with_other_logarithm(cell: Cell) -> Bound | None:
    def swap(node: Node) -> Node:
        if isinstance(node, Apply):
            return Apply(_OTHER_LOGARITHM.get(node.op, node.op), node.args)
        return node

    rule, formula = cell.step.rules[0], cell.routes[0].routine.formula
    if formula is None or (swapped := rewrite(formula, swap)) == formula:
        return None
    return cell.graph.bind(replace(rule, formula=swapped, equations=(), unknowns=()), cell.at)
