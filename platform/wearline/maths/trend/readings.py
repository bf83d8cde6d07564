"""Raw readings to paths of wear, on which 0 is new and 1 is the limit: sorted, thinned and cleared of typos."""

import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from wearline.maths.trend.arrays import Flags, Floats, Indices, ranks, run_starts

HINTS = ("auto", "steady", "accelerating", "linear", "power", "exponential", "running-in")
SURPRISE = 0.25
"""A step of this share of the margin is more than any gauge error."""

_OVERSIZE = 0.1
"""Of the margin."""
_DENSE = 64
_BINS = 40
_BATCH = 512
_TYPO_ROUNDS = 8


class Readings(NamedTuple):
    """One series, with at least one reading. Ages count from its start."""

    ages: Sequence[float]
    values: Sequence[float]
    limit: float
    initial: float | None = None
    """The value at age 0, if that is known."""
    hint: str = "auto"
    sign: int = 0
    """1 if a rise does harm, −1 if a fall does, 0 to tell it from where the series starts."""
    true_ages: bool = True
    """False if the part was already of some unknown age at age 0."""


@dataclass(frozen=True)
class Rows:
    """The readings of all paths, end to end."""

    path: Indices
    age: Floats
    value: Floats
    noise: Floats
    """The variance of the gauge error, as a share of one reading's."""

    @classmethod
    def of(cls, ages: Sequence[Sequence[float]], values: Sequence[Sequence[float]]) -> Self:
        path = np.repeat(np.arange(len(ages)), np.fromiter(map(len, ages), np.intp, len(ages)))
        return cls(path, _end_to_end(ages), _end_to_end(values), np.ones(len(path)))

    @cached_property
    def first(self) -> Indices:
        return run_starts(self.path)

    @cached_property
    def last(self) -> Indices:
        last: Indices = np.append(self.first[1:], len(self.path)) - 1
        return last

    def keep(self, kept: Flags | Indices) -> Self:
        return type(self)(self.path[kept], self.age[kept], self.value[kept], self.noise[kept])


def _end_to_end(lists: Sequence[Sequence[float]]) -> Floats:
    """`struct` reads Python's numbers in about half the time that numpy takes."""
    numbers: list[float] = []
    for some in lists:
        numbers.extend(some)
    return np.frombuffer(struct.Struct(f"{len(numbers)}d").pack(*numbers))


@dataclass(frozen=True, kw_only=True)
class Paths:
    """Cleaned series. Every array but those in `rows` has one item for each path."""

    rows: Rows
    hint: Indices
    anchored: Flags
    """Whether wear is known to have been 0 at age 0."""
    true_ages: Flags
    origin: Floats
    log_margin: Floats
    has_margin: Flags
    """False if no value inside the limit is known."""
    typos: dict[int, list[float]]
    """By path, the ages of the readings that were left out."""
    held: Flags
    """Whether the last reading was too good to be true, and the one before stands in for it."""
    oversize: Sequence[int] = ()
    """The paths whose as-new value was left out."""

    @cached_property
    def age(self) -> Floats:
        return self.rows.age[self.rows.last]

    @cached_property
    def wear(self) -> Floats:
        return self.rows.value[self.rows.last]

    @cached_property
    def count(self) -> Indices:
        return self.rows.last - self.rows.first + 1

    @cached_property
    def shows_rate(self) -> Flags:
        return self.has_margin & (self.age > 0) & (self.anchored | (self.count > 1))

    @cached_property
    def fell_back(self) -> Flags:
        """Whether the wear once fell by more than gauge error explains, and stayed down."""
        fall = (np.diff(self.rows.value) < -SURPRISE) & (np.diff(self.rows.path) == 0)
        return np.bincount(self.rows.path[1:][fall], minlength=len(self.age)) > 0

    def batches(self, chosen: Indices) -> Iterator[Indices]:
        """Paths of much the same length, few enough to stay in the processor's cache."""
        chosen = chosen[np.argsort(self.count[chosen], kind="stable")]
        return (chosen[start : start + _BATCH] for start in range(0, len(chosen), _BATCH))

    def table(self, batch: Indices, most: int = _DENSE) -> tuple[Floats, Floats]:
        """Ages, as shares of the last, and wear, as [reading, path], from an even choice of at most `most` readings.

        The point at which the wear was 0 leads, and a short path repeats its last reading.
        """
        count = self.count[batch]
        steps = np.arange(min(max(int(count.max()), 2), most))[:, None]
        if count.max() > most:
            steps = np.where(count > most, steps * (count - 1) // (most - 1), steps)
        rows = self.rows.first[batch] + np.minimum(steps, count - 1)
        ages, wear = np.zeros((2, len(rows) + 1, len(batch)), np.float32)
        ages[1:], wear[1:] = self.rows.age[rows] / self.age[batch], self.rows.value[rows]
        ages[0] = ages[1] * ~self.anchored[batch]
        return ages, wear

    def until(self, chosen: Indices, count: Indices) -> Self:
        """The chosen paths as they stood after their first `count` readings."""
        path = np.repeat(np.arange(len(chosen)), count)
        rows = self.rows.keep(self.rows.first[chosen][path] + ranks(path)[0])
        names = ("hint", "anchored", "true_ages", "origin", "log_margin", "has_margin", "held")
        kept = {name: getattr(self, name)[chosen] for name in names}
        return type(self)(rows=replace(rows, path=path), typos={}, **kept)


class Gauges(NamedTuple):
    """What `Readings` says besides its readings, as arrays. An unknown as-new value is NaN."""

    limit: Floats
    initial: Floats
    hint: Indices
    sign: Indices
    true_ages: Flags

    @classmethod
    def of(cls, series: Sequence[Readings]) -> Self:
        limit, initial = np.array([[one.limit for one in series], [one.initial for one in series]], float)
        hint, sign = np.array([[HINTS.index(one.hint) for one in series], [one.sign for one in series]], np.intp)
        return cls(limit, initial, hint, sign, np.array([one.true_ages for one in series], bool))

    def repeated(self, which: Indices) -> "Gauges":
        return Gauges(self.limit[which], self.initial[which], self.hint[which], self.sign[which], self.true_ages[which])


def prepare(series: Sequence[Readings]) -> Paths:
    """Clean one or more series. An as-new value that a worn part had exceeded would hide its wear, and is left out."""
    rows, gauges = Rows.of([one.ages for one in series], [one.values for one in series]), Gauges.of(series)
    paths = clean(rows, gauges)
    first = paths.rows.value[paths.rows.first]
    # A first reading that is a whole margin better than new is rather a typo.
    oversize = paths.anchored & (first > -1) & (first < -_OVERSIZE) & (paths.wear - first > _OVERSIZE)
    if not oversize.any():
        return paths
    paths = clean(rows, gauges._replace(initial=np.where(oversize, np.nan, gauges.initial)))
    return replace(paths, oversize=np.flatnonzero(oversize).tolist())


def clean(rows: Rows, gauges: Gauges) -> Paths:
    # Values are halved so that no difference between two of them overflows.
    rows = _thin(_one_for_each_age(replace(rows, value=rows.value / 2)))
    limit, initial = gauges.limit / 2, gauges.initial / 2
    origin, sign = _origins(rows, limit, initial, gauges.sign)
    margin = np.abs(limit - origin)
    count = rows.last - rows.first + 1
    with np.errstate(all="ignore"):
        wear = 1 - (np.repeat(limit, count) - rows.value) / np.repeat(sign * margin, count)
    wear[np.isnan(wear)] = 1
    wear.clip(-10, 10, out=wear)
    anchored = origin == initial
    rows, typos = _without_typos(Rows(rows.path, rows.age, wear, rows.noise), anchored)
    before = rows.value[np.maximum(rows.last - 1, rows.first)]
    held = before - rows.value[rows.last] > SURPRISE
    rows.value[rows.last[held]] = before[held]
    return Paths(
        rows=rows,
        hint=gauges.hint,
        anchored=anchored,
        true_ages=gauges.true_ages,
        origin=2 * origin,
        log_margin=np.log(np.where(margin > 0, margin, 1)),
        has_margin=margin > 0,
        typos=typos,
        held=held,
    )


def _one_for_each_age(rows: Rows) -> Rows:
    if not ((rows.age[1:] <= rows.age[:-1]) & (rows.path[1:] == rows.path[:-1])).any():
        return rows
    if ((np.diff(rows.age) < 0) & (np.diff(rows.path) == 0)).any():
        rows = rows.keep(np.lexsort((rows.age, rows.path)))
    starts = run_starts(rows.path, rows.age)
    sizes = np.diff(starts, append=len(rows.age))
    mean = np.add.reduceat(rows.value / np.repeat(sizes, sizes), starts)
    # Rounding must not carry the mean of values that are all at the limit back inside it.
    mean = np.clip(mean, np.minimum.reduceat(rows.value, starts), np.maximum.reduceat(rows.value, starts))
    return Rows(rows.path[starts], rows.age[starts], mean, rows.noise[starts])


def _thin(rows: Rows) -> Rows:
    """Replace a dense series by the medians of its stretches, which shorten toward the end to keep the news."""
    count = rows.last - rows.first + 1
    if count.max() <= _DENSE:
        return rows
    stride = np.where(count > _DENSE, -(-count // _BINS), 1)[rows.path]
    from_end = rows.last[rows.path] - np.arange(len(rows.path))
    starts = run_starts(rows.path, from_end // stride, np.frexp(np.minimum(from_end, stride))[1])
    sizes = np.diff(starts, append=len(rows.path))
    ranked = rows.value[np.lexsort((rows.value, np.repeat(np.arange(len(starts)), sizes)))]
    low, high = starts + (sizes - 1) // 2, starts + sizes // 2
    age = rows.age[low] + (rows.age[high] - rows.age[low]) / 2
    # Neighbouring readings share errors, so n of them are taken to be worth √n.
    return Rows(rows.path[starts], age, (ranked[low] + ranked[high]) / 2, sizes**-0.5)


def _origins(rows: Rows, limit: Floats, initial: Floats, sign: Indices) -> tuple[Floats, Floats]:
    """The as-new value, else the first reading, else the best: whichever is first found inside the limit."""
    first = rows.value[rows.first]
    start = np.where(np.isnan(initial), first, initial)
    harm = np.where(sign != 0, sign, np.sign(limit - start))
    if (harm * (limit - start) > 0).all():
        return start, harm
    best = harm * np.minimum.reduceat(harm[rows.path] * rows.value, rows.first)
    inside = [harm * (limit - candidate) > 0 for candidate in (start, first, best)]
    return np.select(inside, [start, first, best], limit), harm


def _without_typos(rows: Rows, anchored: Flags) -> tuple[Rows, dict[int, list[float]]]:
    typos: dict[int, list[float]] = {}
    for _ in range(_TYPO_ROUNDS):
        worst = _worst_typos(rows, anchored)
        if not len(worst):
            break
        for path, age in zip(rows.path[worst].tolist(), rows.age[worst].tolist(), strict=True):
            typos.setdefault(path, []).append(age)
        rows = rows.keep(np.delete(np.arange(len(rows.path)), worst))
    return rows, typos


def _worst_typos(rows: Rows, anchored: Flags) -> Indices:
    """The rows that lie far outside both their neighbours, and further than those do."""
    before = np.roll(rows.value, 1)
    before[rows.first] = 0
    falls = np.flatnonzero(before - rows.value > SURPRISE)
    near = np.union1d(falls, np.maximum(falls - 1, 0))  # A typo lies on one side or the other of a fall.
    path = rows.path[near]
    has_before = (near > rows.first[path]) | (anchored[path] & (rows.last[path] - rows.first[path] >= 2))
    near = near[has_before & (near < rows.last[path])]
    before, wear, after = before[near], rows.value[near], rows.value[near + 1]
    # A peak after which the wear stays well down is no typo: the part was changed, or the later reading is wrong.
    peak = np.where(after > before - SURPRISE / 2, wear - np.maximum(before, after), 0)
    excess = np.zeros(len(rows.path))
    excess[near] = np.maximum(peak, np.minimum(before, after) - wear)
    worst: Indices = near[
        (excess[near] > SURPRISE) & (excess[near] >= excess[near - 1]) & (excess[near] > excess[near + 1])
    ]
    return worst
