"""What 0.1.0 derived is made to agree with the records once, which also settles whatever it still owed."""

from typing import Any

from django.db import migrations

BATCHES = {
    **dict.fromkeys(("rulings", "orders", "plans", "conclusions", "notices", "conclusion-notices"), 1000),
    "totals": 300,
    "track-record": 500,
}


def owe_everything(apps: Any, schema_editor: Any) -> None:
    entry, assessed = apps.get_model("outbox", "Entry"), apps.get_model("plant", "StaleMark").objects
    ids = list(assessed.filter(cleared__gt=0).order_by("pk").values_list("pk", flat=True))
    entry.objects.bulk_create(
        entry(consumer=name, items=ids[start : start + size])
        for name, size in BATCHES.items()
        for start in range(0, len(ids), size)
    )


class Migration(migrations.Migration):
    dependencies = [("outbox", "0001_initial"), ("plant", "0001_initial")]

    operations = [migrations.RunPython(owe_everything, migrations.RunPython.noop)]
