"""What the checks of a gear's flanks and of its roots have in common."""

from typing import Annotated

from pydantic import Field
from scipy.special import ndtri

from wearline.sdk import Count, Inputs, Refusal, Text, needed
from wearline_part._clock import ClockOutputs
from wearline_part._fields import LOADS, MATERIAL, PART, SCATTER, Cv, Positive

SOFTEST_HB, HARDEST_HB = 100, 350
NO_STRESS = Text("unless stress_mpa is given")

EnduranceCv = Annotated[float, Field(gt=0, le=0.2, json_schema_extra=SCATTER)]


class GearBasics(Inputs):
    speed_rpm: Positive | None = Field(
        None, description="The speed of this gear; a life needs it.", json_schema_extra=LOADS
    )
    meshes_per_turn: Count = Field(
        1, ge=1, le=1000, description="How often one flank is loaded in a turn.", json_schema_extra=LOADS
    )
    load_cv: Cv = Field(
        description="The scatter of the tooth load, as part.gear-load-factor gives it.", json_schema_extra=LOADS
    )
    load_factor: Positive | None = Field(
        None, description="Mean tooth load over nominal, as part.gear-load-factor gives it.", json_schema_extra=LOADS
    )
    face_width_mm: Positive | None = Field(None, description="The working width of the teeth.", json_schema_extra=PART)
    hardness_hb: Positive | None = Field(
        None,
        description="Mean hardness, 100 to 350, of normalised or tempered steel; it gives the limit if that is empty.",
        json_schema_extra=MATERIAL,
    )
    handbook_survival: float = Field(
        0.9,
        ge=0.5,
        le=0.99,
        description="The share of gears that reach the limit which the hardness gives.",
        json_schema_extra=MATERIAL,
    )

    @property
    def meshes_per_h(self) -> float | None:
        return self.speed_rpm and 60 * self.speed_rpm * self.meshes_per_turn

    def mean_limit_from_hardness(self, slope: float, offset: float, cv: float) -> float:
        hardness = needed(self, "hardness_hb", Text("unless specimen_endurance_mpa is given"))
        if not SOFTEST_HB <= hardness <= HARDEST_HB:
            raise Refusal(
                "hardness_hb", Text("gives a limit only from 100 to 350; otherwise give specimen_endurance_mpa")
            )
        return (slope * hardness + offset) / (1 - float(ndtri(self.handbook_survival)) * cv)


class GearOutputs(ClockOutputs):
    stress_mpa: float = Field(description="The mean working stress.")
    endurance_limit_mpa: float = Field(description="The gear's mean endurance limit.")
