"""An exam's variants as cloze questions, in the XML that Moodle's question bank imports."""

import io
import re
from base64 import b64encode
from collections.abc import Iterable
from functools import lru_cache
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from stepmark.documents import model
from stepmark.documents.figures import FigureFile, web_file
from stepmark.documents.html_writer import blocks_to_html
from stepmark.documents.mathml import line_to_html, text_to_html
from stepmark.documents.questions import answer_blocks, statement_blocks
from stepmark.documents.worked import worked_blocks
from stepmark.exchange import cloze
from stepmark.exchange.moodle_responses import question_token
from stepmark.generator.variants import Variant, solve_problem
from stepmark.languages import say
from stepmark.notation.plain import line_text
from stepmark.solutions.prose import Teller
from stepmark.solutions.solution import KeyStep
from stepmark.templates.exam import Exam

_PIXELS_PER_MM = 6
_SHADES = 32
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_GAP = re.compile("\0(\\d+)\0")


def moodle_xml(exam: Exam, variants: Iterable[Variant]) -> bytes:
    """A category for each exercise, with a question for each variant."""
    quiz, dealt = Element("quiz"), list(variants)
    for exercise in exam.exercises:
        category = SubElement(quiz, "question", type="category")
        # Moodle reads two slashes as one that belongs to the name.
        title = " ".join(exam.title.split()).strip("/ ").replace("/", "//")
        _text(category, "category", f"$course$/top/{title or 'stepmark'}/{exercise.id}")
        for variant in dealt:
            for problem in variant.problems:
                if problem.exercise == exercise.id:
                    teller = Teller(solve_problem(exercise, problem, False), exam.language)
                    _question(quiz, teller, question_token(variant.code, exercise.id))
    indent(quiz)
    return bytes(tostring(quiz, encoding="utf-8", xml_declaration=True))


def _text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = _NOT_IN_XML.sub("", text)
    return element


def _question(quiz: Element, teller: Teller, token: str) -> None:
    """An exercise of open questions alone has nothing that a cloze question can hold."""
    language = teller.language
    steps = [step for step in teller.solution.steps if step.asked and step.kind != "open"]
    if not steps:
        return
    weights = cloze.weights([step.points for step in steps])
    gaps = [_control(teller, step, weight) for step, weight in zip(steps, weights, strict=True)]
    numbers = {f":{step.id}": number for number, step in enumerate(steps)}

    def control(box: model.AnswerBox) -> str:
        if box.kind == "open":
            return f"<em>{text_to_html(say(language, 'moodle.on_paper'))}</em>"
        return f"\0{numbers[box.field]}\0"

    # Moodle numbers gaps as they stand in the text, so each step needs a table of its own.
    blocks = [*statement_blocks(teller), *answer_blocks(teller, "", shared_tables=False)]
    files: dict[str, bytes] = {}
    body = blocks_to_html(blocks, language, figure_url=_Filer(files), control=control, level=3)
    body = _GAP.sub(lambda match: gaps[int(match[1])], _for_moodle(body))
    title = _for_moodle(line_to_html(teller.line(teller.template.title)))
    lead = text_to_html(say(language, "moodle.token", token=token))
    question = SubElement(quiz, "question", type="cloze")
    _text(question, "name", f"{token} {line_text(teller.line(teller.template.title))}"[:255])
    text = f"<h3>{title}</h3>\n<p>{lead} {cloze.token_gap(token)}</p>\n{body}"
    _attach(_text(question, "questiontext", text, format="html"), files)
    files = {}
    key = blocks_to_html(worked_blocks(teller), language, figure_url=_Filer(files), level=3)
    _attach(_text(question, "generalfeedback", _for_moodle(key), format="html"), files)
    SubElement(question, "penalty").text = "0"
    SubElement(question, "hidden").text = "0"


def _control(teller: Teller, step: KeyStep, weight: int) -> str:
    """The gap, and what its options stand for where the menu has to show their ids."""
    notes = ""
    for option in step.cell.step.quantity.options:
        wording = teller.option(step.cell.step.name, option)
        if cloze.option_text(teller, step, option) != line_text(wording):
            notes += f"<br>{text_to_html(option)}: {line_to_html(wording)}"
    return cloze.gap(teller, step, weight) + _for_moodle(notes)


def _for_moodle(html: str) -> str:
    """A brace in an author's text must not start a gap. Moodle takes no style sheet."""
    html = html.replace("<td>", '<td style="padding:2px 8px">')
    html = re.sub(r'class="(symbol|points|formula)"', 'style="margin-left:1em"', html)
    html = re.sub(r'<table class="\w+"', '<table class="generaltable" style="width:auto"', html)
    return html.replace("{", "&#123;")


class _Filer:
    """Gives figures their addresses, and notes the files that go with the text."""

    def __init__(self, files: dict[str, bytes]) -> None:
        self.files = files

    def __call__(self, figure: model.Figure) -> str:
        file = web_file(figure, "png")
        self.files[file.name] = _small(file, isinstance(figure.image, model.Picture))
        return f"@@PLUGINFILE@@/{file.name}"


def _attach(element: Element, files: dict[str, bytes]) -> None:
    for name, data in files.items():
        file = SubElement(element, "file", name=name, path="/", encoding="base64")
        file.text = b64encode(data).decode()


@lru_cache(maxsize=64)
def _small(file: FigureFile, is_authors: bool) -> bytes:
    """Every question carries its own copy, so a figure is cut down to what a screen shows."""
    from PIL import Image

    with Image.open(io.BytesIO(file.data)) as opened:
        image = opened.convert("RGBA" if opened.format == "PNG" else "RGB")
        kind = opened.format
    image.thumbnail((round(file.width_mm * _PIXELS_PER_MM), image.height), Image.Resampling.BOX)
    if not is_authors:
        page = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image)
        image = page.convert("RGB").quantize(_SHADES, Image.Quantize.FASTOCTREE)
    smaller = io.BytesIO()
    image.save(smaller, kind)
    return min(smaller.getvalue(), file.data, key=len)
