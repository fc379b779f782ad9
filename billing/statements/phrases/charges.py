"""What each kind of statement line is called."""

from django.utils.translation import gettext_lazy as _

CHARGE_NAMES = {
    "capacity": _("Ordered capacity"),
    "heat": _("Heat"),
    "carrier": _("Heat carrier"),
    "fixed": _("Transmission, fixed charge"),
    "variable": _("Transmission, variable charge"),
    "service": _("Customer service"),
    "average_heat": _("Heat at an average price"),
    "average_transmission": _("Transmission at an average rate"),
    "rebate_late": _("Rebate for late heating"),
    "rebate_capacity": _("Rebate for limited power, capacity part"),
    "rebate_heat": _("Rebate for limited power, heat part"),
    "rebate_agreed": _("Rebate, agreed amount"),
    "no_contract": _("Heat taken without a contract"),
    "tampering": _("Heat taken past the meter"),
    "excess_capacity": _("Ordered capacity exceeded"),
    "room": _("Room lent for the substation"),
    "connection": _("Connection fee"),
    "other": _("Other charge"),
}
