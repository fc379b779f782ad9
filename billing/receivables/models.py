from datetime import date
from decimal import Decimal
from typing import Self
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce, Upper
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from billing.receivables.rules import matching
from billing.receivables.rules.reversals import Part
from billing.receivables.rules.transfers import Details, Transfer
from billing.statements.models.closings import Booked
from billing.statements.models.statements import Statement
from billing.supply.models.customers import Customer
from common.amounts import round_half_up
from common.dated import in_order
from common.fields import BankAccountField, ZlotyField, amount_of
from common.finding.stored import StoredKeys
from common.formatting import money
from common.periods import DAY
from decisions.models.base import Owned, OwnedQuerySet, Tracked
from decisions.models.companies import Company

#: Of the document that a payment names.
DOCUMENT_NUMBER = Coalesce("statement__number", "opening_balance__number", "interest_note__number")


class OpeningBalance(Booked, Tracked):
    """What was left of a document of the old system. It is owed like any other, and is no sale."""

    booked_fields = ("issued_on", "customer_id", "amount")

    company = models.ForeignKey(
        Company, models.PROTECT, related_name="opening_balances", verbose_name=_("company")
    )
    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="opening_balances", verbose_name=_("customer")
    )
    number = models.CharField(
        _("document"), max_length=60, help_text=_("Its number in the old system.")
    )
    issued_on = models.DateField(_("issued on"))
    due_on = models.DateField(
        _("due on"), blank=True, help_text=_("If empty, the usual days to pay are counted.")
    )
    amount = ZlotyField(
        _("amount"), help_text=_("Still unpaid at the move, with VAT. Negative for a credit.")
    )

    class Meta:
        verbose_name = _("opening balance")
        verbose_name_plural = _("opening balances")
        ordering = ["company_id", "issued_on", "pk"]
        constraints = [
            models.UniqueConstraint(
                "customer",
                Upper("number"),
                name="opening_balance_key",
                violation_error_message=_("This customer already has this document."),
            ),
            in_order(
                "issued_on",
                "due_on",
                name="opening_balance_dates_in_order",
                message=_("A document cannot be due before it was issued."),
            ),
        ]

    def __str__(self) -> str:
        return self.number

    def clean(self) -> None:
        self.require_same_company("company", "customer")
        if not (self.company_id and self.customer_id and self.issued_on):
            return
        if self.issued_on > timezone.localdate():
            raise ValidationError({"issued_on": _("This date is in the future.")})
        self.check_month_is_open()
        self.due_on = self.due_on or self.issued_on + self.customer.days_to_pay * DAY
        issued_here = self.company.statements.filter(status=Statement.Status.ISSUED)
        if issued_here.filter(number=self.number).exists():
            raise ValidationError(
                {"number": _("This document was issued here, so it already counts in the balance.")}
            )


class InterestNoteQuerySet(OwnedQuerySet["InterestNote"]):
    def standing_on(self, day: date = date.max) -> Self:
        """Those that charge something, and had not been cancelled by the day."""
        return self.filter(cancels=None).exclude(cancellation__issued_on__lte=day)


class InterestNote(Owned):
    """Late interest as a debt. It never changes: another note, for the opposite, cancels it."""

    #: Unlike an invoice's number even without its letters, which payers leave out.
    NUMBER_FORMAT = "NO/{number:4}/{year}"

    company = models.ForeignKey(
        Company, models.PROTECT, related_name="interest_notes", verbose_name=_("company")
    )
    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="interest_notes", verbose_name=_("customer")
    )
    number = models.CharField(_("number"), max_length=60)
    year = models.PositiveSmallIntegerField()
    sequence = models.PositiveIntegerField()
    issued_on = models.DateField(_("issued on"))
    due_on = models.DateField(_("due on"))
    amount = ZlotyField(_("amount"))
    cancels = models.OneToOneField("self", models.PROTECT, null=True, related_name="cancellation")

    objects = InterestNoteQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("interest note")
        verbose_name_plural = _("interest notes")
        default_permissions = ("add", "view")
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["company", "year", "sequence"], name="note_sequence"),
            models.UniqueConstraint(fields=["company", "number"], name="note_number"),
        ]

    def __str__(self) -> str:
        return self.number


class CompanyAccount(Tracked):
    """An account besides the one that documents name."""

    company = models.ForeignKey(
        Company, models.CASCADE, related_name="further_accounts", verbose_name=_("company")
    )
    number = BankAccountField(_("bank account"), blank=False)
    name = models.CharField(_("name"), max_length=100, blank=True)

    class Meta:
        verbose_name = _("further account")
        verbose_name_plural = _("further accounts")
        ordering = ["company_id", "number"]
        constraints = [
            models.UniqueConstraint(fields=["company", "number"], name="company_account_key")
        ]

    def __str__(self) -> str:
        return self.number


class BankEntry(Owned):
    """A transfer as the bank first reported it. Its payments say what it settles."""

    company = models.ForeignKey(
        Company, models.PROTECT, related_name="bank_entries", db_index=False
    )
    reference = models.CharField(max_length=80)
    booked_on = models.DateField()
    value_on = models.DateField(null=True)
    amount = ZlotyField()
    #: The total of the batch that it was booked in.
    batch = models.DecimalField(max_digits=14, decimal_places=2, null=True)
    title = models.TextField()
    payer = models.TextField()
    payer_account = models.TextField()
    #: The account that was credited.
    account = models.CharField(max_length=50)
    source = models.CharField(max_length=20)
    text = models.TextField()
    #: A `Sighting` for each format that has shown it.
    sightings = models.JSONField(default=dict)

    class Meta:
        default_permissions = ()
        indexes = [
            models.Index(fields=["company", "booked_on"], name="bank_entry_by_day"),
            models.Index(fields=["company", "value_on"], name="bank_entry_by_value_day"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["company", "reference"], name="bank_entry_key")
        ]

    def __str__(self) -> str:
        return f"{self.booked_on:%d.%m.%Y}, {self.amount}"

    @property
    def transfer(self) -> Transfer:
        details = Details(self.title, self.payer, self.payer_account)
        return Transfer(self.reference, self.booked_on, amount_of(self.amount), details)

    def left_beside(self, payment: "Payment") -> Decimal:
        """What its other payments leave of it."""
        others = self.payments.exclude(pk=payment.pk).values_list("amount", flat=True)
        return amount_of(self.amount) - sum(others)


class Payment(Booked, Tracked):
    """Money received. It counts towards a balance once it has a customer."""

    class Match(models.TextChoices):
        CLERK = "clerk", pgettext_lazy("payment", "as entered")
        DOCUMENT = "document", pgettext_lazy("payment", "by document number")
        ACCOUNT = "account", pgettext_lazy("payment", "by bank account")
        VIRTUAL = "virtual", pgettext_lazy("payment", "by virtual account")

    class Kind(models.TextChoices):
        REFUND = "refund", _("refund")
        OFFSET = "offset", pgettext_lazy("payment", "offset")

    #: Starts the reference of a payment that came with none.
    TYPED_IN = "W-"
    DOCUMENT_FIELDS = ("statement", "opening_balance", "interest_note")

    text_indexed = ("title", "payer", "payer_account", "reference")
    stored_keys = StoredKeys(text=text_indexed)
    booked_fields = (
        *("paid_on", "amount", "cash", "set_aside"),
        *("customer_id", "statement_id", "opening_balance_id", "interest_note_id"),
    )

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
    opening_balance = models.ForeignKey(
        OpeningBalance,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="payments",
        verbose_name=_("document of the old system"),
    )
    interest_note = models.ForeignKey(
        InterestNote,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="payments",
        verbose_name=_("interest note"),
        limit_choices_to={"cancels": None},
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
    cash = models.BooleanField(_("in cash"), default=False, db_default=False)
    kind = models.CharField(
        _("kind"), max_length=10, choices=Kind, default="", db_default="", editable=False
    )
    entry = models.ForeignKey(
        BankEntry,
        models.PROTECT,
        null=True,
        editable=False,
        related_name="payments",
        verbose_name=_("the bank's entry"),
    )
    split_from = models.ForeignKey(
        "self",
        models.SET_NULL,
        null=True,
        editable=False,
        related_name="rests",
        verbose_name=_("split from"),
    )

    class Meta:
        verbose_name = _("payment")
        verbose_name_plural = _("payments")
        ordering = ["-paid_on", "-pk"]
        indexes = [
            models.Index(fields=["company", "paid_on", "id"], name="payment_by_day"),
            models.Index(fields=["amount"], name="payment_by_amount"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["company", "reference"], name="payment_key"),
            models.CheckConstraint(
                condition=Q(statement__isnull=True) | Q(customer__isnull=False),
                name="payment_of_a_document_has_a_customer",
            ),
            models.CheckConstraint(
                condition=Q(opening_balance__isnull=True)
                | Q(customer__isnull=False, statement__isnull=True),
                name="payment_of_an_opening_balance_names_no_other",
            ),
            models.CheckConstraint(
                condition=Q(interest_note__isnull=True)
                | Q(customer__isnull=False, statement__isnull=True, opening_balance__isnull=True),
                name="payment_of_a_note_names_no_other",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.paid_on:%d.%m.%Y}, {self.amount}"

    def clean(self) -> None:
        self.reference = self.reference or f"{self.TYPED_IN}{uuid4().hex[:12]}"
        given = [name for name in self.DOCUMENT_FIELDS if getattr(self, name)]
        if len(given) > 1:
            raise ValidationError(_("A payment can name only one document."))
        document, named = self.named_document, given[0] if given else ""
        if document and not self.customer_id:
            self.customer_id = document.customer_id
        elif document and document.customer_id != self.customer_id:
            raise ValidationError({named: _("This document is another customer's.")})
        self.require_same_company("company", named if document else "customer")
        if amount_of(self.amount) == 0:
            raise ValidationError({"amount": _("The amount cannot be zero.")})
        if self.entry and self.amount is not None:
            left = self.entry.left_beside(self)
            if not (left and 0 < amount_of(self.amount) / left <= 1):
                message = _("The bank's entry leaves %(amount)s for this payment.")
                raise ValidationError({"amount": message % {"amount": money(left)}})
        if self.paid_on and self.paid_on > timezone.localdate():
            raise ValidationError({"paid_on": _("A payment cannot be dated in the future.")})
        if self.set_aside and self.customer_id:
            raise ValidationError({"set_aside": _("Clear the customer and the document first.")})
        self.matched_by = (self.matched_by or self.Match.CLERK) if self.customer_id else ""
        self.check_month_is_open()

    @property
    def named_document(self) -> Statement | OpeningBalance | InterestNote | None:
        return self.statement or self.opening_balance or self.interest_note

    @property
    def part(self) -> Part:
        match = self.customer_id and matching.Match(
            *(self.customer_id, self.statement_id, self.matched_by),
            *(self.opening_balance_id, self.interest_note_id),
        )
        return Part(round_half_up(amount_of(self.amount)), match or None, self.set_aside)

    def take(self, match: matching.Match) -> None:
        self.customer_id, self.matched_by = match.customer_id, match.by
        self.statement_id, self.opening_balance_id = match.statement_id, match.opening_balance_id
        self.interest_note_id = match.interest_note_id
