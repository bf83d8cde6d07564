"""Prometheus metrics. They are read from the database, so any web process gives the whole installation's."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import Count, F, Max, Min
from django.utils import timezone

from wearline.assessments.status import Status
from wearline.assessments.storing import News
from wearline.notices.models import Run
from wearline.operations.models import PluginUse
from wearline.plant.models import StaleMark
from wearline.plant.models.marks import STALE


def count_plugin_use(news: Sequence[News], **_signal: Any) -> None:
    by_type = defaultdict(list)
    for item in news:
        by_type[item.assessment.type].append(item.assessment)
    PluginUse.objects.bulk_create([PluginUse(type=name) for name in sorted(by_type)], ignore_conflicts=True)
    for name in sorted(by_type):
        PluginUse.objects.filter(type=name).update(
            parts=F("parts") + len(by_type[name]),
            errors=F("errors") + sum(one.status == Status.ERROR for one in by_type[name]),
            seconds=F("seconds") + sum(one.plugin_seconds for one in by_type[name]),
        )


def exposition() -> str:
    stale = StaleMark.objects.filter(STALE).exclude(asset__type="").aggregate(count=Count("pk"), since=Min("since"))
    waited = (timezone.now() - stale["since"]).total_seconds() if stale["since"] else 0
    last_run = Run.objects.filter(cause=Run.Cause.SCHEDULE).aggregate(at=Max("finished"))["at"]
    uses = {f"{{type={json.dumps(use.type, ensure_ascii=False)}}}": use for use in PluginUse.objects.order_by("type")}
    families: dict[str, tuple[str, dict[str, float]]] = {
        "stale_parts": ("Parts waiting to be reassessed.", {"": stale["count"]}),
        "oldest_stale_seconds": ("How long the oldest of them has waited.", {"": waited}),
        "last_scheduled_run_timestamp_seconds": ("When one last ended.", {"": last_run.timestamp() if last_run else 0}),
        "plugin_assessments_total": ("Parts assessed.", {key: use.parts for key, use in uses.items()}),
        "plugin_errors_total": ("Assessments that failed.", {key: use.errors for key, use in uses.items()}),
        "plugin_seconds_total": ("Time spent in plugins.", {key: use.seconds for key, use in uses.items()}),
    }
    return "".join(line for name, family in families.items() for line in _lines(f"wearline_{name}", *family))


def _lines(name: str, about: str, samples: dict[str, float]) -> Iterator[str]:
    yield f"# HELP {name} {about}\n# TYPE {name} {'counter' if name.endswith('_total') else 'gauge'}\n"
    yield from (f"{name}{labels} {value}\n" for labels, value in samples.items())
