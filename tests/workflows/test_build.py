import csv
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import openpyxl
import pypdfium2
import pytest

from stepmark.templates import source
from stepmark.workflows.staging import staging
from tests.workflows.course import BAR, EXAM, ROSTER, Course, rows, run, snapshot, text_of

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
LATE = ROSTER + "004,Made-up Four,\n"


def written(folder):
    return {path.relative_to(folder).as_posix(): path.stat().st_ino for path in folder.rglob("*.*")}


def test_a_build_has_exactly_the_documented_files(unbuilt):
    unbuilt.build(engine="typst")
    own = ("sheets/{}.pdf", "keys/{}.pdf", "tex/sheets/{}.tex", "tex/keys/{}.tex")
    shared = {"exam.sqlite", "answers.csv", "answers.xlsx", "keys/answers.csv", "print/sheets.pdf"}
    ids = ("001", "002", "003")
    assert set(written(unbuilt.built)) == shared | {name.format(n) for name in own for n in ids}
    header = (unbuilt.built / "answers.csv").read_text().splitlines()[0]
    assert header == "id,name,variant,bar.sigma,bar.eta"
    sheet = text_of(unbuilt.built / "sheets" / "002.pdf")
    assert "Made-up Two" in sheet and unbuilt.variants()["002"] in sheet
    assert f"area {unbuilt.inputs('002')['A']} mm" in sheet
    joined = pypdfium2.PdfDocument((unbuilt.built / "print" / "sheets.pdf").read_bytes())
    assert "Made-up Two" in joined[2].get_textpage().get_text_range()
    assert str(unbuilt.root).encode() not in (unbuilt.built / "exam.sqlite").read_bytes()


def test_any_number_of_jobs_gives_the_same_files(tmp_path):
    one, two = Course(tmp_path / "one"), Course(tmp_path / "two")
    one.build("--count", 30, "--jobs", 1, engine="typst")
    two.build("--count", 30, "--jobs", 2, engine="typst")
    assert snapshot(one.built) == snapshot(two.built)
    assert len({str(one.inputs(student)) for student in one.variants()}) == 30


def test_the_exam_code_does_not_follow_from_the_seed(tmp_path):
    one, two = Course(tmp_path / "one"), Course(tmp_path / "two", EXAM.replace("4815", "1"))
    one.build(), two.build()
    assert one.query("SELECT code FROM exam") == two.query("SELECT code FROM exam")
    assert one.variants() != two.variants()


def test_faults_of_all_three_files_come_at_once(unbuilt):
    unbuilt.edit("exam.yaml", "title:", "papr: a4\ntitle:")
    unbuilt.edit("bar.yaml", "F/A", "F/B")
    unbuilt.edit("roster.csv", "003", "001")
    said = unbuilt.build(status=1)
    assert "exam.yaml:1" in said and "bar.yaml:9" in said and "roster.csv:4" in said
    assert not unbuilt.built.exists()


def test_roster_and_count_exclude_each_other(unbuilt):
    run("build", unbuilt.exam, "-o", unbuilt.built, status=2)
    unbuilt.build("--count", 2, "--roster", unbuilt.root / "roster.csv", status=2)


def test_a_late_student_is_the_only_one_printed(unbuilt):
    unbuilt.build(engine="typst")
    before, variants = written(unbuilt.built), unbuilt.variants()
    assert "up to date" in unbuilt.build(engine="typst")
    assert written(unbuilt.built) == before
    unbuilt.write("roster.csv", ROSTER.replace("email\n", "email\n004,Made-up Four,\n"))
    assert "1 new variant, 2 documents" in unbuilt.build(engine="typst")
    after = written(unbuilt.built)
    assert all(after[name] == inode for name, inode in before.items() if "/00" in name)
    assert variants.items() < unbuilt.variants().items()
    assert "Made-up Four" in text_of(unbuilt.built / "print" / "sheets.pdf")
    assert [row["id"] for row in rows(unbuilt.built / "answers.csv")] == [
        "004",
        "001",
        "002",
        "003",
    ]


def test_harmless_edits_only_reprint(course):
    variants = course.variants()
    course.grade({"001": course.bar("001")})
    course.edit("roster.csv", "002,Made-up Two", "2,Made-up Deux")
    assert "0 new variants, 2 documents" in course.build()
    course.edit("exam.yaml", "title: June", "title: July\ndate: 3 July")
    course.edit("bar.yaml", "steps:", "# A comment.\nsteps:")
    course.build()
    sheet = (course.built / "tex" / "sheets" / "002.tex").read_text("utf-8")
    assert "3 July" in sheet and "Deux" in sheet
    course.run("grade")
    assert course.variants() == variants and course.scores()["001"] == 5


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("bar.yaml", "to: 90000", "to: 20000"),
        ("exam.yaml", "seed: 4", "seed: 5"),
        ("exam.yaml", "bar.yaml", "beam.yaml"),
        ("exam.yaml", "pass_mark: 18", "pass_mark: 20"),
    ],
)
def test_an_edit_that_changes_problems_or_marks_is_refused(course, name, old, new):
    course.grade({"001": course.bar("001")})
    before = snapshot(course.built), course.dump()
    course.edit(name, old, new)
    said = course.build(status=1)
    assert name in said and "regrade" in said
    assert (snapshot(course.built), course.dump()) == before


def test_an_upgraded_library_changes_no_built_exam(tmp_path, monkeypatch):
    course = Course(tmp_path, EXAM.replace("bar.yaml", "bar"))
    monkeypatch.setattr(source, "_LIBRARY", tmp_path)
    course.build()
    course.edit("bar.yaml", "F/A", "2*F/A")
    course.write("roster.csv", LATE)
    course.build()
    course.grade({"004": course.bar("004")})
    assert course.scores()["004"] == 5


def test_a_redraw_keeps_answers_and_still_reads_old_sheets(course):
    old, late = course.variants(), course.bar("002")
    course.grade({"001": course.bar("001")})
    course.edit("exam.yaml", "seed: 4", "seed: 5")
    assert "001 had already answered" in course.build("--redraw")
    assert not set(old.values()) & set(course.variants().values())
    assert "0 new submissions" in course.run("grade", course.root / "typed.csv")
    new = {"variant": course.variants()["003"]} | course.bar("003")
    course.grade({"002": {"variant": old["002"]} | late, "003": new}, "more.csv")
    assert course.scores() == {"001": 5, "002": 5, "003": 5}


def test_a_redraw_after_a_change_of_wording_gives_the_same_numbers(course):
    variants = course.variants()
    course.edit("bar.yaml", "A bar of", "A rod of")
    course.build("--redraw")
    assert course.variants() == variants
    assert "A rod of" in (course.built / "tex" / "sheets" / "001.tex").read_text("utf-8")


def test_a_student_who_left_is_kept_and_reported(course):
    course.grade({"003": course.bar("003")})
    course.write("roster.csv", ROSTER.rpartition("003")[0])
    assert "No longer in the roster: 003 Made-up Three" in course.build(engine="typst")
    course.run("grade")
    assert course.scores()["003"] == 5 and (course.built / "sheets" / "003.pdf").exists()
    assert "Three" not in text_of(course.built / "print" / "sheets.pdf")


def test_tables_that_were_typed_into_are_never_replaced(course):
    one, two = course.bar("001"), course.bar("002")
    code = course.variants()["001"]
    course.edit("built/answers.csv", f"{code},,", f"{code},{','.join(one.values())}")
    book = openpyxl.load_workbook(course.built / "answers.xlsx")
    book.active["D3"], book.active["E3"] = two.values()
    book.save(course.built / "answers.xlsx")
    typed = {name: data for name, data in snapshot(course.built).items() if name.startswith("ans")}
    assert "typed into" not in course.build()
    course.write("roster.csv", LATE)
    assert "answers-2.csv" in course.build()
    assert typed.items() <= snapshot(course.built).items()
    code = course.variants()["004"]
    course.edit("built/answers-2.csv", f"{code},,", f"{code},{course.bar('004')['bar.sigma']},")
    course.run("grade")
    assert course.scores() == {"001": 5, "002": 5, "003": None, "004": 2}


def test_missing_files_are_made_again(tmp_path):
    course = Course(tmp_path, EXAM.replace("bar.yaml", "strain-life"), "id,name\n1,Made-up\n")
    course.build(engine="typst")
    before = snapshot(course.built)
    figure = next(name for name in before if "/figures/" in name)
    for name in ("sheets/1.pdf", figure, "print/sheets.pdf", "answers.xlsx", "keys/answers.csv"):
        (course.built / name).unlink()
    run(*course.build_arguments())
    assert snapshot(course.built) == before


def test_no_pdf_outlives_its_problem(unbuilt):
    unbuilt.build(engine="typst")
    unbuilt.edit("exam.yaml", "seed: 4", "seed: 5")
    unbuilt.build("--redraw", engine="none")
    assert not list(unbuilt.built.rglob("*.pdf"))


def test_a_file_that_cannot_be_replaced_leaves_the_earlier_build_whole(course, monkeypatch):
    before, variants, move = snapshot(course.built), course.variants(), Path.replace

    def locked(path, target):
        if path == course.built / "tex" / "sheets" / "002.tex":
            raise PermissionError(13, "In use", str(path))
        return move(path, target)

    course.edit("exam.yaml", "seed: 4", "seed: 5")
    monkeypatch.setattr(Path, "replace", locked)
    assert "002.tex" in course.build("--redraw", status=1)
    assert snapshot(course.built) == before and course.variants() == variants


@pytest.mark.skipif(os.name != "posix", reason="it sends POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_an_interrupted_build_leaves_the_earlier_one_whole(course, name):
    before = snapshot(course.built), course.dump()
    arguments = course.build_arguments("--count", 600, "--engine", "typst", "--jobs", 2)
    with subprocess.Popen(
        [sys.executable, "-m", "stepmark", *map(str, arguments)],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(course.built.glob(".building/new/sheets/*")):
            time.sleep(0.02)
        process.send_signal(getattr(signal, name))
        # The pipe closes only when the workers, which share it, are gone too.
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == {"SIGINT": 130, "SIGKILL": -9}[name]
    if name == "SIGKILL":
        assert "up to date" in course.build()
    assert snapshot(course.built) == before[0]
    assert len(course.variants()) == 3 and (name == "SIGKILL" or course.dump() == before[1])


def test_two_builds_do_not_run_at_once(course):
    with staging(course.built):
        assert "Another stepmark" in course.build(status=1)


def test_a_folder_with_other_sheets_is_refused(unbuilt):
    (unbuilt.built / "sheets").mkdir(parents=True)
    unbuilt.write("built/sheets/001.pdf", "mine")
    assert "not a built exam" in unbuilt.build(engine="typst", status=1)
    assert snapshot(unbuilt.built) == {"sheets/001.pdf": b"mine"}


def test_each_warning_comes_once(unbuilt):
    unbuilt.write("bar.yaml", BAR + "require: [eta > 2]\n")
    unbuilt.write("exam.yaml", EXAM + "    fixed: {F: 90000, A: 110}\n")
    unbuilt.edit("roster.csv", "Made-up Two", "Made-up 王")
    said = unbuilt.build(engine="typst")
    assert said.count("warning:") == 3
    assert "break this requirement" in said and "3 students share 1 different problem" in said
    assert "student: 002 Made-up 王\n  The fonts lack 王" in said


@pytest.mark.parametrize("engine", ["typst", pytest.param("latex", marks=needs_tex)])
def test_hostile_names_and_ids_stay_text_and_stay_inside(tmp_path, engine):
    people = {
        "../../evil": "Niccolò D'Angelo",
        "CON": "Łukasz Żółć",
        "a/b c": "R&D_50% #1 {x} $y$",
        "=1+1": "#set <b> *c*",
        "'; DROP TABLE students;--": "=HYPERLINK(1)",
    }
    course = Course(tmp_path / "course")
    with (course.root / "roster.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "name"), *people.items()])
    course.build(engine=engine)
    course.run("grade", course.built / "keys" / "answers.csv")
    course.run("export", "--to", "feedback")
    assert list(course.scores().values()) == [5] * 5
    assert course.marks()["; DROP TABLE students;--"]["name"] == "'=HYPERLINK(1)"
    for folder in ("sheets", "keys", "results/feedback"):
        texts = [text_of(path) for path in (course.built / folder).glob("*.pdf")]
        assert len(texts) == 5 and all(any(n in text for text in texts) for n in people.values())
    assert len([p for p in tmp_path.rglob("*") if not p.is_relative_to(course.built)]) == 5


@needs_tex
def test_a_tex_file_compiles_from_its_own_folder(tmp_path):
    course = Course(tmp_path, EXAM.replace("bar.yaml", "strain-life"))
    course.build("--count", 1)
    alone = shutil.copytree(course.built / "tex" / "keys", tmp_path / "alone")
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "001.tex"]
    subprocess.run(command, cwd=alone, check=True, capture_output=True)
    assert any((alone / "figures").iterdir()) and "Worked key" in text_of(alone / "001.pdf")


def test_a_pool_gives_each_student_one_of_its_templates(tmp_path):
    pool = (
        "id: either\n    points: 6\n    pool: [{template: bar.yaml}, {template: beam.yaml, ask: M}]"
    )
    course = Course(tmp_path, EXAM.replace("template: bar.yaml", pool))
    course.build("--count", 12)
    keys = rows(course.built / "keys" / "answers.csv")
    assert {(bool(r["either.sigma"]), bool(r["either.M"])) for r in keys} == {
        (True, False),
        (False, True),
    }
    course.run("grade", course.built / "keys" / "answers.csv")
    assert list(course.scores().values()) == [6] * 12
