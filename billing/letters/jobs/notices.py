"""Printing and e-mailing notices. Once every customer has one, the tariff records the day."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from billing.letters.jobs.mailings import Mailed, Mailing
from billing.letters.jobs.printing import Piece, PrintRun
from billing.letters.operations.notices import record_notice
from billing.letters.printouts import notice_letters
from billing.letters.queries.notices import Announcement
from billing.statements.printouts.letters import Letter
from common.jobs.kinds import Context, Outcome
from tariffs.models.versions import TariffVersion


@dataclass(frozen=True, kw_only=True)
class _OfTariff:
    tariff_id: int

    def letters(self, ids: Sequence[int]) -> list[Letter]:
        return notice_letters(self._announcement(), ids)

    def _announcement(self) -> Announcement:
        return Announcement(TariffVersion.objects.select_related("company").get(pk=self.tariff_id))

    def _conclude(self, outcome: Outcome, context: Context, *, printed: Sequence[int]) -> Outcome:
        announcement = self._announcement()
        waiting = set(announcement.not_mailed.values_list("pk", flat=True)) - set(printed)
        if waiting:
            remark = _("Customers still to be notified: %(count)s.") % {"count": len(waiting)}
        elif announcement.problems:
            remark = ""
        else:
            day = record_notice(
                tariff=announcement.tariff, day=timezone.localdate(), user=context.user
            )
            remark = _("Customers are on record as notified on %(day)s.") % {
                "day": date_format(day)
            }
        return replace(
            outcome,
            message=f"{outcome.message} {remark}".strip(),
            problems=outcome.problems + announcement.problems,
        )


@dataclass(frozen=True, kw_only=True)
class PrintNotices(_OfTariff, PrintRun):
    def title(self) -> str:
        return _("Printing notices of new prices")

    def finish(self, results: list[list[Piece]], context: Context) -> Outcome:
        outcome = super().finish(results, context)
        is_complete = outcome.data == len(self.ids)
        return self._conclude(outcome, context, printed=self.ids if is_complete else ())


@dataclass(frozen=True, kw_only=True)
class MailNotices(_OfTariff, Mailing):
    def title(self) -> str:
        return _("E-mailing notices of new prices")

    def finish(self, results: list[Mailed], context: Context) -> Outcome:
        outcome = super().finish(results, context)
        return self._conclude(outcome, context, printed=()) if self.ids else outcome
