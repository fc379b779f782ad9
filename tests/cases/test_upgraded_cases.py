"""The states that a case could be left in before it kept submissions."""

from datetime import date
from decimal import Decimal

from django.apps import apps

from decisions.models.decisions import Decision
from tariffs.migrations import _earlier_cases as steps
from tests import factories as make


def leave(office, lock="", **case):
    office.case = make.DecisionFactory(company=office.company, **case)
    vars(office.draft).update(decision_id=office.case.pk, submitted_on=date(2025, 10, 1), lock=lock)
    office.draft.save()


def test_an_approval_given_here_binds_the_prices_as_they_stand(office):
    leave(office, "approved", decided_by=office.regulator.user)

    steps.reconstruct_submissions(apps, None)

    office.introduce(window_reason="Późno")
    office.draft.groups.update(heat=Decimal(90))
    assert office.billed_heat() == 70
    assert "reconstructed" in office.case_page()


def test_a_lock_left_by_an_approval_taken_back_is_lifted(office):
    leave(office, "approved", outcome="refused")

    steps.reconstruct_submissions(apps, None)

    office.refresh()
    assert (office.draft.lock, office.case.submissions.get().verdict) == ("", "refused")


def test_a_private_draft_is_not_shown_through_the_case_that_it_names(office):
    undecided = dict.fromkeys(["decided_on", "delivered_on", "published_on"])
    leave(office, outcome="", **undecided)
    office.company.tariffs.update(submitted_on=None)

    steps.reconstruct_submissions(apps, None)

    assert not office.case.submissions.exists()


def test_history_tells_the_companys_records_from_the_regulators(office):
    leave(office, delivered_on=None)
    office.officer.step("record_delivery", office.case, day="2025-12-12")
    Decision.objects.update(unconfirmed="")

    steps.mark_unconfirmed(apps, None)

    office.refresh()
    assert office.case.unconfirmed == "delivered_on"
