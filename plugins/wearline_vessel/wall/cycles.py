"""The life that the cycle meter leaves, with the damage of earlier duties carried over."""

import math

from wearline.sdk import Alarm, Assessment, Forecast, Refusal, Step, Text, figure, reaches
from wearline_vessel.cyclic_life import CyclicInputs, CyclicOutputs, cyclic_life
from wearline_vessel.wall.entries import WallHistory
from wearline_vessel.wall.parameters import WallParameters

_NAME = Text("Pressure or temperature cycles")
_METER = "cycles"


def assess_cycles(history: WallHistory) -> Assessment:
    if not history.parameters.is_cycled:
        return Assessment()
    usage = history.meters.get(_METER)
    if usage is None:
        return _unknown(
            Text("Add a meter named {meter} and read it, so that the cycles used can be counted.", meter=_METER)
        )
    try:
        return _assess(history, usage.used, max(usage.per_year or 0, history.parameters.cycles_per_year or 0))
    except Refusal as refusal:
        return _unknown(Text("The cycles cannot be assessed. {refusal}.", refusal=refusal))


def _assess(history: WallHistory, used: float, pace: float) -> Assessment:
    # A duty with no cycle data of its own is counted as the present one.
    rated = [duty for duty in history.earlier_duties if duty.parameters.is_cycled and duty.meters.get(_METER)]
    carried = sum(_share_used(_run(duty.parameters, duty.meters[_METER])) for duty in rated)
    present = max(0.0, used - sum(duty.meters[_METER] for duty in rated))
    result = _run(history.parameters, present)
    allowed, share = result.allowable_cycles, carried + _share_used(result)

    warnings = [Text("Cycles: {warning}", warning=warning) for warning in result.warnings]
    if not history.age_known:
        warnings.append(
            Text("Cycles: the fitting date is unknown, so any run before the first record may be uncounted.")
        )
    text = Text("{used:,.0f} cycles have been run. The present duty allows ", used=used)
    text += (
        Text("any number, as it stays under the endurance limit.")
        if allowed is None
        else Text("{allowed:,.0f} from new.", allowed=allowed)
    )
    if rated and math.isfinite(carried):
        text += Text(
            " Earlier duties used {carried:.0%} of the life, and {present:,.0f} cycles have been run since.",
            carried=carried,
            present=present,
        )

    alarms = []
    if reaches(share, 1):
        forecast = Forecast.safe(_NAME, history.age)
        alarms.append(Alarm("at-limit", Text("The allowed cycles have all been used.")))
    elif allowed is None:
        forecast = Forecast.safe(_NAME, math.inf)
    elif pace > 0:
        result = _run(history.parameters, share * allowed, pace)
        left = result.residual_life_years or 0
        forecast = Forecast.safe(_NAME, history.age + left)
        text += Text(
            " The {cycles:,.0f} left last {left} at {pace} a year.",
            cycles=result.residual_cycles,
            left=figure(left, "years"),
            pace=figure(pace),
        )
    else:
        forecast = Forecast.unknown(
            _NAME, Text("The rate of cycling is not known: read the meter again, or give the rate.")
        )
    return Assessment(forecasts=[forecast], alarms=alarms, warnings=warnings, steps=[Step(_NAME, text)])


def _run(parameters: WallParameters, cycles: float, pace: float = 1.0) -> CyclicOutputs:
    return cyclic_life(parameters.inputs_for(CyclicInputs, cycles_used=cycles, cycles_per_year=pace))


def _share_used(result: CyclicOutputs) -> float:
    return math.inf if result.life_used is None else result.life_used


def _unknown(missing: str) -> Assessment:
    return Assessment(forecasts=[Forecast.unknown(_NAME, missing)])
