from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
import djmoney.models.fields
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import billing.statements.models.statements
import common.fields
from billing.migrations import _billed_points
from common.migrations._narrow import NarrowMigration, check_now


class Migration(NarrowMigration):
    dependencies = [
        ("billing", "0001_initial"),
        ("decisions", "0002_release_0_2"),
        ("tariffs", "0002_release_0_2"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="BankEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reference", models.CharField(max_length=80)),
                ("booked_on", models.DateField()),
                ("value_on", models.DateField(null=True)),
                (
                    "amount_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                    ),
                ),
                ("amount", common.fields.ZlotyField(decimal_places=2, max_digits=14)),
                ("batch", models.DecimalField(decimal_places=2, max_digits=14, null=True)),
                ("title", models.TextField()),
                ("payer", models.TextField()),
                ("payer_account", models.TextField()),
                ("account", models.CharField(max_length=50)),
                ("source", models.CharField(max_length=20)),
                ("text", models.TextField()),
                ("sightings", models.JSONField(default=dict)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="BilledPoint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.DateField()),
                ("code", models.CharField(max_length=40)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="CheckedHistory",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("through", models.DateField()),
                ("digest", models.CharField(max_length=32)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Closing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.DateField()),
                ("closed_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("vat_totals", models.JSONField(default=list)),
                ("reopened_at", models.DateTimeField(null=True)),
                ("reason", models.CharField(blank=True, max_length=250, verbose_name="reason")),
            ],
            options={
                "verbose_name": "closing of a month",
                "ordering": ["pk"],
                "default_permissions": ("add", "view"),
            },
        ),
        migrations.CreateModel(
            name="CompanyAccount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    common.fields.BankAccountField(
                        blank=True, max_length=40, verbose_name="bank account"
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=100, verbose_name="name")),
            ],
            options={
                "verbose_name": "further account",
                "verbose_name_plural": "further accounts",
                "ordering": ["company_id", "number"],
            },
        ),
        migrations.CreateModel(
            name="CorrectionCause",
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
                            ("new", "something that happened after the invoice"),
                            ("error", "an error in the invoice"),
                        ],
                        default="new",
                        max_length=10,
                        verbose_name="cause",
                    ),
                ),
                ("arose_on", models.DateField(blank=True, null=True)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="DebtLetter",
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
                            ("reminder", "payment reminder"),
                            ("cut_off", "notice before a cut-off"),
                            ("confirmation", "balance confirmation"),
                            ("note", "interest note"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("dated_on", models.DateField(verbose_name="date")),
                ("as_of", models.DateField()),
                (
                    "amount_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                    ),
                ),
                (
                    "amount",
                    common.fields.ZlotyField(
                        decimal_places=2, max_digits=14, verbose_name="amount"
                    ),
                ),
                ("content", models.JSONField()),
            ],
            options={
                "verbose_name": "letter about debts",
                "verbose_name_plural": "letters about debts",
                "ordering": ["-pk"],
                "default_permissions": ("add", "view"),
            },
        ),
        migrations.CreateModel(
            name="Dispatch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("state", models.CharField(db_index=True, max_length=10)),
                ("code", models.PositiveIntegerField(null=True)),
                ("text", models.TextField(blank=True)),
                ("corrects_sha256", models.CharField(blank=True, max_length=64)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="HistoricalCompanyAccount",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "number",
                    common.fields.BankAccountField(
                        blank=True, max_length=40, verbose_name="bank account"
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=100, verbose_name="name")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
            ],
            options={
                "verbose_name": "historical further account",
                "verbose_name_plural": "historical further accounts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCorrectionCause",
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
                            ("new", "something that happened after the invoice"),
                            ("error", "an error in the invoice"),
                        ],
                        default="new",
                        max_length=10,
                        verbose_name="cause",
                    ),
                ),
                ("arose_on", models.DateField(blank=True, null=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
            ],
            options={
                "verbose_name": "historical correction cause",
                "verbose_name_plural": "historical correction causes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalInterestRate",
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
                            ("civil_late", "statutory late interest"),
                            ("commercial", "commercial transactions"),
                            ("commercial_healthcare", "commercial, public healthcare body"),
                        ],
                        max_length=24,
                        verbose_name="kind of interest",
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="valid from")),
                (
                    "percent",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=5,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="yearly rate [%]",
                    ),
                ),
                ("basis", models.CharField(blank=True, max_length=200, verbose_name="legal basis")),
                (
                    "checked_until",
                    models.DateField(
                        blank=True,
                        help_text="For statutory late interest. Later days bring a warning.",
                        null=True,
                        verbose_name="known to hold until",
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
            ],
            options={
                "verbose_name": "historical interest rate",
                "verbose_name_plural": "historical interest rates",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalLedgerAccount",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "purpose",
                    models.CharField(
                        choices=[
                            ("customers", "customers"),
                            ("revenue", "revenue"),
                            ("vat", "output VAT"),
                            ("bank", "bank"),
                            ("cash", "cash"),
                            ("unmatched", "payments to match"),
                            ("offsets", "offsets"),
                            ("interest", "interest and compensation"),
                        ],
                        max_length=12,
                        verbose_name="purpose",
                    ),
                ),
                (
                    "charge",
                    models.CharField(
                        blank=True,
                        choices=billing.statements.models.statements.line_charges,
                        help_text="Only for revenue. If empty, any charge.",
                        max_length=30,
                        verbose_name="charge",
                    ),
                ),
                (
                    "vat_rate",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="Only for revenue and VAT. If empty, any rate.",
                        max_digits=4,
                        null=True,
                        verbose_name="VAT rate [%]",
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        help_text="Such as 701-1. In 201-{customer}, each customer's code is filled in.",
                        max_length=60,
                        verbose_name="account",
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
            ],
            options={
                "verbose_name": "historical ledger account",
                "verbose_name_plural": "historical ledger accounts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalNoticeCourse",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "received_on",
                    models.DateField(blank=True, null=True, verbose_name="notice received on"),
                ),
                (
                    "complained_on",
                    models.DateField(blank=True, null=True, verbose_name="complaint made on"),
                ),
                (
                    "upheld_on",
                    models.DateField(blank=True, null=True, verbose_name="complaint upheld on"),
                ),
                (
                    "refused_on",
                    models.DateField(blank=True, null=True, verbose_name="complaint refused on"),
                ),
                (
                    "refusal_received_on",
                    models.DateField(blank=True, null=True, verbose_name="refusal received on"),
                ),
                (
                    "coordinator_on",
                    models.DateField(
                        blank=True, null=True, verbose_name="taken to the Coordinator on"
                    ),
                ),
                (
                    "coordinator_ended_on",
                    models.DateField(
                        blank=True, null=True, verbose_name="the Coordinator's case ended on"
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
            ],
            options={
                "verbose_name": "historical notice course",
                "verbose_name_plural": "historical notice courses",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalNumberStart",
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
                        choices=[("statement", "statement"), ("correction", "correction")],
                        default="statement",
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                (
                    "year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2000),
                            django.core.validators.MaxValueValidator(2099),
                        ],
                        verbose_name="year of issue",
                    ),
                ),
                (
                    "month",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="From 1 to 12. Empty for a yearly series.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(12),
                        ],
                        verbose_name="month of issue",
                    ),
                ),
                (
                    "first_number",
                    models.PositiveIntegerField(
                        help_text="The one after the old system's last.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(999999999),
                        ],
                        verbose_name="first number",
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
            ],
            options={
                "verbose_name": "historical start of numbering",
                "verbose_name_plural": "historical starts of numbering",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOpeningBalance",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "number",
                    models.CharField(
                        help_text="Its number in the old system.",
                        max_length=60,
                        verbose_name="document",
                    ),
                ),
                ("issued_on", models.DateField(verbose_name="issued on")),
                (
                    "due_on",
                    models.DateField(
                        blank=True,
                        help_text="If empty, the usual days to pay are counted.",
                        verbose_name="due on",
                    ),
                ),
                (
                    "amount_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                    ),
                ),
                (
                    "amount",
                    common.fields.ZlotyField(
                        decimal_places=2,
                        help_text="Still unpaid at the move, with VAT. Negative for a credit.",
                        max_digits=14,
                        verbose_name="amount",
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
            ],
            options={
                "verbose_name": "historical opening balance",
                "verbose_name_plural": "historical opening balances",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="InterestCharge",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_day", models.DateField(null=True)),
                ("last_day", models.DateField(null=True)),
                ("debt", models.DecimalField(decimal_places=2, max_digits=14)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="InterestNote",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.CharField(max_length=60, verbose_name="number")),
                ("year", models.PositiveSmallIntegerField()),
                ("sequence", models.PositiveIntegerField()),
                ("issued_on", models.DateField(verbose_name="issued on")),
                ("due_on", models.DateField(verbose_name="due on")),
                (
                    "amount_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                    ),
                ),
                (
                    "amount",
                    common.fields.ZlotyField(
                        decimal_places=2, max_digits=14, verbose_name="amount"
                    ),
                ),
            ],
            options={
                "verbose_name": "interest note",
                "verbose_name_plural": "interest notes",
                "ordering": ["-pk"],
                "default_permissions": ("add", "view"),
            },
        ),
        migrations.CreateModel(
            name="InterestRate",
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
                            ("civil_late", "statutory late interest"),
                            ("commercial", "commercial transactions"),
                            ("commercial_healthcare", "commercial, public healthcare body"),
                        ],
                        max_length=24,
                        verbose_name="kind of interest",
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="valid from")),
                (
                    "percent",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=5,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="yearly rate [%]",
                    ),
                ),
                ("basis", models.CharField(blank=True, max_length=200, verbose_name="legal basis")),
                (
                    "checked_until",
                    models.DateField(
                        blank=True,
                        help_text="For statutory late interest. Later days bring a warning.",
                        null=True,
                        verbose_name="known to hold until",
                    ),
                ),
            ],
            options={
                "verbose_name": "interest rate",
                "verbose_name_plural": "interest rates",
                "ordering": ["-valid_from", "kind", "company_id"],
            },
        ),
        migrations.CreateModel(
            name="IssuedLayout",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.DateField()),
                ("is_split", models.BooleanField()),
                ("groups", models.JSONField(default=dict)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="KsefAccess",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "environment",
                    models.CharField(
                        choices=[("test", "test"), ("demo", "demo"), ("production", "production")],
                        max_length=10,
                        verbose_name="environment",
                    ),
                ),
                ("certificate", models.TextField()),
                ("sealed_key", models.TextField()),
                ("subject", models.CharField(max_length=300)),
                ("valid_until", models.DateField()),
                ("with_consumers", models.BooleanField(default=False)),
                ("since", models.DateField(null=True)),
                ("blocked_until", models.DateTimeField(null=True)),
            ],
            options={
                "verbose_name": "connection to KSeF",
                "verbose_name_plural": "connections to KSeF",
            },
        ),
        migrations.CreateModel(
            name="KsefReceipt",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reference", models.CharField(max_length=60)),
                ("compressed", models.BinaryField()),
            ],
            options={
                "verbose_name": "official receipt (UPO)",
                "ordering": ["pk"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="KsefSession",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "environment",
                    models.CharField(
                        choices=[("test", "test"), ("demo", "demo"), ("production", "production")],
                        max_length=10,
                    ),
                ),
                ("reference", models.CharField(max_length=60)),
                ("is_online", models.BooleanField(default=False)),
                ("offline", models.BooleanField()),
                ("opened_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("is_settled", models.BooleanField(default=False)),
                ("awaits_receipt", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["pk"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="LedgerAccount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "purpose",
                    models.CharField(
                        choices=[
                            ("customers", "customers"),
                            ("revenue", "revenue"),
                            ("vat", "output VAT"),
                            ("bank", "bank"),
                            ("cash", "cash"),
                            ("unmatched", "payments to match"),
                            ("offsets", "offsets"),
                            ("interest", "interest and compensation"),
                        ],
                        max_length=12,
                        verbose_name="purpose",
                    ),
                ),
                (
                    "charge",
                    models.CharField(
                        blank=True,
                        choices=billing.statements.models.statements.line_charges,
                        help_text="Only for revenue. If empty, any charge.",
                        max_length=30,
                        verbose_name="charge",
                    ),
                ),
                (
                    "vat_rate",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="Only for revenue and VAT. If empty, any rate.",
                        max_digits=4,
                        null=True,
                        verbose_name="VAT rate [%]",
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        help_text="Such as 701-1. In 201-{customer}, each customer's code is filled in.",
                        max_length=60,
                        verbose_name="account",
                    ),
                ),
            ],
            options={
                "verbose_name": "ledger account",
                "verbose_name_plural": "ledger accounts",
                "ordering": ["company_id", "purpose", "charge", "vat_rate"],
            },
        ),
        migrations.CreateModel(
            name="NoticeCourse",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "received_on",
                    models.DateField(blank=True, null=True, verbose_name="notice received on"),
                ),
                (
                    "complained_on",
                    models.DateField(blank=True, null=True, verbose_name="complaint made on"),
                ),
                (
                    "upheld_on",
                    models.DateField(blank=True, null=True, verbose_name="complaint upheld on"),
                ),
                (
                    "refused_on",
                    models.DateField(blank=True, null=True, verbose_name="complaint refused on"),
                ),
                (
                    "refusal_received_on",
                    models.DateField(blank=True, null=True, verbose_name="refusal received on"),
                ),
                (
                    "coordinator_on",
                    models.DateField(
                        blank=True, null=True, verbose_name="taken to the Coordinator on"
                    ),
                ),
                (
                    "coordinator_ended_on",
                    models.DateField(
                        blank=True, null=True, verbose_name="the Coordinator's case ended on"
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="NumberStart",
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
                        choices=[("statement", "statement"), ("correction", "correction")],
                        default="statement",
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                (
                    "year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2000),
                            django.core.validators.MaxValueValidator(2099),
                        ],
                        verbose_name="year of issue",
                    ),
                ),
                (
                    "month",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="From 1 to 12. Empty for a yearly series.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(12),
                        ],
                        verbose_name="month of issue",
                    ),
                ),
                (
                    "first_number",
                    models.PositiveIntegerField(
                        help_text="The one after the old system's last.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(999999999),
                        ],
                        verbose_name="first number",
                    ),
                ),
            ],
            options={
                "verbose_name": "start of numbering",
                "verbose_name_plural": "starts of numbering",
                "ordering": ["company_id", "-year", "-month", "-kind"],
            },
        ),
        migrations.CreateModel(
            name="OldAmount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.DateField(verbose_name="month")),
                (
                    "net_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "net",
                    common.fields.ZlotyField(
                        blank=True, decimal_places=2, max_digits=14, null=True, verbose_name="net"
                    ),
                ),
                (
                    "gross_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "gross",
                    common.fields.ZlotyField(
                        blank=True, decimal_places=2, max_digits=14, null=True, verbose_name="gross"
                    ),
                ),
                (
                    "heat_gj",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        verbose_name="heat [GJ]",
                    ),
                ),
            ],
            options={
                "verbose_name": "amount of the old system",
                "verbose_name_plural": "amounts of the old system",
                "ordering": ["-month", "pk"],
            },
        ),
        migrations.CreateModel(
            name="OpeningBalance",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        help_text="Its number in the old system.",
                        max_length=60,
                        verbose_name="document",
                    ),
                ),
                ("issued_on", models.DateField(verbose_name="issued on")),
                (
                    "due_on",
                    models.DateField(
                        blank=True,
                        help_text="If empty, the usual days to pay are counted.",
                        verbose_name="due on",
                    ),
                ),
                (
                    "amount_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                    ),
                ),
                (
                    "amount",
                    common.fields.ZlotyField(
                        decimal_places=2,
                        help_text="Still unpaid at the move, with VAT. Negative for a credit.",
                        max_digits=14,
                        verbose_name="amount",
                    ),
                ),
            ],
            options={
                "verbose_name": "opening balance",
                "verbose_name_plural": "opening balances",
                "ordering": ["company_id", "issued_on", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Reconciliation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("checked_at", models.DateTimeField(null=True)),
                ("changed_at", models.DateTimeField(null=True)),
                ("count", models.PositiveIntegerField(default=0)),
                ("differences", models.JSONField(default=list)),
                ("vacancy_gj", models.DecimalField(decimal_places=3, default=0, max_digits=14)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Replacement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("is_void", models.BooleanField(default=False)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.RemoveConstraint(
            model_name="delivery",
            name="statement_mailed_once",
        ),
        migrations.RemoveConstraint(
            model_name="delivery",
            name="notice_mailed_once",
        ),
        migrations.RemoveConstraint(
            model_name="installation",
            name="installation_key",
        ),
        migrations.RemoveConstraint(
            model_name="statement",
            name="statement_key",
        ),
        migrations.RemoveConstraint(
            model_name="statement",
            name="statement_sequence",
        ),
        migrations.AddField(
            model_name="customer",
            name="contract_number",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                max_length=100,
                verbose_name="contract number",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="country",
            field=models.CharField(
                blank=True,
                help_text="Two letters, such as DE.",
                max_length=2,
                verbose_name="country",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="due_days",
            field=models.PositiveSmallIntegerField(
                blank=True,
                help_text="If empty, the company's.",
                null=True,
                validators=[django.core.validators.MaxValueValidator(365)],
                verbose_name="days to pay",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="in_dispute",
            field=models.BooleanField(
                db_default=False,
                default=False,
                help_text="Runs of reminders, notices and balance confirmations leave the customer out.",
                verbose_name="debt in dispute",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="interest_kind",
            field=models.CharField(
                blank=True,
                choices=[
                    ("civil_late", "statutory late interest"),
                    ("commercial", "commercial transactions"),
                    ("commercial_healthcare", "commercial, public healthcare body"),
                    ("none", "not charged"),
                ],
                db_default="",
                default="",
                help_text="If empty: statutory for a consumer, and commercial for anyone else.",
                max_length=24,
                verbose_name="kind of interest",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="interest_percent",
            field=models.DecimalField(
                blank=True,
                decimal_places=2,
                help_text="A yearly rate. On any day it counts up to twice the statutory one.",
                max_digits=5,
                null=True,
                validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                verbose_name="contract's interest [%]",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="internal_id",
            field=models.CharField(
                blank=True,
                help_text="For a unit with no NIP: the municipality's NIP, a hyphen and five digits.",
                max_length=16,
                verbose_name="internal identifier in KSeF",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="mailing_city",
            field=models.CharField(blank=True, max_length=100, verbose_name="mailing city"),
        ),
        migrations.AddField(
            model_name="customer",
            name="mailing_name",
            field=models.CharField(
                blank=True,
                help_text="If empty, the customer's.",
                max_length=255,
                verbose_name="mailing name",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="mailing_postcode",
            field=models.CharField(blank=True, max_length=12, verbose_name="mailing postcode"),
        ),
        migrations.AddField(
            model_name="customer",
            name="mailing_street",
            field=models.CharField(blank=True, max_length=200, verbose_name="mailing street"),
        ),
        migrations.AddField(
            model_name="customer",
            name="never_cut_off",
            field=models.BooleanField(
                db_default=False,
                default=False,
                help_text="For a site that serves the defence of the state.",
                verbose_name="never to be cut off",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="notes",
            field=models.TextField(
                blank=True,
                db_default="",
                default="",
                help_text="For the office alone. They are never printed.",
                verbose_name="notes",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="phone",
            field=models.CharField(
                blank=True, db_default="", default="", max_length=100, verbose_name="telephone"
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="related_party",
            field=models.BooleanField(
                db_default=False,
                default=False,
                help_text="Its invoices are marked TP in JPK.",
                verbose_name="related party",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="split_charges",
            field=models.BooleanField(
                default=False,
                help_text="The charges per MW get a statement of their own, which needs no reading and can be issued during its month.",
                verbose_name="fixed charges apart",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="tax_id",
            field=models.CharField(blank=True, max_length=50, verbose_name="foreign tax number"),
        ),
        migrations.AddField(
            model_name="customer",
            name="virtual_account",
            field=common.fields.BankAccountField(
                blank=True,
                db_default="",
                db_index=True,
                default="",
                help_text="The company's account for this customer alone. Documents ask for payment to it.",
                max_length=40,
                verbose_name="virtual account",
            ),
        ),
        migrations.AddField(
            model_name="delivery",
            name="mailing",
            field=models.UUIDField(db_index=True, editable=False, null=True),
        ),
        migrations.AddField(
            model_name="delivery",
            name="message_id",
            field=models.CharField(blank=True, max_length=320, verbose_name="Message-ID"),
        ),
        migrations.AddField(
            model_name="groupaverages",
            name="history",
            field=models.CharField(blank=True, max_length=100),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="contract_number",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                max_length=100,
                verbose_name="contract number",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="country",
            field=models.CharField(
                blank=True,
                help_text="Two letters, such as DE.",
                max_length=2,
                verbose_name="country",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="due_days",
            field=models.PositiveSmallIntegerField(
                blank=True,
                help_text="If empty, the company's.",
                null=True,
                validators=[django.core.validators.MaxValueValidator(365)],
                verbose_name="days to pay",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="in_dispute",
            field=models.BooleanField(
                db_default=False,
                default=False,
                help_text="Runs of reminders, notices and balance confirmations leave the customer out.",
                verbose_name="debt in dispute",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="interest_kind",
            field=models.CharField(
                blank=True,
                choices=[
                    ("civil_late", "statutory late interest"),
                    ("commercial", "commercial transactions"),
                    ("commercial_healthcare", "commercial, public healthcare body"),
                    ("none", "not charged"),
                ],
                db_default="",
                default="",
                help_text="If empty: statutory for a consumer, and commercial for anyone else.",
                max_length=24,
                verbose_name="kind of interest",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="interest_percent",
            field=models.DecimalField(
                blank=True,
                decimal_places=2,
                help_text="A yearly rate. On any day it counts up to twice the statutory one.",
                max_digits=5,
                null=True,
                validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                verbose_name="contract's interest [%]",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="internal_id",
            field=models.CharField(
                blank=True,
                help_text="For a unit with no NIP: the municipality's NIP, a hyphen and five digits.",
                max_length=16,
                verbose_name="internal identifier in KSeF",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="mailing_city",
            field=models.CharField(blank=True, max_length=100, verbose_name="mailing city"),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="mailing_name",
            field=models.CharField(
                blank=True,
                help_text="If empty, the customer's.",
                max_length=255,
                verbose_name="mailing name",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="mailing_postcode",
            field=models.CharField(blank=True, max_length=12, verbose_name="mailing postcode"),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="mailing_street",
            field=models.CharField(blank=True, max_length=200, verbose_name="mailing street"),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="never_cut_off",
            field=models.BooleanField(
                db_default=False,
                default=False,
                help_text="For a site that serves the defence of the state.",
                verbose_name="never to be cut off",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="notes",
            field=models.TextField(
                blank=True,
                db_default="",
                default="",
                help_text="For the office alone. They are never printed.",
                verbose_name="notes",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="phone",
            field=models.CharField(
                blank=True, db_default="", default="", max_length=100, verbose_name="telephone"
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="related_party",
            field=models.BooleanField(
                db_default=False,
                default=False,
                help_text="Its invoices are marked TP in JPK.",
                verbose_name="related party",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="split_charges",
            field=models.BooleanField(
                default=False,
                help_text="The charges per MW get a statement of their own, which needs no reading and can be issued during its month.",
                verbose_name="fixed charges apart",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="tax_id",
            field=models.CharField(blank=True, max_length=50, verbose_name="foreign tax number"),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="virtual_account",
            field=common.fields.BankAccountField(
                blank=True,
                db_default="",
                db_index=True,
                default="",
                help_text="The company's account for this customer alone. Documents ask for payment to it.",
                max_length=40,
                verbose_name="virtual account",
            ),
        ),
        migrations.AddField(
            model_name="historicalinstallation",
            name="deduct_from",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                help_text="The meter that measures this one's use too. Its point pays the difference.",
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="billing.meter",
                verbose_name="deducted from",
            ),
        ),
        migrations.AddField(
            model_name="historicalksefnumber",
            name="environment",
            field=models.CharField(
                blank=True,
                choices=[("test", "test"), ("demo", "demo"), ("production", "production")],
                editable=False,
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="historicalpayment",
            name="cash",
            field=models.BooleanField(db_default=False, default=False, verbose_name="in cash"),
        ),
        migrations.AddField(
            model_name="historicalpayment",
            name="kind",
            field=models.CharField(
                choices=[("refund", "refund"), ("offset", "offset")],
                db_default="",
                default="",
                editable=False,
                max_length=10,
                verbose_name="kind",
            ),
        ),
        migrations.AddField(
            model_name="historicalpayment",
            name="split_from",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="billing.payment",
                verbose_name="split from",
            ),
        ),
        migrations.AddField(
            model_name="historicalreading",
            name="read_at",
            field=models.DateTimeField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="historicalterms",
            name="invoice_group",
            field=models.CharField(
                blank=True,
                help_text="The customer gets one statement for each group of its points.",
                max_length=40,
                verbose_name="invoice group",
            ),
        ),
        migrations.AddField(
            model_name="installation",
            name="deduct_from",
            field=models.ForeignKey(
                blank=True,
                help_text="The meter that measures this one's use too. Its point pays the difference.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="deducted",
                to="billing.meter",
                verbose_name="deducted from",
            ),
        ),
        migrations.AddField(
            model_name="invoicefile",
            name="parties",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="ksefnumber",
            name="environment",
            field=models.CharField(
                blank=True,
                choices=[("test", "test"), ("demo", "demo"), ("production", "production")],
                editable=False,
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="payment",
            name="cash",
            field=models.BooleanField(db_default=False, default=False, verbose_name="in cash"),
        ),
        migrations.AddField(
            model_name="payment",
            name="kind",
            field=models.CharField(
                choices=[("refund", "refund"), ("offset", "offset")],
                db_default="",
                default="",
                editable=False,
                max_length=10,
                verbose_name="kind",
            ),
        ),
        migrations.AddField(
            model_name="payment",
            name="split_from",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="rests",
                to="billing.payment",
                verbose_name="split from",
            ),
        ),
        migrations.AddField(
            model_name="reading",
            name="read_at",
            field=models.DateTimeField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="statement",
            name="edition",
            field=models.PositiveSmallIntegerField(db_default=0, default=0),
        ),
        migrations.AddField(
            model_name="statement",
            name="invoice_group",
            field=models.CharField(blank=True, max_length=40, verbose_name="invoice group"),
        ),
        migrations.AddField(
            model_name="statement",
            name="part",
            field=models.CharField(
                choices=[
                    ("all", "all charges"),
                    ("fixed", "fixed charges"),
                    ("variable", "variable charges"),
                ],
                default="all",
                max_length=10,
                verbose_name="part of the charges",
            ),
        ),
        migrations.AddField(
            model_name="statement",
            name="series_month",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="terms",
            name="invoice_group",
            field=models.CharField(
                blank=True,
                help_text="The customer gets one statement for each group of its points.",
                max_length=40,
                verbose_name="invoice group",
            ),
        ),
        migrations.AlterField(
            model_name="delivery",
            name="state",
            field=models.CharField(
                choices=[
                    ("sending", "being sent"),
                    ("sent", "sent"),
                    ("failed", "not sent"),
                    ("deferred", "put off"),
                    ("uncertain", "uncertain"),
                ],
                default="sending",
                max_length=10,
                verbose_name="status",
            ),
        ),
        migrations.AlterField(
            model_name="delivery",
            name="tried_at",
            field=models.DateTimeField(
                db_index=True, default=django.utils.timezone.now, verbose_name="time"
            ),
        ),
        migrations.AlterField(
            model_name="historicalpayment",
            name="matched_by",
            field=models.CharField(
                blank=True,
                choices=[
                    ("clerk", "as entered"),
                    ("document", "by document number"),
                    ("account", "by bank account"),
                    ("virtual", "by virtual account"),
                ],
                max_length=10,
                verbose_name="matched",
            ),
        ),
        migrations.AlterField(
            model_name="payment",
            name="matched_by",
            field=models.CharField(
                blank=True,
                choices=[
                    ("clerk", "as entered"),
                    ("document", "by document number"),
                    ("account", "by bank account"),
                    ("virtual", "by virtual account"),
                ],
                max_length=10,
                verbose_name="matched",
            ),
        ),
        migrations.AddConstraint(
            model_name="customer",
            constraint=models.UniqueConstraint(
                condition=models.Q(("virtual_account", ""), _negated=True),
                fields=("company", "virtual_account"),
                name="virtual_account_is_one_customers",
                violation_error_message="This virtual account is, or once was, another customer's.",
            ),
        ),
        migrations.AddConstraint(
            model_name="statement",
            constraint=models.UniqueConstraint(
                fields=("customer", "month", "invoice_group", "part", "edition", "revision"),
                name="statement_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="statement",
            constraint=models.UniqueConstraint(
                fields=("company", "kind", "year", "series_month", "sequence"),
                name="statement_sequence",
            ),
        ),
        migrations.AddField(
            model_name="bankentry",
            name="company",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="bank_entries",
                to="decisions.company",
            ),
        ),
        migrations.AddField(
            model_name="historicalpayment",
            name="entry",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="billing.bankentry",
                verbose_name="the bank's entry",
            ),
        ),
        migrations.AddField(
            model_name="payment",
            name="entry",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="payments",
                to="billing.bankentry",
                verbose_name="the bank's entry",
            ),
        ),
        migrations.AddField(
            model_name="billedpoint",
            name="point",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="billing.point",
            ),
        ),
        migrations.AddField(
            model_name="billedpoint",
            name="statement",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="billing.statement",
            ),
        ),
        migrations.AddField(
            model_name="checkedhistory",
            name="customer",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="billing.customer"
            ),
        ),
        migrations.AddField(
            model_name="closing",
            name="closed_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="closing",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="closings",
                to="decisions.company",
            ),
        ),
        migrations.AddField(
            model_name="closing",
            name="reopened_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="companyaccount",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="further_accounts",
                to="decisions.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="correctioncause",
            name="statement",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="cause",
                to="billing.statement",
            ),
        ),
        migrations.AddField(
            model_name="debtletter",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="debt_letters",
                to="decisions.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="debtletter",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="debt_letters",
                to="billing.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="debtletter",
            name="letterhead",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="billing.letterhead",
            ),
        ),
        migrations.AddField(
            model_name="delivery",
            name="debt_letter",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="deliveries",
                to="billing.debtletter",
            ),
        ),
        migrations.AddConstraint(
            model_name="delivery",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["sending", "sent"])),
                fields=("statement",),
                name="statement_mailed_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="delivery",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["sending", "sent"])),
                fields=("tariff", "customer"),
                name="notice_mailed_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="delivery",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["sending", "sent"])),
                fields=("debt_letter",),
                name="debt_letter_mailed_once",
            ),
        ),
        migrations.AddField(
            model_name="dispatch",
            name="file",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="billing.invoicefile",
            ),
        ),
        migrations.AddField(
            model_name="dispatch",
            name="statement",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="dispatch",
                to="billing.statement",
            ),
        ),
        migrations.AddField(
            model_name="historicalcompanyaccount",
            name="company",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="decisions.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="historicalcompanyaccount",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicalcorrectioncause",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicalcorrectioncause",
            name="statement",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="billing.statement",
            ),
        ),
        migrations.AddField(
            model_name="historicalinterestrate",
            name="company",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                help_text="Empty for a statutory rate. A company's own rate takes precedence.",
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="decisions.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="historicalinterestrate",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicalledgeraccount",
            name="company",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="decisions.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="historicalledgeraccount",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicalnoticecourse",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicalnoticecourse",
            name="letter",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="billing.debtletter",
            ),
        ),
        migrations.AddField(
            model_name="historicalnumberstart",
            name="company",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="decisions.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="historicalnumberstart",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicalopeningbalance",
            name="company",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="decisions.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="historicalopeningbalance",
            name="customer",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="billing.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="historicalopeningbalance",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="interestcharge",
            name="statement",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="billing.statement",
            ),
        ),
        migrations.AddField(
            model_name="interestnote",
            name="cancels",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="cancellation",
                to="billing.interestnote",
            ),
        ),
        migrations.AddField(
            model_name="interestnote",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="interest_notes",
                to="decisions.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="interestnote",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="interest_notes",
                to="billing.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="interestcharge",
            name="note",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="charges",
                to="billing.interestnote",
            ),
        ),
        migrations.AddField(
            model_name="debtletter",
            name="note",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="letter",
                to="billing.interestnote",
            ),
        ),
        migrations.AddField(
            model_name="historicalpayment",
            name="interest_note",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                limit_choices_to={"cancels": None},
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="billing.interestnote",
                verbose_name="interest note",
            ),
        ),
        migrations.AddField(
            model_name="payment",
            name="interest_note",
            field=models.ForeignKey(
                blank=True,
                limit_choices_to={"cancels": None},
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="payments",
                to="billing.interestnote",
                verbose_name="interest note",
            ),
        ),
        migrations.AddField(
            model_name="interestrate",
            name="company",
            field=models.ForeignKey(
                blank=True,
                help_text="Empty for a statutory rate. A company's own rate takes precedence.",
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="interest_rates",
                to="decisions.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="issuedlayout",
            name="customer",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="billing.customer",
            ),
        ),
        migrations.AddField(
            model_name="ksefaccess",
            name="company",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="ksef_access",
                to="decisions.company",
            ),
        ),
        migrations.AddField(
            model_name="ksefsession",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="decisions.company",
            ),
        ),
        migrations.AddField(
            model_name="ksefreceipt",
            name="session",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="receipts",
                to="billing.ksefsession",
            ),
        ),
        migrations.AddField(
            model_name="dispatch",
            name="session",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="dispatches",
                to="billing.ksefsession",
            ),
        ),
        migrations.AddField(
            model_name="ledgeraccount",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="ledger_accounts",
                to="decisions.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="noticecourse",
            name="letter",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="course",
                to="billing.debtletter",
            ),
        ),
        migrations.AddField(
            model_name="numberstart",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="number_starts",
                to="decisions.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="oldamount",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="old_amounts",
                to="decisions.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="oldamount",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="billing.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="openingbalance",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="opening_balances",
                to="decisions.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="openingbalance",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="opening_balances",
                to="billing.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="interestcharge",
            name="opening_balance",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="billing.openingbalance",
            ),
        ),
        migrations.AddField(
            model_name="historicalpayment",
            name="opening_balance",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="billing.openingbalance",
                verbose_name="document of the old system",
            ),
        ),
        migrations.AddField(
            model_name="payment",
            name="opening_balance",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="payments",
                to="billing.openingbalance",
                verbose_name="document of the old system",
            ),
        ),
        migrations.AddConstraint(
            model_name="payment",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("opening_balance__isnull", True),
                    models.Q(("customer__isnull", False), ("statement__isnull", True)),
                    _connector="OR",
                ),
                name="payment_of_an_opening_balance_names_no_other",
            ),
        ),
        migrations.AddConstraint(
            model_name="payment",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("interest_note__isnull", True),
                    models.Q(
                        ("customer__isnull", False),
                        ("opening_balance__isnull", True),
                        ("statement__isnull", True),
                    ),
                    _connector="OR",
                ),
                name="payment_of_a_note_names_no_other",
            ),
        ),
        migrations.AddField(
            model_name="reconciliation",
            name="company",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="decisions.company",
            ),
        ),
        migrations.AddField(
            model_name="replacement",
            name="statement",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="replacement",
                to="billing.statement",
            ),
        ),
        migrations.AddIndex(
            model_name="bankentry",
            index=models.Index(fields=["company", "booked_on"], name="bank_entry_by_day"),
        ),
        migrations.AddIndex(
            model_name="bankentry",
            index=models.Index(fields=["company", "value_on"], name="bank_entry_by_value_day"),
        ),
        migrations.AddConstraint(
            model_name="bankentry",
            constraint=models.UniqueConstraint(
                fields=("company", "reference"), name="bank_entry_key"
            ),
        ),
        migrations.AddIndex(
            model_name="billedpoint",
            index=models.Index(fields=["point", "month"], name="billed_point_by_month"),
        ),
        migrations.AddConstraint(
            model_name="closing",
            constraint=models.UniqueConstraint(
                condition=models.Q(("reopened_at", None)),
                fields=("company", "month"),
                name="month_closed_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="companyaccount",
            constraint=models.UniqueConstraint(
                fields=("company", "number"), name="company_account_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="interestnote",
            constraint=models.UniqueConstraint(
                fields=("company", "year", "sequence"), name="note_sequence"
            ),
        ),
        migrations.AddConstraint(
            model_name="interestnote",
            constraint=models.UniqueConstraint(fields=("company", "number"), name="note_number"),
        ),
        migrations.AddIndex(
            model_name="debtletter",
            index=models.Index(fields=["company", "kind", "dated_on"], name="debt_letter_by_run"),
        ),
        migrations.AddConstraint(
            model_name="interestrate",
            constraint=models.UniqueConstraint(
                fields=("company", "kind", "valid_from"),
                name="interest_rate_key",
                violation_error_message="There is a rate of this kind from this day already.",
            ),
        ),
        migrations.AddConstraint(
            model_name="interestrate",
            constraint=models.UniqueConstraint(
                condition=models.Q(("company", None)),
                fields=("kind", "valid_from"),
                name="statutory_interest_rate_key",
                violation_error_message="There is a rate of this kind from this day already.",
            ),
        ),
        migrations.AddConstraint(
            model_name="issuedlayout",
            constraint=models.UniqueConstraint(
                fields=("customer", "month"), name="issued_layout_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="numberstart",
            constraint=models.UniqueConstraint(
                fields=("company", "kind", "year", "month"), name="number_start_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="numberstart",
            constraint=models.UniqueConstraint(
                condition=models.Q(("month__isnull", True)),
                fields=("company", "kind", "year"),
                name="yearly_number_start_key",
                violation_error_message="This series already has a first number.",
            ),
        ),
        migrations.AddConstraint(
            model_name="oldamount",
            constraint=models.UniqueConstraint(fields=("customer", "month"), name="old_amount_key"),
        ),
        migrations.AddConstraint(
            model_name="openingbalance",
            constraint=models.UniqueConstraint(
                models.F("customer"),
                django.db.models.functions.text.Upper("number"),
                name="opening_balance_key",
                violation_error_message="This customer already has this document.",
            ),
        ),
        migrations.AddConstraint(
            model_name="openingbalance",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("issued_on__lte", models.F("due_on")),
                    ("issued_on__isnull", True),
                    ("due_on__isnull", True),
                    _connector="OR",
                ),
                name="opening_balance_dates_in_order",
                violation_error_message="A document cannot be due before it was issued.",
            ),
        ),
        migrations.AddIndex(
            model_name="payment",
            index=models.Index(fields=["amount"], name="payment_by_amount"),
        ),
        migrations.RunPython(_billed_points.index_issued_documents, migrations.RunPython.noop),
        migrations.RunPython(check_now, migrations.RunPython.noop),
    ]
