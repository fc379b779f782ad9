"""Made-up lives of delivery points: what really happened, and how much of it the office knows."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from itertools import pairwise

from billing.supply.models.customers import Terms
from billing.supply.models.meters import Installation, Reading
from common.changes import announce
from common.periods import DAY, Period
from tests import factories as make

WINTER = Period(date(2026, 1, 1), date(2026, 4, 30))
MONTHS = [month.first for month in WINTER.months()]
EVE = WINTER.first - DAY
#: Three digits, so that most meters roll over. At 6 GJ a day at most, none does so twice.
TURN = 1000


@dataclass(frozen=True)
class Move:
    """From that day the point has this customer, or nobody."""

    day: date
    customer: object


@dataclass(frozen=True)
class Capacity:
    day: date
    mw: Decimal


@dataclass(frozen=True)
class Exchange:
    day: date
    meter: object


@dataclass(frozen=True)
class Read:
    meter: object
    day: date
    value: Decimal


@dataclass(frozen=True)
class Behind:
    """The point's meters are deducted from this one."""

    meter: object
    day: None = None


@dataclass(frozen=True)
class Retraction:
    mistake: object


class Life:
    """`news` holds stories: facts that the office hears in that order, among all the others."""

    def __init__(self, chance, company, customers):
        self.chance, self.company, self.customers = chance, company, customers
        self.point = make.PointFactory(company=company)
        self.moves, self.exchanges = self._draw_moves(), self._draw_exchanges()
        self.capacities = [
            Capacity(day, Decimal("0.3")) for day in self._days(chance.randint(0, 1))
        ]
        self.totals = self._run_meters()
        self.reads = [
            Read(meter, day, self.totals[meter, day] % TURN) for meter, day in self._visits()
        ]

        opening = [read for read in self.reads if read.day == EVE]
        self.known = {self.exchanges[0], *opening, *self.moves[:1]}
        facts = [*self.moves, *self.exchanges, *self.capacities, *self.reads]
        self.news = [self._story(fact) for fact in facts if fact not in self.known]
        #: A setting and no fact: the office changes it at will.
        self.invoice_group = ""
        self.store(announced=True)

    def _days(self, count):
        """Half of them lie within days of a month's end, where the trouble is."""
        inner = list(Period(WINTER.first + DAY, WINTER.last - DAY))
        weights = [2 if day.day <= 5 or day.day >= 26 else 1 for day in inner]
        return sorted(set(self.chance.choices(inner, weights, k=count)))

    def _draw_moves(self):
        chance = self.chance
        days = self._days(chance.randint(0, 3))
        days[:0] = chance.choice([[date(2025, 6, 1)], [WINTER.first], []]) or self._days(1)
        moves = []
        for day in sorted(set(days)):
            last = moves[-1].customer if moves else None
            others = [each for each in self.customers if each != last]
            moves.append(
                Move(day, None if last and chance.random() < 0.4 else chance.choice(others))
            )
        return [*moves, Move(WINTER.last + DAY, None)] if moves[-1].customer else moves

    def _draw_exchanges(self):
        """After a second exchange the first meter is back."""
        meters = make.MeterFactory.create_batch(2, company=self.company, digits=3)
        days = [None, *self._days(self.chance.choice([0, 0, 1, 2]))]
        return [Exchange(day, meters[place % 2]) for place, day in enumerate(days)]

    def _run_meters(self):
        """Each meter's total at the end of each day. Empty premises take a little heat too."""
        running = {each.meter: Decimal(self.chance.randrange(TURN)) for each in self.exchanges}
        totals = {}
        for day in Period(EVE, WINTER.last + 5 * DAY):
            serving = next(meter for meter, days in self._installations() if day <= days.last)
            most = 6000 if self._customer_on(day) else 500
            running[serving] += Decimal(self.chance.randrange(most)) / 1000
            totals |= {(meter, day): total for meter, total in running.items()}
        return totals

    def _visits(self):
        chance = self.chance
        days = {EVE, WINTER.last, *self._days(chance.randint(0, 2))}
        for month in MONTHS[1:]:
            days |= {month + chance.randint(-6, 4) * DAY for _ in range(chance.randint(1, 2))}
        for change in (*self.moves, *self.capacities):
            days |= {change.day + chance.choice([-1, -1, -1, 0, -9, 8]) * DAY}
        days |= {each.day for each in self.exchanges[1:]}
        return [
            (meter, day)
            for day in sorted(days)
            for meter, span in self._installations()
            if day in span and (meter, day) in self.totals
        ]

    def _story(self, fact):
        """One fact in six is first heard wrong."""
        if self.chance.random() > 1 / 6:
            return [fact]
        if isinstance(fact, Read):
            mistake = Read(fact.meter, fact.day, abs(fact.value - self.chance.choice([4, 7])))
        elif isinstance(fact, Move) and fact.customer:
            mistake = Move(fact.day + self.chance.randint(-3, 3) * DAY, self.customers[0])
        else:
            return [fact]
        return [fact] if mistake in (*self.moves, fact) else [mistake, Retraction(mistake), fact]

    def _installations(self, exchanges=None):
        changes = []
        for each in exchanges or self.exchanges:
            if not changes or changes[-1].meter != each.meter:
                changes.append(each)
        ends = [*(each.day for each in changes[1:]), None]
        return [
            (each.meter, Period.between(each.day, end))
            for each, end in zip(changes, ends, strict=True)
        ]

    def _customer_on(self, day):
        return next((move.customer for move in reversed(self.moves) if move.day <= day), None)

    # What the office has on record.

    def hear(self, fact):
        if isinstance(fact, Retraction):
            self.known.discard(fact.mistake)
        else:
            self.known.add(fact)

    def store(self, *, announced):
        """Unannounced, the rows change behind the listeners' backs."""
        stored_readings = Reading.objects.filter(meter__in={each.meter for each in self.exchanges})
        readings = self._known_readings()
        read = [(row["meter"].pk, row["read_on"]) for row in readings]
        estimates = [
            row.pk
            for row in stored_readings
            if row.estimated and (row.meter_id, row.read_on) not in read
        ]
        for model, stored, wanted in (
            (Terms, self.point.terms.all(), self._known_terms()),
            (Installation, self.point.installations.all(), self._known_installations()),
            (Reading, stored_readings.exclude(pk__in=estimates), readings),
        ):
            changed = _replace(model, list(stored), wanted)
            if announced:
                announce(model, changed)

    def _known(self, kind):
        found = [fact for fact in self.known if isinstance(fact, kind)]
        return sorted(found, key=lambda fact: (fact.day or date.min, repr(fact)))

    def _known_terms(self):
        moves, capacities = self._known(Move), self._known(Capacity)
        days = sorted({fact.day for fact in (*moves, *capacities)})
        rows = []
        for first, after in pairwise([*days, None]):
            customer = next((move.customer for move in reversed(moves) if move.day <= first), None)
            mw = next((each.mw for each in capacities if each.day <= first), Decimal("0.2"))
            period = {"valid_from": first, "valid_until": after and after - DAY}
            if customer:
                rows.append(
                    {"point": self.point, "customer": customer, "group": "A", "capacity_mw": mw}
                    | period
                    | {"invoice_group": self.invoice_group}
                )
        return rows

    def _known_installations(self):
        return [
            {
                "point": self.point,
                "meter": meter,
                "installed_on": None if days.first == date.min else days.first,
                "removed_on": None if days.last == date.max else days.last,
                "deduct_from": next((each.meter for each in self._known(Behind)), None),
            }
            for meter, days in self._installations(self._known(Exchange))
        ]

    def _known_readings(self):
        """The clerk keeps the rollover mark on the first reading after the register passed zero."""
        rows, last = [], {}
        for read in self._known(Read):
            rolled = last.get(read.meter, 0) - read.value > 100
            rows.append(
                {"meter": read.meter, "read_on": read.day, "value": read.value}
                | {"rollover": rolled, "estimated": False}
            )
            last[read.meter] = read.value
        return rows

    # What the rules say that each customer owes, worked out from the whole truth.

    def heat_due(self):
        due = defaultdict(Decimal)
        for move, following in pairwise(self.moves):
            stay = Period(max(move.day, WINTER.first), following.day - DAY)
            for meter, days in self._installations():
                if move.customer and stay.overlap(days):
                    first, last = max(stay.first - DAY, days.first), min(stay.last, days.last)
                    due[move.customer.code] += self._edge(meter, days, last)
                    due[move.customer.code] -= self._edge(meter, days, first)
        return due

    def heat_measured(self):
        """Whoever was supplied, and while nobody was."""
        return sum(
            self.totals[meter, min(days.last, WINTER.last)]
            - self.totals[meter, max(days.first, EVE)]
            for meter, days in self._installations()
        )

    def capacity_days_due(self):
        due = defaultdict(Decimal)
        for day in WINTER:
            if customer := self._customer_on(day):
                mw = next((each.mw for each in self.capacities if each.day <= day), Decimal("0.2"))
                due[customer.code] += mw
        return due

    def _edge(self, meter, installed, day):
        read = [each.day for each in self.reads if each.meter == meter and each.day in installed]
        for own in (day, day + DAY):
            if own in read:
                return self.totals[meter, own]
        before, after = max(d for d in read if d < day), min(d for d in read if d > day)
        supplied = [each for each in Period(before + DAY, after) if self._customer_on(each)]
        # A gap has heat only where two readings inside it show that.
        if [each for each in supplied if each > day] == [after]:
            supplied.remove(after)
        low, high = self.totals[meter, before], self.totals[meter, after]
        rise = (high - low) * sum(each <= day for each in supplied) / len(supplied)
        return (low + rise).quantize(Decimal("0.001"), ROUND_HALF_UP)


class MainMeter:
    """A steady point, read daily, with some lives behind it. The office hears of that any time."""

    DAILY_GJ, MW = 200, 3

    def __init__(self, customer, lives):
        readings = {day: self.DAILY_GJ * (day - EVE).days for day in Period(EVE, WINTER.last)}
        terms, meter = make.metered_point(
            customer, readings, capacity_mw=self.MW, valid_until=WINTER.last
        )
        self.point, self.customer, self.lives = terms.point, customer, lives
        for life in lives:
            life.news.append([Behind(meter)])

    def heat_due(self):
        behind = sum(life.heat_measured() for life in self.lives)
        return {self.customer.code: self.DAILY_GJ * WINTER.days - behind}

    def capacity_days_due(self):
        return {self.customer.code: self.MW * WINTER.days}


def _replace(model, stored, wanted):
    """Make the stored rows the wanted ones. Returns those deleted and those added."""

    def matches(row, fields):
        return all(getattr(row, name) == value for name, value in fields.items())

    gone = [row for row in stored if not any(matches(row, fields) for fields in wanted)]
    model.objects.filter(pk__in=[row.pk for row in gone]).delete()
    new = [fields for fields in wanted if not any(matches(row, fields) for row in stored)]
    return gone + model.objects.bulk_create(model(**fields) for fields in new)
