"""Whether a torque limiter holds at work and lets go in a jam."""

import math
from typing import Literal

from pydantic import Field
from pydantic.config import JsonDict
from scipy.special import ndtr

from wearline.maths import normal_margin
from wearline.sdk import Count, Inputs, Refusal, Text, computable, figure, method, needed
from wearline_part._fields import Cv, Positive, PositiveCv
from wearline_part._outcome import IndexOutputs, log_of_indices, outcome

GROOVED_SHEAR_SHARE, PLAIN_SHEAR_SHARE = 0.95, 0.75
LEAST_PROTECTION = 0.9


def _for(*kinds: str) -> JsonDict:
    return {"when": {"kind": list(kinds)}}


class ClutchInputs(Inputs):
    kind: Literal["shear-pin", "friction", "ball", "tested"] = Field(
        description="How it lets go; tested, if its release torque is known."
    )
    torque_nm: Positive = Field(description="The working torque.")
    torque_cv: Cv = Field(description="The scatter of the working torque.")
    damage_torque_nm: Positive | None = Field(None, description="The torque that damages the machine.")
    damage_torque_cv: Cv = Field(0, description="The scatter of the damaging torque.")
    radius_mm: Positive | None = Field(
        None,
        description="From the axis to the pins, the middle of the faces or the ball centres.",
        json_schema_extra=_for("shear-pin", "friction", "ball"),
    )
    pin_diameter_mm: Positive | None = Field(
        None, description="At the shear plane.", json_schema_extra=_for("shear-pin")
    )
    tensile_strength_mpa: Positive | None = Field(
        None, description="The pins' mean tensile strength.", json_schema_extra=_for("shear-pin")
    )
    pins: Count = Field(1, ge=1, le=1000, description="Shear planes in all.", json_schema_extra=_for("shear-pin"))
    grooved: bool = Field(False, description="A groove marks the shear plane.", json_schema_extra=_for("shear-pin"))
    strength_cv: PositiveCv = Field(0.07, description="Of the pins' strength.", json_schema_extra=_for("shear-pin"))
    spring_force_n: Positive | None = Field(
        None, description="The axial force of all the springs.", json_schema_extra=_for("friction", "ball")
    )
    friction: Positive | None = Field(
        None, description="The mean coefficient of friction.", json_schema_extra=_for("friction", "ball")
    )
    friction_cv: PositiveCv | None = Field(
        None, description="The scatter of the friction.", json_schema_extra=_for("friction", "ball")
    )
    friction_faces: Count = Field(
        1, ge=1, le=1000, description="The pairs of faces that rub.", json_schema_extra=_for("friction")
    )
    ramp_angle_deg: float | None = Field(
        None, gt=0, le=80, description="Between the flank of a seat and the axis.", json_schema_extra=_for("ball")
    )
    spline_diameter_mm: Positive | None = Field(
        None, description="The mean diameter of the sliding spline.", json_schema_extra=_for("ball")
    )
    release_torque_nm: Positive | None = Field(
        None, description="From trip tests, or from the maker.", json_schema_extra=_for("tested")
    )
    release_cv: PositiveCv | None = Field(
        None, description="The scatter of the release torque.", json_schema_extra=_for("tested")
    )

    def values(self, *names: str) -> list[float]:
        return [needed(self, name, Text("for the kind {kind}", kind=self.kind)) for name in names]


class ClutchOutputs(IndexOutputs):
    release_torque_nm: float = Field(description="The mean torque at which it lets go.")
    release_cv: float = Field(description="The scatter of that torque.")
    protection_index: float | None = Field(description="The margin from release to damage, in standard deviations.")
    protection_probability: float | None = Field(description="The chance that it lets go before damage is done.")


@method("part.safety-clutch", answers="Does a torque limiter hold, and release?")
def safety_clutch(given: ClutchInputs) -> ClutchOutputs:
    """The release torque T, in N·m at a radius R in mm, with spring force F and friction f:

        shear pin:  pins·(π·d²/4)·c·tensile strength·R/1000, where c is 0.95 if grooved, else 0.75
        friction:   F·f·R·faces/1000
        ball:       F·R/(1000·g), where g = tan(ramp angle − arctan f) − 2R·f/spline diameter

    Its cv is that of the pins' strength or of the friction, carried through g for balls. The reliability is the
    chance that T exceeds the working torque, so that there is no false trip. The protection is the chance that the
    damaging torque exceeds T.

    Valid for normal scatter and one overload. Frequent trips mean that the working torque is higher than was thought.

    Traps: a stronger pin or spring raises the reliability and lowers the protection, so always read both.
    """
    release, release_cv = _RELEASES[given.kind](given)
    safety_factor = computable(release, "radius_mm") / given.torque_nm
    index = normal_margin.index(safety_factor, release_cv, given.torque_cv)
    protection_index = protection = None
    warnings = []
    if given.damage_torque_nm:
        protection_index = normal_margin.index(given.damage_torque_nm / release, given.damage_torque_cv, release_cv)
        if (protection := float(ndtr(protection_index))) < LEAST_PROTECTION:
            warnings.append(
                Text(
                    "The chance that it lets go before the machine is damaged is only {protection}.",
                    protection=figure(protection),
                )
            )
    return ClutchOutputs(
        release_torque_nm=release,
        release_cv=release_cv,
        safety_factor=safety_factor,
        reliability_index=index,
        protection_index=protection_index,
        protection_probability=protection,
        **outcome(log_of_indices(index), warnings),
    )


def _shear_pin(given: ClutchInputs) -> tuple[float, float]:
    radius, diameter, strength = given.values("radius_mm", "pin_diameter_mm", "tensile_strength_mpa")
    shear_strength = strength * (GROOVED_SHEAR_SHARE if given.grooved else PLAIN_SHEAR_SHARE)
    return given.pins * math.pi * diameter**2 / 4 * shear_strength * radius / 1000, given.strength_cv


def _friction(given: ClutchInputs) -> tuple[float, float]:
    radius, force, friction, cv = given.values("radius_mm", "spring_force_n", "friction", "friction_cv")
    return force * friction * radius * given.friction_faces / 1000, cv


def _ball(given: ClutchInputs) -> tuple[float, float]:
    radius, force, friction, cv = given.values("radius_mm", "spring_force_n", "friction", "friction_cv")
    angle, spline = given.values("ramp_angle_deg", "spline_diameter_mm")
    ramp, leverage = math.tan(math.radians(angle) - math.atan(friction)), 2 * radius / spline
    thrust = ramp - leverage * friction
    if thrust <= 0:
        raise Refusal("ramp_angle_deg", Text("is too small for this friction: the clutch locks, and never trips"))
    return force * radius / (1000 * thrust), friction * cv * ((1 + ramp**2) / (1 + friction**2) + leverage) / thrust


def _tested(given: ClutchInputs) -> tuple[float, float]:
    torque, cv = given.values("release_torque_nm", "release_cv")
    return torque, cv


_RELEASES = {"shear-pin": _shear_pin, "friction": _friction, "ball": _ball, "tested": _tested}
