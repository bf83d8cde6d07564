"""What siblings teach. Each path adds one term to its group's sums, and takes it out again when it is forecast."""

from dataclasses import dataclass
from itertools import chain
from typing import Self

import numpy as np

from wearline.maths.trend import lookalikes
from wearline.maths.trend.arrays import Flags, Floats, Indices, run_starts
from wearline.maths.trend.crossing import DECILE_GAP, DECILES, log_residual_life, shape_weights
from wearline.maths.trend.kalman import NOISES, Fit, merge, run_filter
from wearline.maths.trend.rate import Posterior, Prior, prior_from_life, update
from wearline.maths.trend.readings import Paths
from wearline.maths.trend.shapes import SHAPES

# The layout of a term: three sums over ended lives, two counts, then the rates and the votes.
_LIVES, _ENDED, _VOTERS = slice(0, 3), 3, 4
_RATES = slice(5, 5 + 4 * SHAPES)
_VOTES = slice(_RATES.stop, _RATES.stop + SHAPES * NOISES)
_TERM = _VOTES.stop
_RATE_SCATTER = 0.3
"""The variance of ln(rate) among siblings, until they show their own."""


@dataclass(frozen=True)
class Lessons:
    """The first four arrays have a row for each group, the others for each path."""

    age_scale: Floats
    log_margin: Floats
    sums: Floats
    records: Floats
    """[group, slot, field]: the look-alikes."""
    group: Indices
    """−1 for a path with no siblings."""
    own: Floats
    slot: Indices
    """Where the path is among its group's look-alikes, or −1."""

    @classmethod
    def blank(cls, group: Indices) -> Self:
        groups = max(int(group.max()) + 1, 1)
        return cls(
            age_scale=np.ones(groups),
            log_margin=np.zeros(groups),
            sums=np.zeros((groups, _TERM)),
            records=np.zeros((groups, lookalikes.KEPT, lookalikes.RECORD), np.float32),
            group=group,
            own=np.zeros((len(group), _TERM), np.float32),
            slot=np.full(len(group), -1),
        )

    def export_group(self, group: int) -> tuple[Floats, Floats]:
        """A group's lesson as two arrays, for storing."""
        head = [self.age_scale[group], self.log_margin[group]]
        return np.concatenate([head, self.sums[group]]), self.records[group, self.records[group].any(1)]

    def export_own(self, path: int) -> Floats:
        return np.append(self.own[path], np.float32(self.slot[path]))

    def import_group(self, group: int, sums: Floats, records: Floats) -> None:
        self.age_scale[group], self.log_margin[group], self.sums[group] = sums[0], sums[1], sums[2:]
        self.records[group, : len(records)] = records

    def import_own(self, path: int, own: Floats) -> None:
        self.own[path], self.slot[path] = own[:-1], own[-1]

    def others(self, paths: Indices, columns: slice | int) -> Floats:
        """The sums over each path's siblings, as [column, path]."""
        group = self.group[paths]
        return (self.sums[group, columns] - self.own[paths, columns]).T * (group >= 0)

    def voters(self, paths: Indices) -> Floats:
        return self.others(paths, _VOTERS)

    def ended(self, paths: Indices) -> Floats:
        return self.others(paths, _ENDED)

    def lives(self, paths: Indices) -> Floats:
        """Over the siblings' ended lives: their count, and the sums of ln(scaled life) and of its square."""
        return self.others(paths, _LIVES)

    def votes(self, paths: Indices) -> Floats:
        """Siblings share seasons and survey errors, so all of them together count as under three parts."""
        votes = self.sums[self.group[paths], _VOTES].astype(np.float32) - self.own[paths, _VOTES]
        votes /= (1 + self.voters(paths)[:, None] / 2.7).astype(np.float32)
        return np.ascontiguousarray(votes.T).reshape(SHAPES, NOISES, -1)

    def sharpen(self, prior: Prior, paths: Indices, offset: Floats) -> Prior:
        """Add the siblings' rates to a prior on ln m, which is ln(rate) + `offset`."""
        weight, first, second, doubt = np.ascontiguousarray(self.others(paths, _RATES)).reshape(4, SHAPES, -1)
        weight = np.maximum(weight, 1e-9)
        mean = first / weight
        excess = np.maximum(second - first * mean - doubt, 0)
        variance = _RATE_SCATTER * (2 + excess) / (2 + _RATE_SCATTER * weight) + 1 / weight
        return prior.combine((mean + offset).astype(np.float32), (1 / variance).astype(np.float32))

    def on_group_margin(self, paths: Paths, batch: Indices, wear: Floats) -> Floats:
        """Wear as a share of the group's usual margin, so that equal readings are equal wear."""
        ratio = np.exp((paths.log_margin[batch] - self.log_margin[self.group[batch]]).clip(-10, 10))
        common: Floats = (1 - (1 - wear) * ratio).astype(np.float32)
        return common

    def rate_offset(self, paths: Paths, batch: Indices, fit: Fit) -> Floats:
        """ln m less ln(rate). Rates are compared in the gauge's units, since siblings' margins may differ."""
        margin = self.log_margin[self.group[batch]] - paths.log_margin[batch]
        return fit.window.log_growth + margin.astype(np.float32)


def learn(paths: Paths, group: Indices, ended: Flags, failed_at: Floats | None = None) -> Lessons:
    """Sum up each group. `failed_at` is the age at which a path's part failed, or inf."""
    lessons = Lessons.blank(group)
    failed_at = np.full(len(group), np.inf) if failed_at is None else failed_at
    members = np.flatnonzero(group >= 0)
    teachers = members[paths.shows_rate[members]]
    _set_scales(lessons, paths, teachers)
    _choose_lookalikes(lessons, paths, teachers[paths.true_ages[teachers]])
    lessons.own[members, _ENDED] = ended[members]
    log_life, log_life_variance = np.full(len(group), np.inf), np.zeros(len(group))
    whole_life = ((lessons.slot >= 0) | ended)[teachers]  # Batched apart, as only these need a forecast.
    for batch, rows in chain(paths.batches(teachers[whole_life]), paths.batches(teachers[~whole_life])):
        age_scale = lessons.age_scale[group[batch]]
        filtered = run_filter(paths, batch, rows, age_scale)
        fit = merge(filtered)
        prior = prior_from_life(fit.window, paths.hint[batch])
        posterior = update(fit, prior)
        lessons.own[batch, _VOTERS] = 1
        lessons.own[batch, _VOTES] = _votes(filtered.log_evidence.reshape(-1, len(batch))).T
        lessons.own[batch, _RATES] = _rate_terms(prior, posterior, lessons.rate_offset(paths, batch, fit)).T
        if (kept := lessons.slot[batch] >= 0).any() or ended[batch].any():
            ages, wear = paths.from_new(batch, rows, age_scale)
            weights = shape_weights(posterior, paths.hint[batch])
            log_life[batch], log_life_variance[batch] = _whole_life(ages, wear, fit, posterior, weights)
            wear = lessons.on_group_margin(paths, batch, wear)
            records = lookalikes.records(ages[:, kept], wear[:, kept], log_life[batch[kept]])
            lessons.records[group[batch[kept]], lessons.slot[batch[kept]]] = records

    with np.errstate(divide="ignore"):
        log_life = np.minimum(log_life, np.log(failed_at) - np.log(lessons.age_scale[group]))
    whole = members[(ended & paths.true_ages & np.isfinite(log_life))[members]]
    squares = log_life[whole] ** 2 + log_life_variance[whole]
    lessons.own[whole, _LIVES] = np.column_stack([np.ones(len(whole)), log_life[whole], squares])
    members = members[np.argsort(group[members], kind="stable")]
    for some in np.array_split(members, len(members) // 1024 + 1):  # A few at a time, to spare memory.
        starts = run_starts(group[some])[: len(some)]
        lessons.sums[group[some[starts]]] += np.add.reduceat(lessons.own[some], starts, dtype=float)
    return lessons


def _set_scales(lessons: Lessons, paths: Paths, teachers: Indices) -> None:
    group, groups, age = lessons.group[teachers], len(lessons.sums), paths.age[teachers]
    size = np.bincount(group, minlength=groups)
    oldest = np.zeros(groups)
    np.maximum.at(oldest, group, age)
    # Many new parts must not shrink the scale until the curves are far too steep for an old one.
    scale = np.clip(np.bincount(group, age / size[group], groups), oldest / 3, oldest)
    lessons.age_scale[:] = np.where(scale > 0, scale, 1)
    lessons.log_margin[:] = np.bincount(group, paths.log_margin[teachers] / size[group], groups)


def _choose_lookalikes(lessons: Lessons, paths: Paths, teachers: Indices) -> None:
    """In each group that has a finished path, give the slots to the finished ones first."""
    finished = paths.wear >= lookalikes.FINISHED
    chosen = teachers[np.isin(lessons.group[teachers], lessons.group[teachers[finished[teachers]]])]
    chosen = chosen[np.lexsort((~finished[chosen], lessons.group[chosen]))]
    starts = run_starts(lessons.group[chosen])
    rank = np.arange(len(chosen)) - np.repeat(starts, np.diff(starts, append=len(chosen)))
    lessons.slot[chosen] = np.where(rank < lookalikes.KEPT, rank, -1)


def _votes(log_evidence: Floats) -> Floats:
    """A path's support for each hypothesis, with a floor, so that one odd sibling can veto nothing."""
    votes: Floats = log_evidence - log_evidence.max(0)
    np.exp(votes.clip(-20, 0, out=votes), out=votes)
    votes += 0.015
    return np.log(votes, out=votes)


def _rate_terms(prior: Prior, posterior: Posterior, offset: Floats) -> Floats:
    """Divide the prior out of what a path says of its rate, or a group would count that prior once for each member."""
    variance = 1 / np.maximum(1 / posterior.log_m_variance - 1 / prior.variance, 0.3)
    rate = posterior.log_m + np.minimum(variance / prior.variance, 2.5) * (posterior.log_m - prior.centre) - offset
    weight = 1 / (variance + _RATE_SCATTER)
    return np.concatenate([weight, weight * rate, weight * rate**2, weight * variance])


def _whole_life(ages: Floats, wear: Floats, fit: Fit, posterior: Posterior, weights: Floats) -> tuple[Floats, Floats]:
    """The mean and variance of ln(scaled life): where the path crossed the limit, or else is forecast to."""
    low, middle, high = np.log(fit.window.end + np.exp(log_residual_life(fit, posterior, weights, DECILES)))
    path, past = np.arange(ages.shape[1]), np.maximum((wear >= 1).argmax(0), 1)
    share = (1 - wear[past - 1, path]) / np.maximum(wear[past, path] - wear[past - 1, path], 1e-12)
    crossing = ages[past - 1, path] + share * (ages[past, path] - ages[past - 1, path])
    spent = wear[-1] >= 1
    variance = np.where(spent, 0, ((high - low) / DECILE_GAP) ** 2)
    return np.where(spent, np.log(np.maximum(crossing, 1e-9)), middle), variance
