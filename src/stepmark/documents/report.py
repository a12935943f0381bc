"""The class report: one HTML file that needs nothing else and runs no script."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files

from stepmark.documents.mathml import text_to_html
from stepmark.documents.report_plots import histogram
from stepmark.documents.report_sections import Sections
from stepmark.documents.wording import score_text
from stepmark.grader import statistics
from stepmark.grader.lookalikes import lookalikes
from stepmark.grader.marking import Marking
from stepmark.grader.variant_effects import compare_variants
from stepmark.languages import say
from stepmark.solutions.solution import Solution
from stepmark.templates.exam import Exam


@dataclass(frozen=True)
class ReportPaper:
    """A student who sat the exam. Each exercise has its id, their key and their marking.

    A marking holds the final scores. An open answer counts as pending while it `needs_review`.
    """

    student_id: str
    name: str
    score: float
    max_score: float
    mark: float
    passed: bool | None
    exercises: Sequence[tuple[str, Solution, Marking]]


def class_report(exam: Exam, papers: Sequence[ReportPaper], absent: int = 0) -> str:
    """`absent` counts the students with no answers, who are in no statistic."""
    language = exam.language
    write = Sections(language, {paper.student_id: paper.name for paper in papers})
    parts = [_figures(exam, papers, absent, write)]
    if papers:
        marked = [statistics.MarkedPaper(paper.student_id, paper.exercises) for paper in papers]
        items = statistics.rows_by_item(marked)
        parts += (
            _marks(exam, papers, write),
            write.steps(statistics.step_statistics(items)),
            write.named(statistics.named_mistakes(items)),
            write.unnamed(statistics.unnamed_answers(items)),
            write.variants(compare_variants(marked)),
            write.lookalikes(lookalikes(marked)),
        )
    else:
        parts.append(write.note("nobody"))
    title, kind = text_to_html(exam.title), write.say("title")
    under = " · ".join(filter(None, (kind, text_to_html(exam.date))))
    style = (files(__package__) / "report.css").read_text("utf-8")
    body = "\n".join(parts)
    return (
        f'<!doctype html>\n<html lang="{language}">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{title} · {kind}</title>\n<style>\n{style}</style>\n</head>\n<body>\n"
        f"<header><p>{text_to_html(exam.institution)}</p><h1>{title}</h1><p>{under}</p></header>\n"
        f"<main>\n{body}\n</main>\n</body>\n</html>\n"
    )


def _top(exam: Exam, papers: Sequence[ReportPaper]) -> float:
    return exam.scale.out_of or max(paper.max_score for paper in papers)


def _figures(exam: Exam, papers: Sequence[ReportPaper], absent: int, write: Sections) -> str:
    figures = {"marked": str(len(papers)), "absent": str(absent)}
    if papers:
        marks = statistics.distribution([paper.mark for paper in papers], top := _top(exam, papers))
        out_of = f" <small>/ {score_text(top, exam.language)}</small>"
        figures["mean"] = write.decimal(marks.mean, 1) + out_of
        figures["median"] = score_text(marks.quartiles[1], exam.language)
        if marks.deviation is not None:
            figures["deviation"] = write.decimal(marks.deviation, 1)
        if exam.scale.pass_mark is not None:
            passed = sum(bool(paper.passed) for paper in papers)
            figures["passed"] = f"{passed} <small>({write.percent(passed / len(papers))})</small>"
    cells = (f"<div><dt>{write.say(k)}</dt><dd>{value}</dd></div>" for k, value in figures.items())
    return f'<dl class="figures">{"".join(cells)}</dl>'


def _marks(exam: Exam, papers: Sequence[ReportPaper], write: Sections) -> str:
    language, pass_mark = exam.language, exam.scale.pass_mark
    marks = statistics.distribution([paper.mark for paper in papers], _top(exam, papers))
    ends = (marks.least, marks.quartiles[0], marks.quartiles[2], marks.greatest)
    names = ("least", "lower", "upper", "greatest")
    spread = {name: score_text(x, language) for name, x in zip(names, ends, strict=True)}
    threshold = None
    if pass_mark is not None:
        label = say(language, "report.pass_mark", mark=score_text(pass_mark, language))
        threshold = (pass_mark, label)
    pending = sum(
        mark.needs_review
        for paper in papers
        for _, _, marking in paper.exercises
        for mark in marking.steps
    )
    return write.section(
        "marks",
        write.note("spread", **spread),
        f'<p class="flag">{write.say("pending", count=pending)}</p>' if pending else "",
        histogram(marks, threshold, say(language, "report.spread", **spread), language),
    )
