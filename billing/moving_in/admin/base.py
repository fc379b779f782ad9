from functools import cached_property
from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _

from billing.moving_in.queries.gaps import not_yet_billing
from common.admin.pages import Page
from common.errors import Refused
from decisions.models.companies import Company


class CompanyPage(Page):
    """About the user's company that the address names, or else one that has issued nothing."""

    @cached_property
    def companies(self) -> list[Company]:
        return list(Company.objects.staffed_by(self.request.user))

    @cached_property
    def company(self) -> Company:
        if not self.companies:
            raise Refused(_("Add a company first, and make it your place of work."))
        if (asked := self.request.GET.get("company")) is None:
            return not_yet_billing(self.request.user).first() or self.companies[0]
        for company in self.companies:
            if str(company.pk) == asked:
                return company
        raise Http404

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(company=self.company, companies=self.companies, **kwargs)
