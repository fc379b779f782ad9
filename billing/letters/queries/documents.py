"""Which documents are to be printed or e-mailed."""

from django.db.models import QuerySet

from billing.letters.models import Delivery
from billing.statements.models.replacements import IS_VOID
from billing.statements.models.statements import Statement


def printable_ids(statements: QuerySet[Statement]) -> list[int]:
    """All but the held ones, by customer, so that a correction follows its statement."""
    order = ("company_id", "customer__code", "month", "invoice_group", "part", "edition")
    ready = statements.exclude(status=Statement.Status.HELD)
    return list(ready.order_by(*order, "revision").values_list("pk", flat=True))


def not_mailed(statements: QuerySet[Statement]) -> QuerySet[Statement]:
    return statements.exclude(deliveries__state=Delivery.State.SENT)


def awaiting_mail(statements: QuerySet[Statement]) -> QuerySet[Statement]:
    return not_mailed(
        statements.filter(status=Statement.Status.ISSUED, customer__email_consent=True).exclude(
            IS_VOID
        )
    )


def mailable_ids(statements: QuerySet[Statement]) -> list[int]:
    return printable_ids(awaiting_mail(statements))
