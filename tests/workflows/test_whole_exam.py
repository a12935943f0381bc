"""An exam from hand-out to gradebook, by the command line alone."""

import csv
import ctypes
import io
import re
import zipfile
from xml.etree import ElementTree

import openpyxl
import pypdfium2
import pytest
from pypdfium2 import raw

from tests.workflows.course import EXAM, WITH_BEAM, Course, rows, run, snapshot, text_of


def typed_into(sheet, answers):
    """Type into the boxes from the top down with PDFium, as Chrome's viewer does."""
    document = pypdfium2.PdfDocument(sheet.read_bytes())
    document.init_forms()
    waiting = list(answers)
    for page in document:
        for number in range(raw.FPDFPage_GetAnnotCount(page)):
            box = raw.FPDFPage_GetAnnot(page, number)
            if waiting and not raw.FPDFAnnot_GetFlags(box) & raw.FPDF_ANNOT_FLAG_HIDDEN:
                assert raw.FORM_SetFocusedAnnot(document.formenv, box)
                text = ctypes.create_string_buffer((waiting.pop(0) + "\0").encode("utf-16-le"))
                raw.FORM_ReplaceSelection(
                    document.formenv, page, ctypes.cast(text, raw.FPDF_WIDESTRING)
                )
                raw.FORM_ForceToKillFocus(document.formenv)
            raw.FPDFPage_CloseAnnot(box)
    document.save(saved := io.BytesIO())
    document.close()
    return saved.getvalue()


def test_totals_agree_in_every_output(tmp_path):
    roster = "id,name,email\n" + "".join(
        f"00{n},Made-up {n},s{n}@example.edu\n" for n in (1, 2, 3, 4)
    )
    course = Course(tmp_path, WITH_BEAM, roster)
    course.build(engine="typst")
    results = course.built / "results"

    with zipfile.ZipFile(tmp_path / "returned.zip", "w") as returned:
        for who, slip, why in (("001", 1, "At the clamp"), ("002", 1.12, "#set $x$ \\input")):
            answers = [*course.bar(who, slip).values(), *course.moment(who).values(), why]
            sheet = course.built / "sheets" / f"{who}.pdf"
            returned.writestr(f"any name {slip}.pdf", typed_into(sheet, answers))
    book = openpyxl.load_workbook(course.built / "answers.xlsx")
    book.active["D4"], book.active["E4"] = course.bar("003", 1.5)["bar.sigma"], "smudged"
    book.save(course.built / "answers.xlsx")
    course.run("grade", tmp_path / "returned.zip")
    course.run("grade")
    assert course.scores() == {"001": 6, "002": 4, "003": 0, "004": None}
    assert "await review" in course.run("export", "--to", "moodle-grades")
    assert rows(results / "moodle-grades.csv") == []

    assert "out of date" in course.run("review", "003", "eta", "--score", 1.5, "--comment", "Half.")
    table = course.write("scores.csv", "id;step;score\n1;why;4\n2;why;0,5\n3;why;0\n")
    course.run("review", "--read", table)
    course.edit(
        "exam.yaml", "bar.yaml", "bar.yaml\n    steps: {sigma: {tolerance: 15%}, eta: {points: 5}}"
    )
    course.run("regrade", course.exam, "--apply")

    scores = {"001": 2 + 5 + 1 + 4, "002": 2 + 5 + 1 + 0.5, "003": 2.5}
    marks = {"001": 30, "002": 21, "003": 6}
    worksheet = course.write(
        "worksheet.csv",
        "Identifier,Full name,Email address,Grade,Maximum Grade,Feedback comments\n"
        + "".join(f"Participant {n},Made-up {n},s{n}@example.edu,,30.00,\n" for n in (1, 2, 3, 4)),
    )
    targets = ("feedback", "report", "marks", "moodle-grades", "canvas")
    assert "warning" not in course.run("export", *(x for to in targets for x in ("--to", to)))
    course.run("export", "--to", "moodle-worksheet", "--fill", worksheet)

    assert course.scores() == scores | {"004": None}
    workbook = list(openpyxl.load_workbook(results / "marks.xlsx").active.values)[1:4]
    assert [(r[0], r[-4], r[-2]) for r in workbook] == [(w, marks[w], scores[w]) for w in scores]
    for who, score in scores.items():
        assert (
            sum(float(r["score"]) for r in rows(results / "steps.csv") if r["id"] == who) == score
        )
        summary = f"Score: {score} of 12 points. Mark: {marks[who]}/30."
        assert summary in text_of(results / "feedback" / f"{who}.pdf")
    assert "#set $x$ \\input" in text_of(results / "feedback" / "002.pdf")
    assert "Half." in text_of(results / "feedback" / "003.pdf")
    assert not (results / "feedback" / "004.pdf").exists()
    grades = ["30", "21", "6"]
    assert [row["June"] for row in rows(results / "moodle-grades.csv")] == grades
    assert [row["June"] for row in rows(results / "canvas.csv")] == ["30", *grades, ""]
    assert [row["Grade"] for row in rows(results / "moodle-worksheet.csv")] == [*grades, ""]
    report = re.sub("<[^>]+>", " ", (results / "report.html").read_text("utf-8"))
    assert re.search(r"Mean\s+19(\.0)?\s+/ 30.*Median\s+21\s", report, re.I | re.S)


def quiz_export(course, attempts):
    """What Moodle would give for questions of moodle.xml: (who, hour, variant's owner, answers)."""
    questions = ElementTree.parse(course.built / "moodle.xml").findall("question[@type='cloze']")
    texts = [question.findtext("questiontext/text") for question in questions]
    header = "Last name,First name,Email address,Status,Completed,Question 1,Response 1"
    with (course.root / "responses.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(header.split(","))
        for who, hour, owner, answers in attempts:
            text = next(text for text in texts if course.variants()[owner] in text)
            parts = ["", *answers.values()]
            assert len(re.findall(r"\{\d*:[A-Z]+", text)) == len(parts)
            response = "; ".join(f"part {n}: {part}" for n, part in enumerate(parts, 1))
            when, plain = f"12 June 2025 {hour}:00 AM", re.sub(r"<[^>]+>|\{.*?\}", " ", text)
            table.writerow(
                [who, "Made-up", f"{who}@example.edu", "Finished", when, plain, response]
            )
    return course.root / "responses.csv"


def test_a_moodle_quiz_is_marked_against_the_variants_that_moodle_dealt(course):
    course.run("export", "--to", "moodle-xml")
    attempts = [
        ("one", 9, "003", course.bar("003", slip=1.3)),
        ("two", 11, "001", course.bar("001") | {"bar.eta": ""}),
        ("two", 10, "002", course.bar("002")),
    ]
    assert "submitted 2 times" in course.run("grade", quiz_export(course, attempts))
    assert course.scores() == {"001": 3, "002": 2, "003": None}
    assert course.step("001", "bar.eta")["variant"] == course.variants()["003"]


def test_a_quiz_without_a_roster_enrols_those_who_sat_it(unbuilt):
    course = unbuilt
    course.build("--count", 4)
    course.write("exam.yaml", EXAM + "    steps: {sigma: {ask: false}}\n")
    course.run("regrade", course.exam, "--apply")
    assert "dropped a step" in course.run("export", "--to", "moodle-xml")
    attempts = [("ada", 9, "002", course.bar("002")), ("bo", 9, "002", course.bar("002", 1.3))]
    for _ in range(2):
        course.run("grade", quiz_export(course, attempts))
        assert course.scores() == {"ada@example.edu": 3, "bo@example.edu": 3}
    assert "warning" not in course.build("--count", 5)
    course.run("review", "bo@example.edu", "eta", "--score", 1)
    course.run("export", "--to", "feedback")
    assert "Score: 1 of 3" in text_of(course.built / "results" / "feedback" / "bo@example.edu.pdf")


def test_a_moodle_id_is_never_taken_for_the_number_of_a_sheet(unbuilt):
    course = unbuilt
    course.build("--count", 3)
    course.run("export", "--to", "moodle-xml")
    course.grade({"002": course.bar("002", 1.3)})
    attempts = [(who, 9, "001", course.bar("001")) for who in ("ada", "bo", "3")]
    lines = quiz_export(course, attempts).read_text("utf-8")
    for start, number in (("Last name,", "ID number"), ("ada,", "2"), ("bo,", "4"), ("3,", "")):
        lines = re.sub(f"^{start}", f"{number},{start}", lines, flags=re.MULTILINE)
    responses = course.write("responses.csv", lines)
    assert "enrolled as moodle-2" in course.run("grade", responses)
    assert "No sheet is numbered 004" in course.build("--count", 5)
    assert "0 new submissions" in course.run("grade", responses)
    assert course.scores() == {"002": 3, "moodle-2": 5, "4": 5, "3@example.edu": 5}
    course.run("export", "--to", "moodle-grades")
    sent = rows(course.built / "results" / "moodle-grades.csv")
    assert {row["Email address"]: row["ID number"] for row in sent}["ada@example.edu"] == "2"


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (("--to", "marks", "-o", "built/answers.csv"), "exam's own files"),
        (("--to", "report", "-o", "built/exam.sqlite"), "exam's own files"),
        (("--to", "moodle-worksheet"), "--fill"),
        (("--to", "feedback", "--student", "003"), "no answers"),
    ],
)
def test_an_export_that_would_do_harm_or_nothing_is_refused(course, monkeypatch, options, said):
    course.grade({"001": course.bar("001")})
    before = snapshot(course.built)
    monkeypatch.chdir(course.root)
    assert said in course.run("export", *options, status=1)
    assert snapshot(course.built) == before


def test_the_demo_runs_twice_and_its_keys_earn_full_marks(tmp_path):
    said, folder = run("demo", tmp_path / "demo"), tmp_path / "demo"
    assert "made-up" in said and "6 marked, 1 awaiting review, 1 absent" in said
    for name in ("sheets/1003.pdf", "results/feedback/1003.pdf", "results/report.html"):
        assert str(folder / name) in said and (folder / name).exists()
    verdicts = {row["verdict"] for row in rows(folder / "results" / "steps.csv")}
    assert verdicts == {
        "correct",
        "follow_through",
        "known_mistake",
        "wrong",
        "blank",
        "unreadable",
    }
    before = snapshot(folder)
    assert run("demo", folder) == said and snapshot(folder) == before
    run("grade", folder, folder / "keys" / "answers.csv")
    assert [row["score"] for row in rows(folder / "results" / "marks.csv")] == ["30"] * 8


def test_the_demo_leaves_other_folders_alone(course):
    before = snapshot(course.root)
    assert "not an earlier demo" in run("demo", course.root, status=1)
    assert snapshot(course.root) == before
