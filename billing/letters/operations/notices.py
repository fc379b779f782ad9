from datetime import date

from django.db import transaction

from common.locking import lock
from common.users import SiteUser
from tariffs.models.versions import TariffVersion


@transaction.atomic
def record_notice(*, tariff: TariffVersion, day: date, user: SiteUser | None = None) -> date:
    """Meet the `customer_notice` deadline. An earlier day on record stays, and is returned."""
    lock(TariffVersion.objects.filter(pk=tariff.pk))
    tariff.refresh_from_db()
    if tariff.notice_sent_on is None:
        tariff.notice_sent_on = day
        tariff._history_user = user  # type: ignore[attr-defined]
        tariff.save(update_fields=["notice_sent_on"])
    return tariff.notice_sent_on
