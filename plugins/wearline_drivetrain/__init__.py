"""Drivetrains: torsional vibration, load spectra and fatigue life."""

from typing import Any

from wearline.sdk import Method, PartType, hookimpl
from wearline.sdk._drawings import illustrated
from wearline_drivetrain import (
    fatigue_life,
    fatigue_part,
    load_spectrum,
    overload,
    rainflow,
    shock_loaded_part,
    torsional_modes,
)
from wearline_drivetrain.charts import CHARTS


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    methods: list[Method[Any, Any]] = [
        torsional_modes.torsional_modes,
        load_spectrum.load_spectrum,
        fatigue_life.fatigue_life,
        overload.overload,
        rainflow.rainflow,
    ]
    return illustrated(__name__, methods, CHARTS)


@hookimpl
def wearline_part_types() -> list[PartType[Any]]:
    return [fatigue_part.FatiguePart(), shock_loaded_part.ShockLoadedPart()]
