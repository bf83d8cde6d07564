import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from wearline.maths import distributions as laws
from wearline.sdk import Inputs, Refusal
from wearline.sdk.distributions import Distribution, distribution_of

pytestmark = pytest.mark.filterwarnings("error")

PAIRS = [
    (laws.Exponential(0.02), stats.expon(scale=50)),
    (laws.Normal(40, 15), stats.norm(40, 15)),
    (laws.TruncatedNormal(10, 15), stats.truncnorm(-10 / 15, np.inf, 10, 15)),
    (laws.Lognormal(30, 0.6), stats.lognorm(0.6, scale=30)),
    (laws.Weibull(50, 2.5), stats.weibull_min(2.5, scale=50)),
    (laws.Weibull(50, 0.6), stats.weibull_min(0.6, scale=50)),
    (laws.Gamma(12, 3.5), stats.gamma(3.5, scale=12)),
    (laws.Gumbel(30, 8), stats.gumbel_r(30, 8)),
    (laws.Uniform(5, 200), stats.uniform(5, 195)),
]
each_law = pytest.mark.parametrize(("law", "peer"), PAIRS, ids=[type(law).__name__ for law, _ in PAIRS])


@each_law
def test_functions_agree_with_scipy(law, peer):
    x, p = np.array([-3, 0.5, 20, 60, 150]), np.array([1e-6, 0.1, 0.5, 0.9])
    for name, at in (("sf", x), ("cdf", x), ("pdf", x), ("ppf", p), ("isf", p)):
        assert getattr(law, name)(at) == pytest.approx(getattr(peer, name)(at), rel=1e-8, abs=0), name
    assert law.hazard(x) == pytest.approx(peer.pdf(x) / peer.sf(x), rel=1e-8, abs=0)
    assert law.moments() == pytest.approx((peer.mean(), peer.std()))
    assert law.scaled(3).isf(0.2) == pytest.approx(3 * peer.isf(0.2))
    assert type(law.sf(20.0)) is float


@pytest.mark.parametrize("law", [law for law, _ in PAIRS[:-1]], ids=str)
def test_both_tails_keep_their_digits(law):
    assert law.cdf(law.at_score(-9.0)) == pytest.approx(stats.norm.sf(9), rel=1e-6, abs=0)
    assert law.sf(law.at_score(9.0)) == pytest.approx(stats.norm.sf(9), rel=1e-6, abs=0)


@each_law
def test_a_brief_mission_keeps_its_digits(law, peer):
    risk = peer.pdf(45) / peer.sf(45) * 1e-13
    assert laws.log_survival(law, 45, 1e-13) == pytest.approx(-risk, rel=1e-6, abs=0)
    assert laws.life_after(law, 45, -risk) == pytest.approx(1e-13, rel=1e-6, abs=0)


sizes = st.floats(-300, 300).map(lambda power: 10**power)
kinds = [laws.Normal, laws.TruncatedNormal, laws.Lognormal, laws.Weibull, laws.Gamma, laws.Gumbel]


@pytest.mark.parametrize("kind", kinds)
@given(first=sizes, second=sizes, x=sizes)
def test_extreme_parameters_give_probabilities(kind, first, second, x):
    law = kind(first, second)
    assert 0 <= law.sf(2 * x) <= law.sf(x) <= 1
    assert not any(map(math.isnan, (*law.moments(), law.pdf(x), law.isf(0.9))))


class Holder(Inputs):
    load: Distribution


def test_a_distribution_is_read_and_written_as_plain_data():
    plain = {"kind": "gumbel", "location": 3, "scale": 2}
    law = Holder.parse({"load": plain}).load.law
    assert law == laws.Gumbel(3, 2)
    assert distribution_of(law).model_dump() == plain


@pytest.mark.parametrize(
    "faulty",
    [{"kind": "cauchy"}, {"rate": 1}, {"kind": "weibull", "scale": 1}, {"kind": "uniform", "low": 2, "high": 2}, 5],
)
def test_a_faulty_distribution_is_refused_under_its_input(faulty):
    with pytest.raises(Refusal, match=r"^load: "):
        Holder.parse({"load": faulty})
