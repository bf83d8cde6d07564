"""Only the names in Python change: backups know tables and columns by theirs."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("reliability", "0002_follow_the_outbox")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.AlterModelTable("ledger", "reliability_ledger"),
                migrations.RenameModel("Ledger", "MonthlyTotals"),
                migrations.AlterField(
                    "monthlytotals",
                    "asset",
                    models.OneToOneField(
                        "plant.Asset", models.CASCADE, primary_key=True, serialize=False, related_name="monthly_totals"
                    ),
                ),
            ]
        )
    ]
