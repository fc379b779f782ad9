import pytest
from django.db import IntegrityError, connection, transaction

from billing.statements.models.guards import missing_guards
from billing.statements.models.statements import Statement, StatementLine
from tariffs.models.prices import TariffGroup
from tests.billing.helpers import issue


def sql(text):
    return lambda statement: connection.cursor().execute(text)


def add_line(statement):
    line = statement.lines.first()
    line.pk = None
    line.save()


def stored():
    return list(Statement.objects.values()), list(StatementLine.objects.values())


ATTEMPTS = {
    "save": lambda statement: statement.save(),
    "delete": lambda statement: statement.delete(),
    "queryset update": lambda statement: Statement.objects.update(reason="x"),
    "queryset delete": lambda statement: Statement.objects.all().delete(),
    "line update": lambda statement: statement.lines.update(net=0),
    "line delete": lambda statement: statement.lines.all().delete(),
    "line insert": add_line,
    "customer cascade": lambda statement: statement.customer.delete(),
    "company cascade": lambda statement: statement.company.delete(),
    "raw update": sql("UPDATE billing_statement SET net = 0"),
    "raw delete": sql("DELETE FROM billing_statementline"),
}


@pytest.mark.parametrize("attempt", ATTEMPTS.values(), ids=ATTEMPTS)
def test_an_issued_statement_resists(company, meter, attempt):
    [statement] = issue(company)
    before = stored()

    with pytest.raises(IntegrityError), transaction.atomic():
        attempt(statement)

    assert stored() == before


def test_an_issued_statement_resists_each_databases_own_way_around_row_triggers(company, meter):
    issue(company)
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            wholesale = "REPLACE INTO billing_statement SELECT * FROM billing_statement"
        else:
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
            wholesale = "TRUNCATE billing_statement CASCADE"

        with pytest.raises(IntegrityError, match="issued document"), transaction.atomic():
            cursor.execute(wholesale)


def test_editing_the_customer_or_a_price_leaves_it_as_issued(company, customer, meter):
    issue(company)
    before = stored()
    customer.name = "Nowa nazwa"
    customer.save()
    TariffGroup.objects.update(heat=99)

    issue(company)

    assert stored() == before


def test_migrating_installs_every_guard(db):
    assert missing_guards() == set()
