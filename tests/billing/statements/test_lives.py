"""Whatever order the facts arrive in, each GJ and each day of capacity is billed exactly once.

LIVES=200 tries that many seeds.
"""

import os
import random
from collections import Counter
from datetime import date
from decimal import Decimal

import pytest

from billing.month_end.jobs import bill_month, correct_all_months, correct_month
from billing.rules import metering
from billing.rules.corrections import supply_differs
from billing.rules.shapes import customer_of
from billing.rules.timeline import Timeline
from billing.statements.models.marks import CorrectionMark
from billing.statements.models.statements import Statement, StatementLine
from billing.statements.operations.look_back import look_back_on_all
from billing.statements.queries.bills import compute_bills
from billing.statements.queries.chains import load_chains
from billing.statements.queries.held import lacking_readings
from billing.statements.queries.reconciliation import findings_of
from billing.statements.queries.verification import company_faults
from billing.supply.operations.estimates import estimate_readings
from billing.supply.queries.points import edges_of
from common.changes import announce
from common.periods import DAY, Period
from tariffs.models.versions import TariffVersion
from tests import factories as make
from tests.billing.statements.lives import MONTHS, WINTER, Life, MainMeter

POINTS, ROUNDS = 8, 10
ISSUE_DAY = date(2026, 6, 1)


class Office:
    def __init__(self, seed, *, has_shapes=True):
        self.chance = chance = random.Random(seed)
        self.company = make.utility()
        #: In every other office the listeners hear nothing.
        self.announces = seed % 2 == 0
        # Some customers have several points, or come back to one.
        customers = make.CustomerFactory.create_batch(2 * POINTS, company=self.company)
        self.lives = [
            Life(chance, self.company, chance.sample(customers, 3)) for _ in range(POINTS)
        ]
        self.customers, self.has_shapes = customers, has_shapes
        self.mains = [MainMeter(customers[0], self.lives[:2])] if has_shapes else []
        self.rounds = [[] for _ in range(ROUNDS)]
        for life in self.lives:
            for story in life.news:
                # Half of the facts are heard at once; each of the others at any time.
                when = sorted(chance.choice([0, chance.randrange(ROUNDS)]) for _ in story)
                for turn, fact in zip(when, story, strict=True):
                    self.rounds[turn].append((life, fact))

    def work(self):
        new_tariff = self.chance.randrange(ROUNDS)
        for turn, news in enumerate(self.rounds):
            for life, fact in news:
                life.hear(fact)
            regrouped = self.change_shapes() if self.has_shapes else []
            for life in dict.fromkeys([*(life for life, _fact in news), *regrouped]):
                life.store(announced=self.announces)
            if turn == new_tariff:
                self.change_tariff()
            if not self.announces:
                look_back_on_all(company=self.company)
            assert self.wrong_statements() <= self.marked_statements()
            for step in self.chance.choices(
                [self.issue, self.issue, self.estimate, self.correct], k=2
            ):
                step(self.chance.choice(MONTHS))
            assert max(self.capacity_days_by_point().values(), default=1) == 1

    def settle(self):
        outcome = correct_all_months(company=self.company, reason="Korekta", issued_on=ISSUE_DAY)
        assert outcome.problems == []
        for month in self.chance.sample(MONTHS, len(MONTHS)):
            self.issue(month)
        assert [row.problem for row in self.company.statements.exclude(status="issued")] == []

    def change_shapes(self):
        """Returns the lives whose invoice group was drawn again."""
        for customer in self.chance.sample(self.customers, 4):
            customer.split_charges = self.chance.random() < 0.5
            customer.save()
        regrouped = self.chance.sample(self.lives, 2)
        for life in regrouped:
            life.invoice_group = self.chance.choice(["", "A", "B"])
        return regrouped

    def change_tariff(self):
        first_day = self.chance.choice(list(WINTER)[1:])
        group = make.TariffGroupFactory(
            version__company=self.company,
            version__decision=None,
            version__introduced_on=first_day,
            heat=Decimal(70),
        )
        if self.announces:
            announce(TariffVersion, [group.version])

    def issue(self, month):
        assert bill_month(company=self.company, month=month, issued_on=ISSUE_DAY) == []

    def estimate(self, month):
        bill_month(company=self.company, month=month)
        meters = set(lacking_readings(self.company.statements.all(), month))
        estimate_readings(company=self.company, month=month, meter_ids=meters)
        self.issue(month)

    def correct(self, month):
        correct_month(company=self.company, month=month, reason="Korekta", issued_on=ISSUE_DAY)

    def marked_statements(self):
        return set(CorrectionMark.objects.values_list("statement", flat=True))

    def wrong_statements(self):
        customers = list(self.company.customers.values_list("pk", flat=True))
        wrong = set()
        for month in MONTHS:
            chains = load_chains(month, customers)
            fresh = compute_bills(self.company, month, set(map(customer_of, chains)))
            for key, chain in chains.items():
                if fresh[key].problems or supply_differs(chain, fresh[key]):
                    wrong.add(chain.id)
        return wrong

    def lines(self, charge):
        issued = StatementLine.objects.filter(statement__status="issued", charge=charge)
        return issued.select_related("statement__customer").defer("statement__content")

    def capacity_days_by_point(self):
        times = Counter()
        for line in self.lines("capacity"):
            for day in Period(line.first_day, line.last_day):
                times[line.point, day] += -1 if line.reversal else 1
        return times

    def billed(self, charge, by_days=False):
        sums = Counter()
        for line in self.lines(charge):
            days = Period(line.first_day, line.last_day).days if by_days else 1
            sums[line.point, line.statement.customer.code] += line.quantity * days
        return {key: total for key, total in sums.items() if total}

    def due(self, question):
        return {
            (life.point.code, customer): total
            for life in (*self.lives, *self.mains)
            for customer, total in getattr(life, question)().items()
            if total
        }


@pytest.mark.parametrize("seed", range(int(os.environ.get("LIVES", 6))))
@pytest.mark.slow
def test_every_customer_pays_for_its_last_register_less_its_first(db, seed):
    office = Office(seed)

    office.work()
    office.settle()

    assert office.billed("heat") == office.due("heat_due")
    assert office.billed("capacity", by_days=True) == office.due("capacity_days_due")
    assert findings_of(office.company).first_differences == []
    assert list(company_faults(office.company)) == []
    assert set(Statement.objects.values_list("part", flat=True)) == {"all", "fixed", "variable"}
    assert Statement.objects.exclude(invoice_group="").exists()
    documents = Statement.objects.count()
    for life in office.change_shapes():
        life.store(announced=True)
    for month in MONTHS:
        office.correct(month)
        office.issue(month)
    assert Statement.objects.count() == documents


def without_edges(point, meter, stay, month, tolerance):
    """The rule of 0.1.0: a handover is a cut like any other, and a pin beats a final reading."""
    inside = [day for day in edges_of(point.occupancy) if month.first <= day < month.last]
    return Timeline(meter, month, tolerance, {*inside, *(day + DAY for day in inside)})


@pytest.mark.slow
def test_the_same_lives_are_billed_wrong_when_a_pin_beats_an_edge(db, monkeypatch):
    monkeypatch.setattr(metering, "timeline_of", without_edges)
    office = Office(0, has_shapes=False)

    office.work()
    office.settle()

    assert office.billed("heat") != office.due("heat_due")
    assert findings_of(office.company).count
