"""The scatter of a quantity computed from random ones."""

import math
from typing import Literal

import numpy as np
from pydantic import Field
from scipy import special

from wearline.sdk import Outputs, Refusal, Text, method
from wearline_stats._monotone import TRY_SIMULATION, MonotoneResult
from wearline_stats._numbers import cv
from wearline_stats._random_formula import RandomFormulaInputs, Variable
from wearline_stats.formula import Formula

_STEP_IN_SDS = 1e-4
_LEAST_RELATIVE_STEP = 1e-12  # A smaller step would be lost when added to the mean.
_WIDE_CV = 0.3


class PropagateInputs(RandomFormulaInputs):
    mode: Literal["linear", "exact"] = Field(
        "linear",
        description="Linear treats the formula as straight near the means. Exact is for one variable, in a formula "
        "that only rises or only falls.",
    )


class PropagateOutputs(Outputs):
    mean: float = Field(description="The mean of the result.")
    sd: float = Field(description="Its standard deviation.")
    cv: float | None = Field(description="The standard deviation over the size of the mean.")
    quantile: float = Field(description="The value that the result stays below with the given probability.")
    sensitivities: dict[str, float] | None = Field(None, description="Change of the result per unit of each variable.")
    variance_shares: dict[str, float] | None = Field(
        None, description="Each variable's share of the result's variance."
    )
    reliability: float | None = Field(None, description="The chance that the result is on the safe side of the limit.")
    failure_probability: float | None = Field(None, description="The chance that it is on the other side.")
    density_at_limit: float | None = Field(None, description="The probability density of the result at the limit.")


@method("stats.propagate", answers="Scatter of a computed quantity")
def propagate(given: PropagateInputs) -> PropagateOutputs:
    """In linear mode the formula f is replaced by its tangent at the variables' means, and the result is taken as
    normal. Each slope g is a central difference over a ten-thousandth of that variable's standard deviation s:

        mean = f(means)          sd² = Σ(g·s)²          share of a variable = (g·s)²/sd²

    In exact mode the one variable X is followed through f between its quantiles at 1e-9 and 1 − 1e-9. The mean and sd
    are integrals over its density p. Where f(x) equals the limit, the chance of a smaller result is P(X < x) if f rises
    and P(X > x) if it falls, and the density is p(x)/|f′(x)|. A limit that f does not reach has the chance 0 or 1.

    In a formula, powers bind first and from the right: -x^2 is −(x²) and 2^3^2 is 512. Every product needs its *.

    Valid for independent variables. Linear mode needs a smooth formula and cvs up to about 0.3; exact mode needs a
    formula that is strictly monotone. For anything else there is stats.monte-carlo.

    Traps: a curved formula does not give a normal result, so linear mode's small probabilities are rough. Load factors
    that stand for loads added to the main one are not independent of it: write the sum of the loads instead.
    """
    formula, warnings = given.parsed()
    result = _linear(formula, given) if given.mode == "linear" else _exact(formula, given)
    result.warnings += warnings
    return result


def _linear(formula: Formula, given: PropagateInputs) -> PropagateOutputs:
    moments = {variable.name: _moments(variable) for variable in given.variables}
    at_means = {name: np.array([mean]) for name, (mean, _) in moments.items()}
    mean = float(formula.evaluate_finite(at_means)[0])

    slopes = {}
    for name, (centre, spread) in moments.items():
        step = max(_STEP_IN_SDS * spread, _LEAST_RELATIVE_STEP * abs(centre), math.ulp(0))
        low, high = centre - step, centre + step
        either_side = {other: values.repeat(2) for other, values in at_means.items()} | {name: np.array([low, high])}
        below, above = formula.evaluate_finite(either_side).tolist()
        slopes[name] = (above - below) / (high - low)
    parts = {name: slopes[name] * spread for name, (_, spread) in moments.items()}
    sd = math.hypot(*parts.values())
    if not math.isfinite(sd):
        raise Refusal("formula", Text("scatters too widely to compute with"))
    if sd <= 1e-9 * abs(mean):
        raise Refusal(
            "formula",
            Text("is flat at the means, so linear mode finds no scatter{simulation}", simulation=TRY_SIMULATION),
        )

    result = PropagateOutputs(
        mean=mean,
        sd=sd,
        cv=cv(mean, sd),
        quantile=mean + float(special.ndtri(given.probability)) * sd,
        sensitivities=slopes,
        variance_shares={name: (part / sd) ** 2 for name, part in parts.items()},
        warnings=[
            Text(
                "The cv of {name} is over {wide_cv}, where linear mode can be well out{simulation}.",
                name=name,
                wide_cv=_WIDE_CV,
                simulation=TRY_SIMULATION,
            )
            for name, (centre, spread) in moments.items()
            if name in formula.names and spread > _WIDE_CV * abs(centre) * (1 + 1e-12)
        ],
    )
    if given.limit is not None:
        score = (given.limit - mean) / sd
        _add_limit(result, score, math.exp(-score * score / 2) / math.sqrt(math.tau) / sd, given.direction)
    return result


def _moments(variable: Variable) -> tuple[float, float]:
    mean, sd = variable.distribution.law.moments()
    if not (math.isfinite(mean) and math.isfinite(sd)):
        raise Refusal(
            "variables", Text("the mean or scatter of {name} is too large to compute with", name=variable.name)
        )
    return mean, sd


def _exact(formula: Formula, given: PropagateInputs) -> PropagateOutputs:
    if len(given.variables) != 1:
        raise Refusal("variables", Text("exact mode takes one variable only{simulation}", simulation=TRY_SIMULATION))
    outcome = MonotoneResult(formula, given.variables[0])
    mean, sd = outcome.moments()
    quantile = outcome.at_score(float(special.ndtri(given.probability)))
    result = PropagateOutputs(mean=mean, sd=sd, cv=cv(mean, sd), quantile=quantile)
    if given.limit is not None:
        score = outcome.score_of(given.limit)
        _add_limit(result, score, outcome.density_at_score(score), given.direction)
    return result


def _add_limit(result: PropagateOutputs, score: float, density: float, direction: str) -> None:
    """The result is below the limit with the probability Φ(`score`)."""
    safe_score = score if direction == "up" else -score
    result.reliability = float(special.ndtr(safe_score))
    result.failure_probability = float(special.ndtr(-safe_score))
    result.density_at_limit = density
