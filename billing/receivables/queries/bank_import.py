"""What importing a bank's files would do. The preview and the import both start from it."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from billing.receivables.models import Payment
from billing.receivables.queries import banking
from billing.receivables.queries.matching import Evidence, find_matches
from billing.receivables.rules.matching import Match
from billing.receivables.rules.reversals import Part, Reversible
from billing.receivables.rules.sameness import Record, Register
from billing.receivables.rules.screening import Screen
from billing.receivables.rules.transfers import BankFile, Reason, Skipped, Transfer
from common.amounts import ZERO
from common.batches import in_groups, rarer_collections
from decisions.models.companies import Company


class Receipt(NamedTuple):
    """A new transfer, and the payments that it becomes."""

    record: Record
    parts: Sequence[Part]

    @property
    def match(self) -> Match | None:
        return self.parts[0].match


@dataclass
class Plan:
    files: Sequence[BankFile]
    receipts: list[Receipt] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    #: Stored transfers that have now been seen in another format.
    seen_again: list[Record] = field(default_factory=list)
    #: Accounts not on record that bring payments, so that somebody must vouch for them.
    strangers: set[str] = field(default_factory=set)
    #: Accounts not on record that a file shows beside one that is.
    siblings: set[str] = field(default_factory=set)
    #: Like a payment that a clerk has entered: the same customer, day and amount.
    lookalikes: list[Receipt] = field(default_factory=list)

    @property
    def matched(self) -> int:
        return sum(each.match is not None for each in self.receipts)

    @property
    def unmatched(self) -> int:
        return sum(not (each.match or each.parts[0].set_aside) for each in self.receipts)

    @property
    def total(self) -> Decimal:
        return sum((each.record.transfer.amount for each in self.receipts), ZERO)

    @property
    def reasons(self) -> Counter[Reason]:
        return Counter(each.reason for each in self.skipped)


@rarer_collections()
def plan_import(company: Company, files: Sequence[BankFile]) -> Plan:
    plan = Plan(files)
    incoming = _screened(company, plan)
    days = {
        day
        for records in incoming
        for each in records
        for day in (each.transfer.paid_on, each.origin.value_on)
        if day
    }
    if not days:
        return plan
    stored = list(banking.known_transfers(company, min(days), max(days)))
    register, new = Register(stored), []
    for records in incoming:
        fresh = register.take(records)
        new += fresh
        taken = set(fresh)
        plan.skipped += (_skipped(Reason.KNOWN, r.transfer) for r in records if r not in taken)
    plan.seen_again = [each for each in stored if each.is_changed]
    plan.strangers &= {each.origin.account for each in new}
    plan.receipts = _matched(company, new)
    entered = company.payments.filter(entry=None, paid_on__range=(min(days), max(days)))
    adopted = {each.payment_id for each in plan.seen_again}
    facts = {
        tuple(facts)
        for pk, *facts in entered.values_list("pk", "customer", "paid_on", "amount")
        if pk not in adopted
    }
    plan.lookalikes = [
        each
        for each in plan.receipts
        if (each.match and each.match.customer_id, *each.record.transfer[1:3]) in facts
    ]
    return plan


def _screened(company: Company, plan: Plan) -> list[list[Record]]:
    """The customers' transfers of each statement."""
    owner, others = banking.owner_of(company), banking.other_companies_accounts(company)
    ours = {*owner.accounts, *banking.virtual_accounts(company)}
    for file in plan.files:
        if file.accounts & ours or not owner.accounts:
            plan.siblings |= file.accounts - ours - others - owner.customers_accounts - {""}
    statements = []
    for file in plan.files:
        screen, records = Screen(owner, file, plan.siblings), []
        plan.skipped += file.left_out
        for transfer in file.transfers:
            origin = file.origin_of(transfer)
            if reason := screen.reason_to_skip(transfer, origin):
                plan.skipped.append(_skipped(reason, transfer))
            else:
                records.append(Record(transfer, origin, {origin.source: origin.sighting}))
        credited = {each.origin.account for each in records} - ours - plan.siblings - {""}
        is_ours = not owner.accounts or file.accounts & ours
        plan.strangers |= credited & others if is_ours else credited
        statements += [list(part) for _p, part in groupby(records, lambda r: r.origin.part)]
    return statements


def _skipped(reason: Reason, transfer: Transfer) -> Skipped:
    return Skipped(reason, transfer.paid_on, transfer.amount, transfer.details)


def _matched(company: Company, records: Sequence[Record]) -> list[Receipt]:
    evidence = [
        Evidence(details.title, details.payer_account, amount, f"{origin.account}|{origin.text}")
        for (_reference, _day, amount, details), origin in ((r.transfer, r.origin) for r in records)
    ]
    receipts = [
        Receipt(record, [Part(record.transfer.amount, match)])
        for record, match in zip(records, find_matches(company, evidence), strict=True)
    ]
    taken_back = {-each.transfer.amount for each in records if each.transfer.amount < 0}
    credits = _stored_credits(company, sorted(taken_back))
    for record, parts in receipts:
        if record.transfer.amount in taken_back:
            credits.add(record.transfer, parts)
    return [
        each._replace(parts=credits.undo(each.record.transfer) or each.parts)
        if each.record.transfer.amount < 0
        else each
        for each in receipts
    ]


def _stored_credits(company: Company, amounts: Sequence[Decimal]) -> Reversible:
    parts = defaultdict(list)
    for group in in_groups(amounts, 500):
        payments = Payment.objects.filter(company=company, entry__amount__in=group)
        for payment in payments.select_related("entry").order_by("pk"):
            if payment.entry:
                parts[payment.entry.transfer].append(payment.part)
    credits = Reversible()
    for transfer, settled in parts.items():
        credits.add(transfer, settled)
    return credits
