"""Indexes the documents of 0.1.0 by their points."""

from itertools import islice

BATCH = 2000


def index_issued_documents(apps, schema_editor):
    """The latest issued document of each chain, for each point that it names."""
    statements = apps.get_model("billing", "Statement").objects.filter(status="issued")
    billed_points = apps.get_model("billing", "BilledPoint")
    # A point may have been renamed since. Today's codes come last, and so win.
    points = apps.get_model("billing", "Point").objects
    former = apps.get_model("billing", "HistoricalPoint").objects.filter(id__in=points.values("pk"))
    ids = {
        (company, code): pk
        for rows in (former.order_by("history_date"), points)
        for company, code, pk in rows.values_list("company_id", "code", "id")
    }

    def rows():
        previous = None
        latest_first = statements.order_by("customer_id", "month", "-revision").values_list(
            "pk", "company_id", "customer_id", "month", "content"
        )
        for pk, company, customer, month, content in latest_first.iterator(BATCH):
            if (customer, month) == previous:
                continue
            previous = customer, month
            for code in dict.fromkeys(part["point"] for part in content["slices"]):
                if point := ids.get((company, code)):
                    yield billed_points(statement_id=pk, point_id=point, month=month, code=code)

    pending = rows()
    while batch := list(islice(pending, BATCH)):
        billed_points.objects.bulk_create(batch)
