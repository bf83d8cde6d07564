"""Machine elements: bearings, gears, shafts, joints and belts."""

from typing import Any

from wearline.sdk import Method, PartType, hookimpl
from wearline.sdk._drawings import illustrated
from wearline_part import (
    bolted_joint,
    flat_belt,
    freewheel,
    friction_drive,
    gear_bending,
    gear_contact,
    gear_load_factor,
    interference_fit,
    multi_flow,
    plain_bearing,
    rolling_bearing,
    safety_clutch,
    shaft,
    v_belt_set,
    welded_joint,
)
from wearline_part.charts import CHARTS
from wearline_part.part_types.belt_set import BeltSet
from wearline_part.part_types.bolted_joint import BoltedJoint
from wearline_part.part_types.gear import Gear
from wearline_part.part_types.plain_bearing import PlainBearing
from wearline_part.part_types.rolling_bearing import RollingBearing
from wearline_part.part_types.shaft import RotatingShaft
from wearline_part.part_types.welded_joint import WeldedJoint


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    methods: list[Method[Any, Any]] = [
        interference_fit.interference_fit,
        welded_joint.welded_joint,
        bolted_joint.bolted_joint,
        gear_load_factor.gear_load_factor,
        gear_contact.gear_contact,
        gear_bending.gear_bending,
        shaft.shaft,
        rolling_bearing.rolling_bearing,
        plain_bearing.plain_bearing,
        multi_flow.multi_flow,
        v_belt_set.v_belt_set,
        flat_belt.flat_belt,
        friction_drive.friction_drive,
        freewheel.freewheel,
        safety_clutch.safety_clutch,
    ]
    return illustrated(__name__, methods, CHARTS)


@hookimpl
def wearline_part_types() -> list[PartType[Any]]:
    return [RollingBearing(), PlainBearing(), Gear(), RotatingShaft(), BoltedJoint(), WeldedJoint(), BeltSet()]
