import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plant", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="RollUp",
            fields=[
                (
                    "asset",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="roll_up",
                        serialize=False,
                        to="plant.asset",
                    ),
                ),
                ("at_limit", models.PositiveIntegerField(default=0)),
                ("urgent", models.PositiveIntegerField(default=0)),
                ("plan", models.PositiveIntegerField(default=0)),
                ("error", models.PositiveIntegerField(default=0)),
                ("unknown", models.PositiveIntegerField(default=0)),
                ("ok", models.PositiveIntegerField(default=0)),
                ("due_date", models.DateField(null=True)),
                ("next_inspection", models.DateField(null=True)),
                ("version", models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Prior",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("type", models.CharField(max_length=100)),
                ("model", models.CharField(max_length=100)),
                ("pool", models.CharField(max_length=110)),
                ("age_unit", models.CharField(max_length=40)),
                ("version", models.CharField(max_length=32)),
                ("plugin_version", models.CharField(max_length=200)),
                ("shared", models.BinaryField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("type", "model", "pool", "age_unit"), name="one_prior")
                ],
            },
        ),
        migrations.CreateModel(
            name="PriorTerm",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("life_started", models.FloatField()),
                ("own", models.BinaryField()),
                (
                    "asset",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plant.asset"),
                ),
                (
                    "prior",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="terms", to="assessments.prior"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Ruling",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("acknowledge", "Acknowledged"), ("defer", "Deferred"), ("override", "Overridden")],
                        max_length=12,
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("at-limit", "At limit"),
                            ("urgent", "Urgent"),
                            ("plan", "Plan"),
                            ("ok", "OK"),
                            ("unknown", "Unknown"),
                            ("error", "Error"),
                        ],
                        max_length=10,
                    ),
                ),
                ("until", models.DateField()),
                ("due_date", models.DateField(null=True)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="rulings", to="plant.asset"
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
            name="Assessment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("is_current", models.BooleanField(default=True)),
                ("made_at", models.DateTimeField()),
                ("checked_at", models.DateTimeField()),
                ("fingerprint", models.CharField(max_length=32)),
                ("type", models.CharField(max_length=100)),
                ("plugin_version", models.CharField(blank=True, max_length=200)),
                ("prior_version", models.CharField(blank=True, max_length=32)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("at-limit", "At limit"),
                            ("urgent", "Urgent"),
                            ("plan", "Plan"),
                            ("ok", "OK"),
                            ("unknown", "Unknown"),
                            ("error", "Error"),
                        ],
                        max_length=10,
                    ),
                ),
                ("severity", models.PositiveSmallIntegerField()),
                ("reason", models.TextField(blank=True)),
                ("governing", models.TextField(blank=True)),
                ("basis", models.CharField(default="none", max_length=12)),
                ("no_trend", models.BooleanField(default=False)),
                ("ageless", models.BooleanField(default=False)),
                ("warnings", models.JSONField(default=list)),
                ("life_started", models.DateTimeField(null=True)),
                ("age", models.FloatField(null=True)),
                ("age_unit", models.CharField(max_length=40)),
                ("age_per_year", models.FloatField(null=True)),
                ("ages", models.JSONField(default=list)),
                ("planning_age", models.FloatField(null=True)),
                ("due_date", models.DateField(null=True)),
                ("p10_date", models.DateField(null=True)),
                ("p50_date", models.DateField(null=True)),
                ("p90_date", models.DateField(null=True)),
                ("next_inspection", models.DateField(null=True)),
                ("last_measured", models.DateField(null=True)),
                (
                    "computed_status",
                    models.CharField(
                        choices=[
                            ("at-limit", "At limit"),
                            ("urgent", "Urgent"),
                            ("plan", "Plan"),
                            ("ok", "OK"),
                            ("unknown", "Unknown"),
                            ("error", "Error"),
                        ],
                        max_length=10,
                    ),
                ),
                ("computed_due_date", models.DateField(null=True)),
                ("answer_json", models.TextField(blank=True)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="assessments", to="plant.asset"
                    ),
                ),
                (
                    "ruling",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="assessments.ruling",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(
                        condition=models.Q(("is_current", True)),
                        fields=["severity", "due_date"],
                        name="assessments_by_need",
                    ),
                    models.Index(
                        condition=models.Q(("is_current", True)), fields=["due_date"], name="assessments_by_due"
                    ),
                    models.Index(
                        condition=models.Q(("is_current", True)),
                        fields=["next_inspection"],
                        name="assessments_by_inspection",
                    ),
                ],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("is_current", True)), fields=("asset",), name="one_assessment"
                    )
                ],
            },
        ),
    ]
