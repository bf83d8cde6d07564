"""What the workbench draws for the `strength` methods."""

from wearline.sdk import Chart, Text
from wearline.sdk._drawings import Drawer, margin, overlap, survival_curve
from wearline_strength import fatigue, interference, wear


def _interference(given: interference.InterferenceInputs, result: interference.InterferenceOutputs) -> list[Chart]:
    if given.strength is None or given.load is None:
        return []
    return [overlap(given.load.law, given.strength.law, Text("Load or strength"), (Text("Load"), Text("Strength")))]


def _fatigue(given: fatigue.FatigueInputs, result: fatigue.FatigueOutputs) -> list[Chart]:
    return [
        *margin(result.safety_factor, result.strength_cv, result.stress_cv),
        *survival_curve(fatigue.fatigue, given, "required_life_h", result.life_at_survival_h, Text("Life from new, h")),
    ]


def _wear(given: wear.WearInputs, result: wear.WearOutputs) -> list[Chart]:
    return survival_curve(wear.wear, given, "required_life_h", result.life_at_survival_h, Text("Life from new, h"))


CHARTS: dict[str, Drawer] = {
    "strength.interference": _interference,
    "strength.fatigue": _fatigue,
    "strength.wear": _wear,
}
