"""Time each job against its baseline, in one run. docs/benchmarks.md describes the method."""

import argparse
import compileall
import csv
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random

import stepmark
from benchmarks import sympy_baseline
from stepmark.grader.simulation import can_slip, random_habit, write_paper
from stepmark.solutions.solution import Solution
from stepmark.store.records import read_handouts
from stepmark.workflows.built import BuiltExam, solve_variant

EXAM = """\
title: Benchmark
seed: 48151623
exercises: [{template: miner-spectrum}, {template: crankshaft}, {template: strain-life}]
"""
STEPMARK = (sys.executable, "-m", "stepmark")
ROUNDS = 3
"""A job is timed this often, between the parts of its baseline: a machine's speed drifts."""
Row = tuple[str, str, str, str, str]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float = 0.0


def memory_of(root: int) -> float:
    """The resident megabytes of a process and its descendants together."""
    listing = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,rss="], text=True)
    rows = [tuple(map(int, line.split())) for line in listing.splitlines()]
    family = {root}
    for _ in range(3):
        family |= {pid for pid, parent, _ in rows if parent in family}
    return sum(size for pid, _, size in rows if pid in family) * 1024 / 1e6


def run(*command: object, cwd: Path | None = None, watch: bool = False) -> Cost:
    start, peak = time.perf_counter(), 0.0
    words = [str(word) for word in command]
    with subprocess.Popen(words, cwd=cwd, stdout=subprocess.DEVNULL) as process:
        while watch and process.poll() is None:
            peak = max(peak, memory_of(process.pid))
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.5)
    if process.returncode:
        raise SystemExit(f"Failed: {' '.join(words)}")
    return Cost(time.perf_counter() - start, peak)


def timed(job: Callable[[], object]) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def evaluate_all(work: list[tuple]) -> None:
    for step in work:
        sympy_baseline.evaluate(*step)


def faster(job: str, seconds: float, baseline: float, target: int) -> Row:
    return (
        job,
        f"{seconds:.2f} s",
        f"{baseline:.2f} s",
        f"{baseline / seconds:.1f}× as fast",
        f"{target}×",
    )


class Bench:
    def __init__(self, scratch: Path, students: int) -> None:
        self.scratch, self.students = scratch, students
        self.watch = False
        """Whether to follow memory, which itself takes some CPU from the job."""
        (scratch / "exam.yaml").write_text(EXAM)

    def build(self, name: str, students: int, *options: str) -> Cost:
        roster = self.scratch / "roster.csv"
        roster.write_text("id,name\n" + "".join(f"{n},Made-up {n}\n" for n in range(students)))
        command = ("build", "exam.yaml", "--roster", roster, "-o", name, *options)
        return run(*STEPMARK, *command, cwd=self.scratch, watch=self.watch)

    def write_papers(self, name: str) -> list[Solution]:
        """Every box is filled in, and half of the exercises have a slip."""
        rows, solutions = [], []
        with BuiltExam(self.scratch / name) as built:
            for handout in read_handouts(built.database).values():
                rng, row = Random(handout.student), {"id": handout.student}
                for exercise, solution in solve_variant(built.exam(), handout.variant):
                    slip = rng.choice(can_slip(solution)) if rng.random() < 0.5 else None
                    paper = write_paper(solution, rng, random_habit(rng), slip)
                    row |= {f"{exercise}.{step}": answer for step, answer in paper.items()}
                    solutions.append(solution)
                rows.append(row)
        with (self.scratch / "papers.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
            writer.writeheader()
            writer.writerows(rows)
        return solutions

    def grade(self, name: str) -> Cost:
        """Of a copy of the exam's file, so that it can be done again."""
        folder = Path(tempfile.mkdtemp(dir=self.scratch))
        shutil.copy(self.scratch / name / "exam.sqlite", folder)
        return run(*STEPMARK, "grade", folder, "papers.csv", cwd=self.scratch, watch=self.watch)

    def building(self) -> Iterator[Row]:
        count = self.students
        pdflatex = ("pdflatex", "-interaction=batchmode", f"-output-directory={self.scratch}")
        typsts, latexes, baseline = [], [], 0.0
        for turn in range(ROUNDS):
            for name, times in (("typst", typsts), ("latex", latexes)):
                shutil.rmtree(self.scratch / name, ignore_errors=True)
                times.append(self.build(name, count, "--engine", name).seconds)
            for path in sorted(self.scratch.glob("typst/tex/*/*.tex"))[turn::ROUNDS]:
                baseline += run(*pdflatex, path.name, cwd=path.parent).seconds
        typst, latex = statistics.mean(typsts), statistics.mean(latexes)
        yield faster(f"Build {count} students", typst, baseline, 5)
        yield faster("The same with `--engine latex`", latex, baseline, 3)
        again = self.build("typst", count + 1).seconds
        yield faster("Build again with one student added", again, typst, 5)
        for engine in ("typst", "latex"):
            size = max(path.stat().st_size for path in self.scratch.glob(f"{engine}/sheets/*.pdf"))
            yield f"Largest sheet, {engine}", f"{size / 1000:.0f} kB", "", "", "under 300 kB"

    def grading(self) -> Iterator[Row]:
        self.build("graded", count := 5 * self.students, "--engine", "none")
        solutions = self.write_papers("graded")
        work = [step for solution in solutions for step in sympy_baseline.work_of(solution)]
        times, baseline = [], 0.0
        for turn in range(ROUNDS):
            times.append(self.grade("graded").seconds)
            baseline += timed(partial(evaluate_all, work[turn::ROUNDS]))
        yield faster(f"Grade {count} papers", statistics.mean(times), baseline, 10)

    def whole_job(self, students: int) -> tuple[Cost, Cost]:
        building = self.build(name := f"class-{students}", students)
        self.write_papers(name)
        return building, self.grade(name)

    def scaling(self) -> Iterator[Row]:
        self.watch = True
        small, large = map(self.whole_job, (self.students, 10 * self.students))
        self.watch = False
        one, ten = (sum(cost.seconds for cost in costs) for costs in (small, large))
        job = f"Build and grade {10 * self.students} students"
        yield job, f"{ten:.0f} s", f"{one:.1f} s", f"{ten / one:.1f}× the time", "at most 11×"
        peak = max(cost.megabytes for cost in large)
        yield "Its peak memory, all processes", f"{peak:.0f} MB", "", "", "under 1 GB"

    def starting(self) -> Iterator[Row]:
        commands = ((*STEPMARK, "--help"), (sys.executable, "-c", "import sympy"))
        own, baseline = (statistics.median(run(*c).seconds for _ in range(9)) for c in commands)
        yield faster("`stepmark --help`", own, baseline, 1)

    def marking(self) -> Iterator[Row]:
        (short, few), (long, many) = map(marking_time, (4, 40))
        ratio = f"{long / short:.1f}× the time"
        job = f"Mark a Miner spectrum of 80 blocks ({many} steps)"
        baseline = f"{1000 * short:.1f} ms for 8 ({few} steps)"
        yield job, f"{1000 * long:.1f} ms", baseline, ratio, f"about {many / few:.1f}×"


def marking_time(amplitudes: int) -> tuple[float, int]:
    """The mean time for a paper with one slip, and its number of steps."""
    template, rng = stepmark.load_template("miner-spectrum"), Random(0)
    inputs = {"sigma_R": 900, "sigma_S": 750, "sigma_D": 400, "sigma_m": [75, 100]}
    inputs |= {"sigma_a": [390 + 200 * n / amplitudes for n in range(amplitudes)]}
    solution = stepmark.solve(template, inputs := inputs | {"n": [[500] * amplitudes] * 2})
    slips = can_slip(solution)
    papers = [write_paper(solution, rng, random_habit(rng), rng.choice(slips)) for _ in range(200)]
    stepmark.mark(template, inputs, papers[0])
    seconds = timed(lambda: [stepmark.mark(template, inputs, paper) for paper in papers])
    return seconds / len(papers), len(solution.steps)


def main() -> None:
    parts = ("building", "grading", "scaling", "starting", "marking")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=parts)
    parser.add_argument("--students", type=int, default=200)
    options = parser.parse_args()
    # As pip does for an installed package, and so for SymPy.
    compileall.compile_dir(Path(stepmark.__file__).parent, quiet=1)
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Job | Measured | Baseline | Ratio | Target |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options.students)
        for part in options.only or parts:
            for row in getattr(bench, part)():
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
