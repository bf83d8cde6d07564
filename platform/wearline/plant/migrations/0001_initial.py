import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Asset",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("tag", models.CharField(max_length=100, unique=True, verbose_name="tag")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("type", models.CharField(blank=True, max_length=100, verbose_name="part type")),
                ("model", models.CharField(blank=True, db_index=True, max_length=100, verbose_name="model")),
                ("parameters", models.JSONField(blank=True, default=dict)),
                (
                    "criticality",
                    models.CharField(
                        blank=True,
                        choices=[("low", "Low"), ("medium", "Medium"), ("high", "High")],
                        max_length=10,
                        verbose_name="criticality",
                    ),
                ),
                (
                    "equipment_class",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("1", "1: a general-purpose part, not restored"),
                            ("2", "2: a special-purpose item, not restored or only exchanged"),
                            ("3", "3: restored after a failure"),
                        ],
                        max_length=1,
                        verbose_name="equipment class",
                    ),
                ),
                (
                    "duty",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("continuous", "Continuous"),
                            ("cyclic", "Cyclic: work and rest alternate regularly"),
                            ("on-demand", "On demand: waits, then does a set task"),
                            ("general", "General: work and rest alternate at random"),
                        ],
                        max_length=12,
                        verbose_name="duty",
                    ),
                ),
                (
                    "consequence",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("I", "I: danger to people, or heavy loss"),
                            ("II", "II: a loss near the price of the item"),
                            ("III", "III: only the item or its repair is lost"),
                        ],
                        max_length=3,
                        verbose_name="consequence group",
                    ),
                ),
                ("in_service", models.DateField(blank=True, null=True, verbose_name="in service since")),
                ("retired", models.DateField(blank=True, null=True, verbose_name="retired on")),
                ("records_from", models.DateField(blank=True, null=True, verbose_name="failures recorded since")),
                ("age_by", models.CharField(blank=True, max_length=40, verbose_name="ages by")),
                (
                    "serial",
                    models.CharField(
                        blank=True, db_index=True, max_length=100, verbose_name="serial number when first fitted"
                    ),
                ),
                (
                    "age_at_start",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="age at the start",
                    ),
                ),
                (
                    "longest_interval_days",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="longest time between inspections, days",
                    ),
                ),
                ("sibling_pool", models.CharField(blank=True, max_length=100, verbose_name="sibling pool")),
                ("custom", models.JSONField(blank=True, default=dict)),
                ("path", models.CharField(db_index=True, default="/", editable=False, max_length=500)),
                ("search_text", models.TextField(default="", editable=False)),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="children",
                        to="plant.asset",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="plant.asset",
                    ),
                ),
            ],
            options={
                "ordering": ["tag"],
            },
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("form", "a form"),
                            ("import", "an import"),
                            ("api", "the API"),
                            ("sensor", "a sensor"),
                            ("command", "the command line"),
                            ("system", "Wearline"),
                        ],
                        max_length=10,
                    ),
                ),
                ("reason", models.TextField(blank=True)),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("belongs_to", models.CharField(blank=True, db_index=True, max_length=100)),
                ("name", models.CharField(max_length=200)),
                ("content_type", models.CharField(max_length=50)),
                ("size", models.PositiveIntegerField()),
                ("content", models.BinaryField()),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="attachments", to="plant.asset"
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
            name="Edit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("subject", models.CharField(blank=True, max_length=200)),
                ("field", models.CharField(max_length=100)),
                ("before", models.TextField(blank=True)),
                ("after", models.TextField(blank=True)),
                (
                    "asset",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="edits", to="plant.asset"
                    ),
                ),
                (
                    "change",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="plant.change"),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FormerTag",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("tag", models.CharField(max_length=100, unique=True)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="former_tags", to="plant.asset"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Meter",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=40)),
                ("unit", models.CharField(max_length=20)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="meters", to="plant.asset"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="MeterReading",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField()),
                ("date_only", models.BooleanField()),
                ("value", models.FloatField()),
                ("reset", models.BooleanField(default=False)),
                ("rollover", models.FloatField(null=True)),
                (
                    "change",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="plant.change"),
                ),
                (
                    "meter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="readings", to="plant.meter"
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
            name="Revision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("point", models.CharField(blank=True, max_length=100)),
                ("since", models.DateTimeField(null=True)),
                ("amends", models.BooleanField(default=False)),
                ("values", models.JSONField()),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="revisions", to="plant.asset"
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
            name="Shutdown",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("starts", models.DateField(verbose_name="first day")),
                ("ends", models.DateField(verbose_name="last day")),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="shutdowns", to="plant.asset"
                    ),
                ),
            ],
            options={
                "ordering": ["starts", "pk"],
            },
        ),
        migrations.CreateModel(
            name="SiblingMark",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("raised", models.BigIntegerField(default=1)),
                ("cleared", models.BigIntegerField(default=0)),
                ("claimed_until", models.DateTimeField(null=True)),
                ("type", models.CharField(max_length=100)),
                ("model", models.CharField(max_length=100)),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("type", "model"), name="one_sibling_mark")],
            },
        ),
        migrations.CreateModel(
            name="StateChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("on", models.DateField()),
                (
                    "state",
                    models.CharField(
                        choices=[("running", "Running"), ("standby", "Standing by"), ("mothballed", "Mothballed")],
                        max_length=12,
                    ),
                ),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="states", to="plant.asset"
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
            name="StaleMark",
            fields=[
                ("raised", models.BigIntegerField(default=1)),
                ("cleared", models.BigIntegerField(default=0)),
                ("claimed_until", models.DateTimeField(null=True)),
                (
                    "asset",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="mark",
                        serialize=False,
                        to="plant.asset",
                    ),
                ),
                ("fresh", models.BooleanField(default=False)),
                ("since", models.DateTimeField()),
            ],
            options={
                "indexes": [
                    models.Index(
                        condition=models.Q(("raised__gt", models.F("cleared"))),
                        fields=["fresh", "since", "asset"],
                        name="stale_assets",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Horizon",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("model", models.CharField(blank=True, max_length=100, verbose_name="model")),
                ("urgent_days", models.PositiveSmallIntegerField(default=30, verbose_name="urgent within, days")),
                ("plan_days", models.PositiveSmallIntegerField(default=365, verbose_name="plan within, days")),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="horizons", to="plant.asset"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("site", "model"), name="one_horizon")],
            },
        ),
        migrations.AddConstraint(
            model_name="meter",
            constraint=models.UniqueConstraint(fields=("asset", "name"), name="one_meter_per_name"),
        ),
        migrations.AddConstraint(
            model_name="meterreading",
            constraint=models.UniqueConstraint(
                condition=models.Q(("voided", None)), fields=("meter", "at", "reset"), name="one_meter_reading"
            ),
        ),
    ]
