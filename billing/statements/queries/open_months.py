from datetime import date

from django.db import models

from billing.statements.models.statements import Statement
from common.periods import add_months


def month_after_issued(statements: models.QuerySet[Statement]) -> date | None:
    """Fixed charges are issued early, and leave their month open for everything else."""
    issued = statements.filter(status=Statement.Status.ISSUED).exclude(part=Statement.Part.FIXED)
    last = issued.order_by("-month").values_list("month", flat=True).first()
    return add_months(last, 1) if last else None
