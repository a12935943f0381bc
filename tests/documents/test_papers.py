import io
import math
import shutil
from dataclasses import replace

import pytest
from pypdf import PdfReader

import stepmark
from stepmark.documents import model
from stepmark.documents.engines import make_pdfs
from stepmark.documents.marked import Marked
from stepmark.documents.papers import Cover, cover_of, feedback, key, sheet
from stepmark.drawing import specs
from stepmark.errors import InputError
from stepmark.grader.mark import mark
from stepmark.mechanics.frame import positions
from stepmark.notation.plain import line_text, math_text, prose_text
from stepmark.solutions.solution import Solution
from stepmark.templates.exam import read_exam
from tests.documents.exams import exam_of, solved, write_exam

COVER = Cover("Exam", name="Anna Rossi", student_id="1", variant="BCD346")
HEADLINE = ("miner-spectrum", "crankshaft", "strain-life")
NEEDS_TEX = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
ENGINES = ["typst", pytest.param("latex", marks=NEEDS_TEX)]
SPECTRUM = {
    **{"sigma_R": 700, "sigma_S": 600, "sigma_D": 300, "sigma_m": [70, 140]},
    **{"sigma_a": [260, 400], "n": [[5000, 300], [4000, 200]]},
}


def drawn(template_id, seed=1):
    template = stepmark.load_template(template_id)
    return [(template_id, stepmark.solve(template, stepmark.draw(template, seed)))]


def miner(**changes):
    return [("m", stepmark.solve(stepmark.load_template("miner-spectrum"), SPECTRUM | changes))]


def blocks(document, kind):
    return [block for block in document.blocks if isinstance(block, kind)]


def boxes(document):
    tables = blocks(document, model.BoxTable)
    cells = [cell for table in tables for row in table.rows for cell in row]
    return [x for x in (*document.blocks, *cells) if isinstance(x, model.AnswerBox)]


def images(document):
    owners = blocks(document, model.Figures | model.AnswerBox)
    return [figure.image for block in owners for figure in block.figures]


def cells(table):
    rows = (*table.header, *table.rows)
    return [[" ".join(line_text(cell).split()) for cell in row] for row in rows]


def data_text(document):
    return str([cells(table) for table in blocks(document, model.Table)])


def marks_of(exercises, answers):
    ((name, solution),) = exercises
    answers = {step.id: step.text for step in solution.steps if step.asked} | answers
    return {
        f"{name}.{x.id}": Marked(
            answers[x.id], x.verdict.value, x.score, x.max_score, x.message, x.needs_review
        )
        for x in mark(solution, answers).steps
    }


@pytest.mark.parametrize("template_id", stepmark.list_templates())
def test_a_sheet_has_one_box_for_each_asked_step_and_its_points(template_id):
    ((_, solution),) = exercises = drawn(template_id)
    found = boxes(sheet(COVER, exercises))
    asked = {f"{template_id}:{x.id}": x.points for x in solution.steps if x.asked}
    assert len(found) == len(asked)
    assert {box.field: box.points for box in found} == asked


@pytest.mark.parametrize("language", ["en", "it"])
@pytest.mark.parametrize("template_id", stepmark.list_templates())
def test_a_sheet_is_the_same_whatever_its_key(template_id, language):
    ((_, solution),) = drawn(template_id)
    inputs = {name: x for name, x in solution.values.items() if name not in solution.graph.cells}
    spoilt = Solution(solution.graph, inputs | dict.fromkeys(solution.graph.cells, 4321.0))
    cover = replace(COVER, language=language)
    first, second = (sheet(cover, [("x", x)]) for x in (solution, spoilt))
    assert repr(first) == repr(second)


def test_the_data_table_lists_what_steps_use_and_no_text_gives(tmp_path):
    text = data_text(sheet(COVER, solved(exam_of(tmp_path))))
    assert "Resistance" in text
    assert "'Efficiency', 'share', '0.85'" in text
    assert "Fuse rating" in text  # the statement gives it only for other variants
    assert not any(word in text for word in ("margin", "secret", "unused", "'V'"))


def test_hidden_conventions_stay_hidden(tmp_path):
    exam = exam_of(tmp_path, "[{template: circuit.yaml, conventions: false}]")
    assert "1.25" not in data_text(sheet(COVER, solved(exam)))
    assert len(blocks(sheet(COVER, solved(exam)), model.Text)) == 1


def test_the_spectrum_is_one_table():
    (table,) = blocks(sheet(COVER, miner()), model.Table)
    assert cells(table) == [
        ["Block", "1", "2"],
        ["Amplitude σ_a [MPa]", "260", "400"],
        ["Level 1. Mean stress σ_m = 70 MPa", "5000", "300"],
        ["Level 2. Mean stress σ_m = 140 MPa", "4000", "200"],
    ]


def test_repeated_steps_share_a_table_with_their_inputs_beside_them():
    _, damage = blocks(sheet(COVER, miner()), model.BoxTable)
    assert [line_text(cell) for cell in damage.rows[2][:4]] == ["2, 1", "140", "260", "4000"]
    assert [box.field for box in damage.rows[2][4:]] == ["m:logN[2][1]", "m:N[2][1]", "m:D[2][1]"]
    assert line_text(damage.legend[1].label) == "Life"


def test_an_unasked_step_keeps_its_chart_only_if_an_asked_step_needs_it(tmp_path):
    exercises = solved(exam_of(tmp_path, "[{template: crankshaft, ask: [Kf]}]"))
    charts = [x.name for x in images(sheet(COVER, exercises)) if isinstance(x, specs.Chart)]
    assert charts == ["kt-bending", "q-neuber"]
    worked = blocks(key(COVER, exercises), model.WorkedStep)
    assert [step.points for step in worked] == [None, None, None, 1]  # diagrams, Kt, q, Kf


def test_blank_diagrams_follow_their_heading_and_the_key_draws_them():
    exercises = drawn("crankshaft")
    paper = sheet(COVER, exercises).blocks
    (place,) = (n for n, x in enumerate(paper) if "Internal actions'" in repr(x))
    assert paper[place + 1].figures[0].image.blank
    (solved_,) = (x for x in images(key(COVER, exercises)) if isinstance(x, specs.ActionDiagrams))
    assert not solved_.blank


def test_the_free_end_is_drawn_on_the_clamps_axis_and_variants_share_drawings():
    frames = {images(sheet(COVER, drawn("crankshaft", seed)))[0].frame for seed in range(60)}
    assert len(frames) <= 8
    for frame in frames:
        x, y, z = positions(frame)["E"]
        assert (x, z) == (0, 0) and y > 0


def test_choices_formulas_and_open_questions(tmp_path):
    found = {box.field: box for box in boxes(sheet(COVER, solved(exam_of(tmp_path))))}
    assert [option.value for option in found["circuit:load"].options] == ["hard", "light"]
    assert line_text(found["circuit:P_total"].label) == "Total power (in terms of V, I)"
    assert isinstance(found["circuit:sketch"].figures[0].image, specs.Plot)


def test_a_key_works_a_typical_row_first_then_each_other_case():
    # The first block, 260 MPa, is below its limit of 300 (1 − 70/700) = 270 MPa.
    document = key(COVER, miner())
    lives = [x for x in blocks(document, model.WorkedStep) if "Logarithm" in line_text(x.heading)]
    places = [line_text(x.heading).replace("\xa0", " ").partition("(")[2] for x in lives]
    assert places == ["Level 1, Block 2)", "Level 1, Block 1)"]
    assert [x.points for x in lives] == [4, None]
    assert math_text(lives[1].chain[-1].math).endswith("∞")
    assert cells(blocks(document, model.Table)[-1])[1][-3:] == ["∞", "∞", "0"]


def test_a_keys_points_add_up_and_its_rubric_follows_the_exams_weight(tmp_path):
    exam = exam_of(tmp_path, "[{template: circuit.yaml, points: 17}]")  # twice its own 8.5
    worked = blocks(key(COVER, solved(exam)), model.WorkedStep)
    assert math.fsum(step.points for step in worked) == 17
    assert [row[1] for row in cells(worked[-1].table)[1:]] == ["1", "3"]
    assert "linear" in prose_text(worked[-1].purpose)


def test_only_the_sheet_carries_the_identity(tmp_path):
    exam = exam_of(tmp_path)
    cover = cover_of(exam, "Anna", "1", "BCD346", "{}")
    assert sheet(cover, solved(exam)).identity == "{}"
    assert key(cover, solved(exam)).identity == ""


def test_feedback_works_each_lost_cell_and_tabulates_the_rest():
    exercises = miner()
    marks = marks_of(exercises, {"D[1][2]": "0.9", "D[2][2]": ""})
    document = feedback(COVER, exercises, marks, "Mark: 28")
    in_tables = [x for x in blocks(document, model.MarkedStep) if "Block" in line_text(x.label)]
    assert [(x.answer, x.mark) for x in in_tables] == [("0.9", "wrong"), ("", "blank")]
    assert "300" in math_text(in_tables[0].working.chain[1].math)
    (heading,) = blocks(document, model.Heading)
    assert heading.score == sum(x.score for x in marks.values()) < heading.points


def test_feedback_opens_with_what_was_lost_and_what_awaits_a_person(tmp_path):
    def opening(exercises, changes):
        first = feedback(COVER, exercises, marks_of(exercises, changes), "").blocks[0]
        return [line_text(cell) for row in getattr(first, "rows", ()) for cell in row][2:]

    assert opening(miner(), {}) == []
    assert opening(miner(), {"D[1][2]": "", "D[2][2]": "", "c[1]": "?!"}) == [
        "D\u00a0(×2)",
        "c_1",
    ]


def test_a_persons_mark_replaces_the_automatic_reason(tmp_path):
    exercises = solved(exam_of(tmp_path))
    marks = marks_of(exercises, {"I": "99", "sketch": "A line"})
    marks["circuit.I"] = replace(marks["circuit.I"], score=1.5, by_person=True, comment="Fine.")
    first, *_, last = blocks(feedback(COVER, exercises, marks, ""), model.MarkedStep)
    assert (first.mark, prose_text(first.message)) == ("right", "Comment: Fine.")
    assert last.mark == "review"


@pytest.mark.parametrize("engine", ENGINES)
def test_every_kind_of_step_prints_and_typed_text_stays_text(tmp_path, engine):
    exercises = solved(exam_of(tmp_path))
    typed = r"#set \input{x} $y$ *z*"
    marks = marks_of(exercises, {"U[2]": typed})
    papers = [sheet(COVER, exercises), key(COVER, exercises), feedback(COVER, exercises, marks, "")]
    form, _, marked = (PdfReader(io.BytesIO(x.pdf)) for x in make_pdfs(papers, engine))
    assert set(form.get_fields()) == {box.field for box in boxes(papers[0])}
    text = "".join("".join(page.extract_text().split()) for page in marked.pages)
    assert text.count(typed.replace(" ", "")) >= 2


@pytest.mark.parametrize("engine", ENGINES)
def test_the_library_prints_in_italian_and_a_sheet_is_small(engine):
    cover = replace(COVER, language="it")
    library = [drawn(name)[0] for name in stepmark.list_templates()]
    long = miner(sigma_a=[280 + 3 * n for n in range(40)], n=[[100] * 40] * 2)
    papers = [sheet(cover, [drawn(name)[0] for name in HEADLINE]), sheet(cover, long)]
    papers += [sheet(cover, library), key(cover, library + long)]
    rendered = make_pdfs(papers, engine)
    assert len(rendered[0].pdf) < 300_000
    assert len(PdfReader(io.BytesIO(rendered[1].pdf)).get_fields()) == 10 + 3 * 80 + 2
    assert not any(x.missing for x in rendered)


def test_a_damaged_image_is_a_fault_at_its_line(tmp_path):
    path = write_exam(tmp_path)
    (tmp_path / "photo.png").write_bytes((tmp_path / "photo.png").read_bytes()[:60])
    with pytest.raises(InputError) as caught:
        sheet(COVER, solved(read_exam(path)))
    (fault,) = caught.value.faults
    lines = (tmp_path / "circuit.yaml").read_text("utf-8").splitlines()
    assert fault.file.endswith("circuit.yaml") and "photo.png" in lines[fault.line - 1]
