import json
from pathlib import Path

import jsonschema
import pytest

import stepmark
from stepmark.templates.json_schema import json_schema
from stepmark.templates.source import Folder
from stepmark.templates.yaml_file import read_yaml
from tests.authoring import HEAD, faults, template

BEAM = """\
inputs:
  M: {unit: N*m, from: 1e2, to: 4e2, step: 1e1}
  d: {unit: mm, one_of: [20, 25]}
steps:
  sigma: {formula: 32*M/(pi*d^3), unit: MPa}
  twice: {formula: 2*sigma, unit: MPa, ask: no}
"""


def test_all_faults_come_at_once_each_with_its_line_value_and_remedy():
    found = faults("""
        inputs:
          M: {unit: N*m, from: 50, to: 400, stpe: 10}
          d: {unit: mm, one_of: [20, 25]}
        steps:
          sigma: {formula: 32*M/(pi*d^2), unit: MPa}
          tau: {formula: 16*MM/(pi*d^3), unit: MPa}
          a: {formula: b + 1}
          b: {formula: a + 1}
          after: {formula: sigma + tau + a}
        """)
    assert [fault.line for fault in found] == [5, 8, 9, 10]
    assert found[0].remedy == "Did you mean step?"
    assert str(found[1]).splitlines() == [
        "t.yaml:8  steps.sigma.formula: 32*M/(pi*d^2)",
        "  This has the dimension of N/mm, but its unit is MPa. Correct the formula or the unit.",
    ]
    assert found[2].remedy == "Did you mean M?"
    assert "a needs b needs a" in found[3].message


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("from: 1e2", "from: 1,5", "decimal comma"),
        ("step: 1e1", "step: '0,5'", "decimal comma"),
        ("[20, 25]", "[20,5, 25,5]", "decimal commas"),
        ("[20, 25]", "[0,8,0,9]", "decimal commas"),
        ("  d:", "\td:", "tab"),
        ("  twice:", "  sigma:", "repeated"),
        ("2*sigma", "max(sigma, 0)", "comma ends the value"),
        ("unit: mm", "unit: mmm", "mmm"),
        ("one_of: [20, 25]", "value: 3, one_of: [20]", "exactly one way"),
        ("one_of: [20, 25]", "one_of: [20], step: 3", "no effect"),
        ("to: 4e2", "to: 4", "empty"),
        ("ask: no", "ask: perhaps", "true or false"),
        ("ask: no", "tolerance: big", "not a tolerance"),
        ("ask: no", "points: -1", "greater than or equal to 0"),
        ("ask: no", "label: {fr: Deux}", "not a language"),
        ("ask: no", "label: '{{ sigma }}'", "student's sheet"),
        ("ask: no", "about: '{{ 9**9**9 }}'", "may only give values"),
        ("ask: no", "about: '{{ d.__class__ }}'", "may only give values"),
        ("ask: no", "about: '{{ dd }}'", "Did you mean d"),
        ("ask: no", r"about: '$\frac{a}{b}$'", "not LaTeX"),
        ("ask: no", "mistakes: [{instead: {M: 1}, say: x}]", "does not use M"),
        ("ask: no", "mistakes: [{formla: sigma, say: x}]", "Did you mean formula"),
        ("formula: 2*sigma", "solve: sigma = 2*M/d^3", "not in the equation"),
        ("formula: 2*sigma", "solve: twice + exp(twice/MPa)*MPa = sigma", "between"),
        ("twice:", "pi:", "own meaning"),
        ("twice:", "d:", "also an input"),
        ("inputs:", "format: 2\ninputs:", "Upgrade"),
        ("inputs:", "x: !!python/object/apply:os.system [ls]\ninputs:", "tag"),
        ("inputs:", "figures: {f: {chart: kt}}\ninputs:", "no chart"),
        ("inputs:", "figures: {f: {image: ../x.png}}\ninputs:", "own folder"),
        (
            "inputs:",
            "figures: {f: {show: sheet, plot: {y: {unit: MPa}, points: [{x: 1, y: sigma}]}}}"
            "\ninputs:",
            "give the key away",
        ),
    ],
)
def test_each_fault_names_its_cause_and_its_line(old, new, told):
    assert old in BEAM
    found = faults(BEAM.replace(old, new))
    assert any(told in f"{f.message} {f.remedy}" and f.line for f in found), found


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n  ", "\n\xa0\xa0").encode(),
        lambda text: ("---\n" + text + "...\n").encode(),
        lambda text: text.rstrip().encode(),
        lambda text: text.replace("é", "e\u0301").encode(),
        lambda text: ('format: "1"\n' + text).encode(),
    ],
)
def test_a_file_as_people_save_it_is_the_same_template(save, tmp_path):
    path = tmp_path / "beam.yaml"
    path.write_bytes(save(HEAD.replace("T\n", "Perché\n") + BEAM))
    loaded = stepmark.load_template(path)
    assert loaded.title_in("it") == "Perché"
    assert stepmark.draw(loaded, 3) == stepmark.draw(template(BEAM), 3)
    assert [step.asked for step in stepmark.solve(loaded, {"M": 1, "d": 1}).steps] == [True, False]


@pytest.mark.parametrize(
    ("body", "told"),
    [
        ("x: " + "[" * 100 + "]" * 100, "nest"),
        (
            "a0: &a0 [1, 1]\n"
            + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60)),
            "aliases",
        ),
        ("steps:\n" + "".join(f"  s{n}: {{formula: 1}}\n" for n in range(501)), "at most 500"),
        (
            "laws:\n  f0(x): x + x\n"
            + "".join(f"  f{n}(x): f{n - 1}(f{n - 1}(x))\n" for n in range(1, 30))
            + "steps: {s: {formula: f29(1)}}",
            "too long",
        ),
        (
            "indices: {i: {count: 1000}, j: {count: 1000}}\nsteps: {s: {formula: i*j}}",
            "20000 values",
        ),
    ],
    ids=["nesting", "aliases", "steps", "laws", "cells"],
)
def test_files_past_the_limits_are_refused(body, told):
    assert any(told in fault.message for fault in faults(body))


def test_a_file_that_is_too_large_is_refused(tmp_path):
    (tmp_path / "big.yaml").write_text("#" * 600_000)
    with pytest.raises(stepmark.InputError, match="large"):
        stepmark.load_template(tmp_path / "big.yaml")


def test_a_long_chain_of_steps_loads_and_is_marked():
    steps = "".join(f"  s{n}: {{formula: s{n - 1} + 1}}\n" for n in range(1, 500))
    loaded = template("steps:\n  s0: {formula: 1}\n" + steps)
    assert stepmark.mark(loaded, {}, {"s0": "101", "s499": "600"})["s499"].follows == ("s0",)


WOODS = """\
tables: {woods: {file: woods.csv}}
inputs:
  wood: {row_of: woods, where: {stock: yes}}
  E: {unit: MPa, column: wood.E}
steps:
  half: {formula: E/2, unit: MPa}
"""


@pytest.mark.parametrize(
    "table",
    [
        b"name,E [GPa],stock\nOak,12.5,yes\nFir,9,no\n",
        "Woods;;\r\nname;E (GPa);stock\r\nOak;12,5;Sì\r\nFir;9;no\r\n".encode("cp1252"),
    ],
)
def test_a_row_comes_from_the_authors_own_table_in_the_inputs_unit(table, tmp_path):
    (tmp_path / "woods.csv").write_bytes(table)
    (tmp_path / "t.yaml").write_text(HEAD + WOODS)
    loaded = stepmark.load_template(tmp_path / "t.yaml")
    assert [stepmark.draw(loaded, seed) for seed in range(5)] == [{"wood": "Oak", "E": 12500}] * 5
    assert stepmark.draw(loaded, fixed={"wood": "Fir"})["E"] == 9000
    assert stepmark.draw(loaded, fixed={"E": 1})["wood"] == ""
    assert loaded.source.attachments == {"woods.csv": table}


def test_a_bad_cell_is_reported_in_the_tables_own_file():
    table = b"name,E [GPa],stock\nOak,12.5,yes\nFir,soft,no\n"
    (fault,) = faults(WOODS, files={"woods.csv": table})
    assert (fault.file, fault.line, fault.value) == ("woods.csv", 3, "soft")


@pytest.mark.parametrize("name", ["../woods.csv", "link.csv", "{outside}", "C:\\woods.csv"])
def test_a_template_reads_only_from_its_own_folder(name, tmp_path):
    outside = tmp_path / "woods.csv"
    outside.write_text("name,E,stock\nOak,1,yes\n")
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "link.csv").symlink_to(outside)
    text = WOODS.replace("woods.csv", f"'{name.format(outside=outside)}'")
    (tmp_path / "own" / "t.yaml").write_text(HEAD + text)
    with pytest.raises(stepmark.InputError, match="only from its own folder"):
        stepmark.load_template(tmp_path / "own" / "t.yaml")


def test_an_unknown_template_suggests_a_known_one():
    with pytest.raises(stepmark.InputError, match="Did you mean crankshaft"):
        stepmark.load_template("crankshaf")


def test_the_json_schema_accepts_real_templates_and_refuses_a_misspelt_field():
    validator = jsonschema.Draft202012Validator(json.loads(json.dumps(json_schema("template"))))
    validator.check_schema(validator.schema)
    examples = Path(__file__).parents[2].glob("examples/**/*.yaml")
    for reference in [*stepmark.list_templates(), *examples]:
        data = read_yaml(Folder.of(reference).data, "t").data
        jsonschema.validate(data, json_schema("exam" if "exercises" in data else "template"))
    assert not validator.is_valid(read_yaml((HEAD + BEAM.replace("ask", "aks")).encode(), "t").data)
