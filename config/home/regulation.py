"""Deadlines, tariffs that need attention, and cases awaiting a decision."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import F

from common.admin.links import admin_url, route_url
from decisions.models.companies import Company
from decisions.models.decisions import Decision
from decisions.rules.deadlines import OPEN, State
from tariffs.models.versions import TariffVersion
from tariffs.queries.deadlines import Entry, Record, entries_of, load_records, supervised_companies
from tariffs.rules import validity
from tariffs.rules.validity import Version

#: How many deadlines of one state are listed before the link to the rest.
SHOWN = 6
#: From three months ahead: the application for a successor is due at two.
ENDING_DAYS = 92


@dataclass(frozen=True)
class TariffAlert:
    company: Company
    #: None where the company never had a tariff.
    version: Version | None = None

    @property
    def url(self) -> str:
        if self.version:
            return route_url("tariff", self.version.id)
        return admin_url(TariffVersion, "changelist", company__id__exact=self.company.pk)


@dataclass(frozen=True)
class Regulation:
    deadlines: list[Entry]
    counts: Counter[State]
    without_tariff: list[TariffAlert]
    running_on: list[TariffAlert]
    ending: list[TariffAlert]
    awaiting: list[Decision]
    shows_demo: bool


def regulation_overview(user: Any, today: date) -> Regulation | None:
    """None while there is no licence, case or tariff to speak of."""
    records = [r for r in load_records(supervised_companies(user)) if _is_active(r)]
    if not records:
        return None
    entries = entries_of(records, today, OPEN)
    alerts = [alert for record in records for alert in _alerts(record, today)]
    awaiting = Decision.objects.visible_to(user).filter(outcome="").select_related("company")

    def in_state(wanted: validity.State) -> list[TariffAlert]:
        found = [alert for state, alert in alerts if state == wanted]
        return sorted(found, key=lambda a: (a.version and a.version.last_day) or date.min)

    return Regulation(
        _nearest(entries),
        Counter(entry.state for entry in entries),
        without_tariff=in_state(validity.State.ENDED),
        running_on=in_state(validity.State.RUNNING_ON),
        ending=in_state(validity.State.IN_FORCE),
        awaiting=list(awaiting.order_by(F("opened_on").asc(nulls_first=True))),
        shows_demo=any(record.company.is_demo for record in records),
    )


def _is_active(record: Record) -> bool:
    """A company kept only as someone's supplier is not expected to have a tariff here."""
    history = record.docket.history
    introduced = any(version.introduced_on for version in history.versions)
    return bool(introduced or history.cases or record.docket.permits)


def _nearest(entries: list[Entry]) -> list[Entry]:
    """Old arrears must not push out what falls due this week."""
    overdue, soon, upcoming = (
        [entry for entry in entries if entry.state == state]
        for state in (State.OVERDUE, State.DUE_SOON, State.UPCOMING)
    )
    pressing = overdue[-SHOWN:] + soon[:SHOWN]
    return pressing + upcoming[: max(0, SHOWN - len(pressing))]


def _alerts(record: Record, today: date) -> Iterator[tuple[validity.State, TariffAlert]]:
    standings = record.docket.history.standings(today)
    if not standings:
        yield validity.State.ENDED, TariffAlert(record.company)
    for standing in standings:
        version = standing.version
        ends_soon = version.last_day and (version.last_day - today).days <= ENDING_DAYS
        is_replaced = standing.state == validity.State.IN_FORCE and record.docket.successor(version)
        if ends_soon and not is_replaced:
            yield standing.state, TariffAlert(record.company, version)
