"""The cheapest age for a planned replacement."""

import math
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from pydantic import Field

from wearline.maths import conditional_life
from wearline.maths.arithmetic import exp
from wearline.sdk import Inputs, Outputs, Refusal, Text, method
from wearline.sdk.distributions import Distribution
from wearline_life._fields import new_part
from wearline_life.lives import Floats

_LEAST_SAVING = 0.001
_LAST_RELIABILITY = 1e-6


class ReplacementInputs(Inputs):
    distribution: Distribution = Field(description="The life distribution of a new part.")
    planned_cost: float = Field(gt=0, description="The whole cost of a planned replacement.")
    failure_cost: float = Field(gt=0, description="The whole cost of a failure, with damage and lost output.")
    policy: Literal["age", "minimal-repair"] = Field(
        "age", description="`age`: a failed part is replaced. `minimal-repair`: it is patched, and stays as old."
    )
    age: float = Field(0, ge=0, description="The age of the part now.")


class ReplacementOutputs(Outputs):
    worthwhile: bool = Field(description="Whether planned replacement saves money.")
    replacement_age: float | None = Field(None, description="The age at which to replace.")
    time_to_replacement: float | None = Field(None, description="The running left until then.")
    reliability: float | None = Field(None, description="The chance that a new part gets there with no failure.")
    cost_rate: float | None = Field(None, description="The long-run cost per unit of age, if the advice is followed.")
    run_to_failure_cost_rate: float | None = Field(None, description="The same with no planned replacement.")
    saving: float | None = Field(None, description="The share of that cost which planned replacement saves.")


class Optimum(NamedTuple):
    age: float | None
    """None if it is cheaper to run to failure."""
    cost_rate: float
    run_to_failure_cost_rate: float
    saving: float


@method("life.replacement-age", answers="Cheapest age for a planned replacement")
def replacement_age(given: ReplacementInputs) -> ReplacementOutputs:
    """Replacing at failure or at age T, whichever is first, costs C(T) = [cp·R(T) + cf·(1 − R(T))]/∫R dt per unit of
    age, where cp and cf are the planned and the failure cost and the integral runs from 0 to T. Running to failure
    costs cf over the mean life. The whole range of T is scanned, and a saving under 0.1 % is not worth having.

    With minimal repair and a Weibull shape b above 1, the best interval holds H = cp/(cf·(b − 1)) failures on
    average. So T = scale·H^(1/b), and the cost per unit of age is (cp + cf·H)/T.

    Valid over many replacements, with steady costs and no discounting.

    Traps: the cost is spread over the mean length of a cycle, which is less than T. The minimum is shallow, so a
    nearby shutdown does nearly as well. Never let cost set the interval of a part whose failure can hurt someone.
    """
    if given.policy == "minimal-repair":
        return _with_minimal_repair(given)
    part = new_part(given.distribution.law)
    best = cheapest_age(part, given.planned_cost, given.failure_cost)
    return ReplacementOutputs(
        worthwhile=best.age is not None,
        replacement_age=best.age,
        time_to_replacement=None if best.age is None else max(best.age - given.age, 0),
        reliability=None if best.age is None else part.chances(best.age)[0],
        cost_rate=best.cost_rate,
        run_to_failure_cost_rate=best.run_to_failure_cost_rate,
        saving=best.saving,
        warnings=[why_not(given.planned_cost, given.failure_cost)] if best.age is None else [],
    )


def why_not(planned_cost: float, failure_cost: float) -> str:
    if failure_cost <= planned_cost:
        return Text("Planned replacement does not pay: a failure costs no more than a planned change.")
    return Text(
        "Planned replacement does not pay: the failure rate does not rise enough with age "
        "for the difference between the two costs."
    )


@lru_cache(maxsize=256)
def cheapest_age(part: conditional_life.Survivor, planned_cost: float, failure_cost: float) -> Optimum:
    """For parts that all start as `part` does."""
    mean, ratio = part.mean(), planned_cost / failure_cost
    if mean == 0 or ratio < 1e-290:
        raise Refusal("distribution" if mean == 0 else "planned_cost", Text("is too small to compute with"))
    run_to_failure = Optimum(None, failure_cost / mean, failure_cost / mean, 0.0)
    if ratio >= 1 or math.isinf(mean):
        return run_to_failure
    hazards = np.geomspace(min(1e-12, 1e-5 * ratio), -math.log(_LAST_RELIABILITY), 500)
    ages = np.concatenate([part.lives_at_hazards(hazards), part.cuts()])
    ages = np.unique(ages[(ages > 0) & (ages <= min(ages[len(hazards) - 1], 1e308))])
    if not len(ages):
        return run_to_failure
    for _ in range(4):
        rates = cost_rates(part, ages, ratio, 1.0)
        best = int(np.argmin(rates))
        age, rate = float(ages[best]), float(rates[best])
        ages = np.union1d(ages, np.geomspace(ages[max(best - 1, 0)], ages[min(best + 1, len(ages) - 1)], 40)[1:-1])
    saving = 1 - rate * mean
    return Optimum(age, rate * failure_cost, failure_cost / mean, saving) if saving >= _LEAST_SAVING else run_to_failure


def cost_rates(part: conditional_life.Survivor, ages: Floats, planned_cost: float, failure_cost: float) -> Floats:
    """C(T) at rising ages, close enough together for the reliability to be smooth between them."""
    times, weights = conditional_life.quadrature(np.append(0.0, ages))
    cycles = np.cumsum(np.sum(np.exp(part.log_reliability(times)) * weights, axis=1))
    with np.errstate(all="ignore"):
        risks = -np.expm1(part.log_reliability(ages))
        return np.asarray((planned_cost + (failure_cost - planned_cost) * risks) / cycles)


def _with_minimal_repair(given: ReplacementInputs) -> ReplacementOutputs:
    law = given.distribution
    if law.kind != "weibull":
        raise Refusal("distribution", Text("must be a Weibull law under minimal repair"))
    if law.shape <= 1:
        reason = Text("Planned replacement does not pay: the failure rate does not rise with age.")
        return ReplacementOutputs(worthwhile=False, warnings=[reason])
    log_failures = math.log(given.planned_cost) - math.log(given.failure_cost) - math.log(law.shape - 1)
    log_age = math.log(law.scale) + log_failures / law.shape
    return ReplacementOutputs(
        worthwhile=True,
        replacement_age=exp(log_age),
        time_to_replacement=max(exp(log_age) - given.age, 0),
        reliability=math.exp(-exp(log_failures)),
        cost_rate=exp(math.log(given.planned_cost) - log_age) * (law.shape / (law.shape - 1)),
    )
