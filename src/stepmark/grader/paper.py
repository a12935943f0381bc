"""One paper, gone through step by step as an examiner would. docs/marking.md has the rule."""

import math
from collections import ChainMap, Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from stepmark.grader import formulas, guards
from stepmark.grader.choices import read_choice
from stepmark.grader.fitting import Written
from stepmark.grader.hand import Hand, lost_pieces, unwritten
from stepmark.grader.held import Pieces, merged, spread
from stepmark.grader.marking import Verdict
from stepmark.notation.functions import UNDEFINED
from stepmark.notation.numerals import Reading
from stepmark.notation.reading import Number, Unreadable, WrongUnit, is_blank, read_number
from stepmark.notation.tree import Node, names
from stepmark.solutions.graph import Cell, lineage
from stepmark.solutions.solution import Solution

_LIKELY_BANDS = 1.2
"""Errors in several readings mostly cancel, so together they seldom exceed this many bands."""


@dataclass(slots=True)
class Finding:
    """What became of one answer. `note` names a phrase that says more."""

    verdict: Verdict
    answer: Written | str | list[Node] | Unreadable | WrongUnit | None = None
    blame: int = 0
    fits_key: bool = False
    is_ambiguous: bool = False
    """It has two readings, and the one taken is not the paper's usual decimal."""
    note: str = ""
    needs_review: bool = False


class Paper:
    def __init__(self, solution: Solution, answers: Mapping[str, object]) -> None:
        self.solution, self.answers, self.key = solution, answers, solution.values
        self.hand = Hand(solution)
        self.written: dict[str, Written] = {}
        self.slips: dict[str, Pieces] = {}
        """The wrong answers that are carried on. A choice is judged against these alone."""
        self.dropped: set[str] = set()
        """The answers that are not carried on."""
        self.findings: dict[str, Finding] = {}
        cells = solution.graph.cells
        self.numbers = {
            name: read_number(answer, cells[name].step.unit)
            for name, answer in answers.items()
            if cells[name].step.kind == "number"
        }
        readings = [read.readings for read in self.numbers.values() if isinstance(read, Number)]
        self.filler = guards.filler([each[0].value for each in readings], solution.graph)
        marks = Counter(each[0].decimal_mark for each in readings if len(each) == 1)
        self.decimal_mark = "" if marks["."] == marks[","] else max(".,", key=marks.__getitem__)
        judges: dict[str, Callable[[Cell], Finding]] = {
            "number": self._number,
            "choice": self._choice,
            "formula": self._formula,
            "open": lambda _: Finding(Verdict.MANUAL, needs_review=True),
        }
        for name, cell in cells.items():
            self.findings[name] = judges[cell.step.kind](cell)

    def _number(self, cell: Cell) -> Finding:
        read = self.numbers.get(cell.id)
        if isinstance(read, WrongUnit):
            # Units can be written in more ways than any reader knows, so a right number is flagged.
            is_right = self._hold_bare_number(cell, read)
            return Finding(Verdict.WRONG, read, note="unit_only" * is_right, needs_review=is_right)
        if not isinstance(read, Number):
            self.hand.hold_unwritten(cell)
            if isinstance(read, Unreadable):
                return Finding(Verdict.UNREADABLE, read, needs_review=True)
            return Finding(Verdict.BLANK)
        reading = self._likeliest(cell, read)
        written = self.written[cell.id] = Written.of(reading, cell.step)
        finding = self._judge(cell, written, is_filler=read.readings[0].value == self.filler)
        if len(read.readings) > 1:
            finding.is_ambiguous = (
                reading != read.readings[0] or reading.decimal_mark != self.decimal_mark
            )
            if self.decimal_mark and reading.decimal_mark != self.decimal_mark:
                finding.needs_review, finding.note = True, finding.note or "against_paper"
        if (
            finding.verdict is not Verdict.WRONG
            and not finding.fits_key
            and self._leans(cell, written)
        ):
            finding.needs_review, finding.note = True, finding.note or "unwritten_readings"
        self._hold(cell, written, finding)
        return finding

    def _leans(self, cell: Cell, written: Written) -> bool:
        """Whether a right answer needs several unwritten chart readings to be far off at once."""
        chain = self.unwritten_before(cell)
        bands = [
            c.step.tolerance.around(1.0)
            for c in chain
            if c.step.is_reading and c.step.tolerance.relative
        ]
        if len(bands) < 2:
            return False
        values = self.key | {name: each.value for name, each in self.written.items()}
        try:
            for link in (*chain, cell):
                values[link.id] = link.routes[0].value(values)
        except UNDEFINED:
            return False
        return abs(written.value - float(values[cell.id])) > _LIKELY_BANDS * max(bands) * abs(
            written.value
        )

    def unwritten_before(self, cell: Cell) -> list[Cell]:
        """The blank steps that lead straight to this one, in the order of evaluation."""
        return lineage(cell.parents, lambda c: self.findings[c.id].verdict is Verdict.BLANK)

    def _likeliest(self, cell: Cell, read: Number) -> Reading:
        """Of two readings, the one that fits; else the paper's way of writing; else the nearer."""
        if len(read.readings) == 1:
            return read.readings[0]
        usual = sorted(read.readings, key=lambda reading: reading.decimal_mark != self.decimal_mark)
        if Written.of(usual[0], cell.step).fits(self.hand.of_key(cell.id), cell.step):
            return usual[0]
        candidates = self.hand.candidates(cell)
        sizes = [math.log(abs(low)) for low, _, _ in candidates if not guards.is_void(low)]

        def rank(reading: Reading) -> tuple[bool, bool, float]:
            fits = Written.of(reading, cell.step).fits(candidates, cell.step)
            off = min((abs(math.log(abs(reading.value)) - size) for size in sizes), default=0.0)
            return not fits, reading.decimal_mark != self.decimal_mark, off

        return min(read.readings, key=rank)

    def _judge(self, cell: Cell, written: Written, is_filler: bool = False) -> Finding:
        step = cell.step
        if written.fits(self.hand.of_key(cell.id), step):
            return Finding(Verdict.CORRECT, written, fits_key=True)
        if is_filler:
            return Finding(Verdict.WRONG, written, note="filler")
        candidates = self.hand.candidates(cell)
        after_slip = any(parent.id in self.slips for parent in cell.parents)
        if not (matches := written.rounds_from(candidates) or written.near(candidates, step)):
            # A slip may lead where the formula, or its bracket, cannot follow.
            if after_slip and not any(piece[2] for piece in candidates):
                return Finding(Verdict.WRONG, written, note="cannot_follow", needs_review=True)
            return Finding(Verdict.WRONG, written)
        blame = min((piece[2] for piece in matches), key=int.bit_count)
        if (
            blame
            and after_slip
            and guards.only_repeats(cell, written.value, self.written, self.key)
        ):
            if not written.fits([piece for piece in candidates if not piece[2]], step):
                return Finding(Verdict.WRONG, written, note="repeats")
            blame = 0
        return Finding(Verdict.FOLLOW_THROUGH if blame else Verdict.CORRECT, written, blame)

    def _hold(self, cell: Cell, written: Written, finding: Finding) -> None:
        name, hand = cell.id, self.hand
        if finding.note == "filler":
            hand[name] = hand.of_key(name)
        elif finding.verdict is Verdict.CORRECT:
            hand.hold_right(cell, written)
        elif not guards.is_possible(cell, written.value, self.key):
            hand.hold_unwritten(cell)
            self.dropped.add(name)
        elif finding.verdict is Verdict.FOLLOW_THROUGH:
            hand.hold_right(cell, written, finding.blame)
        elif guards.is_void(written.value):
            hand.hold_unwritten(cell)
            hand.summed[name] = lost_pieces(cell, written)
            self.dropped.add(name)
        else:
            # A number may be copied into its box wrongly, and the work go on from the right one.
            self.slips[name] = lost_pieces(cell, written)
            hand[name] = [*self.slips[name], *merged(hand.candidates(cell), 4)]

    def _hold_bare_number(self, cell: Cell, read: WrongUnit) -> bool:
        """Carry on the number that stands before a wrong unit, and tell whether it is right."""
        text = str(self.answers[cell.id])
        bare = read_number(text[: text.rfind(read.written)], cell.step.unit)
        if not isinstance(bare, Number):
            self.hand.hold_unwritten(cell)
            return False
        written = Written.of(self._likeliest(cell, bare), cell.step)
        self._hold(cell, written, finding := self._judge(cell, written))
        return finding.verdict is not Verdict.WRONG

    def _choice(self, cell: Cell) -> Finding:
        name, hand = cell.id, self.hand
        own = ChainMap(self.slips, hand)
        candidates = hand[name] = merged(
            spread(cell.routes[0], own, hand.summed) or hand.of_key(name)
        )
        if is_blank(answer := self.answers.get(name)):
            return Finding(Verdict.BLANK)
        if (option := read_choice(answer, cell.step)) is None:
            return Finding(Verdict.UNREADABLE, needs_review=True)
        value = option == "yes" if cell.step.quantity.kind == "truth" else option
        fits_key = value == self.key[name]
        if not (blames := [blame for low, _, blame in candidates if low == value]):
            self.slips[name] = [(value, value, 1 << cell.number)]
            hand[name] = [*self.slips[name], *candidates]
            return Finding(Verdict.WRONG, option, note="contradicts" if fits_key else "")
        blame = 0 if fits_key else min(blames, key=int.bit_count)
        hand[name] = [(value, value, blame)]
        verdict = Verdict.FOLLOW_THROUGH if blame else Verdict.CORRECT
        return Finding(verdict, option, blame, fits_key)

    def _formula(self, cell: Cell) -> Finding:
        self.hand.hold_unwritten(cell)
        if is_blank(answer := self.answers.get(cell.id)):
            return Finding(Verdict.BLANK)
        trees = formulas.read(answer, cell)
        if isinstance(trees, Unreadable):
            return Finding(Verdict.UNREADABLE, trees, needs_review=True)
        results = [formulas.agrees(tree, cell.routes[0], cell, self.solution) for tree in trees]
        if results[0] is None:
            return Finding(Verdict.MANUAL, trees, note="untestable", needs_review=True)
        if any(results):
            return Finding(
                Verdict.CORRECT, trees, fits_key=True, note="" if results[0] else "tight"
            )
        if not names(trees[0]):
            return Finding(Verdict.WRONG, trees, note="formula_wanted")
        self._hold_formula(cell, trees)
        if any(
            formulas.agrees(t, cell.routes[0], cell, self.solution, roughly=True) for t in trees
        ):
            return Finding(Verdict.WRONG, trees, note="nearly", needs_review=True)
        return Finding(Verdict.WRONG, trees)

    def _hold_formula(self, cell: Cell, trees: list[Node]) -> None:
        """After a wrong formula, the student goes on with what it gives."""
        values = (formulas.worked_out(tree, cell, self.key) for tree in trees)
        usable = (v for v in values if v == v and not guards.is_void(v))
        own = [(v, v, 1 << cell.number) for v in usable if guards.is_possible(cell, v, self.key)]
        if own:
            self.slips[cell.id] = unwritten(cell, own)
            self.hand[cell.id] = [
                *self.slips[cell.id],
                *unwritten(cell, self.hand.candidates(cell)),
            ]
