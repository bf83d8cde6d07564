import numpy as np
import pytest
from scipy import stats

from tests.plugins.stats.method_checks import refusal_of, run, warns_of
from wearline_trial.factorial import factorial

RESPONSES = [[50, 52], [41, 44], [46, 45], [36, 39]]


def factors(count):
    return [{"name": f"x{index + 1}", "low": -1, "high": 1} for index in range(count)]


def test_a_half_plan_sets_the_last_factor_to_the_product():
    assert run(factorial, factors=factors(3), design="half").runs == [[-1, -1, 1], [1, -1, -1], [-1, 1, -1], [1, 1, 1]]


@pytest.mark.parametrize("count", [2, 3, 4, 5])
def test_a_composite_plan_has_uncorrelated_squares(count):
    result = run(factorial, factors=factors(count), design="composite")
    assert np.corrcoef(np.square(result.runs).T) == pytest.approx(np.eye(count))
    assert warns_of(result, "star runs") == (count > 2)
    assert warns_of(result, "random order")


def test_a_quadratic_analysis_matches_the_normal_equations():
    a, b, c = np.array(run(factorial, factors=factors(3), design="composite").runs).T
    terms = np.column_stack([np.ones(15), a, b, c, a * b, a * c, b * c, a * a, b * b, c * c])
    responses = (terms @ np.arange(10))[:, None] + np.random.default_rng(1).normal(size=(15, 3))
    inverse, variance = np.linalg.inv(terms.T @ terms), responses.var(axis=1, ddof=1).mean()
    coefficients = inverse @ terms.T @ responses.mean(axis=1)
    misfit = responses.mean(axis=1) - terms @ coefficients

    result = run(factorial, factors=factors(3), design="composite", responses=responses.tolist(), significance=0.1)

    assert result.coefficients == pytest.approx(coefficients)
    assert result.t_values == pytest.approx(abs(coefficients) / np.sqrt(np.diag(inverse) * variance / 3))
    assert result.t_critical == pytest.approx(stats.t.isf(0.05, 30))
    assert (result.fit_f, result.fit_f_critical) == pytest.approx(
        (3 * misfit @ misfit / 5 / variance, stats.f.isf(0.1, 5, 30))
    )
    assert result.cochran_critical == pytest.approx(stats.beta.isf(0.1 / 15, 1, 14))


def test_the_logarithm_applies_to_check_results_too():
    plan = {"factors": factors(2), "predict_at": [0, 0]}
    logged = run(factorial, **plan, responses=RESPONSES, check_responses=[10, 100], log_response=True)
    assert logged == run(factorial, **plan, responses=np.log10(RESPONSES).tolist(), check_responses=[1, 2])
    assert logged.check_passed


@pytest.mark.parametrize("repeats", [1, 3])
def test_without_scatter_there_are_no_tests_and_without_slopes_no_ascent(repeats):
    result = run(factorial, factors=factors(2), responses=[[value] * repeats for value in (0.1, 0.7, 0.7, 0.1)])
    assert result.coefficients == [pytest.approx(0.4), 0, 0]
    assert {result.error_variance, result.cochran, result.t_critical, result.fit_f, result.ascent_step} == {None}


def test_each_failed_test_warns():
    responses = [[0, 0.01], [9, 9.01], [9, 9.01], [0, 1]]
    result = run(factorial, factors=factors(2), responses=responses, predict_at=[0, 1.5], check_responses=[20, 20.1])
    assert (result.variances_uniform, result.adequate, result.check_passed) == (False, False, False)
    assert all(warns_of(result, words) for words in ("Cochran", "lack of fit", "bear out", "outside the plan in x2"))


@pytest.mark.parametrize(
    ("inputs", "name"),
    [
        ({"factors": factors(6)}, "factors"),
        ({"factors": [{"name": "a", "low": 1, "high": 1}] * 2}, "factors"),
        ({"design": "half"}, "design"),
        ({"factors": factors(4), "design": "half", "model": "interactions"}, "model"),
        ({"responses": RESPONSES[1:]}, "responses"),
        ({"responses": [[1], *RESPONSES[1:]]}, "responses"),
        ({"responses": [[0, 1], *RESPONSES[1:]], "log_response": True}, "responses"),
        ({"responses": RESPONSES, "predict_at": [0]}, "predict_at"),
        ({"responses": RESPONSES, "predict_at": [0, 0], "check_responses": [1]}, "check_responses"),
    ],
)
def test_refusals(inputs, name):
    assert refusal_of(factorial, **{"factors": factors(2), **inputs}).name == name
