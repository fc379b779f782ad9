"""Real worker processes on the test's database."""

import signal

from django.db.models import F

from common.jobs.background import start
from common.jobs.progress import progress_of
from common.jobs.runner import Runner
from common.models.jobs import Job
from tests.common.jobs.kinds import (
    MakeGroups,
    MakeGroupsInBackground,
    MakeGroupsInOrder,
    Rendezvous,
    made,
    wait_until,
)


def wait_for_all_jobs():
    wait_until(lambda: not Job.objects.filter(state="active").exists())


def test_two_workers_share_free_chunks_and_keep_ordered_ones_in_order(start_worker):
    meeting = start(Rendezvous(), user=None)
    start_worker(), start_worker()
    wait_for_all_jobs()
    meeting.refresh_from_db()
    assert len(set(meeting.outcome.data)) == 2

    start(MakeGroupsInOrder([str(number) for number in range(20)]), user=None)
    wait_for_all_jobs()
    assert made() == [f"#{number}" for number in range(20)]


def test_the_chunk_of_a_killed_worker_is_taken_up_by_the_next(start_worker):
    job = start(MakeGroupsInOrder(["a", "killed", "b"]), user=None)
    assert start_worker("--until-idle").wait() == -signal.SIGKILL
    assert made() == ["#a"]
    assert start_worker("--until-idle").wait() == 0
    job.refresh_from_db()
    assert (job.state, made()) == ("done", ["#a", "#killed", "#b"])


def test_a_chunk_that_kills_every_worker_is_given_up(start_worker):
    job = start(MakeGroups(["deadly", "b"]), user=None)
    job.steps.filter(position=0).update(attempts=F("attempts") + 2)
    assert start_worker("--until-idle").wait() == -signal.SIGKILL
    Runner(job).run_all()
    assert made() == ["#b"]
    assert Job.objects.get().outcome.problems == [
        "Part 1 of 2 was not done. The worker stopped each time it tried."
    ]


def test_a_long_chunk_shows_progress_under_its_lock_and_is_undone_by_cancelling(start_worker):
    job = start(MakeGroupsInBackground(["endless"]), user=None)
    assert progress_of(job).lacks_worker
    worker = start_worker()
    wait_until(lambda: progress_of(job).stage == "Reading rows")
    assert (progress_of(job).percent, progress_of(job).lacks_worker) == (25, False)

    Runner(job).cancel()
    wait_for_all_jobs()
    assert (Job.objects.get().state, made()) == ("cancelled", [])
    worker.terminate()
    assert worker.wait() == 0
