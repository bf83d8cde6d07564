import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plant", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Conclusion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=120)),
                (
                    "result",
                    models.CharField(
                        choices=[
                            ("granted", "Life granted"),
                            ("exhausted", "Life exhausted"),
                            ("not-granted", "No life granted"),
                        ],
                        max_length=12,
                    ),
                ),
                ("issued_on", models.DateField()),
                ("valid_until", models.DateField(db_index=True, null=True)),
                ("signed_by", models.CharField(max_length=150)),
                ("draft_digest", models.CharField(max_length=64)),
                ("document_json", models.TextField()),
                ("is_latest", models.BooleanField(default=True)),
                ("contradictions", models.JSONField(default=dict)),
                ("contradicted_on", models.DateField(null=True)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="conclusions", to="plant.asset"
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
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("is_latest", True)), fields=("asset",), name="one_conclusion"
                    )
                ],
            },
        ),
    ]
