"""Times a billing clerk's pages in a filled installation of any release, and prints JSON."""

# ruff: noqa: E402
import gc
import json
import logging
import statistics
import time
from collections.abc import Iterator

import django

django.setup()

from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from benchmarks.utility import COMPANY, FIRST_MONTH
from common.admin.links import admin_url, change_url
from decisions.models.companies import Company
from decisions.roles import Role, give_role

REPEATS = 9


def urls() -> Iterator[str]:
    """Every list and search, and the pages about one thing."""
    customer = apps.get_model("billing.Customer").objects.latest("pk")
    statement = customer.statements.latest("month")
    yield reverse("admin:index")
    yield reverse("admin:customer", args=[customer.pk])
    yield change_url(apps.get_model("billing.Run").objects.latest("month"))
    yield change_url(statement)
    for model, model_admin in admin.site._registry.items():
        yield admin_url(model, "changelist")
        if model_admin.search_fields:
            yield admin_url(model, "changelist", q="1234")
    yield admin_url(statement, "changelist", month=f"{FIRST_MONTH:%Y-%m}", status__exact="issued")


def main() -> None:
    clerk, _created = User.objects.get_or_create(username="clerk", is_staff=True)
    clerk.memberships.get_or_create(company=Company.with_code(COMPANY))
    give_role(clerk, Role.BILLING_CLERK)
    client = Client(headers={"host": "localhost"})
    client.force_login(clerk, "django.contrib.auth.backends.ModelBackend")
    logging.getLogger("django.request").setLevel(logging.ERROR)  # lists that are not the clerk's
    counts = {}
    for url in urls():
        with CaptureQueriesContext(connection) as queries:
            if client.get(url).status_code != 403:
                counts[url] = len(queries)
    gc.set_threshold(50_000)  # as in the server
    gc.freeze()
    seconds: dict[str, list[float]] = {url: [] for url in counts}
    # The pages take turns, so that a slow spell of the machine falls on them all.
    for url in list(counts) * REPEATS:
        began = time.perf_counter()
        assert client.get(url).status_code == 200, url
        seconds[url].append(time.perf_counter() - began)
    timings = [(url, 1000 * statistics.median(seconds[url]), counts[url]) for url in counts]
    lines = apps.get_model("billing.StatementLine").objects.count()
    print(json.dumps({"lines": lines, "timings": timings}))


if __name__ == "__main__":
    main()
