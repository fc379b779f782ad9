"""A file that is paged, and loaded in shares, gives what it would if it were small."""

from datetime import date

import pytest
from django.db import transaction

from billing.supply.models.meters import Reading
from common.sheets import delimited, paging
from common.tables import column_cells, shares
from common.tables.importing import Importer
from common.tables.rejected import rejected_sheets
from common.tables.run import Options
from tests import files
from tests.factories import MeterFactory, ReadingFactory

HEADER = "Licznik;Data;Stan\n"
#: Each meter's rows stand apart, and 0012 is also written 12.
MESSY = (
    "Odczyty, strona 1\n" + HEADER + "0012;01.03.2025;10\nB;01.03.2025;20,5\nC;01.03.2025;30\n"
    'NIKT;01.03.2025;1\n12;02.03.2025;9\nB;";"\nC;03.03.2025;abc\n' + HEADER + "D;01.03.2025;5\n"
    "12;01.03.2025;10\nC;01.03.2025;31\nB;j.w.;20,5\nD;02.03.2025;6;7\n0012;04.03.2025;12\n"
    "Razem;;77\nSporządził: ktoś zmyślony\n"
)
FILES = {
    "messy": [MESSY],
    "two files": [MESSY, HEADER + "D;01.03.2025;8\nB;05.03.2025;21\n0012;04.03.2025;12\n"],
    "two styles": [
        HEADER + "B;02/01/2025;1.250\nC;13/01/2025;2,5\n",
        "meter,date,value\nB,03/01/2025,1251.250\nC,01/14/2025,2.75\n",
    ],
    "by dates": ["Licznik;01.03.2025;02.03.2025\n0012;1;2\nB;;4\nC;5;3\n12;1;9\nD;7;8\n"],
    "read-out": [
        "id;timestamp;storage;total_kwh\nB;2025-03-01 06:00;0;1000\nC;2025-03-01 06:00;1;5\n"
        "C;2025-03-01 07:00;0;null\nD;2025-03-01 06:00;0;500\nB;2025-03-01 18:00;0;2000\n"
    ],
    "workbook": [
        files.xlsx([["meter", "date", "value"], *([m, date(2025, 3, 1), 4] for m in "BCDXB")])
    ],
}


@pytest.fixture(autouse=True)
def _meters(company):
    meters = [MeterFactory(company=company, serial=serial) for serial in ("0012", "B", "C", "D")]
    ReadingFactory(meter=meters[3], read_on=date(2025, 3, 1), value=4)


def make_large(monkeypatch):
    monkeypatch.setattr(paging, "FEW_ROWS", 1)
    monkeypatch.setattr(paging, "PAGE_ROWS", 2)
    monkeypatch.setattr(shares, "SHARE_ROWS", 2)
    monkeypatch.setattr(column_cells, "MOST_KEPT", 4)
    monkeypatch.setattr(delimited, "CHARACTERS_AT_ONCE", 9)


def outcome(contents, **options):
    importer = Importer(Options(defaults={"company": "ECO"}, **options))
    with transaction.atomic():
        for number, content in enumerate(contents):
            data = content.encode() if isinstance(content, str) else content
            importer.add_file(f"file{number}", data)
        report = importer.run()
        stored = set(Reading.objects.values_list("meter", "read_on", "value", "read_at"))
        transaction.set_rollback(True)
    rejected = [list(sheet.rows) for sheet in rejected_sheets(importer.blocks)]
    return report.to_json() | {"basis": ""}, stored, rejected


@pytest.mark.parametrize("options", [{}, {"partial": True}, {"dry_run": True}], ids=str)
@pytest.mark.parametrize("name", FILES)
def test_the_report_and_the_readings_are_the_same(name, options, monkeypatch):
    small = outcome(FILES[name], **options)
    make_large(monkeypatch)

    assert outcome(FILES[name], **options) == small
    assert sum(sheet["new"] for sheet in small[0]["sheets"]) > 0


def test_an_error_in_the_last_share_keeps_the_first_out_too(monkeypatch):
    make_large(monkeypatch)
    rows = [f"{meter};0{day}.04.2025;{day}\n" for meter in "BCD" for day in (1, 2, 3)]

    report, stored, _rejected = outcome([HEADER + "".join(rows) + "D;04.04.2025;-1\n"])

    assert [error["row"] for error in report["sheets"][0]["errors"]] == [11]
    assert (report["stored"], len(stored)) == (False, 1)


def test_a_preview_in_shares_can_be_confirmed(monkeypatch):
    make_large(monkeypatch)
    content = (
        HEADER + "B;01.03.2025;1\nC;01.03.2025;2\n0012;01.03.2025;3\nD;01.03.2025;9\n"
    ).encode()

    def run(**options):
        importer = Importer(Options(defaults={"company": "ECO"}, **options))
        importer.add_file("file", content)
        return importer.run()

    assert run(previewed=run(dry_run=True).basis).stored
    assert Reading.objects.get(meter__serial="D").value == 9
