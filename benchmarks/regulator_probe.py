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

REPEATS = 15
PRICES = "Prices across companies"
PAGES = {
    "The regulator's home": "index",
    "Deadlines": "deadlines",
    "Cases": "decisions_decision_changelist",
    "Tariffs": "tariffs_tariffversion_changelist",
    PRICES: "tariff_market",
}


def milliseconds(client: Client, url: str, edit: int) -> float:
    """Each request follows an edit of one company's tariff, as it may in a busy office."""
    version = TariffVersion.objects.latest("pk")
    TariffVersion.objects.filter(pk=version.pk).update(note=f"{url} {edit}")
    TariffGroup.objects.filter(version=version).update(heat=Decimal(60 + edit))
    began = time.perf_counter()
    assert client.get(url).status_code == 200, url
    return 1000 * (time.perf_counter() - began)


def main() -> None:
    user, _created = User.objects.get_or_create(username="regulator", is_staff=True)
    give_role(user, Role.REGULATOR)
    client = Client(headers={"host": "localhost"})
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    client.get(reverse("admin:index"))
    gc.set_threshold(50_000)  # as in the server
    gc.freeze()
    urls = {label: reverse(f"admin:{route}") for label, route in PAGES.items()}
    # The pages take turns, so that a slow spell of the machine falls on them all.
    first, *rounds = (
        {label: milliseconds(client, url, edit) for label, url in urls.items()}
        for edit in range(REPEATS + 1)
    )
    medians = {label: statistics.median(each[label] for each in rounds) for label in urls}
    print(json.dumps(medians | {"  prices, opened for the first time": first[PRICES]}))


if __name__ == "__main__":
    main()
