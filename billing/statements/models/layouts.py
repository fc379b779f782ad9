from django.db import models

from billing.rules.shapes import Layout
from billing.supply.models.customers import Customer
from decisions.models.base import Owned


class IssuedLayout(Owned):
    """How a customer's month was divided at its first issue. An undivided month has no row."""

    company_path = "customer__company"

    customer = models.ForeignKey(Customer, models.CASCADE, related_name="+", db_index=False)
    month = models.DateField()
    is_split = models.BooleanField()
    #: The invoice group of each point, by its id; also of those whose statement was held.
    groups = models.JSONField(default=dict)

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(fields=["customer", "month"], name="issued_layout_key")
        ]

    def __str__(self) -> str:
        return f"{self.customer}, {self.month:%Y-%m}"

    @property
    def layout(self) -> Layout:
        return Layout(self.is_split, {int(point): group for point, group in self.groups.items()})
