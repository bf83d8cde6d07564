import math

import pytest
from scipy import stats

from tests.plugins.stats.method_checks import refusal_of, run, warns_of
from wearline_stats.monte_carlo import monte_carlo
from wearline_stats.propagate import propagate

LAWS = [
    ({"kind": "exponential", "rate": 2}, stats.expon(scale=0.5)),
    ({"kind": "normal", "mean": 5, "sd": 0.5}, stats.norm(5, 0.5)),
    ({"kind": "truncated-normal", "mode": 1, "sd": 2}, stats.truncnorm(-0.5, math.inf, 1, 2)),
    ({"kind": "lognormal", "median": 3, "log_sd": 0.4}, stats.lognorm(0.4, scale=3)),
    ({"kind": "weibull", "scale": 3, "shape": 0.8}, stats.weibull_min(0.8, scale=3)),
    ({"kind": "gamma", "scale": 3, "shape": 0.5}, stats.gamma(0.5, scale=3)),
    ({"kind": "gumbel", "location": 9, "scale": 2}, stats.gumbel_r(9, 2)),
    ({"kind": "uniform", "low": 1, "high": 2}, stats.uniform(1, 1)),
]
each_law = pytest.mark.parametrize(("distribution", "law"), LAWS, ids=[law["kind"] for law, _ in LAWS])


def normal(name, mean, sd):
    return {"name": name, "distribution": {"kind": "normal", "mean": mean, "sd": sd}}


X = [normal("x", 0, 1)]


@each_law
def test_linear_mode_uses_each_laws_mean_and_sd(distribution, law):
    result = run(propagate, formula="3*x", variables=[{"name": "x", "distribution": distribution}])
    assert (result.mean, result.sd) == pytest.approx((3 * law.mean(), 3 * law.std()))


@each_law
@pytest.mark.parametrize("sign", [1, -1])
def test_exact_mode_follows_each_law_up_or_down(distribution, law, sign):
    rare = law.isf(1e-7)
    result = run(
        propagate,
        formula=f"{sign}*2*x",
        variables=[{"name": "x", "distribution": distribution}],
        mode="exact",
        probability=0.9,
        limit=sign * 2 * rare,
        direction="up" if sign > 0 else "down",
    )
    assert (result.mean, result.sd) == pytest.approx((sign * 2 * law.mean(), 2 * law.std()), rel=1e-5)
    assert result.quantile == pytest.approx(sign * 2 * law.ppf(0.5 + 0.4 * sign))
    assert (result.failure_probability, result.density_at_limit) == pytest.approx((1e-7, law.pdf(rare) / 2), rel=1e-4)
    assert result.sensitivities is None


@each_law
def test_simulation_draws_each_law(distribution, law):
    variables = [{"name": "x", "distribution": distribution}]
    result = run(monte_carlo, formula="x", variables=variables, limit=law.ppf(0.8), trials=50_000)
    assert result.mean == pytest.approx(law.mean(), abs=4 * result.mean_standard_error)
    assert result.sd == pytest.approx(law.std(), rel=0.04)
    assert result.reliability == pytest.approx(0.8, abs=4 * result.reliability_standard_error)
    assert result.reliability_lower == pytest.approx(
        stats.beta.ppf(0.05, 50_000 - result.failures, result.failures + 1)
    )


def test_linear_mode_keeps_a_tiny_probability():
    result = run(propagate, formula="x", variables=X, limit=10)
    assert result.failure_probability == pytest.approx(stats.norm.sf(10), rel=1e-6, abs=0)
    assert result.cv is None


def test_a_variable_with_next_to_no_scatter_keeps_its_sensitivity():
    result = run(propagate, formula="x + 3*k", variables=[*X, normal("k", 5, 1e-15)])
    assert result.sensitivities["k"] == pytest.approx(3, rel=1e-3)


def test_warnings_of_wide_and_unused_variables():
    result = run(propagate, formula="a*b", variables=[normal("a", 3, 0.9), normal("b", 1, 0.4), normal("c", 1, 1)])
    assert [warns_of(result, words) for words in ("cv of a", "cv of b", "cv of c", "not use c")] == [0, 1, 0, 1]
    assert result.variance_shares["c"] == 0


@pytest.mark.parametrize(("limit", "reliability"), [(-1, 0), (1e9, 1)])
def test_a_limit_that_is_never_reached(limit, reliability):
    result = run(propagate, formula="exp(x)", variables=X, mode="exact", limit=limit)
    assert (result.reliability, result.failure_probability, result.density_at_limit) == (
        reliability,
        1 - reliability,
        0,
    )


def test_no_finite_density_where_the_formula_levels_off():
    result = run(propagate, formula="x^3", variables=X, mode="exact", limit=0)
    assert (result.reliability, result.density_at_limit, result.cv) == (pytest.approx(0.5), math.inf, None)


def test_a_turn_hidden_between_even_steps_is_found():
    skewed = [{"name": "x", "distribution": {"kind": "lognormal", "median": 1, "log_sd": 2}}]
    assert refusal_of(propagate, formula="(x-1)^2", variables=skewed, mode="exact").name == "formula"


@pytest.mark.parametrize(
    ("inputs", "name"),
    [
        ({"formula": "x^2"}, "formula"),
        ({"formula": "7"}, "formula"),
        ({"formula": "7", "mode": "exact"}, "formula"),
        ({"formula": "max(x, 0)", "mode": "exact"}, "formula"),
        ({"formula": "ln(x)", "mode": "exact"}, "formula"),
        ({"formula": "x", "mode": "exact", "variables": [*X, normal("y", 0, 1)]}, "variables"),
    ],
)
def test_what_propagation_cannot_do_is_sent_to_simulation(inputs, name):
    refusal = refusal_of(propagate, **{"variables": X, **inputs})
    assert refusal.name == name
    assert "stats.monte-carlo" in refusal.reason


@pytest.mark.parametrize(
    "names", [["x", "x"], ["pi"], ["min"], ["2x"], ["x\n"], ["é"], ["x" * 33], [], "abcdefghijklmnopqrstu"]
)
def test_bad_variables(names):
    assert refusal_of(propagate, formula="1", variables=[normal(name, 0, 1) for name in names]).name == "variables"


def test_an_undefined_result_is_traced_to_its_operation():
    assert "'/' at character 6 is undefined when x = 0" in refusal_of(propagate, formula="2 + 1/x", variables=X).reason


def test_trials_without_a_value_are_counted():
    below_zero = run(monte_carlo, formula="x", variables=X, limit=0, direction="down", trials=30_000).failures
    assert f"{below_zero} of 30000" in refusal_of(monte_carlo, formula="sqrt(x)", variables=X, trials=30_000).reason
    assert "100 of 100" in refusal_of(monte_carlo, formula="1/0", variables=X, trials=100).reason


def test_the_seed_fixes_the_answer():
    first, again, other = (run(monte_carlo, formula="x", variables=X, trials=100, seed=seed) for seed in (5, 5, 6))
    assert first == again != other


def test_a_name_used_twice_is_one_draw_and_the_limit_itself_is_no_failure():
    result = run(monte_carlo, formula="x - x", variables=X, trials=100, limit=0)
    assert (result.sd, result.failures) == (0, 0)
    assert warns_of(result, "poorly known")


def test_two_variables_are_independent():
    result = run(monte_carlo, formula="x - y", variables=[*X, normal("y", 0, 1)])
    assert result.sd == pytest.approx(math.sqrt(2), rel=0.01)
    assert result.warnings == []


@pytest.mark.parametrize("trials", [99, 1_000_001, 10**30, 100.5])
def test_trials_are_limited(trials):
    assert refusal_of(monte_carlo, formula="x", variables=X, trials=trials).name == "trials"
