"""Connecting a company to KSeF. The libraries for it are loaded only here and when sending."""

from collections.abc import Iterator
from datetime import date
from typing import TYPE_CHECKING

from django.db import transaction
from django.utils.translation import gettext as _

from billing.ksef.models.access import Environment, KsefAccess
from billing.ksef.models.files import KsefNumber
from billing.ksef.models.sending import Dispatch, KsefSession
from billing.ksef.rules.states import IN_FLIGHT
from common.errors import Refused
from common.locking import lock
from common.notes import Obstacle
from common.phrases import say
from decisions.models.companies import Company

if TYPE_CHECKING:
    from billing.ksef.operations.keys import Credentials


class NotSetUp(Refused):
    pass


def access_of_company(company: Company) -> KsefAccess:
    access = KsefAccess.objects.filter(company=company).select_related("company").first()
    if access is None:
        message = _("%(company)s is not connected to KSeF. Set that up on the company's page.")
        raise NotSetUp(message % {"company": company.code})
    check_environment(access.company, access.environment)
    return access


def check_environment(company: Company, environment: str) -> None:
    if company.is_demo and environment == Environment.PRODUCTION:
        raise Refused(_("A demonstration company cannot use the production KSeF."))
    if not company.nip:
        raise Refused(_("KSeF needs the company's NIP. Enter it first."))


@transaction.atomic
def set_up(
    *,
    company: Company,
    environment: str,
    credentials: "Credentials | None" = None,
    with_consumers: bool = False,
    since: date | None = None,
) -> int:
    """Without `credentials` the stored ones stay. Returns how many trial numbers were dropped."""
    lock(Company.objects.filter(pk=company.pk))
    check_environment(company, environment)
    access = KsefAccess.objects.filter(company=company).first() or KsefAccess(company=company)
    if credentials:
        vars(access).update(vars(credentials))
    elif access.environment != environment:
        raise Refused(_("Choose the certificate and its key for this environment."))
    dropped = _leave_other_environments(company, environment)
    if access.environment != environment:
        access.blocked_until = None
    access.environment, access.with_consumers, access.since = environment, with_consumers, since
    access.save()
    return dropped


@transaction.atomic
def disconnect(*, company: Company) -> int:
    """Deletes the key. Returns how many trial numbers were dropped."""
    lock(Company.objects.filter(pk=company.pk))
    _require_nothing_in_flight(company, but="")
    KsefAccess.objects.filter(company=company).delete()
    return _leave_other_environments(company, Environment.PRODUCTION)


def remarks_on(company: Company, dropped: int, today: date) -> Iterator[str]:
    """What whoever has just changed the connection should know."""
    if dropped:
        yield _("Numbers from a trial environment were dropped: %(count)s.") % {"count": dropped}
    access = KsefAccess.objects.filter(company=company).first()
    if access and access.environment != Environment.PRODUCTION and not company.is_demo:
        yield _("This environment has no legal effect, and must get no real customers' data.")
    if access and access.ends_soon(today):
        yield say(access.ending)


def try_login(*, company: Company) -> None:
    from billing.ksef.operations.gateway import Gateway

    try:
        with Gateway(access_of_company(company)) as gateway:
            gateway.log_in()
    except Obstacle as trouble:
        raise Refused(" ".join(map(say, trouble.notes))) from None


def _require_nothing_in_flight(company: Company, *, but: str) -> None:
    """Of the production KSeF: what a trial environment holds has no force."""
    waiting = Dispatch.objects.filter(
        session__company=company,
        session__environment=Environment.PRODUCTION,
        state__in=IN_FLIGHT,
        statement__ksef=None,
    )
    if but != Environment.PRODUCTION and waiting.exists():
        raise Refused(_("Some invoices are still on their way to KSeF. Finish sending them first."))


def _leave_other_environments(company: Company, environment: str) -> int:
    """A number from a trial environment lodges nothing, so its invoice is unsent again."""
    _require_nothing_in_flight(company, but=environment)
    trials = {Environment.TEST.value, Environment.DEMO.value} - {environment}
    sessions = KsefSession.objects.filter(company=company, environment__in=trials)
    Dispatch.objects.filter(session__in=sessions).delete()
    sessions.delete()
    numbers = KsefNumber.objects.filter(company=company, environment__in=trials)
    return numbers.delete()[1].get(KsefNumber._meta.label, 0)
