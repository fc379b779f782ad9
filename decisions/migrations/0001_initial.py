import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import common.fields
import decisions.models.companies
import decisions.models.documents
import decisions.models.imports


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Company",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255, verbose_name="name")),
                ("nip", common.fields.NipField(blank=True, max_length=20, verbose_name="NIP")),
                ("street", models.CharField(blank=True, max_length=200, verbose_name="street")),
                ("postcode", models.CharField(blank=True, max_length=12, verbose_name="postcode")),
                ("city", models.CharField(blank=True, max_length=100, verbose_name="city")),
                (
                    "code",
                    models.CharField(
                        help_text="A short name, used in spreadsheets.",
                        max_length=40,
                        unique=True,
                        verbose_name="code",
                    ),
                ),
                (
                    "bank_account",
                    common.fields.BankAccountField(
                        blank=True, max_length=40, verbose_name="bank account"
                    ),
                ),
                (
                    "due_days",
                    models.PositiveSmallIntegerField(default=14, verbose_name="days to pay"),
                ),
                (
                    "notice_days",
                    models.PositiveSmallIntegerField(
                        default=14,
                        help_text="How long before new prices customers are told of them.",
                        verbose_name="days of notice",
                    ),
                ),
                (
                    "reading_tolerance_days",
                    models.PositiveSmallIntegerField(
                        default=5,
                        help_text="How far from the month's last day its closing reading may be.",
                        validators=[django.core.validators.MaxValueValidator(13)],
                        verbose_name="reading tolerance in days",
                    ),
                ),
                (
                    "statement_format",
                    models.CharField(
                        default="{year}/{number}",
                        help_text="{year} becomes the year of issue and {number} the next number in it.",
                        max_length=40,
                        validators=[decisions.models.companies.validate_number_format],
                        verbose_name="statement numbers",
                    ),
                ),
                (
                    "correction_format",
                    models.CharField(
                        default="K/{year}/{number}",
                        max_length=40,
                        validators=[decisions.models.companies.validate_number_format],
                        verbose_name="correction numbers",
                    ),
                ),
                (
                    "is_demo",
                    models.BooleanField(
                        default=False,
                        help_text="Its documents are watermarked as examples.",
                        verbose_name="demonstration data",
                    ),
                ),
            ],
            options={
                "verbose_name": "company",
                "verbose_name_plural": "companies",
                "ordering": ["code"],
                "permissions": [
                    ("regulate", "Can act as the regulator for all companies"),
                    ("administer", "Can manage all companies and their staff"),
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("reading_tolerance_days__lte", 13)),
                        name="company_tolerance_under_two_weeks",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("statement_format", models.F("correction_format")), _negated=True
                        ),
                        name="company_number_formats_differ",
                        violation_error_message="Statements and corrections need different numbers.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.CharField(max_length=100, verbose_name="number")),
                ("series", models.CharField(blank=True, max_length=60, verbose_name="series")),
                ("office", models.CharField(blank=True, max_length=100, verbose_name="URE office")),
                ("opened_on", models.DateField(blank=True, null=True, verbose_name="opened on")),
                (
                    "outcome",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("approved", "approved"),
                            ("refused", "refused"),
                            ("withdrawn", "withdrawn"),
                        ],
                        max_length=20,
                        verbose_name="outcome",
                    ),
                ),
                ("decided_on", models.DateField(blank=True, null=True, verbose_name="decided on")),
                (
                    "delivered_on",
                    models.DateField(blank=True, null=True, verbose_name="delivered on"),
                ),
                (
                    "published_on",
                    models.DateField(blank=True, null=True, verbose_name="published on"),
                ),
                (
                    "published_in",
                    models.CharField(blank=True, max_length=200, verbose_name="published in"),
                ),
                (
                    "valid_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="term in months",
                    ),
                ),
                (
                    "valid_until",
                    models.DateField(blank=True, null=True, verbose_name="valid until"),
                ),
                ("not_before", models.DateField(blank=True, null=True, verbose_name="not before")),
                (
                    "prices_must_fall",
                    models.BooleanField(
                        default=False, verbose_name="refused because prices must fall"
                    ),
                ),
                (
                    "waived_on",
                    models.DateField(blank=True, null=True, verbose_name="appeal waived on"),
                ),
                (
                    "appealed_on",
                    models.DateField(blank=True, null=True, verbose_name="appealed on"),
                ),
                (
                    "appeal_closed_on",
                    models.DateField(blank=True, null=True, verbose_name="appeal closed on"),
                ),
                (
                    "appeal_outcome",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("dismissed", "appeal dismissed or rejected"),
                            ("changed", "decision changed by the court"),
                            ("annulled", "decision annulled by the court"),
                            ("dropped", "appeal withdrawn"),
                        ],
                        max_length=20,
                        verbose_name="outcome of the appeal",
                    ),
                ),
                ("grounds", models.TextField(blank=True, verbose_name="grounds")),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="decisions",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "decision",
                "verbose_name_plural": "decisions",
                "ordering": ["company__code", "-opened_on"],
            },
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("application", "application"),
                            ("request", "the regulator's request"),
                            ("supplement", "supplementary letter"),
                            ("decision", "text of the decision"),
                            ("other", "other document"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "dated_on",
                    models.DateField(blank=True, null=True, verbose_name="date of the document"),
                ),
                ("title", models.CharField(blank=True, max_length=300, verbose_name="subject")),
                (
                    "file",
                    models.FileField(
                        blank=True,
                        upload_to=decisions.models.documents.stored_name,
                        verbose_name="file",
                    ),
                ),
                ("filename", models.CharField(blank=True, editable=False, max_length=255)),
                (
                    "added_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "decision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="documents",
                        to="decisions.decision",
                        verbose_name="decision",
                    ),
                ),
            ],
            options={
                "verbose_name": "case document",
                "verbose_name_plural": "case documents",
                "ordering": ["decision_id", "dated_on", "pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCompany",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("name", models.CharField(max_length=255, verbose_name="name")),
                ("nip", common.fields.NipField(blank=True, max_length=20, verbose_name="NIP")),
                ("street", models.CharField(blank=True, max_length=200, verbose_name="street")),
                ("postcode", models.CharField(blank=True, max_length=12, verbose_name="postcode")),
                ("city", models.CharField(blank=True, max_length=100, verbose_name="city")),
                (
                    "code",
                    models.CharField(
                        db_index=True,
                        help_text="A short name, used in spreadsheets.",
                        max_length=40,
                        verbose_name="code",
                    ),
                ),
                (
                    "bank_account",
                    common.fields.BankAccountField(
                        blank=True, max_length=40, verbose_name="bank account"
                    ),
                ),
                (
                    "due_days",
                    models.PositiveSmallIntegerField(default=14, verbose_name="days to pay"),
                ),
                (
                    "notice_days",
                    models.PositiveSmallIntegerField(
                        default=14,
                        help_text="How long before new prices customers are told of them.",
                        verbose_name="days of notice",
                    ),
                ),
                (
                    "reading_tolerance_days",
                    models.PositiveSmallIntegerField(
                        default=5,
                        help_text="How far from the month's last day its closing reading may be.",
                        validators=[django.core.validators.MaxValueValidator(13)],
                        verbose_name="reading tolerance in days",
                    ),
                ),
                (
                    "statement_format",
                    models.CharField(
                        default="{year}/{number}",
                        help_text="{year} becomes the year of issue and {number} the next number in it.",
                        max_length=40,
                        validators=[decisions.models.companies.validate_number_format],
                        verbose_name="statement numbers",
                    ),
                ),
                (
                    "correction_format",
                    models.CharField(
                        default="K/{year}/{number}",
                        max_length=40,
                        validators=[decisions.models.companies.validate_number_format],
                        verbose_name="correction numbers",
                    ),
                ),
                (
                    "is_demo",
                    models.BooleanField(
                        default=False,
                        help_text="Its documents are watermarked as examples.",
                        verbose_name="demonstration data",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical company",
                "verbose_name_plural": "historical companies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDecision",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("number", models.CharField(max_length=100, verbose_name="number")),
                ("series", models.CharField(blank=True, max_length=60, verbose_name="series")),
                ("office", models.CharField(blank=True, max_length=100, verbose_name="URE office")),
                ("opened_on", models.DateField(blank=True, null=True, verbose_name="opened on")),
                (
                    "outcome",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("approved", "approved"),
                            ("refused", "refused"),
                            ("withdrawn", "withdrawn"),
                        ],
                        max_length=20,
                        verbose_name="outcome",
                    ),
                ),
                ("decided_on", models.DateField(blank=True, null=True, verbose_name="decided on")),
                (
                    "delivered_on",
                    models.DateField(blank=True, null=True, verbose_name="delivered on"),
                ),
                (
                    "published_on",
                    models.DateField(blank=True, null=True, verbose_name="published on"),
                ),
                (
                    "published_in",
                    models.CharField(blank=True, max_length=200, verbose_name="published in"),
                ),
                (
                    "valid_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="term in months",
                    ),
                ),
                (
                    "valid_until",
                    models.DateField(blank=True, null=True, verbose_name="valid until"),
                ),
                ("not_before", models.DateField(blank=True, null=True, verbose_name="not before")),
                (
                    "prices_must_fall",
                    models.BooleanField(
                        default=False, verbose_name="refused because prices must fall"
                    ),
                ),
                (
                    "waived_on",
                    models.DateField(blank=True, null=True, verbose_name="appeal waived on"),
                ),
                (
                    "appealed_on",
                    models.DateField(blank=True, null=True, verbose_name="appealed on"),
                ),
                (
                    "appeal_closed_on",
                    models.DateField(blank=True, null=True, verbose_name="appeal closed on"),
                ),
                (
                    "appeal_outcome",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("dismissed", "appeal dismissed or rejected"),
                            ("changed", "decision changed by the court"),
                            ("annulled", "decision annulled by the court"),
                            ("dropped", "appeal withdrawn"),
                        ],
                        max_length=20,
                        verbose_name="outcome of the appeal",
                    ),
                ),
                ("grounds", models.TextField(blank=True, verbose_name="grounds")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical decision",
                "verbose_name_plural": "historical decisions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDocument",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("application", "application"),
                            ("request", "the regulator's request"),
                            ("supplement", "supplementary letter"),
                            ("decision", "text of the decision"),
                            ("other", "other document"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "dated_on",
                    models.DateField(blank=True, null=True, verbose_name="date of the document"),
                ),
                ("title", models.CharField(blank=True, max_length=300, verbose_name="subject")),
                ("file", models.TextField(blank=True, max_length=100, verbose_name="file")),
                ("filename", models.CharField(blank=True, editable=False, max_length=255)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "added_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "decision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="decisions.decision",
                        verbose_name="decision",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical case document",
                "verbose_name_plural": "historical case documents",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalLicence",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("number", models.CharField(max_length=100, verbose_name="number")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("generation", "generation"),
                            ("distribution", "distribution"),
                            ("trade", "trade"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("granted_on", models.DateField(blank=True, null=True, verbose_name="granted on")),
                (
                    "valid_until",
                    models.DateField(blank=True, null=True, verbose_name="valid until"),
                ),
                (
                    "extension_applied_on",
                    models.DateField(
                        blank=True, null=True, verbose_name="extension applied for on"
                    ),
                ),
                (
                    "revoked_on",
                    models.DateField(
                        blank=True,
                        help_text="The first day without the licence.",
                        null=True,
                        verbose_name="revoked from",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical licence",
                "verbose_name_plural": "historical licences",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Import",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("started_at", models.DateTimeField(auto_now_add=True, verbose_name="when")),
                ("name", models.CharField(max_length=500, verbose_name="file")),
                (
                    "file",
                    models.FileField(blank=True, upload_to=decisions.models.imports.upload_path),
                ),
                (
                    "rejected_file",
                    models.FileField(blank=True, upload_to=decisions.models.imports.upload_path),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("checking", "being checked"),
                            ("faulty", "has errors"),
                            ("ready", "awaits confirmation"),
                            ("stored", "imported"),
                        ],
                        default="checking",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("choices", models.JSONField(default=dict)),
                ("result", models.JSONField(default=dict)),
                (
                    "companies",
                    models.ManyToManyField(
                        related_name="+", to="decisions.company", verbose_name="companies"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
            ],
            options={
                "verbose_name": "import",
                "verbose_name_plural": "import log",
                "ordering": ["-pk"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Licence",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.CharField(max_length=100, verbose_name="number")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("generation", "generation"),
                            ("distribution", "distribution"),
                            ("trade", "trade"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("granted_on", models.DateField(blank=True, null=True, verbose_name="granted on")),
                (
                    "valid_until",
                    models.DateField(blank=True, null=True, verbose_name="valid until"),
                ),
                (
                    "extension_applied_on",
                    models.DateField(
                        blank=True, null=True, verbose_name="extension applied for on"
                    ),
                ),
                (
                    "revoked_on",
                    models.DateField(
                        blank=True,
                        help_text="The first day without the licence.",
                        null=True,
                        verbose_name="revoked from",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="licences",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
            ],
            options={
                "verbose_name": "licence",
                "verbose_name_plural": "licences",
                "ordering": ["company__code", "number"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalLicenceChange",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("amendment", "amendment"),
                            ("extension", "extension"),
                            ("revocation", "revocation"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("decided_on", models.DateField(verbose_name="decided on")),
                (
                    "number",
                    models.CharField(blank=True, max_length=100, verbose_name="decision's number"),
                ),
                (
                    "description",
                    models.CharField(blank=True, max_length=500, verbose_name="description"),
                ),
                (
                    "previous_until",
                    models.DateField(
                        editable=False, null=True, verbose_name="previously valid until"
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "licence",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="decisions.licence",
                        verbose_name="licence",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical change of a licence",
                "verbose_name_plural": "historical changes of the licence",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="LicenceChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("amendment", "amendment"),
                            ("extension", "extension"),
                            ("revocation", "revocation"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("decided_on", models.DateField(verbose_name="decided on")),
                (
                    "number",
                    models.CharField(blank=True, max_length=100, verbose_name="decision's number"),
                ),
                (
                    "description",
                    models.CharField(blank=True, max_length=500, verbose_name="description"),
                ),
                (
                    "previous_until",
                    models.DateField(
                        editable=False, null=True, verbose_name="previously valid until"
                    ),
                ),
                (
                    "licence",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="changes",
                        to="decisions.licence",
                        verbose_name="licence",
                    ),
                ),
            ],
            options={
                "verbose_name": "change of a licence",
                "verbose_name_plural": "changes of the licence",
                "ordering": ["licence_id", "decided_on", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
            ],
            options={
                "verbose_name": "place of work",
                "verbose_name_plural": "places of work",
            },
        ),
        migrations.CreateModel(
            name="ColumnMapping",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("table", models.CharField(max_length=60)),
                ("heading", models.CharField(max_length=200)),
                ("column", models.CharField(max_length=60)),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="decisions.company",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
                "constraints": [
                    models.UniqueConstraint(
                        fields=("company", "table", "heading"), name="column_mapping_key"
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="decision",
            constraint=models.UniqueConstraint(fields=("company", "number"), name="decision_key"),
        ),
        migrations.AddConstraint(
            model_name="decision",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("opened_on__lte", models.F("decided_on")),
                    ("opened_on__isnull", True),
                    ("decided_on__isnull", True),
                    _connector="OR",
                ),
                name="decision_after_application",
                violation_error_message="A case cannot be decided before it is opened.",
            ),
        ),
        migrations.AddConstraint(
            model_name="decision",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("decided_on__lte", models.F("delivered_on")),
                    ("decided_on__isnull", True),
                    ("delivered_on__isnull", True),
                    _connector="OR",
                ),
                name="decision_delivered_once_given",
                violation_error_message="The period ends before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="decision",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("decided_on__lte", models.F("published_on")),
                    ("decided_on__isnull", True),
                    ("published_on__isnull", True),
                    _connector="OR",
                ),
                name="decision_published_once_given",
                violation_error_message="The period ends before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="decision",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("appealed_on__lte", models.F("appeal_closed_on")),
                    ("appealed_on__isnull", True),
                    ("appeal_closed_on__isnull", True),
                    _connector="OR",
                ),
                name="decision_appeal_in_order",
                violation_error_message="The period ends before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="decision",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("waived_on__isnull", True), ("appealed_on__isnull", True), _connector="OR"
                ),
                name="decision_waived_or_appealed",
            ),
        ),
        migrations.AddConstraint(
            model_name="decision",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("valid_months__isnull", True), ("valid_months__gt", 0), _connector="OR"
                ),
                name="decision_term_is_positive",
                violation_error_message="A term lasts at least one month.",
            ),
        ),
        migrations.AddConstraint(
            model_name="licence",
            constraint=models.UniqueConstraint(fields=("company", "number"), name="licence_key"),
        ),
        migrations.AddConstraint(
            model_name="licence",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("granted_on__lte", models.F("valid_until")),
                    ("granted_on__isnull", True),
                    ("valid_until__isnull", True),
                    _connector="OR",
                ),
                name="licence_dates_in_order",
                violation_error_message="The period ends before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="licence",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("granted_on__lte", models.F("revoked_on")),
                    ("granted_on__isnull", True),
                    ("revoked_on__isnull", True),
                    _connector="OR",
                ),
                name="licence_revoked_once_granted",
                violation_error_message="A licence cannot be revoked before it is granted.",
            ),
        ),
        migrations.AddConstraint(
            model_name="licence",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("granted_on__lte", models.F("extension_applied_on")),
                    ("granted_on__isnull", True),
                    ("extension_applied_on__isnull", True),
                    _connector="OR",
                ),
                name="licence_extended_once_granted",
                violation_error_message="An extension cannot be applied for before the licence is granted.",
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("user", "company"), name="membership_key"),
        ),
    ]
