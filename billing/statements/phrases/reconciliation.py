from django.utils.translation import gettext_lazy as _

from common.phrases import register_phrases

register_phrases(
    {
        "billed_to_another": _(
            "These days are still billed to customer %(customer)s. Issue a correction of "
            "%(number)s first."
        ),
        "not_billed": _("The point was supplied, but is on no issued statement for: %(months)s."),
        "terms_changed": _(
            "The customer, the days or the capacity on record differ from those billed for: "
            "%(months)s."
        ),
        "outage_not_billed": _("Meter %(meter)s has an outage for which no estimate was billed."),
        "reading_changed": _(
            "The billed reading of meter %(meter)s on %(day)s has since been changed or deleted."
        ),
        "edge_changed": _(
            "A later reading, or a change of customer or meter, has moved the register at which "
            "this supply starts or ends."
        ),
        "shares_differ": _(
            "The shares billed to the substation's buildings do not add up to what it measured."
        ),
    }
)
