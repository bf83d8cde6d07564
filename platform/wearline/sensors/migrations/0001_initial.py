import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import wearline.sensors.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("inspections", "0001_initial"),
        ("plant", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Receipt",
            fields=[
                ("received", models.BigIntegerField(primary_key=True, serialize=False)),
                ("deliveries", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="Subscriber",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("client_id", models.CharField(default=wearline.sensors.models.new_client_id, max_length=23)),
                ("connected_at", models.DateTimeField(null=True)),
                ("received", models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Unusable",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("topic", models.CharField(blank=True, max_length=300)),
                ("count", models.BigIntegerField(default=0)),
                ("last_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("reason", models.TextField(blank=True)),
                ("payload", models.TextField(blank=True)),
                (
                    "asset",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plant.asset"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Feed",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("topic", models.CharField(max_length=300)),
                ("key", models.CharField(blank=True, max_length=100)),
                ("unit", models.CharField(blank=True, max_length=20)),
                ("last_heard", models.DateTimeField(null=True)),
                (
                    "asset",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plant.asset"),
                ),
                (
                    "meter",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plant.meter"
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="inspections.point"
                    ),
                ),
            ],
            options={
                "ordering": ["topic", "key"],
                "constraints": [models.UniqueConstraint(fields=("topic", "key"), name="one_feed")],
            },
        ),
    ]
