"""Whether a friction drive slips."""

from pydantic import Field

from wearline.maths import normal_margin
from wearline.sdk import Inputs, Text, method, needed
from wearline_part._fields import Cv, Positive, PositiveCv, exactly_one
from wearline_part._outcome import IndexOutputs, log_of_indices, outcome


class FrictionDriveInputs(Inputs):
    friction: Positive = Field(description="The mean coefficient between the rollers.")
    friction_cv: PositiveCv = Field(description="The scatter of the friction.")
    normal_force_n: Positive | None = Field(None, description="A fixed force that presses the rollers together.")
    tangential_force_n: Positive | None = Field(None, description="The load to transmit; needed with a fixed force.")
    load_cv: Cv | None = Field(None, description="The scatter of that load; needed with a fixed force.")
    pressing_ratio: Positive | None = Field(
        None, description="In place of those three, pressing force over load in a drive that tightens itself."
    )


@method("part.friction-drive", answers="Will a friction drive slip?")
def friction_drive(given: FrictionDriveInputs) -> IndexOutputs:
    """The drive holds while friction can carry the load. With the friction's cv a and the load's cv b:

        fixed force:      n = normal force·friction/tangential force
        self-tightening:  n = pressing ratio·friction, and b = 0
        reliability = Φ((n − 1)/√(n²a² + b²))

    Valid for gross slip of rollers or a variator, at one load. It says nothing of wear or pitting.

    Traps: a self-tightening drive slips exactly when pressing ratio·friction is below 1, whatever the load, so the
    load's scatter has no part in it.
    """
    exactly_one(given, "normal_force_n", "pressing_ratio")
    ratio, load_cv = given.pressing_ratio or 0.0, 0.0
    if given.normal_force_n:
        ratio = given.normal_force_n / needed(given, "tangential_force_n", Text("with normal_force_n"))
        load_cv = needed(given, "load_cv", Text("with normal_force_n"))
    safety_factor = ratio * given.friction
    index = normal_margin.index(safety_factor, given.friction_cv, load_cv)
    return IndexOutputs(safety_factor=safety_factor, reliability_index=index, **outcome(log_of_indices(index)))
