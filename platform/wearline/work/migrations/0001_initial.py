import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plant", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="AnsweredAlarm",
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
                ("status", models.CharField(max_length=10)),
                ("life_started", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Plan",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(max_length=200)),
                (
                    "priority",
                    models.CharField(
                        choices=[("low", "Low"), ("normal", "Normal"), ("high", "High"), ("emergency", "Emergency")],
                        default="normal",
                        max_length=10,
                    ),
                ),
                ("steps", models.TextField(blank=True)),
                ("permit", models.TextField(blank=True)),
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
                ("due_time", models.TimeField(null=True)),
                ("token", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("is_active", models.BooleanField(default=True)),
                ("is_floating", models.BooleanField(default=False)),
                ("lead_days", models.PositiveSmallIntegerField(default=7)),
                ("every", models.PositiveSmallIntegerField(null=True)),
                (
                    "unit",
                    models.CharField(
                        choices=[("days", "days"), ("weeks", "weeks"), ("months", "months"), ("years", "years")],
                        default="months",
                        max_length=6,
                    ),
                ),
                ("first_due", models.DateField(null=True)),
                ("last_due", models.DateField(null=True)),
                ("meter", models.CharField(blank=True, max_length=40)),
                ("meter_interval", models.FloatField(null=True)),
                ("meter_since", models.DateTimeField(null=True)),
                ("meter_cycles", models.PositiveIntegerField(default=0)),
                ("next_due", models.DateField(null=True)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="plans", to="plant.asset"
                    ),
                ),
                (
                    "assignee",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="WorkOrder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(max_length=200)),
                (
                    "priority",
                    models.CharField(
                        choices=[("low", "Low"), ("normal", "Normal"), ("high", "High"), ("emergency", "Emergency")],
                        default="normal",
                        max_length=10,
                    ),
                ),
                ("steps", models.TextField(blank=True)),
                ("permit", models.TextField(blank=True)),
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
                ("due_time", models.TimeField(null=True)),
                ("token", models.UUIDField(default=uuid.uuid4, unique=True)),
                (
                    "origin",
                    models.CharField(
                        choices=[("request", "A request"), ("forecast", "The forecast"), ("plan", "A preventive plan")],
                        default="request",
                        max_length=10,
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("requested", "Requested"),
                            ("planned", "Planned"),
                            ("in-progress", "In progress"),
                            ("done", "Done"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="requested",
                        max_length=12,
                    ),
                ),
                ("details", models.TextField(blank=True)),
                ("due_date", models.DateField(null=True)),
                ("steps_done", models.JSONField(default=list)),
                ("labour_hours", models.FloatField(null=True)),
                ("computed_due", models.DateField(null=True)),
                ("life_started", models.DateTimeField(null=True)),
                ("started_at", models.DateTimeField(null=True)),
                ("job", models.UUIDField(db_index=True, null=True)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="orders", to="plant.asset"
                    ),
                ),
                (
                    "assignee",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "closed",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="plant.change"
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="orders", to="work.plan"
                    ),
                ),
                (
                    "raised",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="plant.change"),
                ),
                (
                    "shutdown",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="orders",
                        to="plant.shutdown",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["status", "due_date"], name="orders_by_status")],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(
                            ("status__in", ["requested", "planned", "in-progress"]), ("origin", "forecast")
                        ),
                        fields=("asset",),
                        name="one_forecast_order",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("status__in", ["requested", "planned", "in-progress"])),
                        fields=("plan", "computed_due"),
                        name="one_order_per_due_date",
                    ),
                ],
            },
        ),
    ]
