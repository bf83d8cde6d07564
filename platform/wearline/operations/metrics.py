"""Prometheus metrics. They are read from the database, so any web process gives the whole installation's."""

import json
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from django.db.models import Count, F, Max, Min
from django.utils import timezone

from wearline.notices.models import Run
from wearline.operations.models import PluginUse
from wearline.outbox.health import backlogs
from wearline.plant.models import StaleMark
from wearline.plant.models.marks import STALE


def count_plugin_use(uses: Sequence[dict[str, Any]]) -> None:
    PluginUse.objects.bulk_create([PluginUse(type=use["type"]) for use in uses], ignore_conflicts=True)
    for use in uses:
        sums = {name: F(name) + use[name] for name in ("parts", "errors", "seconds")}
        PluginUse.objects.filter(type=use["type"]).update(**sums)


def exposition() -> str:
    stale = StaleMark.objects.filter(STALE).exclude(asset__type="").aggregate(count=Count("pk"), since=Min("since"))
    owed = {f'{{consumer="{name}"}}': backlog for name, backlog in backlogs().items()}
    last_run = Run.objects.filter(cause=Run.Cause.SCHEDULE).aggregate(at=Max("finished"))["at"]
    uses = {f"{{type={json.dumps(use.type, ensure_ascii=False)}}}": use for use in PluginUse.objects.order_by("type")}
    families: dict[str, tuple[str, dict[str, float]]] = {
        "stale_parts": ("Parts waiting to be reassessed.", {"": stale["count"]}),
        "oldest_stale_seconds": ("How long the oldest of them has waited.", {"": _waited(stale["since"])}),
        "outbox_waiting": ("Items that a consumer owes.", {key: one.waiting for key, one in owed.items()}),
        "outbox_failing": ("Those of them held by a failure.", {key: one.failing for key, one in owed.items()}),
        "outbox_oldest_seconds": ("The oldest one's wait.", {key: _waited(one.since) for key, one in owed.items()}),
        "last_scheduled_run_timestamp_seconds": ("When one last ended.", {"": last_run.timestamp() if last_run else 0}),
        "plugin_assessments_total": ("Parts assessed.", {key: use.parts for key, use in uses.items()}),
        "plugin_errors_total": ("Assessments that failed.", {key: use.errors for key, use in uses.items()}),
        "plugin_seconds_total": ("Time spent in plugins.", {key: use.seconds for key, use in uses.items()}),
    }
    return "".join(line for name, family in families.items() for line in _lines(f"wearline_{name}", *family))


def _waited(since: datetime | None) -> float:
    return (timezone.now() - since).total_seconds() if since else 0


def _lines(name: str, about: str, samples: dict[str, float]) -> Iterator[str]:
    yield f"# HELP {name} {about}\n# TYPE {name} {'counter' if name.endswith('_total') else 'gauge'}\n"
    yield from (f"{name}{labels} {value}\n" for labels, value in samples.items())
