"""Machine tools and trucks: accuracy, duty, and templates of common machines."""

from typing import Any

from wearline.sdk import Method, PartType, Template, hookimpl
from wearline.sdk._drawings import illustrated
from wearline_fleet.accuracy import accuracy_life
from wearline_fleet.charts import CHARTS
from wearline_fleet.machine_accuracy import MachineAccuracy
from wearline_fleet.templates import TEMPLATES
from wearline_fleet.truck import Truck
from wearline_fleet.truck_conditions import truck_conditions


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    methods: list[Method[Any, Any]] = [accuracy_life, truck_conditions]
    return illustrated(__name__, methods, CHARTS)


@hookimpl
def wearline_part_types() -> list[PartType[Any]]:
    return [MachineAccuracy(), Truck()]


@hookimpl
def wearline_templates() -> list[Template]:
    return TEMPLATES
