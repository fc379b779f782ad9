"""An approval's term and the regulator's record are as safe as its prices."""

from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile

from decisions.models.decisions import Decision
from decisions.roles import Role
from tariffs.models.prices import TariffGroup
from tariffs.operations.drafts import copy_version
from tariffs.queries.reviews import load_review
from tests import factories as make
from tests.cases.office import JANUARY, NUMBER, TODAY
from tests.decisions.people import person
from tests.tables.helpers import exported, load

RULING = {"outcome": "approved", "decided_on": "2026-12-01", "valid_months": 12}


def record_own_approval(office):
    office.officer.add(Decision, company=office.company.pk, number="OWN.1", **RULING)
    office.case = Decision.objects.get(number="OWN.1")


def test_an_amendments_last_day_is_fixed_at_its_approval(office):
    office.draft = copy_version(source=office.old, name="II/1", amendment=True)
    office.apply()
    office.approve()

    office.officer.edit(office.old, decision="", valid_until="2035-12-31", confirmed="on")

    assert load_review(office.draft, user=None).version.last_day == date(2026, 12, 31)


def test_a_withdrawal_cannot_be_dated_ahead(office):
    office.apply()
    row = f"CIEP,{office.case.number},withdrawn,2029-01-01"

    (error,) = office.officer.load(f"company,number,outcome,decided_on\n{row}").errors

    assert "still to come" in error


def test_a_stage_is_private_until_it_is_submitted(office):
    office.bring_into_force()
    copy_version(source=office.draft, name="ETAP", stage=True)

    for user in (office.regulator.user, person(Role.TARIFF_OFFICER, make.utility())):
        assert not TariffGroup.objects.visible_to(user).filter(version__name="ETAP")


def test_a_company_deletes_its_own_record_only_until_the_regulator_has_written(office):
    office.officer.add(Decision, company=office.company.pk, number="TYPO")
    assert office.officer.delete(Decision.objects.get(number="TYPO")).status_code == 302

    record_own_approval(office)
    letter = {
        "kind": "request",
        "dated_on": "2026-12-05",
        "file": SimpleUploadedFile("w.pdf", b"x"),
    }
    office.regulator.step("add_case_document", office.case, **letter)

    assert office.officer.delete(office.case).status_code == 403


def test_a_term_that_the_regulator_corrected_is_not_overruled_by_the_other_field(office):
    record_own_approval(office)
    office.regulator.edit(office.case, valid_months=6)

    office.officer.edit(office.case, valid_until="2030-12-31")

    office.refresh()
    assert (office.case.valid_months, office.case.valid_until) == (6, None)


def test_prices_that_were_never_submitted_wait_for_confirmation_after_an_imported_approval(office):
    load("company,number,opened_on\nCIEP,X.1,2026-10-01")
    office.officer.load("company,tariff,decision\nCIEP,III,X.1")

    load("company,number,outcome,decided_on,valid_months\nCIEP,X.1,approved,2026-12-01,12")

    assert "confirm the company's record" in office.regulator.read("/admin/")


def test_a_record_with_a_second_tariff_under_it_is_not_confirmed(office):
    record_own_approval(office)
    office.introduce(decision=office.case.pk)
    other = copy_version(source=office.draft, name="IV")
    office.officer.edit(other, decision=office.case.pk, introduced_on="2027-01-10", confirmed="on")

    assert "belongs to tariff III" in office.regulator.step("confirm_case", office.case)
    office.refresh()
    assert office.case.unconfirmed


def test_a_billed_tariffs_first_day_moves_only_with_a_reason_and_the_regulator_is_told(office):
    office.bring_into_force()
    office.bill(issued_on=TODAY)

    office.officer.edit(office.draft, introduced_on="2027-01-16")
    office.refresh()
    assert office.draft.introduced_on == JANUARY

    office.officer.edit(office.draft, introduced_on="2027-01-16", erratum_reason="Omyłka")
    assert "Tariff III applies from 16 Jan 2027" in office.regulator.read("/admin/")


def test_an_erratum_made_with_no_regulator_waits_for_the_one_who_comes(office):
    office.bring_into_force()
    account = type(office.regulator.user).objects.filter(pk=office.regulator.user.pk)
    account.update(is_active=False)
    office.type_heat("80,00", reason="Omyłka")
    account.update(is_active=True)

    assert "confirm the company's record" in office.regulator.read("/admin/")


def test_an_old_export_takes_an_approval_back_only_with_a_warning(office):
    office.apply(number=NUMBER)
    pending = exported(["decisions"])
    office.approve()

    (warning,) = load(pending, dry_run=True).warnings

    assert "takes back the outcome on record: approved" in warning


def test_a_new_application_is_not_dated_before_the_refusal(office):
    office.apply()
    office.refuse()

    assert "comes after that" in office.apply(day="2026-03-01")


def test_a_second_erratum_keeps_the_group_that_the_first_added(office):
    office.bring_into_force()
    office.officer.load("company,tariff,group,heat\nCIEP,III,B,50", erratum="Grupa")
    office.officer.load("company,tariff,group,capacity_year\nCIEP,III,B,120000", erratum="Moc")

    office.regulator.step("accept_erratum", office.case)

    group = office.draft.groups.get(symbol="B")
    assert (group.heat.amount, group.capacity_year.amount) == (50, 120000)
