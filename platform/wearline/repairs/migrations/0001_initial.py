import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plant", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Code",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("failure_mode", "Failure modes"), ("cause", "Causes"), ("remedy", "Remedies")],
                        max_length=12,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                ("is_offered", models.BooleanField(default=True)),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("kind", "name"), name="one_code")],
            },
        ),
        migrations.CreateModel(
            name="Spare",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("model", models.CharField(max_length=100)),
                ("lead_time_days", models.PositiveSmallIntegerField(null=True)),
                ("unit_cost", models.DecimalField(decimal_places=2, max_digits=15, null=True)),
                ("confidence", models.FloatField(default=0.95)),
                ("on_hand", models.PositiveIntegerField(default=0)),
                ("needed", models.PositiveIntegerField(null=True)),
                ("falling_due", models.PositiveIntegerField(default=0)),
                ("working", models.JSONField(default=list)),
                ("sized_at", models.DateTimeField(null=True)),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="spares", to="plant.asset"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="StockMove",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("receipt", "Received"), ("count", "Counted"), ("issue", "Issued")], max_length=10
                    ),
                ),
                ("quantity", models.PositiveIntegerField()),
                ("at", models.DateTimeField()),
                ("job", models.UUIDField(db_index=True, default=uuid.uuid4)),
                (
                    "change",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="plant.change"),
                ),
                (
                    "spare",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="moves", to="repairs.spare"
                    ),
                ),
                (
                    "voided",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="plant.change",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Repair",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("job", models.UUIDField(db_index=True, default=uuid.uuid4)),
                ("kind", models.CharField(choices=[("failure", "Failure"), ("planned", "Planned")], max_length=10)),
                ("start", models.DateTimeField()),
                ("start_date_only", models.BooleanField()),
                ("end", models.DateTimeField(null=True)),
                ("end_date_only", models.BooleanField(default=False)),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("repair", "Repaired"),
                            ("replace", "Replaced"),
                            ("restore", "Restored to size"),
                            ("overhaul", "Overhauled"),
                        ],
                        default="repair",
                        max_length=10,
                    ),
                ),
                ("failure_mode", models.CharField(blank=True, max_length=100)),
                ("cause", models.CharField(blank=True, max_length=100)),
                ("remedy", models.CharField(blank=True, max_length=100)),
                ("cost", models.DecimalField(decimal_places=2, max_digits=15, null=True)),
                ("serial", models.CharField(blank=True, db_index=True, max_length=100)),
                ("point", models.CharField(blank=True, max_length=100)),
                ("note", models.TextField(blank=True)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="repairs", to="plant.asset"
                    ),
                ),
                (
                    "change",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="plant.change"),
                ),
                (
                    "voided",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="plant.change",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["start"], name="repairs_by_start")],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("voided", None)), fields=("asset", "start", "kind"), name="one_repair"
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="spare",
            constraint=models.UniqueConstraint(fields=("site", "model"), name="one_spare"),
        ),
        migrations.AddConstraint(
            model_name="stockmove",
            constraint=models.UniqueConstraint(
                condition=models.Q(("voided", None)), fields=("spare", "job"), name="one_move"
            ),
        ),
    ]
