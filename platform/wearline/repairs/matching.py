"""Which stored repair a row means. One asset may have several jobs with the same start."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from django.db.models import Q
from django.utils.translation import gettext as _

from wearline.core import plant_time
from wearline.core.batches import batches
from wearline.plant.changes.writing import Checks, Fault
from wearline.plant.models import Asset, Change
from wearline.repairs.models import Repair
from wearline.repairs.rows import RepairRow, SameStart

Start = tuple[int, str, float]
"""An asset's id, a kind, and a time."""
Either = RepairRow | Repair

_DESCRIPTION = ("failure_mode", "note", "cause", "remedy", "point", "serial")
_SAME_NUMBER_WITHIN = timedelta(days=7)
_MOST_COMPARISONS = 100_000


class Doubt(Fault):
    """The row may be another job or a correction. `RepairRow.same_start` settles it."""


@dataclass(eq=False)
class Match:
    """One job. Rows that repeat it share this."""

    place: int
    row: RepairRow
    stored: Repair | None = None
    is_moved: bool = False
    """Its number shows it to be `stored`, with another kind or start."""
    ordinal: int = 0


def match_rows(change: Change, checks: Checks, rows: Sequence[RepairRow], assets: Sequence[Asset]) -> list[Match]:
    """One for each row."""
    starts = [(asset.pk, row.kind, _seconds(row.start)) for row, asset in zip(rows, assets, strict=True)]
    matches = _jobs(rows, starts)
    new: dict[Start, list[Match]] = defaultdict(list)
    for match in dict.fromkeys(matches):
        new[starts[match.place]].append(match)
    stored: dict[Start, list[Repair]] = defaultdict(list)
    for repair in _nearby(rows, assets):
        stored[repair.asset_id, repair.kind, _seconds(repair.started)].append(repair)
    is_file = change.source == Change.Source.IMPORT
    # A form has made sure already that its job is a new one.
    unsure = {start: [one for one in own if is_file or not one.row.job] for start, own in new.items()}
    for start, own in new.items():
        _pair(checks, unsure[start], stored[start], is_file=is_file)
        free = max((repair.ordinal for repair in stored[start]), default=-1) + 1
        for match in own:
            match.ordinal, free = (match.stored.ordinal, free) if match.stored else (free, free + 1)
    _follow_numbers(checks, unsure, stored, is_file=is_file)
    return matches


def _jobs(rows: Sequence[RepairRow], starts: Sequence[Start]) -> list[Match]:
    """Rows that give one job in two ways share a match too, and are refused when they are stored."""
    jobs: dict[Hashable, Match] = {}
    copies: Counter[Hashable] = Counter()
    seen: dict[Hashable, int] = {}
    matches = []
    for place, (row, start) in enumerate(zip(rows, starts, strict=True)):
        name, copy = (start, _names(row)), 0
        if plant_time.is_date_only(row.start) and row.action != Repair.Action.REPLACE:
            # A log of days and durations can list the same small job twice in a day, word for word.
            may_recur = row.length_unknown or isinstance(row.end, datetime)
            values = place if may_recur and not row.number else replace(row, same_start="")
            if values not in seen:
                seen[values] = copies[name, row.sheet]
                copies[name, row.sheet] += 1
            copy = seen[values]
        matches.append(jobs.setdefault((name, copy), Match(place, row)))
    return matches


def _nearby(rows: Sequence[RepairRow], assets: Sequence[Asset]) -> list[Repair]:
    if not rows:
        return []
    times, day = [plant_time.instant(row.start).astimezone(UTC) for row in rows], timedelta(days=1)
    near = Q(start__range=(min(times) - day, max(times) + day))
    found = Repair.objects.live().filter(near | ~Q(number="") if any(row.number for row in rows) else near)
    owners = batches({asset.pk for asset in assets})
    return [repair for batch in owners for repair in found.filter(asset__in=batch).order_by("ordinal")]


def _pair(checks: Checks, matches: list[Match], stored: list[Repair], *, is_file: bool) -> None:
    """The surest likeness first, so that no row takes the repair that another gives exactly."""
    keys: list[Callable[[Either], Hashable]] = [
        lambda one: (_names(one), _cost(one), _end(one)),
        lambda one: (_names(one), _cost(one)),
        _names,
        lambda one: one.number or id(one),
    ]
    for key in keys if stored else ():
        alike = defaultdict(list)
        for repair in reversed(stored):
            alike[key(repair)].append(repair)
        for match in matches:
            match.stored = own.pop() if (own := alike[key(match.row)]) else None
        taken = {match.stored.pk for match in matches if match.stored}
        matches, stored = [one for one in matches if not one.stored], [one for one in stored if one.pk not in taken]
    for done, match in enumerate(matches if len(matches) * len(stored) <= _MOST_COMPARISONS else ()):
        verdicts = [(_verdict(match.row, one, is_file=is_file) or match.row.same_start, one) for one in stored]
        meant = [one for verdict, one in verdicts if verdict == "correction"]
        if len(meant) > len(matches) - done:
            message = _("Several repairs start then. Give the number or the failure mode of the one that is meant.")
            checks.refuse(match.place, "start", message)
        elif meant:
            match.stored = meant[0]
            stored.remove(meant[0])
        elif doubted := [one for verdict, one in verdicts if not verdict]:
            message = _("A repair with this start is stored as “%s”. Is this another job, or a correction of it?")
            checks.faults.append(Doubt(match.place, "start", message % next(filter(None, _names(doubted[0])))[:60]))


def _verdict(row: RepairRow, stored: Repair, *, is_file: bool) -> SameStart:
    if row.number and stored.number:
        return "another"
    agreements = _agreements(row, stored)
    if all(agreements) or not is_file or row.action == stored.action == Repair.Action.REPLACE:
        return "correction"
    if not (stored.start_date_only or row.length_unknown) or (row.cost and _cost(row) == stored.cost):
        return "correction"
    costs_differ = None not in (row.cost, stored.cost) and _cost(row) != stored.cost
    return "another" if costs_differ and not any(agreements) and not row.same_start else ""


def _follow_numbers(
    checks: Checks, new: dict[Start, list[Match]], stored: dict[Start, list[Repair]], *, is_file: bool
) -> None:
    """A number that several stops share, as the lines of one work order do, identifies none of them."""
    rows, repairs = defaultdict(list), defaultdict(list)
    for (asset, _kind, _time), matches in new.items():
        for match in matches:
            rows[asset, match.row.number].append(match)
    taken = {match.stored.pk for matches in new.values() for match in matches if match.stored}
    for repair in (one for own in stored.values() for one in own if one.number):
        repairs[repair.asset_id, repair.number].append(repair)
    for number, (repair, *others) in repairs.items():
        if others or repair.pk in taken or len(rows[number]) != 1 or (match := rows[number][0]).stored:
            continue
        verdict = _by_number(match.row, repair, is_file=is_file) or match.row.same_start
        if verdict == "correction":
            match.stored, match.is_moved = repair, True
        elif not verdict:
            message = _("A repair with this number is stored as “%s”. Is this another job, or a correction of it?")
            checks.faults.append(Doubt(match.place, "number", message % repair))


def _by_number(row: RepairRow, stored: Repair, *, is_file: bool) -> SameStart:
    """Some plants begin their numbers again each month or year."""
    is_near = abs(plant_time.instant(row.start) - stored.start) <= _SAME_NUMBER_WITHIN
    agrees = all(_agreements(row, stored))
    if not is_near and not agrees:
        return "another"
    is_count = is_file and row.number.isdecimal() and len(row.number) < 3
    return "" if is_count and not (is_near and agrees) else "correction"


def _agreements(row: RepairRow, stored: Repair) -> list[bool]:
    """For each part of the description that both have."""
    pairs = ((getattr(row, name), getattr(stored, name)) for name in _DESCRIPTION)
    return [new.casefold() == old.casefold() for new, old in pairs if new and old]


def _names(one: Either) -> tuple[str, ...]:
    return (*(getattr(one, name) for name in _DESCRIPTION), one.number)


def _cost(one: Either) -> object:
    return one.cost and round(one.cost, 2)


def _end(one: Either) -> float | None:
    end = one.ended if isinstance(one, Repair) else one.end
    return None if end is None else _seconds(end)


def _seconds(when: plant_time.When) -> float:
    return plant_time.instant(when).timestamp()
