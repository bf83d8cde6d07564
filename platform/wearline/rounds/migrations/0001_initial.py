import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("inspections", "0001_initial"),
        ("plant", "0001_initial"),
        ("work", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Inspection",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=64, unique=True)),
                ("at", models.DateTimeField()),
                ("date_only", models.BooleanField()),
                ("gauge", models.CharField(blank=True, max_length=100)),
                ("calibrated", models.DateField(null=True)),
                ("note", models.TextField(blank=True)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="inspections", to="plant.asset"
                    ),
                ),
                (
                    "change",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="plant.change"),
                ),
            ],
            options={
                "ordering": ["-at", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                (
                    "result",
                    models.CharField(
                        choices=[
                            ("measured", "Measured"),
                            ("pass", "Passed"),
                            ("fail", "Failed"),
                            ("skipped", "Not taken"),
                            ("defect", "Defect reported"),
                        ],
                        max_length=10,
                    ),
                ),
                ("values", models.JSONField(default=list)),
                ("unit", models.CharField(blank=True, max_length=40)),
                ("was_queried", models.BooleanField(default=False)),
                (
                    "skip",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("no-access", "No access"),
                            ("unsafe", "Not safe to reach"),
                            ("running", "Machine running"),
                            ("stopped", "Machine stopped"),
                            ("surface", "Surface covered, hot or rough"),
                            ("gauge", "Gauge fault"),
                            ("other", "Another reason"),
                        ],
                        max_length=10,
                    ),
                ),
                ("remark", models.TextField(blank=True)),
                (
                    "asset",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="plant.asset"),
                ),
                (
                    "request",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="findings",
                        to="work.workorder",
                    ),
                ),
                (
                    "inspection",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="findings", to="rounds.inspection"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Round",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("every_days", models.PositiveSmallIntegerField(null=True)),
                ("is_withdrawn", models.BooleanField(default=False)),
                ("finished_at", models.DateTimeField(null=True)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="rounds", to="plant.asset"
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="inspection",
            name="round",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="inspections", to="rounds.round"
            ),
        ),
        migrations.CreateModel(
            name="Stop",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("position", models.PositiveIntegerField()),
                ("question", models.CharField(blank=True, max_length=200)),
                ("is_removed", models.BooleanField(default=False)),
                ("answered_at", models.DateTimeField(null=True)),
                ("was_skipped", models.BooleanField(default=False)),
                (
                    "asset",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="plant.asset"),
                ),
                (
                    "point",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="inspections.point"
                    ),
                ),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="stops", to="rounds.round"
                    ),
                ),
            ],
            options={
                "ordering": ["position", "pk"],
            },
        ),
        migrations.AddConstraint(
            model_name="round",
            constraint=models.UniqueConstraint(fields=("asset", "name"), name="one_round_per_name"),
        ),
    ]
