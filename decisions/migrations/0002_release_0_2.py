import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import decisions.models.companies
from common.migrations._narrow import NarrowMigration


class Migration(NarrowMigration):
    dependencies = [
        ("decisions", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="company",
            name="billing_from",
            field=models.DateField(
                blank=True,
                help_text="Earlier months belong to the old system, and cannot be billed.",
                null=True,
                verbose_name="first month billed here",
            ),
        ),
        migrations.AddField(
            model_name="company",
            name="email",
            field=models.EmailField(
                blank=True,
                db_default="",
                default="",
                help_text="Given in JPK.",
                max_length=254,
                verbose_name="e-mail",
            ),
        ),
        migrations.AddField(
            model_name="company",
            name="tax_office",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                help_text="Its code of four digits, for JPK.",
                max_length=4,
                verbose_name="tax office",
            ),
        ),
        migrations.AddField(
            model_name="decision",
            name="officer",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="case officer",
            ),
        ),
        migrations.AddField(
            model_name="decision",
            name="unconfirmed",
            field=models.CharField(blank=True, editable=False, max_length=400),
        ),
        migrations.AddField(
            model_name="decision",
            name="unconfirmed_since",
            field=models.DateField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="document",
            name="added_at",
            field=models.DateTimeField(
                default=django.utils.timezone.now, editable=False, null=True
            ),
        ),
        migrations.AddField(
            model_name="document",
            name="enclosed_with",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="enclosures",
                to="decisions.document",
            ),
        ),
        migrations.AddField(
            model_name="document",
            name="from_regulator",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AddField(
            model_name="document",
            name="reply_by",
            field=models.DateField(blank=True, null=True, verbose_name="reply by"),
        ),
        migrations.AddField(
            model_name="historicalcompany",
            name="billing_from",
            field=models.DateField(
                blank=True,
                help_text="Earlier months belong to the old system, and cannot be billed.",
                null=True,
                verbose_name="first month billed here",
            ),
        ),
        migrations.AddField(
            model_name="historicalcompany",
            name="email",
            field=models.EmailField(
                blank=True,
                db_default="",
                default="",
                help_text="Given in JPK.",
                max_length=254,
                verbose_name="e-mail",
            ),
        ),
        migrations.AddField(
            model_name="historicalcompany",
            name="tax_office",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                help_text="Its code of four digits, for JPK.",
                max_length=4,
                verbose_name="tax office",
            ),
        ),
        migrations.AddField(
            model_name="historicaldecision",
            name="officer",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="case officer",
            ),
        ),
        migrations.AddField(
            model_name="historicaldecision",
            name="unconfirmed",
            field=models.CharField(blank=True, editable=False, max_length=400),
        ),
        migrations.AddField(
            model_name="historicaldecision",
            name="unconfirmed_since",
            field=models.DateField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="historicaldocument",
            name="added_at",
            field=models.DateTimeField(
                default=django.utils.timezone.now, editable=False, null=True
            ),
        ),
        migrations.AddField(
            model_name="historicaldocument",
            name="enclosed_with",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="decisions.document",
            ),
        ),
        migrations.AddField(
            model_name="historicaldocument",
            name="from_regulator",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AddField(
            model_name="historicaldocument",
            name="reply_by",
            field=models.DateField(blank=True, null=True, verbose_name="reply by"),
        ),
        migrations.AddField(
            model_name="historicallicence",
            name="unconfirmed",
            field=models.CharField(blank=True, editable=False, max_length=400),
        ),
        migrations.AddField(
            model_name="historicallicence",
            name="unconfirmed_since",
            field=models.DateField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="licence",
            name="unconfirmed",
            field=models.CharField(blank=True, editable=False, max_length=400),
        ),
        migrations.AddField(
            model_name="licence",
            name="unconfirmed_since",
            field=models.DateField(editable=False, null=True),
        ),
        migrations.AlterField(
            model_name="company",
            name="statement_format",
            field=models.CharField(
                default="{year}/{number}",
                help_text="{year} and {month} are those of issue; with {month}, each month starts again from 1. {number} has six digits, and {number:1} no leading zeros.",
                max_length=40,
                validators=[decisions.models.companies.validate_number_format],
                verbose_name="statement numbers",
            ),
        ),
        migrations.AlterField(
            model_name="historicalcompany",
            name="statement_format",
            field=models.CharField(
                default="{year}/{number}",
                help_text="{year} and {month} are those of issue; with {month}, each month starts again from 1. {number} has six digits, and {number:1} no leading zeros.",
                max_length=40,
                validators=[decisions.models.companies.validate_number_format],
                verbose_name="statement numbers",
            ),
        ),
        migrations.CreateModel(
            name="News",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("from_regulator", models.BooleanField()),
                ("note", models.JSONField()),
                (
                    "author",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="decisions.company",
                    ),
                ),
                (
                    "decision",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="news",
                        to="decisions.decision",
                    ),
                ),
                (
                    "licence",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="news",
                        to="decisions.licence",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Unread",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("to_mail", models.BooleanField()),
                (
                    "news",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="unread",
                        to="decisions.news",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "default_permissions": (),
                "constraints": [
                    models.UniqueConstraint(fields=("news", "user"), name="unread_key")
                ],
            },
        ),
    ]
