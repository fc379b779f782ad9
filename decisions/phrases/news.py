from django.utils.translation import gettext_lazy as _

from common.phrases import register_phrases
from decisions.models.decisions import TARIFF, Decision
from decisions.models.documents import Document
from decisions.models.licences import CHANGES, Licence

register_phrases(
    {
        f"fact_{field.name}": field.verbose_name
        for model in (Licence, Decision)
        for field in model._meta.concrete_fields
        if field.name in model.facts
    }
    | {f"document_{kind}": label for kind, label in Document.Kind.choices}
    | {
        f"fact_{TARIFF}": _("the tariff and its prices"),
        f"fact_{CHANGES}": _("changes of the licence"),
        "listed": "%(first)s, %(next)s",
        "news_new_case": _("The case was put on record."),
        "news_new_licence": _("The licence was put on record."),
        "news_outcome_approved": _("The tariff was approved."),
        "news_outcome_refused": _("Approval was refused."),
        "news_outcome_withdrawn": _("The application was withdrawn."),
        "news_outcome_pending": _("The outcome was taken back, so the case is pending again."),
        "news_facts": _("Recorded or corrected: %(facts)s."),
        "news_confirmed": _("What the company had recorded was confirmed."),
        "news_letter": _("A document was added: %(kind)s."),
        "news_request": _("A request was sent. A reply is due by %(day)s."),
        "news_removed": _("A document was removed: %(title)s."),
    }
)
