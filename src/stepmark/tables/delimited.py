"""CSV and its relatives: find the separator, and split the lines."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from stepmark.errors import Fault, InputError
from stepmark.tables.model import Cell, Table, TableOptions, check_size, make_table, text_cell
from stepmark.tables.text import decode_text

_SEPARATORS = "\t;,|"
_NAMED = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "space": " "}
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t ]*$', re.IGNORECASE | re.MULTILINE)
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_SAMPLE_ROWS = 200
_SAMPLE_CHARACTERS = 500_000


def read_delimited(data: bytes, name: str, options: TableOptions) -> Table:
    _, records = split_records(data, name, options)
    return make_table((line, [_cell(field) for field in fields]) for line, fields in records)


def split_records(
    data: bytes, name: str, options: TableOptions, *, exact: bool = False
) -> tuple[str, list[tuple[int, list[str]]]]:
    """The separator, and each record's line and fields. `exact` keeps leading spaces too."""
    text = decode_text(data, name, options.encoding)
    separator = _chosen(options.separator, name) if options.separator else None
    if declared := _DECLARED.match(text):
        separator = separator or declared[1]
        text = text[declared.end() :]
    separator = separator or max(_SEPARATORS, key=lambda candidate: _fit(text, candidate))
    lines = io.StringIO(text if text.endswith("\n") else text + "\n").readlines()
    check_size(len(lines), 1, name)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=not exact)
    records: list[tuple[int, list[str]]] = []
    start = width = 0
    try:
        for fields in reader:
            if any("\n" in field for field in fields):
                _check_quotes(lines[start : reader.line_num], separator)
            if any(fields):
                records.append((start + 1, fields))
                width = max(width, len(fields))
                check_size(len(records), width, name)
            start = reader.line_num
    except csv.Error:
        raise InputError(
            Fault(
                "A quotation mark on this line is never closed, or a cell is far too long.",
                'Close it, or write a quotation mark inside a quoted cell twice ("").',
                name,
                start + 1,
                value=lines[start],
            )
        ) from None
    return separator, records


def _check_quotes(lines: list[str], separator: str) -> None:
    """A stray quotation mark would swallow the rows below it, so long records parse strictly."""
    trimmed = [re.sub(r'" +', '"', line) for line in lines]
    list(csv.reader(trimmed, delimiter=separator, skipinitialspace=True, strict=True))


def _cell(field: str) -> Cell:
    wrapped = _TEXT_FORMULA.fullmatch(field) if field.startswith("=") else None
    return text_cell(wrapped[1] if wrapped else field)


def _chosen(separator: str, name: str) -> str:
    character = _NAMED.get(separator.lower(), separator)
    if len(character) != 1 or character in '"\r\n':
        remedy = "Give --separator one character, or one of: tab, comma, semicolon, space."
        raise InputError(
            Fault("This cannot part cells.", remedy, name, None, "separator", separator)
        )
    return character


def _sample(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.StringIO(text[:_SAMPLE_CHARACTERS])
    try:
        yield from (
            fields
            for fields in csv.reader(lines, delimiter=separator, skipinitialspace=True)
            if any(field.strip() for field in fields)
        )
    except csv.Error:
        return


def _fit(text: str, separator: str) -> tuple[bool, int, bool, int]:
    """How well a separator makes a header with rows under it. Titles above cost nothing."""
    rows = list(islice(_sample(text, separator), _SAMPLE_ROWS))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return False, 0, False, 0
    usual = max(widths, key=lambda width: (widths[width], width))
    start = next(index for index, row in enumerate(rows) if len(row) >= usual)
    header = rows[start]
    score = sum(1 if 1 < len(row) <= len(header) else -2 for row in rows[start:])
    # In a comma-separated header, no title holds a tab or a semicolon unless it is quoted.
    whole = not any(mark in field for field in header for mark in '\t;"')
    return True, score, whole, len(header)
