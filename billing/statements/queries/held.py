from collections.abc import Iterator
from datetime import date

from django.db.models import QuerySet

from billing.statements.models.statements import Statement
from common.notes import Note
from common.periods import month_end


def lacking_readings(statements: QuerySet[Statement], month: date) -> Iterator[int]:
    """The ids of the meters whose missing closing reading holds one of these statements."""
    held = statements.filter(month=month, status=Statement.Status.HELD, revision=0).order_by()
    for problems in held.values_list("problems", flat=True).iterator():
        for problem in map(Note.from_json, problems):
            cause = problem["problem"] if problem.code == "at_point" else problem
            if cause.code == "no_closing_reading" and cause["day"] == month_end(month):
                yield cause["row"]
