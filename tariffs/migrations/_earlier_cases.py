"""Gives each earlier case a submission, and tells the company's records from the regulator's."""

from django.conf import settings
from django.db.models import Q
from django.utils import timezone

PRICES = (
    *("capacity_year", "capacity_month", "heat", "carrier", "fixed_year", "fixed_month"),
    *("variable", "service_year", "service_month"),
)
APPLICATION = ("number", "series", "office", "opened_on")
RULING = (
    *("outcome", "decided_on", "valid_months", "valid_until", "not_before", "prices_must_fall"),
    "grounds",
)
AFTERMATH = (
    *("delivered_on", "published_on", "published_in", "waived_on", "appealed_on"),
    *("appeal_closed_on", "appeal_outcome"),
)
LICENCE = ("number", "kind", "granted_on", "valid_until", "extension_applied_on", "revoked_on")


def amount(value):
    return str(getattr(value, "amount", value))


def content_of(version):
    groups, suppliers = [], {}
    for group in version.groups.order_by("pk"):
        links = list(group.links.select_related("source_company").order_by("pk"))
        suppliers |= {link.source_company.code: link.source_company_id for link in links}
        prices = {name: getattr(group, name) for name in PRICES}
        groups.append(
            {name: getattr(group, name) for name in ("id", "symbol", "kind", "area", "description")}
            | {
                "prices": {name: amount(p) for name, p in prices.items() if p is not None},
                "links": [
                    [x.charge, x.mode, x.source_company.code, x.source_group, str(x.weight)]
                    for x in links
                ],
            }
        )
    fees = version.connection_fees.order_by("dn", "casing")
    copy = {
        "id": version.pk,
        "name": version.name,
        "series": version.series,
        "amends": version.amends_id,
        "follows": None,
        "groups": groups,
        "fees": [[fee.dn, fee.casing, amount(fee.rate)] for fee in fees],
    }
    return {"versions": [copy], "suppliers": suppliers}


def reconstruct_submissions(apps, schema_editor):
    versions = apps.get_model("tariffs", "TariffVersion").objects
    submissions = apps.get_model("tariffs", "Submission").objects
    # An approval that was taken back left its lock behind.
    versions.filter(lock="approved").exclude(decision__outcome="approved").update(lock="")
    for case in apps.get_model("decisions", "Decision").objects.all():
        is_approved = case.outcome == "approved"
        # A draft that only names an undecided case is still the company's private one.
        shown = versions.filter(decision=case)
        shown = shown if is_approved else shown.exclude(submitted_on=None)
        version = min(
            shown,
            key=lambda v: (v.lock != "approved", not v.submitted_on, str(v.introduced_on), v.pk),
            default=None,
        )
        if version is None:
            continue
        binds = is_approved and bool(
            version.lock == "approved" or (case.decided_by_id and version.submitted_on)
        )
        submissions.create(
            decision=case,
            number=1,
            kind="application" if version.submitted_on or binds else "record",
            content=content_of(version),
            dated_on=version.submitted_on or case.opened_on,
            reconstructed=True,
            verdict="accepted" if binds else "" if is_approved else case.outcome,
        )
        if binds:
            versions.filter(pk=version.pk).update(lock="approved")


def speakers_for_regulator(apps):
    holds = Q(groups__permissions__codename="regulate") | Q(user_permissions__codename="regulate")
    users = apps.get_model(settings.AUTH_USER_MODEL).objects
    regulators = set(users.filter(holds).values_list("pk", flat=True))
    # A superuser and a command speak for the regulator too.
    return regulators, {None, *users.filter(is_superuser=True).values_list("pk", flat=True)}


def company_word(row, history, names, trusted):
    """The facts that a company's user was the last to change, each with the day."""
    word, earlier = {}, None
    for entry in history.filter(id=row.pk).order_by("history_date", "history_id"):
        for name in names:
            if (getattr(entry, name) or None) == (getattr(earlier, name, None) or None):
                continue
            word.pop(name, None)
            if entry.history_user_id not in trusted and getattr(row, name):
                word[name] = timezone.localtime(entry.history_date).date()
        earlier = entry
    return word


def mark_unconfirmed(apps, schema_editor):
    trusted = set.union(*speakers_for_regulator(apps))

    def mark(model, names_of):
        rows = apps.get_model("decisions", model).objects
        history = apps.get_model("decisions", f"Historical{model}").objects
        for row in rows.all():
            if word := company_word(row, history, names_of(row), trusted):
                rows.filter(pk=row.pk).update(
                    unconfirmed=" ".join(sorted(word)), unconfirmed_since=min(word.values())
                )

    filed = apps.get_model("tariffs", "Submission").objects.filter(kind="application")
    filed_here = set(filed.values_list("decision", flat=True))

    def facts_of(case):
        is_settled = case.decided_by_id or case.outcome == "withdrawn"
        is_filed = case.pk in filed_here or case.decided_by_id
        return (*(() if is_filed else APPLICATION), *(() if is_settled else RULING), *AFTERMATH)

    mark("Decision", facts_of)
    mark("Licence", lambda licence: LICENCE)


def date_documents(apps, schema_editor):
    regulators, others = speakers_for_regulator(apps)
    documents = apps.get_model("decisions", "Document").objects
    history = apps.get_model("decisions", "HistoricalDocument").objects
    added = dict(history.filter(history_type="+").values_list("id", "history_date"))
    history.update(added_at=None)
    for pk, kind, sender in list(documents.values_list("pk", "kind", "added_by")):
        by_kind = sender in others and kind in ("request", "decision")
        documents.filter(pk=pk).update(
            added_at=added.get(pk), from_regulator=by_kind or sender in regulators
        )
