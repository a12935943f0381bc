"""Turn a formula into a fast function of its references, each in its own unit."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import sympy
from sympy.printing.pycode import PythonCodePrinter

from stepmark.notation.functions import OPERATIONS, add, total
from stepmark.notation.scope import Scope
from stepmark.notation.symbolic import OPAQUE, Expression, exact, to_sympy
from stepmark.notation.tree import Name, Node, Reference, Text
from stepmark.notation.units import Unit


class _Printer(PythonCodePrinter):  # type: ignore[misc]
    """Prints real arithmetic: where the value would be complex, the code raises or gives nan."""

    def _print_Add(self, expression: Expression, order: object = None) -> str:
        return self._call("add" if len(expression.args) == 2 else "total", expression.args)

    def _print_Pow(self, expression: Expression, rational: bool = False) -> str:
        if expression.exp.is_Integer:
            return f"(({self._print(expression.base)})**{expression.exp})"
        return self._call("pow", expression.args)

    def _print_Function(self, expression: Expression) -> str:
        name, args = expression.func.__name__, expression.args
        if name in (OPAQUE["if"], OPAQUE["and"], OPAQUE["or"]):
            first, second, *third = map(self._print, args)
            if third:
                return f"({second} if {first} else {third[0]})"
            return f"({first} {'and' if name == OPAQUE['and'] else 'or'} {second})"
        return self._call(name, args)

    def _print_sin(self, expression: Expression) -> str:
        return self._call(f"call_{expression.func.__name__}", expression.args)

    def _print_NaN(self, expression: Expression) -> str:
        return "nan"

    _print_cos = _print_tan = _print_sin
    _print_ComplexInfinity = _print_ImaginaryUnit = _print_AccumulationBounds = _print_NaN

    def _call(self, name: str, args: Sequence[Expression]) -> str:
        return f"{name}({', '.join(map(self._print, args))})"


def in_units(
    node: Node, references: Sequence[Reference], unit: Unit, scope: Scope
) -> tuple[Expression, list[Expression], dict[str, str]]:
    """The expression whose value is in `unit`, its symbols, and the texts that it mentions.

    A name's symbol is in that name's unit; an aggregate's is in coherent units.
    """
    symbols = {ref: sympy.Symbol(f"x{n}", real=True) for n, ref in enumerate(references)}
    texts: dict[str, str] = {}

    def leaf(part: Node) -> Expression:
        if isinstance(part, Text):
            texts[name := f"text_{len(texts)}"] = part.value
            return sympy.Symbol(name)
        assert isinstance(part, Reference)
        factor = scope.quantities[part.name].unit.factor if isinstance(part, Name) else 1.0
        return exact(factor) * symbols[part]

    expression = to_sympy(node, leaf, scope.functions) / exact(unit.factor)
    return expression, list(symbols.values()), texts


def compile_formula(
    node: Node, references: Sequence[Reference], unit: Unit, scope: Scope
) -> Callable[..., Any]:
    expression, symbols, texts = in_units(node, references, unit, scope)
    namespace = {
        **vars(math),
        **{name: OPERATIONS[op] for op, name in OPAQUE.items() if op in OPERATIONS},
        **{f"call_{name}": function.compute for name, function in scope.functions.items()},
        "add": add,
        "total": total,
    }
    function: Callable[..., Any] = sympy.lambdify(
        symbols,
        expression,
        modules=[namespace],
        printer=_Printer({"fully_qualified_modules": False, "order": "none"}),
        use_imps=False,
        docstring_limit=0,
    )
    # lambdify binds each symbol's name to the symbol itself, so the texts go in after it.
    function.__globals__.update(texts)
    return function
