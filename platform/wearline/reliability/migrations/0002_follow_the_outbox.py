from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("reliability", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="ledger",
            name="seen",
            field=models.BigIntegerField(default=0),
        ),
    ]
