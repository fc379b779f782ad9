from django.utils.translation import gettext_lazy as _

from common.phrases import register_phrases

register_phrases(
    {
        "price_of_capacity": _("capacity price"),
        "price_of_heat": _("heat price"),
        "price_of_carrier": _("carrier price"),
        "price_of_fixed": _("fixed transmission rate"),
        "price_of_variable": _("variable transmission rate"),
        "price_of_service": _("customer service rate"),
        "no_tariff_yet": _(
            "No tariff is in force on %(day)s. Record a tariff and the day it was introduced."
        ),
        "tariff_ended": _(
            "No tariff is in force on %(day)s: tariff %(tariff)s ended on %(last_day)s. Record the "
            "next tariff's introduction, or the application that lets the old one run on."
        ),
        "unknown_group": _("Tariff %(tariff)s, in force on %(day)s, has no group %(group)s."),
        "group_in_two_series": _(
            "Group %(group)s is in more than one tariff in force on %(day)s: %(tariffs)s."
        ),
        "source_group": _("Group %(group)s is a heat source: it only feeds blended prices."),
        "group_lacks_price": _("Group %(group)s of %(company)s lacks a price: %(price)s."),
        "supplier_row_lacks_price": _(
            "The supplier prices of %(company)s, group %(group)s, lack a price: %(price)s."
        ),
        "no_supplier_prices": _(
            "There are no prices of %(company)s, group %(group)s, on %(day)s. "
            "Add them to the supplier prices."
        ),
        "link_to_unknown_group": _(
            "Group %(group)s takes a price from %(linked)s, which the tariff lacks."
        ),
        "wrong_weights": _(
            "The weights in group %(group)s (%(price)s) sum to %(total)s, not to 1."
        ),
        "price_cycle": _("Price links form a cycle (%(price)s): %(path)s."),
    }
)
