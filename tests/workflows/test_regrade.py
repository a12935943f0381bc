import pytest

from tests.workflows.course import EXAM, WITH_BEAM, rows, snapshot


@pytest.fixture
def graded(course):
    course.grade({"001": course.bar("001"), "002": course.bar("002", slip=1.12)})
    assert course.scores() == {"001": 5, "002": 3, "003": None}
    return course


def correct(course, steps, *options, status=0):
    course.write("exam.yaml", f"{EXAM}    steps: {steps}\n")
    return course.run("regrade", course.exam, *options, status=status)


def test_changes_are_shown_first_and_recorded_once_applied(graded):
    assert "nothing to correct" in graded.run("regrade", graded.exam)
    before, dump = snapshot(graded.built), graded.dump()
    said = correct(graded, "{sigma: {tolerance: 15%}}")
    line = next(line.split() for line in said.splitlines() if line.startswith("00"))
    assert line == ["002", "Made-up", "Two", "3/5", "5/5", "+2", "18", "→", "30", "sigma"]
    assert (snapshot(graded.built), graded.dump()) == (before, dump)
    graded.run("regrade", graded.exam, "--apply", "--note", "The chart was blurred.")
    assert graded.scores()["002"] == 5
    after = snapshot(graded.built)
    assert after["tex/sheets/001.tex"] == before["tex/sheets/001.tex"]
    assert after["tex/keys/001.tex"] != before["tex/keys/001.tex"]
    history = graded.run("regrade", "--history")
    assert "blurred" in history and "+    steps: {sigma: {tolerance: 15%}}" in history
    assert "18 → 30" in history


def test_a_corrected_template_changes_the_key_but_not_the_inputs(graded):
    inputs = graded.inputs("001")
    graded.edit("bar.yaml", "formula: F/A", "formula: 1.12*F/A")
    graded.edit("bar.yaml", "to: 90000", "to: 10100")
    graded.run("regrade", graded.exam, "--apply")
    assert graded.scores() == {"001": 3, "002": 5, "003": None} and graded.inputs("001") == inputs
    key = float(rows(graded.built / "keys" / "answers.csv")[0]["bar.sigma"])
    assert key == pytest.approx(1.12 * inputs["F"] / inputs["A"])


def test_a_dropped_step_keeps_its_answers_and_its_box(graded):
    late, sheet = graded.bar("003", slip=1.3), graded.built / "tex" / "sheets" / "001.tex"
    printed = sheet.read_bytes()
    correct(graded, "{sigma: {ask: false}}", "--apply")
    assert "warning" not in graded.grade({"003": late}, "late.csv")
    assert [(r["score"], r["max_score"]) for r in graded.marks().values()] == [("3", "3")] * 3
    sheet.unlink()
    graded.build()
    assert sheet.read_bytes() == printed
    correct(graded, "{}", "--apply")
    assert graded.scores() == {"001": 5, "002": 3, "003": 3}


def test_a_persons_score_is_rescaled_with_its_step(graded):
    graded.run("review", "002", "sigma", "--score", "0.5", "--comment", "Nearly.")
    correct(graded, "{sigma: {points: 8}}", "--apply")
    row = graded.step("002", "bar.sigma")
    assert (row["score"], row["max_score"], row["comment"]) == ("2", "8", "Nearly.")


def test_the_scale_and_follow_through_can_be_corrected(graded):
    graded.edit("exam.yaml", "scale: {out_of: 30", "follow_through: 0.5\nscale: {out_of: 20")
    assert "now fails" in graded.run("regrade", graded.exam, "--apply")
    assert [(r["score"], r["mark"]) for r in graded.marks().values()][:2] == [
        ("5", "20"),
        ("1.5", "6"),
    ]


def test_a_whole_exercise_can_be_dropped_and_put_back(with_rubric):
    course = with_rubric
    course.grade({"001": course.bar("001") | course.moment("001")})
    for text, figures in ((EXAM, ("5", "5")), (WITH_BEAM, ("6", "10"))):
        course.run("regrade", course.write("exam.yaml", text), "--apply")
        assert (course.marks()["001"]["score"], course.marks()["001"]["max_score"]) == figures


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("exam.yaml", "seed: 4", "seed: 5", "Another seed"),
        ("exam.yaml", "bar.yaml", "bar.yaml\n    fixed: {A: 200}", "gives A another value"),
        ("exam.yaml", "bar.yaml", "bar.yaml\n  - template: beam.yaml", "no exercise beam"),
        ("exam.yaml", "bar.yaml", "beam.yaml\n    id: bar", "other templates"),
        ("bar.yaml", "value: 900", "value: 800", "gives R another value"),
        ("bar.yaml", "F: {unit: N,", "F: {unit: kN,", "give F in N"),
        ("bar.yaml", "F/A, unit: MPa", "F/A, unit: GPa", "sigma in MPa"),
        ("bar.yaml", ", ask: false", "", "no box for area"),
        (
            "bar.yaml",
            "steps:\n  sigma: {formula: ",
            "  k: {one_of: [1, 2]}\nsteps:\n  sigma: {formula: k*",
            "input k",
        ),
    ],
)
def test_a_correction_that_needs_other_sheets_is_refused(graded, name, old, new, said):
    dump = graded.dump()
    graded.edit(name, old, new)
    assert said in graded.run("regrade", graded.exam, "--apply", status=1)
    assert graded.dump() == dump
