"""Text to tree. Nothing that is read here is ever run."""

import math
import re
from functools import cache
from itertools import pairwise
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedInput, v_args

from stepmark.notation.tree import (
    Apply,
    FormulaError,
    Name,
    Node,
    Number,
    Text,
    apply,
    children,
)

MAX_LENGTH = 2000
MAX_DEPTH = 100

_GRAMMAR = r"""
?start: either
?either: both | either "or" both -> or_
?both: negation | both "and" negation -> and_
?negation: comparison | "not" negation -> not_
?comparison: sum | sum (COMPARE sum)+ -> compare
?sum: product | sum (PLUS | MINUS) product -> binary
?product: signed | product (TIMES | OVER) signed -> binary
?signed: power | MINUS signed -> negative | PLUS signed -> positive
?power: atom | atom POWER signed -> binary
?atom: NUMBER -> number
     | NUMBER NAME -> quantity
     | TEXT -> text
     | NAME ("[" (NAME | NUMBER) "]")* -> name
     | NAME "(" [either ("," either)*] ")" -> call
     | "(" either ")"
COMPARE: "<=" | ">=" | "==" | "!=" | "<" | ">" | "="
POWER.2: "^" | "**"
PLUS: "+"
MINUS: "-"
TIMES: "*"
OVER: "/"
NAME: /[^\W\d]\w*/
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?/
TEXT: /"[^"]*"|'[^']*'/
%ignore /\s+/
"""
_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "·": "*", "⋅": "*", "×": "*", "÷": "/", "≤": "<=", "≥": ">=", "≠": "!="}
    | {"“": '"', "”": '"', "‘": "'", "’": "'", "²": "^2", "³": "^3", "π": "pi", "∞": "inf"}
)
_SPELLINGS = {"**": "^", "==": "="}


@v_args(inline=True)
class _Builder(Transformer[Token, Node]):
    def or_(self, left: Node, right: Node) -> Node:
        return apply("or", left, right)

    def and_(self, left: Node, right: Node) -> Node:
        return apply("and", left, right)

    def not_(self, operand: Node) -> Node:
        return apply("not", operand)

    def compare(self, *parts: Any) -> Node:
        sides = pairwise(parts[::2])
        links = [self.binary(a, op, b) for op, (a, b) in zip(parts[1::2], sides, strict=True)]
        chain = links[0]
        for link in links[1:]:
            chain = apply("and", chain, link)
        return chain

    def binary(self, left: Node, op: Token, right: Node) -> Node:
        return apply(_SPELLINGS.get(op, str(op)), left, right)

    def negative(self, _: Token, operand: Node) -> Node:
        return apply("neg", operand)

    def positive(self, _: Token, operand: Node) -> Node:
        return operand

    def number(self, token: Token) -> Node:
        if math.isinf(float(token)):
            raise FormulaError(f"{token} is too large a number.", "Write inf for infinity.")
        return Number(float(token))

    def quantity(self, number: Token, unit: Token) -> Node:
        return apply("quantity", self.number(number), Text(str(unit)))

    def text(self, token: Token) -> Node:
        return Text(token[1:-1])

    def name(self, token: Token, *indices: Token) -> Node:
        return Name(str(token), tuple(int(i) if i.isdigit() else str(i) for i in indices))

    def call(self, token: Token, *args: Node | None) -> Node:
        return Apply(str(token), tuple(arg for arg in args if arg is not None))


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", transformer=_Builder())


def parse(text: str) -> Node:
    if len(text) > MAX_LENGTH:
        raise FormulaError(
            f"A formula may have {MAX_LENGTH} characters.", "Split it into several steps."
        )
    text = text.translate(_TYPOGRAPHY)
    try:
        node: Any = _parser().parse(text)
    except UnexpectedInput as error:
        raise _explain(text, error) from None
    check_depth(node)
    return node  # type: ignore[no-any-return]


def check_depth(node: Node) -> None:
    level = [node]
    for _ in range(MAX_DEPTH):
        level = [child for parent in level for child in children(parent)]
    if level:
        raise FormulaError(
            f"A formula may be {MAX_DEPTH} operations deep.", "Split it into several steps."
        )


def _explain(text: str, error: UnexpectedInput) -> FormulaError:
    if text.count("(") != text.count(")"):
        return FormulaError(
            "The brackets do not match.",
            "Close each one. Inside [ ] or { }, put a formula that has a comma in quotes.",
        )
    if getattr(getattr(error, "token", None), "type", "") == "$END":
        return FormulaError("The formula ends too early.", "Complete it.")
    position = error.pos_in_stream or 0
    before, rest = text[:position].rstrip(), text[position:]
    remedy = "Formulas use + - * / ^, round brackets, names and numbers."
    if before[-1:].isdigit() and re.match(r",\d", rest):
        remedy = "Write decimals with a point: 0.9, not 0,9."
    elif re.search(r"[\w)\]]$", before) and re.match(r"[\w(]", rest):
        remedy = "Write * between factors."
    return FormulaError(f"Cannot read the formula at “{rest[:20]}”.", remedy)
