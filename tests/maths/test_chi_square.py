import math

import pytest

from wearline.maths import chi_square


def test_quantiles_match_the_printed_tables():
    assert chi_square.quantile(0.95, 10) == pytest.approx(18.307, abs=1e-3)
    assert chi_square.upper_quantile(0.8, 10) == pytest.approx(6.179, abs=1e-3)
    assert chi_square.exceedance(18.307, 10) == pytest.approx(0.05, abs=1e-5)


def test_bounds_on_a_mean_life():
    assert chi_square.mean_life_lower(1000, 4, 0.95) == pytest.approx(2000 / 18.307, rel=1e-4)
    assert chi_square.mean_life_lower(1000, 5, 0.95, ended_by_failure=True) == pytest.approx(2000 / 18.307, rel=1e-4)
    assert chi_square.mean_life_upper(1000, 5, 0.95) == pytest.approx(2000 / 3.940, rel=1e-4)


def test_no_failure_gives_only_a_lower_bound():
    assert chi_square.mean_life_lower(1000, 0, 0.9) == pytest.approx(1000 / math.log(10))
    assert chi_square.mean_life_upper(1000, 0, 0.9) == math.inf
