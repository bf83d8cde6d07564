from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0003_name_running_lives"),
    ]

    operations = [
        migrations.AddField(
            model_name="assessment",
            name="due_when_made",
            field=models.DateField(null=True),
        ),
    ]
