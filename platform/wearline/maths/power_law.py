"""Damage that grows as a power of age."""

import math


def age_at(limit: float, *, damage: float, age: float, exponent: float) -> float:
    """The age at which something damaged by `damage` at `age` reaches `limit`; infinite if it never does."""
    try:
        life = age * math.pow(limit / damage, 1 / exponent)
    except (ZeroDivisionError, OverflowError):
        return math.inf
    # One factor overflowed and the other underflowed. No life is the cautious reading of that.
    return 0.0 if math.isnan(life) else life


def damage_at(then: float, *, damage: float, age: float, exponent: float) -> float:
    """The damage at the age `then` of something damaged by `damage` at `age`; infinite if it overflows."""
    if damage == 0 or then == 0:
        return 0.0
    try:
        return damage * math.pow(then / age, exponent)
    except (ZeroDivisionError, OverflowError):
        return math.inf
