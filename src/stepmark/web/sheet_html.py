"""A sheet's blocks as markup for a page, with boxes that can be typed in and figures inside it."""

from collections.abc import Iterable

from markupsafe import Markup

from stepmark.documents import model
from stepmark.documents.figures import web_file
from stepmark.documents.html_writer import blocks_to_html
from stepmark.documents.mathml import line_to_html
from stepmark.documents.wording import tooltip
from stepmark.notation.layout import Line
from stepmark.notation.reading import MAX_ANSWER_LENGTH

MAX_OPEN_ANSWER_LENGTH = 20_000

_INPUT = Markup(
    '<input type="text" name="{field}" aria-label="{name}" maxlength="{length}" data-box'
    ' autocomplete="off" autocapitalize="off" autocorrect="off" spellcheck="false"'
    ' enterkeyhint="next">'
)
_SYMBOL = Markup("<template>{}</template>")
_AREA = Markup(
    '<textarea name="{field}" aria-label="{name}" maxlength="{length}" rows="6" data-box'
    ' autocomplete="off"></textarea>'
)
_CHOICE = Markup(
    '<span class="options" role="radiogroup" aria-label="{name}" data-box="{field}">'
    "{options}</span>"
)
_OPTION = Markup(
    '<label><input type="radio" name="{field}" value="{value}" autocomplete="off">'
    "<span>{text}</span></label>"
)


def blocks_html(blocks: Iterable[model.Block], language: str, level: int = 2) -> Markup:
    blocks = (x.in_one_column() if isinstance(x, model.Table) else x for x in blocks)
    return Markup(
        blocks_to_html(blocks, language, figure_url=_figure, control=_control, level=level)
    )


def line_html(line: Line) -> Markup:
    return Markup(line_to_html(line))


def _figure(figure: model.Figure) -> str:
    """A figure has no address of its own, so it is exactly as private as its page."""
    return web_file(figure).data_url


def _control(box: model.AnswerBox) -> str:
    names = {"field": box.field, "name": tooltip(box)}
    if box.kind == "choice":
        options = (
            _OPTION.format(field=box.field, value=option.value, text=line_html(option.text))
            for option in box.options
        )
        return str(_CHOICE.format(options=Markup().join(options), **names))
    if box.kind == "open":
        return str(_AREA.format(length=MAX_OPEN_ANSWER_LENGTH, **names))
    symbol = _SYMBOL.format(line_html((box.symbol,))) if box.symbol else ""
    return str(_INPUT.format(length=MAX_ANSWER_LENGTH, **names) + symbol)
