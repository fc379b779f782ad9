from uuid import uuid4

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from billing.statements.models.statements import Statement
from billing.supply.models.customers import Customer
from common.fields import ZlotyField, amount_of
from decisions.models.base import Tracked
from decisions.models.companies import Company


class Payment(Tracked):
    """Money received. It counts towards a balance once it has a customer."""

    class Match(models.TextChoices):
        CLERK = "clerk", pgettext_lazy("payment", "as entered")
        DOCUMENT = "document", pgettext_lazy("payment", "by document number")
        ACCOUNT = "account", pgettext_lazy("payment", "by bank account")

    text_indexed = ("title", "payer", "payer_account", "reference")

    #: Those that wait for a clerk.
    UNMATCHED = Q(customer__isnull=True, set_aside=False)

    company = models.ForeignKey(
        Company, models.PROTECT, related_name="payments", verbose_name=_("company"), db_index=False
    )
    reference = models.CharField(
        pgettext_lazy("payment", "reference"),
        max_length=80,
        blank=True,
        help_text=_("The receipt's or the bank's number. If empty, one is made up."),
    )
    paid_on = models.DateField(_("paid on"))
    amount = ZlotyField(_("amount"), help_text=_("Negative for money returned to the customer."))
    customer = models.ForeignKey(
        Customer,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="payments",
        verbose_name=_("customer"),
    )
    statement = models.ForeignKey(
        Statement,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="payments",
        verbose_name=_("document"),
        limit_choices_to={"status": Statement.Status.ISSUED},
        help_text=_("If empty, the payment settles the oldest debts first."),
    )
    title = models.CharField(_("transfer title"), max_length=400, blank=True)
    payer = models.CharField(_("payer"), max_length=255, blank=True)
    payer_account = models.CharField(_("payer's account"), max_length=50, blank=True)
    matched_by = models.CharField(
        pgettext_lazy("payment", "matched"), max_length=10, choices=Match, blank=True
    )
    set_aside = models.BooleanField(
        _("not a customer's payment"),
        default=False,
        help_text=_("Such as interest or a grant. It stays on record and counts nowhere."),
    )

    class Meta:
        verbose_name = _("payment")
        verbose_name_plural = _("payments")
        ordering = ["-paid_on", "-pk"]
        indexes = [models.Index(fields=["company", "paid_on", "id"], name="payment_by_day")]
        constraints = [
            models.UniqueConstraint(fields=["company", "reference"], name="payment_key"),
            models.CheckConstraint(
                condition=Q(statement__isnull=True) | Q(customer__isnull=False),
                name="payment_of_a_document_has_a_customer",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.paid_on:%d.%m.%Y}, {self.amount}"

    def clean(self) -> None:
        self.reference = self.reference or f"W-{uuid4().hex[:12]}"
        if self.statement and not self.customer_id:
            self.customer_id = self.statement.customer_id
        elif self.statement and self.statement.customer_id != self.customer_id:
            raise ValidationError({"statement": _("This document is another customer's.")})
        self.require_same_company("company", "statement" if self.statement else "customer")
        if amount_of(self.amount) == 0:
            raise ValidationError({"amount": _("The amount cannot be zero.")})
        if self.paid_on and self.paid_on > timezone.localdate():
            raise ValidationError({"paid_on": _("A payment cannot be dated in the future.")})
        if self.set_aside and self.customer_id:
            raise ValidationError({"set_aside": _("Clear the customer and the document first.")})
        self.matched_by = (self.matched_by or self.Match.CLERK) if self.customer_id else ""
