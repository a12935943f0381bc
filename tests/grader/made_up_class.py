"""A made-up class whose students slip, misread their data and carry their errors on."""

import random
from functools import cache

import stepmark
from stepmark.grader.mark import mark
from stepmark.grader.statistics import MarkedPaper
from stepmark.notation.functions import UNDEFINED

TEMPLATES = ("miner-spectrum", "crankshaft", "strain-life")


@cache
def solution_of(template_id, seed):
    template = stepmark.load_template(template_id)
    return stepmark.solve(template, stepmark.draw(template, seed))


def typed(value):
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.3e}" if isinstance(value, float) else value


def honest_answers(solution, chance, slips):
    """`slips` is the chance of a slip at each step."""
    values = dict(solution.values)
    if chance.random() < 0.3:
        other = solution_of(solution.template.id, chance.randrange(40)).values
        name = chance.choice([name for name in values if name not in solution.graph.cells])
        values[name] = other.get(name, values[name])
    answers = {}
    for cell in solution.graph.cells.values():
        if not (cell.routes and cell.step.asked):
            continue
        try:
            value = cell.routes[0].value(values)
        except UNDEFINED:
            continue
        if isinstance(value, float) and chance.random() < slips:
            value *= chance.lognormvariate(0, 0.04 if cell.step.is_logarithm else 0.3)
        values[cell.id], answers[cell.id] = value, typed(value)
    return answers


def paper(student_id, answered):
    """`answered` holds a solution and the answers to it for each exercise."""
    exercises = [(s.template.id, s, mark(s, answers)) for s, answers in answered]
    return MarkedPaper(student_id, exercises)


@cache
def honest_paper(number, templates=TEMPLATES):
    chance = random.Random(number)
    slips = chance.choice((0, 0.03, 0.1, 0.2, 0.5))
    solutions = [solution_of(template, number) for template in templates]
    return paper(f"s{number}", [(s, honest_answers(s, chance, slips)) for s in solutions])


def copied_paper(number, source, templates=TEMPLATES):
    """Student `number` hands in the key of student `source`."""
    answered = []
    for template in templates:
        steps = (step for step in solution_of(template, source).steps if step.asked)
        answered.append((solution_of(template, number), {x.id: typed(x.value) for x in steps}))
    return paper(f"s{number}", answered)
