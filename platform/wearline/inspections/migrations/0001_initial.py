import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plant", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=60)),
                ("at", models.DateTimeField()),
                ("date_only", models.BooleanField()),
                ("fields", models.JSONField(default=dict)),
                ("samples", models.BinaryField(null=True)),
                ("note", models.TextField(blank=True)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="entries", to="plant.asset"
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
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Pinning",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("places", models.JSONField(default=dict)),
                (
                    "change",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="plant.change"),
                ),
                (
                    "drawing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="pinnings", to="plant.attachment"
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
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Point",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100, verbose_name="point")),
                ("unit", models.CharField(blank=True, max_length=40, verbose_name="unit")),
                ("limit", models.FloatField(blank=True, null=True, verbose_name="limit")),
                ("initial", models.FloatField(blank=True, null=True, verbose_name="value as new")),
                ("warning_level", models.FloatField(blank=True, null=True, verbose_name="warning level")),
                (
                    "direction",
                    models.CharField(
                        blank=True,
                        choices=[("down", "Falls toward its limit"), ("up", "Rises toward its limit")],
                        max_length=4,
                        verbose_name="direction",
                    ),
                ),
                (
                    "shape",
                    models.CharField(
                        choices=[
                            ("auto", "Let the readings tell"),
                            ("steady", "Mostly steady, as wear and corrosion"),
                            ("accelerating", "Mostly speeding up, as cracks and vibration"),
                            ("linear", "A straight line only"),
                            ("power", "A power law only"),
                            ("exponential", "Exponential only"),
                            ("running-in", "Fast at first, then steady"),
                        ],
                        default="auto",
                        max_length=12,
                        verbose_name="shape of wear",
                    ),
                ),
                ("is_dropped", models.BooleanField(default=False)),
                ("is_suggested", models.BooleanField(default=False)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="points", to="plant.asset"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Reading",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField()),
                ("date_only", models.BooleanField()),
                ("piece", models.CharField(blank=True, max_length=40)),
                ("value", models.FloatField()),
                ("inspector", models.CharField(blank=True, max_length=150)),
                ("note", models.TextField(blank=True)),
                (
                    "change",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="plant.change"),
                ),
                (
                    "point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="readings", to="inspections.point"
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
        migrations.AddConstraint(
            model_name="point",
            constraint=models.UniqueConstraint(fields=("asset", "name"), name="one_point_per_name"),
        ),
        migrations.AddIndex(
            model_name="reading",
            index=models.Index(
                condition=models.Q(
                    ("voided", None),
                    models.Q(("date_only", True), ("piece__gt", ""), ("inspector__gt", ""), _connector="OR"),
                ),
                fields=["point", "at", "piece"],
                name="by_hand",
            ),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.UniqueConstraint(
                condition=models.Q(("voided", None)), fields=("point", "at", "piece"), name="one_reading"
            ),
        ),
    ]
