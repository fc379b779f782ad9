from billing.statements.queries.previews import preview
from billing.supply.admin.extras import lines_to_show
from billing.supply.admin.remedies import reasons
from billing.supply.models.billable import Billable


@lines_to_show.fill
def _preview(row: Billable) -> dict[str, object]:
    shown = preview(row)
    stored = [problem.to_json() for problem in shown.problems]
    return {"preview": shown, "reasons": reasons(stored, row.company_id)}
