"""Test a template, or each exercise of an exam, over many seeds."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

from stepmark.documents.engines import Engine
from stepmark.errors import Fault, InputError
from stepmark.generator.clashes import Clash, clashes
from stepmark.generator.draw import draw, fingerprint
from stepmark.grader.mark import mark
from stepmark.grader.marking import Verdict
from stepmark.grader.simulation import random_habit, write_paper
from stepmark.languages import LANGUAGES
from stepmark.notation.tree import Number, walk
from stepmark.solutions.figures import illustrations
from stepmark.solutions.givens import inputs_on_paper
from stepmark.solutions.graph import check_derivable
from stepmark.solutions.prose import Teller
from stepmark.solutions.solution import Solution, solve
from stepmark.solutions.working import work
from stepmark.templates.exam import Setting, read_exam
from stepmark.templates.loader import read_template
from stepmark.templates.model import Template
from stepmark.templates.source import Folder
from stepmark.templates.yaml_file import read_yaml
from stepmark.workflows.answer_spread import AnswerSpread, answer_spreads
from stepmark.workflows.preview import missing_letters, sheet_and_key
from stepmark.workflows.workers import Advance, unwatched

_HONEST_PAPERS = 3
_TOLD_SEEDS = 20
_PRINTED_SEEDS = 2
_NAMED_SEEDS = 3


@dataclass(frozen=True)
class Report:
    title: str
    draws: int
    variants: int
    estimate: str
    """How many variants there are in all, as far as repeats among the draws tell."""
    answers: list[AnswerSpread]
    faults: list[Fault]
    warnings: list[Fault]


def check_file(
    reference: str,
    seeds: int,
    engine: Engine,
    advance: Advance = unwatched,
) -> list[Report]:
    folder = Folder.of(reference)
    jobs: list[tuple[str, Setting, tuple[str, ...]]]
    if "exercises" in read_yaml(folder.data, folder.name).data:
        exam = read_exam(Path(reference))
        jobs = [
            (f"{exercise.id} ({setting.template.id})", setting, (exam.language,))
            for exercise in exam.exercises
            for setting in exercise.settings
        ]
    else:
        template = read_template(folder)
        used = tuple(n for n in LANGUAGES if any(n in w.texts for w in template.wordings))
        jobs = [(template.id, Setting(template, {}, Fault("")), used or LANGUAGES[:1])]
    check_derivable(*(setting.template for _, setting, _ in jobs))
    reports = []
    for number, (title, setting, languages) in enumerate(jobs):
        checker = _Checker(setting, languages, engine)
        for seed in range(seeds):
            advance(number * seeds + seed, len(jobs) * seeds)
            if not checker.try_seed(seed):
                break
        reports.append(checker.report(title))
    return reports


class _Checker:
    def __init__(self, setting: Setting, languages: tuple[str, ...], engine: Engine) -> None:
        self.template, self.fixed = setting.template, setting.fixed
        self.languages, self.engine = languages, engine
        self.solutions: list[Solution] = []
        self.found: dict[Fault, tuple[Fault, list[int]]] = {}
        self.warnings: dict[Fault, None] = {}
        self.failed_draws = 0

    def note(self, seed: int, *faults: Fault) -> None:
        """Faults of one place and remedy are one fault, with the message of its first seed."""
        for fault in faults:
            seeds = self.found.setdefault(replace(fault, message=""), (fault, []))[1]
            seeds += [seed] * (seed not in seeds[-1:])

    def try_seed(self, seed: int) -> bool:
        """False once it is clear that nothing can be drawn."""
        undefined: list[Fault] = []
        try:
            solution = solve(self.template, draw(self.template, seed, self.fixed, (), undefined))
        except InputError as error:
            self.note(seed, *error.faults)
            self.failed_draws += 1
            return self.failed_draws < _NAMED_SEEDS or bool(self.solutions)
        self.solutions.append(solution)
        self.warnings.update(dict.fromkeys(solution.warnings))
        self.note(seed, *undefined, *map(_clash_fault, clashes(solution.graph, solution.values)))
        self.note(seed, *_infinite(solution), *_routes_apart(solution), *_unfair(solution, seed))
        for language in self.languages:
            try:
                if seed < _TOLD_SEEDS:
                    _tell(Teller(solution, language))
                if seed < _PRINTED_SEEDS:
                    documents = sheet_and_key(solution, language, self.engine)
                    self.warnings.update(dict.fromkeys(missing_letters(solution, documents)))
            except InputError as error:
                file = self.template.source.name
                self.note(seed, *(replace(f, file=f.file or file) for f in error.faults))
        return True

    def report(self, title: str) -> Report:
        faults = [*_unused(self.template), *_untranslated(self.template, self.languages)]
        for fault, seeds in self.found.values():
            more = len(seeds) - _NAMED_SEEDS
            listed = ", ".join(map(str, seeds[:_NAMED_SEEDS])) + f" and {more} more" * (more > 0)
            label = f"Seed{'s' * (len(seeds) > 1)} {listed}"
            faults.append(replace(fault, message=f"{label}: {fault.message}"))
        counts = Counter(fingerprint(self.template, s.inputs) for s in self.solutions)
        draws, spreads = len(self.solutions), answer_spreads(self.solutions)
        return Report(
            title, draws, len(counts), _estimate(counts), spreads, faults, [*self.warnings]
        )


def _estimate(counts: Counter[str]) -> str:
    """Of n draws among V equally likely variants, about n (n − 1)/2V pairs are alike."""
    draws = counts.total()
    pairs, alike = math.comb(draws, 2), sum(math.comb(count, 2) for count in counts.values())
    if draws < 10:
        return ""
    if not alike:
        # With fewer than this, 95 % of such runs would show a repeat.
        return f"more than {float(f'{pairs / 3:.1g}'):.0f}"
    if min(counts.values()) > 2:
        return str(len(counts))
    return f"about {max(len(counts), float(f'{pairs / alike:.2g}')):.0f}"


def _clash_fault(clash: Clash) -> Fault:
    other = f"the mistake {clash.other.id}" if clash.other else "the key"
    return replace(
        clash.mistake.rule.place,
        message=f"The mistake {clash.mistake.id} of {clash.cell.id} cannot be told from {other}.",
        remedy="Say with `when` where it can be made, change the ranges, or remove it.",
    )


def _infinite(solution: Solution) -> Iterator[Fault]:
    """Infinity is a key only where the author wrote `inf`, in that step or one before it."""
    for cell in solution.graph.cells.values():
        value = solution.values.get(cell.id)
        if isinstance(value, float) and math.isinf(value):
            inherited = any(solution.values[p.id] in (math.inf, -math.inf) for p in cell.parents)
            written = (node for tree in cell.step.rules[0].trees for node in walk(tree))
            if not inherited and Number(math.inf) not in written:
                message = f"{cell.id} is not finite."
                yield replace(cell.step.place, message=message, remedy="Narrow the inputs' ranges.")


def _routes_apart(solution: Solution) -> Iterator[Fault]:
    for cell in solution.graph.cells.values():
        key = solution.values.get(cell.id)
        if not isinstance(key, float):
            continue
        for route in cell.routes[1:]:
            try:
                value = route.checked(solution.values, cell.id)
            except InputError as error:
                yield from error.faults
                continue
            if value != key and not abs(value - key) <= cell.step.tolerance.around(key):
                message = f"This route gives {value:.5g} for {cell.id}, but the key is {key:.5g}."
                yield replace(route.routine.rule.place, message=message, remedy="Correct one.")
        if cell.possible and not cell.possible.checked(solution.values, "`possible`"):
            message = f"The key of {cell.id}, {key:.5g}, breaks this condition."
            remedy = "Correct it, or add it to `require`."
            yield replace(cell.possible.routine.rule.place, message=message, remedy=remedy)


def _unfair(solution: Solution, seed: int) -> Iterator[Fault]:
    rng = Random(seed)
    papers = [("The key", {key.id: key.text for key in solution.steps if key.asked})]
    papers += [
        ("An honest paper", write_paper(solution, rng, random_habit(rng)))
        for _ in range(_HONEST_PAPERS)
    ]
    for who, answers in papers:
        for step in mark(solution, answers).steps:
            own = solution.graph.cells[step.id].step
            if step.verdict is not Verdict.CORRECT and own.kind != "open":
                written = answers.get(step.id, "nothing")
                message = (
                    f"{who} is marked {step.verdict} at {step.id}, for {written}. {step.message}"
                )
                remedy = "Check the step's options and tolerance, or how much rounding upsets it."
                yield replace(own.place, message=message, remedy=remedy)
                break


def _tell(teller: Teller) -> None:
    """Fill in every text and figure, as some show only in a few variants."""
    for wording in teller.template.wordings:
        teller.prose(wording)
    for cells in teller.solution.graph.by_step.values():
        work(teller, cells[0])
    for in_key in (False, True):
        illustrations(teller, in_key)


def _unused(template: Template) -> Iterator[Fault]:
    used = set(inputs_on_paper(template))
    used.update(name for rule in template.rules() for name in rule.needs)
    for name in reversed(template.input_order):
        used.update(template.inputs[name].needs if name in used else ())
    for name, entry in template.inputs.items():
        if name not in used:
            message = "No step, text or figure uses this input."
            yield replace(entry.place, message=message, remedy="Use it, or remove it.")


def _untranslated(template: Template, languages: tuple[str, ...]) -> Iterator[Fault]:
    for wording in template.wordings:
        for language in filter(wording.lacks, languages):
            remedy = f"Add `{language}:`, or write one text for all languages."
            yield replace(wording.place, message=f"This has no text in {language}.", remedy=remedy)
