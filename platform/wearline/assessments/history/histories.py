"""A life's records as the plain `History` that a plugin is given."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np

from wearline import sdk
from wearline.assessments.history.boundaries import restarts
from wearline.assessments.history.breaks import split
from wearline.assessments.history.directions import direction_at
from wearline.assessments.history.lives import Life
from wearline.core import plant_time, units
from wearline.inspections.models import Entry, Point
from wearline.inspections.series import Sample
from wearline.plant.carried_meters import Carried
from wearline.plant.usage import Running
from wearline.registry.catalogue import TypeInfo
from wearline.sdk import Text

MOST_SAMPLES = 16_000_000
"""No earlier entry's samples are added to a history that holds this many."""


@dataclass
class _Stretch:
    """One point's readings between two restarts."""

    start: float
    age: float
    as_new: bool
    samples: list[Sample] = field(default_factory=list)
    ages: list[float] = field(default_factory=list)


def history_of(
    life: Life, part_type: TypeInfo | None, *, with_samples: bool = True
) -> tuple[sdk.History[Any], list[str]]:
    """The history, and the warnings that the records themselves call for."""
    now, stints, warnings = life.moment, life.stints, list(life.warnings)
    series = [_series(life, point, part_type, warnings) for point, _samples in life.part.points]
    if not life.start_known:
        warnings.append(
            Text(
                "The date in service is not known, so age counts from the first record, on {day:%Y-%m-%d}.",
                day=plant_time.day_at(stints[0].start),
            )
        )
    if isinstance(life.clock, Running | Carried):
        warnings += life.clock.warnings(life.start)
    history = sdk.History(
        tag=life.part.asset.tag,
        site=life.part.site.tag,
        parameters=life.nameplate["parameters"],
        today=plant_time.day_at(now),
        age=life.age_at(now),
        age_unit=life.age_unit,
        age_per_year=life.clock.per_year if life.clock else None,
        age_known=life.start_known,
        watched_from_age=_watched_from(stints[0]),
        ended=life.ended,
        series=tuple(own[-1] for own in series),
        earlier_series=tuple(one for own in series for one in own[:-1] if one.values),
        meters=_usage(life, now),
        earlier_duties=tuple(_earlier_duties(life)),
        repairs=tuple(repair for stint in stints for repair in _repairs(stint)),
        entries=_entries(life, part_type, with_samples=with_samples),
    )
    return history, warnings


def _series(life: Life, point: Point, part_type: TypeInfo | None, warnings: list[str]) -> list[sdk.Series]:
    limits, stints = life.limits(point), life.stints
    stretches = [_Stretch(stints[0].start, 0.0, life.start_known)]
    for stint in stints:
        samples = _samples(stint, point)
        for gap, as_new in restarts(stint.part, point, part_type):
            if not stint.start <= gap.start < stint.end:
                continue
            if as_new:
                before, samples, doubts = split(samples, gap, point.name, limits["initial"], limits["limit"])
                warnings += doubts
            else:  # The reading at a change of service is the first of the new series.
                before, samples = [s for s in samples if gap.side(s) < 0], [s for s in samples if gap.side(s) >= 0]
            _extend(stretches[-1], stint, before)
            stretches.append(_Stretch(gap.end, stint.age_at(gap.end), as_new))
        _extend(stretches[-1], stint, samples)
    limits = limits | {"direction": direction_at(life, point, limits, part_type, warnings)}
    first_is_dated = life.start_known and not stints[0].start_age
    return [
        sdk.Series(
            point=part_type.point_labels.get(point.name, point.name) if part_type else point.name,
            unit=point.unit,
            ages=tuple(stretch.ages),
            values=tuple(sample.value for sample in stretch.samples),
            dates=tuple(plant_time.day_at(sample.at, sample.date_only) for sample in stretch.samples),
            **limits,
            start_age=stretch.age,
            start_date=plant_time.day_at(stretch.start) if place or first_is_dated else None,
            starts_as_new=stretch.as_new,
        )
        for place, stretch in enumerate(stretches)
    ]


def _extend(stretch: _Stretch, stint: Life, samples: list[Sample]) -> None:
    stretch.samples += samples
    stretch.ages += [max(stretch.age, stint.age_at(sample.at)) for sample in samples]


def _samples(stint: Life, point: Point) -> list[Sample]:
    """A stint in another position has points of its own, perhaps in other units."""
    samples = stint.samples.get(point.name, [])
    if stint.part.asset.pk == point.asset_id or not samples:
        return samples
    unit = next(own.unit for own, _samples in stint.part.points if own.name == point.name)
    values = (units.convert(sample.value, unit, point.unit) for sample in samples)
    return [sample._replace(value=value) for sample, value in zip(samples, values, strict=True) if value is not None]


def _watched_from(first: Life) -> float:
    since = first.part.asset.records_from
    return max(first.start_age, first.age_at(plant_time.seconds_at(since)) if since else 0.0)


def _run(stint: Life, start: float, end: float) -> dict[str, float]:
    return {name: max(0.0, meter.at(end) - meter.at(start)) for name, meter in stint.part.meters.items()}


def _usage(life: Life, now: float) -> dict[str, sdk.Usage]:
    stints = life.stints
    ends = [min(stint.end, later.start) for stint, later in pairwise(stints)] + [now]
    runs = [_run(stint, stint.start, end) for stint, end in zip(stints, ends, strict=True)]
    if life.age_by in life.part.meters:
        runs.append({life.age_by: stints[0].start_age})
    paces = {name: 0.0 for run in runs for name in run} | {name: m.per_year for name, m in life.part.meters.items()}
    # Too low a count would lengthen a calculated life, so the type must do without it.
    lost = {
        name for name, one in life.part.meters.items() if isinstance(one, Carried) and one.uncounted(life.start, now)
    }
    return {
        name: sdk.Usage(used=sum(run.get(name, 0) for run in runs), per_year=pace)
        for name, pace in paces.items()
        if name not in lost or name == life.age_by
    }


def _earlier_duties(life: Life) -> Iterator[sdk.Duty[Any]]:
    stints = life.stints
    for stint, later in zip(stints, [*stints[1:], None], strict=True):
        start, parameters = stint.start, None
        steps = [step for step in stint.nameplates if step[0] < stint.until]
        closing = [(min(stint.end, later.start), {"parameters": None})] if later else []
        for since, values in (*steps, *closing):
            if since > start and parameters is not None and values["parameters"] != parameters:
                start_age = 0.0 if start == stints[0].start else stint.age_at(start)
                ran = _run(stint, start, since)
                if start == stints[0].start and life.age_by in ran:
                    ran[life.age_by] += stint.start_age
                yield sdk.Duty(parameters=parameters, start_age=start_age, end_age=stint.age_at(since), meters=ran)
                start = since
            parameters = values["parameters"]


def _repairs(stint: Life) -> Iterator[sdk.Repair]:
    """The replacement that ended a life is in its history; the one that began it is not."""
    for repair in stint.part.repairs:
        at, is_own = repair.start.timestamp(), repair.asset_id == stint.part.asset.pk
        if stint.holds(at):
            words: dict[str, Any] = {"kind": repair.kind, "action": repair.action, "failure_mode": repair.failure_mode}
            cost = None if repair.cost is None else float(repair.cost)
            day = plant_time.day_at(at, repair.start_date_only)
            yield sdk.Repair(date=day, age=stint.age_at(at), beneath=not is_own, cost=cost, **words)


def with_earlier_samples(life: Life, part_type: TypeInfo, history: sdk.History[Any]) -> sdk.History[Any] | None:
    """The history with the samples of twice as many entries, the latest first; None if it can take no more."""
    entries, stored = list(history.entries), _stored_entries(life, part_type)
    loaded = [len(entry.samples) for entry in entries if entry.samples is not None]
    unloaded = [at for at, one in enumerate(entries) if one.samples is None and part_type.entry_kinds[one.kind].samples]
    room, is_fuller = MOST_SAMPLES - sum(loaded), False
    for place in unloaded[::-1][: len(loaded)]:
        if room <= 0:
            break
        # Read apart from the entry, which would hold on to them for as long as the batch lasts.
        packed = Entry.objects.values_list("samples", flat=True).get(pk=stored[place][1].pk)
        samples = np.frombuffer(packed or b"", "<f8")
        entries[place], room, is_fuller = replace(entries[place], samples=samples), room - len(samples), True
    return replace(history, entries=tuple(entries)) if is_fuller else None


def _stored_entries(life: Life, part_type: TypeInfo | None) -> list[tuple[Life, Entry]]:
    kinds = part_type.entry_kinds if part_type else {}
    return [
        (stint, entry)
        for stint in life.stints
        for entry in stint.part.entries
        if entry.kind in kinds and stint.holds(entry.at.timestamp())
    ]


def _entries(life: Life, part_type: TypeInfo | None, *, with_samples: bool) -> tuple[sdk.Entry, ...]:
    kinds, found = part_type.entry_kinds if part_type else {}, _stored_entries(life, part_type)
    latest = {entry.kind: entry for _stint, entry in found if with_samples and kinds[entry.kind].samples}
    return tuple(
        sdk.Entry(
            kind=entry.kind,
            date=plant_time.day_at(entry.at.timestamp(), entry.date_only),
            age=stint.age_at(entry.at.timestamp()),
            fields=entry.fields,
            samples=np.frombuffer(entry.samples or b"", "<f8") if latest.get(entry.kind) is entry else None,
        )
        for stint, entry in found
    )
