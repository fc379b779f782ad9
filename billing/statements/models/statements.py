from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from billing.rules import shapes
from billing.statements.phrases.charges import CHARGE_NAMES
from billing.supply.models.customers import Customer
from common.fields import ZlotyField
from common.notes import Note
from common.phrases import say
from decisions.models.base import Owned
from decisions.models.companies import Company


class Run(Owned):
    """One company's month."""

    company = models.ForeignKey(
        Company, models.PROTECT, related_name="runs", verbose_name=_("company")
    )
    month = models.DateField(_("month"))
    computed_at = models.DateTimeField(_("last computed"), null=True, editable=False)

    class Meta:
        verbose_name = _("billing month")
        verbose_name_plural = _("billing months")
        ordering = ["-month", "company__code"]
        constraints = [
            models.UniqueConstraint(fields=["company", "month"], name="run_key"),
            models.CheckConstraint(condition=Q(month__day=1), name="run_month_starts_on_first"),
        ]

    def __str__(self) -> str:
        return f"{self.company} {self.month:%Y-%m}"


class Statement(Owned):
    """A month's bill for one customer or a share of it, or a correction of that.

    Once issued it holds copies of all that it shows, and database triggers keep it as it is.
    """

    text_indexed = ("number",)

    class Kind(models.TextChoices):
        STATEMENT = "statement", _("statement")
        CORRECTION = "correction", _("correction")

    class Status(models.TextChoices):
        DRAFT = "draft", _("draft")
        HELD = "held", pgettext_lazy("statement", "held")
        ISSUED = "issued", pgettext_lazy("statement", "issued")

    class Part(models.TextChoices):
        ALL = shapes.ALL, _("all charges")
        FIXED = shapes.FIXED, _("fixed charges")
        VARIABLE = shapes.VARIABLE, _("variable charges")

    company = models.ForeignKey(
        Company,
        models.PROTECT,
        related_name="statements",
        verbose_name=_("company"),
        db_index=False,
    )
    customer = models.ForeignKey(
        Customer,
        models.PROTECT,
        related_name="statements",
        verbose_name=_("customer"),
        db_index=False,
    )
    month = models.DateField(_("month"))
    invoice_group = models.CharField(_("invoice group"), max_length=40, blank=True)
    part = models.CharField(_("part of the charges"), max_length=10, choices=Part, default=Part.ALL)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind, default=Kind.STATEMENT)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.DRAFT)

    number = models.CharField(_("number"), max_length=60, blank=True)
    year = models.PositiveSmallIntegerField(null=True)
    #: The month of issue in a monthly series, and 0 in a yearly one.
    series_month = models.PositiveSmallIntegerField(default=0)
    sequence = models.PositiveIntegerField(null=True)
    issued_on = models.DateField(_("issued on"), null=True)
    due_on = models.DateField(_("due on"), null=True)

    #: The statement at the root of a correction's chain, and the correction's place in it.
    corrects = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        related_name="corrections",
        verbose_name=_("corrects"),
        db_index=False,
    )
    revision = models.PositiveSmallIntegerField(default=0)
    #: How many earlier chains of this month and shape were taken to zero and replaced.
    edition = models.PositiveSmallIntegerField(default=0, db_default=0)
    reason = models.CharField(_("reason"), max_length=250, blank=True)

    # Empty while held; differences on a correction.
    net = ZlotyField(_("net"), null=True)
    vat = ZlotyField(_("VAT"), null=True)
    gross = ZlotyField(_("gross"), null=True)
    heat_gj = models.DecimalField(_("heat [GJ]"), max_digits=14, decimal_places=3, null=True)

    #: The shapes of these two are in `billing.rules.content`.
    vat_totals = models.JSONField(default=list)
    content = models.JSONField(default=dict)
    #: Stored notes on why it is held.
    problems = models.JSONField(default=list)
    #: Stored notes on why a draft is worth a look.
    warnings = models.JSONField(default=list)
    flagged = models.BooleanField(_("looks unusual"), default=False)
    #: What is copied only at issue, such as the balance and past consumption.
    annex = models.JSONField(default=dict)
    #: A digest of the lines and content, which tells a stale draft from a current one.
    fingerprint = models.CharField(max_length=32, blank=True)

    class Meta:
        verbose_name = _("statement")
        verbose_name_plural = _("statements")
        ordering = ["-month", "-pk"]
        permissions = [("issue_statement", "Can issue statements and corrections")]
        indexes = [
            # With the last columns, a month's counts and totals need not read its wide rows.
            models.Index(
                fields=["company", "month", "status", "flagged", "revision", "net", "vat"],
                name="statement_by_run",
            ),
            models.Index(fields=["company", "issued_on"], name="statement_by_issue"),
            models.Index(fields=["month", "id", "company"], name="statement_by_month"),
            models.Index(fields=["number"], name="statement_by_number"),
            # SQLite would not use an index that is nearly all nulls.
            models.Index(
                fields=["corrects"],
                condition=Q(corrects__isnull=False),
                name="statement_by_original",
            ),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["customer", "month", "invoice_group", "part", "edition", "revision"],
                name="statement_key",
            ),
            models.UniqueConstraint(
                fields=["company", "kind", "year", "series_month", "sequence"],
                name="statement_sequence",
            ),
            models.UniqueConstraint(
                fields=["company", "number"], condition=Q(status="issued"), name="statement_number"
            ),
            models.CheckConstraint(
                condition=(
                    Q(
                        status="issued",
                        sequence__isnull=False,
                        issued_on__isnull=False,
                        gross__isnull=False,
                    )
                    & ~Q(number="")
                )
                | Q(status__in=["draft", "held"], sequence__isnull=True, number=""),
                name="statement_numbered_when_issued",
            ),
            models.CheckConstraint(
                condition=Q(kind="statement", corrects__isnull=True, revision=0)
                | Q(kind="correction", corrects__isnull=False, revision__gt=0),
                name="correction_names_its_statement",
            ),
        ]

    def __str__(self) -> str:
        return (
            self.number or f"{self.month:%Y-%m} {self.customer.code} ({self.get_status_display()})"
        )

    @property
    def is_issued(self) -> bool:
        return self.status == self.Status.ISSUED

    @property
    def chain_key(self) -> shapes.ChainKey:
        return shapes.chain_key(self.customer_id, self.invoice_group, self.part)

    @property
    def scope(self) -> str:
        """What tells it from the customer's other statements of the month."""
        return self.scope_of(self.invoice_group, self.part)

    @classmethod
    def scope_of(cls, invoice_group: str, part: str) -> str:
        charges = "" if part == cls.Part.ALL else str(cls.Part(part).label)
        return ", ".join(filter(None, (invoice_group, charges)))

    @property
    def whose(self) -> str:
        return " · ".join(filter(None, (str(self.customer), self.scope)))

    @property
    def problem(self) -> str:
        return " ".join(say(Note.from_json(stored)) for stored in self.problems)


def line_charges() -> list[tuple[str, StrOrPromise]]:
    """A callable, so that a new kind of line needs no migration."""
    return list(CHARGE_NAMES.items())


class StatementLine(Owned):
    """A correction reverses every line of the earlier state and bills every line of the new one.

    A reversed line's quantity and net are negated, so any sum over lines is right as it stands.
    """

    company_path = "statement__company"

    statement = models.ForeignKey(
        Statement, models.CASCADE, related_name="lines", verbose_name=_("statement")
    )
    reversal = models.BooleanField(_("reversal"), default=False)
    point = models.CharField(_("delivery point"), max_length=40, blank=True)
    first_day = models.DateField(_("from"))
    last_day = models.DateField(_("until"))
    charge = models.CharField(_("charge"), max_length=30, choices=line_charges)
    priced_by = models.CharField(_("priced by"), max_length=40)
    tariff = models.CharField(_("tariff"), max_length=60, blank=True)
    #: The point's own group, on a passed-on line too.
    group = models.CharField(_("tariff group"), max_length=60, blank=True)
    quantity = models.DecimalField(_("quantity"), max_digits=15, decimal_places=6)
    unit = models.CharField(_("unit"), max_length=10)
    #: For a line in MW, the price of a whole month; the net is its share by days.
    unit_price = models.DecimalField(_("unit price"), max_digits=14, decimal_places=2)
    net = models.DecimalField(_("net"), max_digits=14, decimal_places=2)
    #: Empty for an amount outside VAT.
    vat_rate = models.DecimalField(_("VAT rate [%]"), max_digits=4, decimal_places=2, null=True)
    #: Marks the one line of a slice whose quantity counts as heat consumed.
    is_usage = models.BooleanField(default=False)
    estimated = models.BooleanField(pgettext_lazy("quantity", "estimated"), default=False)
    #: For a line that is no plain quantity times a tariff price: staff's words, the arithmetic
    #: and the paragraph that it rests on.
    description = models.CharField(_("description"), max_length=300, blank=True)
    formula = models.CharField(_("formula"), max_length=500, blank=True)
    legal_basis = models.CharField(_("legal basis"), max_length=60, blank=True)

    class Meta:
        verbose_name = _("statement line")
        verbose_name_plural = _("statement lines")
        ordering = ["statement_id", "pk"]

    def __str__(self) -> str:
        return f"{self.point} {self.get_charge_display()}"
