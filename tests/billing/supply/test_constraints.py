from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction

from billing.supply.models.customers import Terms
from tests.factories import (
    CustomerFactory,
    InstallationFactory,
    MeterFactory,
    PointFactory,
    ReadingFactory,
    TermsFactory,
)


@pytest.fixture
def terms(transactional_db):
    return TermsFactory(valid_until=date(2026, 1, 10))


def following(terms, first_day):
    return TermsFactory.build(point=terms.point, customer=terms.customer, valid_from=first_day)


def test_overlapping_terms_are_refused_by_the_form_and_by_the_database(terms):
    overlapping = following(terms, date(2026, 1, 10))

    with pytest.raises(ValidationError, match="overlaps another"):
        overlapping.full_clean()
    with pytest.raises(IntegrityError), transaction.atomic():
        overlapping.save()
    assert Terms.objects.count() == 1


def test_one_transaction_can_move_the_boundary_between_two_periods(terms):
    later = following(terms, date(2026, 1, 11))
    later.save()

    with transaction.atomic():
        Terms.objects.filter(pk=terms.pk).update(valid_until=date(2026, 1, 15))
        Terms.objects.filter(pk=later.pk).update(valid_from=date(2026, 1, 16))

    assert Terms.objects.get(pk=terms.pk).valid_until == date(2026, 1, 15)


def test_a_meter_may_move_on_the_day_it_is_removed_but_not_earlier(transactional_db):
    old = InstallationFactory(removed_on=date(2026, 1, 12))
    point = PointFactory(company=old.point.company)

    with pytest.raises(IntegrityError), transaction.atomic():
        InstallationFactory(meter=old.meter, point=point, installed_on=date(2026, 1, 11))
    InstallationFactory(meter=old.meter, point=point, installed_on=date(2026, 1, 12)).full_clean()


@pytest.mark.parametrize(
    "create",
    [
        lambda: TermsFactory(capacity_mw=-1),
        lambda: TermsFactory(valid_until=date(2025, 1, 1)),
        lambda: MeterFactory(kind="carrier", unit="GJ"),
        lambda: ReadingFactory(value=-1),
        lambda: ReadingFactory.create_batch(2, meter=MeterFactory()),
    ],
)
def test_the_database_refuses_impossible_rows(db, create):
    with pytest.raises(IntegrityError):
        create()


def test_terms_cannot_join_two_companies(db):
    with pytest.raises(ValidationError, match="another company"):
        TermsFactory.build(point=PointFactory(), customer=CustomerFactory()).full_clean()


def test_a_nip_is_stored_as_digits_and_its_checksum_is_checked(db):
    customer = CustomerFactory(nip="PL 749-17-78-645")
    customer.full_clean()
    assert customer.nip == "7491778645"

    customer.nip = "967-000-31-40"
    with pytest.raises(ValidationError, match="checksum"):
        customer.full_clean()
