"""What siblings teach: a few whole paths that stand for the group, and the lengths of the lives that have ended."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from wearline.maths.trend.arrays import Floats, Indices, evenly, interpolate, ranks, roughness
from wearline.maths.trend.readings import Paths

KEPT = 13
"""The most paths kept of one group, so that a part that is among them still has twelve others."""

_KEPT_FINISHED = 8
_READINGS = 16
_BATCH = 4096


class Records(NamedTuple):
    """Kept paths. Times are shares of a path's last age. The last three fields have a first axis of readings."""

    stands_for: Floats
    """How many of the group's paths this one represents; 0 in an empty slot."""
    log_age: Floats
    log_margin: Floats
    true_ages: Floats
    finished: Floats
    life: Floats
    """When it reached the limit, or will at its recent rate."""
    recent_rate: Floats
    wear_at_half: Floats
    wear_at_four_fifths: Floats
    roughness: Floats
    readings: Floats
    last_gap: Floats
    ages: Floats
    wear: Floats
    rising: Floats
    """The wear, made never to fall."""

    @classmethod
    def unpack(cls, fields: Floats) -> Self:
        return cls(*fields[:_SCALARS], *fields[_SCALARS:].reshape(3, -1, *fields.shape[1:]))


_SCALARS = len(Records._fields) - 3
_RECORD = _SCALARS + 3 * (_READINGS + 1)


class Tally(NamedTuple):
    """Sums over paths. A path takes its own term out of its group's when it is forecast."""

    measured: Floats
    ended: Floats
    lives: Floats
    """How many of the ended lives are of known length."""
    log_life: Floats
    log_life_squared: Floats


class TrackRecord(NamedTuple):
    """How the forecasts of a group's past lives turned out."""

    widening: Floats
    """What is added to ln(10 % life): 0, or less."""
    median_cut: Floats
    """What is added to ln(median life)."""
    early: Floats
    """The share of those forecasts whose 10 % life was not reached."""
    lives: Floats
    """How many ended lives that rests on."""


@dataclass(frozen=True)
class Lessons:
    """The first three arrays have a last axis of groups, the others of paths."""

    records: Floats
    """[field, slot, group]"""
    sums: Floats
    track: Floats
    group: Indices
    """−1 for a path with no siblings."""
    own: Floats
    slot: Indices
    """Where the path is among its group's records, or −1."""

    @classmethod
    def blank(cls, group: Indices) -> Self:
        groups = int(group.max()) + 2  # The last stays empty, and serves the paths that are in none.
        return cls(
            records=np.zeros((_RECORD, KEPT, groups), np.float32),
            sums=np.zeros((len(Tally._fields), groups)),
            track=np.zeros((len(TrackRecord._fields), groups)),
            group=group,
            own=np.zeros((len(Tally._fields), len(group))),
            slot=np.full(len(group), -1),
        )

    def for_paths(self, chosen: Indices) -> Self:
        return replace(self, group=self.group[chosen], own=self.own[:, chosen], slot=self.slot[chosen])

    def for_outsiders(self, group: Indices) -> Self:
        """For paths that took no part in the learning."""
        return replace(self, group=group, own=np.zeros((len(self.own), len(group))), slot=np.full(len(group), -1))

    def export_group(self, group: int) -> tuple[Floats, Floats]:
        """A group's lesson as two arrays, for storing."""
        records = self.records[..., group]
        return np.concatenate([self.sums[:, group], self.track[:, group]]), records[:, records[0] > 0]

    def export_own(self) -> Floats:
        """A row for each path."""
        return np.column_stack([self.own.T, self.slot])

    def import_group(self, group: int, sums: Floats, records: Floats) -> None:
        self.sums[:, group], self.track[:, group] = sums[: len(self.sums)], sums[len(self.sums) :]
        self.records[:, : records.shape[1], group] = records

    def import_own(self, paths: list[int], rows: Floats) -> None:
        self.own[:, paths], self.slot[paths] = rows[:, :-1].T, rows[:, -1]

    def kept_paths(self) -> list[list[int]]:
        """For each group, the path in each of its slots, or −1."""
        kept, paths = np.full((self.records.shape[2], KEPT), -1), np.flatnonzero(self.slot >= 0)
        kept[self.group[paths], self.slot[paths]] = paths
        rows: list[list[int]] = kept.tolist()
        return rows

    def record(self, group: int, slot: int) -> Records:
        return Records.unpack(self.records[:, slot, group])

    def others(self) -> Tally:
        """The sums over each path's siblings."""
        return Tally(*(self.sums[:, self.group] - self.own))

    def mean_age(self) -> Floats:
        """Of each path's group, at their last readings."""
        kept = Records.unpack(self.records)
        mean: Floats = (kept.stands_for / np.maximum(self.sums[0], 1) * np.exp(kept.log_age, dtype=float)).sum(0)
        return mean[self.group]

    def track_record(self) -> TrackRecord:
        return TrackRecord(*self.track[:, self.group])

    def records_for(self, batch: Indices) -> Records:
        """As [slot, path], without each path's own."""
        records = Records.unpack(self.records.take(self.group[batch], axis=2))
        records.stands_for[np.arange(KEPT)[:, None] == self.slot[batch]] = 0
        return records


def keep_paths(paths: Paths, group: Indices) -> Lessons:
    """Lessons that hold each group's records, and no sums yet."""
    lessons = Lessons.blank(group)
    teachers = np.flatnonzero(paths.shows_rate)
    kept, stands_for = _choose(paths, group, teachers)
    lessons.slot[kept] = ranks(group[kept])[0]
    places = lessons.slot[kept] * lessons.records.shape[2] + group[kept]
    for start in range(0, len(kept), _BATCH):
        some = slice(start, start + _BATCH)
        lessons.records.reshape(_RECORD, -1)[:, places[some]] = _records(paths, kept[some], stands_for[some])
    return lessons


def _choose(paths: Paths, group: Indices, teachers: Indices) -> tuple[Indices, Floats]:
    """An even sample of each group's finished paths, and one of the rest, each with how many it stands for.

    The first parts of a large fleet to finish are its worst, so they must not pass for the whole of it.
    """
    if np.bincount(group[teachers]).max(initial=0) <= KEPT:
        return teachers[np.argsort(group[teachers], kind="stable")], np.ones(len(teachers))
    running = paths.wear[teachers] < 1
    order = np.lexsort((paths.wear[teachers], paths.age[teachers], running, group[teachers]))
    teachers, running = teachers[order], running[order]
    rank, size = ranks(2 * group[teachers] + running)
    of_other_kind = ranks(group[teachers])[1] - size
    room = np.where(running, KEPT - _KEPT_FINISHED, _KEPT_FINISHED)
    room = np.minimum(np.maximum(room, KEPT - of_other_kind), size)
    chosen = evenly(rank, size, room)
    return teachers[chosen], (size / room)[chosen]


def _records(paths: Paths, batch: Indices, stands_for: Floats) -> Floats:
    fields = np.empty((_RECORD, len(batch)), np.float32)
    new = Records.unpack(fields)
    ages, wear = paths.table(batch, _READINGS)
    new.ages[: len(ages)], new.ages[len(ages) :] = ages, 1
    new.wear[: len(wear)], new.wear[len(wear) :] = wear, wear[-1]
    ages, wear = new.ages, new.wear.clip(-2, 3, out=new.wear)
    highest, lowest = wear.copy(), wear.copy()
    for row in range(1, len(wear)):  # Several times faster than `accumulate` along this axis.
        np.maximum(highest[row], highest[row - 1], out=highest[row])
        np.minimum(lowest[-1 - row], lowest[-row], out=lowest[-1 - row])
    new.rising[:] = rising = (highest + lowest) / 2

    watch, finished = np.maximum(1 - ages[0], 1e-6), wear[-1] >= 1
    new.wear_at_half[:], new.wear_at_four_fifths[:] = (
        interpolate(1 - watch * back, ages, rising) for back in (0.5, 0.2)
    )
    new.recent_rate[:] = np.maximum(rising[-1] - new.wear_at_half, 0.005) / (watch / 2)
    new.life[:] = np.where(
        finished, interpolate(1.0, rising, ages), 1 + np.maximum(1 - rising[-1], 0) / new.recent_rate
    )
    new.stands_for[:], new.finished[:], new.true_ages[:] = stands_for, finished, paths.true_ages[batch]
    new.log_age[:], new.log_margin[:] = np.log(paths.age[batch]), paths.log_margin[batch]
    new.roughness[:], new.readings[:] = roughness(ages, wear), np.minimum(paths.count[batch], _READINGS)
    new.last_gap[:] = 1 - (ages * (ages < 1)).max(0)
    return fields
