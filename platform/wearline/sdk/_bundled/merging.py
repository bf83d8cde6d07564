"""One assessment from those of a part's several points, records or failure modes."""

from collections.abc import Sequence

from wearline.sdk import Assessment


def merged(parts: Sequence[Assessment]) -> Assessment:
    return Assessment(
        forecasts=[forecast for part in parts for forecast in part.forecasts],
        alarms=[alarm for part in parts for alarm in part.alarms],
        summary=" ".join(part.summary for part in parts if part.summary),
        checks=[check for part in parts for check in part.checks],
        warnings=list(dict.fromkeys(warning for part in parts for warning in part.warnings)),
        steps=[step for part in parts for step in part.steps],
        tables=[table for part in parts for table in part.tables],
        charts=[chart for part in parts for chart in part.charts],
        needs_earlier_samples=any(part.needs_earlier_samples for part in parts),
    )
