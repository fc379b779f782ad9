from decimal import Decimal

import django.db.models.deletion
import djmoney.models.fields
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import common.fields
import tariffs.models.bulletins


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("decisions", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="TariffGroup",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "capacity_year_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "capacity_year",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="capacity price, yearly",
                    ),
                ),
                (
                    "capacity_month_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "capacity_month",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="capacity price, monthly",
                    ),
                ),
                (
                    "heat_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "heat",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/GJ",
                        max_digits=14,
                        null=True,
                        verbose_name="heat price",
                    ),
                ),
                (
                    "carrier_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "carrier",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/m³",
                        max_digits=14,
                        null=True,
                        verbose_name="carrier price",
                    ),
                ),
                (
                    "fixed_year_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "fixed_year",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="fixed rate, yearly",
                    ),
                ),
                (
                    "fixed_month_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "fixed_month",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="fixed rate, monthly",
                    ),
                ),
                (
                    "variable_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "variable",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/GJ",
                        max_digits=14,
                        null=True,
                        verbose_name="variable rate",
                    ),
                ),
                (
                    "service_year_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "service_year",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="service rate, yearly",
                    ),
                ),
                (
                    "service_month_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "service_month",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="service rate, monthly",
                    ),
                ),
                ("symbol", models.CharField(max_length=60, verbose_name="tariff group")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("network", "network"),
                            ("local", "local source"),
                            ("source", "source for blends"),
                        ],
                        default="network",
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("area", models.CharField(blank=True, max_length=200, verbose_name="area")),
                (
                    "description",
                    models.CharField(blank=True, max_length=1000, verbose_name="description"),
                ),
            ],
            options={
                "verbose_name": "tariff group",
                "verbose_name_plural": "tariff groups",
                "ordering": ["version_id", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Digest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sent_on", models.DateField(null=True)),
                ("reported", models.JSONField(default=list)),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="HistoricalSupplierPrice",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "capacity_year_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "capacity_year",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="capacity price, yearly",
                    ),
                ),
                (
                    "capacity_month_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "capacity_month",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="capacity price, monthly",
                    ),
                ),
                (
                    "heat_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "heat",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/GJ",
                        max_digits=14,
                        null=True,
                        verbose_name="heat price",
                    ),
                ),
                (
                    "carrier_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "carrier",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/m³",
                        max_digits=14,
                        null=True,
                        verbose_name="carrier price",
                    ),
                ),
                (
                    "fixed_year_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "fixed_year",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="fixed rate, yearly",
                    ),
                ),
                (
                    "fixed_month_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "fixed_month",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="fixed rate, monthly",
                    ),
                ),
                (
                    "variable_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "variable",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/GJ",
                        max_digits=14,
                        null=True,
                        verbose_name="variable rate",
                    ),
                ),
                (
                    "service_year_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "service_year",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="service rate, yearly",
                    ),
                ),
                (
                    "service_month_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "service_month",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="service rate, monthly",
                    ),
                ),
                ("group", models.CharField(max_length=60, verbose_name="tariff group")),
                ("valid_from", models.DateField(verbose_name="valid from")),
                (
                    "valid_until",
                    models.DateField(blank=True, null=True, verbose_name="valid until"),
                ),
                (
                    "note",
                    models.CharField(
                        blank=True,
                        help_text="Printed on statements.",
                        max_length=500,
                        verbose_name="note",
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
                    "supplier",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="decisions.company",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical supplier price",
                "verbose_name_plural": "historical supplier prices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPriceLink",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "charge",
                    models.CharField(
                        choices=[
                            ("capacity", "capacity price"),
                            ("heat", "heat price"),
                            ("carrier", "carrier price"),
                            ("fixed", "fixed transmission rate"),
                            ("variable", "variable transmission rate"),
                            ("service", "customer service rate"),
                        ],
                        max_length=10,
                        verbose_name="charge",
                    ),
                ),
                (
                    "mode",
                    models.CharField(
                        choices=[("blend", "weighted average"), ("add", "passed on")],
                        max_length=10,
                        verbose_name="mode",
                    ),
                ),
                (
                    "weight",
                    models.DecimalField(
                        decimal_places=8, default=Decimal("1"), max_digits=9, verbose_name="weight"
                    ),
                ),
                ("source_group", models.CharField(max_length=60, verbose_name="source group")),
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
                    "source_company",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="decisions.company",
                        verbose_name="source company",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.tariffgroup",
                        verbose_name="tariff group",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical price link",
                "verbose_name_plural": "historical price links",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="TariffVersion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Its number or name, such as XXII or 2026.",
                        max_length=60,
                        verbose_name="tariff",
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
                    "introduced_on",
                    models.DateField(
                        blank=True,
                        help_text="Empty for a draft.",
                        null=True,
                        verbose_name="introduced on",
                    ),
                ),
                (
                    "valid_until",
                    models.DateField(
                        blank=True,
                        help_text="Only for a tariff that needs no decision.",
                        null=True,
                        verbose_name="valid until",
                    ),
                ),
                (
                    "notice_sent_on",
                    models.DateField(blank=True, null=True, verbose_name="customers notified on"),
                ),
                (
                    "window_reason",
                    models.CharField(
                        blank=True, max_length=500, verbose_name="why introduced outside the window"
                    ),
                ),
                (
                    "note",
                    models.CharField(
                        blank=True,
                        help_text="Printed on statements.",
                        max_length=500,
                        verbose_name="note",
                    ),
                ),
                (
                    "submitted_on",
                    models.DateField(
                        blank=True, editable=False, null=True, verbose_name="submitted on"
                    ),
                ),
                (
                    "lock",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("approved", "approved by the regulator"),
                            ("billed", "statements were issued from it"),
                        ],
                        editable=False,
                        max_length=10,
                        verbose_name="prices locked",
                    ),
                ),
                (
                    "amends",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="amendments",
                        to="tariffs.tariffversion",
                        verbose_name="amends",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tariffs",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "decision",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tariffs",
                        to="decisions.decision",
                        verbose_name="decision",
                    ),
                ),
            ],
            options={
                "verbose_name": "tariff",
                "verbose_name_plural": "tariffs",
                "ordering": [
                    "company__code",
                    "series",
                    models.OrderBy(models.F("introduced_on"), descending=True, nulls_first=True),
                ],
            },
        ),
        migrations.AddField(
            model_name="tariffgroup",
            name="version",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="groups",
                to="tariffs.tariffversion",
                verbose_name="tariff",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalTariffVersion",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "name",
                    models.CharField(
                        help_text="Its number or name, such as XXII or 2026.",
                        max_length=60,
                        verbose_name="tariff",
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
                    "introduced_on",
                    models.DateField(
                        blank=True,
                        help_text="Empty for a draft.",
                        null=True,
                        verbose_name="introduced on",
                    ),
                ),
                (
                    "valid_until",
                    models.DateField(
                        blank=True,
                        help_text="Only for a tariff that needs no decision.",
                        null=True,
                        verbose_name="valid until",
                    ),
                ),
                (
                    "notice_sent_on",
                    models.DateField(blank=True, null=True, verbose_name="customers notified on"),
                ),
                (
                    "window_reason",
                    models.CharField(
                        blank=True, max_length=500, verbose_name="why introduced outside the window"
                    ),
                ),
                (
                    "note",
                    models.CharField(
                        blank=True,
                        help_text="Printed on statements.",
                        max_length=500,
                        verbose_name="note",
                    ),
                ),
                (
                    "submitted_on",
                    models.DateField(
                        blank=True, editable=False, null=True, verbose_name="submitted on"
                    ),
                ),
                (
                    "lock",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("approved", "approved by the regulator"),
                            ("billed", "statements were issued from it"),
                        ],
                        editable=False,
                        max_length=10,
                        verbose_name="prices locked",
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
                (
                    "amends",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.tariffversion",
                        verbose_name="amends",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical tariff",
                "verbose_name_plural": "historical tariffs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTariffGroup",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "capacity_year_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "capacity_year",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="capacity price, yearly",
                    ),
                ),
                (
                    "capacity_month_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "capacity_month",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="capacity price, monthly",
                    ),
                ),
                (
                    "heat_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "heat",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/GJ",
                        max_digits=14,
                        null=True,
                        verbose_name="heat price",
                    ),
                ),
                (
                    "carrier_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "carrier",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/m³",
                        max_digits=14,
                        null=True,
                        verbose_name="carrier price",
                    ),
                ),
                (
                    "fixed_year_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "fixed_year",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="fixed rate, yearly",
                    ),
                ),
                (
                    "fixed_month_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "fixed_month",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="fixed rate, monthly",
                    ),
                ),
                (
                    "variable_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "variable",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/GJ",
                        max_digits=14,
                        null=True,
                        verbose_name="variable rate",
                    ),
                ),
                (
                    "service_year_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "service_year",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="service rate, yearly",
                    ),
                ),
                (
                    "service_month_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "service_month",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="service rate, monthly",
                    ),
                ),
                ("symbol", models.CharField(max_length=60, verbose_name="tariff group")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("network", "network"),
                            ("local", "local source"),
                            ("source", "source for blends"),
                        ],
                        default="network",
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("area", models.CharField(blank=True, max_length=200, verbose_name="area")),
                (
                    "description",
                    models.CharField(blank=True, max_length=1000, verbose_name="description"),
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
                    "version",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.tariffversion",
                        verbose_name="tariff",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical tariff group",
                "verbose_name_plural": "historical tariff groups",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalConnectionFee",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "dn",
                    models.PositiveSmallIntegerField(help_text="mm", verbose_name="diameter DN"),
                ),
                ("casing", models.CharField(blank=True, max_length=60, verbose_name="casing")),
                (
                    "rate_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                    ),
                ),
                (
                    "rate",
                    common.fields.ZlotyField(
                        decimal_places=2,
                        help_text="zł/m",
                        max_digits=14,
                        verbose_name="rate per metre",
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
                    "version",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.tariffversion",
                        verbose_name="tariff",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical connection fee",
                "verbose_name_plural": "historical connection fees",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ConnectionFee",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "dn",
                    models.PositiveSmallIntegerField(help_text="mm", verbose_name="diameter DN"),
                ),
                ("casing", models.CharField(blank=True, max_length=60, verbose_name="casing")),
                (
                    "rate_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                    ),
                ),
                (
                    "rate",
                    common.fields.ZlotyField(
                        decimal_places=2,
                        help_text="zł/m",
                        max_digits=14,
                        verbose_name="rate per metre",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="connection_fees",
                        to="tariffs.tariffversion",
                        verbose_name="tariff",
                    ),
                ),
            ],
            options={
                "verbose_name": "connection fee",
                "verbose_name_plural": "connection fees",
                "ordering": ["version_id", "dn", "casing"],
            },
        ),
        migrations.CreateModel(
            name="Bulletin",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("filename", models.CharField(max_length=255, verbose_name="file")),
                (
                    "file",
                    models.FileField(
                        upload_to=tariffs.models.bulletins.stored_name, verbose_name="file"
                    ),
                ),
                ("text", models.TextField()),
                ("added_at", models.DateTimeField(auto_now_add=True)),
                ("accepted_at", models.DateTimeField(blank=True, null=True)),
                (
                    "added_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="bulletins",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="bulletins",
                        to="tariffs.tariffversion",
                    ),
                ),
            ],
            options={
                "verbose_name": "uploaded decision",
                "verbose_name_plural": "uploaded decisions",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="SupplierPrice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "capacity_year_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "capacity_year",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="capacity price, yearly",
                    ),
                ),
                (
                    "capacity_month_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "capacity_month",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="capacity price, monthly",
                    ),
                ),
                (
                    "heat_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "heat",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/GJ",
                        max_digits=14,
                        null=True,
                        verbose_name="heat price",
                    ),
                ),
                (
                    "carrier_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "carrier",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/m³",
                        max_digits=14,
                        null=True,
                        verbose_name="carrier price",
                    ),
                ),
                (
                    "fixed_year_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "fixed_year",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="fixed rate, yearly",
                    ),
                ),
                (
                    "fixed_month_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "fixed_month",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="fixed rate, monthly",
                    ),
                ),
                (
                    "variable_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "variable",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/GJ",
                        max_digits=14,
                        null=True,
                        verbose_name="variable rate",
                    ),
                ),
                (
                    "service_year_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "service_year",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="service rate, yearly",
                    ),
                ),
                (
                    "service_month_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("PLN", "Polish Zloty")],
                        default="PLN",
                        editable=False,
                        max_length=3,
                        null=True,
                    ),
                ),
                (
                    "service_month",
                    common.fields.ZlotyField(
                        blank=True,
                        decimal_places=2,
                        help_text="zł/MW",
                        max_digits=14,
                        null=True,
                        verbose_name="service rate, monthly",
                    ),
                ),
                ("group", models.CharField(max_length=60, verbose_name="tariff group")),
                ("valid_from", models.DateField(verbose_name="valid from")),
                (
                    "valid_until",
                    models.DateField(blank=True, null=True, verbose_name="valid until"),
                ),
                (
                    "note",
                    models.CharField(
                        blank=True,
                        help_text="Printed on statements.",
                        max_length=500,
                        verbose_name="note",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="supplier_prices",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "supplier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="decisions.company",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "supplier price",
                "verbose_name_plural": "supplier prices",
                "ordering": ["company__code", "supplier__code", "group", "-valid_from"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("company", "supplier", "group", "valid_from"),
                        name="supplier_price_key",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_from__lte", models.F("valid_until")),
                            ("valid_from__isnull", True),
                            ("valid_until__isnull", True),
                            _connector="OR",
                        ),
                        name="supplier_price_dates_in_order",
                        violation_error_message="The period ends before it starts.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(
                                ("capacity_year__gte", 0),
                                ("capacity_year__isnull", True),
                                _connector="OR",
                            ),
                            models.Q(
                                ("capacity_month__gte", 0),
                                ("capacity_month__isnull", True),
                                _connector="OR",
                            ),
                            models.Q(("heat__gte", 0), ("heat__isnull", True), _connector="OR"),
                            models.Q(
                                ("carrier__gte", 0), ("carrier__isnull", True), _connector="OR"
                            ),
                            models.Q(
                                ("fixed_year__gte", 0),
                                ("fixed_year__isnull", True),
                                _connector="OR",
                            ),
                            models.Q(
                                ("fixed_month__gte", 0),
                                ("fixed_month__isnull", True),
                                _connector="OR",
                            ),
                            models.Q(
                                ("variable__gte", 0), ("variable__isnull", True), _connector="OR"
                            ),
                            models.Q(
                                ("service_year__gte", 0),
                                ("service_year__isnull", True),
                                _connector="OR",
                            ),
                            models.Q(
                                ("service_month__gte", 0),
                                ("service_month__isnull", True),
                                _connector="OR",
                            ),
                        ),
                        name="supplier_prices_not_negative",
                        violation_error_message="A price cannot be negative.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="PriceLink",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "charge",
                    models.CharField(
                        choices=[
                            ("capacity", "capacity price"),
                            ("heat", "heat price"),
                            ("carrier", "carrier price"),
                            ("fixed", "fixed transmission rate"),
                            ("variable", "variable transmission rate"),
                            ("service", "customer service rate"),
                        ],
                        max_length=10,
                        verbose_name="charge",
                    ),
                ),
                (
                    "mode",
                    models.CharField(
                        choices=[("blend", "weighted average"), ("add", "passed on")],
                        max_length=10,
                        verbose_name="mode",
                    ),
                ),
                (
                    "weight",
                    models.DecimalField(
                        decimal_places=8, default=Decimal("1"), max_digits=9, verbose_name="weight"
                    ),
                ),
                ("source_group", models.CharField(max_length=60, verbose_name="source group")),
                (
                    "source_company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="decisions.company",
                        verbose_name="source company",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="links",
                        to="tariffs.tariffgroup",
                        verbose_name="tariff group",
                    ),
                ),
            ],
            options={
                "verbose_name": "price link",
                "verbose_name_plural": "price links",
                "ordering": ["group_id", "pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("group", "charge", "source_company", "source_group"),
                        name="link_key",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("weight__gte", 0), ("weight__lte", 1)),
                        name="link_weight_is_a_share",
                        violation_error_message="A weight lies between 0 and 1.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("mode", "blend"), ("weight", 1), _connector="OR"),
                        name="link_passed_on_whole",
                        violation_error_message="A price is passed on whole: its weight is 1.",
                    ),
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="tariffversion",
            constraint=models.UniqueConstraint(fields=("company", "name"), name="tariff_key"),
        ),
        migrations.AddConstraint(
            model_name="tariffversion",
            constraint=models.UniqueConstraint(
                fields=("company", "series", "introduced_on"),
                name="tariff_one_introduction_a_day",
                violation_error_message="Another version of this series was introduced that day.",
            ),
        ),
        migrations.AddConstraint(
            model_name="tariffversion",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("decision__isnull", True), ("valid_until__isnull", True), _connector="OR"
                ),
                name="tariff_term_from_one_source",
                violation_error_message="The last day of a tariff with a decision comes from that decision.",
            ),
        ),
        migrations.AddConstraint(
            model_name="tariffversion",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("introduced_on__lte", models.F("valid_until")),
                    ("introduced_on__isnull", True),
                    ("valid_until__isnull", True),
                    _connector="OR",
                ),
                name="tariff_dates_in_order",
                violation_error_message="The period ends before it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="tariffgroup",
            constraint=models.UniqueConstraint(fields=("version", "symbol"), name="group_key"),
        ),
        migrations.AddConstraint(
            model_name="tariffgroup",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        ("capacity_year__gte", 0), ("capacity_year__isnull", True), _connector="OR"
                    ),
                    models.Q(
                        ("capacity_month__gte", 0),
                        ("capacity_month__isnull", True),
                        _connector="OR",
                    ),
                    models.Q(("heat__gte", 0), ("heat__isnull", True), _connector="OR"),
                    models.Q(("carrier__gte", 0), ("carrier__isnull", True), _connector="OR"),
                    models.Q(("fixed_year__gte", 0), ("fixed_year__isnull", True), _connector="OR"),
                    models.Q(
                        ("fixed_month__gte", 0), ("fixed_month__isnull", True), _connector="OR"
                    ),
                    models.Q(("variable__gte", 0), ("variable__isnull", True), _connector="OR"),
                    models.Q(
                        ("service_year__gte", 0), ("service_year__isnull", True), _connector="OR"
                    ),
                    models.Q(
                        ("service_month__gte", 0), ("service_month__isnull", True), _connector="OR"
                    ),
                ),
                name="group_prices_not_negative",
                violation_error_message="A price cannot be negative.",
            ),
        ),
        migrations.AddConstraint(
            model_name="connectionfee",
            constraint=models.UniqueConstraint(
                fields=("version", "dn", "casing"), name="connection_fee_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="connectionfee",
            constraint=models.CheckConstraint(
                condition=models.Q(("rate__gte", 0)),
                name="connection_fee_not_negative",
                violation_error_message="A price cannot be negative.",
            ),
        ),
    ]
