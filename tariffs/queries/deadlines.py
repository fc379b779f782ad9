"""Loads companies' regulatory records and their deadlines, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.urls import reverse

from common.admin.links import admin_url
from common.notes import note
from common.phrases import say
from decisions.labels import DEADLINE_KINDS, DEADLINE_STATES
from decisions.models.companies import Company
from decisions.models.decisions import Decision
from decisions.models.licences import Licence
from decisions.rules.deadlines import Deadline, Kind, State
from tariffs.models.versions import TariffVersion
from tariffs.queries.books import load_histories
from tariffs.rules.deadlines import Docket
from tariffs.rules.validity import TariffHistory

#: The right to see deadlines, which come from licences and tariffs too.
SEE_DEADLINES = "decisions.view_decision"

_OF_CASES = (Kind.APPEAL, Kind.PUBLICATION, Kind.INTRODUCTION)
_OF_LICENCES = (Kind.LICENCE_EXTENSION, Kind.LICENCE_END)


@dataclass(frozen=True)
class Record:
    company: Company
    docket: Docket
    case_ids: dict[str, int]
    licence_ids: dict[str, int]

    def entry(self, deadline: Deadline, today: date) -> "Entry":
        return Entry(self, deadline, deadline.state(today), today)


@dataclass(frozen=True)
class Entry:
    """A deadline as it stands on one day, ready to be shown."""

    record: Record
    deadline: Deadline
    state: State
    today: date

    @property
    def company(self) -> Company:
        return self.record.company

    @property
    def key(self) -> str:
        return f"{self.company.code}/{self.deadline.kind}/{self.deadline.subject}"

    @property
    def title(self) -> str:
        return str(DEADLINE_KINDS[self.deadline.kind])

    @property
    def subject(self) -> str:
        """A tariff's name, such as "II", says nothing by itself."""
        is_number = self.deadline.kind in (*_OF_CASES, *_OF_LICENCES)
        name = self.deadline.subject
        return name if is_number else say(note("tariff_named", tariff=name))

    @property
    def state_label(self) -> str:
        if self.state == State.NEEDS_DATE:
            return say(note(f"lacks_{self.deadline.lacks}"))
        return str(DEADLINE_STATES[self.state][0])

    @property
    def tone(self) -> str:
        return DEADLINE_STATES[self.state][1]

    @property
    def days_away(self) -> int | None:
        return abs((self.deadline.due_on - self.today).days) if self.deadline.due_on else None

    @property
    def url(self) -> str:
        """Where it is dealt with."""
        kind, subject = self.deadline.kind, self.deadline.subject
        if kind in _OF_CASES:
            return reverse("admin:case", args=[self.record.case_ids[subject]])
        if kind in _OF_LICENCES:
            return admin_url(Licence, "change", self.record.licence_ids[subject])
        version = next(v for v in self.record.docket.history.versions if v.name == subject)
        return reverse("admin:tariff", args=[version.id])


def supervised_companies(user: Any) -> list[Company]:
    """The user's own companies; for the regulator and for a command, all."""
    return list(Company.objects.choosable_by(user))


def load_records(companies: Iterable[Company]) -> list[Record]:
    companies = list(companies)
    ids = [company.pk for company in companies]
    histories = load_histories(ids, with_groups=False)
    decisions = _by_company(Decision.objects.filter(company__in=ids))
    licences = _by_company(Licence.objects.filter(company__in=ids))
    notified = _by_company(
        TariffVersion.objects.filter(company__in=ids, notice_sent_on__isnull=False)
    )

    def record_of(company: Company) -> Record:
        cases, held = decisions[company.pk], licences[company.pk]
        versions = histories.get(company.code, TariffHistory()).versions
        docket = Docket(
            TariffHistory(versions, [case.as_case() for case in cases]),
            permits=[licence.as_permit() for licence in held],
            notice_days=company.notice_days,
            notified={version.name for version in notified[company.pk]},
            in_bulletin={case.number for case in cases if case.published_in},
        )
        return Record(company, docket, _ids_by_number(cases), _ids_by_number(held))

    return [record_of(company) for company in companies]


def entries_of(records: Iterable[Record], today: date) -> list[Entry]:
    """By last day; those without one come last."""
    entries = [
        record.entry(deadline, today)
        for record in records
        for deadline in record.docket.deadlines(today)
    ]
    return sorted(entries, key=lambda entry: (entry.deadline.due_on or date.max, entry.key))


def _by_company(rows: Iterable[Any]) -> defaultdict[int, list[Any]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row.company_id].append(row)
    return grouped


def _ids_by_number(rows: Iterable[Decision | Licence]) -> dict[str, int]:
    return {row.number: row.pk for row in rows}
