"""Spreadsheet files made in memory, as the programs that clerks use would save them."""

import io
from datetime import date

import openpyxl
import xlwt
from odf import opendocument, table, text
from openpyxl.worksheet.cell_range import CellRange


def xlsx(*sheets, merged=(), formats=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, start=1):
        sheet = book.create_sheet(f"Arkusz{number}")
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
        for cell, number_format in (formats or {}).items():
            sheet[cell].number_format = number_format
    return saved(book)


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Arkusz1")
    for line, row in enumerate(rows):
        for column, cell in enumerate(row):
            pattern = "mmm-yy" if isinstance(cell, date) else "General"
            sheet.write(line, column, cell, xlwt.easyxf(num_format_str=pattern))
    return saved(book)


def ods(rows, merged=()):
    book = opendocument.OpenDocumentSpreadsheet()
    sheet = table.Table(name="Arkusz1")
    spans = {(r.min_row, r.min_col): r.size for r in map(CellRange, merged)}
    for number, row in enumerate(rows, start=1):
        line = table.TableRow()
        for column, value in enumerate(row, start=1):
            if isinstance(value, str):
                cell = table.TableCell(valuetype="string")
                cell.addElement(text.P(text=value))
            else:
                cell = table.TableCell(valuetype="float", value=value)
            for direction, count in spans.get((number, column), {}).items():
                cell.setAttribute(f"number{direction}spanned", count)
            line.addElement(cell)
        sheet.addElement(line)
    book.spreadsheet.addElement(sheet)
    return saved(book)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
