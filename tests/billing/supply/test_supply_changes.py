from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from billing.supply.models.customers import Terms
from billing.supply.models.meters import Meter
from billing.supply.operations import changes as supply
from common.errors import Refused
from tests.billing.helpers import FEBRUARY, draft
from tests.factories import CustomerFactory, ReadingFactory, metered_point

OPENING = {date(2025, 12, 31): 1000}


@pytest.fixture
def point(customer):
    terms, _meter = metered_point(customer, OPENING)
    return terms.point


@pytest.fixture
def post(admin_client, point):
    def send(page, **data):
        meter = point.installations.get().meter
        if "reading" in data:
            data[f"meter_{meter.pk}"] = data.pop("reading")
        return admin_client.post(reverse(f"admin:{page}", args=[point.pk]), data, follow=True)

    return send


def read(value, serial=None):
    meter = Meter.objects.get(serial=serial) if serial else Meter.objects.get()
    ReadingFactory(meter=meter, read_on=date(2026, 1, 31), value=value)


def test_an_exchange_bills_the_old_meter_and_the_new(company, point, post):
    post(
        "exchange_meter",
        installation=point.installations.get().pk,
        day="12.01.2026",
        final_value="1 040,5",
        serial="NOWY",
        unit="MWh",
        first_value="0",
    )
    read(10, "NOWY")

    assert draft(company)[0].heat_gj == Decimal("76.5")


def test_a_new_capacity_starts_new_terms_and_warns_inside_twelve_months(company, post):
    response = post("change_capacity", first_day="11.01.2026", capacity_mw="0,31", reading="1030")
    read(1100)

    lines = draft(company)[0].lines
    assert list(lines.filter(charge="capacity").values_list("net", flat=True)) == [
        Decimal("645.16"),
        2100,
    ]
    assert list(lines.filter(charge="heat").values_list("quantity", flat=True)) == [30, 70]
    assert "ordered until 31 Dec 2026" in response.text


def test_after_twelve_months_the_capacity_is_free_to_change(point):
    assert supply.capacity_fixed_until(point, date(2027, 1, 1)) is None


def test_a_handover_bills_each_customer_its_own_days(company, post):
    newcomer = CustomerFactory(company=company)
    post("hand_over", first_day="2026-01-21", customer=newcomer.pk, reading="1064")
    read(1100)

    assert [statement.heat_gj for statement in draft(company)] == [64, 36]


def test_a_handover_needs_the_reading_and_a_customer_of_the_same_company(post):
    response = post("hand_over", first_day="2026-01-21", customer=CustomerFactory().pk)

    assert len(response.context["form"].errors) == 2


def test_ending_supply_bills_the_last_days_and_then_nothing(company, point, post):
    post("end_supply", last_day="2026-01-20", reading="1050", remove_meters="on")

    assert draft(company)[0].heat_gj == 50
    assert draft(company, FEBRUARY) == []
    assert point.installations.get().removed_on == date(2026, 1, 20)


def test_a_falling_reading_is_refused_and_nothing_is_changed(point):
    registers = {Meter.objects.get(): Decimal(999)}

    with pytest.raises(Refused, match="showed more"):
        supply.end_supply(
            point=point, last_day=date(2026, 1, 20), registers=registers, remove_meters=False
        )

    assert Terms.objects.get().valid_until is None
