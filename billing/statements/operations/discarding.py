"""Undoing a month that was computed by mistake."""

from django.db import transaction
from django.utils.translation import gettext as _

from billing.statements.models.statements import Run, Statement
from common.batches import batches
from common.errors import Refused
from common.locking import lock


@transaction.atomic
def discard_month(*, run: Run) -> None:
    lock(run.company.customers.all())
    statements = run.company.statements.filter(month=run.month)
    if statements.filter(status=Statement.Status.ISSUED).exists():
        raise Refused(_("A month with issued documents cannot be discarded."))
    for batch in batches(list(statements.values_list("pk", flat=True))):
        Statement.objects.filter(pk__in=batch).delete()
    run.delete()
