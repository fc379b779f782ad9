"""Drafting and issuing corrections of issued statements."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from billing.rules.corrections import correction
from billing.statements.models.marks import CorrectionMark
from billing.statements.models.statements import Statement
from billing.statements.operations.drafts import DraftDocument, draft_missing, store_drafts
from billing.statements.operations.issuing import issue_drafts, take_turn
from billing.statements.operations.marks import record_differences
from billing.statements.queries.bills import compute_bills
from billing.statements.queries.chains import load_chains
from billing.supply.queries.month import terms_during
from common.batches import batches
from common.errors import Refused
from common.periods import Period
from common.phrases import say
from decisions.models.companies import Company

MAX_REASON_LENGTH = 250


@dataclass(frozen=True)
class CorrectionsMade:
    drafted: int = 0
    issued: int = 0
    #: Statements drafted for those who turn out to have had the corrected customers' points.
    successors: int = 0
    #: A sentence for each statement that today's data cannot bill at all.
    held: list[str] = field(default_factory=list)


def checked_reason(reason: str) -> str:
    reason = " ".join(reason.split())
    if not 0 < len(reason) <= MAX_REASON_LENGTH:
        raise Refused(
            _("A correction needs a reason of at most %(limit)s characters.")
            % {"limit": MAX_REASON_LENGTH}
        )
    return reason


@transaction.atomic
def correct_statements(
    *,
    company: Company,
    month: date,
    customer_ids: Collection[int],
    reason: str,
    issued_on: date | None = None,
) -> CorrectionsMade:
    """Draft a correction wherever today's data bills differently. With a date, issue them too."""
    reason = checked_reason(reason)
    take_turn(company, customer_ids)
    chains = load_chains(month, customer_ids)
    fresh = compute_bills(company, month, chains.keys())
    documents, held = {}, []
    for customer, bill in fresh.items():
        chain = chains[customer]
        if bill.problems:
            held.append(f"{chain.number}: {' '.join(map(say, bill.problems))}")
        elif difference := correction(chain, bill):
            documents[customer] = DraftDocument(difference, chain.id, chain.revision + 1, reason)
    kind = Statement.Kind.CORRECTION
    store_drafts(
        company=company, month=month, kind=kind, customer_ids=customer_ids, documents=documents
    )
    record_differences(chains, fresh)
    points = {part["point"] for pk in documents for part in chains[pk].content["slices"]}
    successors = _draft_successors(company, month, points)
    if issued_on is None:
        return CorrectionsMade(drafted=len(documents), successors=successors, held=held)
    bills = {customer: document.bill for customer, document in documents.items()}
    issued = issue_drafts(company=company, month=month, kind=kind, bills=bills, issued_on=issued_on)
    CorrectionMark.objects.filter(
        statement__in=[chains[customer].id for customer in bills]
    ).delete()
    return CorrectionsMade(issued=issued.total, successors=successors, held=held)


def _draft_successors(company: Company, month: date, point_codes: Collection[str]) -> int:
    """What a correction takes off one customer must not go unbilled to the right one."""
    terms = terms_during(Period.month_of(month)).filter(point__company=company).order_by()
    customers = {
        customer
        for batch in batches(list(point_codes))
        for customer in terms.filter(point__code__in=batch).values_list("customer_id", flat=True)
    }
    return draft_missing(company=company, month=month, customer_ids=customers)


@transaction.atomic
def discard_draft(*, correction: Statement) -> None:
    take_turn(correction.company, [correction.customer_id])
    drafts = Statement.objects.filter(
        pk=correction.pk, revision__gt=0, status=Statement.Status.DRAFT
    )
    if not drafts.delete()[0]:
        raise Refused(_("Only a draft correction can be discarded."))
