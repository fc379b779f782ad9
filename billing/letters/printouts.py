"""Words a price-change notice for `notice.typ`, in its customer's language."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.letters.queries.notices import Announcement
from billing.letters.rules import PriceChange
from billing.rules.evidence import basis_record
from billing.statements.printouts.letters import (
    Letter,
    addressee,
    covering_note,
    page_head,
    party_block,
)
from billing.statements.printouts.wording import charge_name, day, price_source, unit_name
from billing.supply.models.customers import Customer, mailing_of
from common.formatting import number
from common.periods import Period
from decisions.models.companies import Company
from tariffs.rules.prices import PER_MW, UNITS

LAYOUT = "notice.typ"

#: The names of a customer's points, by group and code.
Points = Mapping[str, Mapping[str, str]]


def notice_letters(announcement: Announcement, customer_ids: Sequence[int]) -> list[Letter]:
    customers = announcement.customers.filter(pk__in=customer_ids)
    points: defaultdict[int, dict[str, dict[str, str]]] = defaultdict(dict)
    terms = announcement.terms.filter(customer__in=customer_ids).order_by("group", "point__code")
    for customer, group, code, address in terms.values_list(
        "customer", "group", "point__code", "address"
    ):
        points[customer].setdefault(group, {})[code] = f"{code} ({address})" if address else code
    writer = _Writer(announcement)
    letters = []
    for row in customers:
        with translation.override(row.language):
            letters.append(writer.letter(row, points[row.pk]))
    return letters


class _Writer:
    def __init__(self, announcement: Announcement) -> None:
        self.announcement = announcement
        self.tariff = announcement.tariff
        self.seller = vars(self.tariff.company)
        self.letterhead = self.tariff.company.letterheads.first()
        self.dated_on = self.tariff.notice_sent_on or timezone.localdate()
        self.names = dict(Company.objects.values_list("code", "name"))

    def letter(self, customer: Customer, points: Points) -> Letter:
        title, first_day = _("Notice of new prices"), day(self.announcement.first_day)
        subtitle = _("Heat prices and rates from %(day)s") % {"day": first_day}
        head = page_head(title=title, seller=self.seller, letterhead=self.letterhead)
        data = head | {
            "subtitle": subtitle,
            "addressee": addressee(mailing_of(customer) or vars(customer)),
            "parties": [party_block(_("Seller"), self.seller)],
            "dates": [(_("Date"), day(self.dated_on)), (_("Customer code"), customer.code)],
            "opening": [
                _("Dear Customer,"),
                _(
                    "On %(day)s we introduce heat tariff %(tariff)s. The tables show what changes "
                    "in your tariff groups."
                )
                % {"day": first_day, "tariff": self.tariff.name},
            ],
            "columns": [
                _("Charge"),
                pgettext("of a price", "Unit"),
                _("Until now"),
                _("From %(day)s") % {"day": first_day},
                pgettext("of a price", "Change"),
            ],
            "groups": [self._group(symbol, names.values()) for symbol, names in points.items()],
            "remark": _("Prices are net. VAT is added at the rate in force on the days of supply."),
            "basis_title": _("Where the prices come from"),
            "basis": self._basis(list(points)),
            "closing": [_("Yours faithfully"), self.seller["name"]],
        }
        return Letter(
            layout=LAYOUT,
            customer_id=customer.pk,
            tariff_id=self.tariff.pk,
            name=f"{self.announcement.first_day}-{customer.code}",
            dated_on=self.dated_on,
            letterhead=self.letterhead,
            data=data,
            covering_note=covering_note(title, [subtitle], self.seller["name"]),
        )

    def _group(self, symbol: str, points: Iterable[str]) -> dict[str, Any]:
        return {
            "title": _("Tariff group %(group)s") % {"group": symbol},
            "points": _("Delivery points: %(points)s") % {"points": ", ".join(points)},
            "rows": [self._row(price) for price in self.announcement.changes[symbol].prices],
        }

    def _row(self, price: PriceChange) -> list[str]:
        name = charge_name(price.charge)
        if price.company != self.seller["code"]:
            name += f" ({self.names.get(price.company, price.company)})"
        unit = f"zł/{unit_name(UNITS[price.charge])}"
        return [
            name,
            _("%(unit)s a month") % {"unit": unit} if price.charge in PER_MW else unit,
            *("—" if value is None else number(value, 2) for value in (price.old, price.new)),
            _percent(price.percent),
        ]

    def _basis(self, symbols: list[str]) -> list[str]:
        first_day = Period(self.announcement.first_day, self.announcement.first_day)
        sources = dict.fromkeys(
            source for symbol in symbols for source in self.announcement.changes[symbol].sources
        )
        return [price_source(basis_record(source, first_day, self.names)) for source in sources]


def _percent(change: Decimal | None) -> str:
    if change is None:
        return "—"
    if not change:
        return pgettext("of a price", "unchanged")
    return f"{'+' if change > 0 else '−'}{number(abs(change), 2)}%"
