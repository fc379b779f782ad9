from datetime import date
from typing import Any

from django.db import transaction

from billing.moving_in.models import OldAmount
from common.locking import lock
from common.tables.importing import Importer
from common.tables.report import Report
from common.tables.run import Options
from common.users import SiteUser
from decisions.models.companies import Company

TABLE = "old_amounts"


def import_choices(company: Company, month: date) -> dict[str, Any]:
    return {"defaults": {"company": company.code, "month": f"{month:%Y-%m}"}, "preferred": TABLE}


@transaction.atomic
def replace_old_amounts(
    *, company: Company, month: date, name: str, data: bytes, user: SiteUser | None = None
) -> Report | None:
    """They count nowhere, so they need no preview. `None`, and no change, if the file needs one."""
    importer = Importer(Options(user=user, **import_choices(company, month)))
    importer.add_file(name, data)
    if not importer.blocks or any(block.table.name != TABLE for block in importer.blocks):
        return None
    lock(Company.objects.filter(pk=company.pk))
    if not importer.written_in("month"):
        OldAmount.objects.filter(company=company, month=month).delete()
    report = importer.run()
    if report.stored and report.total("new") + report.total("changed") + report.total("unchanged"):
        return report
    transaction.set_rollback(True)
    return None
