"""0.1.0 has told of the statuses that it stored, so none of them is news."""

from django.db import migrations

SEEN = (
    "INSERT INTO notices_seenstatus (asset_id, consumer, status)"
    " SELECT asset_id, %s, status FROM assessments_assessment WHERE is_current"
)


class Migration(migrations.Migration):
    dependencies = [("notices", "0002_endings_receipts_and_seen_statuses"), ("assessments", "0001_initial")]

    operations = [
        migrations.RunSQL([(SEEN, [name]) for name in ("notices", "runs", "status-webhooks")], migrations.RunSQL.noop)
    ]
