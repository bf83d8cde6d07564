import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("work", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="answeredalarm",
            name="fingerprints",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="answeredalarm",
            name="life_id",
            field=models.UUIDField(null=True),
        ),
        migrations.AddField(
            model_name="answeredalarm",
            name="order",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="work.workorder"
            ),
        ),
        migrations.AddField(
            model_name="workorder",
            name="chosen_priority",
            field=models.CharField(
                blank=True,
                choices=[("low", "Low"), ("normal", "Normal"), ("high", "High"), ("emergency", "Emergency")],
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="workorder",
            name="chosen_under",
            field=models.CharField(
                blank=True,
                choices=[("low", "Low"), ("normal", "Normal"), ("high", "High"), ("emergency", "Emergency")],
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="workorder",
            name="lapse",
            field=models.CharField(
                blank=True,
                choices=[
                    ("cleared", "The alarm that raised it no longer holds."),
                    ("ruled", "An engineer has deferred or overridden the alarm."),
                    ("not-due", "By the records as they now stand, its plan does not yet call for it."),
                    ("retired", "The asset has left service."),
                    ("replaced", "The replacement was entered in the repair log."),
                    ("superseded", "Another order stands for this job."),
                ],
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="workorder",
            name="life_id",
            field=models.UUIDField(null=True),
        ),
        migrations.AddField(
            model_name="workorder",
            name="plan_count",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="workorder",
            name="set_by_hand",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="workorder",
            name="status_before",
            field=models.CharField(
                blank=True,
                choices=[
                    ("requested", "Requested"),
                    ("planned", "Planned"),
                    ("in-progress", "In progress"),
                    ("done", "Done"),
                    ("cancelled", "Cancelled"),
                ],
                max_length=12,
            ),
        ),
        migrations.AlterField(
            model_name="answeredalarm",
            name="status",
            field=models.CharField(blank=True, max_length=10),
        ),
    ]
