"""Versions as they stand in their tables, and as submissions keep them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet

from decisions.models.companies import Company
from decisions.models.decisions import Decision
from tariffs.models.prices import ConnectionFee, PriceLink, TariffGroup
from tariffs.models.submissions import Submission
from tariffs.models.versions import TariffVersion
from tariffs.rules.copies import Copy
from tariffs.rules.fees import Fee
from tariffs.rules.prices import PRICE_COLUMNS, Charge, Group, Link, LinkMode, PriceList


def groups_as_approved(
    company_ids: Collection[int], among: QuerySet[TariffVersion] | None = None
) -> dict[int, dict[str, Group]]:
    """By version. One that was approved here has its submission's, whatever its rows now say."""
    versions = TariffVersion.objects.all() if among is None else among
    groups = _stored_groups(versions.filter(company__in=company_ids))
    for pk, (_submission, copy) in approved_copies(company_ids).items():
        rows = {symbol: group.id for symbol, group in groups[pk].items()}
        groups[pk] = {s: replace(group, id=rows.get(s, 0)) for s, group in copy.groups.items()}
    return groups


def fees_as_approved(company_id: int) -> dict[int, Sequence[Fee]]:
    fees = _stored_fees(TariffVersion.objects.filter(company=company_id))
    for pk, (_submission, copy) in approved_copies([company_id]).items():
        rows = {fee.pipe: fee.id for fee in fees[pk]}
        fees[pk] = [replace(fee, id=rows.get(fee.pipe, 0)) for fee in copy.fees]
    return dict(fees)


def billed_from_rows() -> QuerySet[TariffVersion]:
    """All but those that are billed from an approved submission."""
    accepted = Submission.objects.filter(verdict=Submission.Verdict.ACCEPTED)
    return TariffVersion.objects.exclude(
        lock=TariffVersion.Lock.APPROVED, decision__in=accepted.values("decision")
    )


def approved_copies(company_ids: Collection[int]) -> dict[int, tuple[Submission, Copy]]:
    """By the version's id."""
    accepted = Submission.objects.filter(
        decision__company__in=company_ids,
        decision__outcome=Decision.Outcome.APPROVED,
        verdict=Submission.Verdict.ACCEPTED,
    )
    latest = list({each.decision_id: each for each in accepted}.values())
    codes = _codes_of_today(latest)
    return {
        copy.id: (submission, copy)
        for submission in latest
        for copy in copies_in(submission, codes)
    }


def copies_in(submission: Submission, codes: dict[int, str] | None = None) -> list[Copy]:
    """The version first, and each stage after the one that it follows."""
    codes = _codes_of_today([submission]) if codes is None else codes
    today = {old: codes.get(pk, old) for old, pk in submission.content["suppliers"].items()}
    return [Copy.from_json(each, today) for each in submission.content["versions"]]


def content_of(copies: Sequence[Copy]) -> dict[str, Any]:
    linked = Company.objects.filter(code__in={code for copy in copies for code in copy.suppliers})
    return {
        "versions": [copy.to_json() for copy in copies],
        "suppliers": dict(linked.values_list("code", "pk")),
    }


def stored_copies(versions: QuerySet[TariffVersion]) -> dict[int, Copy]:
    groups, fees = _stored_groups(versions), _stored_fees(versions)
    texts: defaultdict[int, dict[str, tuple[str, str]]] = defaultdict(dict)
    for pk, symbol, area, description in TariffGroup.objects.filter(
        version__in=versions
    ).values_list("version_id", "symbol", "area", "description"):
        texts[pk][symbol] = area, description
    rows = versions.order_by("pk").values_list("pk", "name", "series", "amends", "follows")
    return {
        pk: Copy(pk, name, series, amends, follows, groups[pk], tuple(fees[pk]), texts[pk])
        for pk, name, series, amends, follows in rows
    }


def with_stages(version_id: int, copies: dict[int, Copy]) -> list[Copy]:
    found = [copies[version_id]] if version_id in copies else []
    for copy in found:
        found += [stage for stage in copies.values() if stage.follows == copy.id != stage.id]
    return found


def copies_as_they_stand(version_id: int, company_id: int) -> list[Copy]:
    """The version with its stages. Empty if it has been deleted."""
    return with_stages(version_id, stored_copies(TariffVersion.objects.filter(company=company_id)))


def _codes_of_today(submissions: Iterable[Submission]) -> dict[int, str]:
    ids = {pk for each in submissions for pk in each.content["suppliers"].values()}
    return dict(Company.objects.filter(pk__in=ids).values_list("pk", "code")) if ids else {}


def _stored_fees(versions: QuerySet[TariffVersion]) -> defaultdict[int, list[Fee]]:
    fees = defaultdict(list)
    for version_id, dn, casing, rate, pk in ConnectionFee.objects.filter(
        version__in=versions
    ).values_list("version_id", "dn", "casing", "rate", "pk"):
        fees[version_id].append(Fee(dn, casing, rate, pk))
    return fees


def _stored_groups(versions: QuerySet[TariffVersion]) -> dict[int, dict[str, Group]]:
    links = defaultdict(list)
    for group_id, charge, mode, company, group, weight in PriceLink.objects.filter(
        group__version__in=versions
    ).values_list("group_id", "charge", "mode", "source_company__code", "source_group", "weight"):
        links[group_id].append(Link(Charge(charge), LinkMode(mode), company, group, weight))
    groups: dict[int, dict[str, Group]] = defaultdict(dict)
    for pk, version_id, symbol, kind, *prices in TariffGroup.objects.filter(
        version__in=versions
    ).values_list("pk", "version_id", "symbol", "kind", *PRICE_COLUMNS):
        groups[version_id][symbol] = Group(symbol, PriceList(*prices), kind, tuple(links[pk]), pk)
    return groups
