from django.utils.translation import gettext_lazy as _

from billing.letters.models import Delivery
from common.tables.registry import register
from common.tables.table import Column
from decisions.resources.base import CompanyTable, owner


@register
class Deliveries(CompanyTable):
    name = "deliveries"
    rank = 930
    importable = False
    in_workbook = False
    month_field = "statement__month"

    company = owner("customer__company")
    customer = Column("customer__code", label=_("customer"))
    number = Column("statement__number")

    class Meta:
        model = Delivery
        fields = ("company", "customer", "tried_at", "number", "email", "subject", "state", "error")
