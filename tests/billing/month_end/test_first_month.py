from datetime import date

import pytest
from django.urls import reverse

from billing.statements.queries.reconciliation import findings_of
from billing.supply.models.other_charges import OtherCharge
from common.errors import Refused
from config.home.billing import billing_overview
from tests.billing.helpers import (
    FEBRUARY,
    JANUARY,
    change,
    correct,
    draft,
    exported_rows,
    issue,
    run,
    set_reading,
)
from tests.billing.supply.cases import add
from tests.forms import send_form
from tests.tables.helpers import stored


@pytest.mark.parametrize("flags", [(), ("--issue",)])
def test_an_earlier_month_cannot_be_billed(company, meter, flags):
    stored(f"company,billing_from\n{company},2026-02\n")

    status, said = run("bill", f"--company={company}", "--month=2026-01", *flags)

    assert (status, "from 2026-02" in said) == (1, True)
    assert not company.runs.exists()
    assert exported_rows("companies", "billing_from") == [("2026-02",)]


def test_drafts_from_before_the_setting_cannot_be_issued_and_leave_the_home_page(
    company, meter, clerk, admin_user
):
    draft(company)
    change(company, billing_from=FEBRUARY)

    send_form(clerk, reverse("admin:issue_month", args=[company.runs.get().pk]))
    refused = send_form(clerk, reverse("admin:bill_month"), company=company.pk, month="2026-01")

    assert "cannot be billed" in refused.text
    assert not company.statements.filter(status="issued").exists()
    assert [each.month for each in billing_overview(admin_user, date(2026, 6, 9)).months] == [
        FEBRUARY
    ]


def test_the_first_month_is_not_flagged_and_reconciles(company, meter):
    change(company, billing_from=FEBRUARY)

    (statement,) = issue(company, FEBRUARY)

    assert (statement.heat_gj, statement.flagged) == (80, False)
    assert run("reconcile", f"--company={company}", "--from=2025-01")[0] == 0


def test_a_skipped_first_month_is_found(company, meter):
    change(company, billing_from=JANUARY)

    (statement,) = issue(company, FEBRUARY)

    assert [each["code"] for each in statement.warnings] == ["skipped_months"]
    assert [each.heat_gj for each in findings_of(company).first_differences] == [100]


def test_a_month_that_was_issued_before_the_setting_can_still_be_corrected(company, meter):
    issue(company)
    change(company, billing_from=FEBRUARY)
    set_reading(meter, date(2026, 1, 31), 1090)

    assert [each.heat_gj for each in correct(company)] == [-10]


def test_a_charge_is_never_left_in_a_month_of_the_old_system(company, customer):
    change(company, billing_from=FEBRUARY)
    charge = {"company": company, "customer": customer, "description": "Plomba", "unit_price": 9}

    assert add(OtherCharge, reference="1", **charge).billed_in == FEBRUARY
    with pytest.raises(Refused, match="never be billed"):
        add(OtherCharge, reference="2", billed_in=JANUARY, **charge)


def test_the_form_takes_a_month(company, admin_client):
    send_form(
        admin_client,
        reverse("admin:decisions_company_change", args=[company.pk]),
        billing_from="07.2026",
    )

    company.refresh_from_db()
    assert company.billing_from == date(2026, 7, 1)
