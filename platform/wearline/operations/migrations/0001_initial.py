from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="PluginUse",
            fields=[
                ("type", models.CharField(max_length=100, primary_key=True, serialize=False)),
                ("parts", models.BigIntegerField(default=0)),
                ("errors", models.BigIntegerField(default=0)),
                ("seconds", models.FloatField(default=0)),
            ],
        ),
    ]
