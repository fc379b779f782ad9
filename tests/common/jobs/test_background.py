from datetime import date, timedelta

import pytest
from django.utils import timezone, translation

from common.errors import Refused
from common.jobs.background import start
from common.jobs.board import Board
from common.jobs.runner import Runner
from common.jobs.worker import forget_old_jobs
from common.models.jobs import Job
from tests.common.jobs.kinds import MakeGroups, MakeGroupsInOrder, made

pytestmark = pytest.mark.django_db


def test_a_job_runs_every_chunk_and_keeps_its_result():
    job = start(MakeGroups(["a", "b", "c"], files=["all.txt"]), user=None)
    assert job.state == "done"
    assert made() == ["#a", "#b", "#c"]
    assert list(job.outcome.counts.items()) == [("Made groups", 3), ("All", 3)]
    assert (Board(job.pk).files / "all.txt").read_text() == "a,b,c"


def test_a_small_job_needs_no_worker_but_a_large_one_waits(queued):
    assert start(MakeGroups(["a"]), user=None).state == "done"
    assert start(MakeGroups([]), user=None).state == "done"
    assert start(MakeGroups(["b", "c"]), user=None).state == "active"
    assert made() == ["#a"]


def test_a_job_runs_in_its_starters_language_and_gets_its_dates_back(queued):
    with translation.override("pl"):
        job = start(MakeGroups(["a", "b"], day=date(2025, 1, 31)), user=None)
    Runner(job).run_all()
    assert Job.objects.get().outcome.data == [["a", "b"], "pl", 2025]


def test_a_refused_plan_starts_nothing():
    with pytest.raises(Refused, match="Nothing to plan"):
        start(MakeGroups(["unplannable"]), user=None)
    assert not Job.objects.exists()


@pytest.mark.parametrize("kind", [MakeGroups, MakeGroupsInOrder])
def test_failing_chunks_are_rolled_back_and_reported_and_the_rest_is_done(kind):
    job = start(kind(["broken", "flaky", "refused", "last"]), user=None)
    assert job.state == "incomplete"
    assert made() == ["#flaky", "#last"]
    assert [step.attempts for step in job.steps.filter(is_last=False)] == [3, 2, 1, 1]
    assert job.outcome.problems == [
        "Part 1 of 4 was not done. An unexpected error (ValueError). "
        "The server's log has the details.",
        "Part 3 of 4 was not done. Not allowed.",
    ]


@pytest.mark.parametrize("chunk, reason", [("refused", "Not allowed."), ("unsummable", "No sum.")])
def test_a_refusal_of_the_whole_is_the_reason_the_job_failed(chunk, reason):
    job = start(MakeGroups([chunk]), user=None)
    assert (job.state, job.outcome.problems) == ("failed", [reason])


def test_cancelling_keeps_the_chunks_done_and_drops_the_others(queued):
    runner = Runner(start(MakeGroups(["a", "b", "c"]), user=None))
    runner.run_next()
    runner.cancel()
    job = Job.objects.get()
    assert (job.state, made()) == ("cancelled", ["#a"])
    assert "1 of 3" in job.outcome.message


def test_a_cancellation_that_comes_too_late_does_not_hide_the_work_done(queued):
    runner = Runner(start(MakeGroups(["a", "b"]), user=None))
    runner.run_next()
    runner.run_next()
    runner.cancel()
    runner.run_all()
    assert Job.objects.get().state == "done"


def test_a_job_of_a_kind_that_no_longer_exists_fails(queued):
    job = start(MakeGroups(["a", "b"]), user=None)
    job.kind = "common.jobs.kinds.Gone"
    Runner(job).run_all()
    assert Job.objects.get().state == "failed"


def test_jobs_and_their_files_are_forgotten_after_ninety_days():
    old, recent = (start(MakeGroups([name], files=["f"]), user=None) for name in "ab")
    for job, days in [(old, 91), (recent, 89)]:
        Job.objects.filter(pk=job.pk).update(ended_at=timezone.now() - timedelta(days=days))
    forget_old_jobs()
    assert list(Job.objects.all()) == [recent]
    assert [Board(job.pk).files.exists() for job in (old, recent)] == [False, True]
