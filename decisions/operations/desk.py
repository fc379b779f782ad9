"""The regulator's own steps on any case or licence."""

from typing import TypeVar

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from common.actors import acting_as
from common.notes import note
from common.users import SiteUser
from decisions.access import speaks_for_regulator
from decisions.models.decisions import Decision
from decisions.models.licences import Licence
from decisions.operations.news import tell
from decisions.operations.steps import ImpossibleStep
from decisions.roles import regulators

Record = TypeVar("Record", Decision, Licence)


def require_regulator(user: SiteUser | None) -> None:
    if not speaks_for_regulator(user):
        raise ImpossibleStep(_("Only the regulator decides a case."))


@transaction.atomic
def confirm_record(*, record: Record, user: SiteUser | None) -> Record:
    """From now on only the regulator changes what the company had recorded."""
    require_regulator(user)
    row = type(record).objects.select_for_update(of=["self"]).get(pk=record.pk)
    if not row.unconfirmed:
        raise ImpossibleStep(_("Nothing here waits for a confirmation."))
    row.set_unconfirmed(())
    row._change_reason = _("Confirmed by the regulator")  # type: ignore[attr-defined]
    row.save()
    with acting_as(user):
        tell(row, note("news_confirmed"), from_regulator=True)
    return row


@transaction.atomic
def assign_case(*, decision: Decision, officer: User | None) -> None:
    if officer and not regulators().filter(pk=officer.pk).exists():
        raise ImpossibleStep(_("A case's officer works for the regulator."))
    row = Decision.objects.select_for_update(of=["self"]).get(pk=decision.pk)
    row.officer = officer
    row.save()
