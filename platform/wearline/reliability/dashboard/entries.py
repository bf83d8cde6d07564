"""What one asset adds to the dashboard's totals."""

import json
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise

from wearline.core import plant_time
from wearline.reliability.models.roll_ups import PRESENT
from wearline.reliability.observations import HOUR, Observation
from wearline.reliability.periods import first_day, month_of

KEPT_MONTHS = 120
MODE, RISK, OVERDUE = "mode:", "risk:", "overdue"
OPERATING = "operating_seconds"
_DURATIONS = (OPERATING, "failure_seconds", "planned_seconds")

Figures = Counter[tuple[int, str]]
"""By month and name."""
Entries = dict[str, Figures]
"""By kind."""


def kept_months(today: date) -> range:
    return range(month_of(today) - KEPT_MONTHS + 1, month_of(today) + 1)


def month_starts(months: range) -> list[float]:
    """With the end of the last."""
    return [plant_time.seconds_at(first_day(month)) for month in (*months, months.stop)]


def monthly(observation: Observation, months: range, starts: Sequence[float], *, runs: bool) -> Figures:
    """A place never `runs`: its machines do."""
    figures = Figures()
    for month, name, seconds in _durations(observation, months, starts):
        if seconds and (runs or name != OPERATING):
            figures[month, name] = seconds
    for job in observation.begun:
        month, kind = month_of(plant_time.day_at(job.start)), "failure" if job.is_failure else "planned"
        figures[month, f"{kind}_jobs"] += 1
        figures[month, f"{kind}_cents"] += round(100 * (job.cost or 0))
        if job.is_failure:
            figures[month, MODE + job.failure_mode] += 1
        if job.is_failure and job.end is not None:
            figures[month, "repaired"] += 1
            figures[month, "repair_seconds"] += round(job.end - job.start)
    return figures


def at_present(criticality: str, status: str, next_inspection: date | None, today: date) -> Figures:
    is_overdue = next_inspection is not None and next_inspection < today
    return Figures({(PRESENT, f"{RISK}{criticality}:{status}"): 1, (PRESENT, OVERDUE): int(is_overdue)})


def _durations(observation: Observation, months: range, starts: Sequence[float]) -> Iterator[tuple[int, str, int]]:
    before = (0, 0, 0)
    for month, (start, end) in zip(months, pairwise(starts), strict=True):
        if end > observation.start and start < observation.end:
            operating, failure, planned = observation.hours_until(end)
            so_far = (round(operating * HOUR), round(failure * HOUR), round(planned * HOUR))
            for name, earlier, later in zip(_DURATIONS, before, so_far, strict=True):
                yield month, name, later - earlier
            before = so_far


def pack(entries: Entries) -> bytes:
    plain = {kind: [[*key, value] for key, value in figures.items()] for kind, figures in entries.items()}
    return zlib.compress(json.dumps(plain, separators=(",", ":")).encode(), 3)


def unpack(packed: bytes | memoryview) -> Entries:
    plain = json.loads(zlib.decompress(packed))
    return {kind: Figures({(month, name): value for month, name, value in rows}) for kind, rows in plain.items()}
