"""Read the sheets of an xlsx, xls or ods workbook."""

import datetime
import io
import zlib
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from stepmark.errors import Fault, InputError, suggest
from stepmark.tables.model import (
    EMPTY,
    MAX_UNPACKED_BYTES,
    Cell,
    Format,
    Table,
    check_size,
    make_table,
    text_cell,
)
from stepmark.tables.survey import Marks, survey_ods, survey_xlsx
from stepmark.tables.text import megabytes

ZIP_START = (b"PK\x03\x04", b"PK\x05\x06")
ZIP_ERRORS = (BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_OLE_START = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def workbook_format(data: bytes) -> Format | None:
    """The kind of workbook that the bytes hold, whatever the file is called."""
    if data.startswith(_OLE_START):
        return "xls"
    if not data.startswith(ZIP_START):
        return None
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            if "xl/workbook.xml" in names:
                return "xlsx"
            if "mimetype" in names:
                with archive.open("mimetype") as file:
                    return "ods" if b"opendocument.spreadsheet" in file.read(100) else None
    except ZIP_ERRORS:
        pass
    return None


def read_workbook(data: bytes, name: str, format: Format, sheet: str | None) -> list[Table]:
    """The chosen sheet, or else each visible one."""
    from python_calamine import CalamineError

    if format == "xls" and _ENCRYPTED in data:
        raise InputError(Fault("This workbook has a password.", "Save a copy without one.", name))
    try:
        return _read_sheets(data, name, format, sheet)
    except InputError:
        raise
    except (CalamineError, ExpatError, KeyError, StopIteration, OverflowError, *ZIP_ERRORS):
        pass
    except BaseException as error:
        if type(error).__name__ != "PanicException":  # how the loader's Rust code gives up
            raise
    raise InputError(
        Fault(
            "This is not a workbook that can be read: it is damaged, or has a password.",
            "Open it in a spreadsheet and save it again as xlsx or CSV.",
            name,
        )
    )


def _read_sheets(data: bytes, name: str, format: Format, chosen: str | None) -> list[Table]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    archive = None if format == "xls" else _open_package(data, name)
    marks = survey_ods(archive, name) if archive and format == "ods" else {}
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if chosen:
        titles = [_choose([sheet.name for sheet in sheets], chosen, name)]
    else:
        titles = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    tables = []
    for title in titles:
        if archive and format == "xlsx":
            marks[title] = survey_xlsx(archive, title, name)
        sheet = book.get_sheet_by_name(title)
        last_row, last_column = sheet.end or (0, 0)
        check_size(last_row + 1, last_column + 1, name)
        grid = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
        _apply(marks.get(title, {}), grid)
        tables.append(make_table(enumerate(grid, start=1), title, format))
    return tables


def _open_package(data: bytes, name: str) -> ZipFile:
    archive = ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            Fault(
                f"This workbook unpacks to more than the limit of {megabytes(MAX_UNPACKED_BYTES)}.",
                "Save the sheet that you need as CSV.",
                name,
            )
        )
    return archive


def _choose(titles: list[str], chosen: str, name: str) -> str:
    for title in titles:
        if title.strip().casefold() == chosen.strip().casefold():
            return title
    if chosen.isdecimal() and 1 <= int(chosen) <= len(titles):
        return titles[int(chosen) - 1]
    raise InputError(
        Fault(
            "The workbook has no such sheet.", suggest(chosen, titles), name, None, "sheet", chosen
        )
    )


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return text_cell(value)
    if isinstance(value, bool):
        return Cell(str(value).lower(), "boolean")
    if isinstance(value, int | float):
        return Cell(f"{value:.15g}", "number")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Cell(str(value), "date")
    return EMPTY


def _apply(marks: Marks, grid: list[list[Cell]]) -> None:
    for (row, column), (kind, text) in marks.items():
        grid.extend([] for _ in range(row + 1 - len(grid)))
        cells = grid[row]
        cells.extend([EMPTY] * (column + 1 - len(cells)))
        if kind == "error":
            cells[column] = Cell(text, kind)
        elif cells[column].kind == "number":
            cells[column] = Cell(f"{float(cells[column].text) * 100:.14g}%", kind)
