from django.utils.translation import gettext_lazy as _

from common.phrases import register_phrases

register_phrases(
    {
        "invoice_seller": _("The seller %(name)s"),
        "invoice_buyer": _("Customer %(code)s (%(name)s)"),
        "invoice_municipality": _("The municipality of customer %(code)s (%(name)s)"),
        "invoice_no_nip": _(
            "%(party)s has no valid NIP on the document. Enter it, then issue a correction."
        ),
        "invoice_no_address": _(
            "%(party)s has no full address on the document. Enter it, then issue a correction."
        ),
        "invoice_unknown_rate": _("FA(3) has no field for a VAT rate of %(rate)s percent."),
        "invoice_too_large": _("The file would be over 1 MB, the most that KSeF accepts."),
        "ksef_malformed": _(
            "%(number)s is not a KSeF number. One has 35 characters: the seller's NIP, the date, "
            "12 characters and a checksum, joined by hyphens."
        ),
        "ksef_checksum": _(
            "KSeF number %(number)s has a wrong checksum: one of its characters is mistyped."
        ),
        "ksef_other_seller": _(
            "KSeF number %(number)s does not begin with the seller's NIP, %(nip)s."
        ),
        "ksef_before_issue": _(
            "KSeF number %(number)s is dated before the document's issue on %(issued_on)s."
        ),
    }
)
