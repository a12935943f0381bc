"""A student's marks: the automatic ones, with a person's put over them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from stepmark.exchange.roster import Student
from stepmark.generator.variants import Problem, solve_problem
from stepmark.grader.marking import StepMark
from stepmark.solutions.solution import Solution
from stepmark.store.overrides import Override
from stepmark.store.revisions import Revision
from stepmark.templates.exam import Scale
from stepmark.workflows.built import exam_of


class StepResult(NamedTuple):
    """`score` is the one that counts, and `reason` says why it awaits a person, if it does.

    An `override` that was given for another answer is `stale`: it is shown, but does not count.
    """

    column: str
    answer: str
    automatic: StepMark
    score: float
    reason: str = ""
    override: Override | None = None
    stale: bool = False

    @property
    def max_score(self) -> float:
        return self.automatic.max_score

    @property
    def pending(self) -> bool:
        return bool(self.reason)

    @property
    def by_person(self) -> bool:
        return self.override is not None and self.override.score is not None and not self.stale

    @property
    def comment(self) -> str:
        return self.override.comment if self.override and not self.stale else ""


@dataclass(frozen=True)
class ExerciseResult:
    """`variant` is the code of the one that was answered, which in Moodle is anyone's."""

    variant: str
    problem: Problem
    revision: Revision
    steps: tuple[StepResult, ...]

    @property
    def id(self) -> str:
        return self.problem.exercise

    @cached_property
    def score(self) -> float:
        return round(math.fsum(step.score for step in self.steps), 9)

    @cached_property
    def max_score(self) -> float:
        return round(math.fsum(step.max_score for step in self.steps), 9)

    def solution(self) -> Solution:
        return solution_of(self.revision, self.problem)


@dataclass(frozen=True)
class Result:
    """The figures of an `absent` student mean nothing, and no output shows them."""

    student: Student
    exercises: tuple[ExerciseResult, ...]
    absent: bool
    scale: Scale

    @property
    def steps(self) -> list[StepResult]:
        return [step for exercise in self.exercises for step in exercise.steps]

    @cached_property
    def status(self) -> Literal["absent", "pending", "marked"]:
        if self.absent:
            return "absent"
        return "pending" if any(step.reason for step in self.steps) else "marked"

    @property
    def score(self) -> float:
        return round(math.fsum(exercise.score for exercise in self.exercises), 9)

    @property
    def max_score(self) -> float:
        return round(math.fsum(exercise.max_score for exercise in self.exercises), 9)

    @property
    def mark(self) -> float:
        return self.scale.mark(self.score, self.max_score)

    @property
    def passed(self) -> bool | None:
        return self.scale.passes(self.mark)


def solution_of(revision: Revision, problem: Problem) -> Solution:
    exercise = next(e for e in exam_of(revision).exercises if e.id == problem.exercise)
    return solve_problem(exercise, problem, verify=False)
