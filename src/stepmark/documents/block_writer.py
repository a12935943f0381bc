"""Tables, figures and answer boxes, arranged alike for LaTeX and Typst."""

from collections.abc import Callable, Sequence

from stepmark.documents import model
from stepmark.documents.figures import FigureFile, print_file
from stepmark.documents.grid import BOX_HEIGHT, Cell, Grid, fit_table
from stepmark.documents.markup import Markup
from stepmark.documents.measure import (
    TALLEST_BLOCK,
    TEXT_WIDTH,
    line_width,
)
from stepmark.documents.wording import per_box, points_text
from stepmark.languages import say
from stepmark.notation.layout import Line, Sign, row

_FIGURE_GAP = 4.0
_TALLEST_FIGURE = 180.0
TALLEST_LEAD = 60.0
_SMALLEST_SCALE = 0.88


class BlockWriter(Markup):
    """Notes the answer boxes and figure files that it has written."""

    def __init__(self, document: model.Document, has_letter: Callable[[str], bool]) -> None:
        super().__init__(has_letter)
        self.document = document
        self.boxes: list[model.AnswerBox] = []
        self.figures: dict[str, bytes] = {}

    def _say(self, phrase: str) -> str:
        return say(self.document.language, f"documents.{phrase}")

    def _points(self, points: float | None, *, short: bool = False) -> str:
        return self.text(points_text(points, self.document.language, short=short))

    def _keep(self, parts: Sequence[str], height: float) -> str:
        content = "\n".join(part for part in parts if part)
        return self.call("keep" if height <= TALLEST_BLOCK else "loose", content)

    def _cell(self, cell: Cell, width: float) -> str:
        if isinstance(cell, model.AnswerBox):
            return self._box(cell, width, BOX_HEIGHT)
        return self._line(cell, width)

    def _grids(self, grids: Sequence[Grid], above: str, *, together: bool) -> tuple[str, float]:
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
        return self._grids(fit_table(table), caption, together=False)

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
        grids = fit_table(table)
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
            written[:1] = [self._keep([above, *written[:1]], tallest + TALLEST_LEAD)]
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


def _scale(widths: Sequence[float]) -> float:
    return min(1, (TEXT_WIDTH - _FIGURE_GAP * (len(widths) - 1)) / sum(widths))
