"""What each kind of statement line is called."""

from django.utils.translation import gettext_lazy as _

CHARGE_NAMES = {
    "capacity": _("Ordered capacity"),
    "heat": _("Heat"),
    "carrier": _("Heat carrier"),
    "fixed": _("Transmission, fixed charge"),
    "variable": _("Transmission, variable charge"),
    "service": _("Customer service"),
}
