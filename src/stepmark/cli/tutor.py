"""The dialogue of `stepmark practice`."""

import shutil
import sys
import tempfile
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import stepmark
from stepmark.cli.terminal import show, table
from stepmark.documents.data_tables import data_tables
from stepmark.documents.hints import hints
from stepmark.documents.model import Table, WorkedStep
from stepmark.grader.mark import mark
from stepmark.grader.marking import Verdict
from stepmark.languages import say
from stepmark.notation.plain import line_text, math_text, prose_text
from stepmark.notation.units import unit_label
from stepmark.solutions.figures import illustrations
from stepmark.solutions.graph import Cell
from stepmark.solutions.prose import Teller
from stepmark.solutions.solution import Solution

_WIDTH = 96
_RIGHT = (Verdict.CORRECT, Verdict.FOLLOW_THROUGH)


class _Stop(Exception):
    pass


def _ask(prompt: str) -> str:
    if sys.stdin.isatty():
        with suppress(ImportError):  # Windows has none, and its console edits lines by itself
            import readline  # noqa: F401 (it gives `input` the arrow keys)
    try:
        answer = input(prompt).strip()
    except (EOFError, KeyboardInterrupt):
        show()
        raise _Stop from None
    return answer


def _wrapped(text: str, indent: str = "") -> None:
    width = min(shutil.get_terminal_size((_WIDTH, 0)).columns - 1, _WIDTH)
    for line in text.splitlines():
        show(textwrap.fill(line, width, initial_indent=indent, subsequent_indent=indent))


def _show_table(data: Table) -> None:
    data = data.in_one_column()
    _wrapped(line_text(data.caption))
    columns = zip(*data.header, strict=True)
    header = ["\n".join(map(line_text, column)) for column in columns]
    table(header, ([*map(line_text, cells)] for cells in data.rows))


def choose_template(language: str) -> str | None:
    names = stepmark.list_templates()
    for number, name in enumerate(names, 1):
        show(f"{number:2}  {stepmark.load_template(name).title_in(language)}")
    options = {str(number): name for number, name in enumerate(names, 1)} | {n: n for n in names}
    try:
        while (answer := _ask(say(language, "terminal.choose"))) not in (*options, "q"):
            pass
    except _Stop:
        return None
    return options.get(answer)


class Tutor:
    def __init__(self, solution: Solution, language: str) -> None:
        self.solution, self.language = solution, language
        self.teller = Teller(solution, language)
        self.answers: dict[str, str] = {}
        self.right = self.unaided = 0

    def say(self, phrase: str, **values: object) -> str:
        return say(self.language, f"terminal.{phrase}", **values)

    def run(self, command: str) -> None:
        self._set_problem()
        steps = 0
        with suppress(_Stop):
            for cell in (key.cell for key in self.solution.steps if key.asked):
                self._step(cell)
                steps += cell.step.kind != "open"
        show()
        _wrapped(self.say("summary", unaided=self.unaided, steps=steps, right=self.right))
        show(self.say("same", command=command))

    def _set_problem(self) -> None:
        teller, template = self.teller, self.solution.template
        show(teller.text(template.title) + "\n")
        for paragraph in teller.prose(template.statement) + teller.prose(template.conventions):
            _wrapped(prose_text((paragraph,)))
            show()
        for data in data_tables(teller):
            _show_table(data)
            show()
        if illustrations(teller, in_key=False):
            from stepmark.workflows.preview import sheet_and_key

            path = Path(tempfile.mkdtemp(prefix="stepmark-")) / f"{template.id}.pdf"
            path.write_bytes(sheet_and_key(self.solution, self.language, "typst")[0].pdf)
            show(self.say("figures", path=path) + "\n")
        _wrapped(self.say("keys"))

    def _step(self, cell: Cell) -> None:
        step, teller = cell.step, self.teller
        show("\n" + (teller.text(step.label, cell.at) or cell.id))
        if step.kind == "open":
            _ask(self.say("think"))
            _wrapped(prose_text(teller.prose(step.model_answer)), "  ")
            for criterion in step.rubric:
                _wrapped("• " + teller.text(criterion.expects), "  ")
            return
        degrees, is_first = self._hints(cell), True
        while answer := _ask(self._prompt(cell)):
            if answer == "q" and "q" not in (*step.in_terms_of, *step.quantity.options):
                raise _Stop
            if answer == "?":
                is_first = False
                if next(degrees):
                    # The student has seen the key, and goes on from it.
                    self.answers[cell.id] = next(
                        k.text for k in self.solution.steps if k.cell is cell
                    )
                    return
                continue
            self.answers[cell.id] = answer
            result = mark(self.solution, self.answers, self.language, reveal=False)[cell.id]
            verdict = say(self.language, f"marking.verdict_{result.verdict}")
            _wrapped(f"[{verdict}] {result.message}", "  ")
            if result.verdict in _RIGHT:
                self.right, self.unaided = self.right + 1, self.unaided + is_first
                return
            is_first = is_first and result.verdict is Verdict.UNREADABLE
            _wrapped(self.say("again"), "  ")

    def _prompt(self, cell: Cell) -> str:
        step = cell.step
        if step.kind == "choice":
            options = (line_text(self.teller.option(step.name, o)) for o in step.quantity.options)
            return f"  ({' / '.join(options)}) > "
        symbol = math_text(self.teller.symbol(step.name, cell.position))
        if step.kind == "formula":
            return f"  {symbol}({', '.join(step.in_terms_of)}) = "
        unit = unit_label(step.unit, self.language)
        return f"  {symbol} [{unit}] = " if unit else f"  {symbol} = "

    def _hints(self, cell: Cell) -> Iterator[bool]:
        """Print what each degree adds to the one before it. The last one yields True."""
        before = WorkedStep(())
        degrees = hints(self.teller, cell)
        for number, (_, worked) in enumerate(degrees, 1):
            _wrapped(
                prose_text(tuple(x for x in worked.purpose if x not in before.purpose)), "    "
            )
            for line in worked.chain[len(before.chain) :]:
                if line.result and worked.table and worked.table_leads:
                    _show_table(worked.table)
                show(f"    {line.label}: {math_text(line.math)}")
            before = worked
            if number == len(degrees) - 1:
                _wrapped(self.say("last_hint"), "  ")
            yield number == len(degrees)
