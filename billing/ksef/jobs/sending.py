"""Lodging a month as a job. Running it again carries on from wherever it stopped."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from billing.ksef.jobs.exports import some_numbers
from billing.ksef.models.access import KsefAccess
from billing.ksef.models.sending import KsefSession
from billing.ksef.operations.setup import access_of_company
from billing.ksef.queries.sending import counts_by_state, of_month, reasons_unaccepted
from billing.statements.models.statements import Run
from common.jobs.kinds import Context, JobKind, Outcome
from common.notes import note
from common.phrases import say
from decisions.models.companies import Company


@dataclass(frozen=True, kw_only=True)
class SendInvoices(JobKind):
    company_id: int
    month: date

    atomic = False

    @property
    def _access(self) -> KsefAccess:
        return access_of_company(Company.objects.get(pk=self.company_id))

    def title(self) -> str:
        return _("Sending %(month)s to KSeF") % {"month": f"{self.month:%Y-%m}"}

    def plan(self) -> list[None]:
        return [None] if self._access else []

    def is_small(self, chunks: list[Any]) -> bool:
        return False

    def run(self, chunk: None, context: Context) -> list[str]:
        # It loads the client's libraries, which a utility that sends nothing never needs.
        from billing.ksef.operations.sending import send_month

        stage = _("Waiting for KSeF")
        stops = send_month(
            access=self._access, month=self.month, on_wait=lambda: context.progress(0, 0, stage)
        )
        return [say(each) for each in stops]

    def finish(self, results: list[list[str]], context: Context) -> Outcome:
        access = self._access
        counts = counts_by_state(of_month(access, self.month))
        stops = [stop for result in results for stop in result]
        left = [
            f"{some_numbers([number for _pk, number in documents])}: {say(reason)}"
            for reason, documents in reasons_unaccepted(access, self.month).items()
        ]
        remarks = [] if any(counts.values()) else [_("No document of this month goes to KSeF.")]
        if KsefSession.objects.filter(company=self.company_id, awaits_receipt=True).exists():
            remarks.append(_("KSeF has not issued every receipt yet. Sending again fetches it."))
        run = Run.objects.filter(company=self.company_id, month=self.month).first()
        return Outcome(
            message=" ".join(remarks if left else [*stops, *remarks]),
            counts={
                str(capfirst(say(note(f"ksef_state_{state}")))): count
                for state, count in counts.items()
                if count
            },
            problems=[*stops, *left] if left else [],
            link=reverse("admin:send_invoices", args=[run.pk]) if run else "",
            link_label=_("The month in KSeF"),
        )
