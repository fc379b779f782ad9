from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.phrases import register_phrases

register_phrases(
    {
        "step_application": _("Application"),
        "step_request": _("The regulator's request"),
        "step_supplement": _("Supplementary letter"),
        "step_filed_application": _("Changed tariff submitted"),
        "step_filed_erratum": _("Erratum"),
        "step_filed_record": _("Prices confirmed by the regulator"),
        "submission_numbered": _("submission %(number)s"),
        "step_decision": _("Decision"),
        "step_approval": _("Tariff approved"),
        "step_amendment": _("Amendment approved"),
        "step_refusal": _("Approval refused"),
        "step_withdrawal": _("Application withdrawn"),
        "step_delivery": pgettext_lazy("step", "Delivery"),
        "step_publication": _("Publication"),
        "step_last_day_to_appeal": _("Last day to appeal"),
        "step_waiver": _("Appeal waived"),
        "step_appeal": _("Appeal"),
        "step_appeal_closed": _("The court closed the case"),
        "step_finality": _("The decision becomes final"),
        "step_introduction": _("Introduction of the tariff"),
        "step_expiry": _("The tariff's last day"),
        "prices_must_fall": _("prices must fall, so the old tariff does not run on"),
        "given_here": _("given by the regulator in this system"),
        "recorded": _("recorded or imported"),
        "verbatim": "%(text)s",
        "amends": _("amends tariff %(tariff)s"),
        "tariff_named": _("tariff %(tariff)s"),
        "after_deadline": _("after the deadline of %(day)s"),
        "by_this_day": _("by this day at the latest"),
        "not_appealed": _("the time to appeal passed unused"),
        "unless_appealed": _("unless an appeal is lodged"),
        "awaits_court": _("when the court closes the case"),
        "window": _("from %(first)s, and by this day at the latest"),
        "months_of_term": _("months from its introduction: %(months)s"),
        "lacks_decided_on": _("needs the date of the decision"),
        "lacks_delivered_on": _("needs the delivery date"),
        "lacks_published_on": _("needs the publication date"),
        "lacks_introduced_on": _("needs the date of introduction"),
        "lacks_valid_until": _("needs the last day of validity"),
        "approval_in_use": _(
            "Tariff %(tariff)s was introduced under this decision, so it has to be an approval."
        ),
    }
)
