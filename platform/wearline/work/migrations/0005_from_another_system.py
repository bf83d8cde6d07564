from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("work", "0004_wording"),
    ]

    operations = [
        migrations.AddField(
            model_name="plan",
            name="craft",
            field=models.CharField(blank=True, max_length=100),
        ),
        migrations.AddField(
            model_name="plan",
            name="estimated_hours",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="plan",
            name="number",
            field=models.CharField(blank=True, max_length=60),
        ),
        migrations.AddField(
            model_name="workorder",
            name="closed_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="workorder",
            name="crew",
            field=models.CharField(blank=True, max_length=150),
        ),
        migrations.AddField(
            model_name="workorder",
            name="kind",
            field=models.CharField(blank=True, choices=[("failure", "Failure"), ("planned", "Planned")], max_length=10),
        ),
        migrations.AddField(
            model_name="workorder",
            name="outside_number",
            field=models.CharField(blank=True, max_length=60),
        ),
        migrations.AddField(
            model_name="workorder",
            name="reported_on",
            field=models.DateField(null=True),
        ),
    ]
