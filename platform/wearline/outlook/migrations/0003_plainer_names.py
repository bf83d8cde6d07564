"""Only the names in Python change: backups know tables and columns by theirs."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("outlook", "0002_follow_the_outbox")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.AlterModelTable("prospect", "outlook_prospect"),
                migrations.RenameModel("Prospect", "OutlookRow"),
                migrations.AlterModelTable("spell", "outlook_spell"),
                migrations.RenameModel("Spell", "ServiceInterval"),
                migrations.AlterField("serviceinterval", "looks", models.JSONField(db_column="looks", default=list)),
                migrations.RenameField("serviceinterval", "looks", "backtests"),
            ]
        )
    ]
