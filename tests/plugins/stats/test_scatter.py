import math

import pytest
from scipy import stats

from tests.plugins.stats.method_checks import refusal_of, run, warns_of
from wearline_stats.scatter import scatter


@pytest.mark.parametrize(("size", "mean_range"), [(2, 2 / math.sqrt(math.pi)), (3, 3 / math.sqrt(math.pi))])
def test_mean_ranges_with_a_closed_form(size, mean_range):
    assert run(scatter, low=0, high=1, sample_size=size).divisor == pytest.approx(mean_range, rel=1e-12)


def test_mean_range_is_twice_the_mean_of_the_greatest():
    greatest = stats.norm.expect(lambda z: 1000 * z * stats.norm.cdf(z) ** 999, lb=0, ub=9)
    assert run(scatter, low=0, high=1, sample_size=1000).divisor == pytest.approx(2 * greatest)


@pytest.mark.parametrize(("direction", "probability"), [("up", 0.99), ("down", 0.01)])
def test_a_stand_in_keeps_the_quantile(direction, probability):
    band = {"low": 7, "high": 13, "main_cv": 0.2, "main_mean": 50, "survival": 0.99, "direction": direction}
    term, factor = (run(scatter, **band, role=role) for role in ("term", "factor"))
    main = stats.norm.ppf(probability, 50, 10)
    assert main + term.design_value == pytest.approx(stats.norm.ppf(probability, 60, math.hypot(10, 1)))
    assert main * factor.design_value == pytest.approx(stats.norm.ppf(probability, 500, 500 * math.hypot(0.2, 0.1)))
    assert factor.design_shift == pytest.approx(factor.design_value - 10)
    assert term.warnings == factor.warnings == []


@pytest.mark.parametrize("role", ["factor", "term"])
def test_warns_if_it_is_not_the_minor_quantity(role):
    assert warns_of(run(scatter, low=7, high=13, role=role, main_cv=0.01, main_mean=50), "scatters more")


@pytest.mark.parametrize(
    ("inputs", "name"),
    [
        ({"high": 1}, "high"),
        ({"sample_size": 5, "coverage": 0.9}, "coverage"),
        ({"role": "factor", "main_cv": 0.1, "low": 0}, "low"),
        ({"role": "factor"}, "main_cv"),
        ({"role": "factor", "main_cv": 0.33, "direction": "down"}, "main_cv"),
        ({"role": "term", "main_cv": 0.1}, "main_mean"),
    ],
)
def test_refusals(inputs, name):
    assert refusal_of(scatter, **{"low": 1, "high": 2, **inputs}).name == name
