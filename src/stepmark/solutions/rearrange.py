"""Solve an author's equations for a step's unknown, keeping the rest in the author's form."""

from collections import Counter
from functools import lru_cache

import sympy

from stepmark.notation.functions import FUNCTIONS
from stepmark.notation.symbolic import Expression, from_sympy, to_sympy
from stepmark.notation.tree import (
    Aggregate,
    Apply,
    FormulaError,
    Name,
    Node,
    Number,
    apply,
    rewrite,
    walk,
)

_GIVE_A_BRACKET = "Add `between: [low, high]` to solve it numerically."
_LARGEST_PLAIN_NUMBER = 10
_PART = Name("repeated part")


@lru_cache(maxsize=1024)
def rearrange(equations: tuple[Node, ...], unknowns: tuple[Name, ...]) -> Node:
    """The formula for the first unknown. Of two roots, it takes the positive one.

    Each part without an unknown goes to SymPy as one symbol, so it comes back untouched.
    """
    if len(equations) == 1 and (part := _repeated_part(equations[0], unknowns[0])):
        whole = rewrite(equations[0], lambda node: _PART if node == part else node)
        return rearrange((apply("=", part, rearrange((whole,), (_PART,))),), unknowns)
    symbols = {name: sympy.Symbol(f"u{n}") for n, name in enumerate(unknowns)}
    leaves: dict[Expression, Node] = {}

    def hide(node: Node) -> Node:
        if not any(part in symbols for part in walk(node)):
            if isinstance(node, Number) and node.value in range(_LARGEST_PLAIN_NUMBER + 1):
                return node
            symbol = next((s for s, known in leaves.items() if known == node), None)
            symbol = symbol or sympy.Symbol(f"p{len(leaves):03}", positive=True)
            leaves[symbol] = node
            return Name(symbol.name)
        if isinstance(node, Aggregate):
            raise FormulaError(f"The unknown stands inside {node.op}(…).", "Take it outside.")
        match node:
            case Apply("log10", (argument,)):
                return apply("/", apply("ln", hide(argument)), apply("ln", Number(10.0)))
            case Apply(op, args):
                return Apply(op, tuple(map(hide, args)))
        return node

    def leaf(node: Node) -> Expression:
        assert isinstance(node, Name)
        return symbols[node] if node in symbols else sympy.Symbol(node.name, positive=True)

    differences = []
    for equation in equations:
        assert isinstance(equation, Apply)
        left, right = (to_sympy(hide(side), leaf, FUNCTIONS) for side in equation.args)
        differences.append(left - right)
    solution = _solve(differences, list(symbols.values()))
    try:
        return from_sympy(solution, leaves)
    except FormulaError as error:
        raise FormulaError(error.message, _GIVE_A_BRACKET) from None


def _repeated_part(equation: Node, unknown: Name) -> Node | None:
    """A part such as `2*N` that stands several times, and outside which the unknown never does."""
    counts = Counter(walk(equation))
    for part, count in counts.items():
        inside = sum(node == unknown for node in walk(part))
        if part != unknown and count > 1 and count * inside == counts[unknown]:
            return part
    return None


def _solve(differences: list[Expression], unknowns: list[Expression]) -> Expression:
    wanted = unknowns[0]
    if all(_is_linear(difference, unknowns) for difference in differences):
        if len(unknowns) == 1:
            rest, term = sympy.expand_mul(differences[0]).as_independent(wanted, as_Add=True)
            if differences[0].count(wanted) == 1:
                rest, term = differences[0].as_independent(wanted, as_Add=True)
            slope = term.diff(wanted)
            roots = [-(rest + term.subs(wanted, 0)) / slope] if slope != 0 else []
        else:
            roots = [values[0] for values in sympy.linsolve(differences, unknowns)]
    elif len(unknowns) > 1:
        raise FormulaError(
            "Several equations are solved together only if they are linear in the unknowns.",
            "Take logarithms, or give each unknown a step of its own.",
        )
    else:
        roots = _roots(differences[0], wanted)
    roots = [root for root in roots if not root.has(sympy.I, *unknowns)]
    if len(roots) > 1:
        roots = [root for root in roots if not root.is_negative]
    if len(roots) != 1:
        count = "more than one solution" if roots else "no single solution in closed form"
        raise FormulaError(f"This has {count}.", _GIVE_A_BRACKET)
    return roots[0]


def _is_linear(difference: Expression, unknowns: list[Expression]) -> bool:
    return not any(difference.diff(unknown).has(*unknowns) for unknown in unknowns)


def _crossing(difference: Expression, unknown: Expression) -> Expression | None:
    """Where two power laws meet: a x^p = b x^q."""
    if not (difference.is_Add and len(difference.args) == 2):
        return None
    (a, first), (b, second) = (term.as_independent(unknown) for term in difference.args)
    (base, p), (other, q) = first.as_base_exp(), second.as_base_exp()
    if not base == other == unknown or (p - q).has(unknown) or p == q:
        return None
    return sympy.Pow(-a / b, 1 / (q - p), evaluate=bool((q - p).is_number))


def _roots(difference: Expression, unknown: Expression) -> list[Expression]:
    """Only forms that SymPy solves at once are tried: on others it can search for minutes."""
    powers = [power for power in difference.atoms(sympy.Pow) if power.base.has(unknown)]
    if difference.count(unknown) > 1:
        if (root := _crossing(difference, unknown)) is not None:
            return [root]
        numerator = difference.as_numer_denom()[0]
        is_small = all(power.exp in (-1, 2) for power in powers) and len(powers) <= 4
        if not (is_small and numerator.is_polynomial(unknown)):
            return []
        if sympy.degree(numerator, unknown) > 2:
            return []
        difference = numerator
    elif high := [power for power in powers if power.exp.is_Rational and abs(power.exp) > 2]:
        # As a symbol, an exponent gives the real root alone.
        exponent = sympy.Dummy(positive=True)
        general = difference.xreplace({high[0]: high[0].base ** exponent})
        return [root.subs(exponent, high[0].exp) for root in _roots(general, unknown)]
    try:
        return list(sympy.solve(difference, unknown, simplify=False, check=False))
    except (NotImplementedError, TypeError):
        return []
