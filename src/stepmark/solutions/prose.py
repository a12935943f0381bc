"""An author's text with one variant's values in it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import jinja2

from stepmark.errors import InputError
from stepmark.languages import say
from stepmark.notation.grammar import parse
from stepmark.notation.layout import Line, Math, Prose, Sign, Span, Upright, row
from stepmark.notation.markup import insert, read_prose
from stepmark.notation.numbers import quantity_math
from stepmark.notation.plain import line_text
from stepmark.notation.printing import Printer, without_own_units
from stepmark.notation.symbols import symbol_math
from stepmark.notation.tree import Name, Node, Number, Value, apply, as_option, cell_id, rewrite
from stepmark.notation.units import ONE
from stepmark.solutions.graph import At, Cell
from stepmark.solutions.solution import Solution
from stepmark.templates.model import Step, Template
from stepmark.templates.wording import Wording, compiled, has_fields, inspect


class _Tagged:
    """A value inside a text. It prints as a token, so that it is never read as markup."""

    token: str

    def tagged(self, mode: str) -> str:
        return insert(f"{mode}:{self.token}")

    def __str__(self) -> str:
        return self.tagged("value")


class _TaggedNumber(_Tagged, float): ...


class _TaggedText(_Tagged, str): ...


class _TaggedList(_Tagged, dict[int, Any]): ...


@dataclass(frozen=True)
class Teller:
    """Puts a variant into words and mathematics, in one language."""

    solution: Solution
    language: str

    @cached_property
    def template(self) -> Template:
        return self.solution.template

    def prose(self, wording: Wording | None, at: At | None = None) -> Prose:
        if wording is None:
            return ()
        text = wording.text(self.language)
        if not has_fields(text):
            return _fixed_prose(self.template, text, self.language)
        return read_prose(self._filled(wording, at), self._inserted)

    def printed(self, wording: Wording) -> set[str]:
        """The names whose whole value the text gives for this variant."""
        names = inspect(wording.text(self.language)).printed
        text, modes = self._filled(wording, None) if names else "", ("value", "given", "number")
        return {name for name in names if any(insert(f"{m}:{name}") in text for m in modes)}

    def _filled(self, wording: Wording, at: At | None) -> str:
        text = wording.text(self.language)
        try:
            context = {name: self._tag(name, (), at or {}) for name in inspect(text).names}
            return compiled(text).render(context, law=lambda step: insert(f"law:{step}"))
        except (jinja2.TemplateError, TypeError, AttributeError, KeyError) as error:
            remedy = "Lists count from 1, and a filter goes on an input or a step."
            message = f"This text cannot be filled in: {error}."
            raise InputError(replace(wording.place, message=message, remedy=remedy)) from None

    def line(self, wording: Wording | None, at: At | None = None) -> Line:
        prose = self.prose(wording, at)
        if len(prose) == 1:
            return prose[0].line
        return tuple(part for p in prose for part in (Span(" "), *p.line))[1:]

    def text(self, wording: Wording | None, at: At | None = None) -> str:
        return line_text(self.line(wording, at))

    def symbol(self, name: str, position: tuple[int | str, ...] = ()) -> Math:
        step = self.template.steps.get(name)
        quantity = step.quantity if step else self.template.scope.quantities[name]
        return symbol_math(quantity.symbol, () if name in self.template.indices else position)

    def option(self, name: str, value: str | bool) -> Line:
        """A choice's option, or a text input's value, in words."""
        option = as_option(value)
        owner = self.template.steps.get(name) or self.template.inputs[name]
        if option not in owner.option_labels:
            is_truth = owner.quantity.kind == "truth"
            return (Span(say(self.language, f"working.{option}") if is_truth else option),)
        label = owner.option_labels[option]
        if getattr(owner, "is_row", False):
            return (Span(label.texts.get(self.language, option)),)
        return self.line(label)

    def amount(self, name: str, value: Value, with_unit: bool = True) -> Math:
        """An input exactly and in the unit that it is shown in; a step's value to its figures."""
        if isinstance(value, str | bool):
            return Upright(line_text(self.option(name, value)))
        return _amount(self.template, name, value, with_unit, self.language)

    def formula(self, tree: Node, slashes: bool = False) -> Math:
        """In symbols, but for the constants that are printed as their numbers."""
        return Printer(self.template.scope, self.language, slashes=slashes).math(self.inlined(tree))

    def inlined(self, tree: Node) -> Node:
        def put_in(node: Node) -> Node:
            entry = self.template.inputs.get(node.name) if isinstance(node, Name) else None
            if entry and entry.inline and not entry.quantity.indices and entry.quantity.unit == ONE:
                value = self.solution.values.get(entry.quantity.name)
                return Number(value) if isinstance(value, float) else node
            return node

        return without_own_units(rewrite(tree, put_in), self.template.scope)

    def cell_name(self, cell: Cell) -> Line:
        """How a message refers to an answer: by its symbol, or by its label if it has no value."""
        if cell.step.kind in ("choice", "open") and cell.step.label:
            return self.line(cell.step.label, cell.at)
        return (self.symbol(cell.step.name, cell.position),)

    def _tag(self, name: str, position: tuple[int, ...], at: At) -> _Tagged:
        indices = self.template.scope.quantities[name].indices[len(position) :]
        tagged: _Tagged
        if indices and indices[0] in at:
            return self._tag(name, (*position, at[indices[0]]), at)
        if indices:
            numbers = range(1, self.solution.graph.sizes[indices[0]] + 1)
            tagged = _TaggedList({n: self._tag(name, (*position, n), at) for n in numbers})
        elif isinstance(value := self._value(name, position), str):
            tagged = _TaggedText(value)
        else:
            tagged = _TaggedNumber(value)
        tagged.token = ":".join([name, *map(str, position)])
        return tagged

    def _value(self, name: str, position: tuple[int, ...]) -> Value:
        is_index = name in self.template.indices
        return float(position[0]) if is_index else self.solution.values[cell_id(name, position)]

    def _values(self, name: str, position: tuple[int, ...]) -> Iterator[Value]:
        indices = self.template.scope.quantities[name].indices[len(position) :]
        for at in self.solution.graph.places(set(indices)):
            yield self._value(name, (*position, *at.values()))

    def _inserted(self, token: str) -> Math | str:
        if token.startswith("$"):
            return _written(self.template, token[1:], self.language)
        mode, name, *numbers = token.split(":")
        if mode == "law":
            rule = self.template.steps[name].rules[0]
            if rule.formula is None:
                return self.formula(rule.equations[0], slashes=True)
            own = Name(name, self.template.steps[name].quantity.indices)
            return self.formula(apply("=", own, rule.formula), slashes=True)
        position = tuple(map(int, numbers))
        if mode == "symbol":
            return self.symbol(name, position)
        values = list(self._values(name, position))
        if mode != "given" and isinstance(values[0], str):
            return ", ".join(line_text(self.option(name, str(value))) for value in values)
        amounts = [self.amount(name, value, with_unit=mode != "number") for value in values]
        listed = row(*[part for amount in amounts for part in (Sign(";"), amount)][1:])
        return row(self.symbol(name, position), Sign("="), listed) if mode == "given" else listed


def result_figures(step: Step, value: float) -> int:
    """Four figures, or as many more as it takes to be well inside the step's tolerance."""
    figures = max(4, step.min_figures) if step.tolerance.relative else 4
    if value and math.isfinite(value):
        decade = int(f"{value:e}".partition("e")[2])
        while (
            figures < 10 and 10.0 ** (decade - figures + 1) > step.tolerance.around(value) * 1.001
        ):
            figures += 1
    return figures


@lru_cache(maxsize=8192)
def _amount(template: Template, name: str, value: float, with_unit: bool, language: str) -> Math:
    unit = template.scope.quantities[name].unit
    if (entry := template.inputs.get(name)) and entry.show_in:
        value, unit = value * unit.factor / entry.show_in.factor, entry.show_in
    step = template.steps.get(name)
    figures = result_figures(step, value) if step else None
    return quantity_math(value, unit if with_unit else ONE, language, figures)


@lru_cache(maxsize=8192)
def _fixed_prose(template: Template, text: str, language: str) -> Prose:
    return read_prose(text, lambda token: _written(template, token[1:], language))


@lru_cache(maxsize=8192)
def _written(template: Template, formula: str, language: str) -> Math:
    """A formula in a text is only printed, so it may use names that the template lacks."""

    def constant(node: Node) -> Node:
        known: dict[Node, Node] = {Name("pi"): Number(math.pi), Name("inf"): Number(math.inf)}
        return known.get(node, node)

    printer = Printer(template.scope, language, slashes=True)
    return printer.math(rewrite(parse(formula), constant))
