from datetime import date
from decimal import Decimal
from io import BytesIO

import pdfplumber
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from billing.statements.operations.annex import group_averages
from common.errors import Refused
from tests.billing.helpers import FEBRUARY, correct, issue, set_reading
from tests.billing.statements.reading import printed, text_of
from tests.factories import CustomerFactory, TariffGroupFactory, metered_point

DECEMBER = date(2025, 12, 1)


@pytest.fixture
def last_december(company, customer):
    """The customer drew 50 GJ in December 2025 and a neighbour 25. Gives the customer's meter."""
    TariffGroupFactory(
        version__company=company, version__decision=None, version__introduced_on=DECEMBER
    )
    days = date(2025, 11, 30), date(2025, 12, 31), date(2026, 1, 31)
    meters = [
        metered_point(each, dict(zip(days, values, strict=True)), valid_from=DECEMBER)[1]
        for each, values in (
            (customer, (0, 50, 150)),
            (CustomerFactory(company=company, code="Z"), (0, 25, 30)),
        )
    ]
    issue(company, DECEMBER)
    return meters[0]


def picture(kind="PNG"):
    file = BytesIO()
    Image.new("RGB", (900, 300), "red").save(file, kind)
    return SimpleUploadedFile("logo", file.getvalue())


def pictures_in(statement):
    with pdfplumber.open(BytesIO(printed(statement))) as pdf:
        return len(pdf.pages[0].images)


def test_the_balance_at_issue_leaves_out_the_document_itself(company, customer, meter):
    issue(company)
    company.payments.create(reference="1", paid_on=date(2026, 3, 1), amount=423, customer=customer)
    assert "bez tego dokumentu: 12 000,00 zł do zapłaty" in text_of(*issue(company, FEBRUARY))


def test_last_years_consumption_stands_beside_the_groups_average(company, last_december):
    statement = issue(company)[0]

    assert [gj and Decimal(gj) for gj in statement.annex["heat"]] == [*[None] * 11, 50, 100]
    text = text_of(statement)
    assert "Państwa zużycie (1 z 12 mies.) 50,000 GJ Średnia w grupie A 37,500 GJ" in text


def test_averages_are_summed_once_and_again_after_a_correction(
    company, last_december, django_assert_num_queries
):
    group_averages(company, 2025)
    with django_assert_num_queries(2):
        assert group_averages(company, 2025) == {"A": "37.500"}

    set_reading(last_december, date(2025, 12, 31), 40)
    [correction] = correct(company, DECEMBER)

    assert group_averages(company, 2025) == {"A": "32.500"}
    assert Decimal(correction.annex["heat"][-1]) == 40


def test_a_document_keeps_the_letterhead_it_was_issued_with(clerk, company, meter):
    url = reverse("admin:letterhead", args=[company.pk])
    clerk.post(url, {"footer": "Pogotowie 993", "logo": picture("JPEG")})
    [january] = issue(company)
    clerk.post(url, {"footer": "Nowa stopka", "remove_logo": "on"})
    [february] = issue(company, FEBRUARY)

    assert "Pogotowie 993" in text_of(january)
    assert "Nowa stopka" in text_of(february)
    assert pictures_in(january) == pictures_in(february) + 1
    with pytest.raises(Refused):
        company.letterheads.last().save()


def test_a_new_footer_keeps_the_logo(clerk, company):
    url = reverse("admin:letterhead", args=[company.pk])
    clerk.post(url, {"logo": picture()})
    page = clerk.post(url, {"footer": "Stopka"}, follow=True)
    assert "data:image/png" in page.text
    assert company.letterheads.first().footer == "Stopka"


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        ({"logo": SimpleUploadedFile("logo.png", b"no picture")}, "PNG or JPEG picture"),
        ({"footer": "1\n2\n3\n4"}, "at most 3 lines"),
    ],
)
def test_a_letterhead_that_would_not_print_is_refused(clerk, company, fields, error):
    assert error in clerk.post(reverse("admin:letterhead", args=[company.pk]), fields).text
    assert not company.letterheads.exists()
