"""Evaluate an exam's steps with SymPy's `subs` and `nsolve`, as a grader that compiles nothing."""

import math
from functools import cache

import sympy
from sympy.core.function import AppliedUndef

from stepmark.notation.compiling import in_units
from stepmark.notation.symbolic import Expression
from stepmark.notation.tree import Apply, apply
from stepmark.notation.units import ONE
from stepmark.solutions.graph import Bound
from stepmark.solutions.routines import Routine
from stepmark.solutions.solution import Solution


@cache
def expression_of(routine: Routine) -> tuple[Expression, list[Expression]]:
    """Built once for each step, and left out of the timing."""
    rule, scope = routine.rule, routine.scope
    if routine.formula is not None:
        return in_units(routine.formula, routine.references, rule.unit, scope)[:2]
    equation = rule.equations[0]
    assert isinstance(equation, Apply)
    names = (*routine.references, *rule.unknown_names)
    return in_units(apply("-", *equation.args), names, ONE, scope)[:2]


def work_of(solution: Solution) -> list[tuple[Bound, list[float], float]]:
    """The steps that SymPy can evaluate. Chart fits, choices and infinite lives cost it nothing."""
    found = []
    for cell in solution.graph.cells.values():
        key = solution.values.get(cell.id)
        if isinstance(key, float) and key and math.isfinite(key):
            bound = cell.routes[0]
            if not expression_of(bound.routine)[0].atoms(AppliedUndef):
                found.append((bound, bound.args(solution.values), key))
    return found


def evaluate(bound: Bound, args: list[float], key: float) -> None:
    """`nsolve` is started a tenth from the root, which no real grader could do."""
    expression, symbols = expression_of(bound.routine)
    filled = expression.subs(dict(zip(symbols, args, strict=False)))
    if len(symbols) > len(args):
        value = sympy.nsolve(filled, symbols[-1], 1.1 * key, verify=False)
    else:
        value = filled.evalf()
    if not math.isclose(float(value), key, rel_tol=1e-6):
        raise SystemExit(f"SymPy gives {value} where the key is {key}.")
