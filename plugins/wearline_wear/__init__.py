"""Wear: forecasts from repeated readings, from one inspection of a set, and from one measurement."""

from typing import Any

from wearline.sdk import Method, PartType, hookimpl
from wearline_wear.trend import wear_trend
from wearline_wear.wearing_part import WearingPart


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    return [wear_trend]


@hookimpl
def wearline_part_types() -> list[PartType[Any]]:
    return [WearingPart()]
