"""The queue, the news, the letters and the submissions of a case."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from common.admin.links import admin_url
from common.errors import Refused
from decisions.models.decisions import Decision
from decisions.roles import Role
from tariffs.queries.queue import queue_of
from tariffs.rules.turns import Move, Task, Turn, turn
from tests import factories as make
from tests.cases.office import NUMBER, TODAY, Desk, words
from tests.decisions.people import person
from tests.pdfs import pdf_text
from tests.tariffs.helpers import page

OPENED = date(2026, 10, 20)
ASKED = Move(date(2026, 11, 2), True, date(2026, 11, 16))


@pytest.mark.parametrize(
    "moves, expected",
    [
        ([], Turn(Task.DECIDE, OPENED, date(2026, 12, 20))),
        ([ASKED], Turn(Task.REPLY, date(2026, 11, 2), date(2026, 11, 16))),
        # Ten days of waiting for the reply do not count.
        (
            [ASKED, Move(date(2026, 11, 12), False)],
            Turn(Task.DECIDE, date(2026, 11, 12), date(2026, 12, 30)),
        ),
        ([Move(date(2026, 11, 12), False)], Turn(Task.DECIDE, OPENED, date(2026, 12, 20))),
    ],
)
def test_whose_turn_it_is(moves, expected):
    assert turn(Task.DECIDE, OPENED, moves) == expected


def ask(office, **typed):
    letter = {"kind": "request", "dated_on": "2026-11-02", "title": "Koszty paliwa"}
    office.regulator.step("add_case_document", office.case, **letter | typed)


def test_a_request_passes_the_turn_and_a_submission_passes_it_back(office):
    office.apply()
    ask(office, reply_by="2026-11-16")

    (item,) = queue_of(office.regulator.user, TODAY)
    assert (item.turn.task, item.turn.due_on) == (Task.REPLY, date(2026, 11, 16))
    assert item.subject.officer == office.regulator.user
    assert "reply to a request" in office.officer.read("/admin/")

    office.type_heat("66,00")
    office.officer.step("submit_changes", office.case)

    (item,) = queue_of(office.regulator.user, TODAY)
    assert (item.turn.task, item.turn.since) == (Task.DECIDE, TODAY)


def test_each_party_sees_the_others_step_until_it_opens_the_case(office):
    office.apply()
    assert "Submission 1 was filed" in office.regulator.read("/admin/")
    assert "Submission 1 was filed" not in office.officer.read("/admin/")

    office.refuse()

    assert "Submission 1 was filed" not in office.regulator.read("/admin/")
    assert "Approval was refused" in office.officer.read("/admin/")
    outsider = Desk(person(Role.TARIFF_OFFICER, make.utility()))
    assert NUMBER not in outsider.read("/admin/")
    office.case_page(office.officer)
    assert "Approval was refused" not in office.officer.read("/admin/")


def test_marking_all_as_read_spares_what_came_after_the_page_was_opened(office):
    office.apply()
    seen = office.case.news.get().pk
    office.officer.step("withdraw_application", office.case, day="2026-11-02")

    home = office.regulator.step("read_news", None, up_to=seen)

    assert ("was filed" in home, "was withdrawn" in home) == (False, True)


def test_the_other_party_gets_each_step_by_mail_once(
    office, settings, mailoutbox, django_capture_on_commit_callbacks
):
    settings.EMAIL_HOST = "mail.invalid"
    for desk in (office.officer, office.regulator):
        desk.user.email = f"{desk.user.username}@example.org"
        desk.user.save()

    with django_capture_on_commit_callbacks(execute=True):
        office.apply()
    with django_capture_on_commit_callbacks(execute=True):
        office.approve()

    assert [mail.to for mail in mailoutbox] == [["ure@example.org"], ["taryfy@example.org"]]
    assert NUMBER in mailoutbox[1].subject


def test_a_utility_alone_sees_no_queue_no_news_and_changes_its_own_record(alone):
    alone.apply()
    alone.type_heat("66,00")
    assert "Submit the changes" not in alone.case_page(alone.officer)
    ruling = {"day": "2026-12-01", "number": NUMBER, "outcome": "approved"}
    alone.officer.step("record_ruling", alone.case, **ruling)
    alone.officer.edit(alone.case, valid_months=24)
    alone.introduce()
    alone.type_heat("67,00")

    shown = alone.case_page(alone.officer) + alone.officer.read("/admin/")

    assert (alone.case.valid_months, alone.billed_heat(), alone.errors()) == (24, 67, [])
    assert "67,00" in shown
    for word in ("'s turn", "Submission", "confirmed by", "Since you last looked"):
        assert word not in shown


def test_a_newer_submission_stops_the_open_approval(office):
    office.apply()
    approve = office.regulator.open(page("approve_case", office.case))
    office.type_heat("75,00")
    office.officer.step("submit_changes", office.case)

    assert "Review the case again" in words(approve(day="2026-12-01", number=NUMBER))

    office.approve()
    verdicts = list(office.case.submissions.values_list("number", "verdict"))
    assert (verdicts, office.heat) == ([(1, "replaced"), (2, "accepted")], 75)


def test_submitting_twice_files_once_and_a_submission_never_changes(office):
    office.apply()
    office.type_heat("66,00")
    for _ in range(2):
        office.officer.step("submit_changes", office.case)

    assert office.case.submissions.count() == 2
    with pytest.raises(Refused):
        office.case.submissions.first().save()


def test_any_two_submissions_are_compared_in_full(office):
    own = {"source_company": office.company, "mode": "blend"}
    make.TariffGroupFactory(version=office.draft, symbol="ZR", kind="source", heat=Decimal(50))
    make.TariffGroupFactory(version=office.draft, symbol="K", heat=Decimal(61))
    group = office.draft.groups.get(symbol="A")
    for source, weight in (("A", "0.7"), ("ZR", "0.3")):
        make.PriceLinkFactory(group=group, source_group=source, weight=Decimal(weight), **own)
    office.apply()
    office.refuse()
    first = office.case.submissions.get()
    group.links.filter(source_group="A").update(weight=Decimal("0.6"))
    group.links.filter(source_group="ZR").update(weight=Decimal("0.4"))
    office.draft.groups.filter(symbol="K").delete()
    make.TariffGroupFactory(version=office.draft, symbol="N", heat=Decimal(62))
    office.draft.connection_fees.update(rate=Decimal(340))
    office.apply(day="2026-12-10")

    shown = office.regulator.read(f"{page('compare_submissions', office.case)}?old={first.pk}")

    assert "0,7000 × own price + 0,3000 × ZR" in shown
    assert "0,6000 × own price + 0,4000 × ZR" in shown
    assert "Groups added<strong>1</strong>N" in shown
    assert "Groups dropped<strong>1</strong>K" in shown
    assert "+25,00%" in shown


def test_another_companys_submission_cannot_be_compared(office):
    office.apply()
    other = make.utility()
    case = make.DecisionFactory(company=other)
    desk = Desk(person(Role.TARIFF_OFFICER, other))
    theirs = office.case.submissions.get().pk

    assert "70,00" not in desk.read(f"{page('compare_submissions', case)}?new={theirs}")


def test_a_letter_shows_its_sender_and_all_its_files(office):
    office.apply()
    files = [SimpleUploadedFile(name, b"x") for name in ("pismo.pdf", "koszty.xlsx")]

    office.officer.step("add_case_document", office.case, file=files, dated_on="2026-11-02")
    said = office.officer.step("add_case_document", office.case, kind="decision", title="x")

    shown = office.case_page()
    assert all(each in shown for each in ("pismo.pdf", "koszty.xlsx", "Company, taryfy"))
    assert shown.count("<strong>Supplementary letter</strong>") == 1
    assert "Select a valid choice" in said


def test_a_refusal_needs_grounds_and_an_approval_its_own_number(office):
    office.apply()

    assert "Give the grounds" in office.refuse(grounds="")
    assert "required" in office.regulator.step("approve_case", office.case, day="2026-12-01")
    office.refresh()
    assert office.case.outcome == ""


def test_the_printed_summary_holds_the_approved_prices(office):
    office.bring_into_force()
    office.type_heat("88,00", reason="Omyłka")

    printed = pdf_text(office.regulator.client.get(page("case_summary", office.case)).content)

    assert all(each in printed for each in ("submission 1, approved", "70,00", "272,00"))
    assert "88,00" not in printed


def test_history_reads_as_sentences(office):
    office.bring_into_force()

    shown = office.officer.read(admin_url(office.draft, "history", office.draft.pk))

    assert "“Prices locked” was set to approved by the regulator." in shown
    assert f"“Decision” was set to {NUMBER}." in shown
    assert ">None<" not in shown


def test_confirming_a_recorded_approval_binds_the_prices_on_the_screen(office):
    ruling = {"outcome": "approved", "decided_on": "2026-12-01", "valid_months": 12}
    office.officer.add(Decision, company=office.company.pk, number="OWN.1", **ruling)
    office.case = Decision.objects.get(number="OWN.1")
    office.introduce(decision=office.case.pk)
    assert office.billed_heat() == 70
    confirm = office.regulator.open(page("confirm_case", office.case))
    office.type_heat("72,00")

    assert "Someone else has changed this" in words(confirm())
    office.regulator.step("confirm_case", office.case)
    office.type_heat("80,00", reason="Omyłka")
    office.officer.edit(office.case, valid_months=36)

    office.refresh()
    assert (office.billed_heat(), office.case.valid_months) == (72, 12)
