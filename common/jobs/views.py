"""A user's own jobs in the admin: the list, the live progress and the kept result."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from common.admin.menu import MenuEntry, Section
from common.admin.pages import Page, register_page
from common.errors import Refused
from common.formatting import number
from common.jobs.background import start
from common.jobs.board import Board, is_worker_running
from common.jobs.kinds import JobKind
from common.jobs.progress import progress_of
from common.jobs.runner import Runner
from common.models.jobs import Job
from common.repeats import DownloadRedirect

JOBS_A_PAGE = 50


def start_and_show(request: HttpRequest, kind: JobKind) -> HttpResponse:
    """Leads to the job's page, unless it ended at once with one file, a link or a refusal."""
    job = start(kind, user=request.user)
    outcome = job.outcome
    if job.state == Job.State.FAILED:
        raise Refused("\n".join(outcome.problems))
    if job.state == Job.State.DONE and len(outcome.files) == 1 and not outcome.warning:
        return DownloadRedirect(reverse("admin:job_file", args=[job.pk, outcome.files[0]]))
    if job.state == Job.State.DONE and outcome.link and not outcome.files:
        if outcome.message:
            messages.success(request, outcome.message)
        return redirect(outcome.link)
    return redirect(job)


class OwnJobsPage(Page):
    title = _("Background jobs")

    @classmethod
    def permits(cls, user: Any) -> bool:
        return True

    @cached_property
    def job(self) -> Job:
        return get_object_or_404(Job, pk=self.kwargs["job_id"], user=self.request.user)


@register_page
class JobList(OwnJobsPage):
    route = "jobs/"
    name = "jobs"
    menu = MenuEntry(Section.DATA, "pending_actions", 90)
    template_name = "jobs/list.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        own = Job.objects.filter(user=self.request.user.pk).defer("params", "result")
        jobs = Paginator(own, JOBS_A_PAGE).get_page(self.request.GET.get("page"))
        return super().get_context_data(jobs=jobs, lacks_worker=not is_worker_running())


@register_page
class JobPage(OwnJobsPage):
    route = "jobs/<uuid:job_id>/"
    name = "job"
    template_name = "jobs/job.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        progress = progress_of(self.job) if self.job.is_active else None
        outcome = self.job.outcome
        counts = [
            (label, number(count) if isinstance(count, int) else count)
            for label, count in outcome.counts.items()
        ]
        return super().get_context_data(
            job=self.job, progress=progress, outcome=outcome, counts=counts
        )

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if self.job.is_active:
            Runner(self.job).cancel()
        return redirect(self.job)


@register_page
class JobProgress(OwnJobsPage):
    route = "jobs/<uuid:job_id>/progress/"
    name = "job_progress"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.job.is_active:
            return HttpResponse(headers={"HX-Refresh": "true"})
        context = {"job": self.job, "progress": progress_of(self.job)}
        return render(request, "jobs/progress.html", context)


@register_page
class JobFile(OwnJobsPage):
    route = "jobs/<uuid:job_id>/files/<path:file_name>"
    name = "job_file"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:  # type: ignore[override]
        file = Board(self.job.pk).files / kwargs["file_name"]
        if kwargs["file_name"] not in self.job.outcome.files or not file.is_file():
            raise Http404
        return FileResponse(file.open("rb"), as_attachment=True)
