from datetime import date

import pytest

from decisions.rules.cases import Case
from tariffs.rules.validity import State, TariffHistory, Version

day = date.fromisoformat

APPROVAL = Case(
    "1",
    outcome="approved",
    opened_on=day("2024-10-01"),
    decided_on=day("2024-12-09"),
    valid_months=12,
)
FIRST = Version("X", "I", introduced_on=day("2025-01-01"), case=APPROVAL)


def application(number="2", opened="2025-10-28", outcome="", **facts):
    dates = {name: day(value) if isinstance(value, str) else value for name, value in facts.items()}
    return Case(number, outcome=outcome, opened_on=day(opened), **dates)


def state(on, *cases, versions=()):
    [standing] = TariffHistory([FIRST, *versions], [APPROVAL, *cases]).standings(day(on))
    return standing.state


def test_a_version_is_in_force_to_its_last_approved_day_and_no_longer():
    assert state("2025-12-31") == State.IN_FORCE
    assert state("2026-01-01") == State.ENDED


def test_a_draft_never_applies():
    assert TariffHistory([Version("X", "draft")]).standings(day("2026-01-01")) == []


REFUSED = {"outcome": "refused", "decided_on": "2026-01-20"}
APPROVED = {"outcome": "approved", "decided_on": "2026-01-20"}


@pytest.mark.parametrize(
    "case, last_day",
    [
        (application(outcome="withdrawn", decided_on="2026-01-20"), "2026-01-19"),
        (application(**REFUSED, prices_must_fall=True, appealed_on="2026-01-25"), "2026-01-19"),
        (application(**REFUSED, delivered_on="2026-01-24"), "2026-02-09"),
        (application(**REFUSED), "2026-02-17"),
        (application(**REFUSED, waived_on="2026-01-27"), "2026-01-26"),
        (
            application(**REFUSED, appealed_on="2026-01-30", appeal_closed_on="2026-09-01"),
            "2026-08-31",
        ),
        (application(**APPROVED, published_on="2026-01-21"), "2026-03-07"),
        (application(**APPROVED), "2026-03-20"),
    ],
)
def test_it_runs_on_while_a_later_application_can_still_bring_a_tariff(case, last_day):
    after = date.fromordinal(day(last_day).toordinal() + 1).isoformat()

    assert (state(last_day, case), state(after, case)) == (State.RUNNING_ON, State.ENDED)


def test_an_application_filed_late_still_bridges_the_gap():
    assert state("2026-01-05", application(opened="2026-02-01")) == State.RUNNING_ON


def test_an_application_in_another_series_or_an_older_one_does_not():
    other_series = Case("3", series="B", opened_on=day("2025-10-01"))

    assert state("2026-01-05", other_series, application(opened="2023-05-01")) == State.ENDED


def test_next_years_application_does_not_bridge_a_gap_before_the_next_version():
    second = application(**APPROVED, published_on="2026-01-21")
    late = Version("X", "II", introduced_on=day("2026-05-01"), case=second)

    assert (
        state("2026-04-01", second, application("3", "2027-02-01"), versions=[late]) == State.ENDED
    )


def test_an_amendment_keeps_the_last_day_unless_its_decision_gives_another():
    def amendment(**term):
        return Version(
            "X",
            "Ia",
            introduced_on=day("2025-07-01"),
            amends=FIRST,
            case=application(**APPROVED, **term),
        )

    assert amendment().last_day == day("2025-12-31")
    assert amendment(valid_until="2026-03-31").last_day == day("2026-03-31")


def test_a_tariff_without_a_decision_runs_to_its_own_last_day_if_it_has_one():
    assert Version("X", "I", introduced_on=day("2025-01-01")).last_day is None
    assert Version("X", "I", valid_until=day("2025-06-30")).last_day == day("2025-06-30")
