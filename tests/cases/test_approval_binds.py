"""Twenty ways in which a price, a term or a record could slip past the regulator."""

import re
from datetime import date
from decimal import Decimal

from django.core.files.uploadedfile import SimpleUploadedFile

from common.admin.links import change_url
from decisions.models.decisions import Decision
from decisions.roles import Role
from tariffs.models.prices import TariffGroup
from tariffs.models.versions import TariffVersion
from tariffs.operations.drafts import copy_version
from tariffs.queries.reviews import load_review
from tests import factories as make
from tests.cases.office import JANUARY, NUMBER, TODAY, Desk, words
from tests.decisions.people import person
from tests.forms import values_in
from tests.tables.helpers import exported
from tests.tariffs.helpers import page

RULING = {"outcome": "approved", "decided_on": "2026-12-01", "valid_months": 12}
ONLY_REGULATOR = "only the regulator can set or change this"


def messages_of(problems):
    return " ".join(problems)


def test_an_erratum_is_billed_only_once_the_regulator_accepts_it(office):
    office.bring_into_force()

    office.type_heat("90,00", reason="Literówka")
    rate = {"connection_fees-0-rate": "300", "erratum_reason": "Stawka"}
    office.officer.edit(office.draft, **rate)
    office.officer.load(
        "company,tariff,group,capacity_year,heat\nCIEP,III,B,120000,65", erratum="Grupa"
    )

    assert (office.billed_heat(), office.draft.groups.count()) == (70, 1)
    assert office.draft.connection_fees.get().rate.amount == 272
    assert all(each in office.case_page() for each in ("review an erratum", "90,00", "300,00"))

    office.regulator.step("accept_erratum", office.case)

    assert (office.billed_heat(), office.draft.groups.count()) == (90, 2)
    assert office.draft.connection_fees.get().rate.amount == 300


def test_a_price_saved_after_the_regulator_read_the_case_is_not_approved(office):
    office.apply()
    (button,) = re.findall(r'href="([^"]+/approve/[^"]*)"', office.case_page())

    office.type_heat("95,00", confirmed="1")

    assert "Review the case again" in office.regulator.read(button)
    form = office.regulator.read(page("approve_case", office.case))
    assert "70,00" in form
    assert "95,00" not in form
    office.approve()
    assert (office.draft.lock, office.heat) == ("approved", 70)


def test_only_a_withdrawal_detaches_a_submitted_draft(office):
    office.apply()

    assert "Only a withdrawal frees it" in office.officer.edit(office.draft, decision="")
    assert office.officer.load("company,tariff,decision\nCIEP,III,").errors
    assert office.officer.delete(office.draft).status_code == 403
    office.refresh()
    assert office.draft.decision == office.case

    office.officer.step("withdraw_application", office.case, day="2026-11-02")
    office.refresh()
    assert office.draft.decision is None


def test_an_approval_through_the_edit_form_binds_as_the_button_does(office):
    office.apply()

    office.regulator.edit(office.case, **RULING)
    office.officer.edit(office.case, valid_months=36)
    office.type_heat("90,00")

    office.refresh()
    assert (office.draft.lock, office.heat, office.case.valid_months) == ("approved", 70, 12)
    assert office.case.decided_by == office.regulator.user


def test_what_a_company_records_itself_waits_for_the_regulator(office):
    office.apply()
    office.officer.add(Decision, company=office.company.pk, number="OWN.1", **RULING)
    own = Decision.objects.get(number="OWN.1")
    office.officer.load("company,number,outcome,decided_on\nCIEP,OWN.2,approved,2026-12-01")

    assert "Only a withdrawal frees it" in office.officer.edit(office.draft, decision=own.pk)
    queue = office.regulator.read("/admin/")
    assert queue.count("confirm the company's record") == 2

    office.refuse()
    office.officer.edit(office.case, **RULING)
    report = office.officer.load(f"company,number,outcome\nCIEP,{NUMBER},approved")
    office.refresh()
    assert office.case.outcome == "refused"
    assert ONLY_REGULATOR in messages_of(report.errors)


def test_an_approved_amendment_keeps_what_it_amends(office):
    office.bring_into_force()
    office.draft = copy_version(source=office.draft, name="III/1", amendment=True)
    office.apply(day="2027-01-05")
    office.approve(day="2027-01-10", number="Z.1")
    office.introduce("2027-02-01")

    assert "Only a withdrawal frees it" in office.officer.edit(office.draft, amends="")
    assert office.officer.load("company,tariff,amends\nCIEP,III/1,", erratum="x").errors

    office.refresh()
    assert load_review(office.draft, user=None).version.last_day == date(2027, 12, 31)


def test_not_before_holds_for_an_unpublished_decision(office):
    office.apply()
    office.approve(not_before="2027-01-01")

    said = office.introduce("2026-12-06", confirmed="on", window_reason="Tak wyszło")
    report = office.officer.load("company,tariff,introduced_on\nCIEP,III,2026-12-06")

    assert "allows it only from" in said
    assert "allows it only from" in messages_of(report.errors)
    assert office.draft.introduced_on is None


def test_a_company_moves_neither_the_regulators_dates_nor_the_filing_date(office):
    office.apply()
    office.approve()
    office.publish()

    office.officer.edit(office.case, published_on="2026-12-20", opened_on="2025-01-10")
    for column, day in (("published_on", "2026-12-20"), ("opened_on", "2025-01-10")):
        report = office.officer.load(f"company,number,{column}\nCIEP,{NUMBER},{day}")
        assert ONLY_REGULATOR in messages_of(report.errors)

    office.refresh()
    assert office.case.published_on == date(2026, 12, 2)
    assert office.case.opened_on == date(2026, 10, 20)


def test_an_open_form_does_not_erase_what_was_recorded_meanwhile(office):
    office.apply()
    office.approve()
    save = office.officer.open(change_url(office.case))

    office.regulator.step("record_delivery", office.case, day="2026-12-03")
    office.publish()

    assert "Someone else has changed this" in words(save())
    office.refresh()
    assert office.case.delivered_on == date(2026, 12, 3)
    assert office.case.published_on == date(2026, 12, 2)


def test_only_the_regulator_undoes_a_revocation(office):
    licence = office.licence
    office.regulator.step("revoke_licence", licence, day="2026-11-02", revoked_on="2026-12-01")

    office.officer.edit(licence, revoked_on="")
    assert office.officer.load(f"company,number,revoked_on\nCIEP,{licence.number},").errors
    assert office.officer.delete(licence).status_code == 403
    office.refresh()
    assert licence.revoked_on == date(2026, 12, 1)

    office.regulator.edit(licence, revoked_on="")
    office.refresh()
    assert licence.revoked_on is None


def test_refused_and_withdrawn_cases_keep_their_prices(office):
    office.apply()
    office.refuse()
    refused = office.case
    office.officer.step("record_appeal", refused, day="2026-12-05")
    office.type_heat("66,00")
    office.apply(day="2026-12-10")
    office.officer.step("withdraw_application", office.case, day="2026-12-12")
    office.type_heat("64,00")

    first, second = office.regulator.read(refused.get_absolute_url()), office.case_page()

    assert ("70,00" in first, "66,00" in first, "64,00" in first) == (True, False, False)
    assert ("66,00" in second, "64,00" in second) == (True, False)


def test_a_filed_document_stays(office):
    office.apply(file=SimpleUploadedFile("wniosek.pdf", b"%PDF-1.7"))
    office.approve()
    document = office.case.documents.get()

    response = office.officer.client.post(page("remove_case_document", document))

    assert response.status_code == 403
    assert "wniosek.pdf" in office.case_page()


def test_a_headline_says_what_it_covers_and_is_not_zero_while_a_price_has_changed(office):
    group = make.TariffGroupFactory(version=office.old, symbol="Z111", variable=Decimal(21))
    make.PriceLinkFactory(group=group)
    copy = copy_version(source=office.old, name="KOPIA")
    compare = page("compare_tariffs", copy)
    assert "<strong>0 / 2</strong>" in office.officer.read(compare)

    copy.groups.filter(symbol="Z111").update(variable=Decimal(30))

    shown = office.officer.read(compare)
    assert ">0,0%" not in shown
    assert "+42,9%" in shown
    assert "Left out for lack of a price: Z111." in shown


def test_a_renamed_group_is_shown_and_checked(office):
    office.draft.groups.update(symbol="A1", heat=Decimal(700))
    office.apply()

    shown = office.case_page()

    assert "700,00" in shown
    assert "formerly A" in shown
    assert "The checks found nothing" not in shown


def test_forms_and_imports_ask_what_the_introduction_asks(office):
    report = office.officer.load("company,tariff,group,heat\nCIEP,III,A,750")
    assert "750,00" in messages_of(report.warnings)

    preview = office.officer.load("company,tariff,introduced_on\nCIEP,III,2027-01-01", dry_run=True)
    asked = office.officer.open(change_url(office.draft))(introduced_on="2027-01-01")

    assert "750,00" in messages_of(preview.warnings)
    assert "750,00" in words(asked)
    office.refresh()
    assert office.draft.introduced_on is None
    office.officer.client.post(change_url(office.draft), values_in(asked.text) | {"confirmed": 1})
    office.refresh()
    assert office.draft.introduced_on == JANUARY


def test_an_old_export_does_not_turn_a_billed_tariff_into_a_draft(office):
    office.apply()
    office.approve()
    office.publish()
    old_export = exported(["tariffs"])
    office.introduce()
    office.bill(issued_on=TODAY)

    assert "reason for an erratum" in messages_of(office.officer.load(old_export).errors)
    assert "reason for an erratum" in office.officer.edit(office.draft, introduced_on="")
    office.refresh()
    assert office.draft.introduced_on == JANUARY

    assert office.officer.load(old_export, erratum="Wprowadzona omyłkowo").stored
    office.refresh()
    assert office.draft.introduced_on is None


def test_a_tariff_is_not_introduced_after_its_last_day(office):
    office.apply()
    office.approve(day="2026-11-02", valid_until="2026-11-30")

    assert "its last day is" in office.introduce("2026-12-10", confirmed="on")
    assert office.draft.introduced_on is None


def test_an_approval_taken_back_frees_the_draft(office):
    office.apply()
    office.approve()

    office.regulator.edit(office.case, outcome="", decided_on="", valid_months="")
    office.refuse()
    refused = office.case

    assert (refused.outcome, office.draft.lock) == ("refused", "")
    office.type_heat("66,00")
    office.apply(day="2026-12-10")
    assert (office.case != refused, office.heat) == (True, 66)


def test_errors_in_a_submission_stop_its_approval_at_every_door(office):
    group = office.draft.groups.get()
    own = {"source_company": office.company, "source_group": "A"}
    make.PriceLinkFactory(group=group, mode="blend", weight=Decimal("0.4961"), **own)
    office.apply()
    row = f"CIEP,{office.case.number},approved,2026-12-01,12"

    report = office.regulator.load(f"company,number,outcome,decided_on,valid_months\n{row}")
    for said in (
        office.approve(),
        office.regulator.edit(office.case, **RULING),
        messages_of(report.errors),
    ):
        assert "cannot be approved until the company mends its errors" in said

    office.refresh()
    assert (office.case.outcome, office.draft.lock) == ("", "")


def test_a_link_that_a_user_may_not_follow_is_plain_text(office):
    stranger = Desk(person(Role.BILLING_CLERK, make.CompanyFactory()))
    group = TariffGroup.objects.get(version=office.old)

    for url in (page("tariff", office.old), change_url(office.old), change_url(group)):
        shown = stranger.read(url)
        assert change_url(office.old.decision) not in shown
        assert office.old.decision.get_absolute_url() not in shown
        assert change_url(office.company) not in shown
    assert office.old.decision.number in stranger.read(change_url(office.old))
    assert not TariffVersion.objects.visible_to(stranger.user).filter(name="III")
