import pytest
from django.contrib.messages.storage.cookie import CookieStorage
from django.db import connection
from django.test.utils import CaptureQueriesContext

from common.errors import Refused
from common.jobs.background import start
from common.jobs.board import announce_worker
from common.jobs.views import start_and_show
from common.models.jobs import Job
from tests.common.jobs.kinds import MakeGroups


@pytest.fixture
def show(rf, admin_user):
    request = rf.post("/")
    request.user, request._messages = admin_user, CookieStorage(request)
    return lambda kind: start_and_show(request, kind).url


def test_the_result_page_shows_what_was_done_and_what_was_not(admin_client, admin_user):
    job = start(MakeGroups(["a", "refused"], link="/onward/", files=["a.txt"]), user=admin_user)
    page = admin_client.get(job.get_absolute_url()).text
    for part in ["Groups were made.", "Made groups", "Not allowed.", "/onward/", "files/a.txt"]:
        assert part in page
    assert "<b>groups" not in page


def test_only_its_starter_sees_or_cancels_a_job(admin_client, django_user_model):
    job = start(MakeGroups(["a"], files=["a.txt"]), user=django_user_model.objects.create())
    url = job.get_absolute_url()
    for page in [url, f"{url}progress/", f"{url}files/a.txt"]:
        assert admin_client.get(page).status_code == 404
    assert admin_client.post(url).status_code == 404
    assert url not in admin_client.get("/admin/jobs/").text


def test_only_the_files_of_the_outcome_are_served(admin_client, admin_user):
    url = start(MakeGroups(["a"], files=["a.txt"]), user=admin_user).get_absolute_url()
    assert admin_client.get(f"{url}files/a.txt").getvalue() == b"a"
    assert admin_client.get(f"{url}files/a.tried").status_code == 404


def test_a_waiting_job_says_when_no_worker_is_running(admin_client, admin_user, queued):
    url = start(MakeGroups(["a", "b"]), user=admin_user).get_absolute_url()
    assert "No worker is running" in admin_client.get(url).text
    announce_worker()
    assert "No worker is running" not in admin_client.get(url).text


def test_a_small_job_leads_straight_to_its_file_or_link(show):
    assert show(MakeGroups(["a"], files=["a.txt"])).endswith("/files/a.txt")
    assert show(MakeGroups(["b"], link="/onward/")) == "/onward/"
    with pytest.raises(Refused, match="Not allowed"):
        show(MakeGroups(["refused"]))


def test_a_large_job_leads_to_its_page(show, queued):
    assert show(MakeGroups(["a", "b"], link="/onward/")) == Job.objects.get().get_absolute_url()


def test_the_list_takes_the_same_queries_for_any_number_of_jobs(admin_client, admin_user):
    def queries_after_starting(names):
        for name in names:
            start(MakeGroups([name]), user=admin_user)
        with CaptureQueriesContext(connection) as queries:
            admin_client.get("/admin/jobs/")
        return len(queries)

    assert queries_after_starting("a") == queries_after_starting("bcd")
