import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from wearline.sdk import Refusal
from wearline_life import likelihood
from wearline_life.fit import FitInputs, fit
from wearline_life.fitting import fit_two_parameters
from wearline_life.lives import Lives

pytestmark = pytest.mark.filterwarnings("error")


def failed(*ages):
    return [{"age": age, "state": "failed"} for age in ages]


def running(age, count=1):
    return [{"age": age, "state": "survived", "count": count}]


def run(records, **options):
    return fit(FitInputs.parse({"records": records, **options}))


PEERS = {
    "weibull": lambda mu, sigma: stats.weibull_min(1 / sigma, scale=np.exp(mu)),
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
    "normal": lambda mu, sigma: stats.norm(1000 * mu, 1000 * sigma),
}


def log_likelihood(law, lives):
    def sf(ages):
        return np.where(ages > 0, law.sf(ages), 1.0)

    ending = np.where(lives.found, sf(lives.good) - sf(lives.age), law.pdf(lives.age))
    return lives.count @ np.log(np.where(lives.failed, ending, sf(lives.age)) / sf(lives.entry))


def mixed_lives():
    random = np.random.default_rng(7)
    life = 1000 * random.weibull(2.2, 60)
    entry = np.where(random.random(60) < 0.4, life * random.random(60), 0)
    age = np.minimum(life, entry + 1000)
    found = (age == life) & (random.random(60) < 0.5)
    good = np.where(found, np.maximum(entry, age // 400 * 400), age)
    return Lives.of(np.where(found, age // 400 * 400 + 400, age), age == life, good=good, entry=entry)


@pytest.mark.parametrize("kind", PEERS)
def test_the_fit_is_the_peak_of_an_independent_likelihood(kind):
    lives = mixed_lives()
    ours = fit_two_parameters(lives, kind)
    stretch = ours.unit / 1000 if kind == "normal" else 1
    peak, steps = np.array([ours.mu * stretch, math.log(ours.sigma * stretch)]), 1e-4 * np.eye(2)

    def height(at):
        return log_likelihood(PEERS[kind](at[0], math.exp(at[1])), lives)

    def slope(at):
        return np.array([height(at + step) - height(at - step) for step in steps]) / 2e-4

    covariance = np.linalg.inv([(slope(peak - step) - slope(peak + step)) / 2e-4 for step in steps])
    assert ours.log_likelihood == pytest.approx(height(peak), abs=1e-8)
    assert slope(peak) == pytest.approx([0, 0], abs=1e-4)
    assert ours.covariance == pytest.approx(covariance[[0, 0, 1], [0, 1, 1]] / [stretch**2, stretch, 1], rel=1e-3)


def test_the_quick_weibull_search_agrees_with_the_general_one():
    mixed = mixed_lives()
    lives = Lives.of(mixed.age, mixed.failed, entry=mixed.entry)
    quick, general = fit_two_parameters(lives), likelihood.Surface(lives, likelihood.EXTREME, logarithmic=True).peak()
    assert (quick.sigma, quick.log_likelihood) == pytest.approx((general.sigma, general.log_likelihood))
    assert quick.covariance == pytest.approx(general.covariance, rel=1e-5)


def test_a_fixed_shape_with_failures_found_at_inspections():
    found = [{"age": 900, "last_good_age": 600, "entry_age": 100, "state": "found-failed", "count": 3}]
    lives = Lives.of([900, 400, 1000], [1, 1, 0], good=[600, 400, 1000], entry=[100, 0, 0], count=[3, 1, 5])

    def depth(mu):
        return -log_likelihood(PEERS["weibull"](mu, 0.5), lives)

    peak = optimize.minimize_scalar(depth, bracket=(6.9, 7.5))
    bend = (depth(peak.x + 1e-4) + depth(peak.x - 1e-4) - 2 * peak.fun) / 1e-8
    result = run(found + failed(400) + running(1000, 5), weibull_shape=2)
    assert (result.distribution.scale, result.log_likelihood) == pytest.approx((math.exp(peak.x), -peak.fun))
    assert result.cautious_distribution.scale == pytest.approx(math.exp(peak.x - 1.281552 / bend**0.5), rel=1e-5)
    assert result.kaplan_meier is None


def test_three_early_failures_among_many_survivors_are_flagged_as_far_extrapolation():
    result = run(failed(310, 720, 1150) + running(1500, 200), life_law="weibull")
    assert (result.distribution.shape, result.distribution.scale) == pytest.approx((1.170, 54700), rel=1e-3)
    assert any("far extrapolation" in warning for warning in result.warnings)


@pytest.mark.parametrize("kind", PEERS)
@pytest.mark.parametrize("age", [1e-3, 1000, 50_000, 1e300])
def test_bounds_on_reliability_stay_in_order_between_0_and_1(kind, age):
    fitted = fit_two_parameters(Lives.of([310, 720, 1150, 1500], [1, 1, 1, 0], count=[1, 1, 1, 200]), kind)
    lower, estimate, upper = fitted.reliability(age, 0.9)
    assert 0 <= lower <= estimate <= upper <= 1
    assert estimate == pytest.approx(fitted.law.sf(float(age)))


def test_one_failure_beyond_every_survivor_tells_no_shape():
    records = failed(9000) + running(3000) + running(5000) + running(8000)
    with pytest.raises(Refusal, match=r"records: .*cannot be estimated yet.*needs 2 failures"):
        run(records, life_law="weibull")
    assert "cannot be estimated yet" in run(records).warnings[0]


def test_a_late_entry_found_failed_counts_from_its_entry():
    late = [{"age": 6000, "entry_age": 5000, "state": "found-failed"}]
    result = run(failed(400, 900, 2000) + running(2000, 40) + late, life_law="weibull")
    law = stats.weibull_min(result.distribution.shape, scale=result.distribution.scale)
    expected = law.logpdf([400, 900, 2000]).sum() + 40 * law.logsf(2000) + math.log(1 - law.sf(6000) / law.sf(5000))
    assert result.log_likelihood == pytest.approx(expected)


def test_failures_all_at_one_age_leave_only_the_constant_rate():
    assert list(run(failed(500, 500, 500, 500)).aicc_by_law) == ["exponential"]


def test_no_unit_seen_working_is_refused():
    with pytest.raises(Refusal, match=r"records: .*seen working"):
        run([{"age": 100, "state": "found-failed", "count": 5}])


def test_kaplan_meier_counts_a_unit_only_after_its_entry():
    result = run(failed(10, 20) + running(20) + [{"age": 30, "entry_age": 10, "state": "failed"}], survival=0.5)
    assert [(row.age, row.at_risk) for row in result.kaplan_meier] == [(10, 3), (20, 3), (30, 1)]
    assert [row.reliability for row in result.kaplan_meier] == pytest.approx([2 / 3, 4 / 9, 0])
    assert [row.standard_error for row in result.kaplan_meier] == pytest.approx([(2 / 27) ** 0.5, 4 / 9 / 3**0.5, 0])
    assert result.observed_life_at_survival == 20


@given(power=st.integers(-200, 200), law=st.sampled_from(["auto", *PEERS]))
def test_the_unit_of_age_does_not_matter(power, law):
    def bounds(unit):
        result = run(failed(*(age * unit for age in (30, 42, 55, 61))) + running(60 * unit, 3), life_law=law)
        return [result.life_at_survival_lower / unit, result.life_at_survival_upper / unit]

    assert bounds(10.0**power) == pytest.approx(bounds(1.0), rel=1e-6)
