"""The working of shares and estimates, and why they hold a statement."""

from django.utils.translation import gettext_lazy as _

from common.phrases import register_phrases

register_phrases(
    {
        "shared_heat": _(
            "Substation %(substation)s, %(first)s–%(last)s: %(part)s GJ of its %(whole)s GJ of "
            "heat, shared %(basis)s (§ 34)."
        ),
        "shared_hot_water": _(
            "Substation %(substation)s, %(first)s–%(last)s: %(part)s GJ of its %(whole)s GJ for "
            "hot water, shared %(basis)s (§ 34)."
        ),
        "shared_carrier": _(
            "Substation %(substation)s, %(first)s–%(last)s: %(part)s m³ of its %(whole)s m³ of "
            "carrier, shared %(basis)s (§ 34)."
        ),
        "by_hot_water": _("by hot water drawn: %(own)s of %(total)s m³"),
        "by_capacity": _("by ordered capacity: %(own)s of %(total)s MW"),
        "by_heating_capacity": _("by heating capacity: %(own)s of %(total)s MW"),
        "by_contract": _("by contract shares: %(own)s of %(total)s"),
        "substation_has_terms": _(
            "This substation has terms of supply of its own, so its heat would be billed twice."
        ),
        "substation_lacks_shares": _(
            "On %(day)s only some of the buildings have a contract share. Give all or none."
        ),
        "substation_has_no_basis": _(
            "On %(day)s no building has a capacity or a share by which to divide what was measured."
        ),
        "outage": _("Meter %(meter)s was out of order %(first)s–%(last)s. %(working)s"),
        "outage_part": _("%(outage)s Of that, %(part)s %(unit)s falls on these days (%(days)s)."),
        "outage_agreed": _("Agreed quantity: %(total)s %(unit)s (%(reason)s)."),
        "outage_formula": _("Estimate under § 37: %(total)s %(unit)s = %(formula)s."),
        "outage_by_days": _("%(use)s in the month before × %(hb)s/%(ho)s days"),
        "outage_by_weather": _(
            "[%(heating)s GJ × %(during)s / %(before)s + %(water)s GJ] × %(hb)s/%(ho)s days: the "
            "heating of the month before, scaled by the indoor less the outdoor temperature of the "
            "outage and of that month, plus its heat for hot water"
        ),
        "no_temperature": _("There is no outdoor temperature for %(day)s."),
        "no_use_before_outage": _(
            "The readings of meter %(meter)s do not give its use in the month before it broke. "
            "Enter that use with the outage."
        ),
        "outage_water_above_use": _(
            "The heat for hot water entered with the outage of meter %(meter)s is more than the "
            "whole use in the month before."
        ),
        "outage_after_warm_month": _(
            "The month before meter %(meter)s broke was no colder than indoors, so the formula "
            "does not apply. Enter an agreed quantity."
        ),
        "no_reading_at_outage": _(
            "Meter %(meter)s has no reading on %(day)s, where its outage starts or ends."
        ),
        "in_extra": _("A rebate or penalty cannot be priced: %(problem)s"),
    }
)
