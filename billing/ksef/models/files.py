"""What happens to an issued document on its way to KSeF."""

import zlib

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.ksef.models.access import Environment
from billing.ksef.rules import numbers as ksef
from billing.statements.models.statements import Statement
from common.notes import Obstacle, note
from common.phrases import say
from decisions.models.base import Owned, Tracked
from decisions.models.companies import Company


class InvoiceFile(Owned):
    """A document's FA(3) file, kept byte for byte because KSeF knows an invoice by its hash.

    A second one is made after a rejection, or once a correction's original has a KSeF number.
    """

    company_path = "statement__company"

    statement = models.ForeignKey(
        Statement, models.PROTECT, related_name="invoice_files", verbose_name=_("document")
    )
    made_at = models.DateTimeField(_("made at"))
    sha256 = models.CharField("SHA-256", max_length=64)
    seller_nip = models.CharField(max_length=10)
    #: The original's KSeF number as a correction's file quotes it.
    quoted_number = models.CharField(max_length=35, blank=True)
    compressed = models.BinaryField()
    #: The seller and the buyer, where a rejection was mended with other data than the document's.
    parties = models.JSONField(null=True)

    class Meta:
        verbose_name = _("invoice file")
        verbose_name_plural = _("invoice files")
        ordering = ["statement_id", "pk"]

    def __str__(self) -> str:
        return f"FA(3) {self.sha256[:12]}"

    @property
    def xml(self) -> bytes:
        return zlib.decompress(self.compressed)


class KsefNumber(Tracked):
    """The number under which KSeF accepted a document's file."""

    text_indexed = ("number",)

    #: The statement's, repeated so that the list counts its rows without joining every statement.
    company = models.ForeignKey(
        Company, models.PROTECT, related_name="+", editable=False, verbose_name=_("company")
    )
    statement = models.OneToOneField(
        Statement, models.PROTECT, related_name="ksef", verbose_name=_("document")
    )
    file = models.ForeignKey(
        InvoiceFile, models.PROTECT, related_name="+", verbose_name=_("invoice file")
    )
    number = models.CharField(_("KSeF number"), max_length=60, unique=True)
    #: Where we got the number ourselves. Empty for one that was entered.
    environment = models.CharField(max_length=10, choices=Environment, blank=True, editable=False)

    class Meta:
        verbose_name = _("KSeF number")
        verbose_name_plural = _("KSeF numbers")
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.number

    def clean(self) -> None:
        if self.statement_id:
            self.company_id = self.statement.company_id
        if not (self.number and self.file_id and self.statement.issued_on):
            return
        try:
            if self.environment:
                self._require_unchanged()
                return
            self.number = ksef.read_number(self.number)
            ksef.check_fit(
                self.number, seller_nip=self.file.seller_nip, issued_on=self.statement.issued_on
            )
        except Obstacle as obstacle:
            raise ValidationError({"number": [say(each) for each in obstacle.notes]}) from None

    def _require_unchanged(self) -> None:
        stored = KsefNumber.objects.get(pk=self.pk)
        if "".join(self.number.split()).upper() != stored.number or self.file_id != stored.file_id:
            raise Obstacle(note("ksef_number_is_final", number=stored.number))
        self.number = stored.number
