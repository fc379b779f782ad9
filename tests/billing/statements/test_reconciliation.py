import csv
from datetime import date
from decimal import Decimal
from io import BytesIO, StringIO

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from lxml import html
from openpyxl import load_workbook

from billing.statements.models.checks import Reconciliation
from billing.statements.models.guards import guards_lifted
from billing.statements.models.statements import Run, StatementLine
from billing.statements.queries import reconciliation
from billing.supply.models.customers import Terms
from billing.supply.models.meters import Installation, Reading
from billing.supply.models.outages import Outage
from common.admin.links import change_url
from common.changes import save_and_announce
from tariffs.models.prices import TariffGroup
from tests import factories as make
from tests.billing.helpers import FEBRUARY, correct, draft, issue, set_reading
from tests.billing.supply.cases import END, EVE, add, building, install, january, substation

FEBRUARY_END = date(2026, 2, 28)
PAGE = "admin:reconciliation"


class Result:
    def __init__(self, company, *flags):
        out, err, self.status = StringIO(), StringIO(), 0
        try:
            call_command("reconcile", f"--company={company.code}", *flags, stdout=out, stderr=err)
        except SystemExit as stop:
            self.status = stop.code
        self.rows = {row["meter"]: row for row in csv.DictReader(StringIO(out.getvalue()))}
        self.said = err.getvalue()

    def of(self, meter, columns="measured billed unexplained"):
        return [Decimal(self.rows[meter.serial][column]) for column in columns.split()]


def rows_on_page(client):
    page = html.fromstring(client.get(reverse(PAGE)).text)
    return [
        (row.text_content(), row.xpath("td[last()]/a/@href")) for row in page.xpath("//tbody/tr")
    ]


@pytest.fixture
def billed(company, meter):
    issue(company)
    issue(company, FEBRUARY)
    return company


def test_sound_books_reconcile_over_any_months(billed, meter):
    assert (Result(billed).status, Result(billed).of(meter)) == (0, [180, 180, 0])
    assert Result(billed, "--from=2026-02").of(meter) == [80, 80, 0]
    assert Result(billed, "--from=2020-01", "--until=2026-01").of(meter) == [100, 100, 0]
    assert Result(billed).of(meter, "capacity_days capacity_days_billed") == [59, 59]


def test_with_nothing_issued_there_is_nothing_to_reconcile(company, meter):
    draft(company)

    result = Result(company)

    assert (result.status, result.rows) == (0, {})
    assert "nothing to reconcile" in result.said
    with pytest.raises(CommandError, match="ends before it begins"):
        Result(company, "--from=2026-02", "--until=2026-01")


def test_a_changed_reading_is_unexplained_until_it_is_corrected(billed, meter):
    Reading.objects.filter(read_on=FEBRUARY_END).update(value=1190)

    result = Result(billed)
    assert (result.status, result.of(meter)) == (3, [190, 180, 10])
    assert "on 28 Feb 2026 has since been changed" in result.said

    correct(billed, FEBRUARY)
    assert (Result(billed).status, Result(billed).of(meter)) == (0, [190, 190, 0])


def test_it_adds_up_the_lines_themselves(billed, meter):
    with guards_lifted():
        StatementLine.objects.filter(charge="heat", first_day=FEBRUARY).update(quantity=81)

    assert Result(billed).of(meter) == [180, 181, -1]


def test_heat_billed_to_the_wrong_customer_is_found_though_the_meter_adds_up(company, customer):
    terms, meter = make.metered_point(customer, {EVE: 0, END: 310}, valid_until=january(10))
    make.TermsFactory(customer__company=company, point=terms.point, valid_from=january(11))
    issue(company)
    set_reading(meter, january(10), 120)

    result = Result(company)

    assert (result.status, result.of(meter, "unexplained misplaced")) == (3, [0, 20])


def test_a_changed_capacity_is_found(billed, meter):
    Terms.objects.update(capacity_mw=Decimal("0.3"))

    result = Result(billed)

    assert (result.status, result.of(meter, "unexplained capacity_days_wrong")) == (3, [0, 59])


@pytest.mark.parametrize("readings", [None, {EVE: 0}, {EVE: 0, END: 0}])
def test_a_supplied_point_with_no_statement_is_found(company, meter, readings):
    issue(company)
    late = make.CustomerFactory(company=company)
    if readings:
        make.metered_point(late, readings)
    else:
        make.TermsFactory(customer=late)
    draft(company)

    result = Result(company)

    assert result.status == 3
    assert f"{late.code}: The point was supplied, but is on no issued statement" in result.said


def test_an_outage_explains_its_estimate_only_while_it_is_on_record(company, customer):
    _terms, meter = make.metered_point(
        customer, {EVE: 0, january(9): 90, january(20): 92, END: 200}
    )
    issue(company)
    add(Outage, meter=meter, valid_from=january(10), valid_until=january(20), agreed=50, reason="U")
    assert "is not billed as it is now recorded" in Result(company).said

    correct(company)
    result = Result(company)
    assert (result.status, result.of(meter, "measured billed outages")) == (0, [200, 248, -48])

    Outage.objects.all().delete()
    assert Result(company).of(meter, "outages unexplained") == [0, -48]


def test_a_substations_meter_is_billed_in_shares_and_a_buildings_own_is_not(company, monkeypatch):
    monkeypatch.setattr("common.batches.BATCH_SIZE", 1)
    station = substation(company, runs_pipes=False)
    own = install(building(station), "heat", 30)
    building(station, "0.1", since=january(16))
    shared = install(station.point, "heat", {EVE: 0, january(9): 40, january(20): 40, END: 100})
    add(
        Outage, meter=shared, valid_from=january(10), valid_until=january(20), agreed=22, reason="U"
    )
    issue(company)

    result = Result(company)
    assert result.status == 0
    assert result.of(shared, "measured billed outages") == [100, 122, -22]
    assert result.of(own, "measured billed shares") == [30, 0, 30]

    set_reading(shared, END, 103)
    assert Result(company).of(shared, "unexplained") == [3]


@pytest.mark.parametrize("kind, expected", [("network", [4, 4, 0]), ("local", [4, 0, 4])])
def test_carrier_is_billed_or_else_not_charged(company, meter, kind, expected):
    TariffGroup.objects.update(kind=kind)
    carrier = install(Terms.objects.get().point, "carrier", 4)
    issue(company)

    result = Result(company)

    assert (result.status, result.of(carrier, "measured billed not_charged")) == (0, expected)


def test_a_meter_that_moved_has_one_row_and_new_codes_change_nothing(company, customer):
    first, meter = make.metered_point(customer, {EVE: 0, END: 60}, valid_until=END)
    Installation.objects.update(removed_on=END)
    second = make.TermsFactory(customer=customer, valid_from=date(2026, 2, 10))
    make.InstallationFactory(point=second.point, meter=meter, installed_on=date(2026, 2, 10))
    set_reading(meter, date(2026, 2, 10), 61)
    set_reading(meter, FEBRUARY_END, 100)
    issue(company)
    issue(company, FEBRUARY)
    meter.serial, first.point.code = "NOWY", "INNY"
    save_and_announce(meter)
    save_and_announce(first.point)

    result = Result(company)

    assert (result.status, list(result.rows), result.of(meter)) == (0, ["NOWY"], [99, 99, 0])


def test_an_exchange_that_changes_no_amount_needs_no_correction(company, meter):
    issue(company)
    Installation.objects.update(removed_on=january(10))
    new = make.InstallationFactory(point=Terms.objects.get().point, installed_on=january(10)).meter
    for each, day, value in ((meter, 10, 1040), (new, 10, 0), (new, 31, 60)):
        set_reading(each, january(day), value)

    result = Result(company)

    assert correct(company) == []
    assert (result.status, result.of(meter), result.of(new)) == (0, [40, 40, 0], [60, 60, 0])


def test_verify_notes_an_unreconciled_company_and_still_passes(billed, capsys):
    Reading.objects.filter(read_on=FEBRUARY_END).update(value=1190)

    call_command("verify")

    assert f"Note: {billed.code} does not reconcile" in capsys.readouterr().err


class TestThePage:
    def test_lists_only_differences_each_with_its_step(self, billed, meter, clerk):
        assert "Everything agrees" in clerk.get(reverse(PAGE)).text
        Reading.objects.filter(read_on=FEBRUARY_END).update(value=1190)
        make.metered_point(make.CustomerFactory(company=billed), valid_from=FEBRUARY)

        (changed, [correct_url]), (unbilled, [bill_url]) = rows_on_page(clerk)
        assert "10,000 GJ" in changed and "2026-02" in unbilled
        assert "month=2026-02" in bill_url

        clerk.post(correct_url, {"reason": "Odczyt", "issued_on": "2026-03-06"})
        issue(billed, FEBRUARY)
        assert rows_on_page(clerk) == []

    def test_is_announced_on_the_home_page_and_the_months(
        self, billed, meter, clerk, django_capture_on_commit_callbacks
    ):
        pages = [reverse("admin:index"), change_url(Run.objects.first())]

        def announced():
            return [reverse(PAGE) in clerk.get(page).text for page in pages]

        with django_capture_on_commit_callbacks(execute=True):
            set_reading(meter, FEBRUARY_END, 1190)
        assert announced() == [True, True]
        with django_capture_on_commit_callbacks(execute=True):
            correct(billed, FEBRUARY)
        assert announced() == [False, False]

    def test_of_a_large_company_shows_what_its_job_found(self, billed, clerk, monkeypatch):
        monkeypatch.setattr(reconciliation, "SMALL_POINTS", 0)
        Reading.objects.filter(read_on=FEBRUARY_END).update(value=1190)
        assert "not been reconciled yet" in clerk.get(reverse(PAGE)).text

        clerk.post(reverse(PAGE))

        assert Reconciliation.objects.get().count == len(rows_on_page(clerk)) == 1

    def test_gives_every_meter_as_a_workbook(self, billed, meter, clerk):
        file = clerk.post(reverse(PAGE), {"workbook": ""}, follow=True).getvalue()

        header, row = load_workbook(BytesIO(file)).active.values
        assert dict(zip(header, row, strict=True))["Measured"] == 180

    def test_shows_no_other_company(self, billed, clerk):
        other = make.utility(nip="9990000037")
        make.metered_point(make.CustomerFactory(company=other))
        issue(other)

        assert clerk.get(reverse(PAGE), {"company": other.pk}).status_code == 404
        assert other.code not in clerk.get(reverse(PAGE)).text
