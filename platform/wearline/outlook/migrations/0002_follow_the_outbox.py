from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("outlook", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="scan",
            name="seen",
            field=models.BigIntegerField(default=0),
        ),
    ]
