"""Asking every plugin's indicators about the repair log."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from wearline import sdk
from wearline.accounts.models import User
from wearline.core.batches import batches
from wearline.plant.models.assets import Assets
from wearline.registry.calls import AVAILABILITY_INDICATOR
from wearline.registry.host import missing_plugin, shared_host
from wearline.registry.process import PluginError
from wearline.reliability.logs import doubts_about, log_of
from wearline.reliability.observations import Observation, observe
from wearline.reliability.periods import Period

KEYS = (
    "failures",
    "operating_h",
    "failure_downtime_h",
    "planned_downtime_h",
    "mtbf_h",
    "mttr_h",
    "availability",
    "technical_utilisation",
)
"""What the indicator of availability gives. That one is shown first."""


class Finding(NamedTuple):
    id: str
    name: str
    report: sdk.Report


def indicator_rows(user: User | None, assets: Assets, period: Period) -> list[dict[str, Any]]:
    """The objects of `wearline indicators --json`, by tag, for those of `assets` that `user` may see."""
    visible = assets.for_user(user).defer("parameters", "custom", "search_text").order_by("tag")
    return [row for batch in batches(visible, 2000) for row in rows_of(observe(batch, period), period)]


def rows_of(observations: Sequence[Observation], period: Period) -> list[dict[str, Any]]:
    found = findings([log_of([one], period) for one in observations])
    return [_row(one, own) for one, own in zip(observations, found, strict=True)]


def findings(logs: Sequence[sdk.Log]) -> list[list[Finding]]:
    """For each log, what each indicator has to say of it. One that fails says so, and costs only its own figures."""
    host = shared_host()
    names = host.catalogue.indicators
    lacking = Finding(
        AVAILABILITY_INDICATOR, _("Availability"), sdk.Report(warnings=[missing_plugin(AVAILABILITY_INDICATOR)])
    )
    found = [[] if AVAILABILITY_INDICATOR in names else [lacking] for _log in logs]
    for indicator in sorted(names, key=lambda one: one != AVAILABILITY_INDICATOR):
        for own, report in zip(found, host.indicate(indicator, logs), strict=True):
            if isinstance(report, PluginError):
                message = _("The indicator %(name)s failed: %(error)s") % {"name": indicator, "error": report}
                report = sdk.Report(warnings=[message])
            if not report.is_empty:
                own.append(Finding(indicator, names[indicator], report))
    return found


def _row(watched: Observation, found: Sequence[Finding]) -> dict[str, Any]:
    row: dict[str, Any] = {"asset": watched.asset.tag, **dict.fromkeys(KEYS), "warnings": doubts_about(watched)}
    for indicator, _name, report in found:
        row["warnings"] += report.warnings
        for measure in report.measures:
            is_free = indicator == AVAILABILITY_INDICATOR or measure.key not in row
            row[measure.key if is_free else f"{indicator}.{measure.key}"] = measure.value
    return row
