"""The scatter of a computed quantity, by simulation."""

import math

import numpy as np
from pydantic import Field

from wearline.maths import binomial
from wearline.sdk import Count, Outputs, Refusal, Text, method
from wearline.sdk.distributions import Distribution
from wearline_stats._numbers import rescaled
from wearline_stats._random_formula import RandomFormulaInputs
from wearline_stats.formula import Floats, Formula

MAX_TRIALS = 1_000_000
_BATCH = 20_000  # Keeps memory small, however many variables and terms there are.


class MonteCarloInputs(RandomFormulaInputs):
    trials: Count = Field(100_000, ge=100, le=MAX_TRIALS, description="How many sets of values to draw.")
    seed: Count = Field(0, ge=0, description="Starts the random numbers: the same seed gives the same answer.")
    confidence: float = Field(0.95, ge=0.5, lt=1, description="How sure the lower bound on the reliability is.")


class MonteCarloOutputs(Outputs):
    mean: float = Field(description="The mean of the results.")
    sd: float = Field(description="Their standard deviation.")
    mean_standard_error: float = Field(description="The sampling error of that mean.")
    quantile: float = Field(description="The value that the given share of the results is below.")
    failures: int | None = Field(None, description="How many results were beyond the limit.")
    reliability: float | None = Field(None, description="The share that were not.")
    reliability_standard_error: float | None = Field(None, description="The sampling error of that share.")
    reliability_lower: float | None = Field(None, description="The reliability is at least this, at the confidence.")


@method("stats.monte-carlo", answers="Scatter of a computed quantity, by simulation")
def monte_carlo(given: MonteCarloInputs) -> MonteCarloOutputs:
    """Each variable is drawn n times, and the formula worked out for each set of draws. The mean, standard deviation
    and interpolated quantile are those of the n results. If k of them are strictly beyond the limit:

        reliability R = 1 − k/n, with the standard error √(R(1 − R)/n)
        lower bound = Beta⁻¹(1 − confidence; n − k, k + 1), or 0 if all failed

    Valid for independent variables and any formula, with min and max too, that has a finite value in every trial. One
    that has not is refused, since leaving those trials out would bias the rest. The bound covers sampling error only,
    not doubt about the distributions.

    Traps: a name that appears twice is one draw, so two like parts need a variable each. No failure in n trials is not
    a reliability of 1: use the lower bound. It takes four times the trials to halve an error.
    """
    formula, warnings = given.parsed()
    results = _simulate(formula, given)
    scaled, unit = rescaled(results)
    sd = float((scaled - scaled[0]).std(ddof=1)) * unit
    result = MonteCarloOutputs(
        mean=float(scaled.mean()) * unit,
        sd=sd,
        mean_standard_error=sd / math.sqrt(given.trials),
        quantile=float(np.quantile(results / 2, given.probability)) * 2,  # Halved, so that no gap can overflow.
        warnings=warnings,
    )
    if given.limit is not None:
        failures = int(np.count_nonzero(results > given.limit if given.direction == "up" else results < given.limit))
        result.failures = failures
        result.reliability = (given.trials - failures) / given.trials
        result.reliability_standard_error = math.sqrt(result.reliability * failures) / given.trials
        result.reliability_lower = binomial.reliability_lower(given.trials, failures, given.confidence)
        if failures < 10:
            result.warnings.append(
                Text("Fewer than 10 trials failed, so the chance of failure is poorly known: go by the lower bound.")
            )
    return result


def _simulate(formula: Formula, given: MonteCarloInputs) -> Floats:
    # A stream for each variable, so that changing one leaves the draws of the others as they were.
    generators = np.random.default_rng(given.seed).spawn(len(given.variables))
    results, fault = np.empty(given.trials), ""
    for start in range(0, given.trials, _BATCH):
        batch = results[start : start + _BATCH]
        draws = {
            variable.name: _draw(variable.distribution, generator, len(batch))
            for variable, generator in zip(given.variables, generators, strict=True)
            if variable.name in formula.names
        }
        batch[:] = formula.evaluate(draws)
        if not fault and not np.isfinite(batch).all():
            fault = formula.first_fault(draws)
    if fault:
        count = np.count_nonzero(~np.isfinite(results))
        raise Refusal(
            "formula",
            Text(
                "has no finite real value in {count} of {trials} trials. In the first, {fault}",
                count=count,
                trials=given.trials,
                fault=fault,
            ),
        )
    return results


def _draw(distribution: Distribution, generator: np.random.Generator, count: int) -> Floats:
    # The generator's own routines for these two are many times faster than going through a quantile.
    if distribution.kind == "normal":
        return generator.normal(distribution.mean, distribution.sd, count)
    if distribution.kind == "gamma":
        return generator.gamma(distribution.shape, distribution.scale, count)
    return distribution.law.from_log_sf(-generator.standard_exponential(count))
