"""One login for each role."""

from datetime import date

from config.demo.logins import add_login
from config.demo.step_30_cases import CODES
from decisions.models.companies import Company, Membership
from decisions.roles import Role, give_role

EXAMPLE = "PRZYKLAD"


def load(today: date) -> None:
    billed = Company.objects.filter(customers__isnull=False).values_list("code", flat=True)
    for username, role, codes, description in (
        ("regulator", Role.REGULATOR, (), "regulator: every company's cases, no customers"),
        ("taryfy", Role.TARIFF_OFFICER, (EXAMPLE, *CODES), "tariff officer of the made-up firms"),
        ("rozliczenia", Role.BILLING_CLERK, billed, "billing clerk of those with customers"),
        ("audytor", Role.AUDITOR, (EXAMPLE,), f"read-only auditor of {EXAMPLE}"),
        ("konta", Role.ADMINISTRATOR, (), "administrator: users and companies only"),
    ):
        user = add_login(username, description)
        give_role(user, role)
        for company in Company.objects.filter(code__in=codes):
            Membership.objects.create(user=user, company=company)
