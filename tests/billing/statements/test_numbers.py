from datetime import date

import pytest
from django.urls import reverse

from billing.receivables.rules.matching import numbers_in
from billing.statements.models.series import NumberStart
from billing.statements.queries.verification import company_faults
from common.errors import Refused
from tests.billing.helpers import FEBRUARY, change, correct, draft, issue, run, set_reading
from tests.factories import CustomerFactory, metered_point
from tests.tables.helpers import counts, load, stored

MONTHLY = "FV/{number:1}/{month}/{year}"
IN_FEBRUARY = date(2026, 2, 5)


def starts(company, *rows):
    return "company,kind,year,month,first_number\n" + "".join(f"{company},{row}\n" for row in rows)


def numbers(documents):
    return [each.number for each in documents]


def test_a_monthly_series_goes_on_from_the_old_system_and_then_starts_again(company, meter):
    metered_point(CustomerFactory(company=company))
    change(company, statement_format=MONTHLY, correction_format="K/{number:3}/{year}")
    stored(starts(company, "statement,2026,02,418", "correction,2026,,7"))

    assert numbers(issue(company, on=IN_FEBRUARY)) == ["FV/418/02/2026", "FV/419/02/2026"]
    assert numbers(issue(company, FEBRUARY)) == ["FV/1/03/2026", "FV/2/03/2026"]
    set_reading(meter, date(2026, 2, 28), 1170)
    assert numbers(correct(company, FEBRUARY)) == ["K/007/2026"]
    assert list(company_faults(company)) == []

    NumberStart.objects.filter(month=2).update(first_number=417)
    assert list(company_faults(company)) == [
        f"{company}: There is a gap in the numbers before FV/418/02/2026."
    ]


def test_a_start_can_change_only_until_its_series_is_used(company, meter, clerk):
    stored(starts(company, "statement,2026,,40"))
    assert counts(stored(starts(company, "statement,2026,,50"))) == (0, 1, 0)
    assert numbers(issue(company)) == ["2026/000050"]

    assert counts(stored(starts(company, "statement,2026,,50"))) == (0, 0, 1)
    assert (
        "has begun here with 2026/000050" in load(starts(company, "statement,2026,,60")).errors[0]
    )
    url = reverse("admin:billing_numberstart_delete", args=[NumberStart.objects.get().pk])
    assert clerk.post(url, {"post": "yes"}).status_code == 403
    assert numbers(issue(company, FEBRUARY)) == ["2026/000051"]


def test_a_start_that_comes_after_the_first_document_is_refused(company, statement):
    assert "has begun here with 2026/000001" in load(starts(company, "statement,2026,,9")).errors[0]


@pytest.mark.parametrize(
    "row, words",
    [
        ("statement,2026,2,9", "is yearly"),
        ("statement,2026,13,9", "12"),
        ("statement,26,,9", "2000"),
        ("statement,2026,,0", "1"),
        ("receipt,2026,,9", "statement, correction"),
    ],
)
def test_a_bad_start_is_refused(company, row, words):
    assert words in load(starts(company, row)).errors[0]


def test_a_start_is_not_passed_over_when_the_format_becomes_monthly(company, meter):
    stored(starts(company, "statement,2026,,50"))
    change(company, statement_format=MONTHLY)

    status, said = run("bill", f"--company={company}", "--month=2026-01", "--issue")

    assert (status, "does not fit the format" in said) == (1, True)


@pytest.mark.parametrize(
    "before, after",
    [
        ({"statement_format": "FV/{number:1}/03/{year}"}, {"statement_format": MONTHLY}),
        ({}, {"statement_format": "K/{year}/{number}", "correction_format": "{year}/{number}"}),
    ],
)
def test_a_changed_format_never_repeats_a_number(company, meter, before, after):
    change(company, **before)
    (first,) = issue(company)
    change(company, **after)
    set_reading(meter, date(2026, 1, 31), 1090)

    for command in (("correct", "--month=2026-01", "--reason=x"), ("bill", "--month=2026-02")):
        _status, said = run(*command, f"--company={company}", "--issue", "--date=2026-03-05")
        if f"already has the number {first.number}" in said:
            break
    else:
        pytest.fail("Neither step was refused.")
    assert company.statements.filter(number=first.number).count() == 1
    assert [fault for fault in company_faults(company) if "gap" in fault] == []


def test_a_series_goes_on_where_it_stopped_when_its_format_comes_back(company, meter):
    issue(company)
    change(company, statement_format=MONTHLY)
    assert numbers(issue(company, FEBRUARY)) == ["FV/1/03/2026"]
    change(company, statement_format="{number:2}/{year}")
    set_reading(meter, date(2026, 3, 31), 1200)

    assert numbers(issue(company, date(2026, 3, 1))) == ["02/2026"]
    assert list(company_faults(company)) == []


@pytest.mark.parametrize(
    "pattern",
    [
        *("{number}/{month}", "{year}/{number:0}", "{year}/{number:x}", "{year.real}/{number}"),
        *("{year}/{month}/{month}/{number}", "{year}/{number}/{number:1}", "K/{year}/{number:6}"),
    ],
)
def test_a_bad_format_is_refused(company, pattern):
    with pytest.raises(Refused):
        change(company, statement_format=pattern)


def test_the_issuing_page_shows_the_old_series(company, meter, clerk):
    change(company, statement_format=MONTHLY)
    stored(starts(company, "statement,2026,2,418"))
    draft(company)

    url = reverse("admin:issue_month", args=[company.runs.get().pk])

    assert "FV/418/02/2026" in clerk.get(url, {"issued_on": "2026-02-05"}).text


@pytest.mark.parametrize(
    "pattern, title, is_named",
    [
        (MONTHLY, "za fv 5-02-2026", True),
        (MONTHLY, "FV/15/02/2026", False),
        ("{number:1}/{month}/{year}", "faktura 5/02/2026", True),
        ("{number:1}/{month}/{year}", "wpłata z 5.02.2026", False),
    ],
)
def test_a_title_names_a_short_number(pattern, title, is_named):
    number = pattern.replace("{number:1}/{month}/{year}", "5/02/2026")

    assert (number in numbers_in(title, [pattern])) is is_named
