"""A variant's data and key as tables in the terminal."""

from stepmark.cli.terminal import table
from stepmark.languages import say
from stepmark.notation.numbers import format_number
from stepmark.notation.plain import math_text
from stepmark.notation.units import unit_label
from stepmark.solutions.givens import inputs_on_paper
from stepmark.solutions.prose import Teller
from stepmark.solutions.solution import Solution
from stepmark.templates.values import cell_ids


def print_inputs(solution: Solution, language: str) -> None:
    teller, template = Teller(solution, language), solution.template
    rows = []
    for name, entry in template.inputs.items():
        if name not in inputs_on_paper(template) or solution.inputs.get(name, "") == "":
            continue
        cells = cell_ids(entry.quantity, solution.graph.sizes)
        indices = entry.quantity.indices
        width = solution.graph.sizes[indices[-1]] if indices else 1
        unit = unit_label(entry.show_in or entry.quantity.unit, language)
        for start in range(0, len(cells), width):
            amounts = (
                teller.amount(name, solution.values[c], False) for c in cells[start : start + width]
            )
            title = cells[start].rpartition("[")[0] or name
            rows.append((title, "; ".join(map(math_text, amounts)), unit, teller.text(entry.label)))
    table(_header(language, "input", "value", "unit", "meaning"), rows)


def print_key(solution: Solution, language: str) -> None:
    teller = Teller(solution, language)
    rows = []
    for key in solution.steps:
        step, value = key.cell.step, key.text
        if step.kind in ("number", "choice"):
            value = math_text(teller.amount(step.name, solution.values[key.id], with_unit=False))
        tolerance = f"±{format_number(key.tolerance, language, 2)}" if key.tolerance else ""
        points = format_number(key.points, language) if key.asked else "–"
        unit, label = unit_label(step.unit, language), teller.text(step.label, key.cell.at)
        rows.append((key.id, value, unit, tolerance, points, label))
    header = _header(language, "step", "key", "unit", "tolerance", "points", "meaning")
    table(header, rows, right={1, 3, 4})


def _header(language: str, *columns: str) -> list[str]:
    return [say(language, f"terminal.{column}") for column in columns]
