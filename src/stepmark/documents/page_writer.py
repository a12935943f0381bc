"""What the LaTeX and Typst writers share: every decision on content and arrangement.

A document becomes calls to macros that `style.tex` and `style.typ` define under the same names.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from stepmark.documents import model
from stepmark.documents.figures import FigureFile, print_file
from stepmark.documents.grid import BOX_HEIGHT, Cell, Grid, fit_table
from stepmark.documents.markup import Markup
from stepmark.documents.measure import (
    TALLEST_BLOCK,
    TEXT_WIDTH,
    line_height,
    line_width,
    math_height,
    math_width,
    text_width,
)
from stepmark.documents.wording import MARKS, heading_points, per_box, points_text, score_text
from stepmark.languages import say
from stepmark.notation.layout import Line, Prose, Sign, Span, row

_FIGURE_GAP = 4.0
_TALLEST_FIGURE = 180.0
_TALLEST_LEAD = 60.0
_SMALLEST_SCALE = 0.88
_LONGEST_RUNNING_TEXT = 70


class PageWriter(Markup):
    """Writes one document, and notes its answer boxes and figure files."""

    def __init__(self, document: model.Document, has_letter: Callable[[str], bool]) -> None:
        super().__init__(has_letter)
        self.document = document
        self.boxes: list[model.AnswerBox] = []
        self.figures: dict[str, bytes] = {}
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
                if height < 2 * _TALLEST_LEAD:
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

    def _say(self, phrase: str) -> str:
        return say(self.document.language, f"documents.{phrase}")

    def _points(self, points: float | None, *, short: bool = False) -> str:
        return self.text(points_text(points, self.document.language, short=short))

    def _keep(self, parts: Sequence[str], height: float) -> str:
        content = "\n".join(part for part in parts if part)
        return self.call("keep" if height <= TALLEST_BLOCK else "loose", content)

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
            case model.Heading(label, title, _, new_page):
                points = self.text(heading_points(block, self.document.language))
                heading = self.call("exercise", self.text(label), self._line(title), points)
                return self.call("freshpage") + heading if new_page else heading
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

    def _cell(self, cell: Cell, width: float) -> str:
        if isinstance(cell, model.AnswerBox):
            return self._box(cell, width, BOX_HEIGHT)
        return self._line(cell, width)

    def _grids(self, grids: list[Grid], above: str, *, together: bool) -> tuple[str, float]:
        written, total = [], 0.0
        for grid in grids:
            height = grid.height + 12
            cells = [list(map(self._cell, x, grid.widths)) for x in (*grid.header, *grid.rows)]
            breaks = height > (TALLEST_BLOCK if together else TALLEST_BLOCK / 2)
            table = self.table(grid, cells, breaks=breaks)
            parts = (self.call("room", 35.0), above, table) if breaks else (above, table)
            written.append(self.call("loose" if breaks else "keep", "\n".join(filter(None, parts))))
            total += TALLEST_BLOCK + 1 if breaks else height
            above = ""
        return "\n".join(written), total

    def _data_table(self, table: model.Table) -> tuple[str, float]:
        caption = self.call("tablecaption", self._line(table.caption)) if table.caption else ""
        grids = fit_table(table.header, table.rows)
        if table.is_list:
            grids = [replace(grid, flush_left=[True] * len(grid.widths)) for grid in grids]
        return self._grids(grids, caption, together=False)

    def _box_table(self, table: model.BoxTable) -> str:
        label = self.call(
            "question", self._line(table.label), self._points(table.points, short=True)
        )
        choices = (
            x.options for cells in table.rows for x in cells if isinstance(x, model.AnswerBox)
        )
        legend = (
            self.call(
                "explained",
                self._line((x.symbol,), 16),
                self._line(x.label),
                self.text(per_box(x, self.document.language)),
            )
            for x in table.legend
        )
        above = [label, *legend, *(self._options(x) for x in dict.fromkeys(choices) if x)]
        grids = fit_table(table.header, table.rows)
        written, height = self._grids(grids, "\n".join(above), together=True)
        return self._keep([written], height) if len(grids) > 1 else written

    def _figures(self, figures: Sequence[model.Figure], above: str = "") -> str:
        rows: list[list[tuple[model.Figure, FigureFile, float]]] = []
        for figure in figures:
            file = print_file(figure)
            self.figures[file.name] = file.data
            width = min(TEXT_WIDTH, file.width_mm * min(1, _TALLEST_FIGURE / file.height_mm))
            if not rows or _scale([*(x[2] for x in rows[-1]), width]) < _SMALLEST_SCALE:
                rows.append([])
            rows[-1].append((figure, file, width))
        written = []
        for items in rows:
            widths = [width for _, _, width in items]
            scale = _scale(widths)
            spare = (TEXT_WIDTH - scale * sum(widths) - _FIGURE_GAP * (len(items) - 1)) / len(items)
            images, captions = [], []
            for figure, file, width in items:
                room = scale * width + spare
                images.append(self.call("panel", room, self.image(file, scale * width)))
                captions.append(self.call("legend", room, self._line(figure.caption, room)))
            gap = self.call("panelgap")
            written.append(self.call("panels", gap.join(images), gap.join(captions)))
        if above:
            tallest = max((file.height_mm for x in rows[:1] for _, file, _ in x), default=0)
            written[:1] = [self._keep([above, *written[:1]], tallest + _TALLEST_LEAD)]
        return "\n".join(written)

    def _box(self, box: model.AnswerBox, width: float, height: float) -> str:
        self.boxes.append(box)
        return self.field(len(self.boxes) - 1, width, height)

    def _options(self, options: Sequence[model.Option]) -> str:
        lead = self.text(self._say("choose") + " ")
        if sum(line_width(option.text) + 6 for option in options) < 100:
            texts = (self.call("italictext", self._line(option.text)) for option in options)
            return self.call("note", lead + self.text(" / ").join(texts))
        items = (self.call("listitem", self.text("•"), self._line(x.text)) for x in options)
        return "\n".join([self.call("note", lead), *items])

    def _answer(self, box: model.AnswerBox) -> str:
        points = self._points(box.points, short=True)
        symbol: Line = (row(box.symbol, Sign("=")),) if box.symbol else ()
        unit = self._line((box.unit,), 20) if box.unit else ""
        options = self._options(box.options) if box.options else ""
        long_options = any(line_width(option.text) > 32 for option in box.options)
        if box.kind in ("number", "choice") and not long_options:
            label = self._line(box.label, 60) + options
            field = self._box(box, 40, BOX_HEIGHT)
            return self.call("answer", label, self._line(symbol, 26), field, unit, points)
        question = self.call("question", self._line(box.label), points)
        if box.kind == "open":
            height = min(max(box.height_mm, BOX_HEIGHT), TALLEST_BLOCK - 30)
            below = self.call("openanswer", self._box(box, TEXT_WIDTH, height))
            if box.figures:
                return self._figures(box.figures, question) + "\n" + self.call("keep", below)
        else:
            field = self._box(box, 108, BOX_HEIGHT + 2)
            below = self.call("wideanswer", self._line(symbol, 26), field, unit)
        return self.call("keep", "\n".join(part for part in (question, options, below) if part))

    def _worked(self, step: model.WorkedStep) -> str:
        points = self._points(step.points, short=True)
        heading = self.call("stepheading", self._line(step.heading), points)
        return self._chain(step, [heading, self._prose(step.purpose)], _prose_height(step.purpose))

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
                beside = math_width(working.math) + line_width(tolerance) + 4
                if working.result and tolerance and beside < room:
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
        language = self.document.language
        score = f"{score_text(step.score, language)} / {score_text(step.max_score, language)}"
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
        height = _prose_height(step.message) + sum(
            line_height((Span(self.printable(line)),), TEXT_WIDTH / 2) for line in typed
        )
        divider = self.call("divider") if ruled else ""
        parts = [divider, heading, *(self.call("remark", remark) for remark in remarks)]
        if not step.working:
            return self._keep(parts, 2 * height)
        purpose = step.working.purpose
        parts += [self.call("remark", self.call("quiet", self._line(x.line))) for x in purpose]
        return self._chain(step.working, parts, 2 * height + _prose_height(purpose))


def _introduces(block: model.Block | None) -> bool:
    """Whether it is a short text, which should be on the same page as its figure or table."""
    if isinstance(block, model.WorkedStep):
        return not (block.chain or block.table) and _prose_height(block.purpose) < _TALLEST_LEAD
    return isinstance(block, model.Text) and _prose_height(block.prose) < _TALLEST_LEAD


def _scale(widths: Sequence[float]) -> float:
    return min(1, (TEXT_WIDTH - _FIGURE_GAP * (len(widths) - 1)) / sum(widths))


def _prose_height(prose: Prose) -> float:
    return sum(line_height(paragraph.line, TEXT_WIDTH - 10) + 2 for paragraph in prose)
