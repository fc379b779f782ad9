from django.utils.translation import gettext_lazy as _

from common.phrases import register_phrases

register_phrases(
    {
        "deducted": _(
            "Less meter %(meter)s at %(point)s: from %(opening)s to %(closing)s, used "
            "%(quantity)s %(unit)s."
        ),
        "deducted_estimate": _(
            "Less meter %(meter)s at %(point)s: an estimated %(quantity)s %(unit)s."
        ),
        "after_deductions": _("After deduction: %(whole)s − %(deducted)s = %(left)s %(unit)s."),
        "deduction_too_large": _(
            "From %(first)s to %(last)s the point measured %(whole)s %(unit)s, but the meters "
            "deducted from it (%(meters)s) measured %(deducted)s. Check the readings of both."
        ),
        "deduction_ambiguous": _(
            "Meter %(meter)s is deducted from a meter that has served at several points. Name "
            "the one that is in front of it now, or give its date of installation."
        ),
    }
)
