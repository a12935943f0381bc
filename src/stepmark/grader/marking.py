"""What the grader gives back."""

import math
from dataclasses import dataclass, fields
from enum import StrEnum
from operator import attrgetter
from typing import Any


class Verdict(StrEnum):
    CORRECT = "correct"
    FOLLOW_THROUGH = "follow_through"
    KNOWN_MISTAKE = "known_mistake"
    WRONG = "wrong"
    BLANK = "blank"
    UNREADABLE = "unreadable"
    MANUAL = "manual"


@dataclass(frozen=True, slots=True)
class StepMark:
    """`value` is the answer as it was read, and `mistake` the id of the mistake that it fits."""

    id: str
    verdict: Verdict
    score: float
    max_score: float
    message: str
    needs_review: bool = False
    value: float | str | None = None
    mistake: str | None = None
    follows: tuple[str, ...] = ()
    """The lost steps that a follow-through answer rests on."""

    def __reduce__(self) -> tuple[Any, ...]:
        """A class's marks travel between processes, and a dataclass's own way is slow."""
        return type(self), _fields(self)

    def to_dict(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "verdict": self.verdict.value,
            "score": self.score,
            "max_score": self.max_score,
            "message": self.message,
            "needs_review": self.needs_review,
            "mistake": self.mistake,
            "follows": list(self.follows),
        }


_fields = attrgetter(*(field.name for field in fields(StepMark)))


@dataclass(frozen=True)
class Marking:
    """The marks of the asked steps, in the order of the sheet. `marking["Kf"]` is one of them."""

    steps: tuple[StepMark, ...]

    @property
    def score(self) -> float:
        return round(math.fsum(step.score for step in self.steps), 9)

    @property
    def max_score(self) -> float:
        return round(math.fsum(step.max_score for step in self.steps), 9)

    @property
    def pending(self) -> float:
        """The points that wait for a person."""
        return round(math.fsum(s.max_score for s in self.steps if s.verdict is Verdict.MANUAL), 9)

    def __contains__(self, step_id: object) -> bool:
        return any(step.id == step_id for step in self.steps)

    def __getitem__(self, step_id: str) -> StepMark:
        for step in self.steps:
            if step.id == step_id:
                return step
        raise KeyError(step_id)

    def to_dict(self) -> dict[str, Any]:
        return {
            "score": self.score,
            "max_score": self.max_score,
            "pending": self.pending,
            "steps": [step.to_dict() for step in self.steps],
        }
