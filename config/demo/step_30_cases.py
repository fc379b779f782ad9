"""Four made-up utilities, each at another stage of its tariff's year, dated from today."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.files.base import ContentFile

from common.amounts import round_half_up, twelfth
from common.changes import save_and_announce
from common.periods import DAY, add_months
from decisions.models.companies import Company
from decisions.models.decisions import Decision
from decisions.models.documents import Document
from decisions.models.licences import Licence
from tariffs.models.prices import TariffGroup
from tariffs.models.submissions import Submission
from tariffs.models.versions import TariffVersion
from tariffs.operations.copies import file_copies
from tariffs.operations.rulings import bind
from tariffs.queries.copies import copies_as_they_stand

CODES = ("MODELOWO", "WZORCOWO", "POKAZOWO", "TESTOWO")
MADE_UP = "dane fikcyjne"
#: By group: capacity, heat, carrier, fixed and variable prices.
PRICES = {
    "A": ("138000", "78.40", "24.10", "39600", "19.85"),
    "B": ("138000", "78.40", "24.10", "55200", "27.30"),
}


@dataclass
class Utility:
    """A company with both licences, and tariff I, whose last day is `days_left` from today."""

    code: str
    today: date
    days_left: int
    licence_months_left: int = 100

    def __post_init__(self) -> None:
        town = self.code.capitalize()
        self.company = Company.objects.create(
            code=self.code, name=f"Ciepłownia {town} (fikcyjna)", city=town, is_demo=True
        )
        for prefix, kind in (("WCC", "generation"), ("PCC", "distribution")):
            Licence.objects.create(
                company=self.company,
                number=f"{prefix}/0/0/{self.code}",
                kind=kind,
                granted_on=add_months(self.today, -200),
                valid_until=add_months(self.today, self.licence_months_left),
            )
        start = self.days_left - 364
        decision = self.case(
            "approved",
            opened_on=start - 100,
            decided_on=start - 28,
            delivered_on=start - 26,
            published_on=start - 25,
            valid_until=self.days_left,
        )
        self.tariff("I", 0, decision, introduced_on=start, notice_sent_on=start - 18)

    def case(self, outcome: str = "", **fields: Any) -> Decision:
        fields = self._dated(fields)
        serial = self.company.decisions.count() + 1
        number = f"{self.code[:3]}.4210.{serial}.{fields['opened_on'].year}"
        decision = Decision(
            company=self.company, number=number, office="Łódź", outcome=outcome, **fields
        )
        save_and_announce(decision)
        return decision

    def tariff(
        self, name: str, rise: int, decision: Decision | None = None, **fields: Any
    ) -> TariffVersion:
        version = TariffVersion.objects.create(
            company=self.company,
            name=name,
            decision=decision,
            submitted_on=decision.opened_on if decision else None,
            note=MADE_UP,
            **self._dated(fields),
        )
        for symbol, prices in PRICES.items():
            capacity, heat, carrier, fixed, variable = (
                round_half_up(Decimal(price) * (100 + rise) / 100) for price in prices
            )
            TariffGroup.objects.create(
                version=version,
                symbol=symbol,
                area=self.company.city,
                capacity_year=capacity,
                capacity_month=twelfth(capacity),
                heat=heat,
                carrier=carrier,
                fixed_year=fixed,
                fixed_month=twelfth(fixed),
                variable=variable,
            )
        if decision:
            submission = self.submit(version, decision, decision.opened_on)
            if decision.outcome == Decision.Outcome.APPROVED:
                bind(submission, MADE_UP)
            elif decision.outcome:
                submission.settle(decision.outcome)
        return version

    def submit(
        self, version: TariffVersion, case: Decision, day: date | None, comment: str = ""
    ) -> Submission:
        copies = copies_as_they_stand(version.pk, version.company_id)
        kind = Submission.Kind.APPLICATION
        return file_copies(case, copies, kind=kind, day=day, comment=comment)

    def _dated(self, fields: dict[str, Any]) -> dict[str, Any]:
        """Dates are given as days from today."""
        return {
            name: self.today + value * DAY if name.endswith(("_on", "_until")) else value
            for name, value in fields.items()
        }


def load(today: date) -> None:
    preparing, applied, approved, refused = CODES
    Utility(preparing, today, days_left=70).tariff("II", rise=4)
    _awaiting_decision(Utility(applied, today, days_left=25, licence_months_left=20))
    _running_on(Utility(approved, today, days_left=-12))
    _under_appeal(Utility(refused, today, days_left=-9))


def _awaiting_decision(utility: Utility) -> None:
    case = utility.case(opened_on=-45)
    draft = utility.tariff("II", 7, case)
    asked_on, replied_on = utility.today - 30 * DAY, utility.today - 18 * DAY
    case.documents.create(
        kind=Document.Kind.REQUEST,
        title="uzasadnienie kosztów paliwa",
        dated_on=asked_on,
        reply_by=asked_on + 14 * DAY,
        from_regulator=True,
        added_at=None,
    )
    case.documents.create(
        kind=Document.Kind.SUPPLEMENT,
        title="umowy na dostawy biomasy",
        dated_on=replied_on,
        added_at=None,
    )
    draft.groups.update(heat=Decimal("82.32"))
    utility.submit(draft, case, replied_on, "niższa cena ciepła po nowej umowie na biomasę")


def _running_on(utility: Utility) -> None:
    case = utility.case(
        "approved", opened_on=-80, decided_on=-8, delivered_on=-6, published_on=-5, valid_months=12
    )
    utility.tariff("II", 5, case)
    text = ContentFile(f"Decyzja {case.number} ({MADE_UP}).\n".encode(), name="decyzja.txt")
    Document.objects.create(
        decision=case,
        kind=Document.Kind.DECISION,
        dated_on=case.decided_on,
        file=text,
        filename="decyzja.txt",
        from_regulator=True,
        added_at=None,
    )


def _under_appeal(utility: Utility) -> None:
    case = utility.case(
        "refused",
        opened_on=-95,
        decided_on=-24,
        delivered_on=-21,
        appealed_on=-10,
        prices_must_fall=True,
        grounds=f"Koszty paliwa spadły, więc ceny muszą być niższe niż dotąd ({MADE_UP}).",
    )
    utility.tariff("II", 12, case)
