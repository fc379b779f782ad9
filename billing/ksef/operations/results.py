"""Learns what became of a session's invoices, and records it."""

import zlib
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from django.db import transaction
from simple_history.utils import bulk_create_with_history

from billing.ksef.models.files import InvoiceFile, KsefNumber
from billing.ksef.models.sending import Dispatch, KsefReceipt, KsefSession
from billing.ksef.operations.connection import Declined
from billing.ksef.operations.gateway import Gateway, Status
from billing.ksef.rules import states
from billing.ksef.rules.states import IN_FLIGHT, Answer, State, ksef_digest
from common.batches import batches
from common.bulk import update_rows

#: How long a run waits for a session, and how much longer for each invoice in it.
SESSION_SECONDS, SECONDS_PER_INVOICE = 90, 0.05
RECEIPT_SECONDS = 10
#: The polls for which a status or a list that lags behind is given time.
LAGGING_POLLS = 6
NO_SUCH_SESSION = 21173
#: KSeF will not process the package: a part is missing or wrong, or the time is up.
NOT_CLOSABLE = {21157, 21205, 21208}


@dataclass
class _Result:
    dispatch: int
    statement: int
    file: int
    state: State
    code: int
    text: str
    number: str = ""


def release(session: KsefSession, state: State, text: str = "") -> None:
    """Nothing more will come of the session. Its invoices may go again, with the same bytes."""
    with transaction.atomic():
        session.dispatches.filter(state__in=IN_FLIGHT).update(state=state, code=None, text=text)
        session.is_settled = True
        session.save(update_fields=["is_settled"])


def close(gateway: Gateway, session: KsefSession) -> bool:
    """Returns whether this call closed it. A session that cannot be closed is given up."""
    try:
        return gateway.close(session.reference, is_online=session.is_online)
    except Declined as refusal:
        if refusal.status != 400:
            raise
        is_certain = NOT_CLOSABLE.intersection(refusal.codes)
        release(session, State.NOT_SENT if is_certain else State.UNKNOWN, refusal.text)
        return False


class Results:
    def __init__(self, gateway: Gateway) -> None:
        self._gateway = gateway
        #: By session: the hash of each invoice that it brought, by KSeF number.
        self._digests: dict[str, dict[str, str]] = {}

    def settle(self, session: KsefSession) -> None:
        """Waits a while. A session that is still at work then is left for the next run."""
        waiting = session.dispatches.filter(state__in=IN_FLIGHT)
        patience = SESSION_SECONDS + SECONDS_PER_INVOICE * waiting.count()
        was_closed, lags = False, 0
        for _poll in self._gateway.polls(patience):
            if session.is_settled or (status := self._status(session)) is None:
                return
            # An interrupted run leaves it open, with or without its parts.
            if status.code == states.OPEN and not was_closed:
                lags += 1
                if lags > LAGGING_POLLS:
                    release(session, State.UNKNOWN)
                else:
                    was_closed = close(self._gateway, session)
            elif status.code in states.AT_WORK:
                waiting.filter(state=State.UNKNOWN).update(state=State.SENDING)
            else:
                lags += 1
                if self._record(session, status, may_lag=lags <= LAGGING_POLLS):
                    return

    def fetch_receipt(self, session: KsefSession) -> None:
        for _poll in self._gateway.polls(RECEIPT_SECONDS):
            with suppress(Declined):
                status = self._gateway.status(session.reference)
                signed = {p: self._gateway.receipt(session.reference, p) for p in status.receipts}
                # A session that failed will never have one.
                if signed or status.code not in (states.ACCEPTED, *states.AT_WORK):
                    _keep_receipt(session, signed)
                    return

    def _status(self, session: KsefSession) -> Status | None:
        try:
            return self._gateway.status(session.reference)
        except Declined as refusal:
            if NO_SUCH_SESSION not in refusal.codes and refusal.status not in (404, 410):
                raise
            release(session, State.UNKNOWN, refusal.text)
            return None

    def _record(self, session: KsefSession, status: Status, *, may_lag: bool) -> bool:
        """Returns whether every invoice has its result."""
        answers = self._answers(session, status)
        waiting = session.dispatches.filter(state__in=IN_FLIGHT)
        rows = list(waiting.values_list("pk", "statement", "file", "file__sha256"))
        # A processed batch held every file, so a missing answer is only late.
        is_processed = status.code in states.PROCESSED and not session.is_online
        is_settled, has_receipt = True, False
        for batch in batches(rows):
            results, duplicates = [], []
            for pk, statement, file, sha256 in batch:
                answer = answers.get(ksef_digest(sha256))
                state = states.state_after(answer, status.code)
                if is_processed and not answer and may_lag:
                    state = State.SENDING
                elif is_processed and not answer and status.code == states.ACCEPTED:
                    state = State.UNKNOWN
                said = answer or Answer("", status.code, status.text)
                results.append(
                    _Result(pk, statement, file, state, said.code, said.text, said.number)
                )
                if answer and answer.code == states.DUPLICATE:
                    duplicates.append((results[-1], answer))
                is_settled &= state != State.SENDING
                has_receipt |= state == State.ACCEPTED
            self._adopt_our_own(duplicates)
            _store(session, results, has_receipt)
        KsefSession.objects.filter(pk=session.pk).update(is_settled=is_settled)
        return is_settled

    def _answers(self, session: KsefSession, status: Status) -> dict[str, Answer]:
        try:
            return states.best_answers(self._gateway.answers(session.reference))
        except Declined:
            # A package that was never opened may have no list.
            if status.code in states.PROCESSED:
                raise
            return {}

    def _adopt_our_own(self, duplicates: Sequence[tuple[_Result, Answer]]) -> None:
        """A duplicate's number is ours only if KSeF holds one of our files under it."""
        files = InvoiceFile.objects.filter(statement__in=[r.statement for r, _a in duplicates])
        ours: defaultdict[int, dict[str, int]] = defaultdict(dict)
        for pk, statement, sha256 in files.values_list("pk", "statement", "sha256"):
            ours[statement][ksef_digest(sha256)] = pk
        sources = set()
        for result, answer in duplicates:
            digest = self._digest_of_original(answer)
            if digest is None:
                result.state, result.text = State.UNKNOWN, answer.original_number
            elif file := ours[result.statement].get(digest):
                result.state, result.file = State.ACCEPTED, file
                result.number = answer.original_number
                sources.add(answer.original_session)
            else:
                result.text = answer.original_number
        earlier = KsefSession.objects.filter(company=self._gateway.access.company_id, receipts=None)
        earlier.filter(reference__in=sources).update(awaits_receipt=True)

    def _digest_of_original(self, answer: Answer) -> str | None:
        number, session = answer.original_number, answer.original_session
        if session and session not in self._digests:
            self._digests[session] = {}
            with suppress(Declined):
                listed = self._gateway.answers(session)
                self._digests[session] = {
                    each.number: each.digest for each in listed if each.number
                }
        if digest := self._digests.get(session, {}).get(number):
            return digest
        with suppress(Declined):
            return self._gateway.digest_of(number) if number else None
        return None


@transaction.atomic
def _store(session: KsefSession, results: Sequence[_Result], has_receipt: bool) -> None:
    accepted = [each for each in results if each.state == State.ACCEPTED]
    # KSeF's own word replaces whatever was entered meanwhile.
    KsefNumber.objects.filter(statement__in=[each.statement for each in accepted]).delete()
    KsefNumber.objects.filter(
        number__in=[each.number for each in accepted], environment=""
    ).delete()
    numbers = [
        KsefNumber(
            company_id=session.company_id,
            statement_id=each.statement,
            file_id=each.file,
            number=each.number,
            environment=session.environment,
        )
        for each in accepted
    ]
    bulk_create_with_history(numbers, KsefNumber)
    update_rows(
        Dispatch,
        ("state", "code", "text", "file"),
        ((each.state.value, each.code, each.text, each.file, each.dispatch) for each in results),
    )
    if has_receipt:
        KsefSession.objects.filter(pk=session.pk).update(awaits_receipt=True)


@transaction.atomic
def _keep_receipt(session: KsefSession, pages: dict[str, bytes]) -> None:
    session.receipts.all().delete()
    for reference, xml in pages.items():
        KsefReceipt.objects.create(
            session=session, reference=reference, compressed=zlib.compress(xml)
        )
    KsefSession.objects.filter(pk=session.pk).update(awaits_receipt=False)
