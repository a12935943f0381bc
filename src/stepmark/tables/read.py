"""Read a table from CSV, TSV, xlsx, xls or ods. The content tells which, not the name."""

import re

from stepmark.errors import Fault, InputError
from stepmark.tables.delimited import read_delimited
from stepmark.tables.model import DEFAULTS, MAX_BYTES, Table, TableOptions
from stepmark.tables.text import too_large
from stepmark.tables.workbook import ZIP_START, read_workbook, workbook_format

_MARKUP = re.compile(rb"(\xef\xbb\xbf)?\s*(%PDF-|\{\\rtf|<(\?xml|!doctype|html|table))", re.I)


def read_tables(data: bytes, name: str, options: TableOptions = DEFAULTS) -> tuple[Table, ...]:
    """Each visible sheet that holds something, for a caller that can recognise the one it needs."""
    if len(data) > MAX_BYTES:
        raise too_large(name, MAX_BYTES)
    if format := workbook_format(data):
        tables = read_workbook(data, name, format, options.sheet)
    elif data.startswith(ZIP_START) or _MARKUP.match(data):
        raise InputError(
            Fault(
                "This file is not a table, or it is damaged.",
                "Open it in a spreadsheet and save it as CSV, xlsx, xls or ods.",
                name,
            )
        )
    else:
        tables = [read_delimited(data, name, options)]
    if filled := tuple(table for table in tables if table.rows):
        return filled
    raise InputError(Fault("This table is empty.", "Check that it is the right file.", name))


def read_table(data: bytes, name: str, options: TableOptions = DEFAULTS) -> Table:
    """The file's only table, or the sheet that `options` names."""
    tables = read_tables(data, name, options)
    if len(tables) > 1:
        raise several_sheets([table.sheet for table in tables], name)
    return tables[0]


def several_sheets(titles: list[str], name: str) -> InputError:
    return InputError(
        Fault(
            f"More than one sheet could be meant: {', '.join(titles)}.",
            "Name one with --sheet, or save it as a file of its own.",
            name,
        )
    )
