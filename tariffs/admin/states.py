"""Where a version stands today, as a badge."""

from datetime import date

from django.utils.translation import pgettext

from common.admin.display import badge
from tariffs.models.versions import TariffVersion
from tariffs.rules.validity import State, TariffHistory


def state_badge(row: TariffVersion, history: TariffHistory, today: date) -> str:
    if row.introduced_on is None:
        if row.decision and row.decision.outcome == row.decision.Outcome.APPROVED:
            return badge(pgettext("tariff", "approved"), "info")
        if row.decision and row.decision.outcome == row.decision.Outcome.REFUSED:
            return badge(pgettext("tariff", "refused"), "bad")
        if row.submitted_on:
            return badge(pgettext("tariff", "submitted"), "info")
        return badge(pgettext("tariff", "draft"))
    if row.introduced_on > today:
        return badge(pgettext("tariff", "upcoming"), "info")
    state = next((now.state for now in history.standings(today) if now.version.id == row.pk), None)
    if state == State.IN_FORCE:
        return badge(pgettext("tariff", "in force"), "good")
    if state == State.RUNNING_ON:
        return badge(pgettext("tariff", "running on"), "warning")
    if state == State.ENDED:
        return badge(pgettext("tariff", "ended"), "bad")
    return badge(pgettext("tariff", "replaced"))
