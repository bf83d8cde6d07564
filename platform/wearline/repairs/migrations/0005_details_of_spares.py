from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("repairs", "0004_retirements"),
    ]

    operations = [
        migrations.AddField(
            model_name="spare",
            name="bin",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="spare",
            name="description",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="spare",
            name="minimum",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="spare",
            name="order_quantity",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="spare",
            name="store",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="spare",
            name="supplier",
            field=models.CharField(blank=True, max_length=200),
        ),
    ]
