"""Ball and roller bearings."""

from wearline.sdk import Assessment, History, Step, Text, figure
from wearline_part.part_types._calculated import CalculatedPart, assemble, project
from wearline_part.rolling_bearing import LOAD_EXPONENTS, Bearing


class RollingBearing(CalculatedPart[Bearing]):
    """The rating life L10 = life modifier·(C/P)^p million revolutions sets a law of life, as in part.rolling-bearing.
    The forecast is the life left to a bearing known to be sound today. Hours at an earlier load or speed count in
    the ratio of the two rating lives.

    Valid for fatigue alone, at loads up to half the rating and speeds from 10 rpm. The part must age by an hour meter.

    Traps: most bearings die of dirt, lost lubricant or bad mounting, which this does not see: watch vibration or
    temperature too, and let their alarms override it. Relubrication does not restart the age.
    """

    id = "rolling-bearing"
    name = "Rolling bearing"
    description = "A ball or roller bearing: its fatigue life, from the catalogue rating, the load and the speed."
    parameters = Bearing

    def calculate(self, history: History[Bearing]) -> Assessment:
        bearing = history.parameters
        rating = Text(
            "({rating} / {load})^{kind} is {rev} million revolutions, or {l10} at {speed}. With the life "
            "modifier of {life_modifier}, L10 is {modified_l10}.",
            rating=figure(bearing.dynamic_rating_n, "N", digits=4),
            load=figure(bearing.equivalent_load_n, "N", digits=4),
            kind=figure(LOAD_EXPONENTS[bearing.kind]),
            rev=figure(bearing.l10_million_rev),
            l10=figure(bearing.l10_h, "h"),
            speed=figure(bearing.speed_rpm, "rpm", digits=4),
            life_modifier=figure(bearing.life_modifier),
            modified_l10=figure(bearing.modified_l10_h, "h"),
        )
        mode = project(Text("Rolling fatigue"), history, Bearing.law)
        return assemble(history, [mode], steps=[Step(Text("Rating life"), rating)], warnings=bearing.cautions())
