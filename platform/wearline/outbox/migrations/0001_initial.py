import django.core.serializers.json
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Claim",
            fields=[
                ("consumer", models.CharField(max_length=40, primary_key=True, serialize=False)),
                ("taken_until", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("consumer", models.CharField(max_length=40)),
                ("items", models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder)),
                ("is_fresh", models.BooleanField(default=False)),
                ("posted", models.DateTimeField(default=django.utils.timezone.now)),
                ("tries", models.PositiveIntegerField(default=0)),
                ("next_try", models.DateTimeField(null=True)),
                ("error", models.CharField(blank=True, max_length=300)),
                ("culprit", models.BigIntegerField(null=True)),
            ],
            options={
                "indexes": [models.Index(fields=["consumer", "-is_fresh", "tries", "id"], name="entries_in_turn")],
            },
        ),
    ]
