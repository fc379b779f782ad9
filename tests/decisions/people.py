from decisions.roles import give_role
from tests.factories import UserFactory


def person(role, *companies, **fields):
    """A user who holds the role and works for the companies."""
    user = UserFactory(companies=companies, **fields)
    give_role(user, role)
    return user
