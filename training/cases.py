"""Simulated fleets to cases: a part cut short, what its siblings had shown, and the life that it really had left.

Readings go through the forecaster's own cleaning, learning and features, so training sees what a plant will give.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from training.draws import Draws
from training.families import Family
from training.fleets import READINGS, Fleets, simulate
from wearline.maths.trend.arrays import Flags, Floats, Indices
from wearline.maths.trend.features import describe
from wearline.maths.trend.likeness import compare
from wearline.maths.trend.readings import HINTS, Gauges, Paths, Rows, clean
from wearline.maths.trend.siblings import KEPT, Lessons, keep_paths

_FLEETS_IN_A_BLOCK = 96
_LARGE_FLEET = 4 * KEPT
_TWINNED = 0.2


class Cases(NamedTuple):
    """Half precision, with a first axis of cases. Without siblings, the last three have no width."""

    log_life: Floats
    """ln(residual life / age)"""
    own: Floats
    group: Floats
    pairs: Floats
    stands_for: Floats

    @classmethod
    def joined(cls, blocks: Sequence["Cases"]) -> "Cases":
        return cls(*map(np.concatenate, zip(*blocks, strict=True)))


class CaseSet(NamedTuple):
    cases: Cases
    less_worn: Cases
    more_worn: Cases
    """Some of the cases, and the same again with more wear, which must not be given a longer life."""


def make_cases(rng: np.random.Generator, families: Sequence[Family], fleets: int, with_siblings: bool) -> CaseSet:
    blocks, total = [], sum(family.weight for family in families)
    for family in families:
        for block in range(max(round(fleets * family.weight / total / _FLEETS_IN_A_BLOCK), 1)):
            units = KEPT if not with_siblings or block % 8 < 7 else _LARGE_FLEET
            blocks.append(_block(Draws(rng, _FLEETS_IN_A_BLOCK, units), family, with_siblings))
    return CaseSet(*map(Cases.joined, zip(*blocks, strict=True)))


@dataclass(frozen=True)
class _Records:
    """What a plant has on file of a block of fleets. Arrays are [fleet, unit]."""

    draw: Draws
    fleets: Fleets
    hint: Indices
    begun: Floats
    """No readings were kept before this age."""
    true_ages: Flags
    """False where the fitting date is lost, so that ages count from the first reading."""

    @classmethod
    def of(cls, draw: Draws, family: Family) -> "_Records":
        chances = np.array([family.hints.get(hint, 0) for hint in HINTS]) / family.weight
        hint = draw.rng.choice(len(HINTS), (draw.fleets, 1), p=chances)
        lost = draw.each_uniform() < draw.sometimes(0.08, 0.3, 2)
        begun = (lost | draw.chance(0.1)) * draw.uniform(0, 0.8) * draw.each_uniform() ** draw.chance(0.5)
        return cls(draw, simulate(draw, family), np.broadcast_to(hint, lost.shape), begun, ~lost)

    def seen(self, until: Floats) -> Flags:
        """Which readings were on file at that age. None follows the first at the limit."""
        past = self.fleets.values >= 1
        seen: Flags = (self.fleets.ages >= self.begun) & (self.fleets.ages <= until) & (np.cumsum(past, 0) <= past)
        return seen

    def paths(self, seen: Flags, most: Floats, values: Floats | None = None) -> tuple[Paths, Indices]:
        """Of the units that have any readings, with their places in the flattened block."""
        values = self.fleets.values if values is None else values
        unit, reading = np.nonzero(_at_most(self.draw, seen, most).reshape(READINGS, -1).T)
        units, first, path = np.unique(unit, return_index=True, return_inverse=True)
        ages, values = (
            array.reshape(READINGS, -1)[reading, unit].astype(float) for array in (self.fleets.ages, values)
        )
        true_ages = self.true_ages.ravel()[units]
        rows = Rows(path, ages - (ages[first] * ~true_ages)[path], values, np.ones(len(path)))
        initial = np.where((self.fleets.nominal_known & self.true_ages).ravel()[units], 0, np.nan)
        ones = np.ones(len(units), np.intp)
        return clean(rows, Gauges(ones.astype(float), initial, self.hint.ravel()[units], ones, true_ages)), units


def _at_most(draw: Draws, seen: Flags, most: Floats) -> Flags:
    """About so many of the readings, always with the last: at random, evenly, or the latest only."""
    count = seen.sum(0)
    later, share, way = count - np.cumsum(seen, 0), np.minimum(most / np.maximum(count, 1), 1), draw.uniform(0, 1)
    even = np.floor(later * share) > np.floor((later - 1) * share)
    kept = np.where(way < 0.62, draw.each_uniform(READINGS) < share, np.where(way < 0.93, even, later < most))
    thinned: Flags = seen & (kept | (later == 0))
    return thinned


def _block(draw: Draws, family: Family, with_siblings: bool) -> CaseSet:
    records = _Records.of(draw, family)
    lives = records.fleets.lives
    usual = np.ones((draw.fleets, 1)) if family.idle else np.median(lives, axis=1, keepdims=True)
    young = draw.chance(0.33 if with_siblings else 0)
    ages = _moments(draw)
    until = usual * np.where(young, ages[:, :1], ages)

    seen, size = records.seen(until), draw.each_uniform()
    most = np.where(size < 0.45, 7, np.where(size < 0.7, 64, 16 * draw.each_uniform()))
    paths, units = records.paths(seen, most)
    left = (lives - (records.fleets.ages * seen).max(0)).ravel()[units]
    wanted = (usual < 6) & (draw.each_uniform() < (0.7 * KEPT / draw.units if with_siblings else 1))
    usable = wanted.ravel()[units] & (left > 0) & (paths.wear < 1) & (paths.age > 0) & paths.has_margin
    chosen = np.flatnonzero(usable & (paths.shows_rate | with_siblings))

    lessons = _lessons(records, units, young, until, usual) if with_siblings else None
    twins = chosen[draw.rng.random(len(chosen)) < _TWINNED]
    log_life = np.log((left / np.maximum(paths.age, 1e-9)).clip(1e-4, 1000))
    cases = _cases(paths, chosen, lessons, log_life)
    less_worn = Cases(*(array[np.searchsorted(chosen, twins)] for array in cases))
    return CaseSet(cases, less_worn, _cases(_worsened(draw.rng, paths), twins, lessons, log_life))


def _moments(draw: Draws) -> Floats:
    """When a forecast is asked for, in usual lives: mostly in mid-life, but also very early and overdue."""
    which, where = draw.each_uniform(), draw.each_uniform()
    choices = [0.1 + 0.75 * where, 0.05 + 1.25 * where, 0.005 * 60**where]
    return np.select([which < 0.52, which < 0.88, which < 0.96], choices, 1 + 1.5 * where)


def _lessons(records: _Records, units: Indices, young: Flags, until: Floats, usual: Floats) -> Lessons:
    """Siblings are as young as the part, or have run their course, or are of all ages."""
    draw = records.draw
    watched = usual * np.where(draw.chance(0.45), draw.log_uniform(1.1, 4), 100)
    mixed = usual * draw.uniform(0.5, 2) * draw.each_uniform()
    until = np.where(young, until, np.where(draw.chance(0.68), watched, mixed))
    few = draw.chance(0.5 if draw.units == KEPT else 0)
    present = np.arange(draw.units) < np.where(few, 1 + draw.uniform(0, 1) ** 1.5 * KEPT, draw.units)
    siblings, places = records.paths(records.seen(until) & present, np.where(draw.chance(0.7), 14.0, 64.0))
    lessons = keep_paths(siblings, places // draw.units)
    # A unit is on file among the siblings too, perhaps to its end, and must not be shown its own future.
    slots = np.full(draw.fleets * draw.units, -1)
    slots[places] = lessons.slot
    group = units // draw.units
    return replace(lessons.for_outsiders(np.where(group <= lessons.group.max(), group, -1)), slot=slots[units])


def _worsened(rng: np.random.Generator, paths: Paths) -> Paths:
    """All of the wear scaled up, or the last reading raised, or a rise added toward the end."""
    rows = paths.rows
    way, size = rng.integers(4, size=len(paths.age))[rows.path], rng.random(len(paths.age))[rows.path]
    start = np.where(paths.anchored, 0, rows.age[rows.first])[rows.path]
    time = (rows.age - start) / np.maximum(paths.age[rows.path] - start, 1e-9)
    added = np.select([way < 2, way == 2], [5 * np.maximum(rows.value, 0), time >= 1], time**2) * size * 0.12
    return replace(paths, rows=replace(rows, value=np.minimum(rows.value + added, np.maximum(rows.value, 0.995))))


def _cases(paths: Paths, chosen: Indices, lessons: Lessons | None, log_life: Floats) -> Cases:
    own = describe(paths, chosen)
    siblings = compare(paths, chosen, own, lessons.records_for(chosen)) if lessons else [np.zeros((0, len(chosen)))] * 3
    arrays = (log_life[chosen], own.features, *siblings)
    return Cases(*(np.ascontiguousarray(np.moveaxis(array, -1, 0), np.float16) for array in arrays))
