import csv
from datetime import date
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from common.phrases import say
from decisions.roles import Role
from tariffs.queries.reviews import findings_of
from tests.decisions.people import person
from tests.factories import (
    ConnectionFeeFactory,
    DecisionFactory,
    LicenceFactory,
    PriceLinkFactory,
    SupplierPriceFactory,
    TariffGroupFactory,
)
from tests.tariffs.helpers import approve


@pytest.fixture
def group(version):
    for kind in ("generation", "distribution", "trade"):
        LicenceFactory(company=version.company, kind=kind)
    return version.groups.get()


def found(version, check, user=None):
    return [
        (finding.group, finding.severity, say(finding.note).replace("\u00a0", " "))
        for finding in findings_of(version, user=user)
        if finding.check == check
    ]


def blend(group, source, weight, company=None):
    company = company or group.version.company
    PriceLinkFactory(
        group=group, mode="blend", source_company=company, source_group=source, weight=weight
    )


def test_the_published_tariffs_have_exactly_five_wrong_instalments(published):
    output = StringIO()
    with pytest.raises(SystemExit) as exit_:
        call_command("check_tariffs", stdout=output)
    rows = list(csv.DictReader(StringIO(output.getvalue())))

    assert exit_.value.code == 3
    assert list(rows[0]) == ["company", "tariff", "group", "check", "severity", "message"]
    assert sorted((r["company"], r["group"]) for r in rows if r["check"] == "instalment") == [
        ("FORTUM", "C.1.A"),
        *(("MZEC-KK", symbol) for symbol in ("B2", "Cgr2", "Ci2", "D2")),
    ]
    assert {(r["company"], r["severity"]) for r in rows if r["check"] == "connection_rates"} == {
        ("FORTUM", "note"),
        ("MZEC-KK", "note"),
    }
    assert not {"weights", "cycle", "window", "licence"} & {row["check"] for row in rows}


def test_a_sound_tariff_gives_only_the_header(group):
    output = StringIO()
    call_command("check_tariffs", company=group.version.company.code, stdout=output)
    assert output.getvalue().split() == ["company,tariff,group,check,severity,message"]


def test_an_unknown_company_is_refused(db):
    with pytest.raises(CommandError, match="no company NIEMA"):
        call_command("check_tariffs", company="NIEMA")


def test_a_missing_heat_price_is_an_error_and_a_missing_carrier_price_a_warning(version):
    TariffGroupFactory(version=version, symbol="B", heat=None)
    TariffGroupFactory(version=version, symbol="C", carrier=None)
    heat, carrier = found(version, "unbillable")
    assert heat[:2] == ("B", "error") and "heat price" in heat[2]
    assert carrier[:2] == ("C", "warning")


def test_wrong_weights_are_found_once_even_in_a_source(version):
    source = TariffGroupFactory(version=version, symbol="Z", kind="source")
    blend(source, "A", Decimal("0.9"))
    blend(TariffGroupFactory(version=version, symbol="B"), "Z", 1)
    assert found(version, "weights") == [
        ("Z", "error", "The weights in group Z (heat price) sum to 0,9, not to 1.")
    ]


def test_a_cycle_is_found_even_behind_a_missing_price(version, group):
    other = TariffGroupFactory(version=version, symbol="B")
    for one, source in ((group, "B"), (other, "A")):
        PriceLinkFactory(group=one, mode="blend", weight=Decimal("0.5"))
        blend(one, source, Decimal("0.5"))
    [(_group, severity, message)] = found(version, "cycle")
    assert severity == "error" and "A → B → A" in message


def test_a_printed_result_is_compared_with_its_formula_but_an_input_is_not(version, group):
    TariffGroupFactory(version=version, symbol="Z", heat=Decimal(40))
    for symbol, printed, first in (("OK", 50, "A"), ("BAD", 51, "A"), ("SELF", 70, "SELF")):
        blended = TariffGroupFactory(version=version, symbol=symbol, heat=Decimal(printed))
        blend(blended, first, Decimal("0.5"))
        blend(blended, "Z", Decimal("0.5"))
    [(symbol, _severity, message)] = found(version, "blend_result")
    assert symbol == "BAD" and "51,00" in message and "50,00" in message


def test_supplier_prices_must_cover_the_whole_term(version, group):
    supplier = PriceLinkFactory(group=group).source_company
    assert [row[1] for row in found(version, "supplier_prices")] == ["error"]

    prices = {"company": version.company, "supplier": supplier}
    SupplierPriceFactory(**prices, valid_until=date(2026, 6, 30))
    [(_group, severity, message)] = found(version, "supplier_prices")
    assert severity == "warning" and "end on 30 Jun 2026" in message

    SupplierPriceFactory(**prices, valid_from=date(2026, 7, 1), valid_until=date(2026, 12, 31))
    assert found(version, "supplier_prices") == []


def test_the_regulator_sees_no_finding_that_rests_on_supplier_prices(version, group):
    row = SupplierPriceFactory(company=version.company, valid_until=date(2026, 6, 30))
    blend(group, "S", 1, company=row.supplier)
    assert {f.check for f in findings_of(version, user=None)} == {"supplier_prices", "blend_result"}
    assert findings_of(version, user=person(Role.REGULATOR)) == []


@pytest.mark.parametrize(
    ("heat", "flagged"), [("600", True), ("6", True), ("90.01", True), ("90", False), ("30", False)]
)
def test_a_price_more_than_half_away_from_the_previous_is_a_jump(draft, heat, flagged):
    draft.groups.update(heat=Decimal(heat))
    assert bool(found(draft, "price_jump")) == flagged


def test_a_connection_rate_can_slip_too(draft):
    draft.connection_fees.update(rate=Decimal(2720))
    assert "DN 32" in found(draft, "price_jump")[0][2]


def test_a_rate_that_falls_with_the_diameter_is_a_note(version):
    ConnectionFeeFactory(version=version, dn=40, rate=Decimal(271))
    assert [row[1] for row in found(version, "connection_rates")] == ["note"]


@pytest.mark.parametrize(
    ("day", "reason", "severities"),
    [
        (date(2025, 12, 23), "", ["error"]),
        (date(2025, 12, 24), "", ["warning"]),
        (date(2025, 12, 25), "", []),
        (date(2026, 1, 24), "", []),
        (date(2026, 1, 25), "awaria systemu", ["warning"]),
    ],
)
def test_an_introduction_outside_the_window_stays_a_finding(version, day, reason, severities):
    version.introduced_on, version.window_reason = day, reason
    version.save()
    assert [row[1] for row in found(version, "window")] == severities


def test_a_decision_with_no_publication_date_is_a_finding(draft):
    approve(draft, published_on=None)
    assert len(found(draft, "unpublished")) == 1


@pytest.mark.parametrize(("day", "count"), [(date(2026, 10, 31), 0), (date(2026, 11, 1), 1)])
def test_an_application_is_due_two_months_before_the_end(version, draft, day, count):
    approve(draft, opened_on=day)
    assert len(found(draft, "late_application")) == count
    assert found(version, "late_application") == []


def test_a_late_application_with_no_draft_is_a_finding_of_the_ending_tariff(version):
    pending = dict.fromkeys(["decided_on", "delivered_on", "published_on"])
    DecisionFactory(company=version.company, opened_on=date(2026, 12, 1), outcome="", **pending)
    assert "due by 31 Oct 2026" in found(version, "late_application")[0][2]


def test_a_licence_that_ends_within_the_term_is_a_finding(version, group):
    version.company.licences.filter(kind="distribution").update(valid_until=date(2026, 5, 31))
    [(_group, _severity, message)] = found(version, "licence")
    assert "distributing" in message and "1 Jun 2026" in message


def test_a_small_company_with_no_decision_needs_no_licence(db):
    assert found(TariffGroupFactory(version__decision=None).version, "licence") == []
