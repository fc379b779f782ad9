"""What is kept of checking issued statements against today's data."""

from django.db import models

from billing.supply.models.customers import Customer
from decisions.models.base import Owned
from decisions.models.companies import Company


class CheckedHistory(Owned):
    """While the digest stays the same, billing the customer's months again finds nothing new."""

    company_path = "customer__company"

    customer = models.OneToOneField(Customer, models.CASCADE, related_name="+")
    #: The last month that the digest covers.
    through = models.DateField()
    digest = models.CharField(max_length=32)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.customer}, {self.through:%Y-%m}"


class Reconciliation(Owned):
    """A company's latest one, kept so that the home page need not add up the years."""

    company = models.OneToOneField(Company, models.CASCADE, related_name="+")
    checked_at = models.DateTimeField(null=True)
    #: When a document was last issued, or a fact of an issued month last edited.
    changed_at = models.DateTimeField(null=True)
    count = models.PositiveIntegerField(default=0)
    #: The first of them, as `Difference.to_json` writes one.
    differences = models.JSONField(default=list)
    vacancy_gj = models.DecimalField(max_digits=14, decimal_places=3, default=0)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.company)

    @property
    def is_current(self) -> bool:
        return bool(self.checked_at and not (self.changed_at and self.changed_at > self.checked_at))
