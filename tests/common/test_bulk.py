import pytest

from billing.supply.models.customers import Customer, Point
from common.bulk import insert_rows, instances_of
from common.lookups import MANY
from decisions.models.companies import Company
from tests.factories import CompanyFactory, CustomerFactory


@pytest.mark.parametrize("count", [0, 498, 499, 1000])
def test_rows_go_in_whole_and_in_order_however_they_divide_into_statements(db, count):
    company, codes = CompanyFactory(), [f"P{number}" for number in range(count)]
    insert_rows(Point, ("company", "code"), ((company.pk, code) for code in codes))

    assert list(Point.objects.order_by("pk").values_list("code", flat=True)) == codes


def test_a_long_list_of_ids_finds_what_a_short_one_does(db):
    company = CompanyFactory()
    insert_rows(Point, ("company", "code"), ((company.pk, f"P{number}") for number in range(80)))
    ids = sorted(Point.objects.values_list("pk", flat=True))
    some, owners = ids[:MANY], range(company.pk, company.pk + MANY)

    assert {each.pk for each in Point.objects.filter(pk__in=some)} == set(some)
    assert {each.pk for each in Point.objects.exclude(pk__in=set(some))} == set(ids[MANY:])
    assert Point.objects.filter(pk__in=[None, *map(str, some)]).count() == MANY
    assert Point.objects.filter(company__in=list(owners)).count() == 80
    assert not Point.objects.filter(company__in=[pk + 1 for pk in owners]).exists()
    inner = Point.objects.filter(pk__in=some).values("company")
    assert Company.objects.filter(pk__in=inner).get() == company
    with pytest.raises(ValueError, match="expected a number"):
        Point.objects.filter(pk__in=[*some, "1) OR (1 = 1"])


def test_instances_are_as_a_query_gives_them(db):
    CustomerFactory.create_batch(2)
    rows = Customer.objects.order_by("pk")
    for quick, usual in zip(instances_of(rows), rows, strict=True):
        assert vars(quick) | {"_state": None} == vars(usual) | {"_state": None}
        assert (quick._state.adding, quick._state.db) == (False, "default")
