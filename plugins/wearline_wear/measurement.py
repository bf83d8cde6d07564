"""`wear.measurement`: linear wear, its rate and its intensity, from what was measured."""

import math
from typing import Any, Literal

from pydantic import Field

from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, exceeds, method, needed

_VICKERS_DIAGONAL_PER_DEPTH = 2 * math.sqrt(2) * math.tan(math.radians(68))


def _for(*techniques: str, **others: list[str]) -> dict[str, Any]:
    return {"when": {"technique": list(techniques), **others}}


_LENGTHS, _OIL = _for("dimension", "crescent", "indentation"), _for("oil")


class MeasurementInputs(Inputs):
    technique: Literal["dimension", "crescent", "indentation", "mass", "oil"] = Field(
        description="What was measured: a size, a crescent cut, a Vickers indentation, the mass, or iron in the oil."
    )
    before_mm: float | None = Field(
        None, gt=0, description="The size, the cut's length or the diagonal at first.", json_schema_extra=_LENGTHS
    )
    after_mm: float | None = Field(None, gt=0, description="The same after running.", json_schema_extra=_LENGTHS)
    surface: Literal["outer", "inner", "flat"] = Field(
        "flat",
        description="Outer is convex and inner concave. A cut along a cylinder's axis is flat.",
        json_schema_extra=_for("dimension", "crescent"),
    )
    worn_sides: Count = Field(
        1, ge=1, le=2, description="2 gives one side's wear from a diameter.", json_schema_extra=_for("dimension")
    )
    cutter_radius_mm: float | None = Field(
        None, gt=0, description="The radius swept by the cutter.", json_schema_extra=_for("crescent")
    )
    surface_radius_mm: float | None = Field(
        None,
        gt=0,
        description="The radius of the worn surface.",
        json_schema_extra=_for("crescent", surface=["outer", "inner"]),
    )
    mass_before_g: float | None = Field(
        None, gt=0, description="The mass of the cleaned part at first.", json_schema_extra=_for("mass")
    )
    mass_after_g: float | None = Field(
        None, gt=0, description="Its mass after running.", json_schema_extra=_for("mass")
    )
    iron_before_ppm: float = Field(0, ge=0, description="Iron in the first oil sample.", json_schema_extra=_OIL)
    iron_after_ppm: float | None = Field(None, ge=0, description="Iron in the second sample.", json_schema_extra=_OIL)
    oil_mass_kg: float | None = Field(None, gt=0, description="The oil in the system.", json_schema_extra=_OIL)
    oil_added_kg: float = Field(0, ge=0, description="Fresh oil topped up between the samples.", json_schema_extra=_OIL)
    filter_iron_g: float = Field(0, ge=0, description="Iron caught in filters and on plugs.", json_schema_extra=_OIL)
    iron_fraction: float = Field(1, gt=0, le=1, description="Iron's share of the worn alloy.", json_schema_extra=_OIL)
    worn_area_mm2: float | None = Field(
        None, gt=0, description="The area over which the mass was lost.", json_schema_extra=_for("mass", "oil")
    )
    density_kg_m3: float = Field(
        7850, gt=0, description="The density of the worn material.", json_schema_extra=_for("mass", "oil")
    )
    duration_h: float | None = Field(None, gt=0, description="The running between the two measurements.")
    sliding_distance_m: float | None = Field(None, gt=0, description="The sliding between the two measurements.")


class MeasurementOutputs(Outputs):
    wear_um: float | None = Field(description="The linear wear between the two measurements.")
    mass_loss_g: float | None = Field(description="The mass worn away.")
    wear_rate_um_per_h: float | None = Field(
        description="Normal oxidative wear runs at 0.1 to 0.5, hot scuffing at 5 to 15, cold seizure at 10 to 15."
    )
    wear_intensity: float | None = Field(description="The depth worn over the distance slid, with no unit.")


@method("wear.measurement", answers="Linear wear from a raw measurement")
def measurement(given: MeasurementInputs) -> MeasurementOutputs:
    """Linear wear is the depth lost at right angles to the rubbing surface.

        dimension     the change of size over the number of worn sides
        crescent      h(before) − h(after), where h(l) = sag(r, l) ± sag(R, l) and sag(q, l) = q − √(q² − l²/4):
                      r is the cutter's radius and R the surface's, added if convex and taken away if concave
        indentation   the change of diagonal over 2·√2·tan 68°, which is about 7
        mass          G = the mass lost
        oil           G = (((c₁ − c₀)·oil + added·(c₀ + c₁)/2)/1000 + filter iron)/iron fraction

    A mass G becomes a depth over the worn area and the density. The rate is wear over running time, and the intensity
    is wear over sliding distance.

    Valid for the wear between the two measurements: add what came before to get the wear from new. A crescent cut
    resolves 0.5 to 2 µm.

    Traps: polish off the bulge around an indentation before the first reading. Mass and oil give an average, which
    hides a groove. Oil mixes all the iron parts on its circuit, and the samples must not straddle an oil change.
    """
    loss_g, wear_um, warnings = None, None, []
    if given.technique in ("mass", "oil"):
        loss_g = _weighed_loss_g(given) if given.technique == "mass" else _loss_in_oil_g(given)
        if given.worn_area_mm2 is not None:
            wear_um = loss_g * 1e9 / given.density_kg_m3 / given.worn_area_mm2
    else:
        wear_um = 1000 * _depth_mm(given)
        if given.technique == "crescent" and exceeds(2, wear_um):
            warnings.append(Text("The wear is under 2 µm, which a crescent cut can barely resolve."))

    rate = intensity = None
    if wear_um is not None and given.duration_h is not None:
        rate = wear_um / given.duration_h
    if wear_um is not None and given.sliding_distance_m is not None:
        intensity = wear_um * 1e-6 / given.sliding_distance_m
        if intensity and (exceeds(1, intensity / 1e-14) or exceeds(intensity / 1e-3, 1)):
            warnings.append(Text("The intensity is outside the known range of 1e-14 to 1e-3: check the units."))
    return MeasurementOutputs(
        wear_um=wear_um, mass_loss_g=loss_g, wear_rate_um_per_h=rate, wear_intensity=intensity, warnings=warnings
    )


def _needed(given: MeasurementInputs, name: str) -> float:
    return needed(given, name, Text("for the {technique} technique", technique=given.technique))


def _not_negative(wear: float, name: str) -> float:
    if exceeds(0, wear):
        raise Refusal(name, Text("gives negative wear: check which measurement came first"))
    if math.isnan(wear):
        raise Refusal(name, Text("is too large to compute with"))
    return max(0.0, wear)


def _depth_mm(given: MeasurementInputs) -> float:
    before, after = _needed(given, "before_mm"), _needed(given, "after_mm")
    if given.technique == "crescent":
        return _crescent_wear_mm(given, before, after)
    if given.technique == "indentation":
        return _not_negative(before - after, "after_mm") / _VICKERS_DIAGONAL_PER_DEPTH
    return _not_negative(after - before if given.surface == "inner" else before - after, "after_mm") / given.worn_sides


def _crescent_wear_mm(given: MeasurementInputs, before: float, after: float) -> float:
    cutter = _needed(given, "cutter_radius_mm")
    surface = math.inf if given.surface == "flat" else _needed(given, "surface_radius_mm")
    if given.surface == "inner" and not exceeds(surface, cutter):
        raise Refusal("surface_radius_mm", Text("must be more than the cutter's radius on an inner surface"))
    if not exceeds(2 * min(cutter, surface), before):
        raise Refusal("before_mm", Text("must be less than the diameters of the cutter and of the surface"))
    after = before - _not_negative(before - after, "after_mm") if after > before else after
    sign = -1 if given.surface == "inner" else 1
    first, second = (_sag(cutter, length) + sign * _sag(surface, length) for length in (before, after))
    return max(0.0, first - second)


def _sag(radius: float, chord: float) -> float:
    """radius − √(radius² − chord²/4), in a form that keeps its digits for a short chord."""
    sine = chord / 2 / radius
    return chord / 2 * sine / (1 + math.sqrt(1 - sine**2))


def _weighed_loss_g(given: MeasurementInputs) -> float:
    return _not_negative(_needed(given, "mass_before_g") - _needed(given, "mass_after_g"), "mass_after_g")


def _loss_in_oil_g(given: MeasurementInputs) -> float:
    before, after, oil_kg = given.iron_before_ppm, _needed(given, "iron_after_ppm"), _needed(given, "oil_mass_kg")
    # The oil that the top-ups replaced left at the mean concentration.
    iron_mg = (after - before) * oil_kg + given.oil_added_kg * (before / 2 + after / 2)
    return _not_negative(iron_mg / 1000 + given.filter_iron_g, "iron_after_ppm") / given.iron_fraction
