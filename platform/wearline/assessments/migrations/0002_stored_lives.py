import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0001_initial"),
        ("plant", "0002_positions_and_serials"),
    ]

    operations = [
        migrations.AddField(
            model_name="assessment",
            name="life_id",
            field=models.UUIDField(null=True),
        ),
        migrations.AddField(
            model_name="priorterm",
            name="life_id",
            field=models.UUIDField(null=True),
        ),
        migrations.CreateModel(
            name="StoredLife",
            fields=[
                ("id", models.UUIDField(primary_key=True, serialize=False)),
                ("start", models.DateTimeField(null=True)),
                ("end", models.DateTimeField(null=True)),
                ("ended", models.CharField(blank=True, max_length=10)),
                ("began_with", models.UUIDField(null=True)),
                ("ended_by", models.UUIDField(null=True)),
                ("serial", models.CharField(blank=True, max_length=100)),
                ("legacy", models.CharField(blank=True, max_length=32)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="lives", to="plant.asset"
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["serial"], name="lives_by_serial")],
            },
        ),
    ]
