"""A variant's inputs: checked as a user gives them, and flattened to one value for each cell."""

from collections.abc import Callable, Iterator, Mapping
from itertools import product
from typing import Any

from stepmark.errors import Fault, InputError, suggest
from stepmark.notation.numbers import round_figures
from stepmark.notation.reading import Number, read_number
from stepmark.notation.scope import Quantity
from stepmark.notation.tree import FormulaError, Value, cell_id
from stepmark.templates.model import Template
from stepmark.templates.schema import MAX_POSITIONS

Inputs = dict[str, Any]
"""Numbers in the template's units, texts, and lists of them, by the name of the input."""
Values = dict[str, Value]
"""By cell: `sigma_m[2]`. The key `3` holds 3.0, so that an index can be used as a number."""
Sizes = Mapping[str, int]


def positions(indices: tuple[str, ...], sizes: Sizes) -> Iterator[tuple[int, ...]]:
    return product(*(range(1, sizes[index] + 1) for index in indices))


def cell_ids(quantity: Quantity, sizes: Sizes) -> list[str]:
    return [cell_id(quantity.name, position) for position in positions(quantity.indices, sizes)]


def check_inputs(
    template: Template, given: Mapping[str, Any], place: Callable[[str], Fault] | None = None
) -> tuple[Values, dict[str, int]]:
    """The values of the given inputs, and the sizes of the indices that they settle."""
    values: Values = {}
    sizes: dict[str, int] = {}
    faults = []
    if not isinstance(given, Mapping):
        raise InputError(Fault("Inputs are given by name.", 'Write them as {"d": 40}.'))
    for name, value in given.items():
        try:
            if name in template.indices:
                _settle(sizes, name, value)
            elif name in template.inputs:
                quantity = template.inputs[name].quantity
                _flatten(quantity, name, value, quantity.indices, values, sizes)
            else:
                message = f"{template.id} has no input {name}."
                raise FormulaError(message, suggest(str(name), template.inputs))
        except FormulaError as error:
            at = place(name) if place else Fault("", field=str(name), value=str(value))
            faults.append(Fault(error.message, error.remedy, at.file, at.line, at.field, at.value))
    if faults:
        raise InputError(*faults)
    return values, sizes


def _settle(sizes: dict[str, int], index: str, count: Any) -> None:
    if isinstance(count, str) and count.isdecimal():
        count = int(count)
    if type(count) is not int or not 1 <= count <= MAX_POSITIONS:
        raise FormulaError(f"The index {index} has from 1 to {MAX_POSITIONS} positions.")
    if sizes.setdefault(index, count) != count:
        raise FormulaError(
            f"This has {count} values along {index}, where others have {sizes[index]}.",
            "Give lists of the same length.",
        )


def _flatten(
    quantity: Quantity,
    cell: str,
    value: Any,
    indices: tuple[str, ...],
    values: Values,
    sizes: dict[str, int],
) -> None:
    if not indices:
        values[cell] = _single(quantity, value)
        return
    if not isinstance(value, list | tuple):
        form = "[" * len(quantity.indices) + "1, 2" + "]" * len(quantity.indices)
        raise FormulaError(f"This is a list over {indices[0]}.", f"Write it as {form}.")
    _settle(sizes, indices[0], len(value))
    for number, item in enumerate(value, 1):
        _flatten(quantity, f"{cell}[{number}]", item, indices[1:], values, sizes)


def _single(quantity: Quantity, value: Any) -> Value:
    if quantity.kind == "text":
        if not isinstance(value, str) or (quantity.options and value not in quantity.options):
            remedy = suggest(str(value), filter(None, quantity.options))
            raise FormulaError(f"This is not a value of {quantity.name}.", remedy)
        return value
    if isinstance(value, str) and isinstance(read := read_number(value, quantity.unit), Number):
        if len(read.readings) > 1 and "," in value:
            raise FormulaError("This could be a decimal or thousands.", "Write 1.25 or 1250.")
        value = tidy_conversion(read.readings[0].value, value)
    value = value.item() if hasattr(value, "item") else value  # A NumPy number.
    if isinstance(value, bool) or not isinstance(value, int | float) or not -1e308 < value < 1e308:
        unit = f" in {quantity.unit.text}" if quantity.unit.text else ""
        raise FormulaError("This is not a finite number.", f"Give one{unit}, such as 1.5.")
    return float(value)


def tidy_conversion(value: float, written: str) -> float:
    """2 bar is 1.974 atm on a sheet: a conversion adds no figures beyond four."""
    figures = max(4, sum(map(str.isdigit, written)))
    return round_figures(value, min(figures, 12))


def as_inputs(template: Template, values: Values, sizes: Sizes) -> Inputs:
    """The inputs that have values, and the size of any index that no list tells."""

    def nested(cell: str, indices: tuple[str, ...]) -> Any:
        if indices:
            return [nested(f"{cell}[{n}]", indices[1:]) for n in range(1, sizes[indices[0]] + 1)]
        value = values[cell]
        is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
        return int(value) if is_whole else value

    known = [i.quantity for i in template.inputs.values() if has_value(i.quantity, values)]
    told = {index for quantity in known for index in quantity.indices}
    inputs = {quantity.name: nested(quantity.name, quantity.indices) for quantity in known}
    return inputs | {index: size for index, size in sizes.items() if index not in told}


def has_value(quantity: Quantity, values: Values) -> bool:
    return quantity.name + "[1]" * len(quantity.indices) in values
