"""`wear.single-inspection`: the life of a batch of like parts, from one inspection."""

import math
import statistics
from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import Field
from scipy import special

from wearline.maths import power_law
from wearline.sdk import Inputs, Outputs, Refusal, Text, exceeds, method, needed
from wearline_wear.fields import GrowthExponent, SamplingAllowance, ShareSurviving, Surface, WearLimit

MAX_PARTS = 100_000


class SingleInspectionInputs(Inputs):
    measured_sizes_mm: list[Annotated[float, Field(gt=0)]] | None = Field(
        None, min_length=3, max_length=MAX_PARTS, description="The size of each part, at its worst section."
    )
    nominal_size_mm: float | None = Field(None, gt=0, description="The size when new. Needed with the sizes.")
    surface: Surface = "outer"
    wear_mm: list[Annotated[float, Field(ge=0)]] | None = Field(
        None, min_length=3, max_length=MAX_PARTS, description="The wear of each part, in place of the sizes."
    )
    age: float = Field(gt=0, description="The age of the parts at the inspection, in any unit.")
    wear_limit_mm: WearLimit
    growth_exponent: GrowthExponent
    survival: ShareSurviving = 0.9
    ages: list[Annotated[float, Field(ge=0)]] = Field(
        default_factory=list, max_length=10_000, description="Ages at which to give the reliability."
    )
    sampling_allowance: SamplingAllowance = True


class SingleInspectionOutputs(Outputs):
    count: int = Field(description="How many values were given.")
    mean_wear_mm: float = Field(description="Their mean wear.")
    sd_wear_mm: float = Field(description="The standard deviation of their wear.")
    wear_cv: float = Field(description="That standard deviation over the mean.")
    mean_coefficient: float | None = Field(description="The mean wear over age to the growth exponent.")
    sd_coefficient: float | None = Field(description="The standard deviation over age to the growth exponent.")
    median_life: float | None = Field(description="The age by which half the parts are worn out.")
    life_at_survival: float | None = Field(description="The age that the required share of the parts reaches.")
    residual_life: float | None = Field(description="What is left of that life after the inspection.")
    worst_residual_life: float | None = Field(description="The life left to the most worn part that was measured.")
    reliability_at_age: float = Field(description="The share of parts not worn out at the inspection.")
    reliability_at_ages: list[float] = Field(description="The share not worn out at each of the ages asked for.")


@dataclass(frozen=True)
class BatchWear:
    """The wear of a batch: normal across its parts, with a mean and a spread that grow together."""

    given: SingleInspectionInputs
    wear: list[float]
    mean: float
    sd: float

    @classmethod
    def of(cls, given: SingleInspectionInputs) -> Self:
        wear = _wear(given)
        return cls(given, wear, statistics.mean(wear), statistics.stdev(wear))

    @property
    def spread(self) -> float:
        return self.sd * math.sqrt(1 + 1 / len(self.wear)) if self.given.sampling_allowance else self.sd

    def wear_at_survival(self, survival: float) -> float:
        """The wear at the inspection that this share of the parts is within."""
        student = self.given.sampling_allowance
        score = special.stdtrit(len(self.wear) - 1, survival) if student else special.ndtri(survival)
        return self.mean + float(score) * self.spread

    def life_of(self, wear: float) -> float:
        given = self.given
        return power_law.age_at(given.wear_limit_mm, damage=max(wear, 0), age=given.age, exponent=given.growth_exponent)

    def reliability(self, age: float) -> float:
        given = self.given
        if self.spread == 0:
            worn = power_law.damage_at(age, damage=self.mean, age=given.age, exponent=given.growth_exponent)
            return float(age == 0 or exceeds(given.wear_limit_mm, worn))
        # The wear at the inspection that would just reach the limit at this age.
        allowed = power_law.damage_at(given.age, damage=given.wear_limit_mm, age=age, exponent=given.growth_exponent)
        score = (allowed - self.mean) / self.sd * (self.sd / self.spread)
        if math.isnan(score):
            return 1.0
        return float(special.stdtr(len(self.wear) - 1, score) if given.sampling_allowance else special.ndtr(score))


@method("wear.single-inspection", answers="Life of a batch from one inspection")
def single_inspection(given: SingleInspectionInputs) -> SingleInspectionOutputs:
    """From n parts of age t₀, take the mean m and standard deviation s of their wear. Both are taken to grow by
    g = (t/t₀)^k, with wear normal across the parts. With L the limit:

        R(t) = F((L − m·g) / (s′·g))
        T(u) = t₀·(L/u)^(1/k), the age at which a part now worn by u reaches L
        life at survival = T(m + s′·F⁻¹(survival))

    F is Student's law with n − 1 degrees of freedom and s′ = s·√(1 + 1/n). Without the sampling allowance F is the
    normal law and s′ = s.

    Valid for three or more like parts of one age, in steady wear whose exponent is known. It does not describe seizure
    or surface fatigue. Where each part has been measured more than once, wear.trend needs no exponent.

    Traps: give one value for each part, from its worst section, since that is where it fails. Wear and limit must
    both be on the diameter or both on the radius. Survival is a share of the parts, not the chance that a whole chain
    has no worn pin. R levels off above zero, so there is no mean life. Without the allowance, a life worked out from
    a few parts is too long.
    """
    batch = BatchWear.of(given)
    life, median = batch.life_of(batch.wear_at_survival(given.survival)), batch.life_of(batch.mean)
    mean_coefficient, sd_coefficient = (
        power_law.damage_at(1, damage=wear, age=given.age, exponent=given.growth_exponent)
        for wear in (batch.mean, batch.sd)
    )
    return SingleInspectionOutputs(
        count=len(batch.wear),
        mean_wear_mm=batch.mean,
        sd_wear_mm=batch.sd,
        wear_cv=batch.sd / batch.mean,
        mean_coefficient=mean_coefficient,
        sd_coefficient=sd_coefficient,
        median_life=median,
        life_at_survival=life,
        residual_life=max(0, life - given.age),
        worst_residual_life=max(0, batch.life_of(max(batch.wear)) - given.age),
        reliability_at_age=batch.reliability(given.age),
        reliability_at_ages=[batch.reliability(age) for age in given.ages],
        warnings=_warnings(batch, median),
    )


def _wear(given: SingleInspectionInputs) -> list[float]:
    if given.wear_mm is not None and given.measured_sizes_mm is None:
        name, wear = "wear_mm", given.wear_mm
    elif given.measured_sizes_mm is not None and given.wear_mm is None:
        nominal = needed(given, "nominal_size_mm", Text("with measured_sizes_mm"))
        sign = 1 if given.surface == "inner" else -1
        name, wear = "measured_sizes_mm", [sign * (size - nominal) for size in given.measured_sizes_mm]
    else:
        raise Refusal("wear_mm", Text("give either this or measured_sizes_mm, and not both"))
    if exceeds(0, min(wear)):
        place = wear.index(min(wear)) + 1
        raise Refusal(
            name, Text("item {place} shows negative wear: check the surface and the nominal size", place=place)
        )
    if not exceeds(max(wear), 0):
        raise Refusal(name, Text("shows no wear at all, so there is no rate to go on"))
    return [max(0.0, one) for one in wear]


def _warnings(batch: BatchWear, median: float) -> list[str]:
    given = batch.given
    warnings: list[str] = []
    if len(batch.wear) < 10:
        warnings.append(
            Text("Only {count} values were measured; ten or more give a surer spread.", count=len(batch.wear))
        )
    if exceeds(batch.sd / batch.mean, 0.4):
        warnings.append(Text("The wear varies by more than 40 % of its mean, which the normal law fits badly."))
    if not exceeds(given.wear_limit_mm, max(batch.wear)):
        warnings.append(Text("At least one part has already reached the limit of wear."))
    if exceeds(median, 3 * given.age):
        warnings.append(
            Text("The median life is over three times the age, so it rests heavily on the growth exponent.")
        )
    return warnings
