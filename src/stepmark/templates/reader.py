"""Reads the formulas and texts of one template, and reports each fault at its place."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import islice

from stepmark.errors import InputError, suggest
from stepmark.mechanics.fits import FITS
from stepmark.notation.dimensions import check_turns, expect_condition, expect_unit
from stepmark.notation.functions import FUNCTIONS, Function, constant_value
from stepmark.notation.grammar import check_depth, parse
from stepmark.notation.scope import RESERVED, Quantity, Scope
from stepmark.notation.symbols import default_symbol
from stepmark.notation.tree import (
    Apply,
    FormulaError,
    Name,
    Node,
    UnitOf,
    apply,
    names,
    rewrite,
    substitute,
    walk,
)
from stepmark.notation.unit_text import UnitError
from stepmark.notation.units import ONE, Unit, parse_unit
from stepmark.templates.frames import FRAME_FUNCTIONS, Statics
from stepmark.templates.model import Rule
from stepmark.templates.schema import QuantitySpec
from stepmark.templates.source import Folder
from stepmark.templates.wording import Wording, inspect
from stepmark.templates.yaml_file import Keys, YamlFile

MAX_NODES = 2000


class AlreadyReported(Exception):
    """This part cannot be read because of a fault that has its own message."""


class Reader:
    def __init__(self, file: YamlFile, folder: Folder, broken: set[str]) -> None:
        self.file = file
        self.folder = folder
        self.broken = broken
        fits = {
            name: Function(
                fit.function, tuple(parse_unit(u) if u else None for _, u in fit.parameters)
            )
            for name, fit in FITS.items()
        }
        self.scope = Scope(functions={**FUNCTIONS, **fits})
        self.laws: dict[str, tuple[list[str], Node]] = {}
        self.statics: Statics | None = None
        self.wordings: list[tuple[Keys, Wording, bool]] = []

    @contextmanager
    def at(self, *keys: str | int) -> Iterator[None]:
        """Report a fault raised inside at these keys, and give up on the enclosing `part`."""
        try:
            yield
        except (FormulaError, UnitError) as error:
            self.file.report(keys, str(error), getattr(error, "remedy", ""))
            raise AlreadyReported from None
        except InputError as error:
            for fault in error.faults:
                if fault.line:
                    self.file.faults.append(fault)
                else:
                    self.file.report(keys, fault.message, fault.remedy)
            raise AlreadyReported from None

    @contextmanager
    def part(self, *keys: str | int, name: str = "") -> Iterator[None]:
        """Go on after a fault inside. Formulas that use `name` are then passed over."""
        try:
            with self.at(*keys):
                yield
        except AlreadyReported:
            self.broken.add(name)

    def declare(self, *quantities: Quantity) -> None:
        self.scope = self.scope.including(*quantities)

    def quantity(self, keys: Keys, spec: QuantitySpec) -> Quantity:
        name = str(keys[-1])
        self.check_name(name)
        unit = self.unit((*keys, "unit"), spec.unit)
        symbol = spec.symbol or default_symbol(name)
        if re.search(r"[\\$^]", symbol):
            remedy = "Write it as sigma'_f or Delta eps; it is not LaTeX."
            self.file.report((*keys, "symbol"), "A symbol has no \\, $ or ^.", remedy)
        return Quantity(name, symbol, unit)

    def check_name(self, name: str) -> None:
        if not re.fullmatch(r"[^\W\d_]\w{0,63}", name) or not name.isidentifier():
            raise FormulaError(
                "This cannot be a name.", "Start with a letter; use letters, digits and _."
            )
        if name in RESERVED:
            raise FormulaError(f"{name} has its own meaning in formulas.", "Choose another name.")

    def unit(self, keys: Keys, text: str) -> Unit:
        with self.at(*keys):
            return parse_unit(text) if text else ONE

    def define(self, head: str, body: str) -> None:
        call = parse(head)
        if not isinstance(call, Apply) or not all(isinstance(arg, Name) for arg in call.args):
            raise FormulaError("A law is named with its arguments.", "Write it as line(x, y).")
        self.check_name(call.op)
        self.laws[call.op] = names(call), self.expand(body)

    def expand(self, text: str) -> Node:
        """Parse a formula, and write out the laws and frame functions that it calls."""
        tree = rewrite(parse(text), self._expand)
        check_depth(tree)
        return tree

    def _expand(self, node: Node) -> Node:
        if not isinstance(node, Apply):
            return node
        if node.op in self.laws:
            parameters, body = self.laws[node.op]
            if len(parameters) != len(node.args):
                remedy = f"Write {node.op}({', '.join(parameters)})."
                raise FormulaError(f"{node.op} takes {len(parameters)} arguments.", remedy)
            tree = substitute(body, dict(zip(parameters, node.args, strict=True)))
            if next(islice(walk(tree), MAX_NODES, None), None):
                raise FormulaError("Written out, this formula is too long.", "Split it into steps.")
            check_depth(tree)
            return tree
        if node.op in self.broken:
            raise AlreadyReported
        if node.op in FRAME_FUNCTIONS:
            if self.statics is None:
                raise FormulaError(f"{node.op} needs a frame.", "Describe one under `frame`.")
            return self.statics.formula(node)
        return node

    def tree(self, text: str, *local: Quantity) -> Node:
        """A formula with its names resolved. `local` names hide the template's own."""
        tree = self.expand(text)
        own = {quantity.name for quantity in local}
        if self.broken.intersection(set(names(tree)) - own):
            raise AlreadyReported
        tree = rewrite(tree, lambda n: Name(n.name) if isinstance(n, Name) and n.name in own else n)
        return self.scope.including(*local).resolve(tree)

    def measured(self, keys: Keys, text: str, unit: Unit, *local: Quantity) -> Node:
        """A formula of the unit's dimension. A bare number is in that unit."""
        with self.at(*keys):
            tree = self.tree(text, *local)
            is_bare = not any(isinstance(node, UnitOf) for node in walk(tree))
            if unit != ONE and is_bare and constant_value(tree) not in (None, 0, float("inf")):
                tree = apply("*", tree, UnitOf(unit))
            expect_unit(tree, unit, scope := self.scope.including(*local))
            check_turns(tree, unit, scope)
            return tree

    def formula(self, keys: Keys, text: str, unit: Unit, *local: Quantity) -> Rule:
        tree = self.measured(keys, text, unit, *local)
        return Rule(self.file.fault(keys), unit, tree)

    def condition(self, keys: Keys, text: str) -> Rule:
        with self.at(*keys):
            if text in ("true", "false"):
                text = "0 = 0" if text == "true" else "0 = 1"
            tree = self.tree(text)
            expect_condition(tree, self.scope)
            return Rule(self.file.fault(keys), ONE, tree)

    def wording(self, keys: Keys, texts: Mapping[str, str], on_sheet: bool = True) -> Wording:
        wording = Wording(texts, replace(self.file.fault(keys), value=""))
        self.wordings.append((keys, wording, on_sheet))
        return wording

    def optional(
        self, keys: Keys, texts: Mapping[str, str] | None, on_sheet: bool = True
    ) -> Wording | None:
        return self.wording(keys, texts, on_sheet) if texts else None

    def check_wordings(self, steps: set[str]) -> None:
        for keys, wording, on_sheet in self.wordings:
            for language, text in wording.texts.items():
                with self.part(*keys, language):
                    self._check_text(text, steps, on_sheet)

    def _check_text(self, text: str, steps: set[str], on_sheet: bool) -> None:
        contents = inspect(text)
        for name in sorted(contents.laws - steps - self.broken):
            raise FormulaError(f"There is no step {name} with a law.", suggest(name, steps))
        for name in sorted(contents.names - self.broken):
            if name not in self.scope.quantities:
                raise FormulaError(
                    f"{name} is not an input or a step.", suggest(name, self.scope.quantities)
                )
            if on_sheet and name in steps:
                raise FormulaError(
                    f"This would print the value of the step {name} on the student's sheet.",
                    f"Write ${name}$ for its symbol.",
                )

    def in_order(self, section: str, needs: Mapping[str, Sequence[str]]) -> list[str]:
        """The names, each after those that it needs and otherwise as in the file."""
        graph = {name: [n for n in needed if n in needs] for name, needed in needs.items()}
        while True:
            try:
                TopologicalSorter(graph).prepare()
                break
            except CycleError as error:
                cycle = error.args[1][::-1]
            message = f"These {section} form a cycle: {' needs '.join(cycle)}."
            remedy = "Change one of them. For an equation in its own unknown, use `solve`."
            self.file.report((section, cycle[0]), message, remedy)
            self.broken.update(cycle)
            graph = {name: needed for name, needed in graph.items() if name not in cycle}
        order: dict[str, None] = {}
        pending = list(graph)[::-1]
        while pending:
            waiting = [n for n in graph[pending[-1]] if n in graph and n not in order]
            if waiting:
                pending += waiting[::-1]
            else:
                order[pending.pop()] = None
        return list(order)
