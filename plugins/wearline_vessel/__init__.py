"""Vessels, piping and tanks: corrosion, thickness and the life to grant."""

from typing import Any

from wearline.sdk import Method, Panel, PartType, hookimpl
from wearline.sdk._drawings import illustrated
from wearline_vessel.charts import CHARTS
from wearline_vessel.corrosion_rate import corrosion_rate
from wearline_vessel.cyclic_life import cyclic_life
from wearline_vessel.limit_state import limit_state
from wearline_vessel.pitting import pitting
from wearline_vessel.required_thickness import required_thickness
from wearline_vessel.residual_life import residual_life
from wearline_vessel.safety_margins import safety_margins
from wearline_vessel.wall.part_type import PressureWall
from wearline_vessel.wall.settings import VesselSettings
from wearline_vessel.wall.surveys import SURVEYS
from wearline_vessel.wall_thinning import wall_thinning


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    methods: list[Method[Any, Any]] = [
        wall_thinning,
        required_thickness,
        pitting,
        corrosion_rate,
        cyclic_life,
        limit_state,
        safety_margins,
        residual_life,
    ]
    return illustrated(__name__, methods, CHARTS)


@hookimpl
def wearline_part_types() -> list[PartType[Any]]:
    return [PressureWall()]


@hookimpl
def wearline_panels() -> list[Panel]:
    return [SURVEYS]


@hookimpl
def wearline_settings() -> type[VesselSettings]:
    return VesselSettings
