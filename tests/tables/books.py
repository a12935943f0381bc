"""Workbooks written by libraries that stepmark does not use. `(value, format)` formats a cell."""

import io

import openpyxl
import xlwt
from odf import opendocument, table, text


def saved(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row, values in enumerate(rows, start=1):
            for column, value in enumerate(values, start=1):
                cell = page.cell(row, column, value[0] if isinstance(value, tuple) else value)
                if isinstance(value, tuple):
                    cell.number_format = value[1]
    return saved(book)


def xls(**sheets):
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        page = book.add_sheet(title)
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                value, form = value if isinstance(value, tuple) else (value, "General")
                page.write(row, column, value, xlwt.easyxf(num_format_str=form))
    return saved(book)


def ods(**sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for title, rows in sheets.items():
        page = table.Table(name=title)
        for values in rows:
            line = table.TableRow()
            for value in values:
                line.addElement(_ods_cell(value))
            page.addElement(line)
        book.spreadsheet.addElement(page)
    return saved(book)


def _ods_cell(value):
    if value is None:
        return table.TableCell()
    if isinstance(value, tuple):
        return table.TableCell(valuetype="percentage", value=value[0])
    if not isinstance(value, str):
        return table.TableCell(valuetype="float", value=value)
    cell = table.TableCell(valuetype="string")
    cell.addElement(text.P(text=value))
    return cell
