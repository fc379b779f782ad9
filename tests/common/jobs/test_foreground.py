import io
import sys

import pytest

from common.errors import Refused
from common.jobs.foreground import run_now
from common.models.jobs import Job
from tests.common.jobs.kinds import MakeGroups, Rendezvous, made

pytestmark = pytest.mark.django_db


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_command_gets_the_outcome_and_the_files_and_stores_no_job(tmp_path):
    outcome = run_now(MakeGroups(["a", "refused", "b"], files=["all.txt"]), folder=tmp_path / "out")
    assert made() == ["#a", "#b"]
    assert outcome.problems == ["Part 2 of 3 was not done. Not allowed."]
    assert (tmp_path / "out/all.txt").read_text() == "a,b"
    assert not Job.objects.exists()


def test_the_refusal_is_raised_when_nothing_was_done():
    with pytest.raises(Refused, match="Not allowed"):
        run_now(MakeGroups(["refused"]))
    assert made() == []


@pytest.mark.parametrize("stream, has_bar", [(Terminal, True), (io.StringIO, False)])
def test_only_a_terminal_gets_a_progress_bar(monkeypatch, stream, has_bar):
    monkeypatch.setattr(sys, "stderr", stream())
    run_now(MakeGroups(["a", "b"]))
    assert ("%|" in sys.stderr.getvalue()) is has_bar


@pytest.mark.django_db(transaction=True)
def test_a_kind_with_threads_runs_its_chunks_side_by_side():
    outcome = run_now(Rendezvous())
    assert (len(outcome.data), outcome.problems) == (2, [])
