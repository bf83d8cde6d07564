from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("exchange", "0003_effects_of_earlier_imports"),
    ]

    operations = [
        migrations.AddField(
            model_name="rememberedmapping",
            name="answers",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="rememberedmapping",
            name="codes",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="rememberedmapping",
            name="given",
            field=models.JSONField(default=dict),
        ),
    ]
