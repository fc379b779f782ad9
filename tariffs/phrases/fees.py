from django.utils.translation import gettext_lazy as _

from common.phrases import register_phrases

register_phrases(
    {
        "casing_needed": _("The rate depends on the casing. Choose one of: %(pipes)s."),
        "pipe_unlisted": _(
            "The tariff has no rate for %(pipe)s. Give an individual price, and no agreed rate."
        ),
        "pipe_listed": _(
            "The tariff lists %(pipe)s at %(rate)s zł/m, so it is not priced individually. You "
            "may agree a lower rate."
        ),
        "rate_above_tariff": _("An agreed rate cannot be above the tariff's %(rate)s zł/m."),
        "series_needed": _(
            "Several tariffs in force list this pipe: %(tariffs)s. Name the series to use."
        ),
    }
)
