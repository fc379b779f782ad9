"""One sheet with a row per meter, holding its customer, its point and its last reading."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django.db.models import Model, OuterRef, Subquery
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.moving_in.resources import stages
from billing.supply.models.meters import Installation, Reading
from billing.supply.resources.customers import BarePoints, Customers, Points
from billing.supply.resources.meters import Meters
from billing.supply.resources.reading_layouts import PREVIOUS_HEADINGS, dated_headings
from billing.supply.resources.readings import Readings, RegisterCell
from common.sheets.grid import Grid
from common.tables.blocks import Block, Heading
from common.tables.detection import HEADER_DEPTH
from common.tables.headings import read_headings
from common.tables.layout import lay_out
from common.tables.registry import register
from common.tables.report import SheetReport
from common.tables.run import Options
from common.tables.table import Column, Selection
from common.tables.widgets import Number, Text
from common.users import SiteUser
from decisions.resources.base import CompanyTable, owner

_TERMS, _CUSTOMER = "point__terms__", "point__terms__customer__"


@register
class FlatSheet(CompanyTable):
    """Its own columns only name the headings and the export. The stages read the cells."""

    name = "supplies"
    rank = 125
    in_workbook = False
    stages = (
        *(stages.CustomerStage, BarePoints, stages.TermsStage),
        *(stages.MeterStage, stages.InstallationStage, stages.ReadingStage),
    )
    telltales = ({"customer", "point", "group", "capacity_mw", "meter"},)
    export_ordering = (f"{_CUSTOMER}code", "point__code", "meter__serial")
    informative = ("lp", *PREVIOUS_HEADINGS)
    aliases = {
        **Customers.aliases,
        **Meters.aliases,
        **Points.aliases,
        "street": ("ulica", "ulica i numer", "ulica i nr", "adres odbiorcy"),
        "kind": ("rodzaj licznika", "medium"),
        "installed_on": ("data montażu",),
        "date": (*Readings.aliases["date"], "data ostatniego odczytu"),
        "value": (*Readings.aliases["value"], "ostatni odczyt", "ostatni stan", "last reading"),
    }

    company = owner("meter__company")
    customer = Column(f"{_CUSTOMER}code")
    customer_name = Column(f"{_CUSTOMER}name", column_name="name")
    nip = Column(f"{_CUSTOMER}nip")
    street = Column(f"{_CUSTOMER}street")
    postcode = Column(f"{_CUSTOMER}postcode")
    city = Column(f"{_CUSTOMER}city")
    email = Column(f"{_CUSTOMER}email")
    bank_account = Column(f"{_CUSTOMER}bank_account")
    point = Column("point__code")
    address = Column(f"{_TERMS}address")
    group = Column(f"{_TERMS}group")
    capacity_mw = Column(f"{_TERMS}capacity_mw", Number("MW", factors={"kW": "0.001"}))
    first_day = Column(f"{_TERMS}valid_from", column_name="from", required=False)
    invoice_group = Column(f"{_TERMS}invoice_group")
    meter = Column("meter__serial")
    kind = Column("meter__kind", label=gettext_lazy("measures"))
    unit = Column("meter__unit")
    digits = Column("meter__digits")
    deduct_from = Column(
        "deduct_from__serial", Text(), label=gettext_lazy("deducted from"), required=False
    )
    date = Column("meter__readings__read_on", required=False)
    value = Column("meter__readings__value", RegisterCell(), required=False)

    class Meta:
        model = Installation
        import_id_fields = ("company", "customer", "point", "meter")
        fields = (
            *("company", "customer", "name", "nip", "street", "postcode", "city", "email"),
            *("bank_account", "point", "address", "group", "capacity_mw", "from", "invoice_group"),
            *("meter", "kind", "unit", "digits", "installed_on", "deduct_from", "date", "value"),
        )

    @classmethod
    def title(cls) -> str:
        return _("Customers, points and meters in one sheet")

    @classmethod
    def is_listed_by(cls, model: type[Model]) -> bool:
        return False

    @classmethod
    def permits(cls, user: SiteUser | None, *actions: str) -> bool:
        return all(stage.permits(user, *actions) for stage in cls.stages)

    @classmethod
    def reshape(cls, grid: Grid, options: Options, report: SheetReport) -> Block | None:
        """Before the readings' layouts take it. A heading may be dated: `Stan na 30.06.2026`."""
        for position, (_number, cells) in enumerate(grid.rows[:HEADER_DEPTH]):
            headings = read_headings(cls, cells, options)
            columns = {heading.column for heading in headings}
            if not columns >= cls.telltales[0]:
                continue
            days = {} if columns & {"date", "value"} else dated_headings(headings)
            last = max(days, key=days.__getitem__, default=None)
            headings = [
                replace(each, column="value") if each is last else each for each in headings
            ]
            block = lay_out(grid, cls, position, headings, report)
            if last:
                width = max((len(record.cells) for record in block.records), default=0)
                block.headings["date"] = Heading(width, last.text, "date")
                block.records = list(block.records)
                for record in block.records:
                    record.cells.extend([*[""] * (width - len(record.cells)), days[last]])
            return block
        return None

    def export_values(self, selection: Selection) -> Iterator[dict[str, Any]]:
        """The meters in place, with the terms that go on and the last reading."""
        latest = Reading.objects.filter(meter=OuterRef("meter")).order_by("-read_on")[:1]
        rows = self.select(selection).filter(
            removed_on=None, point__terms__isnull=False, point__terms__valid_until=None
        )
        columns = self.get_export_fields()
        paths = [each.path for each in columns if each.column_name not in ("date", "value")]
        return rows.values(
            *paths, date=Subquery(latest.values("read_on")), value=Subquery(latest.values("value"))
        ).iterator()

    def dehydrate_date(self, values: dict[str, Any]) -> Any:
        return values["date"]

    def dehydrate_value(self, values: dict[str, Any]) -> Any:
        return values["value"]
