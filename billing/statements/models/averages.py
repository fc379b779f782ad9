from django.db import models

from decisions.models.base import Owned
from decisions.models.companies import Company


class GroupAverages(Owned):
    """A year's heat per delivery point in each group, kept so that issuing sums the year once."""

    company = models.ForeignKey(Company, models.CASCADE, related_name="+")
    year = models.PositiveSmallIntegerField()
    #: How many issued documents were summed. None is ever removed, so the same count means the
    #: same documents.
    documents = models.PositiveIntegerField()
    #: The state of the readings from before the company moved in, if the year has such months.
    history = models.CharField(max_length=100, blank=True)
    #: GJ as a decimal string, by the group's symbol.
    heat = models.JSONField(default=dict)

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(fields=["company", "year"], name="group_averages_key")
        ]

    def __str__(self) -> str:
        return f"{self.company} {self.year}"
