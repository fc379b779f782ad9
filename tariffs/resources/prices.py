from collections.abc import Iterable
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from common.sheets.grid import Grid
from common.tables.blocks import Block
from common.tables.codes import Code, Reference, Symbol
from common.tables.registry import register
from common.tables.report import SheetReport
from common.tables.run import Options
from common.tables.table import Column, Selection, Table
from common.tables.widgets import Choice, Number
from decisions.access import access_of
from decisions.models.companies import Company
from decisions.resources.base import AnyCompany, CompanyTable, owner
from tariffs.models.prices import ConnectionFee, PriceLink, SupplierPrice, TariffGroup
from tariffs.models.versions import TariffVersion
from tariffs.resources.headings import GROUP_ALIASES, PRICE_ALIASES
from tariffs.resources.printed import read_printed
from tariffs.resources.versions import TARIFF_ALIASES
from tariffs.resources.watched import WatchedTable
from tariffs.rules.prices import PRICE_COLUMNS

PER_YEAR, PER_MONTH = "zł/MW/rok", "zł/MW/m-c"


class SourceGroup(Symbol):
    """Another company's group, as its own tariff or the user's supplier prices spell it."""

    def known(self, scope: Company) -> Iterable[str]:
        groups = TariffGroup.objects.visible_to(self.source.user).filter(version__company=scope)
        bought = SupplierPrice.objects.visible_to(self.source.user).filter(supplier=scope)
        return {*groups.values_list("symbol", flat=True), *bought.values_list("group", flat=True)}


class PriceTable(CompanyTable):
    capacity_year = Column("capacity_year", Number(PER_YEAR))
    capacity_month = Column("capacity_month", Number(PER_MONTH))
    heat = Column("heat", Number("zł/GJ"))
    carrier = Column("carrier", Number("zł/m³"))
    fixed_year = Column("fixed_year", Number(PER_YEAR))
    fixed_month = Column("fixed_month", Number(PER_MONTH))
    variable = Column("variable", Number("zł/GJ"))
    service_year = Column("service_year", Number(PER_YEAR))
    service_month = Column("service_month", Number(PER_MONTH))


class VersionPartTable(WatchedTable):
    company = owner("version__company")
    tariff = Column("version", Reference(TariffVersion, "name"))
    lists = {TariffVersion: "version"}


@register
class Groups(VersionPartTable, PriceTable):
    name = "groups"
    rank = 50
    export_ordering = ("version", "pk")
    aliases = PRICE_ALIASES | {
        "tariff": TARIFF_ALIASES,
        "group": GROUP_ALIASES,
        "area": ("obszar", "lokalizacja"),
        "description": ("opis", "charakterystyka"),
    }

    company = owner("version__company")
    group = Column("symbol", Code("tariff", by="version"))
    kind = Column(
        "kind",
        Choice(network=["sieć", "sieciowa"], local=["lokalna", "lokalne"], source=["źródło"]),
    )

    class Meta:
        model = TariffGroup
        import_id_fields = ("company", "tariff", "group")
        fields = ("company", "tariff", "group", "kind", "area", "description", *PRICE_COLUMNS)

    @classmethod
    def reshape(cls, grid: Grid, options: Options, report: SheetReport) -> Block | None:
        return read_printed(cls, grid, report)


@register
class SupplierPrices(PriceTable):
    name = "supplier_prices"
    rank = 60
    aliases = PRICE_ALIASES | {
        "supplier": ("dostawca", "wytwórca"),
        "group": GROUP_ALIASES,
        "valid_from": ("od", "ważne od", "obowiązuje od", "from"),
        "valid_until": ("do", "ważne do", "obowiązuje do", "until"),
        "note": ("uwagi", "uwaga", "notatka"),
    }

    supplier = Column("supplier", AnyCompany())
    group = Column("group", SourceGroup("supplier"))

    class Meta:
        model = SupplierPrice
        import_id_fields = ("company", "supplier", "group", "valid_from")
        fields = (*import_id_fields, "valid_until", *PRICE_COLUMNS, "note")


@register
class PriceLinks(VersionPartTable):
    name = "price_links"
    rank = 70
    lists = {TariffVersion: "group__version", TariffGroup: "group"}
    aliases = {
        "tariff": TARIFF_ALIASES,
        "group": GROUP_ALIASES,
        "charge": ("opłata", "składnik"),
        "mode": ("tryb", "sposób"),
        "weight": ("waga", "udział"),
    }

    company = owner("group__version__company")
    tariff = Column("group__version", Reference(TariffVersion, "name"))
    group = Column("group", Reference(TariffGroup, "symbol", within="tariff", by="version"))
    charge = Column(
        "charge",
        Choice(
            capacity=["moc"],
            heat=["ciepło"],
            carrier=["nośnik"],
            fixed=["stała"],
            variable=["zmienna"],
            service=["obsługa"],
        ),
    )
    source_company = Column("source_company", AnyCompany())
    source_group = Column("source_group", SourceGroup("source_company"))
    weight = Column("weight", Number(factors={"%": "0.01"}, shown=0))

    class Meta:
        model = PriceLink
        import_id_fields = (
            "company",
            "tariff",
            "group",
            "charge",
            "source_company",
            "source_group",
        )
        fields = (*import_id_fields, "mode", "weight")


@register
class ConnectionFees(VersionPartTable):
    name = "connection_fees"
    rank = 80
    aliases = {
        "tariff": TARIFF_ALIASES,
        "dn": ("średnica", "średnica nominalna", "średnica przyłącza"),
        "casing": ("płaszcz", "rura osłonowa"),
        "rate": ("stawka", "stawka opłaty", "stawka opłaty za przyłączenie"),
    }

    dn = Column("dn", Number("mm"))
    rate = Column("rate", Number("zł/m"))

    class Meta:
        model = ConnectionFee
        import_id_fields = ("company", "tariff", "dn", "casing")
        fields = (*import_id_fields, "rate")


@register
class Suppliers(Table):
    """The other companies that a tariff names, so that its workbook loads where they are unknown.

    It adds the missing ones, and never changes one that exists.
    """

    name = "suppliers"
    rank = 15

    supplier = Column("code", label=_("supplier"))
    supplier_name = Column("name", label=_("supplier's name"))

    class Meta:
        model = Company
        import_id_fields = ("supplier",)
        fields = ("supplier", "supplier_name")

    @classmethod
    def title(cls) -> str:
        return str(_("Suppliers"))

    @classmethod
    def is_listed_by(cls, model: Any) -> bool:
        return False

    @classmethod
    def permits(cls, user: Any, *actions: str) -> bool:
        if "view" in actions:
            return PriceLinks.permits(user, "view", "change")
        return super().permits(user, *actions)

    def get_queryset(self) -> QuerySet:
        return Company.objects.all()

    def may_write(self, row: dict[str, Any], stored: Any) -> bool:
        access = access_of(self.user)
        return access.unlimited or access.administrator

    def import_instance(self, instance: Any, row: dict[str, Any], **kwargs: Any) -> None:
        if instance.pk is None:
            super().import_instance(instance, row)

    def select(self, selection: Selection) -> QuerySet:
        linked = PriceLinks(self.user).select(selection).values("source_company")
        bought = SupplierPrices(self.user).select(selection).values("supplier")
        named = Company.objects.filter(Q(pk__in=linked) | Q(pk__in=bought))
        return named.exclude(pk=selection.company.pk) if selection.company else named
