from datetime import date

from django.db import transaction
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from common.actors import actor
from common.changes import save_and_announce
from common.notes import note
from decisions.access import speaks_for_regulator
from decisions.models.licences import CHANGES, Licence, LicenceChange
from decisions.operations.news import tell
from decisions.operations.steps import ImpossibleStep, require_past

Kind = LicenceChange.Kind


@transaction.atomic
def apply_for_extension(*, licence: Licence, day: date) -> None:
    require_past(day)
    row = _unrevoked(licence)
    if row.extension_applied_on not in (None, day):
        raise ImpossibleStep(_("This step has already been recorded."))
    row.extension_applied_on = day
    save_and_announce(row)


@transaction.atomic
def amend_licence(*, licence: Licence, day: date, description: str, number: str = "") -> None:
    row = _unrevoked(licence)
    _log(row, Kind.AMENDMENT, day, number, description)
    row.add_unconfirmed(CHANGES)
    said = note("news_facts", facts=note(f"fact_{CHANGES}"))
    tell(row, said, from_regulator=speaks_for_regulator(actor()))


@transaction.atomic
def extend_licence(
    *, licence: Licence, day: date, valid_until: date, number: str = "", description: str = ""
) -> None:
    row = _unrevoked(licence)
    ends_on = max(row.valid_until or day, day)
    if valid_until <= ends_on:
        raise ImpossibleStep(
            _("An extension has to end after %(day)s.") % {"day": date_format(ends_on)}
        )
    _log(row, Kind.EXTENSION, day, number, description)
    # The application is used up: the new last day needs one of its own.
    row.valid_until, row.extension_applied_on = valid_until, None
    save_and_announce(row)


@transaction.atomic
def revoke_licence(
    *,
    licence: Licence,
    day: date,
    revoked_on: date | None = None,
    number: str = "",
    description: str = "",
) -> None:
    """It takes effect on the day of the decision, unless that names another."""
    row = _unrevoked(licence)
    row.revoked_on = revoked_on or day
    if row.valid_until and row.valid_until < row.revoked_on:
        raise ImpossibleStep(
            _("The licence ends on %(day)s, before it would be revoked.")
            % {"day": date_format(row.valid_until)}
        )
    _log(row, Kind.REVOCATION, day, number, description)
    save_and_announce(row)


def _unrevoked(licence: Licence) -> Licence:
    row = Licence.objects.select_for_update(of=["self"]).get(pk=licence.pk)
    if row.revoked_on:
        raise ImpossibleStep(_("This licence has been revoked."))
    return row


def _log(licence: Licence, kind: str, day: date, number: str, description: str) -> None:
    require_past(day)
    save_and_announce(
        LicenceChange(
            licence=licence,
            kind=kind,
            decided_on=day,
            number=number,
            description=description,
            previous_until=licence.valid_until if kind != Kind.AMENDMENT else None,
        )
    )
