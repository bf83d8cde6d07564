from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("plant", "0001_initial"),
        ("repairs", "0001_initial"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="repair",
            name="one_repair",
        ),
        migrations.AddField(
            model_name="repair",
            name="length_unknown",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="repair",
            name="number",
            field=models.CharField(blank=True, max_length=60),
        ),
        migrations.AddField(
            model_name="repair",
            name="ordinal",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddConstraint(
            model_name="repair",
            constraint=models.UniqueConstraint(
                condition=models.Q(("voided", None)), fields=("asset", "start", "kind", "ordinal"), name="one_repair"
            ),
        ),
    ]
