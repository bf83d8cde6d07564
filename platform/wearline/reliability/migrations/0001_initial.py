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
            name="Diagram",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("token", models.UUIDField(default=uuid.uuid4, unique=True)),
                (
                    "kind",
                    models.CharField(choices=[("blocks", "Block diagram"), ("tree", "Fault tree")], max_length=10),
                ),
                ("name", models.CharField(max_length=100)),
                ("version", models.PositiveIntegerField(default=0)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="diagrams", to="plant.asset"
                    ),
                ),
            ],
            options={
                "ordering": ["name", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Ledger",
            fields=[
                (
                    "asset",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="ledger",
                        serialize=False,
                        to="plant.asset",
                    ),
                ),
                ("seen", models.BigIntegerField()),
                ("made_on", models.DateField()),
                (
                    "standing",
                    models.CharField(
                        choices=[("place", "Place"), ("machine", "Machine"), ("inside", "Inside")], max_length=10
                    ),
                ),
                ("criticality", models.CharField(blank=True, max_length=10)),
                ("places", models.JSONField()),
                ("entries", models.BinaryField()),
            ],
            options={
                "indexes": [
                    models.Index(condition=models.Q(("standing", "place")), fields=["asset"], name="ledgers_of_places")
                ],
            },
        ),
        migrations.CreateModel(
            name="Node",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("position", models.PositiveIntegerField(default=0)),
                ("name", models.CharField(blank=True, max_length=100)),
                (
                    "rule",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("series", "All are needed"),
                            ("parallel", "Any one is enough"),
                            ("k-of-n", "So many are needed"),
                            ("standby", "One runs, the others stand by"),
                            ("or", "OR: any one causes it"),
                            ("and", "AND: it takes them all"),
                            ("at-least", "VOTE: it takes so many"),
                        ],
                        max_length=10,
                    ),
                ),
                ("k", models.PositiveSmallIntegerField(default=1)),
                ("switch_reliability", models.FloatField(default=1)),
                ("per_year", models.FloatField(null=True)),
                (
                    "asset",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="plant.asset"
                    ),
                ),
                (
                    "diagram",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="nodes", to="reliability.diagram"
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="reliability.node"
                    ),
                ),
            ],
            options={
                "ordering": ["position", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Tally",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("place", models.BigIntegerField()),
                ("kind", models.CharField(blank=True, max_length=100)),
                ("month", models.IntegerField()),
                ("name", models.CharField(max_length=120)),
                ("value", models.BigIntegerField()),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("place", "kind", "month", "name"), name="one_tally")],
            },
        ),
        migrations.CreateModel(
            name="Loss",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(blank=True, max_length=100)),
                ("month", models.IntegerField()),
                ("failures", models.IntegerField()),
                ("failure_seconds", models.BigIntegerField()),
                ("cents", models.BigIntegerField()),
                (
                    "asset",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plant.asset"),
                ),
                (
                    "site",
                    models.ForeignKey(
                        db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plant.asset"
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["kind", "month"], name="losses_by_month")],
            },
        ),
        migrations.CreateModel(
            name="Rating",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("model", models.CharField(max_length=100)),
                ("mode", models.CharField(max_length=100)),
                ("effect", models.CharField(blank=True, max_length=300)),
                ("effect_probability", models.FloatField(default=1)),
                ("severity", models.PositiveSmallIntegerField()),
                ("detection", models.PositiveSmallIntegerField(null=True)),
                ("countermeasure", models.CharField(blank=True, max_length=300)),
                (
                    "site",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="plant.asset"),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("site", "model", "mode"), name="one_rating")],
            },
        ),
    ]
