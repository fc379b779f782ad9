"""The first steps in an empty installation, and the administrator's overview."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils.translation import gettext as _

from billing.supply.models.customers import Customer
from billing.supply.models.meters import Reading
from common.admin.links import admin_url
from decisions.models.companies import Company
from decisions.models.decisions import Decision
from decisions.models.licences import Licence
from decisions.roles import COMPANY_ROLES
from tariffs.models.versions import TariffVersion

#: The steps that remain once there is a tariff.
TO_BILLING = (Customer, Reading)


@dataclass(frozen=True)
class FirstStep:
    title: str
    hint: str
    url: str
    is_done: bool


@dataclass(frozen=True)
class Staff:
    companies: int
    users: int
    #: Active users who lack a role, or the company that their role needs.
    unplaced: list[User]


def first_steps(user: Any, only: Collection[Any] | None = None) -> list[FirstStep]:
    """Those that the user may take; none once they are all taken."""
    wording: dict[Any, tuple[str, str]] = {
        Company: (_("Add a company"), _("Its name, NIP and bank account go on every statement.")),
        User: (_("Add your colleagues"), _("Give each a role and the companies they work for.")),
        Licence: (_("Enter the licences"), _("Their last days become deadlines.")),
        Decision: (_("Record the last decision"), _("Its dates say how long the tariff applies.")),
        TariffVersion: (
            _("Enter the tariff"),
            _("Type its prices, import a spreadsheet or read the regulator's bulletin."),
        ),
        Customer: (
            _("Add customers, points and meters"),
            _("One by one, or from a spreadsheet with the import button."),
        ),
        Reading: (_("Enter the readings"), _("Then you can bill the first month.")),
    }
    steps = [
        FirstStep(title, hint, admin_url(model, "changelist"), _has_any(model, user))
        for model, (title, hint) in wording.items()
        if (only is None or model in only)
        and user.has_perm(f"{model._meta.app_label}.add_{model._meta.model_name}")
    ]
    return [] if all(step.is_done for step in steps) else steps


def _has_any(model: Any, user: Any) -> bool:
    if model is User:
        return User.objects.exclude(pk=user.pk).exclude(is_superuser=True).exists()
    return model.objects.editable_by(user).exists()


def staff_overview() -> Staff:
    active = User.objects.filter(is_active=True)
    no_role = Q(groups=None, user_permissions=None)
    no_company = Q(groups__name__in=COMPANY_ROLES, memberships=None)
    unplaced = active.filter(no_role | no_company, is_superuser=False).distinct()
    return Staff(Company.objects.count(), active.count(), list(unplaced.order_by("username")))
