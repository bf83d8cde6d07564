"""Made-up fleets with known lives. Each seed draws other fleets of the same kinds: noise, scatter and curve all vary.

Wear runs from 0 to a limit of 1, and a typical life is about 1.
"""

from dataclasses import dataclass

import numpy as np

AGES = np.linspace(0, 8, 1601)


@dataclass(frozen=True)
class Fleet:
    hint: str
    initial: float | None
    readings: list
    """For each unit, its ages and values up to the first reading past the limit."""
    lives: np.ndarray
    limit: float = 1.0
    names: list | None = None
    design_life: float | None = None
    """Stands in for the median life, where most units hardly wear."""


def steady(rng, units):
    return np.tile(AGES, (units, 1))


def changing_duty(rng, units):
    spells = np.cumsum(rng.random((units, len(AGES))) < 3 * AGES[1], axis=1)
    rates = rng.lognormal(0, rng.uniform(0.2, 0.6), (units, spells.max() + 1))
    return np.cumsum(np.take_along_axis(rates, spells, axis=1), axis=1) * AGES[1]


def in_jumps(rng, units):
    jumps = rng.uniform(15, 80)
    return np.cumsum(rng.gamma(jumps * AGES[1], 1 / jumps, (units, len(AGES))), axis=1)


def running_in(rng, units):
    share = rng.uniform(0.1, 0.35) * rng.lognormal(0, 0.2, (units, 1))
    return share * -np.expm1(-AGES / rng.uniform(0.02, 0.1)) + (1 - share) * AGES


def slowing(rng, units):
    return steady(rng, units) ** rng.uniform(0.45, 0.9)


def worn_through(rng, units):
    """A coating or a hardened skin gives way, and the rate becomes two to five times as high."""
    knee, factor = rng.uniform(0.15, 0.5) * rng.lognormal(0, 0.2, (units, 1)), rng.uniform(2, 5)
    slow = AGES * (knee.mean() + (1 - knee.mean()) / factor)
    return slow + (factor - 1) * np.maximum(slow - knee, 0)


def upset(rng, units):
    """In half the units a change of process, at any age, multiplies the rate by two to six."""
    factor = np.where(rng.random((units, 1)) < 0.5, rng.uniform(2, 6, (units, 1)), 1)
    return 0.7 * (AGES + (factor - 1) * np.maximum(AGES - rng.uniform(0.1, 1.2, (units, 1)), 0))


def capacity_knee(rng, units):
    share = rng.uniform(0.3, 0.7)
    return (1 - share) * AGES ** rng.uniform(0.5, 1) + share * AGES ** rng.uniform(3, 6, (units, 1))


def paris_crack(rng, units):
    power, growth = rng.uniform(0.3, 0.9), rng.uniform(3, 10)
    cycles = np.cumsum(rng.gamma(400 * AGES[1], 1 / 400, (units, len(AGES))), axis=1)
    return (np.maximum(1 - cycles * (1 - growth**-power), 1e-3) ** (-1 / power) - 1) / (growth - 1)


def late_onset(rng, units):
    onset, base = rng.uniform(0.3, 0.8, (units, 1)), rng.uniform(0.05, 0.4)
    return base * np.expm1(np.log1p(1 / base) * np.clip((AGES - onset) / (1 - onset), 0, 3))


def seasonal(rng, units):
    turns = 2 * np.pi * rng.uniform(2, 8)
    phase = rng.uniform(0, 2 * np.pi, (units, 1))
    return AGES + rng.uniform(0.4, 0.9) * (np.sin(turns * AGES + phase) - np.sin(phase)) / turns


def self_feeding(rng, units):
    """Clearance brings impact, so the rate grows with the square of the wear."""
    turn = rng.uniform(0.8, 1.2)
    return np.tan(np.minimum(turn * steady(rng, units), 1.55)) / np.tan(turn)


def three_stages(rng, units):
    """Running-in, steady wear, then a runaway over the last part of the life."""
    onset, share = rng.uniform(0.6, 0.85, (units, 1)), rng.uniform(0.2, 0.5)
    return (1 - share) * running_in(rng, units) + share * (np.maximum(AGES - onset, 0) / (1 - onset)) ** 2


KINDS = {
    "steady": (steady, "steady"),
    "changing duty": (changing_duty, "steady"),
    "in jumps": (in_jumps, "steady"),
    "running-in": (running_in, "steady"),
    "slowing": (slowing, "auto"),
    "worn through": (worn_through, "steady"),
    "upset": (upset, "steady"),
    "capacity knee": (capacity_knee, "auto"),
    "Paris crack": (paris_crack, "accelerating"),
    "late onset": (late_onset, "accelerating"),
    "seasonal": (seasonal, "steady"),
    "self-feeding": (self_feeding, "steady"),
    "three stages": (three_stages, "auto"),
}


def make_fleet(kind, seed, units=14):
    rng = np.random.default_rng([list(KINDS).index(kind), seed])
    curve, hint = KINDS[kind]
    paces = rng.lognormal(0, rng.uniform(0.1, 0.45), units)
    gauge, interval = np.exp(rng.uniform(np.log(0.004), np.log(0.04))), rng.uniform(0.04, 0.12)
    readings, lives = [], []
    for wear, pace in zip(curve(rng, units), paces, strict=True):
        lives.append(np.interp(1, np.maximum.accumulate(wear), AGES) / pace)
        ages = np.cumsum(interval * rng.uniform(0.6, 1.4, 200))
        values = np.interp(ages * pace, AGES, wear) + rng.normal(0, gauge, len(ages))
        count = np.argmax(np.append(values, 1) >= 1) + 1
        readings.append((ages[:count], values[:count]))
    return Fleet(hint, 0.0 if rng.random() < 0.75 else None, readings, np.array(lives))
