"""Machine tools and trucks."""

from typing import Any

from wearline.sdk import Method, PartType, hookimpl
from wearline_fleet.accuracy import accuracy_life
from wearline_fleet.machine_accuracy import MachineAccuracy
from wearline_fleet.truck import Truck
from wearline_fleet.truck_conditions import truck_conditions


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    return [accuracy_life, truck_conditions]


@hookimpl
def wearline_part_types() -> list[PartType[Any]]:
    return [MachineAccuracy(), Truck()]
