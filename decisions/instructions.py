"""How to appeal against a decision, in plain words."""

from datetime import date

from django.utils.formats import date_format
from django.utils.translation import get_language, pgettext
from django.utils.translation import gettext as _

from common.formatting import money
from decisions.models.decisions import Decision
from decisions.rules.cases import APPEAL_FEE, days_off_passed, holiday_name, last_day_to_appeal


def appeal_instructions(decision: Decision) -> list[tuple[str, str]]:
    """Pairs of a heading and its text."""
    route = _("Send it to the URE office that decided, which passes it to the court")
    return [
        *_time_limit(decision.delivered_on),
        (
            _("Court"),
            _("The Regional Court in Warsaw, as the competition and consumer court (SOKiK)"),
        ),
        (_("Where to lodge it"), ": ".join(filter(None, [route, decision.office]))),
        (pgettext("appeal", "Fee"), money(APPEAL_FEE)),
        (
            pgettext("appeal", "Contents"),
            _(
                "Name the decision and the value in dispute. Give your objections, with reasons "
                "and evidence, and say how the decision should be changed or annulled."
            ),
        ),
        (_("Legal basis"), _("Energy Law, art. 30(2–3); Civil Code, art. 111 and 115")),
    ]


def _time_limit(delivered_on: date | None) -> list[tuple[str, str]]:
    if delivered_on is None:
        return [(_("Last day"), _("14 days after delivery. It needs the delivery date."))]
    why = _("It is 14 days after the delivery on %(day)s.") % {"day": date_format(delivered_on)}
    if days_off := days_off_passed(delivered_on):
        why = _(
            "The 14th day after the delivery on %(day)s is a day off, so the time runs to the "
            "next working day. Days off: %(days)s."
        ) % {"day": date_format(delivered_on), "days": ", ".join(map(_named, days_off))}
    return [(_("Last day"), _named(last_day_to_appeal(delivered_on))), (_("Why that day"), why)]


def _named(day: date) -> str:
    language, weekday = get_language() or "", date_format(day, "l")
    name = holiday_name(day, language) or (weekday.lower() if language == "pl" else weekday)
    return f"{date_format(day)} ({name})"
