from django.utils.translation import gettext_lazy as _

from common.phrases import register_phrases

register_phrases(
    {
        "borrowed_decision": _(
            "Decision %(case)s belongs to tariff %(tariff)s. Another version rests on it only as a "
            "stage that follows that tariff."
        ),
        "needs_decision": _(
            "The company holds a licence, so these prices need a decision. Name it, or record why "
            "there is none."
        ),
        "needs_none": _("These prices rest on no decision. Reason given: %(reason)s"),
        "decision_left_out": _(
            "This draft names no decision, though the tariff before it had one. Only a company "
            "that needs no licence sets its own prices."
        ),
        "approval_annulled": _(
            "The court annulled decision %(case)s, which approved tariff %(tariff)s, and no new "
            "decision is on record."
        ),
        "approval_changed": _(
            "The court changed decision %(case)s, which approved tariff %(tariff)s, and no new "
            "decision is on record."
        ),
        "before_not_before": _(
            "The tariff cannot start on %(day)s: decision %(case)s allows it only from "
            "%(not_before)s."
        ),
        "after_last_day": _("The tariff cannot start on %(day)s: its last day is %(last_day)s."),
        "supplier_row_overruled": _(
            "Your supplier prices of %(company)s, group %(group)s, differ from its approved tariff "
            "%(tariff)s. The approved prices are billed."
        ),
        "groups_left_behind": _(
            "Customers are in groups that this version lacks (%(groups)s). Their statements will "
            "be held."
        ),
        "differs_from_approved": _("Differs from the approved submission %(number)s: %(what)s."),
        "differs_in_price": _("%(price)s is %(new)s instead of %(old)s"),
        "differs_in_formula": _("the formula of the %(price)s is another"),
        "differs_in_kind": _("the group is of another kind"),
        "differs_in_lineage": _("its series, or the version that it amends or follows, is another"),
        "group_added": _("the group was not in it"),
        "group_dropped": _("the group is missing"),
        "stage_added": _("this stage was not in it"),
        "not_submitted": _(
            "The draft has changed since submission %(number)s. The regulator decides on what was "
            "submitted, and an approval undoes later changes."
        ),
        "erratum_waits": _(
            "An erratum waits for the regulator, as submission %(number)s. Until it is accepted, "
            "the approved prices are billed."
        ),
        "unconfirmed_decision": _(
            "The company has recorded facts of case %(case)s that the regulator has not confirmed."
        ),
        "approval_needs_term": _("Give the term in months or the tariff's last day."),
        "submitted_elsewhere": _(
            "Tariff %(tariff)s has left this case, so it cannot be approved in it."
        ),
        "submission_has_errors": _(
            "Submission %(number)s cannot be approved until the company mends its errors "
            "(%(count)s). The first: %(first)s"
        ),
        "news_submission": _("Submission %(number)s was filed, with tariff %(tariff)s."),
        "news_erratum": _("An erratum was filed as submission %(number)s: %(reason)s"),
        "news_erratum_accepted": _("The erratum in submission %(number)s was accepted."),
        "news_erratum_refused": _("The erratum in submission %(number)s was refused: %(grounds)s"),
        "news_erratum_withdrawn": _("The erratum in submission %(number)s was withdrawn."),
        "news_restored": _(
            "Changes that were not submitted were undone. Submission %(number)s is what was "
            "approved."
        ),
        "news_introduced": _("Tariff %(tariff)s applies from %(day)s."),
        "news_draft_again": _("The introduction of tariff %(tariff)s was taken back."),
        "task_decide": _("decide the case"),
        "task_erratum": _("review an erratum"),
        "task_confirm": _("confirm the company's record"),
        "task_reply": _("reply to a request"),
    }
)
