"""Rotating shafts."""

from wearline.sdk import Assessment, History, Text, figure
from wearline_part.part_types._calculated import CalculatedPart, assemble, margin_step, project
from wearline_part.shaft import Shaft

_MODE = Text("Shaft fatigue")


class RotatingShaft(CalculatedPart[Shaft]):
    """The safety factor at the worst notch falls along the fatigue curve as the turns add up, as in part.shaft. The
    forecast is the life left to a shaft known to be sound today, and is 0 once fewer than half of such shafts would
    have lasted. An earlier duty counts as Σ hours·(its speed/today's)·(its stress/today's)^m, and also by the curve
    beyond the knee; the shorter life left is kept.

    Valid for steel shafts, from 10,000 turns up. The part must age by an hour meter.

    Traps: a fast shaft passes the knee within days, so its life rests on the exponent after the knee. Misalignment
    and unbalance add to the bending stress. Regrinding a journal changes the stresses but not the age.
    """

    id = "shaft"
    name = "Shaft"
    description = "A rotating shaft: its fatigue life at a fillet, keyway or press fit, in bending and torsion."
    parameters = Shaft

    def calculate(self, history: History[Shaft]) -> Assessment:
        shaft = history.parameters
        bending, torsion = (figure(100 * share, "%") for share in shaft.shares_of_limits)
        stresses = Text(
            "At the worst notch, bending takes {bending} of its endurance limit and torsion {torsion}.",
            bending=bending,
            torsion=torsion,
        )
        if shaft.other_zone_safety_factors:
            others = Text(", ").join(map(figure, shaft.other_zone_safety_factors))
            stresses += Text(" Other notches bear the same load, with safety factors of {others}.", others=others)
        mode = project(_MODE, history, lambda duty: duty.fatigue().clock())
        return assemble(history, [mode], steps=[margin_step(_MODE, shaft.fatigue(), stresses)])
