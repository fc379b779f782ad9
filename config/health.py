from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from common.jobs.board import is_worker_running
from common.models.jobs import Job


@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """503 without the database. Pages work without a worker, so its absence is only reported."""
    try:
        Job.objects.exists()
    except Error:
        database = False
    else:
        database = True
    return JsonResponse(
        {"database": database, "worker": is_worker_running()}, status=200 if database else 503
    )
