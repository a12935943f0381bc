"""A template's frame, whose reactions and internal actions become ordinary formulas."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import sympy

from stepmark.mechanics import frame as statics
from stepmark.notation.symbolic import Expression, from_sympy
from stepmark.notation.tree import Apply, FormulaError, Name, Node, Number, apply

FRAME_FUNCTIONS = {
    "reaction_force": "reaction_force(x) or reaction_force(x, P)",
    "reaction_moment": "reaction_moment(x) or reaction_moment(x, P)",
    "axial": "axial(AB) or axial(AB, P)",
    "shear": "shear(AB) or shear(AB, P)",
    "torque": "torque(AB) or torque(AB, P)",
    "bending": "bending(AB, A) or bending(AB, A, P)",
}


class Statics:
    """Works a frame whose lengths and sizes are trees, taking all of them as positive."""

    def __init__(self, frame: statics.Frame) -> None:
        self.leaves: dict[Expression, Node] = {}
        # Loads get the first symbols, so that they print first: P c, not c P.
        loads = tuple(replace(load, size=self._symbol(load.size)) for load in frame.loads)
        members = tuple(replace(m, length=self._symbol(m.length)) for m in frame.members)
        self.frame = statics.Frame(members, loads)

    def _symbol(self, tree: Node) -> Expression:
        for symbol, known in self.leaves.items():
            if known == tree:
                return symbol
        symbol = sympy.Symbol(f"p{len(self.leaves):03}", positive=True)
        self.leaves[symbol] = tree
        return symbol

    def formula(self, call: Apply) -> Node:
        """Axial force is positive in tension; everything else is a magnitude."""
        words = [arg.name for arg in call.args if isinstance(arg, Name)]
        fixed = 2 if call.op == "bending" else 1
        usage = f"Write {FRAME_FUNCTIONS[call.op]}."
        if len(words) != len(call.args) or len(words) < fixed:
            raise FormulaError(f"{call.op} takes the frame's own names.", usage)
        loads = words[fixed:] or None
        try:
            if call.op.startswith("reaction"):
                if words[0] not in ("x", "y", "z"):
                    raise FormulaError(f"{words[0]} is not an axis.", usage)
                vector = statics.reactions(self.frame, loads)[call.op == "reaction_moment"]
                return self._magnitude([vector[statics.AXES.index(words[0])]])
            ends = {member.name: member.start for member in self.frame.members}
            node = words[1] if fixed == 2 else ends.get(words[0], "")
            found = getattr(statics.actions(self.frame, words[0], node, loads), call.op)
        except statics.FrameError as error:
            raise FormulaError(str(error), usage) from None
        if call.op == "axial":
            return self._tree(found)
        return self._magnitude(found if isinstance(found, tuple) else [found])

    def _tree(self, expression: Expression) -> Node:
        if expression == 0:
            return Number(0.0)
        sizes = [load.size for load in self.frame.loads]
        return from_sympy(sympy.collect(sympy.expand(expression), sizes), self.leaves)

    def _magnitude(self, components: Sequence[Expression]) -> Node:
        parts = [part for part in map(sympy.expand, components) if part != 0]
        trees = [self._tree(-part if part.is_negative else part) for part in parts]
        if len(parts) > 1:
            squares = (apply("^", tree, Number(2.0)) for tree in trees)
            return apply("sqrt", reduce(lambda a, b: apply("+", a, b), squares))
        if not parts:
            return Number(0.0)
        return trees[0] if parts[0].is_positive is not None else apply("abs", trees[0])
