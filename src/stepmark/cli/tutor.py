"""The dialogue of `stepmark practice`."""

import tempfile
import textwrap
from collections.abc import Iterator
from pathlib import Path

import stepmark
from stepmark.cli.problem_text import print_inputs
from stepmark.cli.terminal import show, table
from stepmark.grader.mark import mark
from stepmark.grader.marking import Verdict
from stepmark.languages import say
from stepmark.notation.layout import Prose
from stepmark.notation.plain import line_text, math_text, prose_text
from stepmark.notation.units import unit_label
from stepmark.solutions.figures import illustrations
from stepmark.solutions.graph import Cell
from stepmark.solutions.prose import Teller
from stepmark.solutions.solution import Solution
from stepmark.solutions.working import Role, role_label, work

_WIDTH = 96
_RIGHT = (Verdict.CORRECT, Verdict.FOLLOW_THROUGH)


class _Stop(Exception):
    pass


def _ask(prompt: str) -> str:
    try:
        answer = input(prompt).strip()
    except (EOFError, KeyboardInterrupt):
        show()
        raise _Stop from None
    return answer


def _wrapped(text: str, indent: str = "") -> None:
    for line in text.splitlines():
        show(textwrap.fill(line, _WIDTH, initial_indent=indent, subsequent_indent=indent))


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
        asked = [key.cell for key in self.solution.steps if key.asked]
        try:
            for cell in asked:
                self._step(cell)
        except _Stop:
            pass
        steps = sum(cell.step.kind != "open" for cell in asked)
        show("\n" + self.say("summary", unaided=self.unaided, steps=steps, right=self.right))
        show(self.say("same", command=command))

    def _set_problem(self) -> None:
        teller, template = self.teller, self.solution.template
        show(teller.text(template.title) + "\n")
        for paragraph in teller.prose(template.statement) + teller.prose(template.conventions):
            _wrapped(prose_text((paragraph,)))
            show()
        print_inputs(self.solution, self.language)
        if illustrations(teller, in_key=False):
            from stepmark.workflows.preview import sheet_and_key

            path = Path(tempfile.mkdtemp(prefix="stepmark-")) / f"{template.id}.pdf"
            path.write_bytes(sheet_and_key(self.solution, self.language, "typst")[0].pdf)
            show("\n" + self.say("figures", path=path))
        show("\n" + self.say("keys"))

    def _step(self, cell: Cell) -> None:
        step, teller = cell.step, self.teller
        show("\n" + (teller.text(step.label, cell.at) or cell.id))
        if step.kind == "open":
            _ask(self.say("think"))
            _wrapped(prose_text(teller.prose(step.model_answer)), "  ")
            for criterion in step.rubric:
                _wrapped("• " + teller.text(criterion.expects), "  ")
            return
        hints, is_first = self._hints(cell), True
        while answer := _ask(self._prompt(cell)):
            if answer == "q" and "q" not in (*step.in_terms_of, *step.quantity.options):
                raise _Stop
            if answer == "?":
                is_first = False
                if next(hints):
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
        """Print the law, the numbers put in, then the worked step, which yields True."""
        worked = work(self.teller, cell)

        def tell(purpose: Prose, *roles: Role) -> bool:
            lines = [(role, math) for role, math in worked.lines if role in roles]
            _wrapped(prose_text(purpose), "    ")
            for role, math in lines:
                show(f"    {role_label(role, self.language)}: {math_text(math)}")
            return bool(lines or purpose)

        is_formula = cell.step.kind == "formula"
        if tell(self.teller.prose(cell.step.about, cell.at), *(() if is_formula else ("law",))):
            yield False
        if not is_formula and tell((), "case", "rearranged", "chart", "numbers"):
            yield False
        if worked.iteration:
            header, rows = worked.iteration.header, worked.iteration.rows
            table([math_text(title) for title in header], (list(map(math_text, r)) for r in rows))
        tell(worked.purpose[len(self.teller.prose(cell.step.about, cell.at)) :], "result")
        yield True
