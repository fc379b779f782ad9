"""One version together with all that is needed to check, price and compare it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from common.periods import Period
from decisions.rules.licences import Permit
from tariffs.rules import date_checks, price_checks, succession
from tariffs.rules.billing_checks import overruled_supplier_rows, pricing_findings
from tariffs.rules.decision_checks import decision_findings
from tariffs.rules.fees import Fee
from tariffs.rules.findings import Check, Finding, Severity
from tariffs.rules.licence_checks import unlicensed_activities
from tariffs.rules.pricing import PriceBook, Quote
from tariffs.rules.validity import TariffHistory, Version


@dataclass(frozen=True)
class Review:
    version: Version
    book: PriceBook
    today: date
    #: Of all the company's versions, by their ids.
    fee_tables: Mapping[int, Sequence[Fee]] = field(default_factory=dict)
    permits: Sequence[Permit] = ()
    window_reason: str = ""
    #: False for a reader from outside the company, whose book lacks the supplier prices.
    is_inside: bool = True
    #: What the company's dealings with the regulator show, by the version's id.
    on_record: Mapping[int, Sequence[Finding]] = field(default_factory=dict)

    @property
    def history(self) -> TariffHistory:
        return self.book.history(self.version.company)

    @property
    def fees(self) -> Sequence[Fee]:
        return self.fee_tables.get(self.version.id, ())

    @property
    def term(self) -> Period:
        return succession.term(self.version, self.history, self.today)

    @property
    def pricing_day(self) -> date:
        return succession.pricing_day(self.version, self.history, self.today)

    @property
    def default_day(self) -> date:
        """For showing linked prices: today, or for a past or future version its first day."""
        return self.today if self.today in self.term else self.term.first

    @property
    def previous(self) -> Review | None:
        version = succession.predecessor(self.version, self.history)
        return replace(self, version=version, window_reason="") if version else None

    def quotes(self, day: date) -> dict[str, Quote]:
        return {
            symbol: self.book.quote_version(self.version, symbol, day)
            for symbol in self.version.groups
        }

    def findings(self) -> list[Finding]:
        """The gravest first."""
        found = [f for f in self._all() if self.is_inside or f.check != Check.SUPPLIER_PRICES]
        return sorted(
            dict.fromkeys(found),
            key=lambda f: (list(Severity).index(f.severity), list(Check).index(f.check)),
        )

    def _all(self) -> Iterator[Finding]:
        version = self.version
        cycles = list(price_checks.cycles(version))
        yield from cycles
        yield from price_checks.wrong_weights(version)
        yield from price_checks.wrong_instalments(version)
        yield from price_checks.falling_fees(self.fees)
        for finding in pricing_findings(self.book, version, self.term):
            if not (cycles and finding.check == Check.CYCLE):
                yield finding
        yield from unlicensed_activities(version, self.permits, self.term)
        if previous := self.previous:
            yield from price_checks.price_jumps(version, previous.version)
            yield from price_checks.fee_jumps(self.fees, previous.fees, previous.version)
        yield from overruled_supplier_rows(self.book, version, self.term)
        yield from self.on_record.get(version.id, ())
        yield from decision_findings(version, self.history, self.permits, self.term)
        if problem := date_checks.impossible_day(version):
            yield Finding(Check.WINDOW, Severity.ERROR, problem)
        elif not version.follows:
            yield from date_checks.window_findings(
                version.case, version.introduced_on, self.window_reason
            )
        yield from date_checks.late_applications(version, self.history)
