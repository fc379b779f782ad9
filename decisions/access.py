"""Whose rows a user may see. Permissions say what a user may do; this says to which rows."""

from dataclasses import dataclass
from typing import Any

from common.users import SiteUser

REGULATE = "decisions.regulate"
ADMINISTER = "decisions.administer"


@dataclass(frozen=True)
class Access:
    unlimited: bool = False
    company_ids: frozenset[int] = frozenset()
    regulator: bool = False
    administrator: bool = False


def access_of(user: Any) -> Access:
    """`None` stands for a command, which is run by someone who holds the whole database anyway."""
    if user is None or (user.is_active and user.is_superuser):
        return Access(unlimited=True)
    if not user.is_active:
        return Access()
    if not hasattr(user, "_access"):
        user._access = Access(
            company_ids=frozenset(user.memberships.values_list("company_id", flat=True)),
            regulator=user.has_perm(REGULATE),
            administrator=user.has_perm(ADMINISTER),
        )
    return user._access


def speaks_for_regulator(user: SiteUser | None) -> bool:
    """A superuser and a command do too."""
    return user is None or user.has_perm(REGULATE)
