"""Every company's tariffs as they stand on one day. Only those that changed are loaded again."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from django.db.models import Exists, OuterRef, Q, QuerySet

from common.remembering import Memory, Rows
from decisions.models.companies import Company
from decisions.models.decisions import Decision
from tariffs.models.prices import PriceLink, TariffGroup
from tariffs.models.submissions import Submission
from tariffs.models.versions import TariffVersion
from tariffs.queries.books import load_histories
from tariffs.rules.prices import PRICE_COLUMNS
from tariffs.rules.validity import TariffHistory

_OF_GROUPS = ("pk", "version", "symbol", "kind", "area", *PRICE_COLUMNS)


@dataclass(frozen=True, eq=False)
class Offer:
    company_id: int
    #: A version that cannot apply on the day may lack its groups.
    history: TariffHistory
    #: By the group's id.
    areas: dict[int, str]


def offers_on(day: date) -> dict[str, Offer]:
    """By the code of each company that had introduced a tariff by then."""
    versions, codes = _latest_by(day), dict(Company.objects.values_list("pk", "code"))
    having = set(versions.values_list("company", flat=True))
    groups = TariffGroup.objects.filter(version__in=versions)
    sources = [
        Rows(TariffVersion.objects.all(), "company"),
        Rows(Decision.objects.all(), "company"),
        # What an accepted submission holds never changes.
        Rows(Submission.objects.all(), "decision__company", ("pk", "decision", "verdict")),
        Rows(groups, "version__company", _OF_GROUPS),
        Rows(PriceLink.objects.filter(group__version__in=versions), "group__version__company"),
    ]

    def make(ids: list[int]) -> dict[int, Offer]:
        histories, areas = load_histories(ids, priced=versions), defaultdict[int, dict](dict)
        theirs = groups.filter(version__company__in=ids).exclude(area="").order_by()
        for company, pk, area in theirs.values_list("version__company", "pk", "area"):
            areas[company][pk] = area
        return {pk: Offer(pk, histories.get(codes[pk], TariffHistory()), areas[pk]) for pk in ids}

    # Links name companies by their codes.
    memory = _memory(day, tuple(codes.items()))
    offers = memory.recall([pk for pk in codes if pk in having], sources, make)
    return {codes[pk]: offer for pk, offer in offers.items()}


@lru_cache(maxsize=2)
def _memory(day: date, codes: tuple[tuple[int, str], ...]) -> Memory[Offer]:
    return Memory()


def _latest_by(day: date) -> QuerySet[TariffVersion]:
    """All that were introduced by the day, less those that another had surely replaced."""
    introduced = TariffVersion.objects.filter(introduced_on__lte=day).order_by()
    later = introduced.filter(
        Q(decision=None) | Q(decision__outcome=Decision.Outcome.APPROVED),
        follows=None,
        company=OuterRef("company"),
        series=OuterRef("series"),
        introduced_on__gt=OuterRef("introduced_on"),
    )
    return introduced.exclude(Exists(later))
