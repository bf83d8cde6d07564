"""What the network is told of a part's siblings: each beside the part, on the part's scales, and all together."""

from typing import NamedTuple

import numpy as np

from wearline.maths.trend.arrays import Floats, Indices, floored_log, interpolate, squash
from wearline.maths.trend.features import QUARTERS, Own
from wearline.maths.trend.readings import Paths
from wearline.maths.trend.siblings import Records

_OUTGROWN = 6
"""A part this many times older than a sibling has nothing to learn from it."""
_LONGEST = 1000
_LEFT_BY_WEAR = 8


class Likeness(NamedTuple):
    group: Floats
    """[feature, path]"""
    pairs: Floats
    """[feature, slot, path]"""
    stands_for: Floats
    """[slot, path]: 0 where there is no sibling to heed."""

    @property
    def left_by_wear(self) -> Floats:
        """[slot, path]: ln(life / the part's age) that each sibling had left when it was as worn as the part."""
        left: Floats = 2 * self.pairs[_LEFT_BY_WEAR]
        return left


class _Pairs(NamedTuple):
    """Each sibling beside its part, as [slot, path]. Times are in the part's age."""

    aligned: Floats
    """1 where both ages count from new, so that they can be compared."""
    life: Floats
    apart: list[Floats]
    """How much more the sibling had worn than the part, after each quarter of the part's watch."""
    distance: Floats
    left_by_age: Floats
    """ln(life left) from the part's age."""
    left_by_wear: Floats
    """ln(life left) from the part's wear."""
    left_at_pace: Floats
    """The same, had the sibling worn as fast as the part lately has."""


def compare(paths: Paths, batch: Indices, own: Own, others: Records) -> Likeness:
    end = np.exp((others.log_age - np.log(paths.age[batch]).astype(np.float32)).clip(-7, 7))
    margin = np.exp((others.log_margin - paths.log_margin[batch].astype(np.float32)).clip(-3, 3))
    aligned = others.true_ages * paths.true_ages[batch]
    stands_for = others.stands_for * ((end * _OUTGROWN > 1) | (aligned == 0))

    # Margins may differ, so wear is compared by what is left to the limit, in the gauge's units.
    def as_the_parts(wear: Floats) -> Floats:
        rescaled: Floats = (1 - (1 - wear) * margin).clip(-2, 3)
        return rescaled

    def wear_at(age: Floats | float, wear: Floats = others.wear) -> Floats:
        return as_the_parts(interpolate(age / end, others.ages, wear))

    def age_at(wear: Floats) -> Floats:
        age: Floats = interpolate(1 - (1 - wear) / margin, others.rising, others.ages) * end
        return age.clip(None, life)

    life, level, watch = (others.life * end).clip(0.02, _LONGEST), own.quarters[-1], 1 - own.start
    base, now = wear_at(own.start), wear_at(1.0)
    then = [*(wear_at(own.start + share * watch) for share in QUARTERS), now]
    apart = [(squash(theirs - base) - ours) * aligned for theirs, ours in zip(then, squash(own.quarters), strict=True)]
    matched = age_at(level)
    log_pace = floored_log(matched - age_at(own.quarters[1]), 0.02) - floored_log(watch / 2, 0.02)
    left_by_wear = floored_log(life - matched, 0.02)
    pairs = _Pairs(
        aligned=aligned,
        life=life,
        apart=apart,
        distance=np.sum(np.square(apart), axis=0),
        left_by_age=floored_log(life - 1, 0.02) * aligned,
        left_by_wear=left_by_wear,
        left_at_pace=left_by_wear - log_pace,
    )

    features = [aligned, others.finished, life > 1, end > 0.95, np.log(end) / 2, np.log(life) / 2, log_pace]
    features += [pairs.left_by_age / 2, left_by_wear / 2, floored_log(matched, 0.05), *(2 * gap for gap in apart)]
    features += [floored_log(pairs.distance, 0.002) / 3 + 1, squash(now - level) * aligned, squash(base) * aligned]
    features += [squash(wear_at(1.5, others.rising) - now) * aligned, np.minimum(others.ages[1] * end, 2)]
    features += [as_the_parts(others.wear[-1]), as_the_parts(others.wear_at_half)]
    features += [as_the_parts(others.wear_at_four_fifths), squash(others.recent_rate * margin / end)]
    features += [floored_log(others.roughness, 0.001) / 2 + 2, floored_log(others.readings, 1) - 2, others.last_gap]
    return Likeness(_together(pairs, stands_for, others.finished), np.stack(features, dtype=np.float32), stands_for)


def _together(pairs: _Pairs, stands_for: Floats, finished: Floats) -> Floats:
    there, total = stands_for > 0, stands_for.sum(0)
    share = stands_for / (total + 1e-9)
    trusted = share * (0.3 + 0.7 * finished)
    alive = trusted * (pairs.aligned + 1e-3) * (np.float32(0.1) + (pairs.life > 1))
    alike = alive / (pairs.distance + 0.01) ** 2

    # A regression of the siblings' lives on how far their wear was from the part's, at its age.
    log_life, gap = np.log(pairs.life), pairs.apart[-1]
    (mean_life, life_spread), (mean_gap, gap_spread) = _moments(log_life, alive), _moments(gap, alive)
    weighed = alive / (alive.sum(0) + 1e-12) * (gap - mean_gap)
    slope = (weighed * (log_life - mean_life)).sum(0) / ((weighed * (gap - mean_gap)).sum(0) + 0.001)
    fitted, fit_spread = _moments(log_life - slope * gap, alive)

    features = [there.any(0), np.log1p(there.sum(0)) / 2, np.log1p((there * finished).sum(0)) / 2]
    features += [(share * finished).sum(0), (share * pairs.aligned).sum(0), mean_life / 2, life_spread, 2 * mean_gap]
    features += [gap_spread, slope.clip(-4, 4) / 2, floored_log(np.expm1(fitted.clip(-3, 7)), 0.1) / 2, fit_spread]
    features += [*_moments(pairs.left_by_wear, trusted), *_moments(pairs.left_at_pace, trusted)]
    features += [*_moments(pairs.left_by_age, alike), *_moments(pairs.left_by_age, alive * ((pairs.life > 1) + 1e-3))]
    together: Floats = np.stack(features, dtype=np.float32) * (total > 0)
    return together


def _moments(amounts: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The weighted mean over the siblings, and the logarithm of the spread about it."""
    weights = weights / (weights.sum(0) + 1e-12)
    mean = (weights * amounts).sum(0)
    return mean, floored_log(np.sqrt((weights * (amounts - mean) ** 2).sum(0)), 0.02) / 2 + 1
