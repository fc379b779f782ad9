from datetime import date

from django.db import models
from django.db.models import Max

from billing.statements.models.statements import Statement
from common.periods import add_months


def month_after_issued(statements: models.QuerySet[Statement]) -> date | None:
    issued = statements.filter(status=Statement.Status.ISSUED)
    last = issued.aggregate(month=Max("month"))["month"]
    return add_months(last, 1) if last else None
