"""How a model admin or a page places itself in the sidebar: with a `menu` attribute."""

from dataclasses import dataclass

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.released import keep_released_names


class Section(TextChoices):
    """In the sidebar's order."""

    START = "start", ""
    REGULATION = "regulation", _("Regulation")
    TARIFFS = "tariffs", _("Tariffs")
    CUSTOMERS = "customers", _("Customers and meters")
    BILLING = "billing", _("Billing")
    SPECIAL = "special", _("Special cases")
    ACCOUNTS = "accounts", _("Payments and reports")
    DATA = "data", _("Data")
    SETTINGS = "settings", _("Administration")


@dataclass(frozen=True)
class MenuEntry:
    section: Section
    icon: str
    order: int = 50
    title: StrOrPromise = ""


keep_released_names(__name__)
