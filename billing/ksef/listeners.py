"""What the layers below need to know of KSeF."""

from collections.abc import Collection

from django.db.models import Q
from django.db.models.functions import Coalesce

from billing.ksef.models.files import InvoiceFile
from billing.ksef.queries.invoices import lodged_invoices, mended_parties
from billing.ksef.queries.sending import rejections, unaccepted
from billing.ksef.rules.numbers import verification_link
from billing.ksef.rules.states import State
from billing.statements.models.statements import Statement
from billing.statements.queries.chains import InKsef, chains_in_ksef
from billing.statements.queries.printing import Lodged, lodged_among, mended_among

mended_among.fill(mended_parties)


@chains_in_ksef.fill
def _chains_in_ksef(root_ids: Collection[int]) -> InKsef:
    roots = Statement.objects.filter(pk__in=root_ids)
    lodged = roots.filter(Q(ksef__isnull=False) | Q(company__ksef_access__isnull=False))
    rejected = rejections(Statement.objects.all()).filter(
        Q(statement__in=root_ids) | Q(statement__corrects__in=root_ids)
    )
    return InKsef(
        set(lodged.order_by().values_list("pk", flat=True)),
        set(rejected.values_list(Coalesce("statement__corrects", "statement"), flat=True)),
    )


@lodged_among.fill
def _lodged_or_on_the_way(statement_ids: Collection[int]) -> dict[int, Lodged]:
    waiting = unaccepted(Statement.objects.filter(pk__in=statement_ids))
    files = InvoiceFile.objects.filter(
        statement__in=waiting.exclude(dispatch__state=State.REJECTED).values("pk")
    )
    rows = files.order_by("pk").values_list(
        *("statement", "seller_nip", "statement__issued_on", "sha256"),
        "statement__company__ksef_access__environment",
    )
    offline = {
        pk: Lodged(
            "",
            verification_link(seller_nip=nip, issued_on=day, sha256=sha256, environment=where),
        )
        for pk, nip, day, sha256, where in rows
    }
    return offline | lodged_invoices(statement_ids)
