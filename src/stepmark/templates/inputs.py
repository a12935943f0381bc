"""From the `inputs` of a file to inputs that can be drawn."""

import math
from dataclasses import replace

from stepmark.errors import suggest
from stepmark.notation.dimensions import measure
from stepmark.notation.functions import constant_value
from stepmark.notation.scope import Quantity
from stepmark.notation.tree import FormulaError, Value, free_indices, names
from stepmark.notation.units import ONE
from stepmark.templates.fields import ANY_LANGUAGE
from stepmark.templates.model import Column, Input, OneOf, Range, Rule
from stepmark.templates.reader import AlreadyReported, Reader
from stepmark.templates.row_tables import RowTable, read_row_table
from stepmark.templates.schema import InputSpec, TemplateSpec
from stepmark.templates.wording import Wording
from stepmark.templates.yaml_file import POINT_NOT_COMMA, Keys

_WAYS = {
    "low": {"low", "to", "step", "over", "order"},
    "one_of": {"one_of", "over", "order"},
    "value": {"value"},
    "formula": {"formula", "round_to", "round_figures"},
    "row_of": {"row_of", "where", "over"},
    "column": {"column", "round_to", "round_figures"},
}
_DERIVED_FIGURES = 4


def read_inputs(template: TemplateSpec, reader: Reader) -> dict[str, Input]:
    """The inputs, each after those that it needs."""
    needs: dict[str, list[str]] = {}
    for name, spec in template.inputs.items():
        with reader.part("inputs", name, name=name):
            needs[name] = [spec.column.partition(".")[0]] if spec.column else []
            for field, text in (("from", spec.low), ("to", spec.to), ("formula", spec.formula)):
                with reader.at("inputs", name, field):
                    needs[name] += names(reader.expand(text)) if text else []
    inputs = _Inputs(template, reader)
    for name in reader.in_order("inputs", needs):
        if name not in reader.broken:
            with reader.part("inputs", name, name=name):
                inputs.read(name, template.inputs[name])
    return inputs.found


class _Inputs:
    def __init__(self, template: TemplateSpec, reader: Reader) -> None:
        self.template = template
        self.reader = reader
        self.found: dict[str, Input] = {}
        self.tables: dict[str, RowTable] = {}

    def read(self, name: str, spec: InputSpec) -> None:
        reader, keys = self.reader, ("inputs", name)
        if name in reader.scope.indices:
            raise FormulaError(f"{name} is also an index.", "Rename one of them.")
        _check_fields(spec)
        quantity = replace(reader.quantity(keys, spec), indices=self._indices(keys, spec))
        entry = self._way(keys, spec, quantity)
        if entry.quantity.kind != "number" and (spec.unit or spec.order):
            raise FormulaError("Its values are texts, so it has no unit or order.", "Remove that.")
        show_in = reader.unit((*keys, "show_in"), spec.show_in) if spec.show_in else None
        if show_in and show_in.dimension != quantity.unit.dimension:
            raise FormulaError(f"It cannot be shown in {spec.show_in}.", "Match the dimensions.")
        if spec.default is not None:
            with reader.at(*keys, "default"):
                entry = replace(entry, default=_default(spec.default, entry.quantity))
        self.found[name] = replace(
            entry,
            label=reader.optional((*keys, "label"), spec.label),
            order=spec.order,
            round_to=spec.round_to,
            figures=spec.round_figures or (_DERIVED_FIGURES if spec.formula else None),
            show=spec.show,
            show_in=show_in,
            inline=spec.inline,
        )
        reader.declare(entry.quantity)

    def _indices(self, keys: Keys, spec: InputSpec) -> tuple[str, ...]:
        known = self.reader.scope.indices
        with self.reader.at(*keys, "over"):
            for index in spec.over:
                if index in self.reader.broken:
                    raise AlreadyReported
                if index not in known:
                    remedy = f"{suggest(index, known)} Declare indices under `indices`."
                    raise FormulaError(f"There is no index {index}.", remedy.strip())
            if tuple(spec.over) != (ordered := self.reader.scope.in_order(set(spec.over))):
                remedy = f"Write [{', '.join(ordered)}]."
                raise FormulaError("Indices stand once each, in the order of `indices`.", remedy)
            if spec.order and not ordered:
                raise FormulaError("Only a list has an order.", "Add `over`, or remove `order`.")
        return ordered

    def _way(self, keys: Keys, spec: InputSpec, quantity: Quantity) -> Input:
        place = self.reader.file.fault(keys)
        if spec.value is not None:
            value = float(spec.value)
            return Input(quantity, place, OneOf((value,)), default=value, is_constant=True)
        if spec.one_of is not None:
            with self.reader.at(*keys, "one_of"):
                return self._one_of(keys, spec.one_of, quantity)
        if spec.row_of is not None:
            with self.reader.at(*keys, "row_of"):
                return self._row(keys, spec, quantity)
        if spec.column is not None:
            with self.reader.at(*keys, "column"):
                return self._column(keys, spec.column, quantity)
        if spec.formula is not None:
            with self.reader.at(*keys, "formula"):
                return self._derived(keys, spec.formula, quantity)
        return Input(quantity, place, self._range(keys, spec, quantity))

    def _range(self, keys: Keys, spec: InputSpec, quantity: Quantity) -> Range:
        low, high = (
            self.reader.formula((*keys, field), text or "", quantity.unit)
            for field, text in (("from", spec.low), ("to", spec.to))
        )
        if free_indices(*low.trees, *high.trees) - set(
            quantity.indices[: -1 if spec.order else None]
        ):
            raise FormulaError("Its range varies over a list.", "Use min(…) or max(…) of the list.")
        least, greatest = (constant_value(rule.trees[0]) for rule in (low, high))
        if (
            least is not None
            and greatest is not None
            and not -math.inf < least <= greatest < math.inf
        ):
            raise FormulaError("Its range is empty or endless.", "Make `from` the smaller number.")
        return Range(low, high, spec.step)

    def _one_of(self, keys: Keys, options: dict[str, dict[str, str]], quantity: Quantity) -> Input:
        place = self.reader.file.fault(keys)
        numbers = [_as_number(option) for option in options]
        if not options:
            raise FormulaError("There is nothing to draw from.", "List some values.")
        if None not in numbers:
            return Input(quantity, place, OneOf(tuple(n for n in numbers if n is not None)))
        if any(_as_number(o.replace(",", ".")) is not None and "," in o for o in options):
            raise FormulaError("A number here has a decimal comma.", POINT_NOT_COMMA)
        labels = {o: self.reader.wording((*keys, "one_of", o), t) for o, t in options.items()}
        quantity = replace(quantity, kind="text", options=tuple(options))
        return Input(quantity, place, OneOf(tuple(options)), option_labels=labels)

    def _row(self, keys: Keys, spec: InputSpec, quantity: Quantity) -> Input:
        table = read_row_table(spec.row_of or "", self.template.tables, self.reader)
        self.tables[quantity.name] = table
        with self.reader.at(*keys, "where"):
            if not (drawn := table.matching(spec.where)):
                raise FormulaError("No row of the table has these values.", "Loosen `where`.")
        place = self.reader.file.fault(keys)
        labels = {row: Wording(texts, place) for row, texts in table.labels().items()}
        labels[""] = Wording({ANY_LANGUAGE: ""}, place)
        quantity = replace(quantity, kind="text", options=tuple(labels))
        return Input(quantity, place, OneOf(tuple(drawn)), option_labels=labels, is_row=True)

    def _column(self, keys: Keys, text: str, quantity: Quantity) -> Input:
        row_input, _, column = text.partition(".")
        if row_input in self.reader.broken:
            raise AlreadyReported
        if row_input not in self.tables or not column:
            remedy = "Write it as material.E, where material is an input with `row_of`."
            raise FormulaError("This is not a column of a drawn row.", remedy)
        quantity = replace(quantity, indices=self.found[row_input].quantity.indices)
        values = self.tables[row_input].values(column, quantity.unit)
        if texts := tuple(dict.fromkeys(v for v in values.values() if isinstance(v, str))):
            quantity = replace(quantity, kind="text", options=texts)
        return Input(quantity, self.reader.file.fault(keys), Column(row_input, values))

    def _derived(self, keys: Keys, text: str, quantity: Quantity) -> Input:
        reader = self.reader
        tree = reader.tree(text)
        if steps := [name for name in names(tree) if name in self.template.steps]:
            raise FormulaError(f"An input cannot use the step {steps[0]}.", "Make this a step.")
        quantity = replace(quantity, indices=reader.scope.in_order(free_indices(tree)))
        if measure(tree, reader.scope) == "text":
            quantity = replace(quantity, kind="text")
            rule = Rule(reader.file.fault((*keys, "formula")), ONE, tree)
        else:
            rule = reader.formula((*keys, "formula"), text, quantity.unit)
        return Input(quantity, reader.file.fault(keys), rule)


def _check_fields(spec: InputSpec) -> None:
    given = {field for field in spec.model_fields_set if getattr(spec, field) is not None}
    ways = [way for way in _WAYS if way in given]
    if len(ways) != 1 or ("low" in given) != ("to" in given):
        raise FormulaError(
            "An input gets its value in exactly one way.",
            "Give from and to, one_of, value, formula, row_of or column.",
        )
    for field in sorted(given & set().union(*_WAYS.values()) - _WAYS[ways[0]]):
        way = "from" if ways[0] == "low" else ways[0]
        raise FormulaError(f"`{field}` has no effect with `{way}`.", "Remove it.")


def _as_number(text: str) -> float | None:
    try:
        number = float(text.replace("−", "-"))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def _default(text: str, quantity: Quantity) -> Value:
    if quantity.kind == "text":
        if quantity.options and text not in quantity.options:
            raise FormulaError("This is not one of its values.", suggest(text, quantity.options))
        return text
    if (number := _as_number(text)) is None:
        raise FormulaError("A number is needed here.", "Write it without a unit.")
    return number
