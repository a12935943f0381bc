"""What a student is told about each answer."""

from functools import cached_property

from stepmark.grader.diagnosis import Diagnosis
from stepmark.grader.fitting import Written
from stepmark.grader.guards import is_possible
from stepmark.grader.marking import Verdict
from stepmark.grader.paper import Finding, Paper
from stepmark.languages import say
from stepmark.notation.functions import UNDEFINED
from stepmark.notation.numbers import format_number, format_quantity
from stepmark.notation.plain import line_text, math_text
from stepmark.notation.reading import Unreadable, WrongUnit
from stepmark.notation.tree import Value
from stepmark.notation.units import unit_label
from stepmark.solutions.graph import Cell
from stepmark.solutions.prose import Teller
from stepmark.solutions.working import work
from stepmark.templates.values import Values

_MAX_NAMED = 3


class Messages:
    """With `reveal` off, as while a student practises, no message gives a right value away."""

    def __init__(self, paper: Paper, language: str, reveal: bool) -> None:
        self.paper, self.language, self.reveal = paper, language, reveal
        self.teller = Teller(paper.solution, language)
        self._right = self.say("correct")

    def say(self, phrase: str, **values: object) -> str:
        return say(self.language, f"marking.{phrase}", **values)

    def about(self, cell: Cell, finding: Finding, diagnosis: Diagnosis | None) -> str:
        verdict, answer = finding.verdict, finding.answer
        if finding.fits_key and not (finding.is_ambiguous or finding.note):
            return self._right
        if verdict is Verdict.CORRECT:
            parts = [self._correct(cell, finding)]
        elif verdict is Verdict.FOLLOW_THROUGH:
            parts = [self._follow_through(cell, finding)]
        elif verdict is Verdict.UNREADABLE:
            parts = [self._unreadable(cell, finding)]
        elif verdict is Verdict.MANUAL:
            parts = [self.say("manual")]
        else:
            parts = [self._lost(cell, finding, diagnosis), self._expected(cell)]
        if finding.is_ambiguous and isinstance(answer, Written):
            is_decimal = abs(answer.value) % 1 > 1e-9
            parts.append(
                self.say("read_as" + "_decimal" * is_decimal, value=self._as_written(cell))
            )
        if finding.note:
            parts.append(self.say(finding.note))
        if cell.id in self.paper.dropped and cell.id not in self.paper.hand.summed:
            parts.append(self.say("impossible"))
        return " ".join(filter(None, parts))

    def blamed(self, finding: Finding) -> list[Cell]:
        cells = self.paper.solution.graph.cells.values()
        return [cell for cell in cells if finding.blame >> cell.number & 1]

    def _name(self, cell: Cell) -> str:
        return line_text(self.teller.cell_name(cell))

    def _amount(self, cell: Cell, value: Value) -> str:
        return math_text(self.teller.amount(cell.step.name, value))

    def _as_written(self, cell: Cell) -> str:
        answer = self.paper.findings[cell.id].answer
        if isinstance(answer, Written):
            return format_quantity(answer.value, cell.step.unit, self.language, 7)
        if isinstance(answer, str):
            return line_text(self.teller.option(cell.step.name, answer))
        return str(self.paper.answers[cell.id])

    def _correct(self, cell: Cell, finding: Finding) -> str:
        if finding.fits_key:
            return self._right
        return self.say("correct_own", key=self._amount(cell, self.paper.key[cell.id]))

    def _follow_through(self, cell: Cell, finding: Finding) -> str:
        lost = self.blamed(finding)
        more = ", …" if len(lost) > _MAX_NAMED else ""
        yours = ", ".join(f"{self._name(c)} = {self._as_written(c)}" for c in lost[:_MAX_NAMED])
        text = self.say("follow_through", yours=yours + more)
        if not self.reveal:
            return text
        mended = self._mended
        right = ", ".join(
            f"{self._name(c)} = {self._amount(c, mended[c.id])}" for c in lost[:_MAX_NAMED]
        )
        value = self._amount(cell, mended[cell.id])
        return f"{text} {self.say('with_right', right=right + more, value=value)}"

    def _unreadable(self, cell: Cell, finding: Finding) -> str:
        if isinstance(finding.answer, Unreadable):
            return finding.answer.message(self.language)
        options = (self.teller.option(cell.step.name, o) for o in cell.step.quantity.options)
        return self.say("unknown_option", options="; ".join(map(line_text, options)))

    def _lost(self, cell: Cell, finding: Finding, diagnosis: Diagnosis | None) -> str:
        if finding.verdict is Verdict.BLANK:
            return self.say("blank")
        if isinstance(finding.answer, WrongUnit):
            unit = unit_label(cell.step.unit, self.language)
            phrase = "wrong_unit" if unit else "no_unit"
            return self.say(phrase, written=finding.answer.written, unit=unit)
        if diagnosis is None:
            text = self.say("wrong")
            dropped = [parent for parent in cell.parents if parent.id in self.paper.dropped]
            return (
                f"{text} {self.say('not_carried', name=self._name(dropped[0]))}"
                if dropped
                else text
            )
        if diagnosis.mistake and diagnosis.cell:
            text = self.teller.text(diagnosis.mistake.say, diagnosis.cell.at)
            if diagnosis.cell is cell:
                return text
            return self.say("earlier", name=self._name(diagnosis.cell), mistake=text)
        factor = format_number(10.0 ** abs(diagnosis.power), self.language)
        return self.say(diagnosis.id + "_small" * (diagnosis.power < 0), factor=factor)

    def _expected(self, cell: Cell) -> str:
        if not self.reveal:
            return ""
        if cell.step.kind == "formula":
            return self.say("key", key=math_text(work(self.teller, cell).lines[-1][1]))
        value = self._rework(cell, self._own)
        if isinstance(value, float) and not is_possible(cell, value, self.paper.key):
            value = self.paper.key[cell.id]
        key, own = self._amount(cell, self.paper.key[cell.id]), self._amount(cell, value)
        return self.say("key", key=key) if key == own else self.say("own_and_key", own=own, key=key)

    def _rework(self, cell: Cell, values: Values) -> Value:
        try:
            value: Value = cell.routes[0].value(values)
        except UNDEFINED:
            return self.paper.key[cell.id]
        return value if value == value else self.paper.key[cell.id]

    @cached_property
    def _own(self) -> Values:
        """The paper as the student carried it on."""
        return self._chain({name for name in self.paper.written if name not in self.paper.dropped})

    @cached_property
    def _mended(self) -> Values:
        """The paper with the student's own readings and roundings, and its slips put right."""
        findings = self.paper.findings
        return self._chain(
            {n for n in self.paper.written if findings[n].verdict is Verdict.CORRECT}
        )

    def _chain(self, kept: set[str]) -> Values:
        paper = self.paper
        values, changed = dict(paper.key), set()
        for name, cell in paper.solution.graph.cells.items():
            if name in kept and paper.findings[name].note != "filler":
                written, key = paper.written[name], paper.key[name]
                if cell.step.is_reading or not written.low <= float(key) <= written.high:
                    values[name] = written.value
                    changed.add(name)
            elif changed and any(parent.id in changed for parent in cell.parents):
                values[name] = self._rework(cell, values)
                changed.add(name)
        return values
