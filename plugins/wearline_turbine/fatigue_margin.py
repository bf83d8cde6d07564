"""turbine.fatigue-margin"""

import math
from typing import Literal

from pydantic import Field

from wearline.maths.arithmetic import meets, ratio
from wearline.sdk import Inputs, Outputs, Refusal, Text, method

_ROOT_3 = math.sqrt(3)


class FatigueMarginInputs(Inputs):
    specimen_endurance_mpa: float = Field(
        gt=0, description="Fully reversed endurance limit of smooth specimens, at the working temperature."
    )
    amplitude_mpa: float = Field(ge=0, description="Nominal amplitude of the normal stress: half its range.")
    mean_stress_mpa: float = Field(0, description="Steady normal stress, positive in tension.")
    shear_amplitude_mpa: float = Field(0, ge=0, description="Nominal amplitude of the shear stress.")
    mean_shear_mpa: float = Field(0, description="Steady shear stress; its sign does not matter.")
    stress_concentration: float = Field(1, ge=1, description="Theoretical factor of the notch: 3 at a small hole.")
    notch_sensitivity: float = Field(
        1, ge=0, le=1, description="About 0.5 for mild steel, and 0.9 for alloy steel or titanium."
    )
    size_factor: float = Field(1, gt=0, description="Strength at the part's size over that of the specimens.")
    surface_factor: float = Field(1, gt=0, description="0.5 to 0.9 with scratches or nicks; above 1 if peened.")
    tensile_strength_mpa: float | None = Field(
        None, gt=0, description="Ultimate strength; for a hot part, the rupture strength over its service life."
    )
    mean_stress_factor: float | None = Field(
        None,
        ge=0,
        le=1,
        description="Weight of the steady stress, often 0.1 to 0.3. Left blank, it is endurance over tensile strength.",
    )
    mean_shear_factor: float = Field(0.1, ge=0, le=1, description="Weight of the steady shear stress.")
    overload: Literal["amplitude", "proportional"] = Field(
        "amplitude", description="What an overload raises: only the amplitude, as at resonance, or every stress."
    )
    required_margin: float = Field(2, ge=1, description="Fatigue margin to meet; aero engines use 2 to 4.")
    required_static_margin: float = Field(1.4, ge=1, description="Static margin to meet; aero engines use 1.4 to 2.5.")


class FatigueMarginOutputs(Outputs):
    notch_factor: float = Field(description="The effective stress concentration K.")
    endurance_limit_mpa: float = Field(description="The endurance limit of the part itself.")
    equivalent_amplitude_mpa: float = Field(description="The reversed stress that would harm a specimen as much.")
    proportional_margin: float = Field(description="How many times all stresses may grow together.")
    amplitude_margin: float = Field(description="How many times the amplitudes may grow, the steady stresses held.")
    static_margin: float | None = Field(description="Tensile strength over the peak equivalent stress.")
    adequate: bool = Field(description="Whether the chosen fatigue margin and any static margin are enough.")


@method("turbine.fatigue-margin", answers="Margin under vibratory and steady stress")
def fatigue_margin(given: FatigueMarginInputs) -> FatigueMarginOutputs:
    """The notch, size and surface raise each amplitude by a factor F; steady stresses add a share of themselves.

        K = 1 + sensitivity × (concentration − 1)        F = K / (size factor × surface factor)
        a1 = F × amplitude            b1 = mean stress factor × tensile mean stress
        a2 = F × shear amplitude      b2 = mean shear factor × |mean shear|
        equivalent amplitude = √((a1 + b1)² + 3(a2 + b2)²)

    The proportional margin is the specimens' endurance limit over the equivalent amplitude. The amplitude margin is
    the multiple of a1 and a2 that brings the equivalent amplitude up to that limit. The static margin is the tensile
    strength over √(peak stress² + 3 × peak shear²).

    Valid for high-cycle fatigue of a ductile metal. It gives a verdict; for a life, take the part's endurance limit
    to turbine.fatigue-life.

    Traps: F applies to amplitudes and not to steady stresses. An endurance limit measured on real parts already
    holds the notch, size and surface, so leave those at 1. Normal and shear stress share one F: give the worse notch.
    """
    endurance, tensile = given.specimen_endurance_mpa, given.tensile_strength_mpa
    if given.amplitude_mpa == given.shear_amplitude_mpa == 0:
        raise Refusal("amplitude_mpa", Text("should be above 0 when there is no shear amplitude"))
    if tensile is not None and tensile <= endurance:
        raise Refusal("tensile_strength_mpa", Text("should be above the specimens' endurance limit"))

    notch = 1 + given.notch_sensitivity * (given.stress_concentration - 1)
    weakening = notch / given.size_factor / given.surface_factor
    if not 0 < weakening < math.inf:
        raise Refusal("size_factor", Text("and the notch and surface factors are too far from 1 to compute with"))
    # With shear times √3 as a second coordinate, an equivalent stress is the length of a vector.
    varying = complex(weakening * given.amplitude_mpa, weakening * given.shear_amplitude_mpa * _ROOT_3)
    steady = complex(_weighted_mean_stress(given), given.mean_shear_factor * abs(given.mean_shear_mpa) * _ROOT_3)
    equivalent = abs(varying + steady)
    margins = {"proportional": ratio(endurance, equivalent), "amplitude": _amplitude_margin(varying, steady, endurance)}
    peak = math.hypot(
        abs(given.mean_stress_mpa) + given.amplitude_mpa,
        _ROOT_3 * (abs(given.mean_shear_mpa) + given.shear_amplitude_mpa),
    )
    static = None if tensile is None else tensile / peak
    return FatigueMarginOutputs(
        notch_factor=notch,
        endurance_limit_mpa=endurance / weakening,
        equivalent_amplitude_mpa=equivalent,
        proportional_margin=margins["proportional"],
        amplitude_margin=margins["amplitude"],
        static_margin=static,
        adequate=meets(margins[given.overload], given.required_margin)
        and (static is None or meets(static, given.required_static_margin)),
        warnings=[Text("A compressive mean stress helps, but no credit is taken for it.")]
        * (given.mean_stress_mpa < 0),
    )


def _weighted_mean_stress(given: FatigueMarginInputs) -> float:
    if given.mean_stress_mpa <= 0:
        return 0.0
    if given.mean_stress_factor is not None:
        return given.mean_stress_factor * given.mean_stress_mpa
    if given.tensile_strength_mpa is None:
        raise Refusal(
            "mean_stress_factor", Text("is required with a tensile mean stress, unless tensile strength is given")
        )
    return given.specimen_endurance_mpa / given.tensile_strength_mpa * given.mean_stress_mpa


def _amplitude_margin(varying: complex, steady: complex, endurance: float) -> float:
    """The x with |x·varying + steady| = endurance, by the form of the root that does not cancel."""
    size = abs(varying)
    if abs(steady) >= endurance or math.isinf(size):
        return 0.0
    if size == 0:
        return math.inf
    along = ((steady / endurance).conjugate() * (varying / size)).real
    reserve = 1 - (abs(steady) / endurance) ** 2
    return endurance * reserve / (along + math.sqrt(along**2 + reserve)) / size
