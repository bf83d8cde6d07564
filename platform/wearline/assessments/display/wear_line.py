"""The wear line: one row per part, its 10-90 % band a bar on a shared calendar. Places are percentages."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from django.utils.formats import date_format

from wearline.assessments.models import Assessment
from wearline.core import plant_time

_PAST_SHARE = 0.04


@dataclass(frozen=True)
class Row:
    assessment: Assessment
    due: float
    band: float | None
    """Its width; None for a part with one figure and no distribution."""
    median: float | None


@dataclass(frozen=True)
class WearLine:
    """Draw it with `assessments/wear_line.html`."""

    rows: list[Row]
    ticks: list[tuple[float, str]]
    today: float
    marks: list[tuple[float, str]]


def wear_line(assessments: Iterable[Assessment], days: int, marks: Iterable[tuple[date, str]] = ()) -> WearLine:
    """From today, over so many days. `marks` are named days, such as shutdowns."""
    today = plant_time.today()

    def place(day: date | None) -> float:
        share = 1.0 if day is None else _PAST_SHARE + (1 - _PAST_SHARE) * (day - today).days / days
        return round(100 * min(max(share, 0.01), 1.0), 2)

    rows = []
    for one in assessments:
        is_banded = one.p10_date is not None and one.due_date == one.p10_date
        band = round(max(place(one.p90_date) - place(one.due_date), 0.5), 2) if is_banded else None
        median = place(one.p50_date) if one.p50_date and place(one.p50_date) < 100 else None
        rows.append(Row(one, place(one.due_date), band, median))
    ticks = [(place(day), text) for day, text in _ticks(today, days) if 14 < place(day) < 95]
    return WearLine(rows, ticks, place(today), [(place(day), name) for day, name in marks if place(day) < 100])


def _ticks(today: date, days: int) -> list[tuple[date, str]]:
    step = next((months for months in (1, 2, 3, 6, 12, 24, 60) if days / 30.4 / months <= 6.1), 120)
    end = today + timedelta(days=days)
    months = [count for count in range(today.year * 12, (end.year + 1) * 12) if count % step == 0]
    firsts = [date(count // 12, count % 12 + 1, 1) for count in months]
    return [(day, date_format(day, "Y" if day.month == 1 else "M")) for day in firsts]
