"""Preloaded bolts."""

import math

from scipy.special import ndtr

from wearline.sdk import Alarm, Assessment, Forecast, History, PointTemplate, Step, Table, Text, figure
from wearline.sdk.distributions import RATED_SURVIVAL
from wearline_part.bolted_joint import Bolt, Statics
from wearline_part.part_types._calculated import (
    CalculatedPart,
    Mode,
    assemble,
    margin_step,
    percent,
    project,
)
from wearline_part.part_types._duty import Gauge, stretches

_MODE = Text("Bolt fatigue")
_PRELOAD = Gauge(PointTemplate(name="preload", unit="N", direction="down"), "preload_n", {"kN": 1000})
_SLACK_N = 1e-6
"""Stands for a preload read as 0, which the indices cannot divide by."""


class BoltedJoint(CalculatedPart[Bolt]):
    """Fatigue gives the life, as in part.bolted-joint: the life left to a bolt known to be sound today, with the damage
    of earlier duties carried over. Yield, opening and slip do not age. If the chance that none of them happens is
    below 90 % the joint is urgent, and if a measured preload puts it below 50 % it is at its limit.

    A preload reading replaces the nameplate's until the next, or until a restore is logged for retightening. Of
    several bolts checked at one time, the worst counts, and a later check of fewer bolts does not replace it.

    Valid for a joint that stays closed, with loads given per bolt. The part must age by an hour meter.

    Traps: once the joint opens, the bolt takes the whole pull and the fatigue life is far too long. Retightening
    does not restart the age. A joint with only shear has no fatigue life, but it can still work loose.
    """

    id = "bolted-joint"
    name = "Bolted joint"
    description = "A preloaded bolt: its fatigue life, and whether the joint may open, slip or yield."
    parameters = Bolt
    points = (_PRELOAD.point,)
    measures_pieces = True

    def calculate(self, history: History[Bolt]) -> Assessment:
        life = stretches(history, [_PRELOAD])
        bolt, readings = life[-1].parameters, _PRELOAD.latest(history)
        is_measured = bolt.preload_n in readings
        uncleared = _PRELOAD.uncleared(history)
        preloads = {min(readings + uncleared), max(readings + uncleared)} if is_measured else {bolt.preload_n}
        checks = {one: bolt.model_copy(update={"preload_n": one or _SLACK_N}).statics() for one in preloads}
        preload, statics = min(checks.items(), key=lambda check: check[1].log_reliability)
        holds = math.exp(statics.log_reliability)
        verdict = Text(
            "At the {value} preload of {preload}, the chance of no yield, opening or slip is {holds}.",
            value=Text("measured") if is_measured else Text("nameplate"),
            preload=figure(preload, "N"),
            holds=percent(holds),
        )
        steps = [
            Step(
                Text("Static checks"),
                Text(
                    "{verdict} The stress in the bolt is {bolt_stress}.",
                    verdict=verdict,
                    bolt_stress=figure(statics.bolt_stress_mpa, "MPa"),
                ),
            )
        ]
        alarms, warnings = [], []
        if is_measured and preload not in readings:
            verdict += Text(" That reading stands until as many bolts are checked again, or a restore is logged.")
        if holds < RATED_SURVIVAL:
            alarms.append(Alarm("at-limit" if is_measured and holds < 0.5 else "urgent", verdict))
            warnings.append(
                Text("Once the joint opens the bolt takes the whole pull, and its fatigue life is far shorter.")
            )

        if bolt.axial_load_n:
            stresses = Text(
                "The bolt's mean endurance limit is {limit}, against an effective amplitude of {stress}.",
                limit=figure(bolt.endurance_limit, "MPa"),
                stress=figure(bolt.fatigue_stress, "MPa"),
            )
            steps.append(margin_step(_MODE, bolt.fatigue(), stresses))
            mode = project(_MODE, history, lambda duty: duty.fatigue().clock(), life)
        else:
            mode = Mode(
                Forecast.safe(_MODE, math.inf), [Step(_MODE, Text("With no pull on it, the bolt does not tire."))]
            )
        return assemble(history, [mode], steps=steps, warnings=warnings, alarms=alarms, tables=[_table(statics)])


def _table(statics: Statics) -> Table:
    indices = {
        Text("The bolt does not yield"): statics.yield_index,
        Text("The joint stays closed"): statics.opening_index,
        Text("The plates do not slip"): statics.slip_index,
    }
    rows = [[name, figure(index), percent(float(ndtr(index)))] for name, index in indices.items() if index is not None]
    return Table(
        title=Text("Static checks"),
        columns=[Text("Criterion"), Text("Margin in standard deviations"), Text("Chance")],
        rows=rows,
    )
