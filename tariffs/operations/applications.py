"""A draft's way to the regulator, and the ruling on it."""

from dataclasses import dataclass, fields
from datetime import date
from hashlib import sha256
from typing import Any

from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from common.changes import save_and_announce
from decisions.access import REGULATE
from decisions.models.decisions import Decision
from decisions.models.documents import Document
from decisions.operations.cases import take_step
from decisions.operations.documents import add_document
from decisions.operations.steps import ImpossibleStep, require_past
from decisions.roles import regulator_has_account
from tariffs.models.prices import ConnectionFee, PriceLink, TariffGroup
from tariffs.models.versions import TariffVersion

Outcome = Decision.Outcome


@dataclass(frozen=True)
class Ruling:
    """What a decision says."""

    outcome: str
    valid_months: int | None = None
    valid_until: date | None = None
    not_before: date | None = None
    prices_must_fall: bool = False
    grounds: str = ""


def can_be_submitted(version: TariffVersion) -> bool:
    """A draft that is not before the regulator, nor approved. A refused one can go again."""
    if version.introduced_on:
        return False
    if version.decision is None:
        return True
    if version.decision.outcome:
        return version.decision.outcome != Outcome.APPROVED
    return version.submitted_on is None


@transaction.atomic
def submit_draft(
    *,
    version: TariffVersion,
    day: date,
    office: str = "",
    number: str = "",
    file: File | None = None,
    user: Any = None,
) -> Decision:
    """Open a case, or join the pending one that the draft or `number` names."""
    require_past(day)
    row = TariffVersion.objects.select_for_update(of=["self"]).get(pk=version.pk)
    if not can_be_submitted(row):
        raise ImpossibleStep(_("This tariff has already been submitted or approved."))
    if not row.groups.exists():
        raise ImpossibleStep(_("A tariff with no groups cannot be submitted."))
    decision = _case_for(row, number, day)
    decision.opened_on = decision.opened_on or day
    decision.office = office or decision.office
    save_and_announce(decision)
    row.decision, row.submitted_on, row.valid_until = decision, day, None
    save_and_announce(row)
    if file:
        add_document(
            decision=decision, kind=Document.Kind.APPLICATION, file=file, dated_on=day, user=user
        )
    return decision


@transaction.atomic
def withdraw_application(*, decision: Decision, day: date) -> None:
    """Its draft becomes the company's private one again."""
    take_step(decision, "decided_on", day, outcome=Outcome.WITHDRAWN)
    for version in TariffVersion.objects.filter(decision=decision):
        version.decision = version.submitted_on = None
        version.save()


@transaction.atomic
def give_ruling(
    *,
    decision: Decision,
    day: date,
    ruling: Ruling,
    user: Any,
    number: str = "",
    file: File | None = None,
    prices_seen: str | None = None,
) -> None:
    """The regulator's own decision. An approval locks the submitted prices.

    `prices_seen` is the `price_digest` from when the regulator looked at them.
    """
    if not user.has_perm(REGULATE):
        raise ImpossibleStep(_("Only the regulator decides a case."))
    submitted = list(_submitted(decision).select_for_update(of=["self"]))
    if prices_seen not in (None, price_digest(decision)):
        raise ImpossibleStep(
            _("The company changed the tariff after you opened this form. Review the case again.")
        )
    _decide(decision, day, ruling, number, file, user, decided_by=user)
    if ruling.outcome == Outcome.APPROVED:
        for version in submitted:
            version.lock = version.lock or TariffVersion.Lock.APPROVED
            version.save()


@transaction.atomic
def record_ruling(
    *,
    decision: Decision,
    day: date,
    ruling: Ruling,
    user: Any = None,
    number: str = "",
    file: File | None = None,
) -> None:
    """A decision received from a regulator who has no account here. It locks nothing."""
    if user and regulator_has_account():
        raise ImpossibleStep(_("Only the regulator decides a case."))
    _decide(decision, day, ruling, number, file, user, decided_by=None)


def price_digest(decision: Decision) -> str:
    """Changes whenever anything in the submitted price tables does."""
    versions = _submitted(decision)
    tables = [
        list(model.objects.filter(**{f"{model.version_path}__in": versions}).values_list())
        for model in (TariffGroup, PriceLink, ConnectionFee)
    ]
    return sha256(repr(tables).encode()).hexdigest()


def _submitted(decision: Decision) -> QuerySet[TariffVersion]:
    return TariffVersion.objects.filter(decision=decision, submitted_on__isnull=False)


def _decide(
    decision: Decision,
    day: date,
    ruling: Ruling,
    number: str,
    file: File | None,
    user: Any,
    decided_by: Any,
) -> None:
    has_term = ruling.valid_months or ruling.valid_until
    amending = TariffVersion.objects.filter(decision=decision, amends__isnull=False)
    if ruling.outcome == Outcome.APPROVED and not has_term and not amending.exists():
        raise ImpossibleStep(_("Give the term in months or the tariff's last day."))
    if number:
        _require_unused(decision, number)
    details = {field.name: getattr(ruling, field.name) for field in fields(ruling)}
    details.update(number=number or decision.number, decided_by=decided_by)
    decided = take_step(decision, "decided_on", day, **details)
    if file:
        add_document(
            decision=decided, kind=Document.Kind.DECISION, file=file, dated_on=day, user=user
        )


def _case_for(version: TariffVersion, number: str, day: date) -> Decision:
    cases = Decision.objects.filter(company=version.company)
    if version.decision and not version.decision.outcome:
        case = version.decision
    else:
        case = cases.filter(number=number, outcome="", tariffs=None).first() or Decision(
            company=version.company, series=version.series
        )
    case.number = number or case.number or _provisional_number(version, day)
    _require_unused(case, case.number)
    return case


def _require_unused(decision: Decision, number: str) -> None:
    others = Decision.objects.filter(company=decision.company).exclude(pk=decision.pk)
    if others.filter(number=number).exists():
        raise ImpossibleStep(
            _("This company already has another case numbered %(number)s.") % {"number": number}
        )


def _provisional_number(version: TariffVersion, day: date) -> str:
    taken = set(Decision.objects.filter(company=version.company).values_list("number", flat=True))
    numbers = (f"W/{version.company.code}/{day.year}/{n}" for n in range(1, len(taken) + 2))
    return next(number for number in numbers if number not in taken)
