from collections.abc import Mapping

from django.db import transaction

from billing.supply.models.customers import Customer
from common.changes import save_and_announce


@transaction.atomic
def set_invoice_groups(*, customer: Customer, groups: Mapping[int, str]) -> None:
    """`groups` are by the points' ids. Months that are issued keep their own."""
    for terms in customer.terms.filter(point__in=list(groups)):
        if terms.invoice_group != groups[terms.point_id]:
            terms.invoice_group = groups[terms.point_id]
            save_and_announce(terms)
