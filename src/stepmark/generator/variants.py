"""Deal an exam: for each student, one problem of each exercise."""

import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from stepmark.generator.chance import below, pick
from stepmark.generator.draw import draw, fingerprint
from stepmark.solutions.solution import Solution, solve
from stepmark.templates.exam import Exam, Exercise
from stepmark.templates.values import Inputs

# No letter or digit that could be taken for another, and no vowels, so no words or exponents.
_LETTERS = "BCDFGHJKMNPQRTVWXY"
_CODE_LENGTH = 6


@dataclass(frozen=True)
class Problem:
    """`member` says which template of the exercise's pool, counting from 0."""

    exercise: str
    member: int
    inputs: Inputs


@dataclass(frozen=True)
class Variant:
    """One student's exam. Its code changes whenever one of its numbers does."""

    code: str
    problems: tuple[Problem, ...]


def solve_problem(exercise: Exercise, problem: Problem, verify: bool = True) -> Solution:
    template = exercise.settings[problem.member].template
    return solve(template, problem.inputs, exercise.points, verify)


class Dealer:
    """A variant follows from the exam's seed, the student's id and the exercises' ids.

    Only where it would repeat a problem already dealt does the student get their next draw, so
    deal in the roster's order, after telling the dealer of the variants already handed out.
    """

    def __init__(self, exam: Exam, handed_out: Iterable[Variant] = ()) -> None:
        self.exam = exam
        self._taken: dict[tuple[str, int], set[str]] = defaultdict(set)
        self._codes: set[str] = set()
        for variant in handed_out:
            self._note(variant)

    def deal(self, student_id: str) -> Variant:
        problems = tuple(self._problem(exercise, student_id) for exercise in self.exam.exercises)
        numbers = json.dumps([vars(problem) for problem in problems], sort_keys=True)
        attempt = 0
        while (code := _code(self.exam.seed, student_id, numbers, attempt)) in self._codes:
            attempt += 1
        self._note(variant := Variant(code, problems))
        return variant

    def _problem(self, exercise: Exercise, student_id: str) -> Problem:
        seed = "\x1f".join((self.exam.seed, student_id, exercise.id))
        member = below(len(exercise.settings), seed, "pool")
        setting = exercise.settings[member]
        inputs = draw(setting.template, seed, setting.fixed, self._taken[exercise.id, member])
        return Problem(exercise.id, member, inputs)

    def _note(self, variant: Variant) -> None:
        self._codes.add(variant.code)
        exercises = {exercise.id: exercise.settings for exercise in self.exam.exercises}
        for problem in variant.problems:
            if problem.member < len(settings := exercises.get(problem.exercise, ())):
                mark = fingerprint(settings[problem.member].template, problem.inputs)
                self._taken[problem.exercise, problem.member].add(mark)


def _code(*labels: object) -> str:
    return "".join(pick(_LETTERS + "34679" * bool(n), *labels, n) for n in range(_CODE_LENGTH))
