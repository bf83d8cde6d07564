"""The forecast of each path: its own readings, sharpened by what its siblings teach."""

from dataclasses import dataclass

import numpy as np

from wearline.maths.trend import lookalikes
from wearline.maths.trend.arrays import Flags, Floats, Indices, interpolate, logit
from wearline.maths.trend.crossing import DECILE_GAP, DECILES, log_residual_life, shape_weights
from wearline.maths.trend.kalman import merge, run_filter
from wearline.maths.trend.rate import prior_from_life, update
from wearline.maths.trend.readings import Paths
from wearline.maths.trend.shapes import log_growth
from wearline.maths.trend.siblings import Lessons
from wearline.maths.trend.signs import Signs, read_signs

HORIZON = 100
"""Nothing is foreseen beyond this many times the age."""

_OUTGROWN = 6
"""A part this many times older than its group's scale has nothing to learn from the group."""
_LIFE_SCATTER = 0.35
"""The standard deviation of ln(life) among siblings, until they show their own."""


@dataclass(frozen=True)
class Lives:
    """One item for each path that was forecast."""

    residual: Floats
    """[path, probability]: the time left after the last reading; inf beyond the horizon, NaN with nothing to go on."""
    shape: Indices
    """The likeliest shape, or −1 where no curve was fitted."""
    rate: Floats
    """The present rate of wear, in margins for each unit of age."""
    siblings: Indices
    """How many siblings had a say."""
    no_trend: Flags
    jumped: Flags
    bent: Flags
    """Whether a recent rise in the rate, short of a jump, has cut the 10 % life."""


def forecast(paths: Paths, probabilities: Floats, lessons: Lessons | None = None, count: int | None = None) -> Lives:
    """Forecast the first `count` paths, or all. `probabilities` of reaching the limit: one row for all, or one each."""
    count = len(paths.age) if count is None else count
    lessons = lessons or Lessons.blank(np.full(count, -1))
    everyone, age, wear = np.arange(count), paths.age[:count], paths.wear[:count]
    asked = logit(np.clip(np.atleast_2d(probabilities), 1e-15, 1 - 1e-15)).T
    logits = np.vstack([np.broadcast_to(rows, (len(rows), count)) for rows in (DECILES, asked)])

    group_scale = lessons.age_scale[lessons.group[:count]]
    taught = (lessons.voters(everyone) > 0) & (age / _OUTGROWN <= group_scale)
    siblings = np.where(taught, lessons.voters(everyone), 0).astype(int)
    log_lives, shape, rate = np.full(logits.shape, np.nan), np.full(count, -1), np.full(count, np.nan)
    age_scale = np.where(taught, group_scale, age)
    fitted = (wear < 1) & (paths.shows_rate[:count] | (taught & (age > 0)))
    for chosen, teacher in ((fitted & taught, lessons), (fitted & ~taught, None)):
        for batch, rows in paths.batches(np.flatnonzero(chosen)):
            answer = _forecast_batch(paths, batch, rows, age_scale[batch], logits[:, batch], teacher)
            log_lives[:, batch], shape[batch], rate[batch] = answer

    unread = np.flatnonzero((age == 0) & (wear < 1) & paths.true_ages[:count] & (lessons.lives(everyone)[0] > 0))
    if len(unread):
        lives = lessons.lives(unread)
        age_scale[unread], siblings[unread] = group_scale[unread], lives[0]
        log_lives[:, unread] = _like_ended_lives(lives, logits[:, unread]) + np.log(1 - np.maximum(wear[unread], 0))

    signs = read_signs(paths)
    with np.errstate(all="ignore"):
        log_lives += np.log(age_scale)
        cuts = _cuts(signs, log_lives, logits)
        residual = np.exp(log_lives + cuts)
        horizon = HORIZON * np.maximum(age, age_scale)
        # The planning life stays finite: no series of readings shows that a part will last for ever.
        beyond = np.where(logits <= DECILES[0] + 1e-9, horizon, np.inf)
        residual = np.where((residual > horizon) & (age > 0), beyond, residual)
    residual[:, wear >= 1] = 0
    no_trend = fitted & signs.quiet[:count] & (lessons.ended(everyone) == 0)
    jumped, bent = np.isfinite(signs.life_after_jump[:count]) & (wear < 1), (cuts[0] < -0.1) & (wear < 1)
    return Lives(residual[len(DECILES) :].T, shape, rate, siblings, no_trend & ~bent, jumped, bent & ~jumped)


def _cuts(signs: Signs, log_lives: Floats, logits: Floats) -> Floats:
    """The filter takes a late worsening for noise. The 10 % life follows it at once, the median when confirmed."""
    count = logits.shape[1]
    cautious = np.log(np.minimum(signs.life_after_jump, signs.life_after_bend)[:count]) - log_lives[0]
    central = np.log(1.5 * signs.life_after_confirmed_bend[:count]) - log_lives[1]
    shortness = logits / DECILES[0]
    cuts: Floats = np.minimum(
        cautious.clip(-1e3, 0) * shortness.clip(0, 1), central.clip(-1e3, 0) * (1 + shortness / 2).clip(0, 1)
    )
    return cuts


def _forecast_batch(
    paths: Paths, batch: Indices, rows: Indices, age_scale: Floats, logits: Floats, lessons: Lessons | None
) -> tuple[Floats, Indices, Floats]:
    fit = merge(run_filter(paths, batch, rows, age_scale), lessons.votes(batch) if lessons else 0.0)
    prior = prior_from_life(fit.window, paths.hint[batch])
    posterior = update(fit, prior)
    weights = shape_weights(posterior, paths.hint[batch])
    if lessons:
        posterior = update(fit, lessons.sharpen(prior, batch, lessons.rate_offset(paths, batch, fit)))
    log_lives = log_residual_life(fit, posterior, weights, logits)

    now = fit.window.end
    if lessons and (lessons.records[lessons.group[batch], 0].any(1) & paths.true_ages[batch]).any():
        others = lessons.records[lessons.group[batch]]
        others[(np.arange(lookalikes.KEPT) == lessons.slot[batch, None]) | ~paths.true_ages[batch, None]] = 0
        level = np.clip((weights * fit.level).sum(0), 0, 1)
        wear = lessons.on_group_margin(paths, batch, np.stack([level, _wear_at_half_age(paths, batch, rows)]))
        variance = ((log_lives[2] - log_lives[0]) / DECILE_GAP) ** 2
        log_lives = lookalikes.blend(log_lives, variance, logits, others.T, now, wear)

    log_slope = posterior.log_m + log_growth(now, now / 1000) - fit.window.log_growth - np.log(now / 1000)
    with np.errstate(over="ignore"):
        return log_lives, weights.argmax(0), np.exp((weights * log_slope).sum(0)) / age_scale


def _wear_at_half_age(paths: Paths, batch: Indices, rows: Indices) -> Floats:
    ages, wear = paths.from_new(batch, rows, paths.age[batch])
    halfway: Floats = interpolate(np.full((1, len(batch)), 0.5), ages, wear)[0]
    return halfway


def _like_ended_lives(lives: Floats, logits: Floats) -> Floats:
    """Log quantiles of one more life, which widen the fewer lives there are to go on."""
    count, total, squares = lives
    variance = (np.maximum(squares - total**2 / count, 0) + 2 * _LIFE_SCATTER**2) / (count + 1)
    quantiles: Floats = total / count + 0.583 * np.sqrt(variance * (1 + 2 / count)) * logits
    return quantiles
