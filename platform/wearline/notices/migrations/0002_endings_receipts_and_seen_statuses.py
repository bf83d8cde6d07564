import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("notices", "0001_initial"),
        ("plant", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="mail",
            name="kind",
            field=models.CharField(
                blank=True,
                choices=[("notices", "Notices"), ("all_clear", "All Clear"), ("digest", "Digest")],
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="mail",
            name="notice_ids",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="mail",
            name="user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="notice",
            name="ending",
            field=models.CharField(
                blank=True,
                choices=[
                    ("corrected", "Corrected"),
                    ("cleared", "No longer holds"),
                    ("overridden", "Overridden by an engineer"),
                    ("retired", "The part has left service"),
                    ("done", "No longer overdue"),
                ],
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="notice",
            name="outcome",
            field=models.CharField(
                blank=True,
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
        migrations.CreateModel(
            name="Receipt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "notice",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="receipts",
                        to="notices.notice",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("notice", "user"), name="one_receipt")],
            },
        ),
        migrations.CreateModel(
            name="SeenStatus",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("consumer", models.CharField(max_length=40)),
                ("status", models.CharField(max_length=10)),
                (
                    "asset",
                    models.ForeignKey(
                        db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="plant.asset"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("asset", "consumer"), name="one_seen_status")],
            },
        ),
    ]
