from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

from common.migrations._narrow import NarrowMigration, check_now
from tariffs.migrations import _earlier_cases


class Migration(NarrowMigration):
    dependencies = [
        ("decisions", "0002_release_0_2"),
        ("tariffs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="historicaltariffversion",
            name="follows",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                help_text="Only for a later price period of one tariff, under the same decision.",
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="tariffs.tariffversion",
                verbose_name="stage that follows",
            ),
        ),
        migrations.AddField(
            model_name="historicaltariffversion",
            name="no_decision_reason",
            field=models.CharField(
                blank=True,
                help_text="For a licensed company, such as a release under art. 49 of the Energy Law.",
                max_length=500,
                verbose_name="why it needs no decision",
            ),
        ),
        migrations.AddField(
            model_name="tariffversion",
            name="follows",
            field=models.ForeignKey(
                blank=True,
                help_text="Only for a later price period of one tariff, under the same decision.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="stages",
                to="tariffs.tariffversion",
                verbose_name="stage that follows",
            ),
        ),
        migrations.AddField(
            model_name="tariffversion",
            name="no_decision_reason",
            field=models.CharField(
                blank=True,
                help_text="For a licensed company, such as a release under art. 49 of the Energy Law.",
                max_length=500,
                verbose_name="why it needs no decision",
            ),
        ),
        migrations.CreateModel(
            name="CalculationRevision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "version",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="tariffs.tariffversion",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="HistoricalPlanFigures",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "source",
                    models.CharField(blank=True, max_length=60, verbose_name="name of the source"),
                ),
                (
                    "network",
                    models.CharField(blank=True, max_length=60, verbose_name="name of the network"),
                ),
                (
                    "return_rate",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            ),
                            django.core.validators.MaxValueValidator(
                                Decimal("1"), "This is at most 1. Write 25%% or 0,25, not 25."
                            ),
                        ],
                        verbose_name="rate of return",
                    ),
                ),
                (
                    "source_fixed_share",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            ),
                            django.core.validators.MaxValueValidator(
                                Decimal("1"), "This is at most 1. Write 25%% or 0,25, not 25."
                            ),
                        ],
                        verbose_name="source's fixed share A",
                    ),
                ),
                (
                    "network_fixed_share",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            ),
                            django.core.validators.MaxValueValidator(
                                Decimal("1"), "This is at most 1. Write 25%% or 0,25, not 25."
                            ),
                        ],
                        verbose_name="network's fixed share B",
                    ),
                ),
                (
                    "source_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.000001"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="capacity from the source N",
                    ),
                ),
                (
                    "loss_gj",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="heat lost",
                    ),
                ),
                (
                    "loss_m3",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="carrier lost",
                    ),
                ),
                (
                    "method",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("costs", "costs"),
                            ("cogeneration", "cogeneration by costs (§ 14)"),
                            ("simplified", "simplified (§ 13)"),
                            ("bought", "bought heat"),
                        ],
                        max_length=20,
                        verbose_name="method of calculation",
                    ),
                ),
                (
                    "heat_share",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            ),
                            django.core.validators.MaxValueValidator(
                                Decimal("1"), "This is at most 1. Write 25%% or 0,25, not 25."
                            ),
                        ],
                        verbose_name="source's part of the network's heat",
                    ),
                ),
                (
                    "co2_cut",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            ),
                            django.core.validators.MaxValueValidator(
                                Decimal("1"), "This is at most 1. Write 25%% or 0,25, not 25."
                            ),
                        ],
                        verbose_name="cut in CO₂ intensity",
                    ),
                ),
                (
                    "network_share_limit",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            ),
                            django.core.validators.MaxValueValidator(
                                Decimal("1"), "This is at most 1. Write 25%% or 0,25, not 25."
                            ),
                        ],
                        verbose_name="highest B that URE allows",
                    ),
                ),
                (
                    "source_audited_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="source's audited unit cost",
                    ),
                ),
                (
                    "network_audited_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="network's audited unit cost",
                    ),
                ),
                (
                    "bought_capacity",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="supplier's yearly capacity price",
                    ),
                ),
                (
                    "bought_heat",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="supplier's heat price",
                    ),
                ),
                (
                    "bought_carrier",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="supplier's carrier price",
                    ),
                ),
                (
                    "chosen_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="chosen price",
                    ),
                ),
                (
                    "present_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="present average price",
                    ),
                ),
                (
                    "installed_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.000001"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="installed heat capacity",
                    ),
                ),
                (
                    "started_on",
                    models.DateField(blank=True, null=True, verbose_name="unit started on"),
                ),
                (
                    "coal_energy",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="energy from coal",
                    ),
                ),
                (
                    "gas_energy",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="energy from gas",
                    ),
                ),
                (
                    "oil_energy",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="energy from fuel oil",
                    ),
                ),
                (
                    "renewable_energy",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="energy from renewable sources",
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
                "verbose_name": "historical plan figures",
                "verbose_name_plural": "historical plan figures",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPlannedConnection",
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
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="diameter DN",
                    ),
                ),
                ("casing", models.CharField(blank=True, max_length=60, verbose_name="casing")),
                (
                    "outlay",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="mean yearly outlay",
                    ),
                ),
                (
                    "length_m",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="mean yearly length",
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
                "verbose_name": "historical planned connection",
                "verbose_name_plural": "historical planned connections",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPlannedCost",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "site",
                    models.CharField(blank=True, max_length=60, verbose_name="source or network"),
                ),
                (
                    "pool",
                    models.CharField(
                        choices=[
                            ("source", "source"),
                            ("carrier", "carrier"),
                            ("network", "network"),
                            ("substation", "substations"),
                            ("group_substation", "group substations"),
                            ("outer", "outer pipes"),
                            ("local", "local source"),
                            ("service", "customer service"),
                            ("shared", "shared costs"),
                            ("efficiency", "energy efficiency"),
                        ],
                        max_length=20,
                        verbose_name="cost pool",
                    ),
                ),
                ("item", models.CharField(max_length=200, verbose_name="item")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("fixed", "fixed"),
                            ("variable", "variable"),
                            ("assets", "assets"),
                            ("renewable_assets", "renewable or waste-heat assets"),
                            ("income", "income from electricity"),
                            ("key", "key for shared costs"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "amount",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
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
                "verbose_name": "historical planned cost",
                "verbose_name_plural": "historical planned costs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPlannedSale",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("group", models.CharField(max_length=60, verbose_name="tariff group")),
                (
                    "site",
                    models.CharField(blank=True, max_length=60, verbose_name="source or network"),
                ),
                (
                    "delivery",
                    models.CharField(
                        choices=[
                            ("network", "network"),
                            ("substation", "substation"),
                            ("group_substation", "group substation"),
                            ("outer", "outer pipes"),
                            ("source", "straight from the source"),
                            ("local", "local source"),
                            ("service", "trade only"),
                        ],
                        max_length=20,
                        verbose_name="place of delivery",
                    ),
                ),
                ("end_customers", models.BooleanField(default=True, verbose_name="end customers")),
                (
                    "service",
                    models.BooleanField(default=False, verbose_name="pays for customer service"),
                ),
                (
                    "capacity_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="ordered capacity",
                    ),
                ),
                (
                    "heat_gj",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="heat sold",
                    ),
                ),
                (
                    "carrier_m3",
                    models.DecimalField(
                        decimal_places=3,
                        default=Decimal("0"),
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="carrier sold",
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
                "verbose_name": "historical planned sale",
                "verbose_name_plural": "historical planned sales",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalReferencePrice",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "fuel",
                    models.CharField(
                        choices=[
                            ("coal", "coal"),
                            ("gas", "gas"),
                            ("oil", "fuel oil"),
                            ("renewable", "renewable sources"),
                        ],
                        max_length=20,
                        verbose_name="fuel",
                    ),
                ),
                ("published_on", models.DateField(verbose_name="announced on")),
                (
                    "mean_price",
                    models.DecimalField(
                        decimal_places=2,
                        help_text="zł/GJ",
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="mean price C",
                    ),
                ),
                (
                    "reference_index",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.0001"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="reference index X",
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
                "verbose_name": "historical reference price",
                "verbose_name_plural": "historical reference prices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTariffParagraph",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("key", models.CharField(max_length=40)),
                ("text", models.TextField(blank=True)),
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
                "verbose_name": "historical paragraph of the tariff",
                "verbose_name_plural": "historical paragraphs of the tariff",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Indexation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("inflation", models.DecimalField(decimal_places=4, max_digits=7)),
                ("correction", models.DecimalField(decimal_places=4, max_digits=7)),
                (
                    "version",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="tariffs.tariffversion",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("application", "application"),
                            ("erratum", "erratum"),
                            ("record", "the company's record"),
                        ],
                        max_length=20,
                    ),
                ),
                ("content", models.JSONField()),
                ("comment", models.CharField(blank=True, max_length=1000)),
                ("dated_on", models.DateField(null=True)),
                ("filed_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("reconstructed", models.BooleanField(default=False)),
                (
                    "verdict",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("accepted", "approved"),
                            ("refused", "refused"),
                            ("withdrawn", "withdrawn"),
                            ("replaced", "replaced by a later one"),
                        ],
                        max_length=20,
                    ),
                ),
                ("grounds", models.TextField(blank=True)),
                (
                    "decision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="submissions",
                        to="decisions.decision",
                    ),
                ),
                (
                    "filed_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["decision_id", "number"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="SubmittedCalculation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveSmallIntegerField()),
                ("content", models.JSONField()),
                (
                    "submission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="calculations",
                        to="tariffs.submission",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="tariffs.tariffversion",
                    ),
                ),
            ],
            options={
                "ordering": ["submission_id", "position"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="TariffParagraph",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=40)),
                ("text", models.TextField(blank=True)),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tariff_paragraphs",
                        to="decisions.company",
                        verbose_name="company",
                    ),
                ),
            ],
            options={
                "verbose_name": "paragraph of the tariff",
                "verbose_name_plural": "paragraphs of the tariff",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="PlanFigures",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "source",
                    models.CharField(blank=True, max_length=60, verbose_name="name of the source"),
                ),
                (
                    "network",
                    models.CharField(blank=True, max_length=60, verbose_name="name of the network"),
                ),
                (
                    "return_rate",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            ),
                            django.core.validators.MaxValueValidator(
                                Decimal("1"), "This is at most 1. Write 25%% or 0,25, not 25."
                            ),
                        ],
                        verbose_name="rate of return",
                    ),
                ),
                (
                    "source_fixed_share",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            ),
                            django.core.validators.MaxValueValidator(
                                Decimal("1"), "This is at most 1. Write 25%% or 0,25, not 25."
                            ),
                        ],
                        verbose_name="source's fixed share A",
                    ),
                ),
                (
                    "network_fixed_share",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            ),
                            django.core.validators.MaxValueValidator(
                                Decimal("1"), "This is at most 1. Write 25%% or 0,25, not 25."
                            ),
                        ],
                        verbose_name="network's fixed share B",
                    ),
                ),
                (
                    "source_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.000001"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="capacity from the source N",
                    ),
                ),
                (
                    "loss_gj",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="heat lost",
                    ),
                ),
                (
                    "loss_m3",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="carrier lost",
                    ),
                ),
                (
                    "method",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("costs", "costs"),
                            ("cogeneration", "cogeneration by costs (§ 14)"),
                            ("simplified", "simplified (§ 13)"),
                            ("bought", "bought heat"),
                        ],
                        max_length=20,
                        verbose_name="method of calculation",
                    ),
                ),
                (
                    "heat_share",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            ),
                            django.core.validators.MaxValueValidator(
                                Decimal("1"), "This is at most 1. Write 25%% or 0,25, not 25."
                            ),
                        ],
                        verbose_name="source's part of the network's heat",
                    ),
                ),
                (
                    "co2_cut",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            ),
                            django.core.validators.MaxValueValidator(
                                Decimal("1"), "This is at most 1. Write 25%% or 0,25, not 25."
                            ),
                        ],
                        verbose_name="cut in CO₂ intensity",
                    ),
                ),
                (
                    "network_share_limit",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            ),
                            django.core.validators.MaxValueValidator(
                                Decimal("1"), "This is at most 1. Write 25%% or 0,25, not 25."
                            ),
                        ],
                        verbose_name="highest B that URE allows",
                    ),
                ),
                (
                    "source_audited_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="source's audited unit cost",
                    ),
                ),
                (
                    "network_audited_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="network's audited unit cost",
                    ),
                ),
                (
                    "bought_capacity",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="supplier's yearly capacity price",
                    ),
                ),
                (
                    "bought_heat",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="supplier's heat price",
                    ),
                ),
                (
                    "bought_carrier",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="supplier's carrier price",
                    ),
                ),
                (
                    "chosen_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="chosen price",
                    ),
                ),
                (
                    "present_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="present average price",
                    ),
                ),
                (
                    "installed_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.000001"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="installed heat capacity",
                    ),
                ),
                (
                    "started_on",
                    models.DateField(blank=True, null=True, verbose_name="unit started on"),
                ),
                (
                    "coal_energy",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="energy from coal",
                    ),
                ),
                (
                    "gas_energy",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="energy from gas",
                    ),
                ),
                (
                    "oil_energy",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="energy from fuel oil",
                    ),
                ),
                (
                    "renewable_energy",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="energy from renewable sources",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="tariffs.tariffversion",
                        verbose_name="tariff",
                    ),
                ),
            ],
            options={
                "verbose_name": "plan figures",
                "verbose_name_plural": "plan figures",
                "constraints": [
                    models.UniqueConstraint(
                        fields=("version", "source", "network"), name="plan_key"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="PlannedConnection",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "dn",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="diameter DN",
                    ),
                ),
                ("casing", models.CharField(blank=True, max_length=60, verbose_name="casing")),
                (
                    "outlay",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="mean yearly outlay",
                    ),
                ),
                (
                    "length_m",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="mean yearly length",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="tariffs.tariffversion",
                        verbose_name="tariff",
                    ),
                ),
            ],
            options={
                "verbose_name": "planned connection",
                "verbose_name_plural": "planned connections",
                "constraints": [
                    models.UniqueConstraint(
                        fields=("version", "dn", "casing"), name="planned_connection_key"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="PlannedCost",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "site",
                    models.CharField(blank=True, max_length=60, verbose_name="source or network"),
                ),
                (
                    "pool",
                    models.CharField(
                        choices=[
                            ("source", "source"),
                            ("carrier", "carrier"),
                            ("network", "network"),
                            ("substation", "substations"),
                            ("group_substation", "group substations"),
                            ("outer", "outer pipes"),
                            ("local", "local source"),
                            ("service", "customer service"),
                            ("shared", "shared costs"),
                            ("efficiency", "energy efficiency"),
                        ],
                        max_length=20,
                        verbose_name="cost pool",
                    ),
                ),
                ("item", models.CharField(max_length=200, verbose_name="item")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("fixed", "fixed"),
                            ("variable", "variable"),
                            ("assets", "assets"),
                            ("renewable_assets", "renewable or waste-heat assets"),
                            ("income", "income from electricity"),
                            ("key", "key for shared costs"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "amount",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="amount",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="tariffs.tariffversion",
                        verbose_name="tariff",
                    ),
                ),
            ],
            options={
                "verbose_name": "planned cost",
                "verbose_name_plural": "planned costs",
                "constraints": [
                    models.UniqueConstraint(
                        fields=("version", "site", "pool", "item", "kind"), name="planned_cost_key"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="PlannedSale",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("group", models.CharField(max_length=60, verbose_name="tariff group")),
                (
                    "site",
                    models.CharField(blank=True, max_length=60, verbose_name="source or network"),
                ),
                (
                    "delivery",
                    models.CharField(
                        choices=[
                            ("network", "network"),
                            ("substation", "substation"),
                            ("group_substation", "group substation"),
                            ("outer", "outer pipes"),
                            ("source", "straight from the source"),
                            ("local", "local source"),
                            ("service", "trade only"),
                        ],
                        max_length=20,
                        verbose_name="place of delivery",
                    ),
                ),
                ("end_customers", models.BooleanField(default=True, verbose_name="end customers")),
                (
                    "service",
                    models.BooleanField(default=False, verbose_name="pays for customer service"),
                ),
                (
                    "capacity_mw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="ordered capacity",
                    ),
                ),
                (
                    "heat_gj",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=14,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="heat sold",
                    ),
                ),
                (
                    "carrier_m3",
                    models.DecimalField(
                        decimal_places=3,
                        default=Decimal("0"),
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0"), "This figure cannot be negative."
                            )
                        ],
                        verbose_name="carrier sold",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="tariffs.tariffversion",
                        verbose_name="tariff",
                    ),
                ),
            ],
            options={
                "verbose_name": "planned sale",
                "verbose_name_plural": "planned sales",
                "constraints": [
                    models.UniqueConstraint(fields=("version", "group"), name="planned_sale_key")
                ],
            },
        ),
        migrations.CreateModel(
            name="ReferencePrice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "fuel",
                    models.CharField(
                        choices=[
                            ("coal", "coal"),
                            ("gas", "gas"),
                            ("oil", "fuel oil"),
                            ("renewable", "renewable sources"),
                        ],
                        max_length=20,
                        verbose_name="fuel",
                    ),
                ),
                ("published_on", models.DateField(verbose_name="announced on")),
                (
                    "mean_price",
                    models.DecimalField(
                        decimal_places=2,
                        help_text="zł/GJ",
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.01"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="mean price C",
                    ),
                ),
                (
                    "reference_index",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(
                                Decimal("0.0001"), "This figure must be above zero."
                            )
                        ],
                        verbose_name="reference index X",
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
            ],
            options={
                "verbose_name": "reference price",
                "verbose_name_plural": "reference prices",
                "ordering": ["-published_on", "fuel"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("company", "fuel", "published_on"), name="reference_price_key"
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.UniqueConstraint(
                fields=("decision", "number"), name="submission_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="submittedcalculation",
            constraint=models.UniqueConstraint(
                fields=("submission", "position"), name="submitted_calculation_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="tariffparagraph",
            constraint=models.UniqueConstraint(fields=("company", "key"), name="paragraph_key"),
        ),
        migrations.RunPython(_earlier_cases.reconstruct_submissions, migrations.RunPython.noop),
        migrations.RunPython(_earlier_cases.mark_unconfirmed, migrations.RunPython.noop),
        migrations.RunPython(_earlier_cases.date_documents, migrations.RunPython.noop),
        migrations.RunPython(check_now, migrations.RunPython.noop),
    ]
