from datetime import date

from django.db.models import OuterRef, Subquery

from billing.statements.models.statements import Statement
from common.users import SiteUser
from decisions.models.companies import Company


def latest_issue(user: SiteUser) -> tuple[int, date] | None:
    """The company and the day of the newest document that the user may see."""
    issued = Statement.objects.filter(company=OuterRef("pk"), issued_on__isnull=False)
    last = Subquery(issued.order_by("-issued_on").values("issued_on")[:1])
    days = Company.objects.staffed_by(user).annotate(last=last).filter(last__isnull=False)
    return days.order_by("-last").values_list("pk", "last").first()


def default_scope(user: SiteUser, day: date) -> tuple[int | None, date]:
    """What a page opens on: `latest_issue`, or else the user's first company and that day."""
    companies = Company.objects.staffed_by(user).values_list("pk", flat=True)
    return latest_issue(user) or (companies.first(), day)
