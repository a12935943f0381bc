"""One paper, gone through step by step as an examiner would. docs/marking.md has the rule."""

import math
from collections import ChainMap, Counter
from collections.abc import Mapping
from dataclasses import dataclass

from stepmark.grader import formulas, guards
from stepmark.grader.choices import read_choice
from stepmark.grader.fitting import Written
from stepmark.grader.held import Held, Piece, Pieces, merged, spread
from stepmark.grader.marking import Verdict
from stepmark.notation.numbers import round_figures
from stepmark.notation.reading import (
    Blank,
    Number,
    Reading,
    Unreadable,
    WrongUnit,
    is_blank,
    read_number,
)
from stepmark.notation.tree import Node
from stepmark.solutions.graph import Cell
from stepmark.solutions.solution import Solution

_CARRIED_FIGURES = 3


@dataclass(slots=True)
class Finding:
    """What became of one answer. `note` names a phrase that says more."""

    verdict: Verdict
    candidates: Pieces = ()
    blame: int = 0
    answer: Written | str | list[Node] | Unreadable | WrongUnit | None = None
    is_ambiguous: bool = False
    note: str = ""
    needs_review: bool = False


class Paper:
    def __init__(self, solution: Solution, answers: Mapping[str, object]) -> None:
        self.solution, self.answers, self.key = solution, answers, solution.values
        self.held: dict[str, Pieces] = {name: ((v, v, 0),) for name, v in self.key.items()}
        self.summed: dict[str, Pieces] = {}
        """Lost zeros and infinities, which are carried only into sums."""
        self.stated: dict[str, Pieces] = {}
        """For a lost step, the written value alone: what a choice is judged against."""
        self.written: dict[str, Written] = {}
        self.dropped: set[str] = set()
        """Written values that are not carried on."""
        self.findings: dict[str, Finding] = {}
        cells = solution.graph.cells
        self.numbers = {
            name: read_number(answer, cells[name].step.unit)  # type: ignore[arg-type]
            for name, answer in answers.items()
            if cells[name].step.kind == "number"
        }
        readings = [read.readings for read in self.numbers.values() if isinstance(read, Number)]
        self.filler = guards.filler([each[0].value for each in readings])
        marks = Counter(each[0].decimal_mark for each in readings if len(each) == 1)
        self.decimal_mark = "" if marks["."] == marks[","] else max(".,", key=marks.__getitem__)
        judges = {"number": self._number, "choice": self._choice, "formula": self._formula}
        for name, cell in cells.items():
            judge = judges.get(cell.step.kind)
            self.findings[name] = (
                judge(cell) if judge else Finding(Verdict.MANUAL, needs_review=True)
            )

    def candidates(self, cell: Cell, held: Held) -> list[Piece]:
        """The key, and the step's formulas over all that the student may be holding."""
        key = self.key[cell.id]
        found = [(key, key, 0)]
        for route in cell.routes:
            found += spread(route, held, self.summed)
        return found

    def unwritten(self, cell: Cell, candidates: Pieces) -> list[Piece]:
        """What a student holds after a step that left no usable number on the paper."""
        pieces = merged(candidates)
        for low, high, blame in list(pieces):
            if isinstance(low, str | bool) or math.isinf(low):
                continue
            if cell.step.is_reading:
                around = cell.step.tolerance.around
                pieces.append((low - around(low), high + around(high), blame))
            else:
                ends = round_figures(low, _CARRIED_FIGURES), round_figures(high, _CARRIED_FIGURES)
                pieces.append((*ends, blame))
        return merged(pieces)

    def _number(self, cell: Cell) -> Finding:
        candidates = self.candidates(cell, self.held)
        read = self.numbers.get(cell.id)
        if not isinstance(read, Number):
            self.held[cell.id] = self.unwritten(cell, candidates)
            if read is None or isinstance(read, Blank):
                return Finding(Verdict.BLANK, candidates)
            if isinstance(read, Unreadable):
                return Finding(Verdict.UNREADABLE, candidates, answer=read, needs_review=True)
            self._hold_bare_number(cell, read, candidates)
            return Finding(Verdict.WRONG, candidates, answer=read)
        is_filler = read.readings[0].value == self.filler
        usable = candidates[:1] if is_filler else candidates
        reading = (
            read.readings[0] if len(read.readings) == 1 else self._likeliest(cell, read, usable)
        )
        written = self.written[cell.id] = Written.of(reading, cell.step)
        finding = self._judge(cell, written, usable)
        if len(read.readings) > 1:
            finding.is_ambiguous = True
            if self.decimal_mark and reading.decimal_mark != self.decimal_mark:
                finding.needs_review, finding.note = True, finding.note or "against_paper"
        if is_filler and finding.verdict is Verdict.WRONG:
            self.held[cell.id] = candidates[:1]
            finding.note = "filler"
        else:
            self._hold(cell, written, finding)
        return finding

    def _likeliest(self, cell: Cell, read: Number, candidates: Pieces) -> Reading:
        """Of two readings, the one that fits; else the paper's way of writing; else the nearer."""

        def rank(reading: Reading) -> tuple[bool, bool, float]:
            fits = Written.of(reading, cell.step).fits(candidates, cell.step)
            sizes = [abs(piece[0]) for piece in candidates if not guards.is_void(piece[0])]
            off = min((abs(math.log(abs(reading.value) / size)) for size in sizes), default=0.0)
            return not fits, reading.decimal_mark != self.decimal_mark, off

        return min(read.readings, key=rank)

    def _judge(self, cell: Cell, written: Written, candidates: Pieces) -> Finding:
        step = cell.step
        if written.fits(candidates[:1], step):
            return Finding(Verdict.CORRECT, candidates, answer=written)
        matches = written.rounds_from(candidates) or written.near(candidates, step)
        if not matches:
            finding = Finding(Verdict.WRONG, candidates, answer=written)
            # The student's own values led somewhere that the formula or its bracket cannot go.
            carried = (p.id in self.stated for p in cell.parents)
            if any(carried) and not any(piece[2] for piece in candidates):
                finding.needs_review, finding.note = True, "cannot_follow"
            return finding
        blame = min((piece[2] for piece in matches), key=int.bit_count)
        if not blame:
            return Finding(Verdict.CORRECT, candidates, answer=written)
        if guards.only_repeats(cell, written.value, self.written, self.key):
            honest = [piece for piece in candidates if not piece[2]]
            verdict = Verdict.CORRECT if written.fits(honest, step) else Verdict.WRONG
            return Finding(
                verdict, candidates, answer=written, note="repeats" * (verdict is Verdict.WRONG)
            )
        return Finding(Verdict.FOLLOW_THROUGH, candidates, blame, written)

    def _hold(self, cell: Cell, written: Written, finding: Finding) -> None:
        """The written number, and what the calculator may show behind it."""
        name, value, candidates = cell.id, written.value, finding.candidates
        is_lost = finding.verdict is Verdict.WRONG
        blame = 1 << cell.number if is_lost else finding.blame
        behind = (
            [] if is_lost else [(lo, hi, blame) for lo, hi, _ in written.rounds_from(candidates)]
        )
        if not behind and not (cell.step.is_reading and not is_lost):
            behind = [(written.low, written.high, blame)]
            if not is_lost:
                cut = Written(value, 2 * written.low - value, 2 * written.high - value)
                behind += [(lo, hi, blame) for lo, hi, _ in cut.rounds_from(candidates)]
        own = merged([(value, value, blame), *behind])
        if finding.verdict is Verdict.CORRECT:
            self.held[name] = own
        elif not guards.is_possible(cell, value, self.key):
            self.held[name] = self.unwritten(cell, candidates)
            self.dropped.add(name)
        elif is_lost and guards.is_void(value):
            self.held[name] = self.unwritten(cell, candidates)
            self.summed[name] = own
            self.dropped.add(name)
        else:
            # A number may be copied into its box wrongly, and the work go on from the right one.
            self.stated[name] = own
            self.held[name] = [*own, *merged(candidates, 4)] if is_lost else own

    def _hold_bare_number(self, cell: Cell, read: WrongUnit, candidates: Pieces) -> None:
        """After a wrong unit, the student goes on with the number that stands before it."""
        text = str(self.answers[cell.id])
        bare = read_number(text[: text.rfind(read.written)], cell.step.unit)
        if isinstance(bare, Number):
            written = Written.of(self._likeliest(cell, bare, candidates), cell.step)
            self._hold(cell, written, self._judge(cell, written, candidates))

    def _choice(self, cell: Cell) -> Finding:
        own = ChainMap(self.stated, self.held)
        candidates = spread(cell.routes[0], own, self.summed) or self.held[cell.id]
        self.held[cell.id] = merged(candidates)
        answer = self.answers.get(cell.id)
        if is_blank(answer):
            return Finding(Verdict.BLANK, candidates)
        if (option := read_choice(answer, cell.step)) is None:
            return Finding(Verdict.UNREADABLE, candidates, needs_review=True)
        value = option == "yes" if cell.step.quantity.kind == "truth" else option
        blames = [blame for low, _, blame in candidates if low == value]
        if not blames:
            self.held[cell.id] = [(value, value, 1 << cell.number), *merged(candidates)]
            self.stated[cell.id] = self.held[cell.id][:1]
            note = "contradicts" if value == self.key[cell.id] else ""
            return Finding(Verdict.WRONG, candidates, answer=option, note=note)
        blame = 0 if value == self.key[cell.id] else min(blames, key=int.bit_count)
        self.held[cell.id] = [(value, value, blame)]
        verdict = Verdict.FOLLOW_THROUGH if blame else Verdict.CORRECT
        return Finding(verdict, candidates, blame, option)

    def _formula(self, cell: Cell) -> Finding:
        self.held[cell.id] = self.unwritten(cell, self.candidates(cell, self.held))
        if is_blank(answer := self.answers.get(cell.id)):
            return Finding(Verdict.BLANK)
        trees = formulas.read(answer, cell)
        if isinstance(trees, Unreadable):
            return Finding(Verdict.UNREADABLE, answer=trees, needs_review=True)
        results = [formulas.agrees(tree, cell.routes[0], cell, self.solution) for tree in trees]
        if results[0] is None:
            return Finding(Verdict.MANUAL, answer=trees, note="untestable", needs_review=True)
        if any(results):
            return Finding(Verdict.CORRECT, answer=trees, note="" if results[0] else "tight")
        note = "" if formulas.uses_names(trees[0]) else "formula_wanted"
        return Finding(Verdict.WRONG, answer=trees, note=note)
