"""The roles, granted by rule: a model added later is covered without being listed here."""

from typing import Any

from django.apps import apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission, User
from django.db import DEFAULT_DB_ALIAS, models
from django.db.models import Q
from django.utils.translation import pgettext_lazy

from common.users import SiteUser
from decisions.access import ADMINISTER, REGULATE, Access, speaks_for_regulator
from decisions.models.base import NOTHING, Owned
from decisions.models.companies import Company, Membership


class Role(models.TextChoices):
    """The value is the name of the role's group."""

    REGULATOR = "Regulator", pgettext_lazy("role", "Regulator")
    TARIFF_OFFICER = "Tariff officer", pgettext_lazy("role", "Tariff officer")
    BILLING_CLERK = "Billing clerk", pgettext_lazy("role", "Billing clerk")
    AUDITOR = "Auditor", pgettext_lazy("role", "Auditor")
    ADMINISTRATOR = "Administrator", pgettext_lazy("role", "Administrator")


#: The roles that act only in the companies where the user works.
COMPANY_ROLES = frozenset({Role.TARIFF_OFFICER, Role.BILLING_CLERK, Role.AUDITOR})

REGULATED_APPS = ("decisions", "tariffs")
#: The role that changes an app's rows. A model can name further roles in `also_kept_by`.
KEEPERS = {
    "decisions": Role.TARIFF_OFFICER,
    "tariffs": Role.TARIFF_OFFICER,
    "billing": Role.BILLING_CLERK,
}
SINGLE_HOLDERS = {
    REGULATE: Role.REGULATOR,
    ADMINISTER: Role.ADMINISTRATOR,
    "auth.view_user": Role.ADMINISTRATOR,
    "auth.add_user": Role.ADMINISTRATOR,
    "auth.change_user": Role.ADMINISTRATOR,
}


def give_role(user: User, role: Role) -> None:
    user.groups.add(Group.objects.get(name=role))


def regulators() -> models.QuerySet[User]:
    """A superuser does not count: every installation has one."""
    regulate = Permission.objects.filter(codename="regulate", content_type__app_label="decisions")
    holds = Q(groups__permissions__in=regulate) | Q(user_permissions__in=regulate)
    return User.objects.filter(holds, is_active=True).distinct()


def regulator_has_account() -> bool:
    return regulators().exists()


def is_overseen(user: SiteUser | None) -> bool:
    """Whether the user acts for a company in an installation that a regulator uses too."""
    return not speaks_for_regulator(user) and regulator_has_account()


def install_roles(using: str = DEFAULT_DB_ALIAS, **signal: Any) -> None:
    """Create the roles' groups, or reset their permissions to the rules."""
    migrated = signal.get("apps", apps)
    if not migrated.all_models.get("auth"):
        return
    # Django has not yet made the permissions of the apps that are listed after this one.
    for label in (*KEEPERS, "auth"):
        create_permissions(apps.get_app_config(label), verbosity=0, using=using, apps=migrated)
    permissions = Permission.objects.using(using).select_related("content_type")
    holders = {permission: _holders_of(permission) for permission in permissions}
    for role in Role:
        group, _created = Group.objects.using(using).get_or_create(name=role.value)
        group.permissions.set(granted for granted, roles in holders.items() if role in roles)


def _holders_of(permission: Permission) -> set[str]:
    if holder := SINGLE_HOLDERS.get(f"{permission.content_type.app_label}.{permission.codename}"):
        return {holder}
    model = permission.content_type.model_class()
    if model is None or not issubclass(model, Owned):
        return set()
    return _readers(model) if permission.codename.startswith("view_") else _writers(model)


def _readers(model: type[Owned]) -> set[str]:
    roles = _writers(model)
    if model is not Membership:
        roles |= COMPANY_ROLES
    shown_to_regulator = model.also_visible(Access(regulator=True)) != NOTHING
    if shown_to_regulator and model._meta.app_label in REGULATED_APPS:
        roles.add(Role.REGULATOR)
    return roles


def _writers(model: type[Owned]) -> set[str]:
    roles: set[str] = set(getattr(model, "also_kept_by", ()))
    if model not in (Company, Membership):
        roles.add(KEEPERS[model._meta.app_label])
    if model.also_editable(Access(regulator=True)) != NOTHING:
        roles.add(Role.REGULATOR)
    if model.also_editable(Access(administrator=True)) != NOTHING:
        roles.add(Role.ADMINISTRATOR)
    return roles
