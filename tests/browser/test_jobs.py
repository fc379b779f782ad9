from playwright.sync_api import expect

from common.jobs.background import start
from common.jobs.runner import Runner
from tests.common.jobs.kinds import MakeGroups


def test_the_page_follows_a_job_to_its_result(open_page, admin_user, queued, screenshot):
    job = start(MakeGroups(["a", "refused", "b", "c"], files=["groups.txt"]), user=admin_user)
    page = open_page(admin_user, "pl")
    page.goto(job.get_absolute_url())
    Runner(job).run_next()
    expect(page.get_by_role("progressbar")).to_have_attribute("aria-valuenow", "25")
    screenshot(page, "job-running")

    Runner(job).run_all()
    with page.expect_download() as download:
        page.get_by_role("link", name="groups.txt").click()
    assert download.value.path().read_text() == "a,b,c"
    screenshot(page, "job-result")


def test_the_button_cancels_a_job(open_page, admin_user, queued, screenshot):
    start(MakeGroups(["a", "b"]), user=admin_user)
    page = open_page(admin_user, "pl")
    page.goto("/admin/jobs/")
    screenshot(page, "jobs")
    page.get_by_role("link", name="Making").click()
    page.get_by_role("button", name="Anuluj zadanie").click()
    expect(page.get_by_text("Anulowane")).to_be_visible()
