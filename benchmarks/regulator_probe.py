"""Times the regulator's pages in an installation of any release, and prints JSON."""

# ruff: noqa: E402
import gc
import json
import statistics
import time
from decimal import Decimal

import django

django.setup()

from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse

from decisions.roles import Role, give_role
from tariffs.models.prices import TariffGroup
from tariffs.models.versions import TariffVersion

REPEATS = 7
PAGES = {
    "The regulator's home": "index",
    "Deadlines": "deadlines",
    "Prices across companies": "tariff_market",
    "Cases": "decisions_decision_changelist",
    "Tariffs": "tariffs_tariffversion_changelist",
}


def milliseconds(client: Client, url: str) -> float:
    """Each request follows an edit of one company's tariff, as it may in a busy office."""
    seconds = []
    for repeat in range(REPEATS + 1):
        version = TariffVersion.objects.latest("pk")
        TariffVersion.objects.filter(pk=version.pk).update(note=f"{url} {repeat}")
        TariffGroup.objects.filter(version=version).update(heat=Decimal(60 + repeat))
        began = time.perf_counter()
        assert client.get(url).status_code == 200, url
        seconds.append(time.perf_counter() - began)
    return 1000 * statistics.median(seconds[1:])


def main() -> None:
    user, _created = User.objects.get_or_create(username="regulator", is_staff=True)
    give_role(user, Role.REGULATOR)
    client = Client(headers={"host": "localhost"})
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    client.get(reverse("admin:index"))
    gc.set_threshold(50_000)  # as in the server
    gc.freeze()
    urls = {label: reverse(f"admin:{route}") for label, route in PAGES.items()}
    print(json.dumps({label: milliseconds(client, url) for label, url in urls.items()}))


if __name__ == "__main__":
    main()
