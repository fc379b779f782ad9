"""What a case has to agree with among the tariffs that rest on it."""

from common.notes import Note, note
from decisions.models.decisions import Decision
from decisions.rules.order import out_of_order
from tariffs.models.versions import TariffVersion


def conflicts_with_tariffs(decision: Decision) -> dict[str, Note]:
    introduced = TariffVersion.objects.filter(decision=decision, introduced_on__isnull=False)
    for name, since in introduced.values_list("name", "introduced_on"):
        assert since
        if decision.outcome != Decision.Outcome.APPROVED:
            return {"outcome": note("approval_in_use", tariff=name)}
        if (decided_on := decision.decided_on) and since < decided_on:
            return {"decided_on": out_of_order("introduced_on", since, "decided_on", decided_on)}
        if (last_day := decision.valid_until) and last_day < since:
            return {"valid_until": out_of_order("valid_until", last_day, "introduced_on", since)}
    return {}


Decision.further_checks.append(conflicts_with_tariffs)
