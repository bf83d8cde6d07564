"""Vibration, load spectra and fatigue life of transmissions."""

from typing import Any

from wearline.sdk import Method, hookimpl
from wearline_drivetrain import fatigue_life, load_spectrum, overload, rainflow, torsional_modes


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    return [
        torsional_modes.torsional_modes,
        load_spectrum.load_spectrum,
        fatigue_life.fatigue_life,
        overload.overload,
        rainflow.rainflow,
    ]
