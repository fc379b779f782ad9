"""Recording why corrections raised their invoices."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from simple_history.utils import bulk_create_with_history

from billing.rules.corrections import Chain
from billing.statements.models.causes import CorrectionCause
from billing.statements.models.closings import closed_months, require_open
from billing.statements.models.statements import Statement
from common.changes import refusing_invalid
from common.locking import lock
from decisions.models.companies import Company


@transaction.atomic
def record_cause(*, correction: Statement, kind: str, arose_on: date | None = None) -> None:
    lock(Company.objects.filter(pk=correction.company_id))
    cause = CorrectionCause.objects.filter(statement=correction).first()
    cause = cause or CorrectionCause(statement=correction)
    cause.kind, cause.arose_on = kind, arose_on
    with refusing_invalid():
        cause.clean()
    require_open([correction.issued_on or date.max], closed_months(correction.company_id))
    cause.save()


def record_causes(*, chains: Collection[Chain], kind: str) -> None:
    """For the corrections just issued to these chains, where they raised them."""
    next_places = {(chain.id, chain.revision + 1) for chain in chains}
    raised = Statement.objects.filter(corrects__in=[chain.id for chain in chains], gross__gt=0)
    causes = [
        CorrectionCause(statement_id=pk, kind=kind)
        for pk, root, revision in raised.values_list("pk", "corrects", "revision")
        if (root, revision) in next_places
    ]
    bulk_create_with_history(causes, CorrectionCause)
