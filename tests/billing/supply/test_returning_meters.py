"""`meters` has a row for each stay of a meter at a point."""

from datetime import date
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from billing.supply.models.meters import Installation
from tests.factories import PointFactory

OCTOBER, JANUARY_10, FEBRUARY_20 = date(2025, 10, 1), date(2026, 1, 10), date(2026, 2, 20)
FIRST, SECOND = "2025-10-01,2026-01-10", "2026-02-20,"
BOTH = [(OCTOBER, JANUARY_10), (FEBRUARY_20, None)]


@pytest.fixture
def load(company, tmp_path):
    PointFactory(company=company, code="P")

    def load(*rows, columns="installed_on,removed_on"):
        lines = [f"company,meter,point,{columns}", *(f"{company.code},M,P,{row}" for row in rows)]
        (tmp_path / "meters.csv").write_text("\n".join(lines))
        call_command("import_data", tmp_path / "meters.csv", stderr=StringIO())
        return list(Installation.objects.values_list("installed_on", "removed_on"))

    return load


@pytest.mark.parametrize(
    "files",
    [
        [[FIRST, SECOND]],
        [[FIRST], [SECOND]],
        [[SECOND], [FIRST]],
        [[FIRST, SECOND], [SECOND, FIRST, FIRST]],
        [["2025-10-01,"], [SECOND, FIRST]],
        [[","], [SECOND, FIRST]],
    ],
)
def test_a_row_outside_the_stored_stays_adds_one(load, files):
    for rows in files:
        stays = load(*rows)

    assert stays == BOTH


def test_a_row_updates_the_stay_that_it_overlaps(load):
    load(FIRST, SECOND)
    ids = set(Installation.objects.values_list("pk"))

    assert load("2025-10-03,2026-01-12") == [(date(2025, 10, 3), date(2026, 1, 12)), BOTH[1]]
    assert load("2026-03-31", columns="removed_on")[1] == (FEBRUARY_20, date(2026, 3, 31))
    assert set(Installation.objects.values_list("pk")) == ids


def test_a_row_with_no_dates_means_the_only_stay(load):
    load(FIRST)

    assert load("5", columns="digits") == BOTH[:1]
    assert load(",") == [(None, None)]


def test_of_two_stays_a_row_with_no_dates_changes_only_the_meter(load):
    load(FIRST, SECOND)

    assert load("5", columns="digits") == BOTH
    assert Installation.objects.first().meter.digits == 5


@pytest.mark.parametrize("rows", [[","], ["2025-10-01,"], [FIRST, "2025-12-01,2026-01-20"]])
def test_a_row_that_fits_no_single_stay_changes_nothing(load, rows):
    load(FIRST, SECOND)

    with pytest.raises(CommandError):
        load(*rows)

    assert list(Installation.objects.values_list("installed_on", "removed_on")) == BOTH


def test_an_export_of_both_stays_imports_unchanged(load, tmp_path):
    load(FIRST, SECOND)
    call_command("export_data", "meters", f"--out={tmp_path}/out.csv")

    call_command("import_data", tmp_path / "out.csv")

    assert Installation.history.count() == Installation.objects.count() == 2
