import json
import subprocess
import sys

import jsonschema
import pytest
from pypdf import PdfReader
from typer.testing import CliRunner

from stepmark.cli.app import COMMANDS, app
from stepmark.languages import say
from stepmark.templates.yaml_file import read_yaml
from tests.grader.test_worked_papers import CRANK, CRANK_ANSWERS


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def invoke(line, typed=None):
        return CliRunner().invoke(app, line.split(), input=typed, catch_exceptions=False)

    return invoke


def test_list_gives_ids_and_titles(run):
    listed = json.loads(run("list --json --language it").stdout)
    assert {
        "id": "crankshaft",
        "title": "Verifica statica e a fatica di un albero a gomito",
    } in listed


def test_solve_and_mark_take_a_past_paper(run, tmp_path):
    (tmp_path / "in.json").write_text(json.dumps(CRANK), "utf-16")
    (tmp_path / "a.json").write_text(json.dumps(CRANK_ANSWERS | {"tau": "[/red]"}), "utf-8-sig")
    solved = run("solve crankshaft --inputs in.json --json")
    assert "warning" in solved.stderr
    key = {step["id"]: step["value"] for step in json.loads(solved.stdout)["steps"]}
    assert key["eta_fatigue"] == pytest.approx(1.176052)
    marked = run("mark crankshaft --inputs in.json --answers a.json").stdout
    assert "Total: 17/21" in marked
    assert "[/red]" in marked


def test_set_pins_numbers_texts_and_lists(run):
    solved = run("solve miner-spectrum --seed 2 --set N_D=1e6 --set sigma_m=[80,90,100] --json")
    inputs = json.loads(solved.stdout)["inputs"]
    assert (inputs["N_D"], inputs["sigma_m"], len(inputs["n"])) == (10**6, [80, 90, 100], 3)
    assert "machined" in run("solve crankshaft --set finish=machined").stdout


@pytest.mark.parametrize(
    ("line", "status", "told"),
    [
        ("solve nothing.yaml", 1, "nothing.yaml"),
        ("solve crankshaft --set dd=1", 1, "Did you mean d?"),
        ("solve crankshaft --set d", 2, "NAME=VALUE"),
        ("solve crankshaft --language fr", 2, "en or it"),
        ("solve crankshaft --inputs part.json", 1, "needs the input P0"),
        ("mark crankshaft --answers bad.json", 1, "bad.json:2"),
        ("mark crankshaft --answers twice.json", 1, "given twice"),
        ("mark crankshaft", 2, "--answers"),
    ],
)
def test_faults_and_wrong_usage_have_their_own_status(run, tmp_path, line, status, told):
    (tmp_path / "part.json").write_text('{"d": 40}')
    (tmp_path / "bad.json").write_text('{\n"Kf": 1,9}')
    (tmp_path / "twice.json").write_text('{"Kf": 1, "Kf": 2}')
    result = run(line)
    assert (result.exit_code, told in result.stderr) == (status, True), result.stderr


def test_new_writes_files_that_pass_their_schemas_and_the_check(run, tmp_path):
    assert run("new june").exit_code == 0
    for name in ("exam.yaml", "notched-bar.yaml"):
        data = (tmp_path / "june" / name).read_bytes()
        schema = tmp_path / "june" / data.decode().splitlines()[0].partition("$schema=")[2]
        jsonschema.validate(read_yaml(data, name).data, json.loads(schema.read_text()))
    assert "No faults found." in run("check june/notched-bar.yaml --count 20").stdout
    before = (tmp_path / "june/exam.yaml").read_text()
    assert run("new june").exit_code == 1
    assert (tmp_path / "june/exam.yaml").read_text() == before
    run("new july")
    assert (tmp_path / "july/exam.yaml").read_text() != before


def test_preview_makes_a_sheet_and_its_key(run, tmp_path):
    run("preview strain-life --language it -o out")
    sheet, key = (PdfReader(tmp_path / f"out/strain-life-{k}.pdf") for k in ("sheet", "key"))
    assert "provino" in sheet.pages[0].extract_text()
    assert "Risultato" in "".join(page.extract_text() for page in key.pages)


def test_preview_watches_through_a_fault(run, tmp_path, monkeypatch):
    path = tmp_path / "t.yaml"
    text = "id: t\ntitle: {}\nstatement: S\nsteps: {{x: {{formula: {}}}}}"
    path.write_text(text.format("First", "1"))
    edits = [text.format("Second", "y"), text.format("Third", "2")]

    def save_next(_):
        if not edits:
            raise KeyboardInterrupt
        path.write_text(edits.pop(0))

    monkeypatch.setattr("time.sleep", save_next)
    result = run("preview t.yaml --watch")
    assert (result.exit_code, "y is not an input" in result.stdout) == (0, True)
    assert "Third" in PdfReader(tmp_path / "preview/t-sheet.pdf").pages[0].extract_text()


def test_practice_gives_a_verdict_then_hints_by_degrees(run, tmp_path):
    (tmp_path / "t.yaml").write_text(
        "id: t\ntitle: T\nstatement: S\ninputs: {x: {value: 7}}\n"
        "steps: {y: {formula: 6*x}, z: {formula: y + 1}, w: {formula: 3*z}}"
    )
    shown = run("practice t.yaml", "50\n\n51\n?\n?\n?\n").stdout
    order = ["[wrong] Not right.", "[follow-through]", "w = 3 z", "w = 3·43", "w = 129", "1 of 3"]
    places = [shown.index(text) for text in order]
    assert places == sorted(places)
    assert "42" not in shown[: places[2]]


def test_practice_shows_the_data_and_warns_before_the_hint_that_gives_the_answer(run, tmp_path):
    (tmp_path / "t.yaml").write_text(
        "id: t\ntitle: T\nstatement: S\ninputs: {x: {value: 7, unit: mm, label: Width}}\n"
        "steps: {y: {formula: 6*x, unit: mm}}"
    )
    shown = " ".join(run("practice t.yaml", "?\n?\n?\n").stdout.split())
    places = [shown.index(text) for text in ("Width", say("en", "terminal.last_hint"), "42")]
    assert places == sorted(places)


def test_the_shell_completes_a_template_id():
    shell = {"_STEPMARK_COMPLETE": "complete_bash", "COMP_CWORD": "2"}
    shell["COMP_WORDS"] = "stepmark solve h"
    shown = CliRunner().invoke(app, prog_name="stepmark", env=shell).stdout
    assert shown.split() == ["haigh-check", "hysteresis-damping"]


def test_every_command_shows_an_example(run):
    for name in (name for commands in COMMANDS.values() for name in commands):
        assert f"Example: stepmark {name}" in " ".join(run(f"{name} --help").stdout.split())


def test_help_loads_none_of_the_heavy_libraries():
    code = "import sys, stepmark.cli.app; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"sympy", "numpy", "pydantic", "flask", "pint"} & set(loaded.stdout.split())
