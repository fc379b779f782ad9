"""Every address of the admin, as each role, against another company's rows.

Nothing here lists pages or models, so one added later is walked too.
"""

import logging

import pytest
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import User
from django.test import Client

from billing.supply.models.customers import Customer
from common.admin.links import admin_url
from common.models.jobs import Job
from common.tables.exporting import Selection, export_sheet
from common.tables.importing import ImportRefused, import_rows
from common.tables.registry import exportable_by
from decisions.models.base import Owned
from decisions.models.companies import Company
from decisions.roles import COMPANY_ROLES, Role, give_role
from tests.decisions.people import person
from tests.factories import CompanyFactory, CustomerFactory
from tests.roles.walking import autocomplete_queries, choice_fields, routes, text_of
from tests.roles.world import World, guarded_models

pytestmark = [pytest.mark.django_db, pytest.mark.slow]

#: Fields that choose whose published tariff to read, and so may name any company.
PUBLISHERS = {("calculator", "company")}


@pytest.fixture
def other(caplog):
    caplog.set_level(logging.ERROR, "django.request")
    return World("OTHER")


class Visitor:
    """Collects whatever a user gets that they should not."""

    def __init__(self, user, other):
        self.user, self.other, self.leaks = user, other, []
        self.client = Client(raise_request_exception=False)
        self.client.force_login(user)
        self.hidden = {model: list(rows) for model, rows in other.private.items()}
        self.marks = [other.secret]
        if not user.has_perm("decisions.regulate"):
            self.marks.append(other.confidential)
            for model, rows in other.filed.items():
                self.hidden.setdefault(model, []).extend(rows)
        if user.has_perm("decisions.administer"):
            del self.hidden[Company]

    def ask(self, method, url, data=None, *, forbidden=False):
        response = getattr(self.client, method)(url, data)
        where, text = f"{method.upper()} {url} {data or ''}", text_of(response)
        self.leaks += [f"{where} shows {mark}" for mark in self.marks if mark in text]
        if response.status_code >= 500:
            self.leaks.append(f"{where} fails: {response.exc_info[1]!r}")
        # The stock admin answers for a missing row with a redirect to the home page.
        if forbidden and response.status_code < 400 and response.get("Location") != "/admin/":
            self.leaks.append(f"{where} is not refused")
        for name, field in choice_fields(response):
            keys = [row.pk for row in self.hidden.get(field.queryset.model, ())]
            is_public = (response.resolver_match.url_name, name) in PUBLISHERS
            if not is_public and field.queryset.filter(pk__in=keys).exists():
                self.leaks.append(f"{where} offers another company's row as {name}")
        return response

    def walk(self, route):
        if not route.parameters:
            self._walk_list(route)
        elif route.parameters[0] == "job_id":
            job = Job.objects.create(user=self.other.employee, title=self.other.secret, params={})
            self._expect_refusal(route.url(*[job.pk, "file.txt"][: len(route.parameters)]))
        elif route.model is User:
            self._walk_user(route)
        elif route.model:
            for row in self.hidden.get(route.model, ()):
                self._expect_refusal(address(route, row))
            self._walk_published(route)
        else:
            self.leaks.append(f"The walk cannot fill {route.parameters} of {route.name}. Teach it.")

    def _expect_refusal(self, url):
        if self.ask("get", url, forbidden=True).status_code != 403:
            self.ask("post", url, forbidden=True)

    def _walk_list(self, route):
        response = self.ask("get", route.url())
        if response.status_code == 403 or route.name.endswith("_add"):
            return
        company = self.other.company
        if not route.name.endswith("_changelist"):
            self.ask("get", route.url(), {"company": company.pk, "month": "2026-01"})
            return
        narrowed = {"company__id__exact": company.pk} if hasattr(route.model, "company") else {}
        self.ask("get", route.url(), {"q": company.code} | narrowed)
        chosen = [row.pk for row in self.hidden.get(route.model, ())]
        model_admin = admin.site.get_model_admin(route.model)
        for action in model_admin.get_actions(response.wsgi_request) if chosen else ():
            self.ask("post", route.url(), {"action": action, "_selected_action": chosen})

    def _walk_user(self, route):
        if not self.user.has_perm("auth.view_user"):
            self._expect_refusal(route.url(self.other.employee.pk))

    def _walk_published(self, route):
        """Its pages are open to all, and must not lead on to the drafts or the customers."""
        for row in (self.other.published, self.other.published.groups.get()):
            if type(row) is route.model:
                self.ask("get", address(route, row))


def address(route, row):
    if len(route.parameters) == 1:
        return route.url(row.pk)
    return route.url(row.pk, row.history.latest().pk)


def snapshot(world):
    owned = [model for model in apps.get_models() if issubclass(model, Owned)]
    return [list(model.objects.staffed_by(world.employee).values()) for model in owned]


@pytest.mark.parametrize("role", Role)
def test_no_address_shows_or_changes_another_companys_rows(role, other):
    own = [CustomerFactory().company] if role in COMPANY_ROLES else []
    visitor, before = Visitor(person(role, *own), other), snapshot(other)

    for route in routes():
        visitor.walk(route)
    for query in autocomplete_queries():
        visitor.ask("get", "/admin/autocomplete/", query)

    assert not visitor.leaks, "\n".join(visitor.leaks)
    assert snapshot(other) == before


def test_the_pages_of_ones_own_rows_offer_nothing_of_another_company(other):
    own = World("OWN")
    user = person(Role.TARIFF_OFFICER, own.company)
    give_role(user, Role.BILLING_CLERK)
    visitor = Visitor(user, other)

    for route in routes():
        has_no_form = route.name.endswith(("_history", "_delete"))
        if route.parameters and route.model in guarded_models() and not has_no_form:
            visitor.ask("get", address(route, own.row_of(route.model)))

    assert not visitor.leaks, "\n".join(visitor.leaks)


def test_the_regulators_view_of_a_filed_case_leads_to_nothing_private(other):
    visitor = Visitor(person(Role.REGULATOR), other)

    for route in routes():
        for row in other.filed.get(route.model, ()) if route.parameters else ():
            visitor.ask("get", address(route, row))

    assert not visitor.leaks, "\n".join(visitor.leaks)


def test_the_walk_notices_rows_that_are_not_narrowed(other):
    visitor = Visitor(person(Role.AUDITOR, other.company), other)
    customer = other.row_of(Customer)

    visitor.ask("get", admin_url(customer, "changelist"))
    visitor.ask("get", admin_url(customer, "change", customer.pk), forbidden=True)
    visitor.ask("get", "/admin/deadlines/export/")

    found = [leak.split("  ")[-1] for leak in visitor.leaks]
    assert {"shows OTHERPRIVATE", "is not refused", "shows OTHERFILED"} <= set(found)


def test_no_role_exports_another_companys_rows(other):
    for role in Role:
        user = person(role, *([CompanyFactory()] if role in COMPANY_ROLES else []))
        marks = Visitor(user, other).marks
        for table in exportable_by(user):
            rows = repr(list(export_sheet(table, Selection(user=user)).rows))
            assert not [mark for mark in marks if mark in rows], (role, table.name)


@pytest.mark.parametrize(
    ("role", "code", "table", "row"),
    [
        (Role.BILLING_CLERK, "OTHER", "customers", {"customer": "K1", "name": "x"}),
        (Role.TARIFF_OFFICER, "OTHER", "licences", {"number": "L", "kind": "trade"}),
        (Role.TARIFF_OFFICER, "OWN", "customers", {"customer": "K1", "name": "x"}),
        (Role.AUDITOR, "OWN", "licences", {"number": "L", "kind": "trade"}),
        (Role.REGULATOR, "OTHER", "tariffs", {"tariff": "X", "note": "x"}),
        (Role.ADMINISTRATOR, "OTHER", "customers", {"customer": "K1", "name": "x"}),
    ],
)
def test_an_import_needs_the_forms_right_and_the_rows_company(role, code, table, row):
    own, _other = CompanyFactory(code="OWN"), CompanyFactory(code="OTHER")
    user = person(role, *([own] if role in COMPANY_ROLES else []))
    tables = {table: [row | {"company": code}]}

    with pytest.raises(ImportRefused):
        import_rows(tables, source="file", user=user)
    assert import_rows(tables, source="file", user=None).total("new") == 1
