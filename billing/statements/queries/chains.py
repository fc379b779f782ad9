from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from billing.rules.corrections import Chain
from billing.rules.lines import Line
from billing.rules.shapes import ChainKey, chain_key
from billing.statements.models.billed_points import BilledPoint
from billing.statements.models.statements import Statement, StatementLine
from billing.statements.queries.printing import mended_among
from billing.statements.queries.shapes import KEY_FIELDS
from common.hooks import Hook


class InKsef(NamedTuple):
    """By the ids of the chains' first statements."""

    #: KSeF has the statement, or its company lodges invoices from here.
    lodged: set[int]
    #: KSeF rejected one of the chain's documents, and it has not been mended.
    rejected: set[int]


@Hook
def chains_in_ksef(root_ids: Collection[int]) -> InKsef:
    raise NotImplementedError


def load_chains(month: date, customer_ids: Collection[int]) -> dict[ChainKey, Chain]:
    """Each issued statement of the customers' month, as its issued corrections have left it."""
    issued = Statement.objects.filter(
        customer__in=customer_ids, month=month, status=Statement.Status.ISSUED
    ).filter(replacement=None, corrects__replacement=None)
    documents = defaultdict(list)
    for row in issued.order_by("revision").values_list(
        *KEY_FIELDS, "id", "number", "issued_on", "revision", "content", named=True
    ):
        documents[chain_key(row.customer_id, row.invoice_group, row.part)].append(row)
    lines = defaultdict(list)
    latest_ids = [chain[-1].id for chain in documents.values()]
    standing = StatementLine.objects.filter(statement__in=latest_ids, reversal=False)
    for statement, *line in standing.values_list("statement_id", *Line._fields):
        lines[statement].append(Line(*line))
    points: defaultdict[int, dict[str, int]] = defaultdict(dict)
    billed = BilledPoint.objects.filter(statement__in=latest_ids)
    for statement, code, point in billed.values_list("statement_id", "code", "point_id"):
        points[statement][code] = point
    in_ksef = chains_in_ksef([chain[0].id for chain in documents.values()])
    mended = mended_among(latest_ids)
    chains = {}
    for key, (root, *corrections) in documents.items():
        latest = corrections[-1] if corrections else root
        assert root.issued_on
        chains[key] = Chain(
            number=root.number,
            issued_on=root.issued_on,
            latest_number=latest.number,
            content=latest.content | mended.get(latest.id, {}),
            lines=lines[latest.id],
            revision=latest.revision,
            id=root.id,
            point_ids=points[latest.id],
            is_lodged=root.id in in_ksef.lodged,
            is_rejected=root.id in in_ksef.rejected,
        )
    return chains
