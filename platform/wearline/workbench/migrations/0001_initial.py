import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plant", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Origin",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("template", models.CharField(max_length=200)),
                ("suffix", models.CharField(blank=True, max_length=100)),
                (
                    "asset",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="origin", to="plant.asset"
                    ),
                ),
                (
                    "machine",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plant.asset"),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Calculation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.UUIDField()),
                ("title", models.CharField(max_length=200)),
                ("method", models.CharField(max_length=200)),
                ("headline", models.TextField()),
                ("worked", models.TextField()),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="calculations", to="plant.asset"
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
                "constraints": [models.UniqueConstraint(fields=("asset", "key"), name="one_calculation")],
            },
        ),
    ]
