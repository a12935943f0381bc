"""Blocks as an HTML fragment. It carries class names only, and also reads well with no styles."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from html import escape

from stepmark.documents import model
from stepmark.documents.figures import web_file
from stepmark.documents.mathml import (
    line_to_html,
    math_to_mathml,
    prose_to_html,
    text_to_html,
    wrapped_mathml,
)
from stepmark.documents.wording import (
    MARKS,
    heading_points,
    per_box,
    points_text,
    score_out_of,
    tooltip,
)
from stepmark.languages import say
from stepmark.notation.layout import Line, Sign, row
from stepmark.notation.plain import line_text

_PIXELS_PER_MM = 96 / 25.4


def embedded_url(figure: model.Figure) -> str:
    """The figure itself as a `data:` URL, for a fragment that has to stand alone."""
    return web_file(figure, "png").data_url


def form_control(box: model.AnswerBox) -> str:
    """An empty input, text area or menu, named as the box's field."""
    names = f'name="{escape(box.field)}" aria-label="{text_to_html(tooltip(box))}"'
    if box.kind == "open":
        return f'<textarea {names} rows="6"></textarea>'
    if box.kind == "choice":
        options = "".join(
            f'<option value="{escape(x.value)}">{text_to_html(line_text(x.text))}</option>'
            for x in box.options
        )
        return f'<select {names}><option value=""></option>{options}</select>'
    return f'<input type="text" {names} autocomplete="off" spellcheck="false">'


def blocks_to_html(
    blocks: Iterable[model.Block],
    language: str,
    *,
    figure_url: Callable[[model.Figure], str] = embedded_url,
    control: Callable[[model.AnswerBox], str] = form_control,
    level: int = 2,
) -> str:
    """`control` gives the markup of a box itself; `level` is that of an exercise's heading."""
    return "\n".join(map(_Writer(language, figure_url, control, level).block, blocks))


def _tag(name: str, css_class: str, content: str) -> str:
    return f'<{name} class="{css_class}">{content}</{name}>' if content else ""


@dataclass(frozen=True)
class _Writer:
    language: str
    figure_url: Callable[[model.Figure], str]
    control: Callable[[model.AnswerBox], str]
    level: int

    def block(self, block: model.Block) -> str:
        match block:
            case model.Heading(label, title):
                points = _tag("small", "points", heading_points(block, self.language))
                parts = (_tag("span", "label", text_to_html(label)), line_to_html(title))
                return _tag(f"h{self.level}", "exercise", " ".join(filter(None, (*parts, points))))
            case model.Subheading(title):
                return _tag(f"h{self.level + 1}", "subheading", line_to_html(title))
            case model.Text(prose):
                return prose_to_html(prose)
            case model.Table():
                return self._table("data", block, line_to_html(block.caption))
            case model.Figures(figures, lead):
                return _tag("p", "lead", line_to_html(lead)) + self._figures(figures)
            case model.AnswerBox():
                return self._answer(block)
            case model.BoxTable():
                caption = line_to_html(block.label) + self._points(block.points)
                legend = _tag("ul", "legend", "".join(map(self._meaning, block.legend)))
                return legend + self._table("boxes", block, caption)
            case model.WorkedStep():
                return self._worked(block)
            case model.MarkedStep():
                return self._marked(block)

    def _points(self, points: float | None) -> str:
        text = points_text(points, self.language)
        return text and " " + _tag("small", "points", text)

    def _cell(self, cell: Line | model.AnswerBox) -> str:
        return self.control(cell) if isinstance(cell, model.AnswerBox) else line_to_html(cell)

    def _table(self, css_class: str, table: model.Table | model.BoxTable, caption: str) -> str:
        head = "".join(
            "<tr>"
            + "".join(
                f'<th scope="col">{line_to_html(x)}</th>' if x else "<td></td>" for x in cells
            )
            + "</tr>"
            for cells in table.header
        )
        body = "".join(
            "<tr>" + "".join(f"<td>{self._cell(x)}</td>" for x in cells) + "</tr>"
            for cells in table.rows
        )
        caption = caption and f"<caption>{caption}</caption>"
        head = head and f"<thead>{head}</thead>"
        markup = _tag("table", css_class, f"{caption}{head}<tbody>{body}</tbody>")
        # A keyboard must be able to scroll a table that is wider than a phone.
        return f'<div class="table-scroll" tabindex="0">{markup}</div>'

    def _meaning(self, legend: model.Legend) -> str:
        points = _tag("small", "points", per_box(legend, self.language))
        return f"<li>{math_to_mathml(legend.symbol)} {line_to_html(legend.label)} {points}</li>"

    def _figures(self, figures: Iterable[model.Figure]) -> str:
        return _tag("div", "figures", "".join(map(self._figure, figures)))

    def _figure(self, figure: model.Figure) -> str:
        if isinstance(figure.image, model.Picture):
            width = figure.image.width_mm
        else:
            from stepmark.drawing.render import size_mm

            width = size_mm(figure.image)[0]
        description = line_text(figure.caption)
        alternative = text_to_html(description or say(self.language, "documents.figure"))
        image = (
            f'<img src="{escape(self.figure_url(figure))}" alt="{alternative}"'
            f' width="{round(width * _PIXELS_PER_MM)}">'
        )
        return (
            f"<figure>{image}{_tag('figcaption', 'caption', line_to_html(figure.caption))}</figure>"
        )

    def _answer(self, box: model.AnswerBox) -> str:
        parts = (
            _tag("span", "label", line_to_html(box.label)),
            _tag(
                "span", "symbol", math_to_mathml(row(box.symbol, Sign("="))) if box.symbol else ""
            ),
            _tag("span", "control", self.control(box)),
            _tag("span", "unit", math_to_mathml(box.unit) if box.unit else ""),
        )
        content = " ".join(filter(None, parts)) + self._points(box.points)
        return _tag("div", f"answer answer-{box.kind}", content) + self._figures(box.figures)

    def _worked(self, step: model.WorkedStep) -> str:
        chain = "".join(
            _tag(
                "p",
                "working result" if working.result else "working",
                _tag("small", "label", text_to_html(working.label))
                + " "
                + _tag("span", "formula", wrapped_mathml(working.math, display=True)),
            )
            for working in step.chain
        )
        heading = line_to_html(step.heading) + self._points(step.points)
        parts = (
            _tag(f"h{self.level + 1}", "step-heading", heading),
            prose_to_html(step.purpose),
            chain,
            _tag("p", "tolerance", line_to_html(step.tolerance)),
            self.block(step.table) if step.table else "",
        )
        return _tag("section", "worked-step", "".join(parts))

    def _marked(self, step: model.MarkedStep) -> str:
        score = score_out_of(step.score, step.max_score, step.mark, self.language)
        heading = (
            f'<span class="mark" aria-hidden="true">{MARKS[step.mark]}</span>',
            _tag("strong", "label", line_to_html(step.label)),
            _tag("span", "verdict", text_to_html(step.verdict)),
            _tag("span", "score", score),
        )
        typed = "<br>".join(map(text_to_html, re.split("\r\n?|\n", step.answer.strip())))
        answer = _tag("code", "typed", typed) or say(self.language, "documents.no_answer")
        parts = (
            _tag("p", "step-heading", " ".join(heading)),
            _tag("p", "given", f"{say(self.language, 'documents.your_answer')} {answer}"),
            prose_to_html(step.message),
            self._worked(step.working) if step.working else "",
        )
        return _tag("section", f"marked-step mark-{step.mark}", "".join(parts))
