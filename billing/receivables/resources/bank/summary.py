"""An import's result in sentences, for the page and the command."""

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from billing.receivables.queries.bank_import import Plan
from billing.receivables.rules.transfers import Reason
from common.formatting import money

LOOKALIKES_NAMED = 10


def summary_of(plan: Plan) -> str:
    known = plan.reasons[Reason.KNOWN]
    return _(
        "Matched: %(matched)d. Left to match: %(unmatched)d. Imported before: %(known)d. "
        "Outgoing and other entries skipped: %(skipped)d."
    ) % {
        "matched": plan.matched,
        "unmatched": plan.unmatched,
        "known": known,
        "skipped": len(plan.skipped) - known,
    }


def warnings_of(plan: Plan) -> list[str]:
    unbalanced = _("The entries do not add up to the closing balance of statement %(numbers)s.")
    warnings = [
        f"{file.name}: {unbalanced % {'numbers': ', '.join(file.unbalanced)}}"
        for file in plan.files
        if file.unbalanced
    ]
    if foreign := {each.currency for each in plan.skipped if each.reason == Reason.CURRENCY}:
        warnings.append(
            _("Entries in %(currencies)s are no payments: only złoty are taken.")
            % {"currencies": ", ".join(sorted(foreign))}
        )
    if plan.lookalikes:
        transfers = (each.record.transfer for each in plan.lookalikes[:LOOKALIKES_NAMED])
        named = (
            f"{date_format(day)}, {money(amount)}, {details.payer or details.title}"
            for _reference, day, amount, details in transfers
        )
        warnings.append(
            _(
                "Transfers that look like payments entered earlier: %(count)d (%(payments)s). "
                "If they are the same, delete the entered ones."
            )
            % {"count": len(plan.lookalikes), "payments": "; ".join(named)}
        )
    return warnings
