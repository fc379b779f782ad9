from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.phrases import register_phrases

register_phrases(
    {
        "event_opened_on": pgettext_lazy("event", "the application"),
        "event_letter": pgettext_lazy("event", "the letter"),
        "event_decided_on": pgettext_lazy("event", "the decision"),
        "event_delivered_on": pgettext_lazy("event", "delivery"),
        "event_published_on": pgettext_lazy("event", "publication"),
        "event_waived_on": pgettext_lazy("event", "the waiver"),
        "event_appealed_on": pgettext_lazy("event", "the appeal"),
        "event_appeal_closed_on": pgettext_lazy("event", "the end of the appeal"),
        "event_not_before": pgettext_lazy("event", "the earliest introduction"),
        "event_valid_until": pgettext_lazy("event", "the tariff's last day"),
        "event_introduced_on": pgettext_lazy("event", "the tariff's introduction"),
        "event_too_early": _(
            "Impossible order: %(event)s (%(day)s) cannot come before %(earlier)s "
            "(%(earlier_day)s)."
        ),
        "event_while_pending": _(
            "The case has no outcome yet, so %(event)s cannot have a date. Give the outcome first."
        ),
        "event_after_withdrawal": _(
            "The application was withdrawn, so %(event)s cannot have a date."
        ),
        "fall_without_refusal": _("Only a refusal can be given because prices must fall."),
        "appeal_and_waiver": _("A company either waives its appeal or lodges it, not both."),
        "closed_without_appeal": _("Give the day of the appeal before the day that it ended."),
        "waiver_too_late": _(
            "The time to appeal ended on %(last_day)s: after that there was nothing to waive."
        ),
        "implausible_year": _("The year %(year)s looks mistyped."),
    }
)
