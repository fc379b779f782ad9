"""What has not reached KSeF, for the companies that send from here."""

from dataclasses import dataclass
from datetime import date

from billing.ksef.admin.sending import SendMonthPage
from billing.ksef.models.access import KsefAccess
from billing.ksef.models.sending import Dispatch
from billing.ksef.queries.sending import Backlog, backlogs, rejections
from billing.statements.models.statements import Run, Statement
from common.users import SiteUser

SHOWN = 12


@dataclass(frozen=True)
class Lodging:
    ending: list[KsefAccess]
    #: Each with the address of its month.
    backlogs: list[tuple[Backlog, str]]
    rejected: list[Dispatch]
    rejected_count: int


def ksef_overview(user: SiteUser, today: date) -> Lodging | None:
    """None where there is nothing to do."""
    connections = list(KsefAccess.objects.visible_to(user).select_related("company"))
    if not connections:
        return None
    companies = [each.company_id for each in connections]
    documents = Statement.objects.visible_to(user).filter(company__in=companies)
    waiting = backlogs(documents)[:SHOWN]
    runs = Run.objects.filter(company__in=companies, month__in=[each.month for each in waiting])
    urls = {(run.company_id, run.month): SendMonthPage.url(run) for run in runs}
    rejected = rejections(documents).select_related("statement__company", "statement__customer")
    lodging = Lodging(
        ending=[each for each in connections if each.ends_soon(today)],
        backlogs=[(each, urls.get((each.company_id, each.month), "")) for each in waiting],
        rejected=list(rejected[:SHOWN]),
        rejected_count=rejected.count(),
    )
    return lodging if lodging.ending or lodging.backlogs or lodging.rejected else None
