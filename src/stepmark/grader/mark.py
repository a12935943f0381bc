"""Mark a student's answers against a variant's key."""

from collections.abc import Mapping

from stepmark.errors import Fault, InputError, suggest
from stepmark.grader.diagnosis import diagnose
from stepmark.grader.fitting import Written
from stepmark.grader.marking import Marking, StepMark, Verdict
from stepmark.grader.messages import Messages
from stepmark.grader.paper import Paper
from stepmark.languages import LANGUAGES
from stepmark.solutions.graph import Cell
from stepmark.solutions.solution import Solution


def mark(
    solution: Solution,
    answers: Mapping[str, object],
    language: str = "en",
    follow_through: float = 1.0,
    reveal: bool = True,
) -> Marking:
    """An answer to a step that is not asked earns nothing, but is carried on like any other."""
    _check(solution, answers, language, follow_through)
    paper = Paper(solution, answers)
    messages = Messages(paper, language, reveal)
    asked = (cell for cells in solution.graph.by_step.values() for cell in cells if cell.step.asked)
    return Marking(tuple(_mark_step(paper, cell, messages, follow_through) for cell in asked))


def _mark_step(paper: Paper, cell: Cell, messages: Messages, follow_through: float) -> StepMark:
    finding = paper.findings[cell.id]
    verdict, answer, credit, diagnosis = finding.verdict, finding.answer, 0.0, None
    if verdict is Verdict.CORRECT:
        credit = 1.0
    elif verdict is Verdict.FOLLOW_THROUGH:
        credit = follow_through
    elif verdict is Verdict.WRONG and (diagnosis := diagnose(paper, cell, finding)):
        verdict = Verdict.KNOWN_MISTAKE
        credit = diagnosis.mistake.credit if diagnosis.mistake else 0.0
    points = paper.solution.points(cell)
    return StepMark(
        cell.id,
        verdict,
        credit * points,
        points,
        messages.about(cell, finding, diagnosis),
        finding.needs_review,
        _as_read(answer),
        diagnosis.id if diagnosis else None,
        tuple(lost.id for lost in messages.blamed(finding)) if finding.blame else (),
    )


def _as_read(answer: object) -> float | str | None:
    if isinstance(answer, Written):
        return answer.value
    return answer if isinstance(answer, str) else None


def _check(
    solution: Solution, answers: Mapping[str, object], language: str, follow_through: float
) -> None:
    if not isinstance(answers, Mapping):
        raise InputError(Fault("Answers are given by step.", 'Write them as {"Kf": "1.9"}.'))
    cells = solution.graph.cells
    faults = [
        Fault(
            f"{solution.template.id} has no such step.", suggest(str(name), cells), field=str(name)
        )
        for name in answers
        if name not in cells
    ]
    if language not in LANGUAGES:
        faults.append(Fault(f"There is no language {language}.", suggest(language, LANGUAGES)))
    if not 0 <= follow_through <= 1:
        faults.append(Fault("follow_through is a share of the points.", "Give one from 0 to 1."))
    if faults:
        raise InputError(*faults)
