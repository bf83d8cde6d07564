"""Reliability from a margin between normal load and strength.

A safety factor here is mean strength over mean load. At least one of the two cvs must be above 0.
"""

import math

from scipy.special import ndtri


def index(safety_factor: float, strength_cv: float, load_cv: float) -> float:
    """Z = (n − 1)/√(n²a² + b²): the reliability is Φ(Z), and the failure probability Φ(−Z)."""
    if safety_factor > 1:  # Divided through by n, so that an unlimited factor gives 1/a.
        margin, scatter = 1 - 1 / safety_factor, math.hypot(strength_cv, load_cv / safety_factor)
    else:
        margin, scatter = safety_factor - 1, math.hypot(safety_factor * strength_cv, load_cv)
    return margin / scatter if scatter else math.copysign(math.inf, margin)


def factor_at_index(target: float, strength_cv: float, load_cv: float) -> float:
    """The safety factor whose index is `target`: infinite if no margin is enough, and 0 if any is."""
    strength, load = abs(target) * strength_cv, abs(target) * load_cv
    if target >= 0:
        return _larger_root(strength, load)
    return 1 / _larger_root(load, strength)


def required_factor(survival: float, strength_cv: float, load_cv: float) -> float:
    """n*, the safety factor that just gives `survival`: infinite if no margin is enough."""
    return factor_at_index(float(ndtri(survival)), strength_cv, load_cv)


def _larger_root(strength: float, load: float) -> float:
    if strength >= 1:
        return math.inf
    reserve = (1 - strength) * (1 + strength)
    return (1 + math.hypot(strength, load * math.sqrt(reserve))) / reserve
