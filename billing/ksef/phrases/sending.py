from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.phrases import register_phrases

register_phrases(
    {
        "ksef_state_not_sent": pgettext_lazy("KSeF state", "not sent"),
        "ksef_state_sending": pgettext_lazy("KSeF state", "being sent"),
        "ksef_state_unknown": pgettext_lazy("KSeF state", "result unknown"),
        "ksef_state_accepted": pgettext_lazy("KSeF state", "accepted"),
        "ksef_state_rejected": pgettext_lazy("KSeF state", "rejected"),
        "ksef_number_is_final": _("KSeF itself gave this document the number %(number)s."),
        "rejected_no_rights": _(
            "The certificate has no right to issue invoices for this NIP. Grant it in KSeF, then "
            "choose “Send again”."
        ),
        "rejected_former_nip": _(
            "The invoice names NIP %(nip)s, which is no longer the company's. Choose “Send again” "
            "to put that right, or, if it has corrections, “Replace with a new invoice”."
        ),
        "ksef_duplicate_unread": _(
            "KSeF already has an invoice with this number, as %(number)s, and does not let us read "
            "it. Grant the certificate the right to read invoices and send again, or enter that "
            "KSeF number if you know that it is this invoice."
        ),
        "closing_before_first_month": _(
            "Another NIP takes a new invoice, and this month is before the company's first month "
            "of billing here. Move that month back first."
        ),
        "rejected_duplicate": _(
            "KSeF already has another file under this invoice number, as %(number)s. If it is this "
            "invoice, lodged with another program, enter that KSeF number. If not, change the "
            "company's number format and choose “Replace with a new invoice”."
        ),
        "rejected_technical_correction": _(
            "KSeF takes no technical correction of this invoice, as it has accepted a file of it "
            "already. Choose “Send again” to learn its number."
        ),
        "rejected_file": _(
            "KSeF found a fault in the file: “%(text)s”. Put the customer's or the company's data "
            "right, then choose “Send again”. The invoice keeps its number."
        ),
        "rejected_in_ksef": _(
            "KSeF rejected it, so it cannot be corrected yet. Mend that first, under “FA(3) and "
            "KSeF”."
        ),
        "ksef_unreachable": _("KSeF did not answer (%(reason)s). Send again later."),
        "ksef_declined": _("KSeF refused a request: %(text)s"),
        "ksef_blocked": _("KSeF limits the number of requests. Send again after %(moment)s."),
        "ksef_certificate_ends": _(
            "The last day of %(company)s's KSeF certificate is %(day)s. Get a new one and enter it."
        ),
        "ksef_busy": _("This company's invoices are already being sent."),
        "ksef_login_no_rights": _(
            "KSeF refused the login: the certificate has no rights for NIP %(nip)s. Grant them in "
            "KSeF."
        ),
        "ksef_login_certificate": _(
            "KSeF refused the certificate (%(text)s). Set the connection up with a valid one."
        ),
        "ksef_login_failed": _("KSeF refused the login: %(text)s"),
        "ksef_login_slow": _("KSeF has not finished checking the login. Try again later."),
        "ksef_unsafe_upload": _("KSeF named an address for the upload that is not HTTPS."),
        "ksef_still_working": _("KSeF is still working on it. Send again later to get the result."),
        "ksef_result_unknown": _(
            "It is not known whether KSeF has it. Sending again finds out, and cannot lodge it "
            "twice."
        ),
        "ksef_not_taken": _("KSeF has not taken it yet. Send again."),
        "ksef_waits_for": _("The correction waits until %(number)s has its KSeF number."),
        "ksef_shared_number": _(
            "Company %(company)s has the same NIP and a document with the same number. Change the "
            "number format of one of them, and choose “Replace with a new invoice” there."
        ),
        "ksef_demo_document": _("A demonstration document never goes to the production KSeF."),
        "ksef_changes_nip": _(
            "KSeF does not let a correction change a party's NIP. If the original is not in KSeF "
            "yet, choose “Replace with a new invoice”."
        ),
    }
)
