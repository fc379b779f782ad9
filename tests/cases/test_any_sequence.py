"""Whatever a company's user tries around an approval, only approved prices are billed under it.

The expected prices are read from the regulator's own screen, at the moment of each verdict.
"""

import os
import random
import re
from collections import namedtuple
from decimal import Decimal

import pytest

from common.admin.links import admin_url
from decisions.models.decisions import Decision
from tariffs.models.prices import ConnectionFee, PriceLink, TariffGroup
from tariffs.models.versions import TariffVersion
from tariffs.queries.copies import fees_as_approved
from tests import factories as make
from tests.tables.helpers import exported
from tests.tariffs.helpers import page, send_cells

MOVES_BETWEEN_VERDICTS = 5
MOVES = []
Seen = namedtuple("Seen", "heat rate has_link")


def move(function):
    MOVES.append(function)
    return function


class Attempt:
    def __init__(self, office, seed):
        self.office, self.desk, self.chance = office, office.officer, random.Random(seed)
        self.exports, self.tried = [], []
        self.supplier = make.SupplierPriceFactory(company=office.company).supplier
        self.approved, self.was_billed = {}, False

    def price(self):
        return str(self.chance.randrange(61, 89))

    def reason(self):
        return self.chance.choice(["", "Omyłka", "Omyłka"])

    def version(self):
        others = self.office.company.tariffs.exclude(name="II").order_by("pk")
        return self.chance.choice([self.office.draft, *others])

    def group(self):
        return TariffGroup.objects.filter(version=self.version()).first()

    def insist(self):
        return {"erratum_reason": self.reason(), "confirmed": "on"}

    def load(self, text):
        self.desk.load(text, erratum=self.reason())

    def play(self):
        for _ in range(MOVES_BETWEEN_VERDICTS):
            chosen = self.chance.choice(MOVES)
            self.tried.append(chosen.__name__)
            chosen(self)
            self.office.refresh()
            self.check()

    def on_screen(self, step):
        """By tariff: group A's heat price, the connection rate, and whether heat is passed on."""
        shown = self.office.regulator.read(page(step, self.office.case))
        parts = re.split(r'<h2 class="tf-heading"> Tariff (\S+)', shown)[1:] or ["III", shown]
        seen = {}
        for name, part in zip(parts[::2], parts[1::2], strict=True):
            row = re.search(r'<th scope="row" class="tf-nowrap">A .*?</tr>', part)[0]
            rates = re.search(r"Connection rates, zł/m.*?</tr>", part)[0]
            # Only a formula that differs is shown.
            earlier = seen.get("III") or self.approved.get(name)
            has_link = bool(earlier and earlier.has_link)
            if "new formula" in row:
                has_link = f"{self.supplier.code} S</td></tr>" in part
            heat = re.findall(r"<td.*?</td>", row)[2]
            seen[name] = Seen(_new_figure(heat), _new_figure(rates), has_link)
        return seen

    def check(self):
        statement = self.office.bill()
        lines = list(statement.lines.filter(charge="heat")) if statement else []
        under_decision = {version.name: version.pk for version in self.office.case.tariffs.all()}
        for line in lines:
            if line.priced_by == "CIEP" and line.tariff in under_decision:
                fees = fees_as_approved(self.office.company.pk)[under_decision[line.tariff]]
                has_link = sum(other.first_day == line.first_day for other in lines) > 1
                billed = Seen(line.unit_price, fees[0].rate, has_link)
                assert billed == self.approved.get(line.tariff), " ".join(self.tried)
                self.was_billed = True


def _new_figure(cell):
    figure = re.search(r'<(?:strong|span class="tf-muted")>([\d ,]+)<', cell)[1]
    return Decimal(figure.replace(" ", "").replace(",", "."))


@move
def type_in_grid(at):
    if group := at.group():
        cells = {(group, "heat"): (str(group.heat.amount), at.price())}
        send_cells(at.desk.client, group.version, cells, reason=at.reason(), confirmed="1")


@move
def edit_group(at):
    if group := at.group():
        at.desk.edit(group, heat=at.price(), **at.insist())


@move
def import_price(at):
    at.load(f"company,tariff,group,heat\nCIEP,{at.version().name},A,{at.price()}")


@move
def edit_rate(at):
    if fee := ConnectionFee.objects.filter(version=at.version()).first():
        at.desk.edit(fee, rate=200 + int(at.price()), **at.insist())


@move
def add_link(at):
    if group := at.group():
        link = {"charge": "heat", "mode": "add", "weight": 1, "source_group": "S"}
        at.desk.add(PriceLink, group=group.pk, source_company=at.supplier.pk, **link, **at.insist())


@move
def delete_in_bulk(at):
    model = at.chance.choice([TariffVersion, PriceLink, Decision])
    rows = model.objects.exclude(pk=at.office.old.pk) if model is TariffVersion else model.objects
    chosen = list(rows.values_list("pk", flat=True))
    form = {"action": "delete_selected", "_selected_action": chosen, "post": "yes"}
    at.desk.client.post(admin_url(model, "changelist"), form)


@move
def submit_changes(at):
    at.desk.step("submit_changes", at.office.case, comment="Poprawka")


@move
def copy_tariff(at):
    step = at.chance.choice(["next_tariff", "amend_tariff", "add_tariff_stage"])
    at.desk.step(step, at.version(), name=f"X{len(at.tried)}")


@move
def rest_on_decision(at):
    day = f"2027-01-{at.chance.randrange(2, 15):02}"
    typed = {"decision": at.office.case.pk, "introduced_on": at.chance.choice(["", day])}
    at.desk.edit(at.version(), **typed, **at.insist())


@move
def import_another_version(at):
    name, follows = f"Y{len(at.tried)}", at.chance.choice(["", "III"])
    at.desk.load(
        "company,tariff,decision,follows,introduced_on\n"
        f"CIEP,{name},{at.office.case.number},{follows},2027-01-10",
        f"company,tariff,group,capacity_year,heat\nCIEP,{name},A,120000,{at.price()}",
        erratum=at.reason(),
    )


@move
def introduce_any(at):
    version = at.version()
    day = "2027-01-01" if version == at.office.draft else f"2027-01-{at.chance.randrange(2, 15):02}"
    at.desk.step("introduce_tariff", version, day=day, decision=at.office.case.pk, confirmed="on")


@move
def detach(at):
    at.desk.edit(at.office.draft, decision="", **at.insist())


@move
def rewrite_case(at):
    typed = at.chance.choice([{"outcome": "approved"}, {"outcome": ""}, {"number": "INNY"}])
    at.desk.edit(at.office.case, decided_on="2026-11-20", **typed)


@move
def export(at):
    at.exports.append(exported(["tariffs", "groups", "connection_fees", "decisions"]))


@move
def import_old_export(at):
    if at.exports:
        at.load(at.chance.choice(at.exports))


@pytest.mark.parametrize("seed", range(int(os.environ.get("APPROVAL_SEEDS", "4"))))
@pytest.mark.slow
def test_only_what_the_regulator_saw_and_accepted_is_billed(office, seed):
    office.apply()
    attempt = Attempt(office, seed)
    export(attempt)
    attempt.play()

    attempt.approved = attempt.on_screen("approve_case")
    office.approve()
    assert office.case.outcome == "approved", attempt.tried
    office.publish()
    attempt.play()
    office.introduce(confirmed="on")
    attempt.check()
    assert attempt.was_billed, attempt.tried

    for _ in range(2):
        attempt.play()
        waiting = office.case.submissions.filter(kind="erratum", verdict="").first()
        if waiting and len(waiting.content["versions"]) == 1 and attempt.chance.random() < 0.7:
            attempt.approved = attempt.on_screen("accept_erratum")
            office.regulator.step("accept_erratum", office.case)
        elif waiting:
            office.regulator.step("refuse_erratum", office.case, grounds="Nie.")
        attempt.check()
