"""A utility and its regulator, who do everything through pages and imports.

Tariff II, with heat at 60 zł, ends with 2026. Draft III asks for 70 zł, and a customer draws
100 GJ in January 2027.
"""

import html
from datetime import date
from decimal import Decimal

from django.test import Client

from billing.month_end.jobs import bill_month
from billing.statements.models.statements import Statement
from common.admin.links import admin_url, change_url
from decisions.roles import Role
from tariffs.operations.drafts import copy_version
from tariffs.queries.reviews import findings_of
from tests import factories as make
from tests.decisions.people import person
from tests.forms import open_form, send_form
from tests.tables.helpers import load
from tests.tariffs.helpers import page, send_cells

TODAY, JANUARY = date(2027, 2, 10), date(2027, 1, 1)
NUMBER = "OŁO.4210.7.2026"


def words(response):
    return " ".join(html.unescape(response.text).replace("\u00a0", " ").split())


class Desk:
    def __init__(self, user):
        self.user, self.client = user, Client()
        self.client.force_login(user)

    def read(self, url):
        response = self.client.get(url, follow=True)
        assert response.status_code == 200
        return words(response)

    def open(self, url):
        return open_form(self.client, url)

    def send(self, url, **typed):
        return words(send_form(self.client, url, **typed))

    def step(self, name, row, /, **typed):
        return self.send(page(name, row), **typed)

    def edit(self, row, **typed):
        return self.send(change_url(row), **typed)

    def add(self, model, **typed):
        return self.send(admin_url(model, "add"), **typed)

    def delete(self, row):
        return self.client.post(admin_url(row, "delete", row.pk), {"post": "yes"})

    def load(self, *contents, **options):
        return load(*contents, user=self.user, **options)


class Office:
    def __init__(self, *, with_regulator=True):
        self.company = make.CompanyFactory(code="CIEP")
        self.licence = make.LicenceFactory(company=self.company)
        make.LicenceFactory(company=self.company, kind="distribution")
        self.old = make.TariffVersionFactory(company=self.company, name="II")
        make.TariffGroupFactory(version=self.old)
        make.ConnectionFeeFactory(version=self.old)
        self.draft = copy_version(source=self.old, name="III")
        self.draft.groups.update(heat=Decimal("70.00"))
        readings = {date(2026, 12, 31): 1000, date(2027, 1, 31): 1100}
        make.metered_point(make.CustomerFactory(company=self.company), readings, valid_from=JANUARY)
        self.officer = Desk(person(Role.TARIFF_OFFICER, self.company, username="taryfy"))
        self.regulator = Desk(person(Role.REGULATOR, username="ure")) if with_regulator else None
        self.case = None

    def refresh(self):
        for row in filter(None, (self.draft, self.case, self.licence)):
            row.refresh_from_db()

    def apply(self, day="2026-10-20", **typed):
        said = self.officer.step("submit_tariff", self.draft, day=day, **typed)
        self.draft.refresh_from_db()
        self.case = self.draft.decision
        return said

    def approve(self, **typed):
        usual = {"day": "2026-12-01", "number": NUMBER}
        said = self.regulator.step("approve_case", self.case, **usual | typed)
        self.refresh()
        return said

    def refuse(self, **typed):
        usual = {"day": "2026-12-01", "number": NUMBER, "grounds": "Koszty są zawyżone."}
        said = self.regulator.step("refuse_case", self.case, **usual | typed)
        self.refresh()
        return said

    def publish(self):
        self.regulator.step("record_publication", self.case, day="2026-12-02")
        self.refresh()

    def introduce(self, day="2027-01-01", **typed):
        said = self.officer.step("introduce_tariff", self.draft, day=day, **typed)
        self.refresh()
        return said

    def bring_into_force(self):
        self.apply()
        self.approve()
        self.publish()
        self.introduce()
        assert (self.draft.introduced_on, self.draft.lock) == (JANUARY, "approved")

    def type_heat(self, text, **fields):
        cells = {(self.draft.groups.get(symbol="A"), "heat"): (str(self.heat), text)}
        return send_cells(self.officer.client, self.draft, cells, **fields)

    @property
    def heat(self):
        return self.draft.groups.get(symbol="A").heat.amount

    def bill(self, issued_on=None):
        """January's statement, or None if it is held."""
        bill_month(company=self.company, month=JANUARY, issued_on=issued_on)
        return Statement.objects.filter(company=self.company).exclude(status="held").first()

    def billed_heat(self):
        return self.bill().lines.get(charge="heat").unit_price

    def errors(self, version=None):
        found = findings_of(version or self.draft, user=None)
        return [finding.note.code for finding in found if finding.severity == "error"]

    def case_page(self, desk=None):
        return (desk or self.regulator).read(self.case.get_absolute_url())
