"""A small exam whose answers can be worked out by hand, run through the command line."""

import csv
import io
import json
import sqlite3
from contextlib import closing

import pypdfium2
from typer.testing import CliRunner

from stepmark.cli.app import app

BAR = """\
id: bar
title: Bar
statement: A bar of area {{ A }} carries {{ F }}. Its strength is {{ R }}.
inputs:
  F: {unit: N, from: 10000, to: 90000, step: 100}
  A: {unit: mm^2, from: 110, to: 390, step: 1}
  R: {unit: MPa, value: 900}
steps:
  sigma: {formula: F/A, unit: MPa, points: 2}
  eta: {formula: R/sigma, points: 3}
  area: {formula: 2*A, unit: mm^2, ask: false}
"""
BEAM = """\
id: beam
title: Beam
statement: A cantilever of length {{ L }} carries {{ P }} at its end.
inputs:
  P: {unit: N, from: 110, to: 990, step: 10}
  L: {unit: m, from: 2, to: 9, step: 1}
steps:
  M: {formula: P*L, unit: N*m}
  why:
    label: Where does it break, and why?
    rubric: [{points: 1, for: At the clamp}, {points: 3, for: The moment is greatest there}]
"""
EXAM = """\
title: June
seed: 48151623
scale: {out_of: 30, round_to: 1, pass_mark: 18}
exercises:
  - template: bar.yaml
"""
WITH_BEAM = EXAM + "  - template: beam.yaml\n"
ROSTER = """\
id,name,email
001,Made-up One,one@example.edu
002,Made-up Two,two@example.edu
003,Made-up Three,three@example.edu
"""


def run(*arguments, status=0):
    result = CliRunner().invoke(app, [str(a) for a in arguments], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def rows(path):
    return list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig"), newline="")))


def text_of(path):
    pages = pypdfium2.PdfDocument(path.read_bytes())
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())


def snapshot(folder):
    """Every file but the database, whose bytes hold times."""
    files = (p for p in folder.rglob("*") if p.is_file() and "sqlite" not in p.name)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


class Course:
    def __init__(self, root, exam=EXAM, roster=ROSTER):
        self.root, self.built, self.exam = root, root / "built", root / "exam.yaml"
        root.mkdir(exist_ok=True)
        texts = {"bar.yaml": BAR, "beam.yaml": BEAM, "exam.yaml": exam, "roster.csv": roster}
        for name, text in texts.items():
            self.write(name, text)

    def write(self, name, text):
        (self.root / name).write_text(text, "utf-8")
        return self.root / name

    def edit(self, name, old, new):
        text = (self.root / name).read_text("utf-8")
        assert old in text
        self.write(name, text.replace(old, new))

    def build_arguments(self, *options):
        who = () if "--count" in options else ("--roster", self.root / "roster.csv")
        return ["build", self.exam, *who, "-o", self.built, *options]

    def build(self, *options, engine="none", status=0):
        return run(*self.build_arguments("--engine", engine, *options), status=status)

    def run(self, command, *arguments, status=0):
        return run(command, self.built, *arguments, status=status)

    def grade(self, answers, name="typed.csv", status=0):
        """`answers` are by student and then by column."""
        columns = list(dict.fromkeys(column for own in answers.values() for column in own))
        with (self.root / name).open("w", encoding="utf-8", newline="") as file:
            table = csv.DictWriter(file, ["id", *columns])
            table.writeheader()
            table.writerows({"id": who} | own for who, own in answers.items())
        return self.run("grade", self.root / name, status=status)

    def query(self, statement, *values):
        with closing(sqlite3.connect(self.built / "exam.sqlite")) as connection, connection:
            return connection.execute(statement, values).fetchall()

    def dump(self):
        with closing(sqlite3.connect(self.built / "exam.sqlite")) as connection:
            return list(connection.iterdump())

    def variants(self):
        return dict(self.query("SELECT id, variant FROM students"))

    def inputs(self, student):
        query = "SELECT problems FROM variants WHERE code = ?"
        problems = json.loads(self.query(query, self.variants()[student])[0][0])
        return {name: value for problem in problems for name, value in problem["inputs"].items()}

    def bar(self, student, slip=1.0):
        """The answers of a student whose stress is `slip` times the right one."""
        given = self.inputs(student)
        sigma = given["F"] / given["A"] * slip
        return {"bar.sigma": f"{sigma:.4f}", "bar.eta": f"{900 / sigma:.4f}"}

    def moment(self, student):
        given = self.inputs(student)
        return {"beam.M": str(given["P"] * given["L"])}

    def marks(self):
        return {row["id"]: row for row in rows(self.built / "results" / "marks.csv")}

    def scores(self):
        return {who: float(r["score"]) if r["score"] else None for who, r in self.marks().items()}

    def step(self, student, column):
        found = rows(self.built / "results" / "steps.csv")
        return next(row for row in found if (row["id"], row["step"]) == (student, column))
