"""How fairly simulated students are marked. docs/marking.md describes the method."""

import argparse
import math
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from random import Random

import stepmark
from stepmark.generator.clashes import mistake_values
from stepmark.grader.mark import mark
from stepmark.grader.simulation import CannotHappen, can_slip, random_habit, write_paper
from stepmark.notation.functions import UNDEFINED
from stepmark.solutions.graph import Cell
from stepmark.solutions.solution import Solution

Answers = dict[str, str]
CONSTANTS = ("0", "1", "2", "3", "10", "100", "1000", "1e6", "0.5", "0.1", "0.9", "-1", "inf")


def asked(solution: Solution) -> list[Cell]:
    return [key.cell for key in solution.steps if key.asked and key.kind in ("number", "choice")]


def lost_by_stepmark(solution: Solution, answers: Answers) -> set[str]:
    marking = mark(solution, answers)
    right = {step.id for step in marking.steps if step.verdict in ("correct", "follow_through")}
    return {cell.id for cell in asked(solution)} - right


def value_of(cell: Cell, text: str) -> float | str | bool:
    if cell.step.kind == "number":
        return float(text)
    return text == "yes" if cell.step.quantity.kind == "truth" else text


def within(cell: Cell, value: object, wanted: object, own_tolerance: bool) -> bool:
    """A chart reading has its band under every rule."""
    if not isinstance(value, float) or not isinstance(wanted, float) or math.isinf(wanted):
        return value == wanted
    if own_tolerance or cell.step.is_reading:
        return abs(value - wanted) <= cell.step.tolerance.around(wanted)
    return abs(value - wanted) <= 0.01 * abs(wanted)


def lost_by_key(solution: Solution, answers: Answers) -> set[str]:
    """The key ± 1 %."""
    return {
        cell.id
        for cell in asked(solution)
        if cell.id not in answers
        or not within(cell, value_of(cell, answers[cell.id]), solution.values[cell.id], False)
    }


def lost_by_recomputing(solution: Solution, answers: Answers) -> set[str]:
    """The key, or the step worked from the written values, within the step's own tolerance."""
    values, lost, cells = dict(solution.values), set(), set(asked(solution))
    for cell in solution.graph.cells.values():
        results = []
        for route in cell.routes:
            try:
                results.append(route.value(values))
            except UNDEFINED:
                results.append(math.nan)
        if cell in cells and cell.id in answers:
            values[cell.id] = value = value_of(cell, answers[cell.id])
            if not any(within(cell, value, r, True) for r in (solution.values[cell.id], *results)):
                lost.add(cell.id)
        elif results:
            values[cell.id] = results[0]
            lost.update([cell.id] * (cell in cells))
    return lost


RULES: dict[str, Callable[[Solution, Answers], set[str]]] = {
    "stepmark": lost_by_stepmark,
    "Key ± 1 %": lost_by_key,
    "Recomputed from written values": lost_by_recomputing,
}


def variants(name: str, kind: str) -> Iterator[tuple[int, Solution, Random]]:
    template = stepmark.load_template(name)
    for seed in range(10**9):
        solution = stepmark.solve(template, stepmark.draw(template, seed))
        yield seed, solution, Random(f"{kind} {seed}")


def measure(name: str, papers: int, explain: bool = False) -> Counter[object]:
    """Counts of papers by kind, and of each unfair outcome by rule."""
    counts: Counter[object] = Counter()

    def count(outcome: str, rule: str, seed: int, steps: object) -> None:
        counts[outcome, rule] += 1
        if explain and rule == "stepmark":
            print(f"{name}, seed {seed}: {outcome}: {steps}")

    for seed, solution, rng in variants(name, "papers"):
        if counts["honest"] < papers:
            counts["honest"] += 1
            answers = write_paper(solution, rng, random_habit(rng))
            for rule, lost_by in RULES.items():
                if lost := lost_by(solution, answers):
                    count("marked down", rule, seed, sorted(lost))
        if counts["constant"] < papers:
            counts["constant"] += 1
            constant = rng.choice([rng.choice(CONSTANTS), f"{10 ** rng.uniform(-3, 6):.3g}"])
            marking = mark(solution, {cell.id: constant for cell in asked(solution)})
            for step in marking.steps:
                if step.verdict == "follow_through":
                    count("guessed", "stepmark", seed, (step.id, constant))
        try:
            if counts["slip"] < papers and (cells := can_slip(solution)):
                cell = rng.choice(cells)
                answers = write_paper(solution, rng, random_habit(rng), slip=cell)
                counts["slip"] += 1
                for rule, lost_by in RULES.items():
                    lost = lost_by(solution, answers)
                    if cell.id not in lost:
                        count("slip credited", rule, seed, cell.id)
                    if lost - {cell.id}:
                        count("charged again", rule, seed, (cell.id, sorted(lost - {cell.id})))
        except CannotHappen:
            pass
        possible = [
            (cell, mistake)
            for cell in asked(solution)
            if cell.step.kind == "number"
            for mistake, _ in mistake_values(cell, solution.values)
        ]
        try:
            if counts["mistake"] < papers and possible:
                cell, mistake = rng.choice(possible)
                answers = write_paper(solution, rng, random_habit(rng), mistake=(cell, mistake))
                counts["mistake"] += 1
                if (step := mark(solution, answers)[cell.id]).mistake != mistake.id:
                    count("not named", "stepmark", seed, (cell.id, mistake.id, step.verdict.value))
        except CannotHappen:
            pass
        if min(counts["slip"], counts["mistake"]) >= papers or seed >= 3 * papers:
            break
    return counts


def share(counts: Counter[object], outcome: str, rule: str, kind: str) -> float:
    return counts[outcome, rule] / counts[kind] if counts[kind] else math.nan


def misses_a_target(counts: Counter[object]) -> bool:
    return (
        share(counts, "marked down", "stepmark", "honest") > 0.001
        or share(counts, "slip credited", "stepmark", "slip") > 0.01
        or share(counts, "charged again", "stepmark", "slip") > 0.005
        or share(counts, "not named", "stepmark", "mistake") > 0.02
        or counts["guessed", "stepmark"] > 0
    )


def report(results: dict[str, Counter[object]]) -> str:
    measures = (("marked down", "honest"), ("slip credited", "slip"), ("charged again", "slip"))
    lines = [
        "| Template | Honest papers that lose anything | Slips that earn credit "
        "| Slips that cost a later step | Mistakes given their name | Steps earned by a constant |",
        "|---|---|---|---|---|---|",
        "| *Target* | ≤ 0.1 % | ≤ 1 % | ≤ 0.5 % | ≥ 98 % | 0 |",
    ]
    for name, counts in results.items():
        cells = [100 * share(counts, outcome, "stepmark", kind) for outcome, kind in measures]
        cells.append(100 - 100 * share(counts, "not named", "stepmark", "mistake"))
        figures = " | ".join(f"{cell:.2f} %" for cell in cells)
        lines.append(f"| `{name}` | {figures} | {counts['guessed', 'stepmark']} |")
    baselines = list(RULES)[1:]
    lines += ["", f"| Template | {' | '.join(baselines)} |", "|---|---|---|"]
    for name, counts in results.items():
        triples = (
            " / ".join(
                f"{100 * share(counts, outcome, rule, kind):.1f}" for outcome, kind in measures
            )
            for rule in baselines
        )
        lines.append(f"| `{name}` | {' % | '.join(triples)} % |")
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("templates", nargs="*", help="ids or files; by default the whole library")
    parser.add_argument("--papers", type=int, default=2000, help="of each kind, per template")
    parser.add_argument("--explain", action="store_true", help="list each unfair outcome")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    names = options.templates or stepmark.list_templates()
    with ProcessPoolExecutor(options.jobs) as pool:
        job = partial(measure, papers=options.papers, explain=options.explain)
        results = dict(zip(names, pool.map(job, names), strict=True))
    print(report(results))
    if missed := [name for name, counts in results.items() if misses_a_target(counts)]:
        raise SystemExit(f"Targets missed: {', '.join(missed)}")


if __name__ == "__main__":
    main()
