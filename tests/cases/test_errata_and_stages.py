"""What may rest on an approval besides the version that it approved."""

from datetime import date
from decimal import Decimal

import pytest

from billing.statements.models.marks import CorrectionMark
from tariffs.operations.drafts import copy_version
from tariffs.queries.reviews import load_review
from tests import factories as make
from tests.cases.office import TODAY, words
from tests.tables.helpers import load
from tests.tariffs.helpers import page, send_cells


@pytest.fixture
def in_force(office):
    office.bring_into_force()
    return office


def add_stage(office, heat):
    office.officer.step("add_tariff_stage", office.draft)
    stage = office.draft.stages.get()
    cells = {(stage.groups.get(), "heat"): ("70,00", heat)}
    send_cells(office.officer.client, stage, cells)
    return stage


def heat_prices(office):
    return [line.unit_price for line in office.bill().lines.filter(charge="heat")]


def test_statements_need_correcting_only_once_the_erratum_is_accepted(in_force):
    in_force.bill(issued_on=TODAY)
    in_force.type_heat("71,00", reason="Omyłka")
    in_force.bill()
    assert not CorrectionMark.objects.exists()

    in_force.regulator.step("accept_erratum", in_force.case)

    assert CorrectionMark.objects.exists()


def test_a_newer_erratum_stops_the_acceptance_of_the_one_on_the_screen(in_force):
    in_force.type_heat("71,00", reason="Omyłka")
    accept = in_force.regulator.open(page("accept_erratum", in_force.case))
    in_force.type_heat("89,00", reason="Omyłka")

    assert "a newer one has come" in words(accept())
    assert in_force.billed_heat() == 70


@pytest.mark.parametrize("by_regulator", [True, False])
def test_a_refused_or_withdrawn_erratum_changes_nothing(in_force, by_regulator):
    in_force.type_heat("71,00", reason="Omyłka")

    if by_regulator:
        in_force.regulator.step("refuse_erratum", in_force.case, grounds="To nie omyłka.")
    else:
        in_force.officer.step("withdraw_erratum", in_force.case)

    assert "no longer waiting" in in_force.regulator.step("accept_erratum", in_force.case)
    assert (in_force.billed_heat(), in_force.errors()) == (70, [])


def test_the_command_cannot_put_an_erratum_past_the_regulator(in_force):
    report = load("company,tariff,group,heat\nCIEP,III,A,71", erratum="Omyłka")

    assert "waits for the regulator" in report.warnings[0]
    assert in_force.billed_heat() == 70


def test_a_difference_that_came_another_way_is_an_error_and_is_not_billed(in_force):
    in_force.draft.groups.update(heat=Decimal(90))

    assert (in_force.errors(), in_force.billed_heat()) == (["differs_from_approved"], 70)
    for desk in (in_force.officer, in_force.regulator):
        assert "is 90,00 instead of 70,00" in in_force.case_page(desk)


def test_a_stage_submitted_with_the_tariff_is_approved_with_it(office):
    stage = add_stage(office, "74,00")
    office.bring_into_force()

    office.officer.step("introduce_tariff", stage, day="2027-01-20")

    stage.refresh_from_db()
    assert (stage.decision, stage.lock, office.errors(stage)) == (office.case, "approved", [])
    assert load_review(stage, user=None).version.last_day == date(2027, 12, 31)
    assert heat_prices(office) == [70, 74]


def test_a_stage_added_after_the_approval_waits_for_the_regulator(in_force):
    stage = add_stage(in_force, "74,00")
    said = in_force.officer.step("introduce_tariff", stage, day="2027-01-20", confirmed="on")
    assert "has not approved this stage" in said

    in_force.officer.step("submit_changes", in_force.case, comment="Pominięty etap")
    in_force.officer.step("introduce_tariff", stage, day="2027-01-20", confirmed="on")
    assert heat_prices(in_force) == [70]

    in_force.regulator.step("accept_erratum", in_force.case)
    in_force.officer.step("introduce_tariff", stage, day="2027-01-20")
    assert heat_prices(in_force) == [70, 74]


def test_a_stage_that_waits_can_be_changed_and_submitted_again(in_force):
    stage = add_stage(in_force, "74,00")
    in_force.officer.step("submit_changes", in_force.case, comment="Pominięty etap")
    send_cells(in_force.officer.client, stage, {(stage.groups.get(), "heat"): ("74,00", "73,00")})

    in_force.officer.step("submit_changes", in_force.case, comment="Niższa cena")
    in_force.regulator.step("accept_erratum", in_force.case)

    in_force.officer.step("introduce_tariff", stage, day="2027-01-20")
    assert heat_prices(in_force) == [70, 73]


def test_a_borrowed_decision_is_an_error_and_a_stage_is_not(alone):
    second = copy_version(source=alone.old, name="II bis")
    header = "company,tariff,decision,follows,introduced_on,window_reason"
    row = header + "\nCIEP,II bis,{},{},2026-07-01,x"

    load(row.format(alone.old.decision.number, ""))
    second.refresh_from_db()
    assert alone.errors(second) == ["borrowed_decision"]

    load(row.format(alone.old.decision.number, "II"))
    assert alone.errors(second) == []


def test_a_licensed_company_needs_a_decision_or_a_reason(alone):
    alone.introduce(confirmed="on")
    assert alone.errors() == ["needs_decision"]

    alone.officer.edit(alone.draft, no_decision_reason="Zwolnienie z art. 49")
    assert alone.errors() == []


@pytest.mark.parametrize("outcome", ["annulled", "changed"])
def test_an_overturned_approval_is_an_error_and_flags_drafts_that_are_still_made(in_force, outcome):
    in_force.officer.step("record_appeal", in_force.case, day="2026-12-10")
    in_force.regulator.step("close_appeal", in_force.case, day="2027-02-01", appeal_outcome=outcome)

    assert in_force.errors() == [f"approval_{outcome}"]
    assert f"approval_{outcome}" in str(in_force.bill().warnings)
    assert in_force.bill().flagged


def test_an_impossible_day_already_on_record_is_an_error(in_february):
    early = make.TariffGroupFactory(version__decision__not_before=date(2026, 1, 5)).version

    codes = [f.note.code for f in load_review(early, user=None).findings() if f.severity == "error"]

    assert "before_not_before" in codes
