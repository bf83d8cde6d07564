"""When each stop in a log of repairs began and ended, from whichever of dates, clocks and durations it gives."""

from collections import defaultdict
from datetime import UTC, datetime, time, timedelta
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from wearline.core import plant_time
from wearline.exchange.files.cells import as_text
from wearline.exchange.parsing import clocks
from wearline.exchange.parsing.columns import BAD
from wearline.exchange.parsing.dates import on_day
from wearline.exchange.parsing.durations import HOURS, OPEN, UNKNOWN
from wearline.exchange.parsing.layouts import IGNORED
from wearline.exchange.parsing.schema import REASON_HEADING, key_of

if TYPE_CHECKING:
    from wearline.exchange.parsing.tables import Table

_LONGEST_H = 50 * 8766
_LONGEST_OPEN = timedelta(days=90)
_PARTS = ("start", "start_time", "end", "end_time", "duration_h", "duration_unit")


class _Unclear(Exception):
    """The column to blame, and why."""


def settle_stops(table: "Table") -> None:
    """Leaves `start`, `end` and `length_unknown` in place of all the columns that they were told from."""
    height, has_ends = table.source.sheet.height, not table.values.keys().isdisjoint({"end", "end_time"})
    settled: dict[str, list[Any]] = {name: [None] * height for name in ("start", "end", "length_unknown")}
    for index in table.rows:
        cells = {name: table.get(index, name) for name in _PARTS}
        try:
            span = (BAD, None, None) if BAD in cells.values() else _span(table, index, cells, has_ends=has_ends)
        except _Unclear as unclear:
            table.source.report.problems.add(table.place(index, unclear.args[0]), unclear.args[1])
            span = (BAD, None, None)
        for column, value in zip(settled.values(), span, strict=True):
            column[index] = value
    table.values = {name: cells for name, cells in table.values.items() if name not in _PARTS} | settled
    for name, others in (("start", ("end",)), ("end", ("end_time", "duration_h"))):
        if origin := next((one for one in (name, *others) if one in table.origins), None):
            table.origins[name] = table.origins[origin]
    _close_forgotten(table)
    _tell_apart(table)


def _span(table: "Table", index: int, cells: dict[str, Any], *, has_ends: bool) -> tuple[Any, Any, bool | None]:
    start, end, hours = cells["start"], cells["end"], cells["duration_h"]
    if any(when and not plant_time.EARLIEST.year <= when.year < 9000 for when in (start, end)):
        return start or end, end, None  # The writer says what is wrong with it.
    start, end = _with_clocks(start, _clock(table, cells, "start"), end, _clock(table, cells, "end"))
    if hours in (OPEN, UNKNOWN):
        return start, end, None if end else hours == UNKNOWN
    if hours is not None:
        return (*_with_length(start, end, _length(table, index, hours, cells["duration_unit"])), None)
    if "start" not in table.origins:
        return end, None, True
    if isinstance(start, datetime) and end == start.date():
        return start, None, True
    return start, end, None if end or has_ends else True


def _clock(table: "Table", cells: dict[str, Any], name: str) -> time | None:
    """Beside a date that is blank, SAP writes 00:00:00 for a time that is blank too."""
    clock: time | None = cells[f"{name}_time"]
    return None if clock == time() and name in table.origins and not cells[name] else clock


def _with_clocks(start: Any, start_time: time | None, end: Any, end_time: time | None) -> tuple[Any, Any]:
    if start_time and end and not start:
        start = on_day(end, start_time)
        start -= timedelta(days=1 if end_time and end_time < start_time else 0)
    elif start_time and start:
        start = on_day(start, start_time)
    if end_time and end:
        end = on_day(end, end_time)
    elif end_time and start:
        if not isinstance(start, datetime):
            raise _Unclear("end_time", _("There is a time for the end, but none for the start."))
        end = on_day(start, end_time)
        if end < start and not (clocks.is_repeated(start) and clocks.is_repeated(end)):
            end += timedelta(days=1)
    if isinstance(start, datetime) and isinstance(end, datetime) and _seconds(end) < _seconds(start):
        if clocks.is_repeated(end):
            end = clocks.second_time(end)
        elif clocks.is_skipped(start):
            start = clocks.before_the_jump(start).replace(microsecond=0) + timedelta(seconds=1)
    return start, end


def _length(table: "Table", index: int, amount: float, unit: str | None) -> timedelta:
    unit = table.source.duration_unit(index, table.origins["duration_h"], unit)
    if unit not in HOURS:
        raise _Unclear("duration_unit", _("Use one of: %s.") % ", ".join(HOURS))
    if amount * HOURS[unit] > _LONGEST_H:
        raise _Unclear("duration_h", _("This is too long for a stop."))
    return timedelta(seconds=round(amount * HOURS[unit] * 3600))


def _with_length(start: Any, end: Any, length: timedelta) -> tuple[Any, Any]:
    """Hours are added as they pass, whatever the clocks do meanwhile."""
    if isinstance(start, datetime) and isinstance(end, datetime):
        passed = _seconds(end) - _seconds(start)
        on_the_clock = (end.replace(tzinfo=None) - start.replace(tzinfo=None)).total_seconds()
        slack = max(360.0, 0.03 * passed)  # Durations are often rounded to a tenth of an hour.
        if min(abs(one - length.total_seconds()) for one in (passed, on_the_clock)) > slack:
            raise _Unclear("duration_h", _("This disagrees with the start and end. Correct it, or leave a column out."))
        return start, end
    if end and (isinstance(end, datetime) or not start):
        return _utc(end) - length, end
    return start, start and _utc(start) + length


def _close_forgotten(table: "Table") -> None:
    """A blank end means still down, unless the asset has failed again since, or another system left it so long ago."""
    starts, unknown = table.values["start"], table.values["length_unknown"]
    rows = [index for index in table.rows if starts[index] not in (None, BAD) and 1800 <= starts[index].year < 9000]
    failed: dict[object, float] = {}
    for index in (index for index in rows if table.get(index, "kind") == "failure"):
        tag = table.get(index, "asset")
        failed[tag] = max(failed.get(tag, float("-inf")), _seconds(starts[index]))
    is_ours = key_of(table.source.layout.heading_of("end")) == "end"
    long_ago = _seconds(plant_time.today() - _LONGEST_OPEN)
    for index in (index for index in rows if table.values["end"][index] is None and unknown[index] is None):
        at = _seconds(starts[index])
        if at < failed.get(table.get(index, "asset"), at) or (at < long_ago and not is_ours):
            unknown[index] = True
        elif at < long_ago:
            message = _("With no end, this counts as still down. If it is over, write “unknown” under duration_h.")
            table.source.report.warnings.add(table.place(index, "start"), message)


def _tell_apart(table: "Table") -> None:
    """Jobs with no end that differ only in columns that were left out would pass for one, so their notes say how."""
    source, alike = table.source, defaultdict(list)
    left_out = [
        n
        for n, role in enumerate(source.layout.roles)
        if role == IGNORED and source.layout.headings[n] != REASON_HEADING
    ]
    for index in table.rows if left_out else ():
        if isinstance(table.get(index, "start"), datetime) and table.get(index, "length_unknown"):
            alike[tuple(table.given(index).items())].append(index)
    notes = list(table.values.get("note") or [None] * source.sheet.height)
    for same in (same for same in alike.values() if len(same) > 1 and notes[same[0]] is not BAD):
        differing = [n for n in left_out if len({source.sheet.columns[n][index] for index in same}) > 1]
        for index in same if differing else ():
            cells = (f"{source.layout.headings[n]}: {as_text(source.sheet.columns[n][index])}" for n in differing)
            notes[index] = "\n".join(filter(None, [notes[index], *cells]))
            table.values["note"] = notes


def _utc(when: plant_time.When) -> datetime:
    return plant_time.instant(when).astimezone(UTC)


def _seconds(when: plant_time.When) -> float:
    return plant_time.instant(when).timestamp()
