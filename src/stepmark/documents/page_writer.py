"""What the LaTeX and Typst writers share: every decision on content and arrangement.

A document becomes calls to macros that `style.tex` and `style.typ` define under the same names.
"""

import re
from collections.abc import Callable

from stepmark.documents import model
from stepmark.documents.block_writer import TALLEST_LEAD, BlockWriter
from stepmark.documents.measure import (
    TALLEST_BLOCK,
    TEXT_WIDTH,
    line_height,
    line_width,
    math_height,
    math_width,
    prose_height,
    text_width,
)
from stepmark.documents.wording import MARKS, heading_points, score_out_of
from stepmark.languages import say
from stepmark.notation.layout import Span

_LONGEST_RUNNING_TEXT = 70


class PageWriter(BlockWriter):
    """Writes one document: its title, margins and steps, and the order of its blocks."""

    def __init__(self, document: model.Document, has_letter: Callable[[str], bool]) -> None:
        super().__init__(document, has_letter)
        blocks = (x.working if isinstance(x, model.MarkedStep) else x for x in document.blocks)
        steps = (block for block in blocks if isinstance(block, model.WorkedStep))
        labels = {working.label for step in steps for working in step.chain}
        self._indent = min(45, max([22, *(0.9 * text_width(label) + 8 for label in labels)]))

    def body(self) -> str:
        blocks, written = self.document.blocks, [self._title()]
        for block, before in zip(blocks, (None, *blocks), strict=False):
            if isinstance(block, model.Figures) and not block.lead and _introduces(before):
                written[-1] = self._figures(block.figures, written[-1])
            elif isinstance(block, model.Table) and _introduces(before):
                table, height = self._data_table(block)
                if height < 2 * TALLEST_LEAD:
                    table = self._keep([written.pop(), table], height)
                written.append(table)
            else:
                written.append(self._block(block, before))
        return "\n".join(written)

    def margins(self, page: str, pages: str) -> tuple[str, str, str, str]:
        """The running header and footer, left and right, given the code for the page numbers."""
        document = self.document
        numbers = {"\0page": page, "\0pages": pages}
        phrase = say(document.language, "documents.page", page="|\0page|", pages="|\0pages|")
        variant = f"{self._say('variant')} {document.variant}" if document.variant else ""
        return (
            self._running(120, document.name, document.student_id),
            self._running(45, variant),
            self._running(130, document.title, document.kind),
            "".join(numbers.get(part) or self.text(part) for part in phrase.split("|")),
        )

    def _running(self, width: float, *parts: str) -> str:
        most = _LONGEST_RUNNING_TEXT
        text = " · ".join(x if len(x) <= most else x[:most] + "…" for x in parts if x)
        text = self.printable(text)
        return self._within(self.escape(text), text_width(text), width)

    def _title(self) -> str:
        document = self.document
        to_fill = any(isinstance(x, model.AnswerBox | model.BoxTable) for x in document.blocks)
        facts = (
            ("name", document.name, 88.0),
            ("id", document.student_id, 46.0),
            ("variant", document.variant, 28.0),
        )
        title = self.call(
            "titleblock",
            self.text(document.institution),
            self.text(document.title),
            self.text(" · ".join(part for part in (document.kind, document.date) if part)),
            self.qr(document.qr) if document.qr else "",
        )
        student = "".join(
            self.call(
                "fact",
                width,
                self.text(self._say(label)),
                self.text(value) if value else self.call("blankline", width - 6),
            )
            for label, value, width in facts
            if value or (to_fill and label != "variant")
        )
        instructions = self._prose(document.instructions)
        parts = (
            title,
            student and self.call("facts", student),
            instructions and self.call("instructions", instructions),
        )
        return "\n".join(part for part in parts if part)

    def _block(self, block: model.Block, before: model.Block | None) -> str:
        match block:
            case model.Heading(label, title):
                points = self.text(heading_points(block, self.document.language))
                return self.call("exercise", self.text(label), self._line(title), points)
            case model.Subheading(title):
                return self.call("subheading", self._line(title))
            case model.Text(prose):
                return self._prose(prose)
            case model.Table():
                return self._data_table(block)[0]
            case model.Figures(figures, lead):
                above = self.call("question", self._line(lead), "") if lead else ""
                return self._figures(figures, above)
            case model.AnswerBox():
                return self._answer(block)
            case model.BoxTable():
                return self._box_table(block)
            case model.WorkedStep():
                return self._worked(block)
            case model.MarkedStep():
                return self._marked(block, ruled=not isinstance(before, model.Heading))

    def _worked(self, step: model.WorkedStep) -> str:
        points = self._points(step.points, short=True)
        heading = self.call("stepheading", self._line(step.heading), points)
        return self._chain(step, [heading, self._prose(step.purpose)], prose_height(step.purpose))

    def _chain(self, step: model.WorkedStep, parts: list[str], height: float) -> str:
        """A step's working under the `parts` that introduce it, which have this `height`."""
        table, table_height = self._data_table(step.table) if step.table else ("", 0.0)
        height += 18
        indent = self._indent
        room = TEXT_WIDTH - indent - 6
        tolerance, last = step.tolerance, ""
        for working in step.chain:
            if working.result and step.table_leads and table_height < TALLEST_BLOCK / 2:
                parts.append(table)
                table, height = "", height + table_height
            lines = self._wrapped(working.math, room, display=True)
            height += len(lines) * (math_height(working.math) + 3)
            for n, math in enumerate(lines):
                math = self.call("result", math) if working.result else math
                may_share = working.result and tolerance
                if may_share and math_width(working.math) + line_width(tolerance) + 4 < room:
                    math, tolerance = math + self.call("beside", self._line(tolerance)), ()
                label = "" if n or working.label == last else self.text(working.label)
                parts.append(self.call("working", indent, label, 4.0 if n else 0.0, math))
            last = working.label
        if tolerance:
            parts.append(self.call("accepted", indent, self._line(tolerance)))
        if table and height + table_height > TALLEST_BLOCK:
            return self._keep(parts, height) + "\n" + table
        return self._keep([*parts, table], height)

    def _marked(self, step: model.MarkedStep, *, ruled: bool) -> str:
        score = score_out_of(step.score, step.max_score, step.mark, self.document.language)
        typed = [line for line in re.split("\r\n?|\n", step.answer) if line.strip()]
        lines = [self.call("typed", self.text(line)) for line in typed]
        lines = lines or [self.call("italictext", self.text(self._say("no_answer")))]
        lines[0] = self.call("quiet", self.text(self._say("your_answer") + " ")) + lines[0]
        mark, verdict = self.text(MARKS[step.mark]), self.text(step.verdict)
        tone = f"tone{step.mark}"
        heading = self.call(
            "verdict",
            self.call(tone, mark),
            self._line(step.label),
            self.call(tone, verdict),
            score,
        )
        remarks = lines + [
            (self.text(x.marker + " ") if x.marker else "") + self._line(x.line)
            for x in step.message
        ]
        # Typed letters are wider than the estimate, and may print as stand-ins.
        height = prose_height(step.message) + sum(
            line_height((Span(self.printable(line)),), TEXT_WIDTH / 2) for line in typed
        )
        divider = self.call("divider") if ruled else ""
        parts = [divider, heading, *(self.call("remark", remark) for remark in remarks)]
        if not step.working:
            return self._keep(parts, 2 * height)
        purpose = step.working.purpose
        parts += [self.call("remark", self.call("quiet", self._line(x.line))) for x in purpose]
        return self._chain(step.working, parts, 2 * height + prose_height(purpose))


def _introduces(block: model.Block | None) -> bool:
    """Whether it is a short text, which should be on the same page as its figure or table."""
    if isinstance(block, model.WorkedStep):
        return not (block.chain or block.table) and prose_height(block.purpose) < TALLEST_LEAD
    return isinstance(block, model.Text) and prose_height(block.prose) < TALLEST_LEAD
