import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plant", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Scan",
            fields=[
                (
                    "asset",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="scan",
                        serialize=False,
                        to="plant.asset",
                    ),
                ),
                ("seen", models.BigIntegerField()),
                ("settled_on", models.DateField()),
                ("past", models.CharField(max_length=32)),
                ("costs", models.CharField(max_length=32)),
                ("model", models.CharField(max_length=100)),
            ],
        ),
        migrations.CreateModel(
            name="Turn",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("taken_until", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Tally",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("type", models.CharField(max_length=100)),
                ("model", models.CharField(max_length=100)),
                ("counts", models.JSONField()),
                ("is_bold", models.BooleanField(default=False)),
                ("is_stale", models.BooleanField(default=False)),
                (
                    "site",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plant.asset"),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Price",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("model", models.CharField(max_length=100)),
                ("cost", models.FloatField(null=True)),
                ("is_stale", models.BooleanField(default=True)),
                (
                    "site",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plant.asset"),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("site", "model"), name="one_price")],
            },
        ),
        migrations.CreateModel(
            name="Prospect",
            fields=[
                (
                    "asset",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="plant.asset",
                    ),
                ),
                ("model", models.CharField(max_length=100)),
                (
                    "kind",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (0, "Distribution"),
                            (1, "At Limit"),
                            (2, "One Figure"),
                            (3, "No Trend"),
                            (4, "Unknown"),
                        ]
                    ),
                ),
                ("act_by", models.FloatField()),
                ("quiet_until", models.FloatField()),
                ("packed", models.TextField()),
                (
                    "site",
                    models.ForeignKey(
                        db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plant.asset"
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["site", "model"], name="prospects_by_stock")],
            },
        ),
        migrations.CreateModel(
            name="Spell",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("type", models.CharField(max_length=100)),
                ("model", models.CharField(max_length=100)),
                (
                    "ending",
                    models.CharField(
                        choices=[
                            ("limit", "Reached its limit"),
                            ("failure", "Failed"),
                            ("removed", "Removed or restored early"),
                            ("running", "Still running"),
                        ],
                        max_length=10,
                    ),
                ),
                ("started_on", models.DateField()),
                ("ended_on", models.DateField()),
                ("known_on", models.DateField()),
                ("end_age", models.FloatField()),
                ("age_unit", models.CharField(max_length=40)),
                ("fingerprint", models.CharField(max_length=32)),
                ("is_owed", models.BooleanField(default=True)),
                ("looks", models.JSONField(default=list)),
                ("warning_days", models.PositiveIntegerField(null=True)),
                ("was_early", models.BooleanField(default=False)),
                (
                    "asset",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plant.asset"),
                ),
                (
                    "site",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plant.asset"),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["model", "type", "ended_on"], name="spells_by_make"),
                    models.Index(fields=["ended_on"], name="spells_by_end"),
                    models.Index(condition=models.Q(("is_owed", True)), fields=["site"], name="spells_owed"),
                ],
            },
        ),
    ]
