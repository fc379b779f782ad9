from django.utils.translation import gettext_lazy as _

from common.phrases import register_phrases

register_phrases(
    {
        "column_capacity_year": _("capacity price, yearly"),
        "column_capacity_month": _("capacity price, monthly"),
        "column_heat": _("heat price"),
        "column_carrier": _("carrier price"),
        "column_fixed_year": _("fixed rate, yearly"),
        "column_fixed_month": _("fixed rate, monthly"),
        "column_variable": _("variable rate"),
        "column_service_year": _("service rate, yearly"),
        "column_service_month": _("service rate, monthly"),
        "fee_of_pipe": _("connection rate for %(pipe)s"),
        "check_approval": _("Approved prices"),
        "check_decision": _("Decision"),
        "check_unconfirmed": _("Unconfirmed"),
        "check_weights": _("Weights"),
        "check_cycle": _("Cycle of links"),
        "check_unbillable": _("Missing price"),
        "check_price_jump": _("Price jump"),
        "check_instalment": _("Instalment"),
        "check_blend_result": _("Result of a blend"),
        "check_supplier_prices": _("Supplier prices"),
        "check_window": _("Introduction window"),
        "check_unpublished": _("No publication date"),
        "check_late_application": _("Late application"),
        "check_licence": _("Licence"),
        "check_connection_rates": _("Connection rates"),
        "instalment_not_twelfth": _(
            "The instalment is %(printed)s (%(price)s), but a twelfth of %(yearly)s is %(twelfth)s."
        ),
        "price_jump": _(
            "%(new)s (%(price)s) is far from the %(old)s of tariff %(tariff)s. Has a comma slipped?"
        ),
        "blend_differs": _(
            "The tariff prints %(printed)s (%(price)s), but on %(day)s its formula gives "
            "%(result)s."
        ),
        "cannot_bill": _("Cannot be billed. %(why)s"),
        "cannot_bill_carrier": _("Cannot be billed when carrier is drawn. %(why)s"),
        "supplier_prices_end": _(
            "The prices of %(company)s, group %(group)s, end on %(last_day)s, within the term, "
            "which lasts until %(term_end)s."
        ),
        "fee_falls": _(
            "%(pipe)s costs %(rate)s zł/m, less than the narrower %(narrower)s at "
            "%(narrower_rate)s zł/m."
        ),
        "unpublished": _(
            "Decision %(case)s has no publication date, so the introduction window cannot be "
            "checked."
        ),
        "fourteenth_day": _(
            "%(day)s is exactly the 14th day after publication. Some read the law as allowing "
            "only the next day."
        ),
        "outside_window": _(
            "The introduction on %(day)s is outside the window from %(first)s to %(last)s."
        ),
        "activity_generation": _("generating heat"),
        "activity_distribution": _("transmitting and distributing heat"),
        "activity_trade": _("trading in heat"),
        "tariff_unlicensed": _(
            "The tariff sets prices for %(activity)s, but on %(day)s no licence covers that."
        ),
        "with_reason": _("%(finding)s Reason given: %(reason)s"),
        "late_application": _(
            "Application %(case)s was filed on %(day)s. It was due by %(due_on)s, two months "
            "before tariff %(tariff)s ends."
        ),
    }
)
