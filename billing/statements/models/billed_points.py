from django.db import models

from billing.statements.models.statements import Statement
from billing.supply.models.customers import Point
from decisions.models.base import Owned


class BilledPoint(Owned):
    """Leads from a point to the latest issued document of each chain that has it.

    A document itself names its points only by their codes, which can change.
    """

    company_path = "point__company"

    statement = models.ForeignKey(Statement, models.CASCADE, related_name="+")
    point = models.ForeignKey(Point, models.CASCADE, related_name="+", db_index=False)
    month = models.DateField()
    #: As the document has it.
    code = models.CharField(max_length=40)

    class Meta:
        default_permissions = ()
        indexes = [models.Index(fields=["point", "month"], name="billed_point_by_month")]

    def __str__(self) -> str:
        return f"{self.code}, {self.month:%Y-%m}"
