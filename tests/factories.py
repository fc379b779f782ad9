"""Made-up rows. Prices are round: 10 000 zł/MW a month, 60 zł/GJ, 3 000 zł/MW and 15 zł/GJ."""

from datetime import date
from decimal import Decimal

import factory
from django.contrib.auth.models import Permission, User
from factory import SelfAttribute, Sequence, SubFactory
from factory.django import DjangoModelFactory

from billing.supply.models.customers import Customer, Point, Terms
from billing.supply.models.meters import Installation, Meter, Reading
from decisions.models.companies import Company, Membership
from decisions.models.decisions import Decision
from decisions.models.licences import Licence
from tariffs.models.prices import ConnectionFee, PriceLink, SupplierPrice, TariffGroup
from tariffs.models.versions import TariffVersion


class CompanyFactory(DjangoModelFactory):
    class Meta:
        model = Company

    code = Sequence("FIRMA{}".format)
    name = Sequence("Ciepłownia Testowa {} Sp. z o.o.".format)
    nip = "9990000014"
    street = "ul. Ciepła 1"
    postcode = "00-001"
    city = "Przykładowo"
    bank_account = "42999900030000000000000001"


class UserFactory(DjangoModelFactory):
    """`companies` are those the user works for; `apps`, those in which they may do anything."""

    class Meta:
        model = User
        skip_postgeneration_save = True

    username = Sequence("user{}".format)
    is_staff = True

    @factory.post_generation
    def companies(self, create, companies):
        for company in companies or ():
            Membership.objects.create(user=self, company=company)

    @factory.post_generation
    def apps(self, create, labels):
        permissions = Permission.objects.filter(content_type__app_label__in=labels or ())
        self.user_permissions.set(permissions.exclude(codename__in=["regulate", "administer"]))


class LicenceFactory(DjangoModelFactory):
    class Meta:
        model = Licence

    company = SubFactory(CompanyFactory)
    number = Sequence("WCC/{}/TEST".format)
    kind = Licence.Kind.GENERATION
    granted_on = date(2008, 6, 1)


class DecisionFactory(DjangoModelFactory):
    class Meta:
        model = Decision

    company = SubFactory(CompanyFactory)
    number = Sequence("TST.4210.{}.2025".format)
    office = "Łódź"
    opened_on = date(2025, 10, 1)
    outcome = Decision.Outcome.APPROVED
    decided_on = date(2025, 12, 9)
    delivered_on = published_on = date(2025, 12, 10)
    valid_months = 12


class TariffVersionFactory(DjangoModelFactory):
    """In force through 2026."""

    class Meta:
        model = TariffVersion

    company = SubFactory(CompanyFactory)
    name = Sequence("T{}".format)
    decision = SubFactory(DecisionFactory, company=SelfAttribute("..company"))
    introduced_on = date(2026, 1, 1)


class TariffGroupFactory(DjangoModelFactory):
    class Meta:
        model = TariffGroup

    version = SubFactory(TariffVersionFactory)
    symbol = "A"
    area = "Przykładowo"
    capacity_year = Decimal("120000.00")
    capacity_month = Decimal("10000.00")
    heat = Decimal("60.00")
    carrier = Decimal("20.00")
    fixed_year = Decimal("36000.00")
    fixed_month = Decimal("3000.00")
    variable = Decimal("15.00")


class PriceLinkFactory(DjangoModelFactory):
    class Meta:
        model = PriceLink

    group = SubFactory(TariffGroupFactory)
    charge = PriceLink.Charge.HEAT
    mode = PriceLink.Mode.ADD
    source_company = SubFactory(CompanyFactory)
    source_group = "S"


class SupplierPriceFactory(DjangoModelFactory):
    class Meta:
        model = SupplierPrice

    company = SubFactory(CompanyFactory)
    supplier = SubFactory(CompanyFactory)
    group = "S"
    valid_from = date(2026, 1, 1)
    capacity_year = Decimal("90000.00")
    heat = Decimal("50.00")


class ConnectionFeeFactory(DjangoModelFactory):
    class Meta:
        model = ConnectionFee

    version = SubFactory(TariffVersionFactory)
    dn = 32
    rate = Decimal("272.00")


class CustomerFactory(DjangoModelFactory):
    class Meta:
        model = Customer

    company = SubFactory(CompanyFactory)
    code = Sequence("K{:04}".format)
    name = Sequence("Wspólnota Testowa nr {}".format)
    nip = "9990000020"
    street = "ul. Przykładowa 2"
    postcode = "00-001"
    city = "Przykładowo"


class PointFactory(DjangoModelFactory):
    class Meta:
        model = Point

    company = SubFactory(CompanyFactory)
    code = Sequence("P{:04}".format)


class TermsFactory(DjangoModelFactory):
    class Meta:
        model = Terms

    customer = SubFactory(CustomerFactory)
    point = SubFactory(PointFactory, company=SelfAttribute("..customer.company"))
    address = "ul. Wzorcowa 1"
    group = "A"
    capacity_mw = Decimal("0.2")
    valid_from = date(2026, 1, 1)


class MeterFactory(DjangoModelFactory):
    class Meta:
        model = Meter

    company = SubFactory(CompanyFactory)
    serial = Sequence("{:08}".format)


class InstallationFactory(DjangoModelFactory):
    class Meta:
        model = Installation

    point = SubFactory(PointFactory)
    meter = SubFactory(MeterFactory, company=SelfAttribute("..point.company"))


class ReadingFactory(DjangoModelFactory):
    class Meta:
        model = Reading

    meter = SubFactory(MeterFactory)
    read_on = date(2026, 1, 31)
    value = Decimal(100)


def utility(**company_fields):
    """A company whose tariff, with group A, is in force through 2026."""
    company = CompanyFactory(**company_fields)
    TariffGroupFactory(version__company=company)
    return company


def metered_point(customer, readings=None, **terms_fields):
    """A point's terms and heat meter. By default it draws 100 GJ in January 2026, then 80."""
    terms = TermsFactory(customer=customer, **terms_fields)
    meter = InstallationFactory(point=terms.point).meter
    if readings is None:
        readings = {date(2025, 12, 31): 1000, date(2026, 1, 31): 1100, date(2026, 2, 28): 1180}
    for day, value in readings.items():
        ReadingFactory(meter=meter, read_on=day, value=Decimal(value))
    return terms, meter
