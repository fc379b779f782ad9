"""Who must be told of a tariff's new prices, and who has been."""

from datetime import date
from functools import cached_property

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from billing.letters.models import Delivery
from billing.letters.rules import GroupChange, group_changes
from billing.supply.models.customers import Customer, Terms
from billing.supply.queries.month import terms_during
from common.errors import Refused
from common.periods import Period
from common.phrases import say
from tariffs.models.versions import TariffVersion
from tariffs.queries.books import load_price_book


class NotIntroduced(Refused):
    pass


class Announcement:
    """The price changes that an introduced version brings."""

    def __init__(self, tariff: TariffVersion) -> None:
        if tariff.introduced_on is None:
            raise NotIntroduced(_("Introduce the tariff first: the notice names its first day."))
        self.tariff = tariff
        self.first_day: date = tariff.introduced_on
        book = load_price_book(tariff.company)
        versions = book.history(tariff.company.code).versions
        self.version = next(version for version in versions if version.id == tariff.pk)
        self.changes: dict[str, GroupChange] = group_changes(self.version, book)

    @property
    def terms(self) -> QuerySet[Terms]:
        """The terms that will be billed at changed prices."""
        return terms_during(Period.between(self.first_day, self.version.last_day)).filter(
            point__company=self.tariff.company_id, group__in=list(self.changes)
        )

    @property
    def _unpriced(self) -> QuerySet[Terms]:
        groups = [symbol for symbol, change in self.changes.items() if change.problems]
        return self.terms.filter(group__in=groups)

    @cached_property
    def problems(self) -> list[str]:
        """Why some customers cannot get a letter."""
        symbols = self._unpriced.order_by("group").values_list("group", flat=True).distinct()
        return [
            _("No letter for the customers of group %(group)s. %(problem)s")
            % {"group": symbol, "problem": " ".join(map(say, self.changes[symbol].problems))}
            for symbol in symbols
        ]

    @property
    def customers(self) -> QuerySet[Customer]:
        return (
            Customer.objects.filter(pk__in=self.terms.values("customer"))
            .exclude(pk__in=self._unpriced.values("customer"))
            .order_by("code")
        )

    @property
    def not_mailed(self) -> QuerySet[Customer]:
        sent = Delivery.objects.filter(tariff=self.tariff, state=Delivery.State.SENT)
        return self.customers.exclude(pk__in=sent.values("customer"))

    @property
    def awaiting_mail(self) -> QuerySet[Customer]:
        return self.not_mailed.filter(email_consent=True)
