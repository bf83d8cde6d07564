"""The nameplate of a pressure wall. All of it is optional: each group of fields adds a calculation."""

from typing import Any, Self, TypeVar

from pydantic import Field, model_validator

from wearline.sdk import Inputs, Text, all_or_none, needed
from wearline_vessel._fields import borrowed, when
from wearline_vessel.components import COMPONENTS, Component, ThicknessInputs
from wearline_vessel.cyclic_life import CyclicInputs, cyclic_life
from wearline_vessel.inspection_codes import CodeId
from wearline_vessel.limit_state import Element, LimitStateInputs
from wearline_vessel.pitting import PittingInputs
from wearline_vessel.required_thickness import ThicknessOutputs, required_thickness
from wearline_vessel.safety_margins import MarginInputs, safety_margins
from wearline_vessel.wall_thinning import RateBasis, ThinningInputs

In = TypeVar("In", bound=Inputs)

_THINNING, _DESIGN, _REJECTION = Text("Thinning"), Text("Design, to work out the minimum wall"), Text("Rejection rules")
_PITTING, _CYCLES, _STRENGTH = Text("Pitting"), Text("Cycles"), Text("Strength margins")
_WITH_COMPONENT = when("component", *COMPONENTS)


class WallParameters(Inputs):
    code: CodeId = borrowed(ThinningInputs, "code", _THINNING, default="api-510")
    nominal_thickness_mm: float | None = borrowed(
        ThinningInputs,
        "nominal_thickness_mm",
        _THINNING,
        description="The wall when new, for points with no as-new value.",
    )
    minimum_thickness_mm: float | None = borrowed(
        ThinningInputs,
        "minimum_thickness_mm",
        _THINNING,
        description="The least wall allowed at any point, with no corrosion allowance.",
    )
    rate_basis: RateBasis = borrowed(ThinningInputs, "rate_basis", _THINNING)
    assumed_rate_mm_per_year: float | None = borrowed(ThinningInputs, "assumed_rate_mm_per_year", _THINNING)
    gauge_tolerance_mm: float = borrowed(ThinningInputs, "gauge_tolerance_mm", _THINNING)
    max_interval_years: float | None = borrowed(ThinningInputs, "max_interval_years", _THINNING)

    component: Component | None = borrowed(ThicknessInputs, "component", _DESIGN)
    pressure_mpa: float | None = borrowed(ThicknessInputs, "pressure_mpa", _DESIGN)
    liquid_head_m: float = borrowed(ThicknessInputs, "liquid_head_m", _DESIGN, extra=_WITH_COMPONENT)
    specific_gravity: float = borrowed(ThicknessInputs, "specific_gravity", _DESIGN, extra=_WITH_COMPONENT)
    inside_diameter_mm: float | None = borrowed(ThicknessInputs, "inside_diameter_mm", _DESIGN)
    outside_diameter_mm: float | None = borrowed(ThicknessInputs, "outside_diameter_mm", _DESIGN)
    allowable_stress_mpa: float | None = borrowed(
        ThicknessInputs, "allowable_stress_mpa", _DESIGN, extra=_WITH_COMPONENT
    )
    joint_efficiency: float | None = borrowed(ThicknessInputs, "joint_efficiency", _DESIGN, extra=_WITH_COMPONENT)
    girth_joint_efficiency: float | None = borrowed(ThicknessInputs, "girth_joint_efficiency", _DESIGN)
    head_depth_mm: float | None = borrowed(ThicknessInputs, "head_depth_mm", _DESIGN)
    crown_radius_mm: float | None = borrowed(ThicknessInputs, "crown_radius_mm", _DESIGN)
    knuckle_radius_mm: float | None = borrowed(ThicknessInputs, "knuckle_radius_mm", _DESIGN)
    y_coefficient: float = borrowed(ThicknessInputs, "y_coefficient", _DESIGN)
    weld_strength_factor: float = borrowed(ThicknessInputs, "weld_strength_factor", _DESIGN)
    structural_minimum_mm: float | None = borrowed(
        ThicknessInputs, "structural_minimum_mm", _DESIGN, extra=_WITH_COMPONENT
    )

    element: Element = Field(
        "shell",
        description=(
            "Whose rejection rules apply. A shell is kept down to its minimum wall, as the API codes allow. The others "
            "are also retired at a set loss: a pipeline at 20 %, a tube sheet at 10 %, a structure at 30 %, "
            "an autoclave when its corrosion allowance has gone."
        ),
        json_schema_extra={"section": _REJECTION},
    )
    corrosion_allowance_mm: float | None = borrowed(LimitStateInputs, "corrosion_allowance_mm", _REJECTION)

    total_area_m2: float | None = borrowed(PittingInputs, "total_area_m2", _PITTING)
    minimum_ligament_mm: float = borrowed(PittingInputs, "minimum_ligament_mm", _PITTING)
    growth_exponent: float = borrowed(PittingInputs, "growth_exponent", _PITTING)
    survival: float = borrowed(PittingInputs, "survival", _PITTING)

    allowable_cycles: float | None = borrowed(CyclicInputs, "allowable_cycles", _CYCLES)
    cycles_per_year: float | None = borrowed(
        CyclicInputs,
        "cycles_per_year",
        _CYCLES,
        description="The rate of cycling planned. The meter's counts if it is faster.",
    )
    max_stress_mpa: float | None = borrowed(CyclicInputs, "max_stress_mpa", _CYCLES)
    min_stress_mpa: float = borrowed(CyclicInputs, "min_stress_mpa", _CYCLES)
    endurance_limit_mpa: float | None = borrowed(CyclicInputs, "endurance_limit_mpa", _CYCLES)
    knee_cycles: float | None = borrowed(CyclicInputs, "knee_cycles", _CYCLES)
    required_margin: float = borrowed(CyclicInputs, "required_margin", _CYCLES)

    yield_strength_mpa: float | None = borrowed(MarginInputs, "yield_strength_mpa", _STRENGTH)
    tensile_strength_mpa: float | None = borrowed(MarginInputs, "tensile_strength_mpa", _STRENGTH)
    rupture_strength_mpa: float | None = borrowed(MarginInputs, "rupture_strength_mpa", _STRENGTH)
    creep_limit_mpa: float | None = borrowed(MarginInputs, "creep_limit_mpa", _STRENGTH)
    stress_mpa: float | None = borrowed(
        MarginInputs,
        "stress_mpa",
        _STRENGTH,
        description="A membrane stress from strain gauges or an analysis. The design's counts if it is higher.",
    )
    amplitude_mpa: float | None = borrowed(MarginInputs, "amplitude_mpa", _STRENGTH)
    limit_amplitude_mpa: float | None = borrowed(MarginInputs, "limit_amplitude_mpa", _STRENGTH)

    @model_validator(mode="after")
    def _refuse_half_filled_groups(self) -> Self:
        """Try each calculation that was begun, so that a fault is named when the nameplate is entered."""
        self.design()
        if self.element == "autoclave":
            needed(self, "corrosion_allowance_mm", Text("for an autoclave"))
        if self.is_cycled:
            cyclic_life(self.inputs_for(CyclicInputs, cycles_used=0, cycles_per_year=1))
        all_or_none(self, "amplitude_mpa", "limit_amplitude_mpa")
        if self.yield_strength_mpa or self.rupture_strength_mpa or self.creep_limit_mpa or self.amplitude_mpa:
            safety_margins(self.inputs_for(MarginInputs, stress_mpa=1))
        return self

    @property
    def is_cycled(self) -> bool:
        return self.allowable_cycles is not None or self.max_stress_mpa is not None

    def inputs_for(self, model: type[In], **more: Any) -> In:
        """A method's inputs: the parameters of the same names, and `more`."""
        names = model.model_fields
        return model.parse({name: value for name, value in vars(self).items() if name in names} | more)

    def design(self, thickness_mm: float | None = None) -> ThicknessOutputs | None:
        """The pressure design, if there is one. The loss to come is forecast, so no allowance is taken off."""
        if self.component is None:
            return None
        return required_thickness(self.inputs_for(ThicknessInputs, thickness_mm=thickness_mm, corrosion_allowance_mm=0))
