"""A company that has moved in bills nothing from before its first month."""

from datetime import date

from django.utils.translation import gettext as _

from common.errors import Refused
from decisions.models.companies import Company


class MonthOfOldSystem(Refused):
    pass


def check_billed_here(*, company: Company, month: date) -> None:
    if not company.bills(month):
        raise MonthOfOldSystem(
            _("%(company)s is billed here from %(first)s, so %(month)s cannot be billed.")
            % {
                "company": company,
                "first": f"{company.billing_from:%Y-%m}",
                "month": f"{month:%Y-%m}",
            }
        )
