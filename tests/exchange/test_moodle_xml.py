"""Questions are read back by a small cloze parser that knows only Moodle's syntax."""

import base64
import csv
import html
import io
import re
from dataclasses import dataclass
from xml.etree import ElementTree

import pytest
from PIL import Image

import stepmark
from stepmark.exchange.blueprint import Blueprint, Column, Paper
from stepmark.exchange.cloze import weights
from stepmark.exchange.moodle_xml import moodle_xml
from stepmark.generator.variants import Dealer
from stepmark.grader.mark import mark
from tests.documents.exams import exam_of, solved
from tests.exchange.sample import ANNA, read

SPECTRUM = (
    "[{template: miner-spectrum, fixed: {sigma_R: 700, sigma_S: 600, sigma_D: 300,"
    " sigma_m: [70, 140], sigma_a: [260, 400], n: [[5000, 300], [4000, 200]]}}]"
)


@dataclass
class Gap:
    weight: int
    kind: str
    answers: list

    def grade(self, typed):
        """The credit and the feedback of the first answer that matches."""
        for credit, text, feedback in self.answers:
            if self.kind == "NUMERICAL":
                value, tolerance = map(float, text.split(":"))
                if abs(float(typed) - value) <= tolerance:
                    return credit, feedback
            elif typed == text.replace("\\*", "*"):
                return credit, feedback
        return 0, ""

    @property
    def right(self):
        text = next(text for credit, text, _ in self.answers if credit == 100)
        return text.split(":")[0] if self.kind == "NUMERICAL" else text.replace("\\*", "*")


def gaps(question):
    found = []
    text = question.findtext("questiontext/text")
    for weight, kind, body in re.findall(r"\{(\d*):([A-Z_]+):(.*?)(?<!\\)\}", text):
        answers = []
        for answer in body.split("~"):
            parts = re.fullmatch(r"(?:=|%(\d+)%)(.+?)(?:(?<![\\&])#(.*))?", answer)
            texts = (re.sub(r"\\([}#])", r"\1", html.unescape(x or "")) for x in parts.groups()[1:])
            answers.append((int(parts[1] or 100), *texts))
        found.append(Gap(int(weight), kind, answers))
    return found


def exported(exam):
    variant = Dealer(exam).deal("1")
    quiz = ElementTree.fromstring(moodle_xml(exam, [variant]))
    return variant, quiz, quiz.findall("question[@type='cloze']")


def test_weights_are_the_least_whole_numbers_in_proportion():
    assert weights([1.5, 0.5, 0, 2]) == [3, 1, 0, 4]
    assert weights([12 / 7, 18 / 7]) == [2, 3]


def test_a_category_for_each_exercise_and_a_question_for_each_variant(tmp_path):
    exam = exam_of(tmp_path, "[{template: circuit.yaml}, {template: circuit.yaml, id: again}]")
    dealer = Dealer(exam)
    quiz = ElementTree.fromstring(moodle_xml(exam, (dealer.deal(x) for x in "ab")))
    assert [x.get("type") for x in quiz] == ["category", "cloze", "cloze"] * 2
    assert quiz[3].findtext("category/text") == "$course$/top/A//B <test>/again"


@pytest.mark.parametrize("language", ["en", "it"])
def test_moodles_right_answers_come_back_to_full_marks(tmp_path, language):
    templates = ["circuit.yaml", *stepmark.list_templates()]
    listed = ", ".join(f"{{template: {name}}}" for name in templates)
    exam = exam_of(tmp_path, f"[{listed}]", f"language: {language}")
    variant, _, questions = exported(exam)
    exercises = solved(exam, variant)
    columns = tuple(
        Column(f"{name}.{step.id}", kind=step.kind)
        for name, solution in exercises
        for step in solution.steps
        if step.asked
    )
    blueprint = Blueprint("E", columns, (Paper(ANNA, variant.code, tuple(x.id for x in columns)),))
    responses = [
        "; ".join(f"part {n}: {gap.right}" for n, gap in enumerate(gaps(question), 1))
        for question in questions
    ]
    export = io.StringIO()
    header = ["ID number", "Status", *(f"Response {n + 1}" for n in range(len(questions)))]
    csv.writer(export).writerows([header, [ANNA.id, "Finished", *responses]])
    imported = read(export.getvalue(), blueprint=blueprint)
    (submission,) = imported.submissions
    assert not imported.warnings
    for name, solution in exercises:
        own = (x for x in submission.answers if x.column.startswith(f"{name}."))
        marking = mark(solution, {x.column.partition(".")[2]: x.text for x in own})
        closed = {x.id for x in solution.steps if x.asked and x.kind != "open"}
        assert {x.id for x in marking.steps if x.verdict == "correct"} == closed


def test_gaps_carry_weights_tolerances_and_named_mistakes(tmp_path):
    fixed = "[{template: circuit.yaml, fixed: {V: 120, R: [15, 25, 55]}}]"
    variant, _, (question,) = exported(exam_of(tmp_path, fixed))
    token, current, *_, formula, choice = found = gaps(question)
    assert [gap.weight for gap in found] == [0, 3, 1, 1, 1, 1, 1, 1, 2, 2]
    assert token.right == f"{variant.code}/circuit"
    # 120/95 = 1.263, which is 1.3 to two figures.
    credits = [current.grade(x)[0] for x in ("1.252", "1.275", "1.3", "1.24", "1.28")]
    assert credits == [100, 100, 100, 0, 0]
    assert current.grade("8") == (50, "Use all {3} ~ not #1 & <2>.")
    assert (formula.kind, formula.grade("V*I")[0]) == ("SHORTANSWER_C", 100)
    assert (choice.kind, len(choice.answers)) == ("MULTICHOICE", 2)


def test_an_infinite_life_has_a_gap_as_wide_as_the_others(tmp_path):
    _, _, (question,) = exported(exam_of(tmp_path, SPECTRUM))
    lives = gaps(question)[15:19]
    assert [gap.kind for gap in lives] == ["SHORTANSWER", *["NUMERICAL"] * 3]
    assert lives[0].grade("inf")[0] == 100
    assert len({max(len(text.split(":")[0]) for _, text, _ in gap.answers) for gap in lives}) == 1


def test_each_figure_is_attached_where_it_is_shown_and_is_small(tmp_path):
    _, _, (question,) = exported(exam_of(tmp_path, "[{template: crankshaft}]"))
    for part, count in (("questiontext", 7), ("generalfeedback", 1)):
        shown = re.findall(r'@@PLUGINFILE@@/([^"]+)', question.findtext(f"{part}/text"))
        files = {x.get("name"): base64.b64decode(x.text) for x in question.findall(f"{part}/file")}
        assert set(shown) == set(files) and len(files) == count
        for data in files.values():
            assert Image.open(io.BytesIO(data)).format == "PNG" and len(data) < 40_000
    assert "Gough-Pollard" in question.findtext("generalfeedback/text")
