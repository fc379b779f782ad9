"""Sessions with KSeF, and each document's latest trip in one."""

import zlib

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.ksef.models.access import Environment
from billing.ksef.models.files import InvoiceFile
from billing.ksef.rules.states import DUPLICATE, NO_RIGHTS, NO_TECHNICAL_CORRECTION
from billing.statements.models.statements import Statement
from common.notes import Note, note
from decisions.models.base import Owned
from decisions.models.companies import Company


class KsefSession(Owned):
    company = models.ForeignKey(Company, models.PROTECT, related_name="+")
    environment = models.CharField(max_length=10, choices=Environment)
    reference = models.CharField(max_length=60)
    #: Otherwise a batch.
    is_online = models.BooleanField(default=False)
    #: Whether its invoices were declared as issued offline.
    offline = models.BooleanField()
    opened_at = models.DateTimeField(default=timezone.now)
    #: Nothing more will be learnt of its invoices.
    is_settled = models.BooleanField(default=False)
    awaits_receipt = models.BooleanField(default=False)

    class Meta:
        default_permissions = ()
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.reference


class KsefReceipt(Owned):
    """One page of a session's UPO, as KSeF signed it."""

    company_path = "session__company"

    session = models.ForeignKey(KsefSession, models.CASCADE, related_name="receipts")
    reference = models.CharField(max_length=60)
    compressed = models.BinaryField()

    class Meta:
        default_permissions = ()
        verbose_name = _("official receipt (UPO)")
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"UPO {self.reference}"

    @property
    def xml(self) -> bytes:
        return zlib.decompress(self.compressed)


class Dispatch(Owned):
    """A document with none is not sent, and one with a KSeF number is accepted regardless."""

    company_path = "statement__company"

    statement = models.OneToOneField(Statement, models.PROTECT, related_name="dispatch")
    file = models.ForeignKey(InvoiceFile, models.PROTECT, related_name="+")
    session = models.ForeignKey(KsefSession, models.PROTECT, related_name="dispatches")
    #: A `rules.states.State`.
    state = models.CharField(max_length=10, db_index=True)
    #: KSeF's last status, and its words.
    code = models.PositiveIntegerField(null=True)
    text = models.TextField(blank=True)
    #: For a technical correction, the rejected offline file's SHA-256.
    corrects_sha256 = models.CharField(max_length=64, blank=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.state

    @property
    def rejection(self) -> Note:
        """The reason, with the step that mends it."""
        if self.has_former_seller:
            return note("rejected_former_nip", nip=self.file.seller_nip)
        if self.code == NO_RIGHTS:
            return note("rejected_no_rights")
        if self.code == DUPLICATE:
            return note("rejected_duplicate", number=self.text)
        if self.code in NO_TECHNICAL_CORRECTION:
            return note("rejected_technical_correction")
        return note("rejected_file", text=self.text)

    @property
    def needs_new_file(self) -> bool:
        is_sound = self.code in (NO_RIGHTS, DUPLICATE, *NO_TECHNICAL_CORRECTION)
        return self.has_former_seller or not is_sound

    @property
    def has_former_seller(self) -> bool:
        return self.file.seller_nip != self.statement.company.nip
