"""Comparisons to nine decimals, so that a 6 mm wall worn to 4.8 mm has lost exactly 20 %."""

import math
from collections.abc import Mapping
from datetime import date
from typing import TypeVar

_DECIMALS = 9

Name = TypeVar("Name")


def exceeds(value: float, bound: float) -> bool:
    return value > bound and round(value, _DECIMALS) > round(bound, _DECIMALS)


def reaches(value: float, bound: float) -> bool:
    return not exceeds(bound, value)


def greatest(candidates: Mapping[Name, float]) -> Name:
    """The name of the greatest value; of equals, the first."""
    return max(candidates, key=lambda name: round(candidates[name], _DECIMALS))


def finite(value: float) -> float:
    """`value`, or the error that a method turns into a refusal."""
    if not math.isfinite(value):
        raise OverflowError
    return value


def written(day: date) -> str:
    return f"{day.day} {day:%b %Y}"
