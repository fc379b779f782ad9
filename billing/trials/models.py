"""Quotes for connecting a building to the network (§ 36)."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.rules.lines import LARGEST_NET
from billing.rules.vat import VatTable, vat_on
from billing.supply.models.customers import Customer
from common import formatting
from common.amounts import ZERO
from common.fields import ZlotyField, amount_of
from common.hooks import Hook
from common.notes import Obstacle
from common.phrases import say
from decisions.models.base import Tracked
from decisions.models.companies import Company
from decisions.roles import Role
from tariffs.rules.fees import Connection, Fee, connection_net, pipe_name, split_by_capacity
from tariffs.rules.validity import Version


@dataclass(frozen=True)
class FeePortion:
    """What one customer pays. Each is invoiced apart, so each has its own VAT."""

    share: "ConnectionShare | None"
    net: Decimal
    vat: Decimal

    @property
    def gross(self) -> Decimal:
        return self.net + self.vat


class QuotePrices(NamedTuple):
    version: Version
    #: `None` for a diameter that the tariff does not list.
    fee: Fee | None
    vat: VatTable


class ConnectionQuote(Tracked):
    """Priced whenever it is validated. It keeps copies, so a later tariff leaves it alone."""

    also_kept_by = (Role.TARIFF_OFFICER,)

    company = models.ForeignKey(
        Company, models.PROTECT, related_name="connection_quotes", verbose_name=_("company")
    )
    applicant = models.CharField(_("applicant"), max_length=255)
    address = models.CharField(_("address"), max_length=200, blank=True)
    contract_on = models.DateField(
        _("day of the contract"),
        default=timezone.localdate,
        help_text=_("The rate is that of the tariff in force on this day."),
    )
    series = models.CharField(
        _("series"),
        max_length=60,
        blank=True,
        help_text=_("Only for a company with several tariffs side by side."),
    )
    dn = models.PositiveSmallIntegerField(_("diameter DN"), help_text="mm")
    casing = models.CharField(_("casing"), max_length=60, blank=True)
    length_m = models.DecimalField(_("length [m]"), max_digits=7, decimal_places=2)
    agreed_rate = ZlotyField(
        _("agreed rate"), null=True, blank=True, help_text=_("Per metre, if below the tariff's.")
    )
    individual_price = ZlotyField(
        _("individual price"),
        null=True,
        blank=True,
        help_text=_("The whole net fee, for a diameter that the tariff does not list."),
    )

    tariff = models.CharField(_("tariff"), max_length=60, editable=False)
    tariff_note = models.CharField(_("note"), max_length=500, blank=True, editable=False)
    tariff_rate = ZlotyField(_("rate per metre"), null=True, editable=False)
    net = ZlotyField(_("net"), editable=False)
    vat_rate = models.DecimalField(
        _("VAT rate [%]"), max_digits=4, decimal_places=2, editable=False
    )

    class Meta:
        verbose_name = _("connection quote")
        verbose_name_plural = _("connection quotes")
        ordering = ["-contract_on", "-pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(length_m__gt=0),
                name="connection_has_length",
                violation_error_message=_("The length must be above zero."),
            ),
            models.CheckConstraint(
                condition=~Q(agreed_rate__lt=0) & ~Q(individual_price__lt=0),
                name="connection_prices_not_negative",
                violation_error_message=_("A price cannot be negative."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.applicant}, {self.pipe}"

    @property
    def pipe(self) -> str:
        return pipe_name(self.dn, self.casing)

    @property
    def formula(self) -> str:
        """Empty for an individual price."""
        rate = self.tariff_rate if self.agreed_rate is None else self.agreed_rate
        if rate is None:
            return ""
        return f"{formatting.trimmed(self.length_m)} m × {formatting.money(amount_of(rate))}/m"

    @property
    def portions(self) -> list[FeePortion]:
        shares = list(self.shares.all())
        capacities = [share.capacity_mw or ZERO for share in shares]
        nets = split_by_capacity(amount_of(self.net), capacities)
        return [self._portion(share, net) for share, net in zip(shares, nets, strict=True)]

    @property
    def total(self) -> FeePortion:
        portions = self.portions or [self._portion(None, amount_of(self.net))]
        return FeePortion(None, amount_of(self.net), sum((part.vat for part in portions), ZERO))

    def clean(self) -> None:
        if not self.company_id or None in (self.contract_on, self.dn, self.length_m):
            return
        try:
            self._price()
        except Obstacle as obstacle:
            raise ValidationError([say(problem) for problem in obstacle.notes]) from None
        if amount_of(self.net) > LARGEST_NET:
            raise ValidationError(_("This is too large for a price."))

    def _price(self) -> None:
        connection = Connection(
            self.dn,
            self.length_m,
            self.casing,
            amount_of(self.agreed_rate),
            amount_of(self.individual_price),
        )
        version, fee, vat = prices_for_quote(self, connection)
        self.net = connection_net(fee, connection)
        self.tariff, self.tariff_note = version.name, version.note
        self.tariff_rate = fee.rate if fee else None
        self.vat_rate = vat.rate_on(self.contract_on)

    def _portion(self, share: "ConnectionShare | None", net: Decimal) -> FeePortion:
        return FeePortion(share, net, vat_on(net, self.vat_rate))


@Hook
def prices_for_quote(quote: ConnectionQuote, connection: Connection) -> QuotePrices:
    """Those of the contract's day. Raises `Obstacle` if no tariff applies on it."""
    raise NotImplementedError


class ConnectionShare(Tracked):
    """A customer who pays for the connection, alone or with others of a group substation."""

    company_path = "quote__company"
    also_kept_by = (Role.TARIFF_OFFICER,)

    quote = models.ForeignKey(
        ConnectionQuote, models.CASCADE, related_name="shares", verbose_name=_("connection quote")
    )
    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="connection_shares", verbose_name=_("customer")
    )
    capacity_mw = models.DecimalField(
        _("ordered capacity [MW]"),
        max_digits=11,
        decimal_places=6,
        null=True,
        blank=True,
        help_text=_("Needed only to split the fee between several customers."),
    )

    class Meta:
        verbose_name = _("paying customer")
        verbose_name_plural = _("paying customers")
        ordering = ["quote_id", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["quote", "customer"], name="connection_share_key"),
            models.CheckConstraint(
                condition=~Q(capacity_mw__lte=0),
                name="connection_share_has_capacity",
                violation_error_message=_("The capacity must be above zero."),
            ),
        ]

    def __str__(self) -> str:
        return str(self.customer)

    def clean(self) -> None:
        self.require_same_company("quote", "customer")
