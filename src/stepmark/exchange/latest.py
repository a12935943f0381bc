"""Which of a student's answers count, when they have submitted more than once."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from stepmark.exchange.submissions import Answer, Submission


@dataclass(frozen=True)
class Attempt:
    """The answers to one exercise by step id, and the code of the variant that they answer."""

    variant: str
    answers: dict[str, Answer]


def in_order(submissions: Sequence[Submission]) -> list[Submission]:
    """As they came in, except that those with a time take each other's places by it."""
    timed = iter(sorted((s for s in submissions if s.time), key=lambda s: s.time or datetime.min))
    return [next(timed) if submission.time else submission for submission in submissions]


def latest_attempts(submissions: Sequence[Submission]) -> dict[str, Attempt]:
    """By exercise. A step's last answer counts, and another variant starts the exercise afresh."""
    attempts: dict[str, Attempt] = {}
    for submission in in_order(submissions):
        for exercise, variant in submission.variants:
            if exercise not in attempts or attempts[exercise].variant != variant:
                attempts[exercise] = Attempt(variant, {})
        for answer in submission.answers:
            exercise, _, step = answer.column.partition(".")
            attempts[exercise].answers[step] = answer
    return attempts
