"""Condition monitoring: vibration, metal in the oil, and readings that should stay level."""

from typing import Any

from wearline.sdk import FileFormat, Method, PartType, hookimpl
from wearline.sdk._drawings import illustrated
from wearline_condition.charts import CHARTS
from wearline_condition.drift import drift
from wearline_condition.oil import oil
from wearline_condition.oil_system import OilSystem
from wearline_condition.steady_parameter import SteadyParameter
from wearline_condition.universal_file import UNIVERSAL_FILE
from wearline_condition.vibration import vibration
from wearline_condition.vibration_point import VibrationPoint


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    methods: list[Method[Any, Any]] = [vibration, oil, drift]
    return illustrated(__name__, methods, CHARTS)


@hookimpl
def wearline_part_types() -> list[PartType[Any]]:
    return [VibrationPoint(), OilSystem(), SteadyParameter()]


@hookimpl
def wearline_file_formats() -> list[FileFormat]:
    return [UNIVERSAL_FILE]
