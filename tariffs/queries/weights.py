"""A version's blends as tables of weights: groups across, sources down."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from tariffs.models.prices import PriceLink
from tariffs.models.versions import TariffVersion
from tariffs.rules.edits import WEIGHT, Address


@dataclass(frozen=True, slots=True)
class WeightRow:
    charge: str
    #: Empty for each group's own printed price.
    source: str
    cells: list[tuple[str, Address, Decimal]]


def load_weight_tables(version: TariffVersion) -> dict[str, list[list[WeightRow]]]:
    """By area. Groups that blend the same sources share a table."""
    links = PriceLink.objects.filter(group__version=version, mode=PriceLink.Mode.BLEND)
    blends: dict[tuple[str, str], dict[tuple[str, str], PriceLink]] = defaultdict(dict)
    for link in links.select_related("group", "source_company"):
        blends[link.group.area, link.group.symbol][link.charge, _source(link, version)] = link
    alike = defaultdict(list)
    for (area, _symbol), blend in blends.items():
        keys = sorted(blend, key=lambda key: (PriceLink.Charge.values.index(key[0]), key[1]))
        alike[area, tuple(keys)].append(blend)
    tables = defaultdict(list)
    for (area, shared), groups in alike.items():
        tables[area].append([_row(key, [blend[key] for blend in groups]) for key in shared])
    return dict(tables)


def _source(link: PriceLink, version: TariffVersion) -> str:
    if link.source_company_id != version.company_id:
        return f"{link.source_company} {link.source_group}"
    return "" if link.source_group == link.group.symbol else link.source_group


def _row(key: tuple[str, str], links: list[PriceLink]) -> WeightRow:
    cells = [(link.group.symbol, Address(link.pk, WEIGHT), link.weight) for link in links]
    return WeightRow(str(PriceLink.Charge(key[0]).label), key[1], cells)
