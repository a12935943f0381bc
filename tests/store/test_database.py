import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from stepmark.store import database, schema
from tests.workflows.course import Course, rows, run

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format-1"


@pytest.fixture
def course(tmp_path):
    course = Course(tmp_path)
    course.build()
    return course


def test_an_exam_of_format_1_opens_and_gives_the_same_marks(tmp_path):
    shutil.copy(FORMAT_1 / "exam.sqlite", tmp_path)
    run("grade", tmp_path)
    marks = rows(tmp_path / "results" / "marks.csv")
    assert [(r["id"], r["status"], r["score"], r["max_score"], r["mark"]) for r in marks] == [
        ("001", "marked", "12", "12", "30"),
        ("002", "pending", "5", "12", "13"),
        ("003", "absent", "", "12", ""),
    ]
    assert "Well argued." in run("review", tmp_path, "001", "why")
    assert "points: 4" in run("regrade", tmp_path, "--history")
    assert "Wrote" in run("export", tmp_path, "--to", "feedback")


def test_a_newer_format_is_refused_untouched(course):
    course.query("PRAGMA user_version = 2")
    before = (course.built / "exam.sqlite").read_bytes()
    assert "has format 2" in course.run("grade", status=1)
    assert "Upgrade" in course.build(status=1)
    assert (course.built / "exam.sqlite").read_bytes() == before


def test_an_older_format_is_migrated_once(course, monkeypatch):
    monkeypatch.setattr(schema, "FORMAT", 2)
    monkeypatch.setitem(schema.MIGRATIONS, 1, ("CREATE TABLE later (x)",))
    course.run("grade"), course.run("grade")
    assert course.query("PRAGMA user_version") == [(2,)]
    assert course.query("SELECT * FROM later") == []


def test_foreign_and_damaged_files_are_refused(course):
    path = course.built / "exam.sqlite"
    whole = path.read_bytes()
    for data in (b"not a database, whatever its name" * 10, whole[: len(whole) // 3]):
        path.write_bytes(data)
        assert "damaged" in course.run("grade", status=1)
    path.unlink()
    course.query("CREATE TABLE theirs (x)")
    assert "not an exam that stepmark built" in course.build(status=1)


def test_a_writer_holds_up_no_reader_and_is_named_to_another_writer(course, monkeypatch):
    monkeypatch.setattr(database, "_BUSY_SECONDS", 0.05)
    with closing(sqlite3.connect(course.built / "exam.sqlite", isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert "Nothing awaits" in course.run("review")
        assert "Another program" in course.grade({"001": {"bar.eta": "1"}}, status=1)


_STALLING = """
import sys, time
from stepmark.cli import main
from stepmark.store import submissions

def insert(database, encoded, real=submissions._insert):
    if (kept := real(database, encoded)).number == 2:
        print("midway", flush=True)
        time.sleep(600)
    return kept

submissions._insert = insert
main()
"""


def test_a_killed_import_leaves_none_of_it(course):
    before, answers = course.dump(), course.built / "keys" / "answers.csv"
    command = [sys.executable, "-c", _STALLING, "grade", course.built, answers]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        said = process.stdout.readline()
        process.kill()
    assert said == "midway\n" and course.dump() == before
    assert "3 new submissions" in course.run("grade", answers)
