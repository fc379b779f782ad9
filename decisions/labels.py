"""The words and colours in which states are shown."""

from datetime import date

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from common.admin.display import Tone
from decisions.rules.cases import Case, Outcome, Stage, stage
from decisions.rules.deadlines import Kind, State
from decisions.rules.licences import Validity

Badge = tuple[StrOrPromise, Tone]

OUTCOMES: dict[str, Badge] = {
    Outcome.PENDING: (_("awaits the decision"), "info"),
    Outcome.APPROVED: (_("approved"), "good"),
    Outcome.REFUSED: (_("refused"), "bad"),
    Outcome.WITHDRAWN: (_("withdrawn"), "neutral"),
}
#: Only the stages that add something to the outcome.
STAGES: dict[Stage, Badge] = {
    Stage.UNDELIVERED: (_("no delivery date"), "neutral"),
    Stage.OPEN_TO_APPEAL: (_("open to appeal"), "warning"),
    Stage.UNDER_APPEAL: (_("under appeal"), "warning"),
    Stage.FINAL: (pgettext_lazy("decision", "final"), "good"),
    Stage.OVERTURNED: (_("overturned by the court"), "bad"),
}
VALIDITIES: dict[Validity, Badge] = {
    Validity.NOT_YET: (pgettext_lazy("licence", "not yet valid"), "info"),
    Validity.VALID: (pgettext_lazy("licence", "valid"), "good"),
    Validity.EXPIRED: (pgettext_lazy("licence", "expired"), "bad"),
    Validity.REVOKED: (pgettext_lazy("licence", "revoked"), "bad"),
}
DEADLINE_STATES: dict[State, Badge] = {
    State.OVERDUE: (pgettext_lazy("deadline", "overdue"), "bad"),
    State.DUE_SOON: (pgettext_lazy("deadline", "due soon"), "warning"),
    State.UPCOMING: (pgettext_lazy("deadline", "upcoming"), "info"),
    State.NEEDS_DATE: (pgettext_lazy("deadline", "needs a date"), "neutral"),
    State.MET: (pgettext_lazy("deadline", "met"), "good"),
    State.LAPSED: (pgettext_lazy("deadline", "lapsed"), "neutral"),
}
DEADLINE_KINDS: dict[Kind, StrOrPromise] = {
    Kind.APPEAL: _("Appeal"),
    Kind.PUBLICATION: _("Publication"),
    Kind.INTRODUCTION: _("Introduction of the tariff"),
    Kind.NEXT_APPLICATION: _("Application for the next tariff"),
    Kind.TARIFF_END: _("End of the tariff"),
    Kind.CUSTOMER_NOTICE: _("Notice to customers"),
    Kind.LICENCE_EXTENSION: _("Application to extend the licence"),
    Kind.LICENCE_END: _("End of the licence"),
}


def case_labels(case: Case, today: date) -> list[Badge]:
    return list(filter(None, [OUTCOMES[case.outcome], STAGES.get(stage(case, today))]))
