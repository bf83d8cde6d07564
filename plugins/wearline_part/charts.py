"""What the workbench draws for the `part` methods."""

from functools import partial
from typing import Any

from wearline.maths import normal_margin
from wearline.sdk import Chart, Inputs, Method, Text
from wearline.sdk._drawings import Drawer, margin, survival_curve
from wearline_part import bolted_joint, flat_belt, gear_bending, gear_contact, rolling_bearing, shaft, v_belt_set
from wearline_part.welded_joint import welded_joint


def _belt(given: Inputs, result: flat_belt.FlatBeltOutputs) -> list[Chart]:
    return margin(result.safety_factor, result.strength_cv, result.stress_cv)


def _life(method: Method[Any, Any], given: Inputs, result: Any) -> list[Chart]:
    return survival_curve(method, given, "required_life_h", result.life_at_survival_h, Text("Life from new, h"))


def _fatigue(method: Method[Any, Any], given: Any, result: Any) -> list[Chart]:
    # Contact stress goes as the square root of the load, and so has half its scatter.
    stress_cv = given.load_cv / 2 if method is gear_contact.gear_contact else given.load_cv
    # The index allows for the life asked about, and the reported safety factor does not.
    factor = normal_margin.factor_at_index(result.reliability_index, result.strength_cv, stress_cv)
    return [*margin(factor, result.strength_cv, stress_cv), *_life(method, given, result)]


_FATIGUED: list[Method[Any, Any]] = [welded_joint, gear_contact.gear_contact, gear_bending.gear_bending, shaft.shaft]
_AGEING: list[Method[Any, Any]] = [bolted_joint.bolted_joint, rolling_bearing.rolling_bearing, v_belt_set.v_belt_set]

CHARTS: dict[str, Drawer] = {
    flat_belt.flat_belt.id: _belt,
    **{method.id: partial(_fatigue, method) for method in _FATIGUED},
    **{method.id: partial(_life, method) for method in _AGEING},
}
