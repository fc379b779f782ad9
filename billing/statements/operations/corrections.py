"""Drafting and issuing corrections of issued statements."""

from collections.abc import Collection, Container, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from billing.rules.corrections import Chain, correction
from billing.rules.statement import Bill
from billing.statements.models.marks import CorrectionMark
from billing.statements.models.statements import Statement
from billing.statements.operations.drafts import (
    DraftDocument,
    draft_statements,
    store_drafts,
)
from billing.statements.operations.issuing import issue_drafts, take_turn
from billing.statements.operations.marks import record_differences
from billing.statements.queries.bills import compute_bills
from billing.statements.queries.chains import load_chains
from billing.statements.queries.claims import Claim, claims_against
from billing.supply.queries.month import terms_during
from common.batches import batches
from common.errors import Refused
from common.notes import Note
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
    #: A sentence for each statement that today's data cannot bill, or that another one holds.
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
    selected: Container[int] = (),
) -> CorrectionsMade:
    """Draft a correction wherever today's data bills differently. With a date, issue them too.

    `selected` are the ids of other statements that the same step corrects.
    """
    reason = checked_reason(reason)
    take_turn(company, customer_ids)
    chains, fresh, claims = _load_with_claimants(company, month, customer_ids, selected)
    problems = {customer: bill.problems for customer, bill in fresh.items() if bill.problems}
    differences = {
        customer: difference
        for customer, bill in fresh.items()
        if not bill.problems and (difference := correction(chains[customer], bill))
    }
    while blocked := _blocked(differences, claims):
        problems |= blocked
        differences = {key: bill for key, bill in differences.items() if key not in blocked}
    held = [
        f"{chains[customer].number}: {' '.join(map(say, notes))}"
        for customer, notes in problems.items()
    ]
    documents = {
        customer: DraftDocument(
            bill, chains[customer].id, chains[customer].revision + 1, reason, bill.doubts
        )
        for customer, bill in differences.items()
    }
    kind = Statement.Kind.CORRECTION
    store_drafts(
        company=company, month=month, kind=kind, customer_ids=chains.keys(), documents=documents
    )
    record_differences(chains, fresh)
    corrected = [chains[customer] for customer in differences]
    if issued_on is None:
        successors = _draft_successors(company, month, corrected)
        return CorrectionsMade(drafted=len(documents), successors=successors, held=held)
    issued = issue_drafts(
        company=company, month=month, kind=kind, bills=differences, issued_on=issued_on
    )
    CorrectionMark.objects.filter(statement__in=[chain.id for chain in corrected]).delete()
    successors = _draft_successors(company, month, corrected)
    return CorrectionsMade(issued=issued.total, successors=successors, held=held)


def _load_with_claimants(
    company: Company, month: date, customer_ids: Collection[int], selected: Container[int]
) -> tuple[dict[int, Chain], dict[int, Bill], dict[int, list[Claim]]]:
    """Two customers who swapped points hold each other, so they are corrected together."""
    chains: dict[int, Chain] = {}
    fresh: dict[int, Bill] = {}
    claims: dict[int, list[Claim]] = {}
    pending = set(customer_ids)
    while pending:
        more = load_chains(month, pending)
        bills = compute_bills(company, month, more.keys())
        chains, fresh, claims = chains | more, fresh | bills, claims | claims_against(month, bills)
        pending = {
            claim.customer_id
            for each in claims.values()
            for claim in each
            if claim.statement_id in selected and claim.customer_id not in chains
        }
    return chains, fresh, claims


def _blocked(
    corrected: Collection[int], claims: Mapping[int, list[Claim]]
) -> dict[int, list[Note]]:
    """Those who would take over days from someone whose statement stays as it is."""
    standing = {
        customer: [
            problem
            for claim in claims.get(customer, ())
            if claim.customer_id not in corrected
            for problem in claim.problems
        ]
        for customer in corrected
    }
    return {customer: problems for customer, problems in standing.items() if problems}


def _draft_successors(company: Company, month: date, chains: Iterable[Chain]) -> int:
    """What a correction takes off one customer must not go unbilled to the right one."""
    points = {point for chain in chains for point in (chain.point_ids or {}).values()}
    terms = terms_during(Period.month_of(month)).order_by()
    customers = {
        customer
        for batch in batches(list(points))
        for customer in terms.filter(point__in=batch).values_list("customer_id", flat=True)
    }
    return sum(
        not bill.is_empty
        for batch in batches(list(customers))
        for bill in draft_statements(company=company, month=month, customer_ids=batch).values()
    )


@transaction.atomic
def discard_draft(*, correction: Statement) -> None:
    take_turn(correction.company, [correction.customer_id])
    drafts = Statement.objects.filter(
        pk=correction.pk, revision__gt=0, status=Statement.Status.DRAFT
    )
    if not drafts.delete()[0]:
        raise Refused(_("Only a draft correction can be discarded."))
