"""One exercise as feedback: each answer with its verdict, the reason and the right working."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from stepmark.documents import model
from stepmark.documents.labels import joined, step_title, value_at
from stepmark.documents.parts import Part
from stepmark.documents.questions import row_names, row_titles
from stepmark.documents.wording import MARKS, score_out_of, score_text
from stepmark.documents.worked import examples, solution_blocks, worked_part, worked_step
from stepmark.languages import say
from stepmark.notation.layout import Line, Paragraph, Prose, Span
from stepmark.solutions.graph import Cell
from stepmark.solutions.prose import Teller

_LONGEST_IN_TABLE = 28


@dataclass(frozen=True)
class Marked:
    """An answer as typed, with its final score. `verdict` is the value of a `Verdict`."""

    answer: str
    verdict: str
    score: float
    max_score: float
    message: str
    pending: bool
    comment: str = ""
    by_person: bool = False

    @property
    def is_lost(self) -> bool:
        return self.score < self.max_score - 1e-9 or not (self.by_person or self.is_accepted)

    @property
    def is_accepted(self) -> bool:
        return self.verdict in ("correct", "follow_through")


def losses(exercises: Sequence[tuple[Teller, Mapping[str, Marked]]]) -> Iterator[model.Block]:
    """Where a paper lost points or awaits a person, if it does anywhere."""
    rows, language = [], "en"
    for number, (teller, marks) in enumerate(exercises, 1):
        language, cells = teller.language, teller.solution.graph.cells
        lost = [cells[n] for n, mark in marks.items() if mark.is_lost and not mark.pending]
        pending = [cells[n] for n, mark in marks.items() if mark.pending]
        score, top = (sum(getattr(m, x) for m in marks.values()) for x in ("score", "max_score"))
        points = f"{score_text(score, language)}\u00a0/\u00a0{score_text(top, language)}"
        names = (_names(teller, lost), _names(teller, pending))
        rows.append(((Span(str(number)),), (Span(points),), *names))
    titles = ("exercise_column", "points", "lost_at", "awaiting")
    used = [n for n in range(len(titles)) if any(row[n] for row in rows)]
    if len(used) > 2:
        header = tuple((Span(say(language, f"papers.{titles[n]}")),) for n in used)
        yield model.Table((header,), tuple(tuple(row[n] for n in used) for row in rows))


def _names(teller: Teller, cells: Sequence[Cell]) -> Line:
    """A repeated step with several such answers is named once."""
    names: list[Line] = []
    for step in teller.template.steps.values():
        own = [cell for cell in cells if cell.step is step]
        if len(own) > 1:
            names.append((teller.symbol(step.name), Span(f"\u00a0(×{len(own)})")))
        elif own:
            names.append(teller.cell_name(own[0]))
    return joined(names, "; ")


def marked_blocks(teller: Teller, marks: Mapping[str, Marked]) -> Iterator[model.Block]:
    """`marks` are by cell id. A step with none is worked as in the key."""
    return solution_blocks(teller, lambda part: _part(teller, part, marks), restate=True)


def _part(teller: Teller, part: Part, marks: Mapping[str, Marked]) -> Iterator[model.Block]:
    for step, (typical, *_) in zip(part.steps, examples(teller, part), strict=True):
        cells = [cell for cell in teller.solution.graph.by_step[step.name] if cell.id in marks]
        if not cells:
            yield from worked_part(teller, replace(part, steps=(step,)))
        elif not part.indices:
            yield _marked(teller, typical, marks[typical.id])
        else:
            own = [x for x in cells if _needs_words(marks[x.id])]
            overview = model.WorkedStep(
                step_title(teller, step),
                teller.prose(step.about, typical.at),
                () if any(marks[x.id].is_lost for x in own) else worked_step(teller, typical).chain,
                table=_overview(teller, cells, marks),
            )
            yield overview
            for cell in own:
                yield _marked(teller, cell, marks[cell.id], overview.purpose)


def _needs_words(mark: Marked) -> bool:
    is_cut = len(mark.answer) > _LONGEST_IN_TABLE
    return mark.is_lost or mark.pending or mark.by_person or bool(mark.comment) or is_cut


def _overview(teller: Teller, cells: list[Cell], marks: Mapping[str, Marked]) -> model.Table:
    language, step = teller.language, cells[0].step
    words = ("your_answer", "right_answer", "verdict", "points")
    header = (
        *row_titles(teller, step.quantity.indices, ()),
        *((Span(say(language, f"papers.{word}")),) for word in words),
    )
    rows = []
    for cell in cells:
        mark = marks[cell.id]
        answer = " ".join(mark.answer.split())
        if len(answer) > _LONGEST_IN_TABLE:
            answer = answer[: _LONGEST_IN_TABLE - 1] + "…"
        verdict = f"{MARKS[_sign(mark)]}\u00a0{_verdict(mark, language)}"
        score = score_out_of(mark.score, mark.max_score, _sign(mark), language)
        rows.append(
            (
                *row_names(teller, cell.at, ()),
                (Span(answer),),
                value_at(teller, step.name, cell.at, with_unit=True),
                (Span(verdict, bold=mark.is_lost),),
                (Span(score),),
            )
        )
    return model.Table((header,), tuple(rows))


def _marked(teller: Teller, cell: Cell, mark: Marked, told: Prose = ()) -> model.MarkedStep:
    language = teller.language
    worked = worked_step(teller, cell)
    remarks: list[Line] = []
    is_overruled = mark.by_person and (mark.verdict == "manual" or not mark.is_lost)
    if mark.message not in ("", say(language, "marking.correct")) and not is_overruled:
        remarks.append((Span(mark.message),))
    comment = [(Span(line),) for line in mark.comment.splitlines() if line.strip()]
    if comment:
        lead = (Span(say(language, "papers.comment"), bold=True),)
        remarks += [joined((lead, comment[0]), " "), *comment[1:]]
    if not (mark.is_lost or mark.pending or cell.step.kind == "open"):
        worked = replace(worked, purpose=(), tolerance=(), table=None)
    purpose = tuple(x for x in worked.purpose if x not in told)
    return model.MarkedStep(
        worked.heading,
        mark.answer,
        _verdict(mark, language),
        _sign(mark),
        mark.score,
        mark.max_score,
        tuple(map(Paragraph, remarks)),
        replace(worked, heading=(), purpose=purpose, points=None),
    )


def _verdict(mark: Marked, language: str) -> str:
    if mark.by_person:
        return say(language, "papers.by_person")
    return say(language, f"marking.verdict_{mark.verdict}")


def _sign(mark: Marked) -> model.Mark:
    if mark.pending:
        return "review"
    if not mark.is_lost:
        return "right"
    if mark.score > 0:
        return "partial"
    return "blank" if mark.verdict == "blank" else "wrong"
