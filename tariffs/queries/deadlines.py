"""Loads companies' regulatory records and their deadlines, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from common.admin.links import admin_url, route_url
from common.notes import note
from common.phrases import say
from common.remembering import Memory, Rows
from decisions.labels import DEADLINE_KINDS, DEADLINE_STATES
from decisions.models.companies import Company
from decisions.models.decisions import Decision
from decisions.models.licences import Licence
from decisions.rules.deadlines import Deadline, Kind, State
from tariffs.models.versions import TariffVersion
from tariffs.queries.books import load_cases, load_histories
from tariffs.rules.deadlines import Docket
from tariffs.rules.validity import TariffHistory

#: The right to see deadlines, which come from licences and tariffs too.
SEE_DEADLINES = "decisions.view_decision"

#: For this many, it is quicker to find whose rows have changed than to load them all.
MANY_COMPANIES = 20

_OF_CASES = (Kind.APPEAL, Kind.PUBLICATION, Kind.INTRODUCTION)
_OF_LICENCES = (Kind.LICENCE_EXTENSION, Kind.LICENCE_END)


@dataclass(frozen=True)
class Record:
    company: Company
    docket: Docket
    case_ids: dict[str, int]
    licence_ids: dict[str, int]
    _entries: dict[date, list["Entry"]] = field(default_factory=dict, init=False, compare=False)

    def entries(self, today: date) -> list["Entry"]:
        if (found := self._entries.get(today)) is None:
            found = [self.entry(each, today) for each in self.docket.deadlines(today)]
            self._entries.clear()
            self._entries[today] = found
        return found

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

    @cached_property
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
            return route_url("case", self.record.case_ids[subject])
        if kind in _OF_LICENCES:
            return admin_url(Licence, "change", self.record.licence_ids[subject])
        version = next(v for v in self.record.docket.history.versions if v.name == subject)
        return route_url("tariff", version.id)


_records = Memory[Record]()


def supervised_companies(user: Any) -> list[Company]:
    """The user's own companies; for the regulator and for a command, all."""
    return list(Company.objects.choosable_by(user))


def load_records(companies: Iterable[Company]) -> list[Record]:
    by_id = {company.pk: company for company in companies}
    if len(by_id) < MANY_COMPANIES:
        return _records_of(list(by_id.values()))
    sources = [
        Rows(Company.objects.all(), "pk"),
        *(Rows(each.objects.all(), "company") for each in (TariffVersion, Decision, Licence)),
    ]

    def make(ids: list[int]) -> dict[int, Record]:
        records = _records_of(list(Company.objects.filter(pk__in=ids)))
        return {record.company.pk: record for record in records}

    return list(_records.recall(by_id, sources, make).values())


def _records_of(companies: list[Company]) -> list[Record]:
    ids = [company.pk for company in companies]
    histories = load_histories(ids, with_groups=False)
    without_tariffs = load_cases([c.pk for c in companies if c.code not in histories])
    decisions = Decision.objects.filter(company__in=ids)
    case_ids = _ids_by_name(decisions, "number")
    in_bulletin = _ids_by_name(decisions.exclude(published_in=""), "number")
    notified = _ids_by_name(
        TariffVersion.objects.filter(company__in=ids, notice_sent_on__isnull=False), "name"
    )
    licences: defaultdict[int, list[Licence]] = defaultdict(list)
    for licence in Licence.objects.filter(company__in=ids):
        licences[licence.company_id].append(licence)

    def record_of(company: Company) -> Record:
        pk, held = company.pk, licences[company.pk]
        docket = Docket(
            histories.get(company.code) or TariffHistory((), list(without_tariffs[pk].values())),
            permits=[licence.as_permit() for licence in held],
            notice_days=company.notice_days,
            notified=notified[pk].keys(),
            in_bulletin=in_bulletin[pk].keys(),
        )
        return Record(company, docket, case_ids[pk], {each.number: each.pk for each in held})

    return [record_of(company) for company in companies]


def entries_of(
    records: Iterable[Record], today: date, states: Container[State] = tuple(State)
) -> list[Entry]:
    """By last day; those without one come last."""
    entries = [each for record in records for each in record.entries(today) if each.state in states]
    return sorted(entries, key=lambda entry: (entry.deadline.due_on or date.max, entry.key))


def _ids_by_name(rows: QuerySet, column: str) -> defaultdict[int, dict[str, int]]:
    """For each company's id."""
    found: defaultdict[int, dict[str, int]] = defaultdict(dict)
    for company_id, name, pk in rows.order_by().values_list("company", column, "pk"):
        found[company_id][name] = pk
    return found
