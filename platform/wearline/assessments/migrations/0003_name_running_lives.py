"""Version 0.1.0 knew a life by the time at which it began."""

from collections import defaultdict
from typing import Any

from django.db import migrations

from wearline.assessments.life_ids import life_id


def name_lives(apps: Any, _editor: Any) -> None:
    fittings = defaultdict(list)
    replacements = apps.get_model("repairs", "Repair").objects.filter(voided=None, action="replace")
    for asset, start, end, job in replacements.values_list("asset", "start", "end", "job"):
        fittings[asset].append(((end or start).timestamp(), job))
    current = apps.get_model("assessments", "Assessment").objects.filter(is_current=True).exclude(life_started=None)
    for rows in (current, apps.get_model("assessments", "PriorTerm").objects.all()):
        named = []
        for pk, asset, path, started in rows.values_list("pk", "asset", "asset__path", "life_started"):
            seconds = started if isinstance(started, float) else started.timestamp()
            line = [asset, *(int(step) for step in path.split("/") if step)]
            jobs = (job for step in line for at, job in fittings.get(step, ()) if abs(at - seconds) < 1e-3)
            named.append(rows.model(pk=pk, life_id=life_id(asset, next(jobs, None))))
        rows.model.objects.bulk_update(named, ["life_id"], 500)


class Migration(migrations.Migration):
    dependencies = [("assessments", "0002_stored_lives"), ("repairs", "0001_initial")]

    operations = [migrations.RunPython(name_lives)]
