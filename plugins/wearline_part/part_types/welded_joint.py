"""Welds under repeated load."""

from wearline.sdk import Alarm, Assessment, Forecast, History, PointTemplate, Series, Step, Text, figure
from wearline_part.part_types._calculated import CalculatedPart, assemble, margin_step, project
from wearline_part.welded_joint import SOUND_WELDS_ONLY, Weld

_MODE = Text("Weld fatigue")
_CRACK = PointTemplate(name="crack length", unit="mm", initial=0, direction="up", shape="accelerating")


class WeldedJoint(CalculatedPart[Weld]):
    """The joint's endurance limit falls along the fatigue curve as the cycles add up, as in part.welded-joint. The
    forecast is the life left to a weld known to be sound today, and is 0 once fewer than half of such welds would
    have lasted. An earlier duty counts as Σ hours·(its rate/today's)·(its stress/today's)^m, and also by the curve
    beyond the knee; the shorter life left is kept.

    Record each inspection as a crack length, 0 if none is found. Any crack, at a point with "crack" in its name,
    puts the weld at its limit until a restore or a replacement is logged.

    Valid for a weld free of cracks, undercut and lack of fusion. The part must age by an hour meter.

    Traps: the amplitude is half the stress range. Only remaking the whole weld restarts its age: after a local
    repair, the rest is as tired as it was.
    """

    id = "welded-joint"
    name = "Welded joint"
    description = "A weld in a frame, girder or bracket: its fatigue life, until a crack is found."
    parameters = Weld
    points = (_CRACK,)

    def assess_one(self, history: History[Weld]) -> Assessment:
        cracked = [series for series in history.series if _shows_a_crack(series)]
        return _finished(cracked[0]) if cracked else super().assess_one(history)

    def calculate(self, history: History[Weld]) -> Assessment:
        weld = history.parameters
        stresses = Text(
            "The joint's mean endurance limit is {limit}, against an amplitude of {amplitude}.",
            limit=figure(weld.endurance_limit, "MPa"),
            amplitude=figure(weld.amplitude_mpa, "MPa"),
        )
        warnings = [SOUND_WELDS_ONLY]
        if any(map(_shows_a_crack, history.earlier_series)):
            warnings.append(
                Text("This weld has cracked before and was repaired, so it may well be weaker than calculated.")
            )
        mode = project(_MODE, history, lambda duty: duty.fatigue().clock())
        return assemble(history, [mode], steps=[margin_step(_MODE, weld.fatigue(), stresses)], warnings=warnings)


def _shows_a_crack(series: Series) -> bool:
    return "crack" in series.point.casefold() and any(value > 0 for value in series.values)


def _finished(series: Series) -> Assessment:
    first = next(index for index, value in enumerate(series.values) if value > 0)
    found = Text(
        "A crack was found on {dates} ({point}: {values}).",
        dates=series.dates[first],
        point=series.point,
        values=figure(series.values[first], series.unit),
    )
    return Assessment(
        forecasts=[Forecast.safe(Text("Crack found"), series.ages[first], measured_at=series.ages[-1])],
        alarms=[Alarm("at-limit", found)],
        summary=Text("A cracked weld has no calculated life. Repair or remake it, or have the crack assessed."),
        steps=[
            Step(
                Text("Inspection"), Text("{found} The fatigue curve describes only welds that have none.", found=found)
            )
        ],
    )
