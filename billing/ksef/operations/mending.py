"""Puts a rejected invoice back among those to send."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from billing.ksef.models.sending import Dispatch
from billing.ksef.operations.files import invoice_files, remake_file
from billing.ksef.operations.setup import access_of_company
from billing.ksef.queries.invoices import load_invoices
from billing.ksef.queries.sending import is_replaceable
from billing.ksef.rules.fa3.parties import Parties, tax_ids
from billing.ksef.rules.states import NO_TECHNICAL_CORRECTION, State
from billing.rules.corrections import is_same_party
from billing.statements.models.statements import Statement
from billing.statements.operations.corrections import replace_statement
from billing.supply.queries.month import load_parties
from common.errors import Refused
from common.locking import lock
from common.notes import Obstacle
from common.phrases import say
from decisions.models.companies import Company


@transaction.atomic
def mend_rejection(*, statement: Statement) -> None:
    """A faulty file is made again, under the same number and with today's seller and buyer."""
    lock(Statement.objects.filter(pk=statement.pk))
    rejected = Dispatch.objects.filter(state=State.REJECTED, statement__ksef=None)
    if (dispatch := rejected.filter(statement=statement).first()) is None:
        raise Refused(_("KSeF has not rejected this document, or it has been mended already."))
    if dispatch.code in NO_TECHNICAL_CORRECTION:
        dispatch.corrects_sha256 = ""
    elif dispatch.needs_new_file:
        parties = changed_parties(statement)
        # A technical correction may not change what the invoice says.
        is_technical = dispatch.session.offline and parties is None
        first_rejected = dispatch.corrects_sha256 or dispatch.file.sha256
        dispatch.corrects_sha256 = first_rejected if is_technical else ""
        try:
            if parties:
                _mend_later_corrections(statement, parties)
            dispatch.file = remake_file(earlier=dispatch.file, parties=parties)
        except Obstacle as obstacle:
            raise Refused(" ".join(map(say, obstacle.notes))) from None
    dispatch.state = State.NOT_SENT
    dispatch.save()


def _mend_later_corrections(statement: Statement, parties: Parties) -> None:
    """They copied the faulty data, and would otherwise put it back."""
    later = Statement.objects.filter(
        corrects=statement.corrects_id or statement.pk, revision__gt=statement.revision, ksef=None
    )
    ids = list(later.order_by("revision").values_list("pk", flat=True))
    files = invoice_files(statement_ids=ids).files
    for pk in filter(files.__contains__, ids):
        remake_file(earlier=files[pk], parties=parties)


def changed_parties(statement: Statement) -> Parties | None:
    """Today's, if they differ from those in the document's file."""
    invoice = load_invoices([statement.pk])[statement.pk]
    if isinstance(invoice, Obstacle):
        return None
    was, (seller, buyer) = invoice.parties, load_parties(statement.company, statement.customer_id)
    if is_same_party(was.seller, seller) and is_same_party(was.buyer, buyer):
        return None
    # Within a chain of corrections, a NIP changes only by a correction to zero.
    is_alone = not (statement.corrects_id or statement.corrections.filter(status="issued").exists())
    if not is_alone and tax_ids(was) != tax_ids(Parties(seller, buyer)):
        return None
    # Where the money goes, and whether it is all made up, stay as they were issued.
    seller["bank_account"], seller["is_demo"] = was.seller["bank_account"], was.seller["is_demo"]
    return Parties(seller, buyer)


@transaction.atomic
def replace_invoice(*, statement: Statement, reason: str, issued_on: date) -> None:
    """Neither the document nor its correction to zero goes to KSeF."""
    lock(Company.objects.filter(pk=statement.company_id))
    if not is_replaceable(access_of_company(statement.company), statement):
        raise Refused(_("Only an invoice that KSeF can never take is replaced this way."))
    replace_statement(statement=statement, reason=reason, issued_on=issued_on)
