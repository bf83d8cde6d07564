"""drivetrain.load-spectrum"""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from pydantic import Field

from wearline.maths import distributions, duty_moments, interference
from wearline.maths.arithmetic import exp
from wearline.sdk import Inputs, Outputs, Refusal, Text, figure, method
from wearline.sdk.distributions import Distribution
from wearline_drivetrain import slices

_LogMoment = Callable[[float], float]
_NOTABLE_SHARE = 0.001


class LoadStep(Inputs):
    load: float = Field(ge=0, description="The load, in any one unit.")
    duration: float = Field(ge=0, description="The time or share of time at this load, in any one unit.")
    speed_rpm: float = Field(1, ge=0, description="The speed at this load. Leave every row blank if it never changes.")


class LoadSpectrumInputs(Inputs):
    duty: duty_moments.StandardDuty | None = Field(
        None, description="A standard duty. Give this, or steps, or a distribution."
    )
    steps: list[LoadStep] | None = Field(None, max_length=100_000, description="A histogram of the load.")
    distribution: Distribution | None = Field(None, description="The law of the load, over cycles.")
    max_load: float | None = Field(
        None, gt=0, description="The reference load. A distribution needs it; for steps it is the largest if blank."
    )
    fatigue_exponent: float = Field(gt=0, description="m in stress^m × cycles = constant.")
    stress_law: duty_moments.StressLaw = Field(
        "proportional", description="Whether stress follows the load or, at a contact, its square root."
    )
    cycles: float | None = Field(None, gt=0, description="The number of cycles at all loads together.")


class LoadSpectrumOutputs(Outputs):
    moment_order: float = Field(description="The power k of the load with which damage grows.")
    damage_coefficient: float = Field(description="The share of the cycles that, at full load, would harm as much.")
    equivalent_load_factor: float = Field(
        description="The share of full load that, in every cycle, would harm as much."
    )
    mean_load_fraction: float = Field(description="The mean load over the reference load.")
    equivalent_load: float | None = Field(description="The steady load that does the same damage.")
    equivalent_cycles: float | None = Field(description="The cycles at full load that do the same damage.")
    share_above_max: float = Field(description="The share of a distribution above the reference load, left out.")


@method("drivetrain.load-spectrum", answers="A varying load as one damage coefficient")
def load_spectrum(given: LoadSpectrumInputs) -> LoadSpectrumOutputs:
    """With k the fatigue exponent, or half of it for contact stress:

        damage coefficient = mean of (load / reference load)^k        equivalent load factor = coefficient^(1/k)

    Steps are weighted by duration × speed. A distribution is integrated from 0 to the reference load, and is not
    scaled up for what lies outside. The standard duties are Beta(6.8, 2) for heavy, uniform for medium-uniform,
    Beta(2.2, 3) for light, Beta(1.8, 4) for very-light, and for medium-normal a normal law of mean 0.5 and sd 0.19
    that is not cut at 1.

    Valid for a linear damage sum on a curve with one slope, so that small loads count too.

    Traps: apply the coefficient to the cycles or the factor to the load; using both takes the credit twice. Where
    speed varies, a histogram by time needs its speeds.
    """
    if [given.duty, given.steps, given.distribution].count(None) != 2:
        raise Refusal("duty", Text("give exactly one of duty, steps and distribution"))
    reference, above = given.max_load, 0.0
    log_moment: _LogMoment
    if given.steps is not None:
        log_moment, reference = _of_steps(given.steps, reference)
    elif given.distribution is not None:
        log_moment, above = _of_law(given.distribution.law, reference)
    else:
        log_moment = partial(duty_moments.log_standard, given.duty or "constant")

    order = duty_moments.moment_order(given.fatigue_exponent, given.stress_law)
    log_coefficient = log_moment(order)
    coefficient, factor = exp(log_coefficient), exp(log_coefficient / order)
    warnings = []
    if above > _NOTABLE_SHARE:
        share = figure(100 * above, "%")
        warnings.append(
            Text("{share} of the loads exceed the reference load and are left out. They can do much harm.", share=share)
        )
    return LoadSpectrumOutputs(
        moment_order=order,
        damage_coefficient=coefficient,
        equivalent_load_factor=factor,
        mean_load_fraction=exp(log_moment(1)),
        equivalent_load=reference and reference * factor,
        equivalent_cycles=given.cycles and given.cycles * coefficient,
        share_above_max=above,
        warnings=warnings,
    )


def _of_steps(steps: Sequence[LoadStep], reference: float | None) -> tuple[_LogMoment, float]:
    run = [step for step in steps if step.duration and step.speed_rpm]
    if not any(step.load for step in run):
        raise Refusal("steps", Text("need a row whose load, duration and speed are all above 0"))
    largest = max(step.load for step in steps)
    reference = reference or largest
    if reference < largest:
        raise Refusal("max_load", Text("should be at least the largest step, {largest:g}", largest=largest))
    log_weights = [math.log(step.duration) + math.log(step.speed_rpm) for step in run]
    return partial(duty_moments.log_of_steps, [step.load / reference for step in run], log_weights), reference


def _of_law(law: distributions.Law, reference: float | None) -> tuple[_LogMoment, float]:
    if reference is None:
        raise Refusal("max_load", Text("is required with a distribution"))
    above = law.sf(reference)
    if round(above, 12) > 0.5:
        raise Refusal("max_load", Text("has more than half of the distribution above it"))
    loads, share = slices.between(law, 0.0, reference)
    log_share, log_weights = math.log(share) if share else -math.inf, np.log(interference.grid().weights)
    return lambda order: log_share + duty_moments.log_of_steps(loads / reference, log_weights, order), above
