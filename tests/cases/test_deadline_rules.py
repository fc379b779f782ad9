from dataclasses import replace
from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from decisions.rules.cases import Case
from decisions.rules.deadlines import appeal
from decisions.rules.licences import Permit
from tariffs.rules.deadlines import Docket
from tariffs.rules.validity import TariffHistory, Version

day = date.fromisoformat

APPROVAL = Case(
    "D1",
    outcome="approved",
    opened_on=day("2025-06-27"),
    decided_on=day("2025-09-16"),
    delivered_on=day("2025-09-18"),
    published_on=day("2025-09-16"),
    valid_months=12,
)
TARIFF = Version("X", "I", introduced_on=day("2025-10-01"), case=APPROVAL)
APPLICATION = Case("D2", opened_on=day("2026-07-20"))
LICENCE = Permit("L1", "trade", valid_until=day("2028-05-31"))


def docket(versions=(TARIFF,), cases=(APPROVAL,), **more):
    return Docket(TariffHistory(versions, cases), **more)


def states(docket, today):
    return {(d.kind, d.subject): d.state(day(today)) for d in docket.deadlines(day(today))}


def test_every_kind_has_its_last_day():
    deadlines = docket(permits=[LICENCE], notice_days=10).deadlines(day("2026-01-01"))

    assert {d.kind: str(d.due_on) for d in deadlines} == {
        "appeal": "2025-10-02",
        "publication": "2025-09-30",
        "introduction": "2025-10-31",
        "next_application": "2026-07-30",
        "tariff_end": "2026-09-30",
        "customer_notice": "2025-09-21",
        "licence_extension": "2026-11-30",
        "licence_end": "2028-05-31",
    }


@pytest.mark.parametrize(
    ("today", "state"),
    [
        ("2026-06-29", "upcoming"),
        ("2026-06-30", "due_soon"),
        ("2026-07-30", "due_soon"),
        ("2026-07-31", "overdue"),
    ],
)
def test_a_deadline_comes_nearer_and_is_overdue_only_after_its_last_day(today, state):
    assert states(docket(), today)["next_application", "I"] == state


@given(st.dates(date(2015, 1, 1), date(2050, 1, 1)), st.integers(-30, 3000))
def test_an_appeal_is_never_overdue(delivered, days):
    deadline = appeal(Case("X", outcome="refused", delivered_on=delivered))
    today = delivered + timedelta(days)

    assert (deadline.state(today) == "lapsed") == (today > deadline.due_on)
    assert deadline.state(today) != "overdue"


@pytest.mark.parametrize("event", ["appealed_on", "waived_on"])
def test_an_appeal_or_a_waiver_meets_the_deadline(event):
    assert appeal(replace(APPROVAL, **{event: day("2025-09-20")})).state(date.max) == "met"


def test_a_missing_date_is_asked_for_and_never_guessed():
    case = replace(APPROVAL, delivered_on=None, published_on=None)
    deadlines = docket([replace(TARIFF, case=case)], [case], permits=[Permit("L", "trade")])

    wanting = [d for d in deadlines.deadlines(date.max) if d.state(date.max) == "needs_date"]

    assert {d.kind: (d.lacks, d.due_on) for d in wanting} == {
        "appeal": ("delivered_on", None),
        "publication": ("published_on", day("2025-09-30")),
        "introduction": ("published_on", None),
        "licence_extension": ("valid_until", None),
        "licence_end": ("valid_until", None),
    }


def test_an_approval_left_unpublished_or_unintroduced_is_overdue():
    unpublished = docket([], [replace(APPROVAL, published_on=None)])

    assert states(unpublished, "2025-10-01")["publication", "D1"] == "overdue"
    assert states(docket([]), "2025-11-01")["introduction", "D1"] == "overdue"


def test_a_pending_case_and_its_draft_have_no_deadlines():
    assert states(docket([Version("X", "II", case=APPLICATION)], [APPLICATION]), "2026-08-01") == {}


def test_a_later_application_meets_the_deadline_and_lets_the_tariffs_end_lapse():
    found = states(docket(cases=[APPROVAL, APPLICATION]), "2026-10-05")

    assert (found["next_application", "I"], found["tariff_end", "I"]) == ("met", "lapsed")


@pytest.mark.parametrize(
    "case",
    [
        replace(APPLICATION, outcome="withdrawn", decided_on=day("2026-08-01")),
        replace(APPLICATION, series="other"),
        replace(APPLICATION, outcome="refused", opened_on=day("2024-01-01")),
    ],
)
def test_a_withdrawn_earlier_or_unrelated_application_meets_nothing(case):
    found = states(docket(cases=[APPROVAL, case]), "2026-10-05")

    assert (found["next_application", "I"], found["tariff_end", "I"]) == ("overdue", "overdue")


def test_an_amendment_takes_over_the_deadlines_of_the_version_it_amends():
    case = Case("D2", outcome="approved", opened_on=day("2026-01-10"))
    amendment = Version("X", "Ia", introduced_on=day("2026-04-01"), case=case, amends=TARIFF)

    found = states(docket([TARIFF, amendment], [APPROVAL, case]), "2026-09-10")

    assert (found["next_application", "I"], found["tariff_end", "I"]) == ("lapsed", "lapsed")
    assert (found["next_application", "Ia"], found["tariff_end", "Ia"]) == ("overdue", "due_soon")


def test_a_successor_meets_the_tariffs_end_unless_it_leaves_a_gap():
    def ending(since):
        successor = Version("X", "II", introduced_on=day(since))
        return states(docket([TARIFF, successor]), "2026-09-20")["tariff_end", "I"]

    assert (ending("2026-10-01"), ending("2026-10-02")) == ("met", "due_soon")


def test_a_tariff_that_needs_no_decision_needs_no_application():
    own = Version("X", "I", introduced_on=day("2026-01-01"), valid_until=day("2026-12-31"))

    assert {kind for kind, _ in states(docket([own], []), "2026-02-01")} == {
        "tariff_end",
        "customer_notice",
    }


def test_a_notice_is_owed_for_as_long_as_the_tariff_applies():
    key = ("customer_notice", "I")

    assert states(docket(), "2026-01-01")[key] == "overdue"
    assert states(docket(), "2026-10-01")[key] == "lapsed"
    assert states(docket(notified={"I"}), "2026-01-01")[key] == "met"


@pytest.mark.parametrize(
    ("permits", "today", "extension", "end"),
    [
        ([LICENCE], "2026-12-01", "overdue", "upcoming"),
        ([LICENCE], "2028-06-01", "lapsed", "overdue"),
        (
            [replace(LICENCE, extension_applied_on=day("2026-11-02"))],
            "2028-05-01",
            "met",
            "due_soon",
        ),
        ([replace(LICENCE, revoked_on=day("2027-01-01"))], "2027-01-01", "lapsed", "lapsed"),
        ([LICENCE, Permit("L2", "trade", day("2028-06-01"))], "2028-06-01", "met", "met"),
    ],
)
def test_the_deadlines_of_a_licence(permits, today, extension, end):
    found = states(docket([], [], permits=permits), today)

    assert (found["licence_extension", "L1"], found["licence_end", "L1"]) == (extension, end)
