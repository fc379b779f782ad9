"""Loads a batch of points with their issued documents, for reconciling."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

from django.db.models import Exists, OuterRef, Q, Subquery, Sum

from billing.statements.models.billed_points import BilledPoint
from billing.statements.models.layouts import IssuedLayout
from billing.statements.models.statements import Statement, StatementLine
from billing.statements.rules.billed import BilledSlice
from billing.statements.rules.reconciliation import Books
from billing.supply.models.customers import Point, Terms
from billing.supply.models.meters import Meter
from billing.supply.models.substations import Building
from billing.supply.queries.points import load_points
from common.amounts import THOUSANDTH
from common.batches import batches
from common.dated import during
from common.fields import in_steps
from common.periods import Period
from decisions.models.companies import Company
from tariffs.models.prices import TariffGroup


def load_books(company: Company, window: Period, point_ids: Collection[int]) -> list[Books]:
    """In the order of the points' codes."""
    codes = Point.objects.filter(pk__in=point_ids).order_by("code").values_list("pk", "code")
    books = {
        pk: Books(point) for pk, point in load_points(company.code, window, dict(codes)).items()
    }
    memberships = Building.objects.filter(
        during(window), Q(point__in=point_ids) | Q(substation__point__in=point_ids)
    )
    buildings = list(memberships.select_related("substation").order_by())
    wanted = {*books, *(row.point_id for row in buildings)}
    slices, free_carrier = _slices(window, wanted), _free_carrier(company, window, wanted)

    for pk, each in books.items():
        each.slices, each.free_carrier = list(slices[pk]), list(free_carrier[pk])
    for row in buildings:
        runs_pipes = row.substation.utility_runs_pipes
        if building := books.get(row.point_id):
            building.fed.append(row.span)
            building.heat_shared += [] if runs_pipes else [row.span]
        if station := books.get(row.substation.point_id):
            station.heat_shared = [window] if runs_pipes else []
            station.slices += [
                each for each in slices[row.point_id] if each.period.first in row.span
            ]
            station.free_carrier += filter(None, map(row.span.overlap, free_carrier[row.point_id]))
    _add_serials(books.values())
    _add_unissued(company, window, books)
    _add_lines(window, [each for each in books.values() if not each.point.occupancy.is_shared])
    return list(books.values())


def _slices(window: Period, point_ids: Collection[int]) -> defaultdict[int, list[BilledSlice]]:
    billed = BilledPoint.objects.filter(
        point__in=point_ids, month__range=(window.first, window.last)
    )
    points: defaultdict[int, dict[str, int]] = defaultdict(dict)
    for statement, code, point in billed.values_list("statement_id", "code", "point_id"):
        points[statement][code] = point
    slices = defaultdict(list)
    for batch in batches(sorted(points)):
        documents = Statement.objects.filter(pk__in=batch).order_by()
        for pk, customer, part, records in documents.values_list(
            "pk", "customer_id", "part", "content__slices"
        ):
            for record in records:
                if point_id := points[pk].get(record["point"]):
                    slices[point_id].append(BilledSlice.of(customer, record, part))
    return slices


def _free_carrier(
    company: Company, window: Period, point_ids: Collection[int]
) -> defaultdict[int, list[Period]]:
    local = TariffGroup.objects.filter(
        version__company=company, version__introduced_on__isnull=False, kind=TariffGroup.Kind.LOCAL
    )
    terms = Terms.objects.filter(
        during(window), point__in=point_ids, group__in=local.values("symbol")
    )
    spans = defaultdict(list)
    for row in terms:
        spans[row.point_id].append(row.span)
    return spans


def _add_serials(books: Collection[Books]) -> None:
    former = defaultdict(set)
    ids = [meter.id for each in books for meter in each.point.meters]
    for pk, serial in Meter.history.filter(id__in=ids).order_by().values_list("id", "serial"):
        former[pk].add(serial)
    for each in books:
        meters = each.point.meters
        each.serials = {old: meter.serial for meter in meters for old in former[meter.id]} | {
            meter.serial: meter.serial for meter in meters
        }


def _add_unissued(company: Company, window: Period, books: Mapping[int, Books]) -> None:
    waiting = company.statements.filter(
        month__range=(window.first, window.last),
        status__in=(Statement.Status.DRAFT, Statement.Status.HELD),
        revision=0,
    ).exclude(part=Statement.Part.ALL)
    layouts = IssuedLayout.objects.filter(customer=OuterRef("customer"), month=OuterRef("month"))
    rows = waiting.filter(Exists(layouts)).annotate(groups=Subquery(layouts.values("groups")))
    for customer, month, part, own, groups in rows.order_by().values_list(
        "customer_id", "month", "part", "invoice_group", "groups"
    ):
        for point, group in groups.items():
            if group == own and int(point) in books:
                books[int(point)].unissued.add((customer, month, part))


def _add_lines(window: Period, books: Collection[Books]) -> None:
    named = {(customer, code): each for each in books for customer, code in _names(each)}
    documents = Statement.objects.filter(
        customer__in={customer for customer, _code in named},
        month__range=(window.first, window.last),
        issued_on__isnull=False,
    )
    sums = (
        StatementLine.objects.filter(statement__in=documents.values("pk"), is_usage=True)
        .order_by()
        .values_list("statement__customer_id", "point")
        .annotate(heat=Sum(in_steps("quantity", THOUSANDTH)))
    )
    for customer, code, heat in sums:
        if each := named.get((customer, code)):
            so_far = each.heat_on_lines.get(customer, 0)
            each.heat_on_lines[customer] = so_far + int(heat) * THOUSANDTH


def _names(books: Books) -> Iterator[tuple[int, str]]:
    """Each customer with each code under which its documents have the point."""
    return ((billed.customer_id, billed.record["point"]) for billed in books.slices)
