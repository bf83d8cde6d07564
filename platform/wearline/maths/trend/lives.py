"""The forecast of each path: the network's answer, and the rules for what the network is not trusted with."""

from dataclasses import dataclass

import numpy as np

from wearline.maths.trend import network
from wearline.maths.trend.arrays import Flags, Floats, Indices, logit
from wearline.maths.trend.features import describe
from wearline.maths.trend.likeness import compare
from wearline.maths.trend.rates import measure_rates
from wearline.maths.trend.readings import HINTS, Paths
from wearline.maths.trend.siblings import KEPT, Lessons, Records, Tally, TrackRecord
from wearline.maths.trend.signs import Signs, read_signs

HORIZON = 100
"""Nothing is foreseen beyond this many times the age."""
LOW, MIDDLE, HIGH = (network.LEVELS.index(level) for level in (0.1, 0.5, 0.9))

_LOGITS = logit(np.array(network.LEVELS))
_SHORTNESS = (_LOGITS / _LOGITS[LOW])[:, None]
"""1 at the 10 % life, 0 at the median, and below 0 beyond it."""
_LIFE_SCATTER = 0.35
"""The standard deviation of ln(life) among siblings, until they show their own."""
_NEWLY_FITTED = 0.02
"""Before this share of its siblings' lives, slight wear says nothing of a part."""
_LEEWAY = 1.15
_DECILE = 1.28
"""In standard deviations from the median."""
_EXPECT_A_BEND = [HINTS.index(hint) for hint in ("accelerating", "power", "exponential")]


@dataclass(frozen=True)
class Lives:
    """One item for each path."""

    residual: Floats
    """[path, probability]: the time left after the last reading; inf beyond the horizon, NaN with nothing to go on."""
    median_alone: Floats
    """What the median would be without siblings, or NaN."""
    heed: Floats
    """[path, slot]: the share of heed that each of the group's kept paths got."""
    ended_lives: Indices
    """How many ended lives the forecast rests on, if it rests on nothing else."""
    no_trend: Flags
    jumped: Flags
    bent: Flags
    """Whether the rate has lately risen, short of a jump, and the 10 % life is no longer than that rate gives."""
    track: TrackRecord
    """What the group's track record did to the band."""


def forecast(paths: Paths, probabilities: Floats, lessons: Lessons | None = None) -> Lives:
    """`probabilities` of reaching the limit: one row for all paths, or one each."""
    age, wear = paths.age, paths.wear
    lessons = lessons or Lessons.blank(np.full(len(age), -1))
    others, signs, running = lessons.others(), read_signs(paths), wear < 1
    with np.errstate(all="ignore"):
        barely_used = (wear < 0.1) & (np.log(age / _NEWLY_FITTED) < others.log_life / others.lives)
        new = running & paths.true_ages & (others.lives > 0.5) & (barely_used | (age == 0))
        log_lives, log_alone, heed = _by_network(paths, running & ~new & (age > 0), lessons, others.measured > 0.5)
        fitted = ~np.isnan(log_lives[0])
        track = TrackRecord(*(fitted * column for column in lessons.track_record()))
        log_lives[:, new] = _like_ended_lives(others, new) + np.log(1 - np.maximum(wear[new], 0))
        cuts = _cuts(signs, log_lives)
        log_lives = _widened(log_lives + cuts, track)

        asked = logit(np.clip(np.atleast_2d(probabilities), 1e-15, 1 - 1e-15))
        residual = np.exp(_between_levels(log_lives.T, asked))
        horizon = np.where(new, np.inf, HORIZON * np.maximum(age, lessons.mean_age()))[:, None]
        # The planning life stays finite: no series of readings shows that a part will last for ever.
        residual = np.where(residual > horizon, np.where(asked <= _LOGITS[LOW] + 1e-9, horizon, np.inf), residual)
        residual[~running] = 0

        jumped = running & np.isfinite(signs.life_after_jump)
        unexpected = ~np.isin(paths.hint, _EXPECT_A_BEND) | (cuts[LOW] < -0.1)
        bent = running & ~jumped & np.isfinite(signs.life_after_bend) & unexpected
        no_trend = fitted & signs.quiet & (others.ended < 0.5) & ~bent
        ended_lives = np.where(new, others.lives.round(), 0).astype(np.intp)
        return Lives(residual, np.exp(log_alone), heed.T, ended_lives, no_trend, jumped, bent, track)


def _by_network(paths: Paths, wanted: Flags, lessons: Lessons, has_siblings: Flags) -> tuple[Floats, Floats, Floats]:
    """ln(residual life) at the network's levels, its median without siblings, and the heed paid to each of them."""
    log_lives = np.full((len(network.LEVELS), len(wanted)), np.nan)
    median_alone, heed = np.full(len(wanted), np.nan), np.zeros((KEPT, len(wanted)), np.float32)
    ceiling, firmness = _ceiling(paths)
    for chosen in paths.batches(np.flatnonzero(wanted & (paths.shows_rate | has_siblings))):
        # Odd columns are rounded differently, and a part's answer must not depend on its place in a batch.
        batch = np.pad(chosen, (0, -len(chosen) % 16), mode="edge")
        own = describe(paths, batch)
        alone = np.where(paths.shows_rate[batch], network.run(own.features, None)[0], np.nan)
        log_lives[:, batch] = alone = _held_under(alone, ceiling[batch], firmness[batch])
        median_alone[batch] = alone[MIDDLE]
        if has_siblings[batch].any():
            others = lessons.records_for(batch)
            likeness = compare(paths, batch, own, others)
            taught, heed[:, batch] = network.run(own.features, likeness)
            theirs = (heed[:, batch] * likeness.left_by_wear).sum(0) + np.log(_LEEWAY)
            taught = _held_under(taught, np.fmax(ceiling[batch], theirs), firmness[batch])
            present = likeness.stands_for > 0
            mixed = _mixed(taught, np.where(np.isnan(alone), taught, alone), _doubt(others, present, paths.age[batch]))
            log_lives[:, batch] = np.where(present.any(0), mixed, alone)
    log_age = np.log(paths.age)
    return log_lives + log_age, median_alone + log_age, heed


def _ceiling(paths: Paths) -> tuple[Floats, Floats]:
    """The most that ln(median life / age) may be by the part's own rates, and how firmly that holds, from 0 to 1.

    Simulated parts are read often, so the network takes much wear in few readings for running-in. A plant's parts may
    be read seldom: wear that is well beyond gauge error is not taken to slow down until the readings show it.
    """
    rates = measure_rates(paths)
    slowing = np.fmax(rates.overall / np.maximum(rates.recent, 0), 1)
    ceiling = np.log(_LEEWAY * rates.line_life * slowing**2 / paths.age)
    return ceiling, np.where(paths.shows_rate, (paths.wear - 0.1) / 0.2, 1).clip(0, 1)


def _held_under(log_lives: Floats, ceiling: Floats, firmness: Floats) -> Floats:
    """The 90 % life stays, since the wear may yet slow."""
    excess = firmness * np.fmax(log_lives[MIDDLE] - ceiling, 0)
    held: Floats = log_lives - excess * (1 + _SHORTNESS).clip(0, 1)
    return held


def _doubt(others: Records, present: Flags, age: Floats) -> Floats:
    """How far to go back toward the forecast without siblings. Real ones as young as the part share more of its errors
    than simulated ones do, so they get half a say, and a whole one once any has finished or is twice as old.
    """
    lead = np.maximum((others.log_age - np.log(age)) / np.log(2), others.finished).clip(0, 1)
    doubt: Floats = (1 - (lead * present).max(0)) / 2
    return doubt


def _mixed(one: Floats, other: Floats, share: Floats) -> Floats:
    """Log quantiles of a mixture with that share of the other. It is wider where their medians disagree."""
    apart = other[MIDDLE] - one[MIDDLE]
    within = (1 - share) * (one - one[MIDDLE]) ** 2 + share * (other - other[MIDDLE]) ** 2
    between = share * (1 - share) * (_DECILE * _SHORTNESS * apart) ** 2
    mixed: Floats = one[MIDDLE] + share * apart - np.sign(_SHORTNESS) * np.sqrt(within + between)
    return mixed


def _like_ended_lives(others: Tally, chosen: Flags) -> Floats:
    """Log quantiles of one more life, which widen the fewer lives there are to go on."""
    count, total, squares = others.lives[chosen], others.log_life[chosen], others.log_life_squared[chosen]
    variance = (np.maximum(squares - total**2 / count, 0) + 2 * _LIFE_SCATTER**2) / (count + 1)
    quantiles: Floats = total / count + 0.583 * np.sqrt(variance * (1 + 2 / count)) * _LOGITS[:, None]
    return quantiles


def _cuts(signs: Signs, log_lives: Floats) -> Floats:
    """A late worsening may be a slip of the gauge. The 10 % life follows it at once, the median when confirmed."""
    cautious = np.log(np.minimum(signs.life_after_jump, signs.life_after_bend)) - log_lives[LOW]
    central = np.log(1.5 * signs.life_after_confirmed_bend) - log_lives[MIDDLE]
    cuts: Floats = np.minimum(
        cautious.clip(-1e3, 0) * _SHORTNESS.clip(0, 1), central.clip(-1e3, 0) * (1 + _SHORTNESS / 2).clip(0, 1)
    )
    return cuts


def _widened(log_lives: Floats, track: TrackRecord) -> Floats:
    """The 90 % life stays, so the band only ever grows."""
    shifts = track.widening * _SHORTNESS.clip(0, 1) + track.median_cut * (1 - np.abs(_SHORTNESS)).clip(0, 1)
    return np.minimum.accumulate((log_lives + shifts)[::-1])[::-1]


def _between_levels(log_lives: Floats, logits: Floats) -> Floats:
    """Log life is taken to be linear in the logit of the probability, between the levels and beyond them."""
    below = np.searchsorted(_LOGITS[1:-1], logits, side="right")
    low, high = (np.take_along_axis(log_lives, level, axis=1) for level in (below, below + 1))
    found: Floats = low + (logits - _LOGITS[below]) / np.diff(_LOGITS)[below] * (high - low)
    return found
