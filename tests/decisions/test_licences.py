from datetime import date

import pytest

from common.errors import Refused
from decisions.operations.licences import amend_licence, extend_licence, revoke_licence
from decisions.roles import Role
from tests.decisions.people import person
from tests.factories import LicenceFactory

pytestmark = pytest.mark.django_db

DAY = date(2025, 3, 3)


@pytest.fixture
def licence():
    return LicenceFactory(valid_until=date(2025, 12, 31))


def take(client, licence, step, **values):
    client.force_login(person(Role.TARIFF_OFFICER, licence.company))
    response = client.post(f"/admin/licences/{licence.pk}/{step}/", values, follow=True)
    licence.refresh_from_db()
    return response


def test_an_extension_moves_the_last_day_and_uses_up_the_application(client, licence):
    take(client, licence, "application", day="1.06.2024")
    assert licence.extension_applied_on == date(2024, 6, 1)

    page = take(client, licence, "extension", day=DAY, valid_until="31.12.2045", number="WCC/1A")

    assert (licence.valid_until, licence.extension_applied_on) == (date(2045, 12, 31), None)
    assert licence.changes.get().previous_until == date(2025, 12, 31)
    assert "WCC/1A" in page.text


def test_an_amendment_is_listed_on_the_licence(client, licence):
    page = take(client, licence, "amendment", day=DAY, description="A second boiler")

    assert "A second boiler" in page.text
    assert licence.valid_until == date(2025, 12, 31)


def test_a_revoked_licence_ends_the_day_before_and_takes_no_more_steps(client, licence):
    take(client, licence, "revocation", day=DAY, revoked_on="2025-04-01")

    assert licence.as_permit().last_day == date(2025, 3, 31)
    with pytest.raises(Refused, match="has been revoked"):
        extend_licence(licence=licence, day=DAY, valid_until=date(2045, 1, 1))


def test_impossible_changes_leave_nothing_behind(licence):
    with pytest.raises(Refused, match="has to end after"):
        extend_licence(licence=licence, day=DAY, valid_until=date(2025, 6, 30))
    with pytest.raises(Refused, match="before it is granted"):
        amend_licence(licence=licence, day=date(2001, 1, 1), description="x")
    with pytest.raises(Refused, match="before it is granted"):
        revoke_licence(licence=licence, day=DAY, revoked_on=date(2001, 1, 1))
    with pytest.raises(Refused, match="before it would be revoked"):
        revoke_licence(licence=licence, day=DAY, revoked_on=date(2026, 1, 1))

    assert not licence.changes.exists()
