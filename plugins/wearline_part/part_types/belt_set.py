"""V-belt drives."""

from wearline.sdk import Alarm, Assessment, History, PointTemplate, Step, Text, figure
from wearline_part.part_types._calculated import CalculatedPart, assemble, project
from wearline_part.part_types._duty import Gauge, stretches
from wearline_part.v_belt_set import ROUGH_CURVE, Belts

RETENSION_BELOW = 0.8
"""A reading below this share of the nameplate's tension is worth a warning."""

_TENSION = Gauge(PointTemplate(name="tension", unit="N"), "pretension_n", {"kN": 1000})
_SPREADS = (
    Gauge(
        PointTemplate(name="misalignment", unit="mm/100 mm", direction="up"), "misalignment_mm_per_100", {"mm/m": 0.1}
    ),
    Gauge(PointTemplate(name="length spread", unit="mm", direction="up"), "length_spread_mm"),
)


class BeltSet(CalculatedPart[Belts]):
    """The set ends with its first belt, as in part.v-belt-set. The forecast is the life left to a set known to be whole
    today. Hours at an earlier duty count as hours·(its bends per hour/today's)·(its stress/today's)^m.

    Readings of tension (in one strand, at rest), misalignment and length spread replace the nameplate's. Between two
    readings the higher tension counts. A tension of half the pull or less is urgent: the slack side goes loose.

    Valid for classical V-belts that are changed as a set and do not slip. The part must age by an hour meter.

    Traps: life falls as the eleventh power of the stress, so overtightening is costly. A slack belt looks long-lived
    here, but dies of slip and heat, which this does not see.
    """

    id = "belt-set"
    name = "V-belt set"
    description = "The belts of one drive, changed together: their fatigue life, from tension, speed and pulleys."
    parameters = Belts
    points = tuple(gauge.point for gauge in (_TENSION, *_SPREADS))

    def calculate(self, history: History[Belts]) -> Assessment:
        life = stretches(history, [_TENSION, *_SPREADS])
        belts, tensions = life[-1].parameters, _TENSION.latest(history)
        slackest = min(tensions) if belts.pretension_n in tensions else belts.pretension_n
        law = belts.law()
        working = Text(
            "At a tension of {pretension} and a pull of {belt_pull}, the peak stress is {stress}, with a cv "
            "of {load_cv} between belts. Each is bent {cycles} times an hour, and after N bends bears "
            "{constant}/N^(1/{exponent}).",
            pretension=figure(belts.pretension_n, "N"),
            belt_pull=figure(belts.belt_pull_n, "N"),
            stress=figure(belts.stress, "MPa"),
            load_cv=figure(law.margin.load_cv),
            cycles=figure(law.cycles_per_h),
            constant=figure(belts.fatigue_constant_mpa, "MPa"),
            exponent=figure(belts.fatigue_exponent),
        )
        alarms, warnings = [], [ROUGH_CURVE]
        if belts.goes_slack(slackest):
            alarms.append(
                Alarm(
                    "urgent",
                    Text("At {slackest} of tension the slack side goes loose.", slackest=figure(slackest, "N")),
                )
            )
        if slackest < RETENSION_BELOW * history.parameters.pretension_n:
            warnings.append(
                Text("The belts are slack. Slip is not allowed for, and retensioning will shorten this life.")
            )
        if belts.stress_cv is not None and any(gauge.latest(history) for gauge in _SPREADS):
            warnings.append(Text("stress_cv is given, so the readings of misalignment and length spread are not used."))
        mode = project(Text("Belt fatigue"), history, Belts.law, life)
        return assemble(
            history, [mode], steps=[Step(Text("Stress in a belt"), working)], warnings=warnings, alarms=alarms
        )
