"""Write tables in which text stays text: no name or answer becomes a formula."""

import csv
import datetime
import io
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import PurePath

from stepmark.errors import Fault, InputError

Value = str | int | float | None

_FORMULA = re.compile(r"'*\s*[=+\-@]")
_NEGATIVE_NUMBER = re.compile(r"-(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")
_NARROWEST, _WIDEST = 11, 48
# A fixed date, so that the same table gives the same bytes.
_CREATED = datetime.datetime(2000, 1, 1)


@dataclass(frozen=True)
class Sheet:
    """The first row is the header, and stays in view with the first `frozen_columns`.

    `as_text` formats empty cells as text too, so that a typed `1/2` does not become a date.
    `shaded` cells (row, column, from 0) are not to be filled; `choices` gives a column a list.
    """

    title: str
    rows: Sequence[Sequence[Value]]
    frozen_columns: int = 0
    as_text: bool = False
    shaded: frozenset[tuple[int, int]] = frozenset()
    choices: tuple[tuple[int, tuple[str, ...]], ...] = ()


def csv_field(value: Value) -> str:
    """An apostrophe guards text that a spreadsheet would run; `read_table` takes it off again."""
    if value is None:
        return ""
    if not isinstance(value, str):
        return f"{value:.15g}"
    text = _CONTROL.sub("\ufffd", value)
    return f"'{text}" if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def join_records(
    records: Iterable[Sequence[str]], separator: str = ",", *, mark: bool | None = True
) -> bytes:
    """Fields just as given, in UTF-8. Excel needs the byte-order `mark` to see that.

    With None, there is one only where the text is not ASCII.
    """
    file = io.StringIO()
    plain = csv.writer(file, delimiter=separator)
    quoted = csv.writer(file, delimiter=separator, quoting=csv.QUOTE_ALL)
    for fields in records:
        # A spreadsheet that splits at semicolons would otherwise start a cell inside the text.
        joined = "".join(fields)
        (quoted if ";" in joined or "\t" in joined else plain).writerow(fields)
    text = file.getvalue()
    return text.encode("utf-8-sig" if mark or (mark is None and not text.isascii()) else "utf-8")


def write_csv(rows: Iterable[Sequence[Value]], *, mark: bool | None = None) -> bytes:
    field = cache(csv_field)  # most cells of a long table repeat
    return join_records((list(map(field, row)) for row in rows), mark=mark)


def write_xlsx(*sheets: Sheet) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        text = book.add_format({"num_format": "@"})
        shade = book.add_format({"num_format": "@", "bg_color": "#D9D9D9"})
        head = book.add_format(
            {"num_format": "@", "bold": True, "bottom": 1, "text_wrap": True, "valign": "top"}
        )
        for sheet in sheets:
            page = book.add_worksheet(sheet.title)
            page.freeze_panes(1, sheet.frozen_columns)
            page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
            for column, width in enumerate(_widths(sheet.rows)):
                page.set_column(column, column, width, text if sheet.as_text else None)
            for row, values in enumerate(sheet.rows):
                for column, value in enumerate(values):
                    style = head if row == 0 else shade if (row, column) in sheet.shaded else text
                    if isinstance(value, int | float) and math.isfinite(value):
                        page.write_number(row, column, value)
                    elif value not in (None, ""):
                        page.write_string(row, column, _literal(str(value)), style)
                    elif sheet.as_text:
                        page.write_blank(row, column, None, style)
            for column, options in sheet.choices:
                if len(",".join(options)) <= 255 and not any(set(',"') & set(o) for o in options):
                    rule = {"validate": "list", "source": list(options), "show_error": False}
                    page.data_validation(1, column, max(len(sheet.rows) - 1, 1), column, rule)
    return output.getvalue()


def _literal(text: str) -> str:
    text = _CONTROL.sub("\ufffd", text)
    if text.startswith("'"):
        return csv_field(text)  # reading takes a guard off, as a workbook may come from a CSV
    # XlsxWriter takes a string between <r> and </r> for its own XML; a space prevents that.
    return f"{text} " if text.startswith("<r>") else text


def _widths(rows: Sequence[Sequence[Value]]) -> list[int]:
    widths = [_NARROWEST] * max(map(len, rows), default=0)
    for values in rows:
        for column, value in enumerate(values):
            if isinstance(value, str):
                longest = max(map(len, value.split("\n")))
                widths[column] = min(max(widths[column], longest + 2), _WIDEST)
    return widths


def wants_workbook(path: PurePath, can: bool = True) -> bool:
    """Whether an output's name asks for xlsx rather than CSV. It must not promise another kind."""
    suffix = path.suffix.lower()
    if suffix in (".xls", ".ods") or (suffix == ".xlsx" and not can):
        remedy = "End its name in .xlsx or .csv." if can else "End its name in .csv."
        raise InputError(Fault(f"This table cannot be written as {suffix}.", remedy, str(path)))
    return suffix == ".xlsx"
