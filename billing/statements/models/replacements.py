from django.db import models
from django.db.models import Q

from billing.statements.models.statements import Statement
from decisions.models.base import Owned

#: A condition on documents.
IS_VOID = Q(replacement__is_void=True) | Q(corrects__replacement__is_void=True)


class Replacement(Owned):
    """A chain that a correction took to zero for good. A new statement bills its month."""

    company_path = "statement__company"

    statement = models.OneToOneField(Statement, models.PROTECT, related_name="replacement")
    #: KSeF could not take its number, so no document of the chain goes there.
    is_void = models.BooleanField(default=False)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.statement)
