import pytest
from django.db import connection

from billing.statements.models.statements import Statement
from billing.supply.models.customers import Customer, Point
from common.admin.search import search
from tests.factories import CustomerFactory, TermsFactory

pytestmark = pytest.mark.django_db


def names(text):
    return sorted(
        search(Customer.objects.all(), ["name", "=code"], text).values_list("name", flat=True)
    )


def test_every_word_must_be_found_whatever_its_case_polish_letters_included():
    for name in ("Łąka Śląska", "Łąka Górna", "100% ciepła"):
        CustomerFactory(name=name)

    assert names("łąka") == ["Łąka Górna", "Łąka Śląska"]
    assert names("śląska łąka") == ["Łąka Śląska"]
    assert names('"śląska łąka"') == []
    assert names("%") == ["100% ciepła"]


@pytest.mark.parametrize("fetched_keys", [0, 500])
def test_a_row_found_through_several_related_rows_is_listed_once(monkeypatch, fetched_keys):
    monkeypatch.setattr("common.admin.search.FETCHED_KEYS", fetched_keys)
    first = TermsFactory(customer__name="Szkoła", valid_until="2026-01-31")
    TermsFactory(point=first.point, customer=first.customer, valid_from="2026-02-01")
    TermsFactory()

    assert list(search(Point.objects.all(), ["code", "terms__customer__name"], "szko")) == [
        first.point
    ]


@pytest.mark.skipif(connection.vendor != "postgresql", reason="needs PostgreSQL")
def test_postgresql_can_find_a_fragment_of_a_number_by_index(db):
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL enable_seqscan = off; SET LOCAL enable_indexscan = off")

    plan = Statement.objects.filter(number__icontains="1234").order_by().explain()

    assert "billing_statement_number_text" in plan
