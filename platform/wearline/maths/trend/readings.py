"""Raw readings to paths of wear, on which 0 is new and 1 is the limit: sorted, thinned and cleared of typos."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple, Self

import numpy as np

from wearline.maths.trend.arrays import Flags, Floats, Indices, run_starts
from wearline.maths.trend.shapes import HINTS

SURPRISE = 0.25
"""A step of this share of the margin is more than any gauge error."""

_DENSE = 64
_BINS = 40
_BATCH = 1024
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

    @cached_property
    def first(self) -> Indices:
        return run_starts(self.path)

    @cached_property
    def last(self) -> Indices:
        last: Indices = np.append(self.first[1:], len(self.path)) - 1
        return last

    def keep(self, kept: Flags | Indices) -> Self:
        return type(self)(self.path[kept], self.age[kept], self.value[kept], self.noise[kept])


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

    def from_new(self, batch: Indices, rows: Indices, age_scale: Floats) -> tuple[Floats, Floats]:
        """Scaled ages and wear as [reading, path], led by the point at which the wear was 0."""
        ages = self.rows.age[rows] / age_scale
        start = np.where(self.anchored[batch], 0, ages[0])
        return np.vstack([start, ages]), np.vstack([np.zeros(len(batch)), self.rows.value[rows]])

    def batches(self, chosen: Indices) -> Iterator[tuple[Indices, Indices]]:
        """Paths of equal length, few enough to stay in the processor's cache, and their rows as [reading, path]."""
        if not len(chosen):
            return
        chosen = chosen[np.argsort(self.count[chosen], kind="stable")]
        for alike in np.split(chosen, run_starts(self.count[chosen])[1:]):
            for start in range(0, len(alike), _BATCH):
                batch = alike[start : start + _BATCH]
                yield batch, self.rows.first[batch] + np.arange(self.count[batch[0]])[:, None]


def prepare(series: Sequence[Readings]) -> Paths:
    """Clean one or more series."""
    path = np.repeat(np.arange(len(series)), [len(one.ages) for one in series])
    age = np.fromiter(chain.from_iterable(one.ages for one in series), np.float64, len(path))
    value = np.fromiter(chain.from_iterable(one.values for one in series), np.float64, len(path))
    # Values are halved so that no difference between two of them overflows.
    rows = _thin(_one_for_each_age(Rows(path, age, value / 2, np.ones(len(path)))))
    limit, initial = np.array([[one.limit for one in series], [one.initial for one in series]], float) / 2
    origin, sign = _origins(rows, limit, initial, np.array([one.sign for one in series]))
    margin = np.abs(limit - origin)
    with np.errstate(all="ignore"):
        wear = 1 - sign[rows.path] * (limit[rows.path] - rows.value) / margin[rows.path]
    wear = np.clip(np.nan_to_num(wear, nan=1), -10, 10)
    anchored = origin == initial
    rows, typos = _without_typos(Rows(rows.path, rows.age, wear, rows.noise), anchored)
    before = rows.value[np.maximum(rows.last - 1, rows.first)]
    held = before - rows.value[rows.last] > SURPRISE
    rows.value[rows.last[held]] = before[held]
    return Paths(
        rows=rows,
        hint=np.array([HINTS[one.hint] for one in series]),
        anchored=anchored,
        true_ages=np.array([one.true_ages for one in series]),
        origin=2 * origin,
        log_margin=np.log(np.where(margin > 0, margin, 1)),
        has_margin=margin > 0,
        typos=typos,
        held=held,
    )


def _one_for_each_age(rows: Rows) -> Rows:
    if ((np.diff(rows.age) < 0) & (np.diff(rows.path) == 0)).any():
        rows = rows.keep(np.lexsort((rows.age, rows.path)))
    starts = run_starts(rows.path, rows.age)
    if len(starts) == len(rows.age):
        return rows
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
    best = harm * np.minimum.reduceat(harm[rows.path] * rows.value, rows.first)
    inside = [harm * (limit - candidate) > 0 for candidate in (start, first, best)]
    return np.select(inside, [start, first, best], limit), harm


def _without_typos(rows: Rows, anchored: Flags) -> tuple[Rows, dict[int, list[float]]]:
    typos: dict[int, list[float]] = {}
    for _ in range(_TYPO_ROUNDS):
        wear, before, after = rows.value, np.roll(rows.value, 1), np.roll(rows.value, -1)
        before[rows.first] = 0
        # A peak after which the wear stays well down is no typo: the part was changed, or the later reading is wrong.
        peak = np.where(after > before - SURPRISE / 2, wear - np.maximum(before, after), 0)
        excess = np.maximum(peak, np.minimum(before, after) - wear)
        excess[rows.last] = 0
        excess[rows.first[~anchored | (rows.last - rows.first < 2)]] = 0
        worst = (excess > SURPRISE) & (excess >= np.roll(excess, 1)) & (excess > np.roll(excess, -1))
        if not worst.any():
            break
        for path, age in zip(rows.path[worst].tolist(), rows.age[worst].tolist(), strict=True):
            typos.setdefault(path, []).append(age)
        rows = rows.keep(~worst)
    return rows, typos
