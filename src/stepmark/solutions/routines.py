"""A rule as a function of its references, derived and compiled once for each template."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

from stepmark.errors import InputError
from stepmark.notation.compiling import compile_formula
from stepmark.notation.scope import Scope
from stepmark.notation.tree import (
    Apply,
    FormulaError,
    Name,
    Node,
    Number,
    Reference,
    apply,
    references,
    walk,
)
from stepmark.notation.units import ONE, Unit
from stepmark.solutions.rearrange import rearrange
from stepmark.solutions.roots import find_root, is_root
from stepmark.templates.model import Rule

Compiled = Callable[..., Any]


def closed_form(rule: Rule) -> Node | None:
    """The formula that gives the value where no case applies, unless it is found numerically."""
    if rule.formula is not None or rule.between:
        return rule.formula
    try:
        return rearrange(rule.equations, rule.unknown_names)
    except FormulaError as error:
        raise InputError(replace(rule.place, message=error.message, remedy=error.remedy)) from None


class Routine:
    """Its functions take the values of `references`, each in its own unit."""

    def __init__(self, rule: Rule, scope: Scope) -> None:
        self.rule = rule
        self.scope = scope.including(*rule.unknowns)
        unknowns = rule.unknown_names
        self.references = tuple(r for r in references(*rule.trees) if r not in unknowns)
        self.formula = closed_form(rule)

    def _compile(self, tree: Node, unit: Unit = ONE, *first: Reference) -> Compiled:
        return compile_formula(tree, (*first, *self.references), unit, self.scope)

    @cached_property
    def function(self) -> Compiled:
        rule = self.rule
        if self.formula is not None:
            tree = self.formula
            for case in reversed(rule.cases):
                tree = apply("if", case.condition, case.value, tree)
            return self._compile(tree, rule.unit)
        cases = [
            (self._compile(c.condition), self._compile(c.value, rule.unit)) for c in rule.cases
        ]
        difference, (low, high) = self._difference, self.bracket

        def solve(*args: Any) -> Any:
            for applies, value in cases:
                if applies(*args):
                    return value(*args)
            return find_root(lambda x: difference(x, *args), low(*args), high(*args))

        return solve

    @cached_property
    def bracket(self) -> list[Compiled]:
        return [self._compile(end, self.rule.unit) for end in self.rule.between]

    @cached_property
    def _difference(self) -> Compiled:
        equation = self.rule.equations[0]
        assert isinstance(equation, Apply)
        return self._compile(apply("-", *equation.args), ONE, Name(self.rule.unknowns[0].name))

    @cached_property
    def _case_applies(self) -> Compiled:
        tree: Node = Number(0.0)
        for case in self.rule.cases:
            tree = apply("or", case.condition, tree)
        return self._compile(tree)

    def satisfies(self, value: Any, args: list[Any]) -> bool:
        """Whether a value that was solved for does meet the author's equation."""
        if len(self.rule.equations) != 1 or (self.rule.cases and self._case_applies(*args)):
            return True
        return is_root(lambda x: self._difference(x, *args), value)

    @cached_property
    def branch(self) -> Compiled | None:
        """Tells apart arguments between which the value may jump; None if it never does."""
        trees = [case.condition for case in self.rule.cases]
        for node in (node for tree in self.rule.trees for node in walk(tree)):
            if isinstance(node, Apply) and node.op in ("if", "floor", "ceil", "round", "sign"):
                trees.append(node.args[0] if node.op == "if" else node)
        known = set(self.references)
        tests = [self._compile(tree) for tree in trees if known.issuperset(references(tree))]
        return (lambda *args: tuple(test(*args) for test in tests)) if tests else None
