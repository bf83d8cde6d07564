"""The shared maths, for the plugins that ship with Wearline. They are released together, so this may change."""

from wearline.maths import (
    binomial,
    chi_square,
    conditional_life,
    damage,
    distributions,
    duty_moments,
    goodman,
    interference,
    least_squares,
    normal_margin,
    power_law,
    sn_curve,
    tolerance,
    trend,
    years,
)

__all__ = [
    "binomial",
    "chi_square",
    "conditional_life",
    "damage",
    "distributions",
    "duty_moments",
    "goodman",
    "interference",
    "least_squares",
    "normal_margin",
    "power_law",
    "sn_curve",
    "tolerance",
    "trend",
    "years",
]
