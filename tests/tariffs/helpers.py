import json
from datetime import date

from django.urls import reverse

from tariffs.models.versions import TariffVersion
from tests.factories import DecisionFactory


def page(name, row=None):
    return reverse(f"admin:{name}", args=[row.pk] if row else [])


def text_of(response):
    assert response.status_code == 200
    return response.content.decode().replace("\u00a0", " ")


def send_cells(client, version, cells, **fields):
    """Posts the grid. `cells` maps (row, column) to the text that was there and the one typed."""
    sent = {
        f"{row.pk}.{column}": {"was": was, "text": text}
        for (row, column), (was, text) in cells.items()
    }
    return client.post(page("edit_tariff", version), {"cells": json.dumps(sent), **fields}).json()


def lock(version):
    version.lock = TariffVersion.Lock.BILLED
    version.save()


def approve(draft, **dates):
    """Published on 1 December 2026: the window is from 16 December to 15 January."""
    usual = {
        "opened_on": date(2026, 10, 1),
        "decided_on": date(2026, 11, 30),
        "delivered_on": date(2026, 12, 1),
        "published_on": date(2026, 12, 1),
    }
    draft.decision = DecisionFactory(company=draft.company, **usual | dates)
    draft.save()
