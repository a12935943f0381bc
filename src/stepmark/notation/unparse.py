"""A tree back to text that the grammar reads, for keys whose answer is a formula."""

import math

from stepmark.notation.tree import Aggregate, Apply, Name, Node, Number, Text, UnitOf

_LEVELS = {"+": 1, "-": 1, "neg": 2, "*": 3, "/": 3, "^": 4}


def unparse(node: Node, level: int = 0) -> str:
    match node:
        case Number(math.pi):
            return "pi"
        case Number(value):
            return f"{value:.12g}"
        case UnitOf(unit):
            return f"{unit.factor:.12g}"
        case Name(text) | Text(text):
            return text
        case Aggregate(op, body):
            return f"{op}({unparse(body)})"
        case Apply("kelvin" | "celsius", (shifted,)):
            return unparse(shifted, level)
        case Apply("*" | "/", (value, UnitOf(unit))) if unit.factor == 1:
            return unparse(value, level)
        case Apply("neg", (operand,)):
            text = "-" + unparse(operand, 3)
        case Apply(op, (left, right)) if op in _LEVELS:
            own = _LEVELS[op]
            joint = f" {op} " if own == 1 else op
            text = unparse(left, own + (op == "^")) + joint + unparse(right, max(own + 1, 3))
        case _:
            return f"{node.op}({', '.join(map(unparse, node.args))})"
    return f"({text})" if _LEVELS[node.op] < level else text
