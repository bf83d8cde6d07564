"""The ways in which parts wear. A curve gives the wear after some use: 0 when new, and about 1 after a use of 1.

Each function draws the curves of a block of fleets. Units of one fleet differ a little in their curve's constants.
"""

from collections.abc import Callable

import numpy as np

from training.draws import Draws
from wearline.maths.trend.arrays import Floats

Curve = Callable[[Floats], Floats]


def straight(draw: Draws) -> Curve:
    return lambda use: use


def steady(draw: Draws) -> Curve:
    """Abrasion and uniform corrosion, which are not always quite straight."""
    return _power(draw, np.where(draw.chance(0.3), draw.log_uniform(0.78, 1.2), np.float32(1)), 0.3)


def running_in(draw: Draws) -> Curve:
    """High spots wear off first."""
    share = draw.uniform(0.05, 0.6)
    return _sum(draw, (share, _bedding(draw)), (1 - share, straight(draw)))


def diffusion(draw: Draws) -> Curve:
    """A scale, a film or a growing contact slows its own growth: parabolic and cubic laws, and all between."""
    return _power(draw, np.where(draw.chance(0.6), draw.uniform(0.45, 0.95), draw.uniform(0.12, 0.5)))


def logarithmic(draw: Draws) -> Curve:
    """Thin oxides, primary creep, relaxation, and surfaces that harden as they work."""
    onset = draw.log_uniform(0.0003, 0.8)
    own = onset * draw.scatter(draw.log_uniform(0.05, 0.6))
    return lambda use: np.log1p(use / own) / np.log1p(1 / onset)


def passivation(draw: Draws) -> Curve:
    """Steady, until a protective layer has formed or the weak phase is used up."""
    knee, after = draw.uniform(0.1, 0.7) * draw.scatter(0.15), draw.uniform(0.2, 0.75)
    return lambda use: (np.minimum(use, knee) * (1 - after) + after * use) / (knee * (1 - after) + after)


def three_stages(draw: Draws) -> Curve:
    """Running-in, steady wear and a runaway, as in gears, seals and creep."""
    first = draw.uniform(0.08, 0.6)
    second = (1 - first) * draw.uniform(0.1, 0.75)
    early = _either(draw, 0.7, _bedding(draw), _power(draw, draw.uniform(0.2, 0.6)))
    return _sum(draw, (first, early), (second, straight(draw)), (1 - first - second, _late_rise(draw)))


def cutting_edge(draw: Draws) -> Curve:
    """A sharp edge rounds off in its first cuts and then wears little, until the land grows hot. Its limit is set
    where that last stage has begun, so it never gets there by steady wear.
    """
    first = draw.uniform(0.2, 0.7)
    second, time = (1 - first) * draw.uniform(0.05, 0.6), draw.log_uniform(0.02, 0.15) * draw.scatter(0.3)
    at_once = first * draw.uniform(0, 0.7)
    rounding = (at_once, lambda use: -np.expm1(-use / 0.002)), (first - at_once, lambda use: -np.expm1(-use / time))
    return _sum(draw, *rounding, (second, straight(draw)), (1 - first - second, _late_rise(draw)))


def rising_power(draw: Draws) -> Curve:
    return _power(draw, draw.log_uniform(1.15, 3.5))


def any_power(draw: Draws) -> Curve:
    return _power(draw, draw.log_uniform(0.25, 3.5), 0.3)


def exponential(draw: Draws) -> Curve:
    """Damage that grows in proportion to itself."""
    return _exponential(draw, draw.log_uniform(0.5, 7))


def paris(draw: Draws) -> Curve:
    """A fatigue crack. A filter whose pores block follows the same law."""
    growth, power = draw.log_uniform(1.3, 10), draw.uniform(0.2, 1.3)
    spent = 1 - growth**-power
    return lambda use: (np.maximum(1 - use * spent, 1e-3) ** (-1 / power) - 1) / (growth - 1)


def knee(draw: Draws) -> Curve:
    """Mild wear, then a second mechanism: a coating worn through, lithium plating, a cake on a filter."""
    share = draw.uniform(0.08, 0.8)
    mild = _power(draw, np.where(draw.chance(0.6), np.float32(1), draw.uniform(0.5, 1)), 0.3)
    return _sum(draw, (share, mild), (1 - share, _late_rise(draw)))


def improves_first(draw: Draws) -> Curve:
    """A cell gains capacity, or a bearing grows quieter, before it wears."""
    gain, share = draw.log_uniform(0.01, 0.25), draw.uniform(0.05, 0.9)
    return _sum(draw, (-gain, _bedding(draw)), (share, straight(draw)), (1 + gain - share, _late_rise(draw)))


def onset(draw: Draws) -> Curve:
    """Nothing much, until a defect starts: a spall in a bearing. A first defect may raise the level and settle."""
    lasting = np.minimum(draw.log_uniform(0.03, 0.8) * draw.scatter(draw.log_uniform(0.05, 0.6)), 0.95)
    growth = _exponential(draw, draw.uniform(0.05, 4))
    # The quiet level follows mounting and lubrication, so it differs from unit to unit and says little of the life.
    creep = np.minimum(draw.sometimes(0.55, 0.01, 0.25) * draw.scatter(draw.uniform(0.2, 1)), 0.6)
    bedded, bedding = draw.sometimes(0.55, 0.02, 0.12) * (draw.each_normal() - 0.3).clip(-2, 2), _bedding(draw)
    ledge = (draw.each_uniform() < draw.sometimes(0.4, 0.2, 0.7)) * 0.05 * 10 ** draw.each_uniform()
    ledge_at, ledge_time = 0.1 + 0.8 * draw.each_uniform(), draw.log_uniform(0.01, 0.1)

    def curve(use: Floats) -> Floats:
        quiet = creep * use + bedded * bedding(use) - ledge * np.expm1(np.minimum(ledge_at - use, 0) / ledge_time)
        wear: Floats = quiet + (1 - creep - bedded) * growth(np.maximum(use - 1 + lasting, 0) / lasting)
        return wear

    return curve


def s_shaped(draw: Draws) -> Curve:
    """An incubation, a reaction, and then less and less left to react."""
    power, ceiling = draw.uniform(1.3, 3.5) * draw.scatter(0.08), draw.log_uniform(1.1, 2.5)
    return lambda use: ceiling * (1 - (1 - 1 / ceiling) ** (use**power))


def layers(draw: Draws) -> Curve:
    """Four layers, each with a rate of its own."""
    rates = [draw.log_uniform(0.4, 2.5) * draw.scatter(0.1) for _ in range(4)]
    ends = [0.25, 0.25, 0.25, np.inf]
    return lambda use: 4 * sum(r * (use - k / 4).clip(0, ends[k]) for k, r in enumerate(rates)) / np.sum(rates, axis=0)


def flaking(draw: Draws) -> Curve:
    """A scale grows, slows, flakes off, and grows again."""
    cycles = draw.uniform(2.5, 8) * draw.scatter(0.2)
    return lambda use: (np.floor(use * cycles) + np.sqrt(use * cycles % 1)) / cycles


def backlash(draw: Draws) -> Curve:
    """Play brings impact, so the rate grows with the square of the wear."""
    turn = draw.uniform(0.8, 1.4)
    return lambda use: np.tan(np.minimum(turn * use, 1.55)) / np.tan(turn)


def _power(draw: Draws, power: Floats, variety: float = 1) -> Curve:
    own = power * draw.scatter(variety * draw.log_uniform(0.01, 0.15))
    return lambda use: use**own


def _exponential(draw: Draws, exponent: Floats) -> Curve:
    own = exponent * draw.scatter(draw.log_uniform(0.02, 0.25))
    return lambda use: np.expm1(np.minimum(own * use, 40)) / np.expm1(own)


def _bedding(draw: Draws) -> Curve:
    time = draw.log_uniform(0.01, 0.25) * draw.scatter(draw.log_uniform(0.02, 0.3))
    return lambda use: -np.expm1(-use / time)


def _late_rise(draw: Draws) -> Curve:
    """A high power, a steep exponential or a rounded corner. When it comes has little to do with the early wear."""
    corner, rounding = draw.uniform(0.4, 0.95), draw.log_uniform(0.01, 0.12)

    def hinge(use: Floats | float) -> Floats:
        past: Floats = np.hypot(use - corner, rounding) + use - np.hypot(corner, rounding)
        return past

    smooth = _either(draw, 0.6, _power(draw, draw.log_uniform(2.5, 10)), _exponential(draw, draw.log_uniform(3, 12)))
    rise = _either(draw, 0.6, smooth, lambda use: hinge(use) / hinge(1))
    haste = draw.scatter(draw.sometimes(0.8, 0.03, 0.35))
    return lambda use: rise(np.minimum(use * haste, 10))


def _either(draw: Draws, probability: float, one: Curve, other: Curve) -> Curve:
    first = draw.chance(probability)
    return lambda use: np.where(first, one(use), other(use))


def _sum(draw: Draws, *mechanisms: tuple[Floats, Curve]) -> Curve:
    """Mechanisms that add up, each a little stronger in some units than in others."""
    variety = draw.sometimes(0.9, 0.06, 0.5)
    sizes = [np.minimum(share * draw.scatter(variety), np.maximum(share, 0.85)) for share, _ in mechanisms]
    return lambda use: np.sum([size * curve(use) for size, (_, curve) in zip(sizes, mechanisms, strict=True)], axis=0)
