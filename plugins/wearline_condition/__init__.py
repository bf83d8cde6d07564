"""Monitoring of running machines: vibration, metal in the oil, and readings that should stay level."""

from typing import Any

from wearline.sdk import Method, PartType, hookimpl
from wearline_condition.drift import drift
from wearline_condition.oil import oil
from wearline_condition.oil_system import OilSystem
from wearline_condition.steady_parameter import SteadyParameter
from wearline_condition.vibration import vibration
from wearline_condition.vibration_point import VibrationPoint


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    return [vibration, oil, drift]


@hookimpl
def wearline_part_types() -> list[PartType[Any]]:
    return [VibrationPoint(), OilSystem(), SteadyParameter()]
