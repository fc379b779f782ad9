"""One login for each role."""

from datetime import date

from config.demo.logins import add_login
from decisions.models.companies import Company, Membership
from decisions.roles import Role, give_role

EXAMPLE = "PRZYKLAD"


def load(today: date) -> None:
    priced = Company.objects.filter(tariffs__isnull=False).values_list("code", flat=True)
    billed = Company.objects.filter(customers__isnull=False).values_list("code", flat=True)
    for username, role, codes, description in (
        ("regulator", Role.REGULATOR, (), "regulator: every company's cases, no customers"),
        ("taryfy", Role.TARIFF_OFFICER, priced, "tariff officer of those with tariffs"),
        ("rozliczenia", Role.BILLING_CLERK, billed, "billing clerk of those with customers"),
        ("audytor", Role.AUDITOR, (EXAMPLE,), f"read-only auditor of {EXAMPLE}"),
        ("konta", Role.ADMINISTRATOR, (), "administrator: users and companies only"),
    ):
        user = add_login(username, description)
        give_role(user, role)
        for company in Company.objects.filter(code__in=codes):
            Membership.objects.create(user=user, company=company)
