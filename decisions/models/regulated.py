"""What the regulator has recorded, only the regulator changes."""

from collections.abc import Iterable
from typing import ClassVar, Self

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.actors import actor
from common.users import SiteUser
from decisions.access import Access, speaks_for_regulator
from decisions.models.base import EVERYTHING, NOTHING, Tracked
from decisions.roles import is_overseen


class Regulated(Tracked):
    """A row that the regulator keeps for every company."""

    class Meta:
        abstract = True

    @classmethod
    def also_editable(cls, access: Access) -> Q:
        return EVERYTHING if access.regulator else NOTHING


class Confirmable(Regulated):
    """Each fact is the regulator's, or a company's own word until the regulator confirms it."""

    #: The fields that hold facts.
    facts: ClassVar[tuple[str, ...]]

    #: The names of what the company has recorded, with spaces between them.
    unconfirmed = models.CharField(max_length=400, blank=True, editable=False)
    unconfirmed_since = models.DateField(null=True, editable=False)

    class Meta:
        abstract = True

    @property
    def unconfirmed_names(self) -> set[str]:
        return set(self.unconfirmed.split())

    def set_unconfirmed(self, names: Iterable[str]) -> None:
        self.unconfirmed = " ".join(sorted(names))
        since = self.unconfirmed_since or timezone.localdate()
        self.unconfirmed_since = since if self.unconfirmed else None

    def add_unconfirmed(self, name: str) -> bool:
        """For something kept in other rows. Returns whether it is news."""
        if speaks_for_regulator(actor()) or name in self.unconfirmed_names:
            return False
        self.set_unconfirmed({*self.unconfirmed_names, name})
        type(self).objects.filter(pk=self.pk).update(
            unconfirmed=self.unconfirmed, unconfirmed_since=self.unconfirmed_since
        )
        return True

    def fields_closed_to(self, user: SiteUser | None) -> tuple[str, ...]:
        if self.pk is None or not is_overseen(user):
            return ()
        return tuple(name for name in self.facts if self._is_regulators(name))

    def is_deletable_by(self, user: SiteUser | None) -> bool:
        """A company may take back only what is wholly its own word."""
        is_regulators = any(getattr(self, name) for name in self.fields_closed_to(user))
        return not (is_regulators or (is_overseen(user) and self.has_filings()))

    def has_filings(self) -> bool:
        """Whether anything hangs on it that the regulator sent or received."""
        return self.news.filter(from_regulator=True).exists()  # type: ignore[attr-defined]

    def changes_since(self, stored: Self | None) -> set[str]:
        return {
            name
            for name in self.facts
            if (getattr(self, name) or None) != (getattr(stored, name, None) or None)
        }

    def check_change_by(self, user: SiteUser | None) -> None:
        """Refuse unsaved changes that the user's form would not have offered."""
        self._check_change(self._stored(), user)

    def _attribute_changes(self) -> None:
        """Every door comes here, through `clean`."""
        stored, user = self._stored(), actor()
        self._check_change(stored, user)
        self.set_unconfirmed(self._unconfirmed_after(stored, speaks_for_regulator(user)))

    def _stored(self) -> Self | None:
        return type(self)._base_manager.filter(pk=self.pk).first() if self.pk else None

    def _is_regulators(self, name: str) -> bool:
        return bool(getattr(self, name)) and name not in self.unconfirmed_names

    def _claims(self, stored: Self | None) -> set[str]:
        """The changes that need the regulator's word."""
        return self.changes_since(stored)

    def _check_change(self, stored: Self | None, user: SiteUser | None) -> None:
        if stored and (claims := self._claims(stored)):
            for name in stored.fields_closed_to(user):
                if name in claims:
                    message = _("Here only the regulator can set or change this.")
                    raise ValidationError({name: message})

    def _unconfirmed_after(self, stored: Self | None, by_regulator: bool) -> set[str]:
        names = (stored.unconfirmed_names if stored else set()) - self.changes_since(stored)
        if by_regulator:
            return names
        return names | {name for name in self._claims(stored) if getattr(self, name)}
