"""The class report's tables. Every function returns HTML, with all text in it escaped."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from stepmark.documents.labels import answer_title, index_title, joined
from stepmark.documents.mathml import line_to_html, text_to_html
from stepmark.documents.report_plots import interval, stacked_bar
from stepmark.grader.lookalikes import Lookalike, Match
from stepmark.grader.marking import Verdict
from stepmark.grader.statistics import NamedMistake, Row, StepStatistics, UnnamedAnswer
from stepmark.grader.variant_effects import SMALLEST_GROUP, Comparison, Level
from stepmark.languages import decimal_mark, phrases, say
from stepmark.notation.layout import Line, Span
from stepmark.notation.numbers import format_number
from stepmark.solutions.graph import Cell
from stepmark.solutions.prose import Teller
from stepmark.solutions.solution import Solution
from stepmark.templates.model import Template

_MOST_ROWS = 15
_MOST_MATCHES = 8
_MOST_COMPARISONS = 3
_HARD = 0.4
_FEWEST_TO_FLAG = 20
_LEAST_CHANCE = 1e-6


@dataclass(frozen=True)
class Sections:
    language: str
    names: Mapping[str, str]
    """By student id."""

    def say(self, phrase: str, **values: object) -> str:
        return text_to_html(say(self.language, f"report.{phrase}", **values))

    def note(self, phrase: str, **values: object) -> str:
        return f'<p class="note">{self.say(phrase, **values)}</p>'

    def section(self, title: str, *parts: str) -> str:
        return f'<section id="{title}"><h2>{self.say(title)}</h2>\n{"".join(parts)}</section>'

    def decimal(self, value: float, places: int) -> str:
        digits = f"{round(value, places) + 0.0:.{places}f}"
        return digits.replace(".", decimal_mark(self.language)).replace("-", "−")

    def percent(self, share: float) -> str:
        return f"{100 * share:.0f}\u202f%"

    def steps(self, steps: Sequence[StepStatistics]) -> str:
        seen = [verdict for verdict in Verdict if any(verdict in x.verdicts for x in steps)]
        key = "".join(f'<li><i class="{v}"></i>{self._verdict(v)}</li>' for v in seen)
        parts = [self.note("steps_note"), f'<ul class="key">{key}</ul>']
        columns = {"step": "", "verdicts": "drawn"}
        columns |= dict.fromkeys(("students", "facility", "discrimination"), "number")
        for (exercise, _), own in groupby(steps, lambda x: (x.item.exercise, x.item.template)):
            rows = list(own)
            parts.append(f"<h3>{self._exercise(exercise, rows[0].example.solution)}</h3>")
            parts.append(self._table(columns, map(self._step_row, rows)))
        return self.section("steps", *parts)

    def named(self, mistakes: Sequence[NamedMistake]) -> str:
        rows = (
            (self._where(x.item.exercise, x.example), self._mistake(x.example), str(x.students))
            for x in mistakes[:_MOST_ROWS]
        )
        table = self._table({"step": "", "mistake": "", "students": "number"}, rows)
        return self.section("named", table if mistakes else self.note("no_named"))

    def unnamed(self, answers: Sequence[UnnamedAnswer]) -> str:
        rows = (
            (self._where(x.item.exercise, x.example), *self._pattern(x), str(x.students))
            for x in answers[:_MOST_ROWS]
        )
        table = self._table({"step": "", "answer": "", "example": "", "students": "number"}, rows)
        parts = (self.note("unnamed_note"), table) if answers else (self.note("no_unnamed"),)
        return self.section("unnamed", *parts)

    def variants(self, comparisons: Sequence[Comparison]) -> str:
        if not comparisons:
            return self.section("variants", self.note("too_few", least=SMALLEST_GROUP))
        found = [x for x in comparisons if x.stands_out]
        pools = [x for x in comparisons if not x.factor]
        shown = dict.fromkeys((*(found or comparisons[:_MOST_COMPARISONS]), *pools))
        verdict = self.note("harder" if found else "none_harder", count=len(comparisons))
        return self.section("variants", verdict, *map(self._comparison, shown))

    def lookalikes(self, pairs: Sequence[Lookalike]) -> str:
        note = self.note("lookalikes_note" if pairs else "no_lookalikes")
        return self.section("lookalikes", note, *map(self._pair, pairs))

    def _table(self, columns: Mapping[str, str], rows: Iterable[Sequence[str]]) -> str:
        """`columns` gives each heading's phrase and its class."""
        classes = [f' class="{name}"' if name else "" for name in columns.values()]
        head = "".join(
            f'<th scope="col"{css}>{self.say(title)}</th>'
            for title, css in zip(columns, classes, strict=True)
        )
        body = "\n".join(
            "<tr>"
            + "".join(f"<td{css}>{cell}</td>" for cell, css in zip(cells, classes, strict=True))
            + "</tr>"
            for cells in rows
        )
        table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        return f'<div class="scroll">{table}</div>'

    def _verdict(self, verdict: Verdict) -> str:
        phrase = "papers.by_person" if verdict is Verdict.MANUAL else f"marking.verdict_{verdict}"
        return text_to_html(say(self.language, phrase))

    def _exercise(self, exercise: str, solution: Solution) -> str:
        title = Teller(solution, self.language).line(solution.template.title)
        return f"{line_to_html(title)} <small>{text_to_html(exercise)}</small>"

    def _step(self, solution: Solution, cell: Cell, with_position: bool = False) -> str:
        return line_to_html(answer_title(Teller(solution, self.language), cell, with_position))

    def _where(self, exercise: str, row: Row) -> str:
        return f"{self._step(row.solution, row.cell)}<br><small>{text_to_html(exercise)}</small>"

    def _step_row(self, step: StepStatistics) -> tuple[str, ...]:
        counts = [(verdict, step.verdicts.get(verdict, 0)) for verdict in Verdict]
        described = ", ".join(f"{self._verdict(v)}: {count}" for v, count in counts if count)
        correlation = step.discrimination
        is_telling = step.students >= _FEWEST_TO_FLAG
        return (
            self._step(step.example.solution, step.example.cell),
            stacked_bar(counts, described),
            str(step.students),
            _flagged(self.percent(step.facility), step.facility < _HARD),
            "–"
            if correlation is None
            else _flagged(self.decimal(correlation, 2), is_telling and correlation < 0),
        )

    def _mistake(self, row: Row) -> str:
        """The author's words. A mistake made in a step left blank is named `step:mistake`."""
        name = row.mark.mistake or ""
        earlier, _, own = name.rpartition(":")
        cell = row.solution.graph.by_step[earlier][0] if earlier else row.cell
        for mistake in cell.step.mistakes:
            if mistake.id == own:
                words = line_to_html(Teller(row.solution, self.language).line(mistake.say, cell.at))
                return f"{words} <small>{text_to_html(name)}</small>"
        is_common = f"mistake_{name}" in phrases(self.language, "report")
        return self.say(f"mistake_{name}") if is_common else text_to_html(name)

    def _amount(self, solution: Solution, cell: Cell, value: float | None = None) -> str:
        """An answer, or by default the key."""
        amount = solution.values[cell.id] if value is None else value
        return line_to_html((Teller(solution, self.language).amount(cell.step.name, amount),))

    def _pattern(self, answer: UnnamedAnswer) -> tuple[str, str]:
        row, language = answer.example, self.language
        if answer.ratio is not None:
            pattern = self.say("times_key", ratio=format_number(answer.ratio, language, 3))
        elif answer.offset is not None:
            offset = format_number(abs(answer.offset), language, 3)
            pattern = self.say("key_plus", sign="+" if answer.offset > 0 else "−", offset=offset)
        elif row.cell.step.kind == "choice":
            pattern = line_to_html(
                Teller(row.solution, language).option(row.cell.step.name, answer.text)
            )
        else:
            pattern = text_to_html(answer.text)
        if not isinstance(row.mark.value, float):
            return pattern, ""
        given, key = (self._amount(row.solution, row.cell, x) for x in (row.mark.value, None))
        return pattern, f"{given} <small>{self.say('in_place_of')}</small> {key}"

    def _chance(self, chance: float) -> str:
        if chance < _LEAST_CHANCE:
            return say(self.language, "report.least_chance")
        if chance < 0.01:
            return say(
                self.language, "report.one_in", count=format_number(1 / chance, self.language, 1)
            )
        return self.percent(chance)

    def _comparison(self, comparison: Comparison) -> str:
        teller, factor = Teller(comparison.example, self.language), comparison.factor
        title = f"{self.say('pool')} <small>{text_to_html(comparison.exercise)}</small>"
        if factor:
            name = line_to_html(_factor(teller, factor))
            title = f"{name} <small>{text_to_html(comparison.exercise)}</small>"
        rows = (
            (
                line_to_html(self._level(teller, factor, group.level)),
                str(group.students),
                interval(group.share, 2 * group.error, self.percent(group.share)),
                f"{self.percent(group.share)} <small>± {200 * group.error:.0f}</small>",
            )
            for group in comparison.groups
        )
        columns = {"group": "", "students": "number", "scale": "drawn", "facility": "number"}
        alone, adjusted = map(self._chance, (comparison.chance, comparison.adjusted))
        chance = self.say("by_luck", alone=alone, adjusted=adjusted)
        tone = "flag" if comparison.stands_out else "note"
        return (
            f'<div class="pair"><h3>{title}</h3><p class="{tone}">{chance}</p>'
            f"{self._table(columns, rows)}</div>"
        )

    def _level(self, teller: Teller, factor: str, level: Level) -> Line:
        if isinstance(level, Template):
            return (Span(f"{level.title_in(self.language)} ({level.id})"),)
        if isinstance(level, str | bool):
            return teller.option(factor, level)
        ends = dict.fromkeys(level if isinstance(level, tuple) else (level,))
        return joined(((teller.amount(factor, end),) for end in ends), " – ")

    def _student(self, student_id: str) -> str:
        name = self.names.get(student_id)
        return f"{name} ({student_id})" if name else student_id

    def _pair(self, pair: Lookalike) -> str:
        student, other = self._student(pair.student_id), self._student(pair.other_id)
        count, chance = len(pair.matches), self._chance(pair.chance)
        columns = {"step": ""} | dict.fromkeys(("answer", "own_key", "other_key"), "number")
        shown = pair.matches[:_MOST_MATCHES]
        return (
            f'<div class="pair"><h3>{text_to_html(student)}</h3>'
            f"<p>{self.say('fits', count=count, other=other, chance=chance)}</p>"
            f"{self._table(columns, map(self._match, shown))}"
            f"{self.note('more', count=count - len(shown)) if count > len(shown) else ''}</div>"
        )

    def _match(self, match: Match) -> tuple[str, ...]:
        step = self._step(match.own, match.cell, with_position=True)
        return (
            f"{step} <small>{text_to_html(match.exercise)}</small>",
            self._amount(match.own, match.cell, match.answer),
            self._amount(match.own, match.cell),
            self._amount(match.other, match.cell),
        )


def _flagged(html: str, stands_out: bool) -> str:
    return f'<span class="flag">{html}</span>' if stands_out else html


def _factor(teller: Teller, name: str) -> Line:
    template = teller.template
    if name in template.indices:
        return index_title(teller, name)
    owner = template.steps.get(name) or template.inputs[name]
    label = teller.line(owner.label)
    if owner.quantity.kind != "number":
        return label or (Span(name),)
    return joined((label, (teller.symbol(name),)), ", ")
