"""The tables that inputs draw rows from, such as a list of materials."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath

from stepmark.errors import Fault, InputError, suggest
from stepmark.languages import LANGUAGES
from stepmark.notation.reading import Number, read_number
from stepmark.notation.tree import FormulaError, Value
from stepmark.notation.units import Unit, parse_unit
from stepmark.tables.model import Cell, Row
from stepmark.tables.read import read_table
from stepmark.templates.fields import ANY_LANGUAGE
from stepmark.templates.reader import AlreadyReported, Reader
from stepmark.templates.schema import TableSpec
from stepmark.templates.source import BUILT_IN_TABLES
from stepmark.templates.values import tidy_conversion

_HEADER = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))?", re.S)
_YES_NO = {"true": "yes", "false": "no", "sì": "yes", "si": "yes", "vero": "yes", "falso": "no"}


@dataclass(frozen=True)
class RowTable:
    file: str
    units: Mapping[str, str]
    """Each column's unit as its header gives it, in the order of the columns."""
    rows: Mapping[str, Row]
    """By the text of the first column."""

    def _heading(self, column: str) -> str:
        alike = [name for name in self.units if name.casefold() == column.casefold()]
        if column in self.units or len(alike) == 1:
            return column if column in self.units else alike[0]
        raise FormulaError(f"{self.file} has no column {column}.", suggest(column, self.units))

    def cells(self, column: str) -> dict[str, Cell]:
        position = list(self.units).index(self._heading(column))
        return {
            name: row.cells[position] if position < len(row.cells) else Cell("")
            for name, row in self.rows.items()
        }

    def matching(self, where: Mapping[str, list[str]]) -> list[str]:
        def plain(text: str) -> str:
            return _YES_NO.get(text.strip().casefold(), text.strip().casefold())

        chosen = list(self.rows)
        for column, wanted in where.items():
            cells = self.cells(column)
            chosen = [name for name in chosen if plain(cells[name].text) in map(plain, wanted)]
        return chosen

    def labels(self) -> dict[str, dict[str, str]]:
        """A row is printed by its name, or by a column such as `name_it` in that language."""
        first = next(iter(self.units))
        labels = {name: {ANY_LANGUAGE: name} for name in self.rows}
        for language in LANGUAGES:
            if f"{first}_{language}".casefold() in map(str.casefold, self.units):
                for name, cell in self.cells(f"{first}_{language}").items():
                    labels[name][language] = cell.text.strip() or name
        return labels

    def values(self, column: str, unit: Unit) -> dict[str, Value]:
        """The column's numbers in `unit`, or its texts if it has neither numbers nor a unit."""
        cells, written = self.cells(column), self.units[self._heading(column)]
        own = parse_unit(written) if written.strip(" -") else unit
        if own.dimension != unit.dimension:
            raise FormulaError(
                f"The column is in {written}, but the input's unit is {unit.text or 'missing'}.",
                "Give the input a unit of the same dimension.",
            )
        read = {name: _readings(cell, own) for name, cell in cells.items()}
        if not own.text and not any(read.values()):
            return {name: cell.text.strip() for name, cell in cells.items()}
        values: dict[str, Value] = {}
        faults = []
        for name, readings in read.items():
            if len(readings) > 1:
                marks = self._decimal_marks()
                readings = [r for r in readings if len(marks) == 1 and r[1] in marks] or readings
            if len(readings) == 1:
                values[name] = tidy_conversion(
                    readings[0][0] * own.factor / unit.factor, cells[name].text
                )
                continue
            problem = "This is not a number.", "Write one in every row of this column."
            if readings:
                problem = "This could be a decimal or thousands.", "Write 1250 or 1.2500."
            faults.append(
                Fault(*problem, self.file, self.rows[name].line, column, cells[name].text)
            )
        if faults:
            raise InputError(*faults)
        return values

    def _decimal_marks(self) -> set[str]:
        plain = parse_unit("")
        read = (_readings(cell, plain) for row in self.rows.values() for cell in row.cells)
        return {readings[0][1] for readings in read if len(readings) == 1} - {""}


def _readings(cell: Cell, unit: Unit) -> list[tuple[float, str]]:
    if cell.kind == "date":
        return []
    found = read_number(cell.text, unit)
    if not isinstance(found, Number):
        return []
    if cell.kind == "number":
        return [(found.readings[0].value, "")]
    return [(reading.value, reading.decimal_mark) for reading in found.readings]


def read_row_table(name: str, specs: Mapping[str, TableSpec], reader: Reader) -> RowTable:
    if f"tables.{name}" in reader.broken:
        raise AlreadyReported
    if name not in specs:
        if name not in BUILT_IN_TABLES:
            known = [*specs, *BUILT_IN_TABLES]
            raise FormulaError(f"There is no table {name}.", suggest(name, known))
        return _from_rows(name, read_table(reader.folder.built_in_table(name), name).rows)
    spec = specs[name]
    with reader.at("tables", name, *(["file"] if spec.file else [])):
        if spec.file and not spec.rows:
            file = str(PurePath(reader.folder.name).parent / spec.file)
            return _from_rows(file, read_table(reader.folder.read(spec.file), file).rows)
        if spec.file or not spec.rows:
            raise FormulaError("A table has either a file or rows.", "Give one of the two.")
        columns = list(dict.fromkeys(column for row in spec.rows for column in row))
        rows = [Row(0, tuple(map(Cell, columns)))]
        for number, row in enumerate(spec.rows):
            line = reader.file.fault(("tables", name, "rows", number)).line or 0
            texts = [row.get(column, "") for column in columns]
            cells = (Cell(text, "text" if "," in text else "number") for text in texts)
            rows.append(Row(line, tuple(cells)))
        return _from_rows(reader.file.name, tuple(rows))


def _from_rows(file: str, rows: tuple[Row, ...]) -> RowTable:
    def filled(row: Row) -> list[int]:
        return [position for position, cell in enumerate(row.cells) if cell.text.strip()]

    # A title above the header fills one cell.
    header, *body = rows[next((n for n, row in enumerate(rows) if len(filled(row)) > 1), 0) :]
    positions = filled(header)
    units: dict[str, str] = {}
    faults = []
    for position in positions:
        match = _HEADER.fullmatch(header.cells[position].text.strip())
        assert match
        if match[1] in units:
            faults.append(
                Fault("This column is repeated.", "Rename it.", file, header.line, match[1])
            )
        units[match[1]] = match[2] or match[3] or ""
    named: dict[str, Row] = {}
    for row in body:
        cells = tuple(row.cells[p] if p < len(row.cells) else Cell("") for p in positions)
        name = cells[0].text.strip()
        if not name or name in named:
            remedy = "Give each row its own name in the first column."
            faults.append(
                Fault("This row's name is missing or repeated.", remedy, file, row.line, value=name)
            )
        elif max(filled(row)) > positions[-1]:
            remedy = "Name the column, or put quotes around a value that has a comma."
            faults.append(
                Fault(
                    "This row has more values than the header.", remedy, file, row.line, value=name
                )
            )
        named[name] = Row(row.line, cells)
    if not named:
        faults.append(
            Fault("This table has no rows.", "Add some below its header.", file, header.line)
        )
    if faults:
        raise InputError(*faults)
    return RowTable(file, units, named)
