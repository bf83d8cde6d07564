"""`wear.power-law`: the life of one part, from one measurement or a known coefficient."""

from pydantic import Field

from wearline.maths import power_law
from wearline.sdk import Inputs, Outputs, Refusal, Text, all_or_none, exceeds, method
from wearline_wear.fields import GrowthExponent, WearLimit


class PowerLawInputs(Inputs):
    wear_limit_mm: WearLimit
    growth_exponent: GrowthExponent = 1
    running_in_wear_mm: float = Field(0, ge=0, description="Wear taken at once while bedding in, part of the limit.")
    age: float = Field(0, ge=0, description="The present age, in any unit.")
    measured_wear_mm: float | None = Field(None, description="All the wear found at that age.")
    coefficient: float | None = Field(
        None, gt=0, description="In place of a measurement: mm of wear over age to the exponent, from like parts."
    )
    horizon: float | None = Field(None, gt=0, description="The running until the next chance to replace the part.")
    hardness_hv: float | None = Field(None, gt=0, description="The Vickers hardness of this part.")
    new_hardness_hv: float | None = Field(None, gt=0, description="That of another material to compare it with.")


class PowerLawOutputs(Outputs):
    coefficient: float | None = Field(description="Wear after running-in, in mm, over age to the exponent.")
    wear_now_mm: float | None = Field(description="The wear at the present age.")
    wear_rate: float | None = Field(description="The present rate, in mm for each unit of age.")
    life: float | None = Field(description="The age at the limit: a central estimate with no margin.")
    residual_life: float | None = Field(description="What is left of that life.")
    wear_at_horizon_mm: float | None = Field(description="The wear at the next chance to replace the part.")
    lasts_to_horizon: bool | None = Field(description="Whether that wear is within the limit.")
    permissible_wear_mm: float | None = Field(description="The most wear today that still lasts until then.")
    life_with_new_hardness: float | None = Field(description="The life from new in the other material.")


@method("wear.power-law", answers="Life of one part from one measurement")
def wear_power_law(given: PowerLawInputs) -> PowerLawOutputs:
    """With b the running-in wear, k the exponent and L the limit, wear at age t is

        U(t) = b + a·t^k, where a measurement gives a = (measured − b)/t^k
        life T = ((L − b)/a)^(1/k)
        permissible wear today, to last Δ more = b + (L − b)·(t/(t + Δ))^k
        life in another material = T·(new hardness/hardness)^(1/k)

    Valid for steady wear whose exponent is known, not for seizure or surface fatigue. The hardness rule holds against
    an abrasive, for pure metals and unhardened steels. With repeated readings use wear.trend, which gives a band.

    Traps: the life has no margin, and about half of such parts fall short of it. The limit over the present rate is the
    life only at a steady rate with no running-in. Leaving out a real running-in shortens a life worked out from a
    measurement, but lengthens one from a given coefficient.
    """
    bedding, exponent, age = given.running_in_wear_mm, given.growth_exponent, given.age
    known_wear, known_age = _known_point(given)
    allowance = given.wear_limit_mm - bedding

    def grown(at: float) -> float:
        return power_law.damage_at(at, damage=known_wear, age=known_age, exponent=exponent)

    life = power_law.age_at(allowance, damage=known_wear, age=known_age, exponent=exponent)
    wear_now, warnings = bedding + grown(age), []
    if not exceeds(given.wear_limit_mm, wear_now):
        warnings.append(Text("The wear has already reached its limit."))
    if given.measured_wear_mm is not None and exceeds(allowance / 10, known_wear):
        warnings.append(
            Text("Less than a tenth of the allowance is used, so a small error of measurement is a large one.")
        )

    wear_then = lasts = permissible = harder_life = None
    if given.horizon is not None:
        wear_then = bedding + grown(age + given.horizon)
        lasts = not exceeds(wear_then, given.wear_limit_mm)
        permissible = bedding + power_law.damage_at(age, damage=allowance, age=age + given.horizon, exponent=exponent)
    if hardnesses := all_or_none(given, "hardness_hv", "new_hardness_hv"):
        hardness, new_hardness = hardnesses
        harder_life = power_law.age_at(new_hardness, damage=hardness, age=life, exponent=exponent)
        warnings.append(Text("The hardness rule is for pure metals and unhardened steels: heat treatment gains less."))
    return PowerLawOutputs(
        coefficient=grown(1),
        wear_now_mm=wear_now,
        wear_rate=exponent * grown(age) / age if age else None,
        life=life,
        residual_life=max(0, life - age),
        wear_at_horizon_mm=wear_then,
        lasts_to_horizon=lasts,
        permissible_wear_mm=permissible,
        life_with_new_hardness=harder_life,
        warnings=warnings,
    )


def _known_point(given: PowerLawInputs) -> tuple[float, float]:
    """Some wear after running-in, and the age at which the part has it."""
    if not exceeds(given.wear_limit_mm, given.running_in_wear_mm) and given.running_in_wear_mm > 0:
        raise Refusal("running_in_wear_mm", Text("must be less than wear_limit_mm"))
    if given.coefficient is not None and given.measured_wear_mm is None:
        return given.coefficient, 1
    if given.coefficient is not None or given.measured_wear_mm is None:
        raise Refusal("measured_wear_mm", Text("give either this or coefficient, and not both"))
    if not exceeds(given.measured_wear_mm, given.running_in_wear_mm):
        raise Refusal("measured_wear_mm", Text("must be more than the running-in wear, or there is no rate to go on"))
    if given.age == 0:
        raise Refusal("age", Text("must be above 0 with a measurement"))
    return given.measured_wear_mm - given.running_in_wear_mm, given.age
