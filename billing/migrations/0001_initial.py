from decimal import Decimal

import django.db.models.deletion
import django.utils.timezone
import djmoney.models.fields
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import billing.models.statements
import common.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("decisions", "0001_initial"),
        ("tariffs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="InvoiceFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("made_at", models.DateTimeField(verbose_name="made at")),
                ("sha256", models.CharField(max_length=64, verbose_name="SHA-256")),
                ("seller_nip", models.CharField(max_length=10)),
                ("quoted_number", models.CharField(blank=True, max_length=35)),
                ("compressed", models.BinaryField()),
            ],
            options={
                "verbose_name": "invoice file",
                "verbose_name_plural": "invoice files",
                "ordering": ["statement_id", "pk"],
            },
        ),
        migrations.CreateModel(
            name="ConnectionQuote",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("applicant", models.CharField(max_length=255, verbose_name="applicant")),
                ("address", models.CharField(blank=True, max_length=200, verbose_name="address")),
                (
                    "contract_on",
                    models.DateField(
                        default=django.utils.timezone.localdate,
                        help_text="The rate is that of the tariff in force on this day.",
                        verbose_name="day of the contract",
                    ),
                ),
                (
                    "series",
                    models.CharField(
                        blank=True,
                        help_text="Only for a company with several tariffs side by side.",
                        max_length=60,
                        verbose_name="series",
                    ),
                ),
                (
                    "dn",
                    models.PositiveSmallIntegerField(help_text="mm", verbose_name="diameter DN"),
                ),
                ("casing", models.CharField(blank=True, max_length=60, verbose_name="casing")),
                (
                    "length_m",
                    models.DecimalField(decimal_places=2, max_digits=7, verbose_name="length [m]"),
                ),
                (
                    "agreed_rate_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "agreed_rate",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="Per metre, if below the tariff's.",
                        max_digits=14,
                        null=True,
                        verbose_name="agreed rate",
                    ),
                ),
                (
                    "individual_price_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "individual_price",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="The whole net fee, for a diameter that the tariff does not list.",
                        max_digits=14,
                        null=True,
                        verbose_name="individual price",
                    ),
                ),
                ("tariff", models.CharField(editable=False, max_length=60, verbose_name="tariff")),
                (
                    "tariff_note",
                    models.CharField(
                        blank=True, editable=False, max_length=500, verbose_name="note"
                    ),
                ),
                (
                    "tariff_rate_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "tariff_rate",
                    common.fields.ZlotyField(
                        decimal_places=2,
                        editable=False,
                        max_digits=14,
                        null=True,
                        verbose_name="rate per metre",
                    ),
                ),
                (
                    "net_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                    ),
                ),
                (
                    "net",
                    common.fields.ZlotyField(
                        decimal_places=2, editable=False, max_digits=14, verbose_name="net"
                    ),
                ),
                (
                    "vat_rate",
                    models.DecimalField(
                        decimal_places=2, editable=False, max_digits=4, verbose_name="VAT rate [%]"
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="connection_quotes",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
            ],
            options={
                "verbose_name": "connection quote",
                "verbose_name_plural": "connection quotes",
                "ordering": ["-contract_on", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="Customer",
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
                ("code", models.CharField(max_length=40, verbose_name="customer code")),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[("business", "business"), ("consumer", "consumer")],
                        help_text="If empty: a business when it has a NIP.",
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                (
                    "email_consent",
                    models.BooleanField(
                        default=False, verbose_name="agreed to documents by e-mail"
                    ),
                ),
                (
                    "language",
                    models.CharField(
                        choices=[("pl", "Polish"), ("en", "English")],
                        default="pl",
                        max_length=2,
                        verbose_name="language of documents",
                    ),
                ),
                (
                    "bank_account",
                    common.fields.BankAccountField(
                        blank=True,
                        help_text="Transfers from it are matched to this customer.",
                        max_length=40,
                        verbose_name="customer's bank account",
                    ),
                ),
                (
                    "municipality_name",
                    models.CharField(
                        blank=True,
                        help_text="Only for a municipal unit, such as a school: the municipality is the buyer for VAT.",
                        max_length=255,
                        verbose_name="municipality",
                    ),
                ),
                (
                    "municipality_nip",
                    common.fields.NipField(
                        blank=True, max_length=20, verbose_name="municipality's NIP"
                    ),
                ),
                (
                    "municipality_address",
                    models.CharField(
                        blank=True, max_length=300, verbose_name="municipality's address"
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="customers",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
            ],
            options={
                "verbose_name": "customer",
                "verbose_name_plural": "customers",
                "ordering": ["company_id", "code"],
            },
        ),
        migrations.CreateModel(
            name="ConnectionShare",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "capacity_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        help_text="Needed only to split the fee between several customers.",
                        max_digits=11,
                        null=True,
                        verbose_name="ordered capacity [MW]",
                    ),
                ),
                (
                    "quote",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="shares",
                        to="billing.connectionquote",
                        verbose_name="connection quote",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="connection_shares",
                        to="billing.customer",
                        verbose_name="customer",
                    ),
                ),
            ],
            options={
                "verbose_name": "paying customer",
                "verbose_name_plural": "paying customers",
                "ordering": ["quote_id", "pk"],
            },
        ),
        migrations.CreateModel(
            name="GroupAverages",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                ("documents", models.PositiveIntegerField()),
                ("heat", models.JSONField(default=dict)),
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
            },
        ),
        migrations.CreateModel(
            name="HistoricalConnectionQuote",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("applicant", models.CharField(max_length=255, verbose_name="applicant")),
                ("address", models.CharField(blank=True, max_length=200, verbose_name="address")),
                (
                    "contract_on",
                    models.DateField(
                        default=django.utils.timezone.localdate,
                        help_text="The rate is that of the tariff in force on this day.",
                        verbose_name="day of the contract",
                    ),
                ),
                (
                    "series",
                    models.CharField(
                        blank=True,
                        help_text="Only for a company with several tariffs side by side.",
                        max_length=60,
                        verbose_name="series",
                    ),
                ),
                (
                    "dn",
                    models.PositiveSmallIntegerField(help_text="mm", verbose_name="diameter DN"),
                ),
                ("casing", models.CharField(blank=True, max_length=60, verbose_name="casing")),
                (
                    "length_m",
                    models.DecimalField(decimal_places=2, max_digits=7, verbose_name="length [m]"),
                ),
                (
                    "agreed_rate_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "agreed_rate",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="Per metre, if below the tariff's.",
                        max_digits=14,
                        null=True,
                        verbose_name="agreed rate",
                    ),
                ),
                (
                    "individual_price_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "individual_price",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="The whole net fee, for a diameter that the tariff does not list.",
                        max_digits=14,
                        null=True,
                        verbose_name="individual price",
                    ),
                ),
                ("tariff", models.CharField(editable=False, max_length=60, verbose_name="tariff")),
                (
                    "tariff_note",
                    models.CharField(
                        blank=True, editable=False, max_length=500, verbose_name="note"
                    ),
                ),
                (
                    "tariff_rate_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "tariff_rate",
                    common.fields.ZlotyField(
                        decimal_places=2,
                        editable=False,
                        max_digits=14,
                        null=True,
                        verbose_name="rate per metre",
                    ),
                ),
                (
                    "net_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                    ),
                ),
                (
                    "net",
                    common.fields.ZlotyField(
                        decimal_places=2, editable=False, max_digits=14, verbose_name="net"
                    ),
                ),
                (
                    "vat_rate",
                    models.DecimalField(
                        decimal_places=2, editable=False, max_digits=4, verbose_name="VAT rate [%]"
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
                "verbose_name": "historical connection quote",
                "verbose_name_plural": "historical connection quotes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalConnectionShare",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "capacity_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        help_text="Needed only to split the fee between several customers.",
                        max_digits=11,
                        null=True,
                        verbose_name="ordered capacity [MW]",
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
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.customer",
                        verbose_name="customer",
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
                    "quote",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.connectionquote",
                        verbose_name="connection quote",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical paying customer",
                "verbose_name_plural": "historical paying customers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCustomer",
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
                ("code", models.CharField(max_length=40, verbose_name="customer code")),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[("business", "business"), ("consumer", "consumer")],
                        help_text="If empty: a business when it has a NIP.",
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                (
                    "email_consent",
                    models.BooleanField(
                        default=False, verbose_name="agreed to documents by e-mail"
                    ),
                ),
                (
                    "language",
                    models.CharField(
                        choices=[("pl", "Polish"), ("en", "English")],
                        default="pl",
                        max_length=2,
                        verbose_name="language of documents",
                    ),
                ),
                (
                    "bank_account",
                    common.fields.BankAccountField(
                        blank=True,
                        help_text="Transfers from it are matched to this customer.",
                        max_length=40,
                        verbose_name="customer's bank account",
                    ),
                ),
                (
                    "municipality_name",
                    models.CharField(
                        blank=True,
                        help_text="Only for a municipal unit, such as a school: the municipality is the buyer for VAT.",
                        max_length=255,
                        verbose_name="municipality",
                    ),
                ),
                (
                    "municipality_nip",
                    common.fields.NipField(
                        blank=True, max_length=20, verbose_name="municipality's NIP"
                    ),
                ),
                (
                    "municipality_address",
                    models.CharField(
                        blank=True, max_length=300, verbose_name="municipality's address"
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
                "verbose_name": "historical customer",
                "verbose_name_plural": "historical customers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMeter",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("serial", models.CharField(max_length=60, verbose_name="meter number")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("heat", "heat"),
                            ("carrier", "carrier"),
                            ("hot_water", "hot water"),
                            ("hot_water_heat", "heat for hot water"),
                        ],
                        default="heat",
                        max_length=20,
                        verbose_name="measures",
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        choices=[
                            ("GJ", "GJ"),
                            ("MJ", "MJ"),
                            ("MWh", "MWh"),
                            ("kWh", "kWh"),
                            ("m3", "m³"),
                        ],
                        default="GJ",
                        max_length=3,
                        verbose_name="unit",
                    ),
                ),
                (
                    "digits",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Before the decimal point. Needed when the register rolls over.",
                        null=True,
                        verbose_name="digits",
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
                "verbose_name": "historical meter",
                "verbose_name_plural": "historical meters",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPoint",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("code", models.CharField(max_length=40, verbose_name="point code")),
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
                "verbose_name": "historical delivery point",
                "verbose_name_plural": "historical delivery points",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTemperature",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("valid_from", models.DateField(verbose_name="from")),
                (
                    "valid_until",
                    models.DateField(
                        blank=True, help_text="If empty, that one day.", verbose_name="until"
                    ),
                ),
                (
                    "mean",
                    models.DecimalField(
                        decimal_places=2, max_digits=4, verbose_name="mean outdoor temperature [°C]"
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
                "verbose_name": "historical outdoor temperature",
                "verbose_name_plural": "historical outdoor temperatures",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalVatRate",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("valid_from", models.DateField(verbose_name="valid from")),
                (
                    "valid_until",
                    models.DateField(blank=True, null=True, verbose_name="valid until"),
                ),
                (
                    "rate",
                    models.DecimalField(
                        decimal_places=2, max_digits=4, verbose_name="VAT rate [%]"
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
                        help_text="Empty for a statutory rate. A company's own rate takes precedence.",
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
                "verbose_name": "historical VAT rate",
                "verbose_name_plural": "historical VAT rates",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalVatTreatment",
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
                            (
                                "late_heating",
                                "late start or end of heating, or too long a summer break",
                            ),
                            ("limited_power", "limited power"),
                            ("no_contract", "heat taken without a contract"),
                            ("tampering", "meter bypassed or tampered with"),
                            ("excess_capacity", "ordered capacity exceeded"),
                        ],
                        max_length=20,
                        verbose_name="rebate or penalty",
                    ),
                ),
                ("outside_vat", models.BooleanField(default=True, verbose_name="outside VAT")),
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
                "verbose_name": "historical VAT on a rebate or penalty",
                "verbose_name_plural": "historical VAT on rebates and penalties",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Letterhead",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("logo", models.BinaryField(default=b"", verbose_name="logo")),
                ("footer", models.TextField(blank=True, max_length=300, verbose_name="footer")),
                (
                    "made_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="in use since"
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="letterheads",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
            ],
            options={
                "verbose_name": "letterhead",
                "verbose_name_plural": "letterheads",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Meter",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("serial", models.CharField(max_length=60, verbose_name="meter number")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("heat", "heat"),
                            ("carrier", "carrier"),
                            ("hot_water", "hot water"),
                            ("hot_water_heat", "heat for hot water"),
                        ],
                        default="heat",
                        max_length=20,
                        verbose_name="measures",
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        choices=[
                            ("GJ", "GJ"),
                            ("MJ", "MJ"),
                            ("MWh", "MWh"),
                            ("kWh", "kWh"),
                            ("m3", "m³"),
                        ],
                        default="GJ",
                        max_length=3,
                        verbose_name="unit",
                    ),
                ),
                (
                    "digits",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Before the decimal point. Needed when the register rolls over.",
                        null=True,
                        verbose_name="digits",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="meters",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
            ],
            options={
                "verbose_name": "meter",
                "verbose_name_plural": "meters",
                "ordering": ["company_id", "serial"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalReading",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("read_on", models.DateField(verbose_name="date")),
                (
                    "value",
                    models.DecimalField(decimal_places=5, max_digits=15, verbose_name="register"),
                ),
                (
                    "rollover",
                    models.BooleanField(
                        default=False,
                        help_text="The register passed its highest value since the previous reading.",
                        verbose_name="rollover",
                    ),
                ),
                ("estimated", models.BooleanField(default=False, verbose_name="estimated")),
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
                    "meter",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.meter",
                        verbose_name="meter",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical reading",
                "verbose_name_plural": "historical readings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOutage",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "valid_from",
                    models.DateField(help_text="The first day not measured.", verbose_name="from"),
                ),
                (
                    "valid_until",
                    models.DateField(
                        blank=True,
                        help_text="Empty while the meter is still broken.",
                        null=True,
                        verbose_name="until",
                    ),
                ),
                (
                    "previous",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        help_text="In GJ or m³. If empty, taken from the meter's readings.",
                        max_digits=12,
                        null=True,
                        verbose_name="use in the month before",
                    ),
                ),
                (
                    "water_gj",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        help_text="This part does not depend on the weather.",
                        max_digits=12,
                        null=True,
                        verbose_name="of which for hot water [GJ]",
                    ),
                ),
                (
                    "indoor",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("20"),
                        max_digits=4,
                        verbose_name="indoor temperature [°C]",
                    ),
                ),
                (
                    "outdoor",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="If empty, taken from the table of outdoor temperatures.",
                        max_digits=4,
                        null=True,
                        verbose_name="outdoors during the outage [°C]",
                    ),
                ),
                (
                    "previous_outdoor",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="If empty, taken from the table of outdoor temperatures.",
                        max_digits=4,
                        null=True,
                        verbose_name="outdoors in the month before [°C]",
                    ),
                ),
                (
                    "agreed",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        help_text="In GJ or m³, for the whole outage, in place of the formula.",
                        max_digits=12,
                        null=True,
                        verbose_name="agreed quantity",
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        help_text="It is printed on the statement.",
                        max_length=200,
                        verbose_name="reason",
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
                    "meter",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.meter",
                        verbose_name="meter",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical meter outage",
                "verbose_name_plural": "historical meter outages",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Outage",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "valid_from",
                    models.DateField(help_text="The first day not measured.", verbose_name="from"),
                ),
                (
                    "valid_until",
                    models.DateField(
                        blank=True,
                        help_text="Empty while the meter is still broken.",
                        null=True,
                        verbose_name="until",
                    ),
                ),
                (
                    "previous",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        help_text="In GJ or m³. If empty, taken from the meter's readings.",
                        max_digits=12,
                        null=True,
                        verbose_name="use in the month before",
                    ),
                ),
                (
                    "water_gj",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        help_text="This part does not depend on the weather.",
                        max_digits=12,
                        null=True,
                        verbose_name="of which for hot water [GJ]",
                    ),
                ),
                (
                    "indoor",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("20"),
                        max_digits=4,
                        verbose_name="indoor temperature [°C]",
                    ),
                ),
                (
                    "outdoor",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="If empty, taken from the table of outdoor temperatures.",
                        max_digits=4,
                        null=True,
                        verbose_name="outdoors during the outage [°C]",
                    ),
                ),
                (
                    "previous_outdoor",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="If empty, taken from the table of outdoor temperatures.",
                        max_digits=4,
                        null=True,
                        verbose_name="outdoors in the month before [°C]",
                    ),
                ),
                (
                    "agreed",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        help_text="In GJ or m³, for the whole outage, in place of the formula.",
                        max_digits=12,
                        null=True,
                        verbose_name="agreed quantity",
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        help_text="It is printed on the statement.",
                        max_length=200,
                        verbose_name="reason",
                    ),
                ),
                (
                    "meter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="outages",
                        to="billing.meter",
                        verbose_name="meter",
                    ),
                ),
            ],
            options={
                "verbose_name": "meter outage",
                "verbose_name_plural": "meter outages",
                "ordering": ["-valid_from", "meter_id"],
            },
        ),
        migrations.CreateModel(
            name="PinnedReading",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month_end", models.DateField()),
                ("read_on", models.DateField()),
                (
                    "meter",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="billing.meter",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Point",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=40, verbose_name="point code")),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="points",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
            ],
            options={
                "verbose_name": "delivery point",
                "verbose_name_plural": "delivery points",
                "ordering": ["company_id", "code"],
            },
        ),
        migrations.CreateModel(
            name="Penalty",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "billed_in",
                    models.DateField(
                        blank=True,
                        db_index=True,
                        help_text="If empty, the first month that is not yet issued.",
                        verbose_name="billed in",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("no_contract", "heat taken without a contract"),
                            ("tampering", "meter bypassed or tampered with"),
                            ("excess_capacity", "ordered capacity exceeded"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("protocol", models.CharField(max_length=60, verbose_name="protocol number")),
                (
                    "first_day",
                    models.DateField(
                        blank=True,
                        help_text="If empty: a year for heat taken without a contract, otherwise one month.",
                        verbose_name="from",
                    ),
                ),
                ("last_day", models.DateField(verbose_name="until")),
                (
                    "group",
                    models.CharField(
                        blank=True,
                        help_text="If empty, the point's.",
                        max_length=60,
                        verbose_name="tariff group",
                    ),
                ),
                (
                    "capacity_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        help_text="The capacity taken, or the excess. For a tampered meter, the ordered one if empty.",
                        max_digits=11,
                        null=True,
                        verbose_name="capacity [MW]",
                    ),
                ),
                (
                    "heat_gj",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        help_text="Over the whole period.",
                        max_digits=12,
                        null=True,
                        verbose_name="heat [GJ]",
                    ),
                ),
                (
                    "agreed_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "agreed",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="Net, in place of the formula.",
                        max_digits=14,
                        null=True,
                        verbose_name="agreed amount",
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        help_text="It is printed on the statement.",
                        max_length=200,
                        verbose_name="reason",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="penalties",
                        to="billing.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="penalties",
                        to="billing.point",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name": "penalty",
                "verbose_name_plural": "penalties",
                "ordering": ["-last_day", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="OtherCharge",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "billed_in",
                    models.DateField(
                        blank=True,
                        db_index=True,
                        help_text="If empty, the first month that is not yet issued.",
                        verbose_name="billed in",
                    ),
                ),
                (
                    "reference",
                    models.CharField(
                        help_text="Your own number, such as the contract's.",
                        max_length=60,
                        verbose_name="reference",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("other", "other charge"),
                            ("room", "room lent for the substation"),
                            ("connection", "connection fee"),
                        ],
                        default="other",
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "description",
                    models.CharField(blank=True, max_length=250, verbose_name="description"),
                ),
                (
                    "quantity",
                    models.DecimalField(
                        decimal_places=3, default=1, max_digits=9, verbose_name="quantity"
                    ),
                ),
                ("unit", models.CharField(default="szt.", max_length=10, verbose_name="unit")),
                (
                    "unit_price_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                    ),
                ),
                (
                    "unit_price",
                    common.fields.ZlotyField(
                        decimal_places=2,
                        help_text="Net. A negative price is a credit.",
                        max_digits=11,
                        verbose_name="unit price",
                    ),
                ),
                (
                    "vat_rate",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="If empty, the rate on heat.",
                        max_digits=4,
                        null=True,
                        verbose_name="VAT rate [%]",
                    ),
                ),
                ("outside_vat", models.BooleanField(default=False, verbose_name="outside VAT")),
                ("monthly", models.BooleanField(default=False, verbose_name="every month")),
                (
                    "last_month",
                    models.DateField(
                        blank=True,
                        help_text="To change a monthly amount, end this charge and add another.",
                        null=True,
                        verbose_name="last month",
                    ),
                ),
                ("formula", models.CharField(blank=True, max_length=200, verbose_name="formula")),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "connection",
                    models.OneToOneField(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="charge",
                        to="billing.connectionshare",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="other_charges",
                        to="billing.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        blank=True,
                        help_text="In place of a customer: whoever is supplied there pays. At a group substation, its buildings share the amount by ordered capacity.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="other_charges",
                        to="billing.point",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name": "other charge",
                "verbose_name_plural": "other charges",
                "ordering": ["-billed_in", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="Installation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "installed_on",
                    models.DateField(blank=True, null=True, verbose_name="installed on"),
                ),
                ("removed_on", models.DateField(blank=True, null=True, verbose_name="removed on")),
                (
                    "meter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="installations",
                        to="billing.meter",
                        verbose_name="meter",
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="installations",
                        to="billing.point",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name": "meter installation",
                "verbose_name_plural": "meter installations",
                "ordering": ["meter_id", "installed_on"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalTerms",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("address", models.CharField(blank=True, max_length=300, verbose_name="address")),
                ("group", models.CharField(max_length=60, verbose_name="tariff group")),
                (
                    "capacity_mw",
                    models.DecimalField(
                        decimal_places=6, max_digits=11, verbose_name="ordered capacity [MW]"
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("valid_until", models.DateField(blank=True, null=True, verbose_name="until")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.customer",
                        verbose_name="customer",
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
                    "point",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.point",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical terms of supply",
                "verbose_name_plural": "historical terms of supply",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSubstation",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "utility_runs_pipes",
                    models.BooleanField(
                        default=True,
                        help_text="If so, each building's own meter gives its heating. If not, all the substation's heat is shared by the contracts' shares.",
                        verbose_name="the utility runs the outer pipes",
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
                    "point",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.point",
                        verbose_name="group substation",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical group substation",
                "verbose_name_plural": "historical group substations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRebate",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "billed_in",
                    models.DateField(
                        blank=True,
                        db_index=True,
                        help_text="If empty, the first month that is not yet issued.",
                        verbose_name="billed in",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            (
                                "late_heating",
                                "late start or end of heating, or too long a summer break",
                            ),
                            ("limited_power", "limited power"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("first_day", models.DateField(verbose_name="from")),
                (
                    "protocol",
                    models.CharField(blank=True, max_length=60, verbose_name="protocol number"),
                ),
                (
                    "hours",
                    models.DecimalField(
                        blank=True,
                        decimal_places=1,
                        help_text="Each started day counts whole.",
                        max_digits=6,
                        null=True,
                        verbose_name="delay [hours]",
                    ),
                ),
                (
                    "days",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="days of limited power"
                    ),
                ),
                (
                    "due_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=11,
                        null=True,
                        verbose_name="power due [MW]",
                    ),
                ),
                (
                    "actual_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=11,
                        null=True,
                        verbose_name="power delivered [MW]",
                    ),
                ),
                (
                    "medium",
                    models.CharField(
                        choices=[
                            ("water", "water, at a substation"),
                            ("steam", "steam, at a substation"),
                            ("water_network", "water, into a network"),
                            ("steam_network", "steam, into a network"),
                        ],
                        default="water",
                        max_length=20,
                        verbose_name="medium",
                    ),
                ),
                (
                    "agreed_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "agreed",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="Net, in place of the formula.",
                        max_digits=14,
                        null=True,
                        verbose_name="agreed amount",
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        help_text="It is printed on the statement.",
                        max_length=200,
                        verbose_name="reason",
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
                (
                    "point",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Or a group substation, for all its buildings.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.point",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical rebate",
                "verbose_name_plural": "historical rebates",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPenalty",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "billed_in",
                    models.DateField(
                        blank=True,
                        db_index=True,
                        help_text="If empty, the first month that is not yet issued.",
                        verbose_name="billed in",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("no_contract", "heat taken without a contract"),
                            ("tampering", "meter bypassed or tampered with"),
                            ("excess_capacity", "ordered capacity exceeded"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("protocol", models.CharField(max_length=60, verbose_name="protocol number")),
                (
                    "first_day",
                    models.DateField(
                        blank=True,
                        help_text="If empty: a year for heat taken without a contract, otherwise one month.",
                        verbose_name="from",
                    ),
                ),
                ("last_day", models.DateField(verbose_name="until")),
                (
                    "group",
                    models.CharField(
                        blank=True,
                        help_text="If empty, the point's.",
                        max_length=60,
                        verbose_name="tariff group",
                    ),
                ),
                (
                    "capacity_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        help_text="The capacity taken, or the excess. For a tampered meter, the ordered one if empty.",
                        max_digits=11,
                        null=True,
                        verbose_name="capacity [MW]",
                    ),
                ),
                (
                    "heat_gj",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        help_text="Over the whole period.",
                        max_digits=12,
                        null=True,
                        verbose_name="heat [GJ]",
                    ),
                ),
                (
                    "agreed_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "agreed",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="Net, in place of the formula.",
                        max_digits=14,
                        null=True,
                        verbose_name="agreed amount",
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        help_text="It is printed on the statement.",
                        max_length=200,
                        verbose_name="reason",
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
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.customer",
                        verbose_name="customer",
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
                    "point",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.point",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical penalty",
                "verbose_name_plural": "historical penalties",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOtherCharge",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "billed_in",
                    models.DateField(
                        blank=True,
                        db_index=True,
                        help_text="If empty, the first month that is not yet issued.",
                        verbose_name="billed in",
                    ),
                ),
                (
                    "reference",
                    models.CharField(
                        help_text="Your own number, such as the contract's.",
                        max_length=60,
                        verbose_name="reference",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("other", "other charge"),
                            ("room", "room lent for the substation"),
                            ("connection", "connection fee"),
                        ],
                        default="other",
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "description",
                    models.CharField(blank=True, max_length=250, verbose_name="description"),
                ),
                (
                    "quantity",
                    models.DecimalField(
                        decimal_places=3, default=1, max_digits=9, verbose_name="quantity"
                    ),
                ),
                ("unit", models.CharField(default="szt.", max_length=10, verbose_name="unit")),
                (
                    "unit_price_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                    ),
                ),
                (
                    "unit_price",
                    common.fields.ZlotyField(
                        decimal_places=2,
                        help_text="Net. A negative price is a credit.",
                        max_digits=11,
                        verbose_name="unit price",
                    ),
                ),
                (
                    "vat_rate",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="If empty, the rate on heat.",
                        max_digits=4,
                        null=True,
                        verbose_name="VAT rate [%]",
                    ),
                ),
                ("outside_vat", models.BooleanField(default=False, verbose_name="outside VAT")),
                ("monthly", models.BooleanField(default=False, verbose_name="every month")),
                (
                    "last_month",
                    models.DateField(
                        blank=True,
                        help_text="To change a monthly amount, end this charge and add another.",
                        null=True,
                        verbose_name="last month",
                    ),
                ),
                ("formula", models.CharField(blank=True, max_length=200, verbose_name="formula")),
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
                    "connection",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.connectionshare",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.customer",
                        verbose_name="customer",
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
                    "point",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="In place of a customer: whoever is supplied there pays. At a group substation, its buildings share the amount by ordered capacity.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.point",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical other charge",
                "verbose_name_plural": "historical other charges",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalInstallation",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "installed_on",
                    models.DateField(blank=True, null=True, verbose_name="installed on"),
                ),
                ("removed_on", models.DateField(blank=True, null=True, verbose_name="removed on")),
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
                    "meter",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.meter",
                        verbose_name="meter",
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.point",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical meter installation",
                "verbose_name_plural": "historical meter installations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalContract",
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
                            ("average", "average prices of heat and transmission"),
                            ("average_heat", "average price of heat"),
                            ("average_transmission", "average rate of transmission"),
                            ("summer_only", "supply in summer only"),
                        ],
                        max_length=30,
                        verbose_name="kind",
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("valid_until", models.DateField(blank=True, null=True, verbose_name="until")),
                (
                    "planned_gj",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=12,
                        null=True,
                        verbose_name="planned heat a year [GJ]",
                    ),
                ),
                (
                    "agreed_heat_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "agreed_heat",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        verbose_name="agreed price of heat [zł/GJ]",
                    ),
                ),
                (
                    "agreed_transmission_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "agreed_transmission",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        verbose_name="agreed rate of transmission [zł/GJ]",
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        help_text="It is printed on the statement.",
                        max_length=200,
                        verbose_name="reason",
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
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.customer",
                        verbose_name="customer",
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
                    "point",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.point",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical special contract",
                "verbose_name_plural": "historical special contracts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Contract",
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
                            ("average", "average prices of heat and transmission"),
                            ("average_heat", "average price of heat"),
                            ("average_transmission", "average rate of transmission"),
                            ("summer_only", "supply in summer only"),
                        ],
                        max_length=30,
                        verbose_name="kind",
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("valid_until", models.DateField(blank=True, null=True, verbose_name="until")),
                (
                    "planned_gj",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=12,
                        null=True,
                        verbose_name="planned heat a year [GJ]",
                    ),
                ),
                (
                    "agreed_heat_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "agreed_heat",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        verbose_name="agreed price of heat [zł/GJ]",
                    ),
                ),
                (
                    "agreed_transmission_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "agreed_transmission",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        verbose_name="agreed rate of transmission [zł/GJ]",
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        help_text="It is printed on the statement.",
                        max_length=200,
                        verbose_name="reason",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="contracts",
                        to="billing.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="contracts",
                        to="billing.point",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name": "special contract",
                "verbose_name_plural": "special contracts",
                "ordering": ["-valid_from", "point_id"],
            },
        ),
        migrations.CreateModel(
            name="Reading",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("read_on", models.DateField(verbose_name="date")),
                (
                    "value",
                    models.DecimalField(decimal_places=5, max_digits=15, verbose_name="register"),
                ),
                (
                    "rollover",
                    models.BooleanField(
                        default=False,
                        help_text="The register passed its highest value since the previous reading.",
                        verbose_name="rollover",
                    ),
                ),
                ("estimated", models.BooleanField(default=False, verbose_name="estimated")),
                (
                    "meter",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="readings",
                        to="billing.meter",
                        verbose_name="meter",
                    ),
                ),
            ],
            options={
                "verbose_name": "reading",
                "verbose_name_plural": "readings",
                "ordering": ["-read_on", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="Rebate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "billed_in",
                    models.DateField(
                        blank=True,
                        db_index=True,
                        help_text="If empty, the first month that is not yet issued.",
                        verbose_name="billed in",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            (
                                "late_heating",
                                "late start or end of heating, or too long a summer break",
                            ),
                            ("limited_power", "limited power"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("first_day", models.DateField(verbose_name="from")),
                (
                    "protocol",
                    models.CharField(blank=True, max_length=60, verbose_name="protocol number"),
                ),
                (
                    "hours",
                    models.DecimalField(
                        blank=True,
                        decimal_places=1,
                        help_text="Each started day counts whole.",
                        max_digits=6,
                        null=True,
                        verbose_name="delay [hours]",
                    ),
                ),
                (
                    "days",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="days of limited power"
                    ),
                ),
                (
                    "due_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=11,
                        null=True,
                        verbose_name="power due [MW]",
                    ),
                ),
                (
                    "actual_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=11,
                        null=True,
                        verbose_name="power delivered [MW]",
                    ),
                ),
                (
                    "medium",
                    models.CharField(
                        choices=[
                            ("water", "water, at a substation"),
                            ("steam", "steam, at a substation"),
                            ("water_network", "water, into a network"),
                            ("steam_network", "steam, into a network"),
                        ],
                        default="water",
                        max_length=20,
                        verbose_name="medium",
                    ),
                ),
                (
                    "agreed_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "agreed",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="Net, in place of the formula.",
                        max_digits=14,
                        null=True,
                        verbose_name="agreed amount",
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        help_text="It is printed on the statement.",
                        max_length=200,
                        verbose_name="reason",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        help_text="Or a group substation, for all its buildings.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rebates",
                        to="billing.point",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name": "rebate",
                "verbose_name_plural": "rebates",
                "ordering": ["-first_day", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.DateField(verbose_name="month")),
                (
                    "computed_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="last computed"),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="runs",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
            ],
            options={
                "verbose_name": "billing month",
                "verbose_name_plural": "billing months",
                "ordering": ["-month", "company__code"],
            },
        ),
        migrations.CreateModel(
            name="Statement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.DateField(verbose_name="month")),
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
                    "status",
                    models.CharField(
                        choices=[("draft", "draft"), ("held", "held"), ("issued", "issued")],
                        default="draft",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("number", models.CharField(blank=True, max_length=60, verbose_name="number")),
                ("year", models.PositiveSmallIntegerField(null=True)),
                ("sequence", models.PositiveIntegerField(null=True)),
                ("issued_on", models.DateField(null=True, verbose_name="issued on")),
                ("due_on", models.DateField(null=True, verbose_name="due on")),
                ("revision", models.PositiveSmallIntegerField(default=0)),
                ("reason", models.CharField(blank=True, max_length=250, verbose_name="reason")),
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
                        decimal_places=2, max_digits=14, null=True, verbose_name="net"
                    ),
                ),
                (
                    "vat_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "vat",
                    common.fields.ZlotyField(
                        decimal_places=2, max_digits=14, null=True, verbose_name="VAT"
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
                        decimal_places=2, max_digits=14, null=True, verbose_name="gross"
                    ),
                ),
                (
                    "heat_gj",
                    models.DecimalField(
                        decimal_places=3, max_digits=14, null=True, verbose_name="heat [GJ]"
                    ),
                ),
                ("vat_totals", models.JSONField(default=list)),
                ("content", models.JSONField(default=dict)),
                ("problems", models.JSONField(default=list)),
                ("warnings", models.JSONField(default=list)),
                ("flagged", models.BooleanField(default=False, verbose_name="looks unusual")),
                ("annex", models.JSONField(default=dict)),
                ("fingerprint", models.CharField(blank=True, max_length=32)),
                (
                    "company",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="statements",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "corrects",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="corrections",
                        to="billing.statement",
                        verbose_name="corrects",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="statements",
                        to="billing.customer",
                        verbose_name="customer",
                    ),
                ),
            ],
            options={
                "verbose_name": "statement",
                "verbose_name_plural": "statements",
                "ordering": ["-month", "-pk"],
                "permissions": [("issue_statement", "Can issue statements and corrections")],
            },
        ),
        migrations.CreateModel(
            name="Payment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "reference",
                    models.CharField(
                        blank=True,
                        help_text="The receipt's or the bank's number. If empty, one is made up.",
                        max_length=80,
                        verbose_name="reference",
                    ),
                ),
                ("paid_on", models.DateField(verbose_name="paid on")),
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
                        help_text="Negative for money returned to the customer.",
                        max_digits=14,
                        verbose_name="amount",
                    ),
                ),
                (
                    "title",
                    models.CharField(blank=True, max_length=400, verbose_name="transfer title"),
                ),
                ("payer", models.CharField(blank=True, max_length=255, verbose_name="payer")),
                (
                    "payer_account",
                    models.CharField(blank=True, max_length=50, verbose_name="payer's account"),
                ),
                (
                    "matched_by",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("clerk", "as entered"),
                            ("document", "by document number"),
                            ("account", "by bank account"),
                        ],
                        max_length=10,
                        verbose_name="matched",
                    ),
                ),
                (
                    "set_aside",
                    models.BooleanField(
                        default=False,
                        help_text="Such as interest or a grant. It stays on record and counts nowhere.",
                        verbose_name="not a customer's payment",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="payments",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="payments",
                        to="billing.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "statement",
                    models.ForeignKey(
                        blank=True,
                        help_text="If empty, the payment settles the oldest debts first.",
                        limit_choices_to={"status": "issued"},
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="payments",
                        to="billing.statement",
                        verbose_name="document",
                    ),
                ),
            ],
            options={
                "verbose_name": "payment",
                "verbose_name_plural": "payments",
                "ordering": ["-paid_on", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="KsefNumber",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    models.CharField(max_length=60, unique=True, verbose_name="KSeF number"),
                ),
                (
                    "company",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="billing.invoicefile",
                        verbose_name="invoice file",
                    ),
                ),
                (
                    "statement",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="ksef",
                        to="billing.statement",
                        verbose_name="document",
                    ),
                ),
            ],
            options={
                "verbose_name": "KSeF number",
                "verbose_name_plural": "KSeF numbers",
                "ordering": ["-pk"],
            },
        ),
        migrations.AddField(
            model_name="invoicefile",
            name="statement",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="invoice_files",
                to="billing.statement",
                verbose_name="document",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalPayment",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "reference",
                    models.CharField(
                        blank=True,
                        help_text="The receipt's or the bank's number. If empty, one is made up.",
                        max_length=80,
                        verbose_name="reference",
                    ),
                ),
                ("paid_on", models.DateField(verbose_name="paid on")),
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
                        help_text="Negative for money returned to the customer.",
                        max_digits=14,
                        verbose_name="amount",
                    ),
                ),
                (
                    "title",
                    models.CharField(blank=True, max_length=400, verbose_name="transfer title"),
                ),
                ("payer", models.CharField(blank=True, max_length=255, verbose_name="payer")),
                (
                    "payer_account",
                    models.CharField(blank=True, max_length=50, verbose_name="payer's account"),
                ),
                (
                    "matched_by",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("clerk", "as entered"),
                            ("document", "by document number"),
                            ("account", "by bank account"),
                        ],
                        max_length=10,
                        verbose_name="matched",
                    ),
                ),
                (
                    "set_aside",
                    models.BooleanField(
                        default=False,
                        help_text="Such as interest or a grant. It stays on record and counts nowhere.",
                        verbose_name="not a customer's payment",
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
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.customer",
                        verbose_name="customer",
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
                    "statement",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="If empty, the payment settles the oldest debts first.",
                        limit_choices_to={"status": "issued"},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.statement",
                        verbose_name="document",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical payment",
                "verbose_name_plural": "historical payments",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalKsefNumber",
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
                    models.CharField(db_index=True, max_length=60, verbose_name="KSeF number"),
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
                        editable=False,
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
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.invoicefile",
                        verbose_name="invoice file",
                    ),
                ),
                (
                    "statement",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.statement",
                        verbose_name="document",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical KSeF number",
                "verbose_name_plural": "historical KSeF numbers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("email", models.EmailField(max_length=254, verbose_name="e-mail")),
                ("subject", models.CharField(max_length=255, verbose_name="subject")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("sending", "being sent"),
                            ("sent", "sent"),
                            ("failed", "not sent"),
                        ],
                        default="sending",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("error", models.CharField(blank=True, max_length=300, verbose_name="reason")),
                (
                    "tried_at",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="time"),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deliveries",
                        to="billing.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.tariffversion",
                        verbose_name="tariff",
                    ),
                ),
                (
                    "statement",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deliveries",
                        to="billing.statement",
                        verbose_name="document",
                    ),
                ),
            ],
            options={
                "verbose_name": "e-mail to a customer",
                "verbose_name_plural": "e-mails to customers",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="CorrectionMark",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("checked", models.BooleanField(db_index=True, default=False)),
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
                        decimal_places=2, max_digits=14, null=True, verbose_name="net difference"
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
                        decimal_places=2, max_digits=14, null=True, verbose_name="gross difference"
                    ),
                ),
                ("problems", models.JSONField(default=list)),
                (
                    "statement",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="mark",
                        to="billing.statement",
                        verbose_name="statement",
                    ),
                ),
            ],
            options={
                "verbose_name": "statement to correct",
                "verbose_name_plural": "statements to correct",
                "ordering": ["statement_id"],
            },
        ),
        migrations.CreateModel(
            name="StatementLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reversal", models.BooleanField(default=False, verbose_name="reversal")),
                (
                    "point",
                    models.CharField(blank=True, max_length=40, verbose_name="delivery point"),
                ),
                ("first_day", models.DateField(verbose_name="from")),
                ("last_day", models.DateField(verbose_name="until")),
                (
                    "charge",
                    models.CharField(
                        choices=billing.models.statements.line_charges,
                        max_length=30,
                        verbose_name="charge",
                    ),
                ),
                ("priced_by", models.CharField(max_length=40, verbose_name="priced by")),
                ("tariff", models.CharField(blank=True, max_length=60, verbose_name="tariff")),
                ("group", models.CharField(blank=True, max_length=60, verbose_name="tariff group")),
                (
                    "quantity",
                    models.DecimalField(decimal_places=6, max_digits=15, verbose_name="quantity"),
                ),
                ("unit", models.CharField(max_length=10, verbose_name="unit")),
                (
                    "unit_price",
                    models.DecimalField(decimal_places=2, max_digits=14, verbose_name="unit price"),
                ),
                ("net", models.DecimalField(decimal_places=2, max_digits=14, verbose_name="net")),
                (
                    "vat_rate",
                    models.DecimalField(
                        decimal_places=2, max_digits=4, null=True, verbose_name="VAT rate [%]"
                    ),
                ),
                ("is_usage", models.BooleanField(default=False)),
                ("estimated", models.BooleanField(default=False, verbose_name="estimated")),
                (
                    "description",
                    models.CharField(blank=True, max_length=300, verbose_name="description"),
                ),
                ("formula", models.CharField(blank=True, max_length=500, verbose_name="formula")),
                (
                    "legal_basis",
                    models.CharField(blank=True, max_length=60, verbose_name="legal basis"),
                ),
                (
                    "statement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="lines",
                        to="billing.statement",
                        verbose_name="statement",
                    ),
                ),
            ],
            options={
                "verbose_name": "statement line",
                "verbose_name_plural": "statement lines",
                "ordering": ["statement_id", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Substation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "utility_runs_pipes",
                    models.BooleanField(
                        default=True,
                        help_text="If so, each building's own meter gives its heating. If not, all the substation's heat is shared by the contracts' shares.",
                        verbose_name="the utility runs the outer pipes",
                    ),
                ),
                (
                    "point",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="substation",
                        to="billing.point",
                        verbose_name="group substation",
                    ),
                ),
            ],
            options={
                "verbose_name": "group substation",
                "verbose_name_plural": "group substations",
                "ordering": ["point__company_id", "point__code"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalBuilding",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("valid_from", models.DateField(verbose_name="from")),
                ("valid_until", models.DateField(blank=True, null=True, verbose_name="until")),
                (
                    "heating_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        help_text="If empty, the whole ordered capacity.",
                        max_digits=11,
                        null=True,
                        verbose_name="heating capacity [MW]",
                    ),
                ),
                (
                    "share",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        help_text="In any measure, such as percent or m². If all are empty, ordered capacity.",
                        max_digits=11,
                        null=True,
                        verbose_name="contract share",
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
                    "point",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.point",
                        verbose_name="delivery point",
                    ),
                ),
                (
                    "substation",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.substation",
                        verbose_name="group substation",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical building of a substation",
                "verbose_name_plural": "historical buildings of substations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Building",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("valid_until", models.DateField(blank=True, null=True, verbose_name="until")),
                (
                    "heating_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        help_text="If empty, the whole ordered capacity.",
                        max_digits=11,
                        null=True,
                        verbose_name="heating capacity [MW]",
                    ),
                ),
                (
                    "share",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        help_text="In any measure, such as percent or m². If all are empty, ordered capacity.",
                        max_digits=11,
                        null=True,
                        verbose_name="contract share",
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="memberships",
                        to="billing.point",
                        verbose_name="delivery point",
                    ),
                ),
                (
                    "substation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="buildings",
                        to="billing.substation",
                        verbose_name="group substation",
                    ),
                ),
            ],
            options={
                "verbose_name": "building of a substation",
                "verbose_name_plural": "buildings of substations",
                "ordering": ["substation_id", "point_id", "valid_from"],
            },
        ),
        migrations.CreateModel(
            name="Temperature",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                (
                    "valid_until",
                    models.DateField(
                        blank=True, help_text="If empty, that one day.", verbose_name="until"
                    ),
                ),
                (
                    "mean",
                    models.DecimalField(
                        decimal_places=2, max_digits=4, verbose_name="mean outdoor temperature [°C]"
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="temperatures",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
            ],
            options={
                "verbose_name": "outdoor temperature",
                "verbose_name_plural": "outdoor temperatures",
                "ordering": ["-valid_from", "company_id"],
            },
        ),
        migrations.CreateModel(
            name="Terms",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("address", models.CharField(blank=True, max_length=300, verbose_name="address")),
                ("group", models.CharField(max_length=60, verbose_name="tariff group")),
                (
                    "capacity_mw",
                    models.DecimalField(
                        decimal_places=6, max_digits=11, verbose_name="ordered capacity [MW]"
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("valid_until", models.DateField(blank=True, null=True, verbose_name="until")),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="terms",
                        to="billing.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="terms",
                        to="billing.point",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name": "terms of supply",
                "verbose_name_plural": "terms of supply",
                "ordering": ["point_id", "valid_from"],
            },
        ),
        migrations.CreateModel(
            name="VatRate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="valid from")),
                (
                    "valid_until",
                    models.DateField(blank=True, null=True, verbose_name="valid until"),
                ),
                (
                    "rate",
                    models.DecimalField(
                        decimal_places=2, max_digits=4, verbose_name="VAT rate [%]"
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        blank=True,
                        help_text="Empty for a statutory rate. A company's own rate takes precedence.",
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="vat_rates",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
            ],
            options={
                "verbose_name": "VAT rate",
                "verbose_name_plural": "VAT rates",
                "ordering": ["company_id", "-valid_from"],
            },
        ),
        migrations.CreateModel(
            name="VatTreatment",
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
                            (
                                "late_heating",
                                "late start or end of heating, or too long a summer break",
                            ),
                            ("limited_power", "limited power"),
                            ("no_contract", "heat taken without a contract"),
                            ("tampering", "meter bypassed or tampered with"),
                            ("excess_capacity", "ordered capacity exceeded"),
                        ],
                        max_length=20,
                        verbose_name="rebate or penalty",
                    ),
                ),
                ("outside_vat", models.BooleanField(default=True, verbose_name="outside VAT")),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="vat_treatments",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
            ],
            options={
                "verbose_name": "VAT on a rebate or penalty",
                "verbose_name_plural": "VAT on rebates and penalties",
                "ordering": ["company_id", "kind"],
            },
        ),
        migrations.AddConstraint(
            model_name="connectionquote",
            constraint=models.CheckConstraint(
                condition=models.Q(("length_m__gt", 0)),
                name="connection_has_length",
                violation_error_message="The length must be above zero.",
            ),
        ),
        migrations.AddConstraint(
            model_name="connectionquote",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("agreed_rate__lt", 0), _negated=True),
                    models.Q(("individual_price__lt", 0), _negated=True),
                ),
                name="connection_prices_not_negative",
                violation_error_message="A price cannot be negative.",
            ),
        ),
        migrations.AddConstraint(
            model_name="customer",
            constraint=models.UniqueConstraint(fields=("company", "code"), name="customer_key"),
        ),
        migrations.AddConstraint(
            model_name="connectionshare",
            constraint=models.UniqueConstraint(
                fields=("quote", "customer"), name="connection_share_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="connectionshare",
            constraint=models.CheckConstraint(
                condition=models.Q(("capacity_mw__lte", 0), _negated=True),
                name="connection_share_has_capacity",
                violation_error_message="The capacity must be above zero.",
            ),
        ),
        migrations.AddConstraint(
            model_name="groupaverages",
            constraint=models.UniqueConstraint(
                fields=("company", "year"), name="group_averages_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="meter",
            constraint=models.UniqueConstraint(fields=("company", "serial"), name="meter_key"),
        ),
        migrations.AddConstraint(
            model_name="meter",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("kind__in", ["carrier", "hot_water"]), ("unit", "m3")),
                    models.Q(
                        ("kind__in", ["heat", "hot_water_heat"]),
                        ("unit__in", ["GJ", "MJ", "MWh", "kWh"]),
                    ),
                    _connector="OR",
                ),
                name="meter_unit_fits_kind",
                violation_error_message="Heat is measured in GJ, MJ, MWh or kWh, and water in m³.",
            ),
        ),
        migrations.AddConstraint(
            model_name="meter",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("digits__isnull", True), ("digits__range", (1, 10)), _connector="OR"
                ),
                name="meter_digits_plausible",
                violation_error_message="A register has from 1 to 10 digits.",
            ),
        ),
        migrations.AddConstraint(
            model_name="outage",
            constraint=models.UniqueConstraint(fields=("meter", "valid_from"), name="outage_key"),
        ),
        migrations.AddConstraint(
            model_name="outage",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("valid_from__lte", models.F("valid_until")),
                    ("valid_from__isnull", True),
                    ("valid_until__isnull", True),
                    _connector="OR",
                ),
                name="outage_dates_in_order",
                violation_error_message="The period ends before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="outage",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("agreed__isnull", True),
                    models.Q(("reason", ""), _negated=True),
                    _connector="OR",
                ),
                name="outage_agreed_with_reason",
                violation_error_message="Give the reason for departing from the formula.",
            ),
        ),
        migrations.AddConstraint(
            model_name="outage",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("agreed__isnull", True), ("valid_until__isnull", False), _connector="OR"
                ),
                name="outage_agreed_when_over",
                violation_error_message="An agreed quantity needs the outage's last day.",
            ),
        ),
        migrations.AddConstraint(
            model_name="outage",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("previous__lt", 0), _negated=True),
                    models.Q(("water_gj__lt", 0), _negated=True),
                    models.Q(("agreed__lt", 0), _negated=True),
                ),
                name="outage_quantities_not_negative",
                violation_error_message="A quantity cannot be negative.",
            ),
        ),
        migrations.AddConstraint(
            model_name="outage",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("indoor__range", (-50, 50)),
                    models.Q(("outdoor", None), ("outdoor__range", (-50, 50)), _connector="OR"),
                    models.Q(
                        ("previous_outdoor", None),
                        ("previous_outdoor__range", (-50, 50)),
                        _connector="OR",
                    ),
                ),
                name="outage_temperatures_plausible",
                violation_error_message="A temperature lies between −50 and 50 °C.",
            ),
        ),
        migrations.AddConstraint(
            model_name="pinnedreading",
            constraint=models.UniqueConstraint(
                fields=("meter", "month_end"), name="pinned_reading_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="point",
            constraint=models.UniqueConstraint(fields=("company", "code"), name="point_key"),
        ),
        migrations.AddConstraint(
            model_name="penalty",
            constraint=models.UniqueConstraint(
                fields=("customer", "protocol", "kind", "last_day"), name="penalty_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="penalty",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("first_day__lte", models.F("last_day")),
                    ("first_day__isnull", True),
                    ("last_day__isnull", True),
                    _connector="OR",
                ),
                name="penalty_dates_in_order",
                violation_error_message="The period ends before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="penalty",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("agreed__isnull", True),
                    models.Q(("reason", ""), _negated=True),
                    _connector="OR",
                ),
                name="penalty_agreed_with_reason",
                violation_error_message="Give the reason for departing from the formula.",
            ),
        ),
        migrations.AddConstraint(
            model_name="penalty",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("capacity_mw__lt", 0), _negated=True),
                    models.Q(("heat_gj__lt", 0), _negated=True),
                    models.Q(("agreed__lt", 0), _negated=True),
                ),
                name="penalty_figures_not_negative",
                violation_error_message="A quantity cannot be negative.",
            ),
        ),
        migrations.AddConstraint(
            model_name="othercharge",
            constraint=models.UniqueConstraint(
                fields=("company", "reference"), name="other_charge_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="othercharge",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("billed_in__lte", models.F("last_month")),
                    ("billed_in__isnull", True),
                    ("last_month__isnull", True),
                    _connector="OR",
                ),
                name="other_charge_months_in_order",
                violation_error_message="The period ends before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="othercharge",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("customer__isnull", True), ("point__isnull", False)),
                    models.Q(("customer__isnull", False), ("point__isnull", True)),
                    _connector="OR",
                ),
                name="other_charge_has_one_payer",
                violation_error_message="Name either a customer or a delivery point.",
            ),
        ),
        migrations.AddConstraint(
            model_name="othercharge",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("monthly", True), ("last_month__isnull", True), _connector="OR"
                ),
                name="other_charge_ends_if_monthly",
                violation_error_message="Only a monthly charge has a last month.",
            ),
        ),
        migrations.AddConstraint(
            model_name="othercharge",
            constraint=models.CheckConstraint(
                condition=models.Q(("quantity__gt", 0)),
                name="other_charge_has_quantity",
                violation_error_message="The quantity must be above zero.",
            ),
        ),
        migrations.AddConstraint(
            model_name="othercharge",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("vat_rate__isnull", True),
                    models.Q(("outside_vat", False), ("vat_rate__gte", 0)),
                    _connector="OR",
                ),
                name="other_charge_vat_fits",
                violation_error_message="A VAT rate cannot be negative, and a charge outside VAT has none.",
            ),
        ),
        migrations.AddConstraint(
            model_name="installation",
            constraint=models.UniqueConstraint(fields=("meter", "point"), name="installation_key"),
        ),
        migrations.AddConstraint(
            model_name="installation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("installed_on__lte", models.F("removed_on")),
                    ("installed_on__isnull", True),
                    ("removed_on__isnull", True),
                    _connector="OR",
                ),
                name="installation_dates_in_order",
                violation_error_message="The period ends before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.UniqueConstraint(
                fields=("point", "customer", "valid_from"), name="contract_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("valid_from__lte", models.F("valid_until")),
                    ("valid_from__isnull", True),
                    ("valid_until__isnull", True),
                    _connector="OR",
                ),
                name="contract_dates_in_order",
                violation_error_message="The period ends before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("agreed_heat__isnull", True), ("agreed_transmission__isnull", True)),
                    models.Q(("reason", ""), _negated=True),
                    _connector="OR",
                ),
                name="contract_agreed_with_reason",
                violation_error_message="Give the reason for departing from the formula.",
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("kind", "summer_only"),
                    models.Q(("planned_gj__gt", 0), ("planned_gj__isnull", False)),
                    _connector="OR",
                ),
                name="contract_has_planned_heat",
                violation_error_message="An average price needs the heat planned for a year.",
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("agreed_heat__lt", 0), _negated=True),
                    models.Q(("agreed_transmission__lt", 0), _negated=True),
                ),
                name="contract_prices_not_negative",
                violation_error_message="A price cannot be negative.",
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        ("agreed_heat__isnull", True),
                        ("kind__in", ["average", "average_heat"]),
                        _connector="OR",
                    ),
                    models.Q(
                        ("agreed_transmission__isnull", True),
                        ("kind__in", ["average", "average_transmission"]),
                        _connector="OR",
                    ),
                ),
                name="contract_prices_fit_kind",
                violation_error_message="This kind of contract has no such average price.",
            ),
        ),
        migrations.AddIndex(
            model_name="reading",
            index=models.Index(fields=["read_on", "id"], name="reading_by_day"),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.UniqueConstraint(fields=("meter", "read_on"), name="reading_key"),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.CheckConstraint(
                condition=models.Q(("value__gte", 0)),
                name="reading_not_negative",
                violation_error_message="A register cannot be negative.",
            ),
        ),
        migrations.AddConstraint(
            model_name="rebate",
            constraint=models.UniqueConstraint(
                fields=("point", "kind", "first_day"), name="rebate_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="rebate",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("agreed__isnull", True),
                    models.Q(("reason", ""), _negated=True),
                    _connector="OR",
                ),
                name="rebate_agreed_with_reason",
                violation_error_message="Give the reason for departing from the formula.",
            ),
        ),
        migrations.AddConstraint(
            model_name="rebate",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("hours__isnull", False), ("kind", "late_heating")),
                    models.Q(
                        models.Q(("protocol", ""), _negated=True),
                        ("actual_mw__isnull", False),
                        ("days__isnull", False),
                        ("due_mw__isnull", False),
                        ("kind", "limited_power"),
                    ),
                    _connector="OR",
                ),
                name="rebate_has_its_facts",
                violation_error_message="A fact that this kind of rebate needs is missing.",
            ),
        ),
        migrations.AddConstraint(
            model_name="rebate",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("hours__lte", 0), _negated=True),
                    models.Q(("days", 0), _negated=True),
                    models.Q(("actual_mw__lt", 0), _negated=True),
                    models.Q(("agreed__lt", 0), _negated=True),
                ),
                name="rebate_figures_positive",
                violation_error_message="Enter a rebate's figures as positive numbers.",
            ),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(fields=("company", "month"), name="run_key"),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.CheckConstraint(
                condition=models.Q(("month__day", 1)), name="run_month_starts_on_first"
            ),
        ),
        migrations.AddIndex(
            model_name="statement",
            index=models.Index(
                fields=["company", "month", "status", "flagged", "revision", "net", "vat"],
                name="statement_by_run",
            ),
        ),
        migrations.AddIndex(
            model_name="statement",
            index=models.Index(fields=["company", "issued_on"], name="statement_by_issue"),
        ),
        migrations.AddIndex(
            model_name="statement",
            index=models.Index(fields=["month", "id", "company"], name="statement_by_month"),
        ),
        migrations.AddIndex(
            model_name="statement",
            index=models.Index(fields=["number"], name="statement_by_number"),
        ),
        migrations.AddIndex(
            model_name="statement",
            index=models.Index(
                condition=models.Q(("corrects__isnull", False)),
                fields=["corrects"],
                name="statement_by_original",
            ),
        ),
        migrations.AddConstraint(
            model_name="statement",
            constraint=models.UniqueConstraint(
                fields=("customer", "month", "revision"), name="statement_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="statement",
            constraint=models.UniqueConstraint(
                fields=("company", "kind", "year", "sequence"), name="statement_sequence"
            ),
        ),
        migrations.AddConstraint(
            model_name="statement",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "issued")),
                fields=("company", "number"),
                name="statement_number",
            ),
        ),
        migrations.AddConstraint(
            model_name="statement",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        ("gross__isnull", False),
                        ("issued_on__isnull", False),
                        ("sequence__isnull", False),
                        ("status", "issued"),
                        models.Q(("number", ""), _negated=True),
                    ),
                    models.Q(
                        ("number", ""),
                        ("sequence__isnull", True),
                        ("status__in", ["draft", "held"]),
                    ),
                    _connector="OR",
                ),
                name="statement_numbered_when_issued",
            ),
        ),
        migrations.AddConstraint(
            model_name="statement",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("corrects__isnull", True), ("kind", "statement"), ("revision", 0)),
                    models.Q(
                        ("corrects__isnull", False), ("kind", "correction"), ("revision__gt", 0)
                    ),
                    _connector="OR",
                ),
                name="correction_names_its_statement",
            ),
        ),
        migrations.AddIndex(
            model_name="payment",
            index=models.Index(fields=["company", "paid_on", "id"], name="payment_by_day"),
        ),
        migrations.AddConstraint(
            model_name="payment",
            constraint=models.UniqueConstraint(fields=("company", "reference"), name="payment_key"),
        ),
        migrations.AddConstraint(
            model_name="payment",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("statement__isnull", True), ("customer__isnull", False), _connector="OR"
                ),
                name="payment_of_a_document_has_a_customer",
            ),
        ),
        migrations.AddConstraint(
            model_name="delivery",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "failed"), _negated=True),
                fields=("statement",),
                name="statement_mailed_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="delivery",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "failed"), _negated=True),
                fields=("tariff", "customer"),
                name="notice_mailed_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="building",
            constraint=models.UniqueConstraint(fields=("point", "valid_from"), name="building_key"),
        ),
        migrations.AddConstraint(
            model_name="building",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("valid_from__lte", models.F("valid_until")),
                    ("valid_from__isnull", True),
                    ("valid_until__isnull", True),
                    _connector="OR",
                ),
                name="building_dates_in_order",
                violation_error_message="The period ends before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="building",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("heating_mw__lt", 0), _negated=True),
                    models.Q(("share__lt", 0), _negated=True),
                ),
                name="building_weights_not_negative",
                violation_error_message="A capacity or a share cannot be negative.",
            ),
        ),
        migrations.AddConstraint(
            model_name="temperature",
            constraint=models.UniqueConstraint(
                fields=("company", "valid_from"), name="temperature_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="temperature",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("valid_from__lte", models.F("valid_until")),
                    ("valid_from__isnull", True),
                    ("valid_until__isnull", True),
                    _connector="OR",
                ),
                name="temperature_dates_in_order",
                violation_error_message="The period ends before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="temperature",
            constraint=models.CheckConstraint(
                condition=models.Q(("mean__range", (-50, 50))),
                name="temperature_plausible",
                violation_error_message="A temperature lies between −50 and 50 °C.",
            ),
        ),
        migrations.AddConstraint(
            model_name="terms",
            constraint=models.UniqueConstraint(fields=("point", "valid_from"), name="terms_key"),
        ),
        migrations.AddConstraint(
            model_name="terms",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("valid_from__lte", models.F("valid_until")),
                    ("valid_from__isnull", True),
                    ("valid_until__isnull", True),
                    _connector="OR",
                ),
                name="terms_dates_in_order",
                violation_error_message="The period ends before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="terms",
            constraint=models.CheckConstraint(
                condition=models.Q(("capacity_mw__gte", 0)),
                name="terms_capacity_not_negative",
                violation_error_message="The ordered capacity cannot be negative.",
            ),
        ),
        migrations.AddConstraint(
            model_name="vatrate",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("valid_from__lte", models.F("valid_until")),
                    ("valid_from__isnull", True),
                    ("valid_until__isnull", True),
                    _connector="OR",
                ),
                name="vat_dates_in_order",
                violation_error_message="The period ends before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="vatrate",
            constraint=models.CheckConstraint(
                condition=models.Q(("rate__gte", 0)),
                name="vat_not_negative",
                violation_error_message="A VAT rate cannot be negative.",
            ),
        ),
        migrations.AddConstraint(
            model_name="vattreatment",
            constraint=models.UniqueConstraint(
                fields=("company", "kind"), name="vat_treatment_key"
            ),
        ),
    ]
