"""Damage from recorded loads. Each record's rate is kept as a reading, as only the latest has its samples."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from pydantic import Field

from wearline.sdk import (
    Assessment,
    Chart,
    Duty,
    Entry,
    EntryKind,
    History,
    PointTemplate,
    Refusal,
    Step,
    Text,
    Trace,
    figure,
)
from wearline.sdk.damage import DamageSum, assess_damage, scatter_of_curve, sum_step
from wearline_drivetrain import counting, rainflow
from wearline_drivetrain.fatigue_part.parameters import NAME, FatigueParameters

_READING_PER_RATE = 100 * 1000
_NOTABLE_RISE = 1.01
_IDLE_SHARE = 1e-3
"""A damage rate under this share of the one before is taken for a record of idling."""
_BARS = 12


class RecordFields(rainflow.RecordSettings):
    duration_h: float = Field(gt=0, description="The running time that the record stands for.")


POINT = PointTemplate(name="damage rate", unit="%/1000 h", direction="up", from_entries=True)
KIND = EntryKind(
    id="load-record",
    name="Load record",
    help="A typical spell of running, from start to stop if you can. Its cycles are counted to give a damage rate.",
    fields=RecordFields,
    samples="Torque, strain or pressure, in time order.",
)


class Record(NamedTuple):
    age: float
    damage_per_h: float
    duration_h: float = math.inf
    """Of the record behind it. A rate that was typed in counts as a full one."""


@dataclass(slots=True)
class Log:
    """A part's records, oldest first, and the working of the latest."""

    records: list[Record]
    steps: list[Step] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)


def reading_of(entry: Entry, given: FatigueParameters) -> float:
    return _analyse(entry, given)[1].per_h * _READING_PER_RATE


def read(history: History[FatigueParameters]) -> Log:
    series = history.point(POINT.name)
    readings = zip(series.dates, series.ages, series.values, strict=True) if series else ()
    entries = [entry for entry in history.entries if entry.kind == KIND.id]
    durations = {(entry.date, entry.age): entry.fields.duration_h for entry in entries}
    stored = [
        (day, Record(age, value / _READING_PER_RATE, durations.get((day, age), math.inf)))
        for day, age, value in readings
        if value >= 0
    ]
    latest = next((entry for entry in reversed(entries) if entry.samples is not None), None)
    log = Log([record for _, record in stored])
    if latest is not None:
        # Counted afresh, as the curve may have been corrected since the upload.
        cycles, harm, log.warnings = _analyse(latest, history.parameters)
        own = [row for row, (day, _) in enumerate(stored) if day == latest.date]
        uploaded = log.records.pop(own[-1]).damage_per_h if own else 0.0
        if log.records and uploaded and harm.per_h > _NOTABLE_RISE * uploaded:
            rise = harm.per_h / uploaded
            log.records = [Record(age, rate and rate * rise, hours) for age, rate, hours in log.records]
            log.warnings.append(
                Text("The curve has changed, so older records are charged {rise} times as much.", rise=figure(rise))
            )
        recounted = Record(latest.age, harm.per_h, latest.fields.duration_h)
        log.records = sorted([*log.records, recounted], key=lambda record: record.age)
        log.steps, log.charts = [_counting_step(latest, cycles, harm)], _chart(harm)
    if len(log.records) < len(entries):
        log.warnings.append(Text("Some load records have no damage rate among the readings, and are left out."))
    return log


def _standing(records: Sequence[Record]) -> list[Record]:
    """A record that shows next to no damage, or is under half as long, does not replace a harsher one before it."""
    kept: list[Record] = []
    for record in records:
        before = kept[-1] if kept else record
        is_idle = record.damage_per_h < _IDLE_SHARE * before.damage_per_h
        is_brief = 2 * record.duration_h < before.duration_h < math.inf and record.damage_per_h < before.damage_per_h
        kept.append(before._replace(age=record.age) if is_idle or is_brief else record)
    return kept


def damage_in(stretch: Duty[FatigueParameters], records: Sequence[Record]) -> float:
    """Nothing says when the load changed between two records, so the harsher stands for the hours between them."""
    start, end = stretch.start_age, stretch.end_age
    records = _standing(records)
    marks = [Record(start, records[0].damage_per_h), *records, Record(end, records[-1].damage_per_h)]
    return sum(
        hours * max(before.damage_per_h, after.damage_per_h)
        for before, after in pairwise(marks)
        if (hours := min(after.age, end) - max(before.age, start)) > 0
    )


def assess(
    history: History[FatigueParameters], carried: dict[str, float], records: Sequence[Record], log: Log
) -> Assessment:
    """`records` are those of the `log` that stand for the present duty."""
    given, latest = history.parameters, _standing(records)[-1]
    sources = {**carried, Text("in the present duty"): damage_in(history.duties()[-1], records)}
    scatter, warnings = scatter_of_curve(given.life_log_sd)
    if latest != records[-1]:
        passed_over = Text("The latest load record is much shorter than an earlier one, or shows next to no damage")
        warnings = [
            *warnings,
            Text("{passed_over}, so the earlier rate goes on. Take a full record at work.", passed_over=passed_over),
        ]
    rule = Text(
        "Hours between two records are charged at the higher rate of the two. The latest record's rate goes on."
    )
    working = Assessment(
        steps=[*log.steps, Step(Text("{name}: hours", name=NAME), rule), sum_step(NAME, sources)],
        warnings=log.warnings + warnings,
        charts=log.charts,
    )
    account = DamageSum(sum(sources.values()), given.damage_limit, scatter)
    return assess_damage(NAME, history, account, latest.damage_per_h, working, measured_at=latest.age).assessment


def _analyse(entry: Entry, given: FatigueParameters) -> tuple[counting.Cycles, rainflow.Harm, list[str]]:
    inputs = rainflow.DamageInputs.parse({**given.shared_with(rainflow.DamageInputs), **entry.fields.model_dump()})
    samples = np.asarray([] if entry.samples is None else entry.samples, dtype=float)
    cycles, warnings = rainflow.counted(samples, inputs)
    harm = rainflow.harm_of(samples, cycles, inputs)
    if not math.isfinite(harm.per_h * _READING_PER_RATE):
        raise Refusal("stress_per_unit_mpa", Text("gives stresses too large to compute with"))
    return cycles, harm, warnings + harm.warnings


def _counting_step(entry: Entry, cycles: counting.Cycles, harm: rainflow.Harm) -> Step:
    return Step(
        Text("{name}: latest load record", name=NAME),
        Text(
            "Rainflow counting finds {sum} cycles in the record of {date}, the largest of amplitude {max}. They "
            "do a damage of {total} in {duration}.",
            sum=figure(cycles.counts.sum(), digits=7),
            date=entry.date,
            max=figure(harm.amplitudes_mpa.max(initial=0), "MPa"),
            total=figure(harm.total),
            duration=figure(entry.fields.duration_h, "h"),
        ),
    )


def _chart(harm: rainflow.Harm) -> list[Chart]:
    if not harm.total:
        return []
    top = float(harm.amplitudes_mpa.max())
    shares, edges = np.histogram(harm.amplitudes_mpa / top, _BARS, (0, 1), weights=harm.damages / harm.total * 100)
    middles = (edges[:-1] + edges[1:]) / 2 * top
    return [
        Chart(
            title=Text("Damage by size of cycle"),
            x_label=Text("Stress amplitude, MPa"),
            y_label=Text("Share of the damage, %"),
            traces=[Trace(name=Text("Latest record"), x=middles.tolist(), y=shares.tolist(), kind="bars")],
            caption=Text(
                "Cycles of about {middles} do the most damage.", middles=figure(middles[shares.argmax()], "MPa")
            ),
        )
    ]
