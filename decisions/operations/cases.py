"""The steps of a case after its decision. Each is recorded once; the form puts mistakes right."""

from datetime import date
from typing import Any

from django.db import transaction
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from common.changes import save_and_announce
from decisions.models.decisions import Decision
from decisions.operations.steps import ImpossibleStep, require_past
from decisions.rules.cases import last_day_to_appeal


def record_delivery(*, decision: Decision, day: date) -> Decision:
    return take_step(decision, "delivered_on", day)


def record_publication(*, decision: Decision, day: date, published_in: str = "") -> Decision:
    return take_step(decision, "published_on", day, published_in=published_in)


def record_waiver(*, decision: Decision, day: date) -> Decision:
    return take_step(decision, "waived_on", day)


def record_appeal(*, decision: Decision, day: date, late_admitted: bool = False) -> Decision:
    last_day = last_day_to_appeal(decision.delivered_on) if decision.delivered_on else date.max
    if day > last_day and not late_admitted:
        raise ImpossibleStep(
            _("The time to appeal ended on %(last_day)s, and the decision became final.")
            % {"last_day": date_format(last_day)}
        )
    return take_step(decision, "appealed_on", day)


def close_appeal(*, decision: Decision, day: date, appeal_outcome: str = "") -> Decision:
    return take_step(decision, "appeal_closed_on", day, appeal_outcome=appeal_outcome)


@transaction.atomic
def take_step(decision: Decision, event: str, day: date, **details: Any) -> Decision:
    """Date the event on the case as it now stands, which the other party may have moved on."""
    require_past(day)
    row = Decision.objects.select_for_update(of=["self"]).get(pk=decision.pk)
    if getattr(row, event) or ("outcome" in details and row.outcome):
        raise ImpossibleStep(_("This step has already been recorded."))
    for field, value in {event: day, **details}.items():
        setattr(row, field, value)
    save_and_announce(row)
    return row
