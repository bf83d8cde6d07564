"""A block of simulated fleets: when each unit is read, how hard it is used, and what the gauge says.

A usual unit lasts 1. Arrays are [reading, fleet, unit].
"""

from dataclasses import dataclass

import numpy as np

from training import curves
from training.draws import Draws
from training.families import Family
from wearline.maths.trend.arrays import Flags, Floats, interpolate

READINGS = 80
_LONGEST = 400


@dataclass(frozen=True)
class Fleets:
    ages: Floats
    values: Floats
    """The nominal as-new value is 0 and the limit is 1."""
    lives: Floats
    nominal_known: Flags


def simulate(draw: Draws, family: Family) -> Fleets:
    ages, together = _schedule(draw, family)
    curve = _curve(draw, family)
    nominal_known = draw.chance(family.nominal_known)
    # A mill's tolerance on a wall is a good part of the corrosion allowance.
    off_nominal = draw.sometimes(0.75, 0.02, 0.15) if family.idle else draw.sometimes(0.4, 0.01, 0.1)
    tolerance = np.where(nominal_known, off_nominal, draw.sometimes(0.8, 0.01, 0.1))
    as_made = np.minimum(tolerance * draw.each_normal(), 0.4)
    use = _use(draw, family, ages)
    values = np.minimum(as_made + curve(use), 4)
    values += _errors(draw, family, ages, values) + together * _survey_errors(draw, family)
    values[0] *= ~((ages[0] == 0) & nominal_known & (tolerance == 0))  # Change is often measured from this reading.
    step = draw.sometimes(0.25, 0.005, 0.05)
    values = np.where(step > 0, np.round(values / (step + 1e-9)) * step, values)

    # A life ends when the wear reaches the limit or, for whoever can only go by readings, when one of them does.
    worn_out = _crossing(ages, use, _use_at_limit(draw, curve, 1 - as_made))
    read_out = _crossing(ages, np.maximum.accumulate(values), np.ones_like(as_made))
    by_readings = draw.chance(0.35 if family.thickness else 0.7) & (values.max(0) >= 1)
    return Fleets(ages, values, np.where(by_readings, read_out, worn_out), nominal_known)


def _schedule(draw: Draws, family: Family) -> tuple[Floats, Flags]:
    """Even or irregular intervals, for each unit or for a whole survey."""
    together, index = draw.chance(0.6), np.arange(READINGS, dtype=np.float32)[:, None, None]
    irregular = ~(together & draw.chance(0.6)) * draw.uniform(0.1, 0.5)
    gaps = np.exp(irregular * np.where(together, draw.batch_normal(READINGS), draw.each_normal(READINGS)))
    gaps /= draw.log_uniform(4, 45)
    # Whoever expects wear to slow down reads often at first, and then at ever longer intervals.
    lengthening = draw.chance(0.28 if family.curve in (curves.diffusion, curves.logarithmic) else 0.06)
    growth = (1 + draw.uniform(0.2, 1.4)) ** np.minimum(index, 30) * draw.log_uniform(0.01, 0.3)
    gaps *= np.where(lengthening, np.minimum(growth, draw.log_uniform(2, 20)), 1)
    gaps[0] *= np.where(draw.chance(0.12), draw.log_uniform(0.03, 0.5), ~draw.chance(0.48))  # A check after fitting.
    ages = np.cumsum(gaps, axis=0)
    return ages + np.maximum(ages - 1.6, 0) ** 2 / 3, together


def _curve(draw: Draws, family: Family) -> curves.Curve:
    usual, size = family.curve(draw), draw.scatter(draw.sometimes(0.6, 0.03, 0.3))
    if family.pure:
        return lambda use: size * usual(use)
    # No real curve follows a formula, and in some fleets a few units wear in another way altogether.
    bumps = draw.sometimes(0.25 if family.thickness else 0.55, 0.08, 0.45)
    individuality = draw.log_uniform(0.1, 2)
    phases = [draw.uniform(0, 6.3) + individuality * np.log(draw.scatter(1)) for _ in range(2)]
    waves = [(draw.uniform(2, 6), phases[0]), (draw.uniform(6, 14), phases[1])]
    strays = draw.each_uniform() < draw.sometimes(0.18, 0.08, 0.4)
    others = (curves.steady,) if family.idle else (curves.steady, curves.diffusion, curves.three_stages, curves.knee)
    other = others[draw.rng.integers(len(others))](draw)

    def curve(use: Floats) -> Floats:
        use = np.maximum(use + bumps * sum((np.sin(k * use + phase) - np.sin(phase)) / k for k, phase in waves), 0)
        wear: Floats = size * np.where(strays, other(use), usual(use))
        return wear

    return curve


def _use(draw: Draws, family: Family, ages: Floats) -> Floats:
    """How much of a usual life each unit has been through at each reading."""
    gaps = np.diff(ages, axis=0, prepend=np.float32(0))
    pace = draw.scatter(draw.log_uniform(*family.life_scatter)) ** (1 + (draw.each_uniform() < 0.05))
    # Some units are flawed or badly fitted, so short lives stray further from the usual than long ones.
    pace *= 1 + (draw.each_uniform() < draw.sometimes(0.3, 0.05, 0.25)) * 2 * draw.each_uniform()
    if family.idle:
        active = draw.each_uniform() < draw.uniform(0, 0.25)
        pace = np.where(active, 0.8 * draw.scatter(0.5), pace / draw.log_uniform(2, 40))

    # Duty drifts, for each unit and for a whole batch. A long interval averages some of that out.
    memory = draw.log_uniform(0.08, 1.2)
    own, shared = draw.sometimes(0.3 if family.pure else 0.72, 0.08, 0.6), draw.sometimes(0.14, 0.15, 0.6)
    drift = _wander(own * draw.each_normal(READINGS) + shared * draw.batch_normal(READINGS), gaps / memory)
    spells = gaps * np.exp(drift / np.sqrt(1 + gaps / memory / 2))

    turns = 2 * np.pi / draw.log_uniform(0.15, 2.5)
    phase = 3 * np.where(draw.chance(0.7), draw.batch_normal(), draw.each_normal())
    season = np.diff(np.sin(turns * ages + phase), axis=0, prepend=np.sin(phase)[None]) / turns
    spells *= np.maximum(1 + draw.sometimes(0.12, 0.25, 0.95) * season / (gaps + 1e-9), 0.02)

    if not family.pure:  # A change of process, for better or worse.
        hazard = draw.sometimes(0.08 if family.thickness else 0.15, 0.2, 1) * pace + 1e-9
        changed = ((ages + np.log1p(-draw.each_uniform()) / hazard) / (gaps + 1e-9)).clip(0, 1)
        factor = np.where(draw.each_uniform() < 0.6, 1.5 * 4 ** draw.each_uniform(), 0.2 * 3.5 ** draw.each_uniform())
        spells *= 1 + (factor - 1) * changed
    spells *= pace

    shocks = np.flatnonzero(draw.chance(0.2))  # Wear that comes in jumps.
    jump = draw.log_uniform(0.002, 0.06)[shocks]
    spells[:, shocks] = draw.rng.gamma(spells[:, shocks] / jump, jump)
    return np.minimum(np.cumsum(spells, axis=0), 1e4)


def _errors(draw: Draws, family: Family, ages: Floats, wear: Floats) -> Floats:
    coarse = draw.chance(0.65 if family.thickness else 0.1)
    gauge = np.where(coarse, draw.log_uniform(0.01, 0.08), draw.log_uniform(0.0007, 0.05))
    errors = gauge * draw.each_normal(READINGS) * np.where(draw.chance(0.25), 0.4 + 1.5 * np.abs(wear), 1)

    gaps = np.diff(ages, axis=0, prepend=np.float32(0))
    wander = draw.sometimes(0.6, 0.004, 0.1) if family.signal else draw.sometimes(0.35, 0.004, 0.06)
    errors += wander * _wander(draw.each_normal(READINGS), gaps / draw.log_uniform(0.03, 1.5))
    errors *= draw.scatter(draw.sometimes(0.4, 0.2, 0.8))

    luck = draw.each_uniform(READINGS)
    errors -= draw.sometimes(0.08, 0.01, 0.1) * np.maximum(8 * luck - 6, 0)  # A rest gives some capacity back.
    blunders = luck < draw.sometimes(0.2, 0.005, 0.04)
    errors[blunders] += draw.rng.normal(0, 0.2, blunders.sum())
    return errors


def _survey_errors(draw: Draws, family: Family) -> Floats:
    """One gauge, set up once, reads a whole batch."""
    return draw.sometimes(0.35, 0.005, 0.15 if family.thickness else 0.05) * draw.batch_normal(READINGS)


def _wander(shocks: Floats, steps: Floats) -> Floats:
    """A process with the variance of the shocks, which forgets its past over a step of 1."""
    kept = np.exp(-np.minimum(steps, 20))
    path: Floats = shocks * np.sqrt(1 - kept * kept)
    path[0] = shocks[0]
    for reading in range(1, len(path)):
        path[reading] += kept[reading] * path[reading - 1]
    return path


def _use_at_limit(draw: Draws, curve: curves.Curve, margin: Floats) -> Floats:
    log_use, step = np.zeros((1, draw.fleets, draw.units), np.float32), 3.0
    for _ in range(14):
        log_use += step * np.sign(margin - curve(np.exp(log_use)))
        step /= 2
    use: Floats = np.exp(log_use[0])
    return use


def _crossing(ages: Floats, amount: Floats, level: Floats) -> Floats:
    """When a rising amount reaches a level; beyond the last reading, at its mean rate."""
    start = np.zeros_like(ages[:1])
    within = interpolate(level, np.vstack([start, amount]), np.vstack([start, ages]))
    beyond = ages[-1] * level / np.maximum(amount[-1], 1e-6)
    return np.minimum(np.where(amount[-1] >= level, within, beyond), _LONGEST)
