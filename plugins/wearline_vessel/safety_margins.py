"""The strength margins of a load-bearing element, against those that GOST requires."""

from typing import Literal

from pydantic import Field

from wearline.maths.arithmetic import greatest
from wearline.sdk import Inputs, Outputs, Refusal, Text, all_or_none, exceeds, method
from wearline_vessel._numbers import finite

Margin = Literal["yield", "tensile", "rupture", "creep", "amplitude"]
MARGIN_NAMES = {
    "yield": Text("yield"),
    "tensile": Text("tensile"),
    "rupture": Text("rupture"),
    "creep": Text("creep"),
    "amplitude": Text("amplitude"),
}

REQUIRED_MARGINS: dict[Margin, float] = {"yield": 1.5, "tensile": 2.4, "rupture": 1.5, "creep": 1.0, "amplitude": 2.0}


class MarginInputs(Inputs):
    stress_mpa: float = Field(gt=0, description="The working membrane stress, calculated or from strain gauges.")
    yield_strength_mpa: float = Field(gt=0, description="The metal's yield strength at working temperature.")
    tensile_strength_mpa: float = Field(gt=0, description="The metal's tensile strength at working temperature.")
    rupture_strength_mpa: float | None = Field(
        None, gt=0, description="In hot service, the long-term strength for the planned hours."
    )
    creep_limit_mpa: float | None = Field(None, gt=0, description="In hot service, the creep limit for those hours.")
    amplitude_mpa: float | None = Field(None, gt=0, description="The working stress amplitude, if the load cycles.")
    limit_amplitude_mpa: float | None = Field(
        None, gt=0, description="The amplitude that would crack the part within the planned cycles."
    )


class MarginOutputs(Outputs):
    yield_margin: float = Field(description="The yield strength over the stress; 1.5 is required.")
    tensile_margin: float = Field(description="The tensile strength over the stress; 2.4 is required.")
    rupture_margin: float | None = Field(description="The long-term strength over the stress; 1.5 is required.")
    creep_margin: float | None = Field(description="The creep limit over the stress; 1 is required.")
    amplitude_margin: float | None = Field(description="The limit amplitude over the working one; 2 is required.")
    allowable_stress_mpa: float = Field(description="The highest steady stress that keeps every margin.")
    utilisation: float = Field(description="The greatest ratio of a required margin to the actual one.")
    governing: Margin = Field(description="The check with that ratio.")
    adequate: bool = Field(description="Whether every margin is met.")


@method("vessel.safety-margins", answers="Are the strength margins still there?")
def safety_margins(given: MarginInputs) -> MarginOutputs:
    """Each strength over the working stress, beside the margin that it must have.

    The required margins are 1.5 on yield, 2.4 on tensile strength, 1.5 on long-term strength, 1 on the creep limit
    and 2 on the stress amplitude.

        utilisation      = the greatest of required margin / actual margin; adequate up to 1
        allowable stress = the least of strength / required margin, amplitude aside

    Valid for membrane stress in the wall as it is now, with the metal's properties at working temperature. It
    supports an authorised inspector's decision and does not replace the code.

    Traps: the smallest margin need not govern, as each has its own requirement. These are the GOST margins. ASME
    VIII-1 asks for 3.5 on tensile strength, so this allowable stress does not belong in an ASME formula.
    """
    if exceeds(given.yield_strength_mpa, given.tensile_strength_mpa):
        raise Refusal("yield_strength_mpa", Text("must not be above the tensile strength"))
    all_or_none(given, "amplitude_mpa", "limit_amplitude_mpa")
    offered: dict[Margin, float | None] = {
        "yield": given.yield_strength_mpa,
        "tensile": given.tensile_strength_mpa,
        "rupture": given.rupture_strength_mpa,
        "creep": given.creep_limit_mpa,
    }
    strengths = {name: strength for name, strength in offered.items() if strength is not None}
    margins = {name: finite(strength / given.stress_mpa) for name, strength in strengths.items()}
    if given.amplitude_mpa is not None and given.limit_amplitude_mpa is not None:
        margins["amplitude"] = finite(given.limit_amplitude_mpa / given.amplitude_mpa)
    utilisations = {name: finite(REQUIRED_MARGINS[name] / margin) for name, margin in margins.items()}
    governing = greatest(utilisations)
    adequate = not exceeds(utilisations[governing], 1)
    return MarginOutputs(
        yield_margin=margins["yield"],
        tensile_margin=margins["tensile"],
        rupture_margin=margins.get("rupture"),
        creep_margin=margins.get("creep"),
        amplitude_margin=margins.get("amplitude"),
        allowable_stress_mpa=min(strength / REQUIRED_MARGINS[name] for name, strength in strengths.items()),
        utilisation=utilisations[governing],
        governing=governing,
        adequate=adequate,
        warnings=[]
        if adequate
        else [
            Text(
                "The {governing} margin is not met: further use needs a special study.",
                governing=MARGIN_NAMES[governing],
            )
        ],
    )
