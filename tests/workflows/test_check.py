import pytest

import stepmark
from stepmark.workflows.check import check_file

GOOD = """\
id: bar
title: {en: Bar, it: Barra}
statement: {en: Find the stress., it: Trova lo sforzo.}
inputs:
  F: {unit: N, from: 1000, to: 1900, step: 100}
  d: {unit: mm, one_of: [10, 20]}
steps:
  A: {formula: pi*d^2/4, unit: mm^2}
  sigma: {formula: F/A, unit: MPa}
"""


@pytest.fixture
def check(tmp_path):
    def run(text, seeds=12):
        (tmp_path / "bar.yaml").write_text(text)
        return check_file(str(tmp_path / "bar.yaml"), seeds, "typst")[0]

    return run


def test_a_sound_template_has_no_faults_and_its_variety_is_reported(check):
    report = check(GOOD, 300)
    assert (report.faults, report.variants, report.estimate) == ([], 20, "20")
    area = report.answers[0]
    assert area.spread == "78.54 to 314.2"
    assert area.copied == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize(
    ("addition", "told"),
    [
        ("require: [F > 5000]", "No variant was found"),
        ("  x: {formula: 1/(d/mm - 10)}", "divides by zero"),
        ("  x: {formula: sqrt(15 - d/mm)}", "not a real number"),
        ("  x: {formula: exp(d/mm*35)*1e300}", "not finite"),
        ("  x: {formula: size_factor(20*d)}", "254"),
        ("  x: {formula: sigma/MPa, possible: x < 10}", "breaks this condition"),
        ("  x: {formula: 2*d/mm, also: [{formula: d/mm}]}", "This route gives"),
        ("  x: {formula: d/mm, mistakes: [{formula: 1.001*x, say: No.}]}", "told from the key"),
        (
            "  x: {formula: d/mm/3, tolerance: 0, min_figures: 12}",
            "The key is marked wrong",
        ),
        (
            "  x: {formula: sqrt(0.001 - abs(A - pi*d^2/4)/mm^2)}",
            "An honest paper is marked blank",
        ),
        ("figures: {f: {plot: {x: {from: 2, to: 1}}}}", "lower limit first"),
    ],
)
def test_each_fault_is_caught_and_names_its_seed(check, addition, told):
    found = [fault for fault in check(GOOD + addition).faults if told in fault.message]
    assert found
    assert found[0].message.startswith("Seed")
    assert found[0].line >= 10


def test_an_unused_input_and_a_missing_translation_are_caught(check):
    text = GOOD.replace("steps:", "  idle: {value: 1}\nsteps:").replace(", it: Barra", "")
    found = {fault.field: fault.message for fault in check(text).faults}
    assert found == {
        "inputs.idle": "No step, text or figure uses this input.",
        "title": "This has no text in it.",
    }


def test_a_document_that_does_not_compile_is_caught(check, tmp_path):
    (tmp_path / "cut.png").write_bytes(b"\x89PNG\r\n\x1a\n and no more")
    try:
        faults = check(GOOD + "figures: {f: {image: cut.png}}").faults
    except stepmark.InputError as error:
        faults = error.faults
    assert [fault.line for fault in faults] == [10]


def test_an_exam_is_checked_in_its_own_language_with_its_own_pins(check, tmp_path):
    (tmp_path / "own.yaml").write_text(GOOD.replace(", it: Barra", ""))
    report = check("title: T\nseed: 1\nexercises: [{template: own.yaml, fixed: {d: 10}}]", 100)
    assert (report.faults, report.variants) == ([], 10)


@pytest.mark.parametrize("name", stepmark.list_templates())
def test_the_library_passes(name):
    (report,) = check_file(name, 25, "typst")
    assert report.faults == report.warnings == []
