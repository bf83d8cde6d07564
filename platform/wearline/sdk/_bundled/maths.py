"""The shared maths. Plugins reach it only through here."""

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
