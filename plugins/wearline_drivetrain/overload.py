"""drivetrain.overload"""

import math

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from wearline.maths import conditional_life, interference
from wearline.sdk import Inputs, Outputs, Refusal, Text, method
from wearline.sdk.distributions import Distribution
from wearline_drivetrain import slices

LONGEST_LIFE_H = 1e9

_LEAST_PROOF_CHANCE = 1e-6


class OverloadInputs(Inputs):
    peak_load: Distribution = Field(description="The law of the peak in one event, dynamic effects included.")
    strength: Distribution = Field(description="The law of static strength from part to part, in the same unit.")
    events_per_h: float = Field(gt=0, description="The mean number of shocks, jams or emergency stops in an hour.")
    horizon_h: float = Field(gt=0, description="Further running to assess.")
    age_h: float = Field(0, ge=0, description="Hours that this part has already survived under such events.")
    proof_load: float | None = Field(None, description="A load that this very part has borne, outside those hours.")
    survival: float = Field(0.9, gt=0, lt=1, description="The required chance of no failure.")


class OverloadOutputs(Outputs):
    single_event_failure_probability: float = Field(description="The chance that one peak breaks a new, unproved part.")
    reliability: float = Field(description="The chance that this part lasts the horizon.")
    failure_probability: float = Field(description="The chance that it breaks within the horizon.")
    residual_life_h: float = Field(description="Further running at the required survival; none if over 10⁹ h.")


class Risk:
    """The strengths that this part may still have after what it has survived, and how often each is exceeded."""

    def __init__(self, given: OverloadInputs, step: float = interference.FINE_STEP) -> None:
        proof = -math.inf if given.proof_load is None else given.proof_load
        strengths, proved = slices.between(given.strength.law, proof, step=step)
        if proved < _LEAST_PROOF_CHANCE:
            raise Refusal("proof_load", Text("is more than any part of this strength could have borne"))
        self._rates = given.events_per_h * given.peak_load.law.sf(strengths)
        self._weights = interference.grid(step).weights * np.exp(self._log_chances(given.age_h))
        survived = self._weights.sum()
        if not survived >= conditional_life.LEAST_RELIABILITY:
            raise Refusal("age_h", Text("is longer than any part of this strength could have survived such peaks"))
        self._weights /= survived

    def reliability(self, hours: float) -> float:
        return min(1.0, float(self._weights @ np.exp(self._log_chances(hours))))

    def failure_probability(self, hours: float) -> float:
        return min(1.0, abs(float(self._weights @ np.expm1(self._log_chances(hours)))))

    def residual_life_h(self, survival: float) -> float:
        if survival < 0.5:
            return conditional_life.life(self.reliability, survival, longest=LONGEST_LIFE_H)
        return conditional_life.life(
            lambda hours: -self.failure_probability(hours), survival - 1, longest=LONGEST_LIFE_H
        )

    def _log_chances(self, hours: float) -> NDArray[np.float64]:
        with np.errstate(over="ignore"):
            return -hours * self._rates


@method("drivetrain.overload", answers="Risk of sudden failure under peak loads")
def overload(given: OverloadInputs) -> OverloadOutputs:
    """A part keeps the strength s that it was made with, while peaks come independently at a steady mean rate λ. The
    chance of lasting t hours is the mean, over all strengths above any proof load, of

        exp(−λ × t × P(peak > s))

    The reliability and the residual life are conditional on the hours already survived.

    Valid while the strength stays as it was: no cracks, wear or corrosion. The answer rests on the tails of the two
    laws.

    Traps: one event's reliability raised to the number of events gives the part a new strength each time, and
    overstates the risk. The risk falls with age as weak parts drop out, so fitting a new part makes it worse.
    """
    risk = Risk(given)
    return OverloadOutputs(
        single_event_failure_probability=interference.chances(
            given.peak_load.law, given.strength.law
        ).failure_probability,
        reliability=risk.reliability(given.horizon_h),
        failure_probability=risk.failure_probability(given.horizon_h),
        residual_life_h=risk.residual_life_h(given.survival),
    )
