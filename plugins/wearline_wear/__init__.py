"""Wear: forecasts from repeated readings, from one inspection of a set, and from one measurement."""

from typing import Any

from wearline.sdk import Method, PartType, hookimpl
from wearline.sdk._drawings import illustrated
from wearline_wear.charts import CHARTS
from wearline_wear.measurement import measurement
from wearline_wear.power_law import wear_power_law
from wearline_wear.single_inspection import single_inspection
from wearline_wear.trend import wear_trend
from wearline_wear.wearing_part import WearingPart
from wearline_wear.worn_set import WornSet


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    methods: list[Method[Any, Any]] = [wear_trend, single_inspection, wear_power_law, measurement]
    return illustrated(__name__, methods, CHARTS)


@hookimpl
def wearline_part_types() -> list[PartType[Any]]:
    return [WearingPart(), WornSet()]
