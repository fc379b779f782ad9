"""Which documents go to KSeF from here, and what holds each of them up."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.db.models import Case, CharField, Count, F, Min, Q, QuerySet, Value, When
from django.db.models.functions import Coalesce

from billing.ksef.models.access import Environment, KsefAccess
from billing.ksef.models.sending import Dispatch
from billing.ksef.queries.invoices import FOR_TAXPAYER, file_obstacles, load_invoices
from billing.ksef.rules.fa3.parties import tax_ids
from billing.ksef.rules.states import DUPLICATE, IN_FLIGHT, State, last_day_to_send
from billing.statements.models.replacements import IS_VOID
from billing.statements.models.statements import Statement
from common.batches import batches
from common.notes import Note, Obstacle, note

STATE = Case(
    When(ksef__isnull=False, then=Value(State.ACCEPTED.value)),
    # Its number has been taken off since.
    When(dispatch__state=State.ACCEPTED, then=Value(State.NOT_SENT.value)),
    default=Coalesce("dispatch__state", Value(State.NOT_SENT.value)),
    output_field=CharField(),
)


class Sendable(NamedTuple):
    id: int
    issued_on: date
    #: For a technical correction.
    corrects_sha256: str


def going(statements: QuerySet[Statement]) -> QuerySet[Statement]:
    """The issued documents that their company's connection is to lodge, or has lodged."""
    access = "company__ksef_access__"
    is_due = Q(**{f"{access}since": None}) | Q(issued_on__gte=F(f"{access}since"))
    is_wanted = FOR_TAXPAYER | Q(**{f"{access}with_consumers": True})
    is_begun = Q(dispatch__isnull=False) | Q(corrects__ksef__isnull=False)
    connected = statements.filter(
        company__ksef_access__isnull=False, status=Statement.Status.ISSUED
    )
    return connected.filter((is_due & is_wanted) | is_begun).exclude(IS_VOID)


def unaccepted(statements: QuerySet[Statement]) -> QuerySet[Statement]:
    return going(statements).filter(ksef__isnull=True)


def lacking_number(statement_ids: Collection[int]) -> set[int]:
    """A business gets no copy of these: not yet, or for a void one, never."""
    found: set[int] = set()
    for batch in batches(list(statement_ids)):
        rows = Statement.objects.filter(pk__in=batch)
        lacking = rows.filter(Q(pk__in=unaccepted(rows).values("pk")) | IS_VOID, FOR_TAXPAYER)
        found.update(lacking.values_list("pk", flat=True))
    return found


def of_month(access: KsefAccess, month: date) -> QuerySet[Statement]:
    return Statement.objects.filter(company=access.company_id, month=month)


def counts_by_state(statements: QuerySet[Statement]) -> dict[State, int]:
    rows = going(statements).order_by().values_list(STATE).annotate(count=Count("*"))
    counts = dict(rows)
    return {state: counts.get(state, 0) for state in State}


def sendable(access: KsefAccess, month: date) -> list[Sendable]:
    """One whose result stayed unknown goes again once its session has nothing more to say."""
    is_free = (
        Q(dispatch=None)
        | Q(dispatch__state__in=[State.NOT_SENT, State.ACCEPTED])
        | Q(dispatch__state=State.UNKNOWN, dispatch__session__is_settled=True)
    )
    rows = unaccepted(of_month(access, month)).filter(is_free).order_by("pk")
    held = hindrances(access, month)
    return [
        Sendable(pk, day or month, corrected or "")
        for pk, day, corrected in rows.values_list("pk", "issued_on", "dispatch__corrects_sha256")
        if pk not in held
    ]


def hindrances(access: KsefAccess, month: date) -> dict[int, Note]:
    """Why an unaccepted document must not be sent yet, or at all."""
    waiting = unaccepted(of_month(access, month))
    found = dict(_waiting_corrections(waiting)) | dict(shared_numbers(access, waiting))
    if access.environment == Environment.PRODUCTION:
        made_up = waiting.filter(content__seller__is_demo=True).values_list("pk", flat=True)
        found |= dict.fromkeys(made_up, note("ksef_demo_document"))
    return found


def shared_numbers(
    access: KsefAccess, documents: QuerySet[Statement]
) -> Iterator[tuple[int, Note]]:
    """KSeF knows an invoice by the seller's NIP and its number."""
    company = access.company
    theirs = Statement.objects.filter(company__nip=company.nip, status=Statement.Status.ISSUED)
    twins = theirs.exclude(company=company).filter(number__in=documents.values("number"))
    if owners := dict(twins.exclude(IS_VOID).values_list("number", "company__code")):
        for pk, number in documents.values_list("pk", "number"):
            if number in owners:
                yield pk, note("ksef_shared_number", company=owners[number])


def _waiting_corrections(waiting: QuerySet[Statement]) -> Iterator[tuple[int, Note]]:
    corrections = waiting.filter(revision__gt=0)
    found = corrections.values_list("pk", "corrects", "revision")
    if not (rows := [(pk, root, revision) for pk, root, revision in found if root]):
        return
    earliest: dict[int, tuple[int, str]] = {}
    members = waiting.filter(Q(revision__gt=0) | Q(pk__in=corrections.values("corrects")))
    for pk, root, revision, number in members.order_by("-revision").values_list(
        "pk", "corrects", "revision", "number"
    ):
        earliest[root or pk] = revision, number
    for pk, root, revision in rows:
        first, number = earliest[root]
        if first < revision:
            yield pk, note("ksef_waits_for", number=number)
    roots = {pk: root for pk, root, _revision in rows}
    for batch in batches(list(roots)):
        for pk, invoice in load_invoices(batch).items():
            if isinstance(invoice, Obstacle) or not (before := invoice.corrected):
                continue
            is_original_waiting = earliest[roots[pk]][0] == 0
            is_moved = tax_ids(before.parties) != tax_ids(invoice.parties)
            if is_moved and (before.ksef_number or is_original_waiting):
                yield pk, note("ksef_changes_nip")
                # Once lodged under the wrong NIP, the original could not be put right.
                if is_original_waiting:
                    yield roots[pk], note("ksef_changes_nip")


def is_replaceable(access: KsefAccess, document: Statement) -> bool:
    """Whether KSeF will not take it as it is, and has nothing else of its chain."""
    root = document.corrects_id or document.pk
    chain = Statement.objects.filter(Q(pk=root) | Q(corrects=root))
    if chain.filter(Q(ksef__isnull=False) | Q(dispatch__state__in=IN_FLIGHT)).exists():
        return False
    hindrance = hindrances(access, document.month).get(document.pk)
    if hindrance and hindrance.code in ("ksef_shared_number", "ksef_changes_nip"):
        return True
    return rejections(chain).exists()


def reasons_unaccepted(access: KsefAccess, month: date) -> dict[Note, list[tuple[int, str]]]:
    """Each reason, with the ids and numbers of the documents that it concerns."""
    waiting = unaccepted(of_month(access, month)).order_by("pk")
    rows = list(waiting.values_list("pk", "number", STATE))
    if not rows:
        return {}
    rejected = rejections(waiting)
    unread = Dispatch.objects.filter(statement__in=waiting, state=State.UNKNOWN, code=DUPLICATE)
    known = (
        _file_obstacles(list(waiting.filter(invoice_files=None).values_list("pk", flat=True)))
        | hindrances(access, month)
        | {each.statement_id: each.rejection for each in rejected}
        | {
            pk: note("ksef_duplicate_unread", number=number)
            for pk, number in unread.values_list("statement", "text")
        }
    )
    usual = {State.SENDING: "ksef_still_working", State.UNKNOWN: "ksef_result_unknown"}
    reasons = defaultdict(list)
    for pk, number, state in rows:
        reasons[known.get(pk) or note(usual.get(state, "ksef_not_taken"))].append((pk, number))
    return reasons


def _file_obstacles(statement_ids: Collection[int]) -> dict[int, Note]:
    return {
        pk: obstacle.notes[0]
        for batch in batches(list(statement_ids))
        for pk, obstacle in file_obstacles(batch).items()
    }


@dataclass(frozen=True)
class Backlog:
    """A month's documents that KSeF has neither accepted nor rejected."""

    company_id: int
    company: str
    month: date
    count: int
    due_on: date


def backlogs(statements: QuerySet[Statement]) -> list[Backlog]:
    """The most pressing first."""
    # The customer's row spares reading the documents of consumers, which pile up unsent.
    may_go = (
        Q(company__ksef_access__with_consumers=True)
        | Q(customer__kind="business")
        | Q(customer__nip__gt="")
        | Q(customer__tax_id__gt="")
        | Q(customer__municipality_name__gt="")
        | Q(revision__gt=0)
    )
    waiting = unaccepted(statements.filter(may_go)).exclude(dispatch__state=State.REJECTED)
    months = waiting.order_by().values_list("company", "company__code", "month")
    rows = months.annotate(count=Count("*"), first=Min("issued_on")).order_by("first", "month")
    return [
        Backlog(company, code, month, count, last_day_to_send(first))
        for company, code, month, count, first in rows
    ]


def rejections(statements: QuerySet[Statement]) -> QuerySet[Dispatch]:
    rejected = Dispatch.objects.filter(state=State.REJECTED, statement__ksef=None)
    unmended = rejected.exclude(statement__replacement__is_void=True)
    return (
        unmended.filter(statement__in=statements)
        .select_related("file", "statement__company")
        .order_by("statement")
    )
