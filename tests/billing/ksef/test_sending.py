"""Whatever KSeF or the network does, each invoice ends with one number, and it is ours by hash."""

from contextlib import nullcontext
from datetime import date, timedelta

import pytest
from django.core.management import CommandError
from django.utils import timezone

from billing.ksef.models.access import KsefAccess
from billing.ksef.models.sending import KsefReceipt
from billing.ksef.operations import gateway, sending
from billing.ksef.operations.mending import mend_rejection
from billing.ksef.rules.pace import Pace
from billing.ksef.rules.states import last_day_to_send
from tests import factories as make
from tests.billing.helpers import correct, issue, set_reading, statements
from tests.billing.ksef.double import contract
from tests.billing.ksef.double.replies import (
    SILENCE,
    UNAVAILABLE,
    Reply,
    bad_request,
    digest,
    too_many,
)
from tests.billing.ksef.fa3 import file_of, read, texts
from tests.billing.ksef.lodging import (
    assert_lodged_once,
    connect,
    send,
    states,
    utility_with_customers,
)

FIRST, SECOND, THIRD = (f"2026/00000{number}" for number in (1, 2, 3))
TRIES = 3


def finish(company, ksef):
    status, said = send()
    assert status == 0, said
    assert_lodged_once(company, ksef)


def test_a_month_is_lodged_with_its_receipt_and_a_second_run_asks_nothing(sender, ksef):
    finish(sender, ksef)
    steps = list(ksef.steps)

    assert send() == (0, "Accepted: 3.\n")
    assert ksef.steps == steps
    assert next(iter(ksef.sessions)).encode() in KsefReceipt.objects.get().xml


@pytest.mark.skipif(not contract.is_available(), reason=f"{contract.VARIABLE} names no file")
def test_the_double_is_held_to_the_ministrys_description(sender, ksef):
    ksef.before["challenge"].append(Reply(200, {"challenge": "too short"}))

    send()

    assert "InvalidData" in repr(ksef.errors.pop())


def test_nothing_is_sent_without_a_connection(db, ksef):
    issue(utility_with_customers())

    with pytest.raises(CommandError, match="not connected to KSeF") as refusal:
        send()

    assert (refusal.value.returncode, ksef.steps) == (1, [])


@pytest.mark.parametrize("code, words", [(415, "no rights for NIP"), (460, "Certyfikat odwołany")])
def test_a_login_that_is_pending_and_then_refused(sender, ksef, code, words):
    ksef.login_codes = [100, 100, code]

    status, said = send()

    assert (status, states(sender)) == (3, ["not_sent"] * 3)
    assert words in said


@pytest.mark.parametrize("has_expired, logins", [(False, 1), (True, 2)])
def test_a_token_that_ends_in_mid_run(sender, ksef, has_expired, logins):
    ksef.after["upload"].append(ksef.access.clear)
    if has_expired:
        ksef.after["open"].append(ksef.refreshing.clear)

    finish(sender, ksef)

    assert (ksef.steps.count("refresh"), ksef.steps.count("sign")) == (1, logins)


def test_a_withdrawn_public_key_is_fetched_again(sender, ksef):
    ksef.after["keys"].append(lambda: setattr(ksef, "key_generation", 1))

    finish(sender, ksef)

    assert ksef.steps.count("keys") == 2


def test_a_short_retry_after_is_waited_out(sender, ksef, pauses):
    ksef.before["list"].append(too_many(30))

    finish(sender, ksef)

    assert 29 < max(pauses) <= 30


@pytest.mark.parametrize("step", ["challenge", "open", "status"])
def test_a_long_retry_after_is_kept_in_full_across_runs(sender, ksef, monkeypatch, step):
    ksef.before[step].append(too_many(900))
    assert send()[0] == 3
    asked, start = len(ksef.steps), timezone.now()

    monkeypatch.setattr(timezone, "now", lambda: start + timedelta(seconds=600))
    assert "limits the number of requests" in send()[1]
    assert len(ksef.steps) == asked

    monkeypatch.setattr(timezone, "now", lambda: start + timedelta(seconds=901))
    finish(sender, ksef)


@pytest.mark.parametrize("fault", [SILENCE, UNAVAILABLE])
@pytest.mark.parametrize("tries", [1, TRIES])
def test_an_outage_past_midnight_makes_the_invoices_offline(
    db, ksef, pauses, monkeypatch, fault, tries
):
    company, today = utility_with_customers(), timezone.localdate()
    connect(company)
    issue(company, on=today)

    def past_midnight():
        monkeypatch.setattr(timezone, "localdate", lambda: today + timedelta(1))
        return fault

    ksef.before["open"] += [past_midnight] * tries
    assert send()[0] == (3 if tries == TRIES else 0)

    finish(company, ksef)
    assert all(each.offline for each in ksef.invoices.values())


def test_todays_invoices_and_earlier_ones_go_in_separate_sessions(sender, ksef):
    make.metered_point(make.CustomerFactory(company=sender, code="K4"))
    issue(sender, on=timezone.localdate())

    finish(sender, ksef)

    assert sorted(each.offline for each in ksef.invoices.values()) == [False, True, True, True]


@pytest.mark.parametrize("step", ["sign", "open", "upload", "close", "status", "list", "receipt"])
def test_a_lost_reply(sender, ksef, step):
    ksef.after[step].append(SILENCE)

    finish(sender, ksef)

    assert ksef.steps.count(step) >= 2


def test_a_session_that_stays_silent_is_unknown_and_is_asked_before_anything_goes_again(
    sender, ksef
):
    ksef.after["close"] += [SILENCE] * TRIES
    assert (send()[0], states(sender)) == (3, ["unknown"] * 3)

    finish(sender, ksef)

    assert ksef.steps.count("open") == 1


def test_a_failed_part_is_uploaded_again(sender, ksef, monkeypatch):
    monkeypatch.setattr(gateway, "PART_BYTES", 2000)
    ksef.before["upload"] += [None, UNAVAILABLE]

    finish(sender, ksef)

    (session,) = ksef.sessions.values()
    assert ksef.steps.count("upload") == len(session.request["batchFile"]["fileParts"]) + 1 > 2


@pytest.mark.parametrize("step", ["upload", "close"])
def test_an_upload_that_comes_too_late(sender, ksef, step):
    ksef.before[step].append(lambda: setattr(next(iter(ksef.sessions.values())), "code", 440))

    assert (send()[0], states(sender)) == (3, ["not_sent"] * 3)
    finish(sender, ksef)


@pytest.mark.parametrize("is_hidden", [False, True])
def test_a_duplicate_is_adopted_only_with_our_hash(sender, ksef, is_hidden):
    ours, other, _third = (file_of(each).xml for each in statements(sender))
    ksef.hides_other_sessions = is_hidden
    adopted = ksef.lodge_elsewhere(ours)
    strangers = ksef.lodge_elsewhere(other.replace(b"Taryfikator", b"Inny program"))

    status, said = send()

    assert (status, states(sender)) == (3, ["accepted", "rejected", "accepted"])
    assert statements(sender)[0].ksef.number == adopted
    assert strangers in said


def test_one_bad_invoice_stops_no_other_and_is_not_sent_again_unmended(sender, ksef):
    ksef.verdicts[SECOND] = 450

    status, said = send()
    send()

    assert (status, states(sender)) == (3, ["accepted", "rejected", "accepted"])
    assert f"{SECOND}: KSeF found a fault in the file: “Błąd weryfikacji semantyki" in said
    assert len(ksef.sessions) == 1


def test_a_session_with_no_valid_invoice(sender, ksef):
    ksef.verdicts = {FIRST: 450, SECOND: 430, THIRD: 410}

    assert (send()[0], states(sender)) == (3, ["rejected"] * 3)
    assert "receipt" not in ksef.steps


@pytest.mark.parametrize("code, state", [(550, "not_sent"), (435, "not_sent"), (500, "unknown")])
def test_a_long_wait_and_then_a_cancellation(sender, ksef, code, state):
    ksef.busy_polls, ksef.verdicts[SECOND] = 25, code

    assert (send()[0], states(sender)) == (3, ["sending"] * 3)
    ksef.busy_polls, ksef.before["open"] = 0, [UNAVAILABLE] * TRIES
    assert (send()[0], states(sender)) == (3, ["accepted", state, "accepted"])
    finish(sender, ksef)


def test_a_session_that_fails_after_taking_the_invoices_is_resolved_by_duplicates(sender, ksef):
    ksef.session_verdict = 500
    assert (send()[0], states(sender)) == (3, ["unknown"] * 3)

    finish(sender, ksef)


def test_a_list_that_lags_behind_its_session_is_waited_for(sender, ksef):
    ksef.before["list"] += [Reply(200, {"invoices": []})] * 2

    finish(sender, ksef)

    assert (len(ksef.sessions), KsefReceipt.objects.count()) == (1, 1)


@pytest.mark.parametrize("code", [21173, 21180, 21405])
def test_a_session_that_cannot_be_closed_is_given_up(sender, ksef, code):
    ksef.before["close"] += [bad_request(code)] * 20
    assert (send()[0], states(sender)) == (3, ["unknown"] * 3)
    ksef.before["close"].clear()

    finish(sender, ksef)


def test_a_duplicate_that_cannot_be_read_is_named(sender, ksef):
    ksef.hides_other_sessions = True
    theirs = ksef.lodge_elsewhere(file_of(statements(sender)[0]).xml)
    ksef.before["download"].append(bad_request(21164))

    assert f"as {theirs}, and does not let us read it" in send()[1]
    finish(sender, ksef)


def test_a_session_that_ksef_has_forgotten(sender, ksef):
    ksef.before["status"] += [SILENCE] * TRIES
    send()
    ksef.sessions.clear()

    finish(sender, ksef)


def test_more_invoices_than_a_session_holds_with_results_paged_and_shuffled(
    db, ksef, pauses, monkeypatch
):
    monkeypatch.setattr(sending, "SESSION_SIZE", 24)
    monkeypatch.setattr(gateway, "PAGE_SIZE", 10)
    company = utility_with_customers(25)
    connect(company)
    issue(company)

    finish(company, ksef)

    assert [len(each.entries) for each in ksef.sessions.values()] == [24, 1]
    assert ksef.steps.count("list") == 4


def test_a_late_receipt_is_fetched_by_the_next_run_and_not_by_its_link(sender, ksef):
    ksef.receipt_polls = 12
    assert "not issued every receipt" in send()[1]
    assert not KsefReceipt.objects.exists()

    finish(sender, ksef)

    assert KsefReceipt.objects.count() == 1


def test_a_rejected_offline_invoice_takes_a_technical_correction(sender, ksef):
    ksef.verdicts[SECOND] = 450
    send()
    document = statements(sender)[1]
    rejected = file_of(document).xml

    mend_rejection(statement=document)
    ksef.verdicts[SECOND] = 450
    send()
    mend_rejection(statement=document)
    ksef.after["post"].append(SILENCE)

    finish(sender, ksef)
    assert ksef.corrected == {digest(rejected)}


def test_a_second_technical_correction_is_refused_and_the_first_ones_number_found(sender, ksef):
    ksef.verdicts[SECOND] = 450
    send()
    document = statements(sender)[1]
    mend_rejection(statement=document)
    ksef.session_verdict = 500
    send()

    assert "takes no technical correction" in send()[1]

    mend_rejection(statement=document)
    finish(sender, ksef)


def test_missing_rights_are_mended_with_the_same_bytes(sender, ksef):
    ksef.verdicts[FIRST] = 410
    send()

    mend_rejection(statement=statements(sender)[0])

    finish(sender, ksef)
    assert statements(sender)[0].invoice_files.count() == 1


def test_a_correction_waits_for_its_originals_number_and_quotes_it(sender, ksef):
    set_reading(sender.meters.order_by("pk").first(), date(2026, 1, 31), 1090)
    (correction,) = correct(sender)
    assert texts(read(file_of(correction).xml), "NrKSeFN") == ("1",)
    ksef.verdicts[FIRST] = 550

    assert f"waits until {FIRST} has its KSeF number" in send()[1]
    finish(sender, ksef)

    quoted = texts(read(file_of(correction).xml), "NrKSeFFaKorygowanej")
    assert quoted == (statements(sender)[0].ksef.number,)


def test_consumers_and_earlier_documents_go_only_if_the_company_chooses(sender, ksef):
    make.metered_point(make.CustomerFactory(company=sender, code="K4", nip=""))
    issue(sender, on=date(2026, 3, 10))
    access = KsefAccess.objects.filter(company=sender)

    access.update(since=date(2026, 3, 6))
    assert send() == (0, "No document of this month goes to KSeF.\n")
    access.update(since=None)
    assert (send()[0], states(sender)) == (0, ["accepted"] * 3 + ["not_sent"])
    access.update(with_consumers=True)
    finish(sender, ksef)


def test_a_document_with_no_file_is_named_and_stops_no_other(sender, ksef):
    make.metered_point(make.CustomerFactory(company=sender, code="K4", street=""))
    issue(sender)

    status, said = send()

    assert (status, len(ksef.invoices)) == (3, 3)
    assert "2026/000004: Customer K4" in said


def test_a_second_sender_does_not_interfere(sender, ksef, monkeypatch):
    monkeypatch.setattr(sending, "claim_name", lambda *name: nullcontext(False))

    assert "already being sent" in send()[1]
    assert ksef.steps == []


def test_calls_are_spaced_to_the_sliding_limits():
    pace = Pace()
    for second in range(20):
        pace.note("listing", second)

    assert (pace.delay("listing", 20), pace.delay("listing", 60), pace.delay("batch", 20)) == (
        40,
        0,
        0,
    )


def test_the_last_day_to_send_is_the_next_working_day():
    assert last_day_to_send(date(2026, 12, 23)) == date(2026, 12, 28)
