import io
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest

from common.errors import Refused
from common.sheets import writer
from common.sheets.reader import read
from common.sheets.writer import Sheet, download, save, write_csv

NAMES = ["=2+3", "+2+3", "-1", "@SUM(A1)", "'=2+3", "<b>x</b>", "<r>x</r>", "#panic()", '="1"']
CORRECTION = Sheet("Korekty", ["a", "b", "c"], [["00470012", Decimal("-45.60"), date(2025, 1, 31)]])


def downloaded(sheet, file_format):
    return b"".join(download(sheet, "x", file_format).streaming_content)


def test_csv_for_programs_has_points_and_iso_dates():
    stream = io.StringIO()
    write_csv(CORRECTION, stream)
    assert stream.getvalue() == "a,b,c\n00470012,-45.60,2025-01-31\n"


def test_a_downloaded_csv_suits_polish_excel():
    assert downloaded(CORRECTION, "csv") == b"\xef\xbb\xbfa;b;c\r\n00470012;-45,60;2025-01-31\r\n"


def test_xlsx_has_text_codes_real_numbers_real_dates_and_a_frozen_header():
    page = openpyxl.load_workbook(io.BytesIO(downloaded(CORRECTION, "xlsx"))).active
    assert [cell.value for cell in page[2]] == ["00470012", -45.6, datetime(2025, 1, 31)]
    assert [cell.number_format for cell in page[2]] == ["@", "#,##0.00", "yyyy-mm-dd"]
    assert page.freeze_panes == "A2"
    assert page.column_dimensions["A"].width > 10


def test_formulas_are_inert_in_csv():
    lines = downloaded(Sheet("x", ["name"], [[name] for name in NAMES[:4]]), "csv").splitlines()
    assert lines[1:] == [b"'=2+3", b"'+2+3", b"'-1", b"'@SUM(A1)"]


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_text_is_the_same_when_read_again(file_format):
    data = downloaded(Sheet("x", ["name", "n"], [[name, 1] for name in NAMES]), file_format)
    assert [cells[0] for _, cells in read("x", data)[0].rows[1:]] == NAMES


def test_rows_beyond_a_full_worksheet_go_on_to_another(monkeypatch):
    monkeypatch.setattr(writer, "XLSX_ROWS", 2)
    sheets = read("x", downloaded(Sheet("x", ["n"], [["a"], ["b"], ["c"]]), "xlsx"))
    assert [[cells[0] for _, cells in sheet.rows] for sheet in sheets] == [
        ["n", "a", "b"],
        ["n", "c"],
    ]


@pytest.mark.parametrize(("name", "reason"), [("a.pdf", "must end in"), ("no/a.csv", "Cannot")])
def test_a_path_that_cannot_be_written_is_refused(tmp_path, name, reason):
    with pytest.raises(Refused, match=reason):
        save(CORRECTION, tmp_path / name)
