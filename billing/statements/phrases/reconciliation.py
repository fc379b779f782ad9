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
        "shared_with_others": _(
            "The substation's heat is still shared out without this building. Issue a correction "
            "of %(number)s, for customer %(customer)s, first."
        ),
        "outage_not_billed": _("An outage of meter %(meter)s is not billed as it is now recorded."),
        "reading_changed": _(
            "The billed reading of meter %(meter)s on %(day)s has since been changed or deleted."
        ),
        "edge_changed": _(
            "The readings, the meters or the days of this supply have changed since it was billed."
        ),
        "shares_differ": _(
            "The shares billed to the substation's buildings do not add up to what it measured."
        ),
    }
)
