"""The plan and analysis of an experiment on several factors."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from wearline.maths import least_squares
from wearline.sdk import Refusal, Text, method
from wearline_trial import _designs
from wearline_trial._designs import Floats
from wearline_trial._factorial_schema import FactorialInputs, FactorialOutputs

_ROUNDING = 1e-14
"""Beside the largest response, a coefficient this small is what rounding left of 0."""

_LARGEST_RESPONSE = 1e150
"""Squares of responses must stay finite."""


@method("trial.factorial", answers="Plan and analysis of a multi-factor experiment")
def factorial(given: FactorialInputs) -> FactorialOutputs:
    """Each of k factors is coded from −1 (low) to +1 (high). A full plan has all 2^k combinations, the first factor
    changing fastest. A half plan sets the last factor to the product of the others. A composite plan has N₀ core
    runs (a half plan for 5 factors), two star runs for each factor at ∓a and one centre run: N runs in all, where
    a = √((√(N·N₀) − N₀)/2).

    The p coefficients b are fitted to the run means by least squares, with X the matrix of terms. With m repeats, the
    error variance s² is the mean of the runs' variances, on N(m − 1) degrees of freedom:

        Cochran's ratio = largest variance/sum of variances
        t = |b|/√(diagonal of (XᵀX)⁻¹ · s²/m), tested two-sided; no term is dropped
        F = m·Σ(run mean − fitted)²/((N − p)·s²)
        ascent step = half range · b/(largest |b|), over the linear terms
        check interval = mean ∓ t·S/√n, for n check results with the standard deviation S

    Valid inside the plan, for errors that are normal, independent and alike in every run; lives usually need the
    logarithm for that. The tests need repeats that differ.

    Traps: in a half plan every effect is mixed with an interaction. The constant is for plain squares, so it differs
    from hand methods that centre them. A check interval without its √n passes models that should fail.
    """
    coded = _designs.coded_runs(given.design, len(given.factors))
    result = FactorialOutputs(
        run_count=len(coded),
        runs=[[factor.natural(x) for factor, x in zip(given.factors, run, strict=True)] for run in coded.tolist()],
        star_arm=_designs.star_arm(len(given.factors)) if given.design == "composite" else None,
        warnings=[Text("Carry out the runs in random order, so that no slow drift passes for the effect of a factor.")],
    )
    if (result.star_arm or 1) > 1:
        result.warnings.append(
            Text("The star runs lie beyond the low and high values: see that the rig can reach them.")
        )
    if given.responses is None:
        return result

    if len(given.responses) != len(coded) or len({len(row) for row in given.responses}) > 1:
        raise Refusal(
            "responses",
            Text("needs a row for each of the {count} runs, all with the same number of repeats", count=len(coded)),
        )
    responses = _analysed("responses", given.responses, given.log_response)
    fit = least_squares.fit(_designs.terms(given.chosen_model, coded), responses.mean(axis=1))
    fit.coefficients[np.abs(fit.coefficients) <= _ROUNDING * np.abs(responses).max()] = 0
    result.coefficients = fit.coefficients.tolist()
    result.ascent_step = _ascent_step(given, result.coefficients)
    _add_tests(result, fit, responses, given.significance)
    if given.predict_at is not None:
        _add_prediction(result, fit, given, given.predict_at)
    if given.check_responses is not None:
        _add_check(result, _analysed("check_responses", given.check_responses, given.log_response), given.significance)
    return result


def _analysed(name: str, responses: Sequence[float] | Sequence[Sequence[float]], take_logarithm: bool) -> Floats:
    values: Floats = np.array(responses, dtype=float)
    if take_logarithm:
        if values.min() <= 0:
            raise Refusal(name, Text("must all be above 0 to take their logarithm"))
        values = np.log10(values)
    largest = np.abs(values).max()
    if largest and not 1 / _LARGEST_RESPONSE <= largest <= _LARGEST_RESPONSE:
        raise Refusal(name, Text("are too large or too small to compute with; use another unit"))
    return values


def _ascent_step(given: FactorialInputs, coefficients: Sequence[float]) -> list[float] | None:
    slopes = coefficients[1 : 1 + len(given.factors)]
    steepest = max(map(abs, slopes))
    if steepest == 0:
        return None
    return [factor.half_range * (slope / steepest) for factor, slope in zip(given.factors, slopes, strict=True)]


def _add_tests(result: FactorialOutputs, fit: least_squares.Fit, responses: Floats, significance: float) -> None:
    runs, repeats = responses.shape
    if repeats == 1:
        return
    # Measured from the first repeat, so that equal repeats give exactly 0.
    variances = (responses - responses[:, :1]).var(axis=1, ddof=1)
    error_variance, freedom = float(variances.mean()), runs * (repeats - 1)
    if error_variance == 0:
        return
    result.error_variance = error_variance

    result.cochran = float(variances.max() / variances.sum())
    result.cochran_critical = 1 / (
        1 + (runs - 1) / _f_critical(significance / runs, repeats - 1, (repeats - 1) * (runs - 1))
    )
    result.variances_uniform = result.cochran <= result.cochran_critical
    if not result.variances_uniform:
        result.warnings.append(
            Text("One run scatters more than the rest (Cochran's test), so the other tests are in doubt.")
        )

    result.t_values = [
        abs(coefficient) / math.sqrt(fit.leverage(term) / repeats) / math.sqrt(error_variance)
        for coefficient, term in zip(fit.coefficients.tolist(), np.eye(len(fit.coefficients)), strict=True)
    ]
    result.t_critical = _t_critical(significance, freedom)
    result.significant = [t > result.t_critical for t in result.t_values]

    if fit.degrees_of_freedom:
        result.fit_f = repeats * fit.residual_squares / fit.degrees_of_freedom / error_variance
        result.fit_f_critical = _f_critical(significance, fit.degrees_of_freedom, freedom)
        result.adequate = result.fit_f <= result.fit_f_critical
        if not result.adequate:
            result.warnings.append(
                Text("The model misses the run means by more than the repeats explain (lack of fit).")
            )


def _add_prediction(
    result: FactorialOutputs, fit: least_squares.Fit, given: FactorialInputs, at: Sequence[float]
) -> None:
    coded = [factor.coded(value) for factor, value in zip(given.factors, at, strict=True)]
    with np.errstate(all="ignore"):
        result.prediction = float(_designs.terms(given.chosen_model, np.array([coded]))[0] @ fit.coefficients)
    if not math.isfinite(result.prediction):
        raise Refusal("predict_at", Text("is too far outside the plan to compute with"))
    for factor, value, tried in zip(given.factors, at, zip(*result.runs, strict=True), strict=True):
        if not min(tried) <= value <= max(tried):
            result.warnings.append(
                Text("The prediction is outside the plan in {name}, where the model is untried.", name=factor.name)
            )


def _add_check(result: FactorialOutputs, checks: Floats, significance: float) -> None:
    mean, error = float(checks.mean()), float(checks.std(ddof=1)) / math.sqrt(len(checks))
    margin = _t_critical(significance, len(checks) - 1) * error
    result.check_lower, result.check_upper = mean - margin, mean + margin
    if result.prediction is None:
        result.warnings.append(Text("The check results cannot be set against the model until predict_at is given."))
        return
    result.check_passed = abs(result.prediction - mean) <= margin + _ROUNDING * abs(mean)
    if not result.check_passed:
        result.warnings.append(Text("The check results do not bear out the prediction."))


def _f_critical(significance: float, numerator_freedom: int, denominator_freedom: int) -> float:
    """The F that chance exceeds with probability `significance`. By symmetry, so that a small one keeps its digits."""
    inverse = float(special.fdtri(denominator_freedom, numerator_freedom, significance))
    if not inverse > 1e-300:
        raise Refusal("significance", Text("is too small to compute with"))
    return 1 / inverse


def _t_critical(significance: float, freedom: int) -> float:
    """Two-sided."""
    return math.sqrt(_f_critical(significance, 1, freedom))
