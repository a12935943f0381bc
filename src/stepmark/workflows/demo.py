"""The whole job on a made-up class."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from random import Random

from stepmark.errors import Fault, InputError
from stepmark.exchange.answer_forms import answers_csv
from stepmark.grader.simulation import CannotHappen, can_slip, random_habit, write_paper
from stepmark.solutions.solution import Solution
from stepmark.workflows.build import BuildOptions, build
from stepmark.workflows.built import BuiltExam
from stepmark.workflows.export import report_html, write_feedback
from stepmark.workflows.grade import EXPORTED, RESULTS, grade
from stepmark.workflows.results import Result
from stepmark.workflows.staging import write_whole
from stepmark.workflows.workers import Advance, unwatched

_MARKER = "DEMO.txt"
_ABOUT = "stepmark demo wrote this folder. Its students and their answers are made up.\n"
_EXAM = """\
title: {{en: Machine design (demo), it: Costruzione di macchine (demo)}}
institution: Made-up class
language: {language}
seed: stepmark-demo
scale: {{out_of: 30, round_to: 1, pass_mark: 18}}
exercises:
  - template: miner-spectrum
    points: 12
  - template: crankshaft
    points: 12
  - template: strain-life
    points: 6
"""
# What happens to each student in each of the three exercises.
_CLASS = {
    "One": ("right", "right", "right"),
    "Two": ("slip", "right", "right"),
    "Three": ("right", "mistake", "mistake"),
    "Four": ("mistake", "slip", "blank"),
    "Five": ("right", "slip", "unreadable"),
    "Six": ("unfinished", "unfinished", "mistake"),
    "Seven": ("slip", "unfinished", "slip"),
    "Eight": (),
}


@dataclass(frozen=True)
class Demo:
    results: list[Result]
    warnings: list[Fault]


def run_demo(folder: Path, language: str = "en", advance: Advance = unwatched) -> Demo:
    """Running it again keeps what was edited, scored or corrected in the folder."""
    marker = folder / _MARKER
    is_demo = marker.is_file() and marker.read_bytes() == _ABOUT.encode()
    if folder.exists() and not is_demo and (folder.is_file() or any(folder.iterdir())):
        message = "This is not an earlier demo, and the demo would write into it."
        raise InputError(Fault(message, "Name a new or empty folder.", str(folder)))
    exam, roster, answers = (folder / n for n in ("exam.yaml", "roster.csv", "simulated.csv"))
    rows = (f"{number},Made-up Student {name}\n" for number, name in enumerate(_CLASS, 1001))
    texts = {
        marker: _ABOUT,
        exam: _EXAM.format(language=language),
        roster: "id,name\n" + "".join(rows),
    }
    for path, text in texts.items():
        if not path.exists():
            write_whole(path, text.encode())
    warnings = list(build(exam, roster, folder, BuildOptions(), advance).warnings)
    with BuiltExam(folder) as built:
        if not answers.exists():
            write_whole(answers, _simulate(built))
        graded = grade(built, [answers])
        results = folder / RESULTS
        write_feedback(built, graded.results, results / EXPORTED["feedback"], advance=advance)
        write_whole(results / EXPORTED["report"], report_html(built, graded.results).encode())
    return Demo(graded.results, [*warnings, *graded.collected.refused])


def _simulate(built: BuiltExam) -> bytes:
    values = {}
    for student, stories in zip(built.students(), _CLASS.values(), strict=False):
        rng, handout = Random(student.id), built.handout(student.id)
        solved = built.sheet_solutions(handout) if handout else []
        values[student.id] = {
            f"{exercise}.{step}": text
            for (exercise, solution), story in zip(solved, stories, strict=False)
            for step, text in _answers(solution, story, rng).items()
        }
    return answers_csv(built.blueprint(), values)


def _answers(solution: Solution, story: str, rng: Random) -> dict[str, str]:
    habit, numbers = random_habit(rng), can_slip(solution)
    early = [cell for cell in numbers[: len(numbers) // 2] if not cell.step.is_reading]
    for cell in early if story == "slip" else ():
        with suppress(CannotHappen):
            return write_paper(solution, rng, habit, slip=cell)
    for cell in numbers if story == "mistake" else ():
        for mistake in cell.step.mistakes:
            with suppress(CannotHappen):
                return write_paper(solution, rng, habit, mistake=(cell, mistake))
    answers = write_paper(solution, rng, habit)
    if story == "unreadable":
        answers[numbers[-1].id] = "see my sketch"
    written = {"blank": 0, "unfinished": len(answers) // 3}.get(story, len(answers))
    return dict(list(answers.items())[:written])
