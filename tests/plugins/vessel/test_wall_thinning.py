from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.sdk import Refusal
from wearline_vessel.wall_thinning import wall_thinning


def run(readings, **inputs):
    rows = [{"date": day, "thickness_mm": wall} for day, wall in readings]
    return wall_thinning(
        wall_thinning.inputs.parse({"readings": rows, "code": "api-510", "minimum_thickness_mm": 6} | inputs)
    )


SPEEDING_UP = [("2008-01-01", 12), ("2020-01-01", 11.4), ("2024-01-01", 10)]


@pytest.mark.parametrize(
    ("code", "interval", "external"),
    [
        ("api-510", 10, 5),
        ("api-570-class-1", 5, 5),
        ("api-570-class-2", 10, 5),
        ("api-570-class-3", 10, 10),
        ("api-570-injection-point", 3, 5),
        ("api-653", 15, 5),
    ],
)
def test_a_long_life_gets_the_codes_longest_intervals(code, interval, external):
    result = run([("2024-01-01", 10)], code=code, assumed_rate_mm_per_year=0.01)
    assert (result.interval_years, result.external_interval_years) == (interval, external)
    assert result.retirement_date is None  # 400 years off


@pytest.mark.parametrize(("code", "interval"), [("api-510", 1.6), ("api-570-class-1", 0.8)])
def test_only_a_vessel_may_run_its_whole_short_life(code, interval):
    assert run([("2024-01-01", 10)], code=code, assumed_rate_mm_per_year=2.5).interval_years == pytest.approx(interval)


def test_the_owners_interval_only_shortens():
    assert run(SPEEDING_UP, max_interval_years=30).interval_years == pytest.approx(4 / 0.35 / 2)
    short = run(SPEEDING_UP, max_interval_years=1)
    assert (short.next_inspection_date, short.external_interval_years) == (date(2024, 12, 31), 1)


def test_setting_the_greater_rate_aside_is_warned_of():
    result = run(SPEEDING_UP, rate_basis="long-term")
    assert result.rate_mm_per_year == pytest.approx(0.125)
    assert result.flags == ["accelerating"]
    assert "sets it aside" in result.warnings[-1]
    assert len(run(SPEEDING_UP, rate_basis="short-term").warnings) == 1


def test_a_loss_of_exactly_the_tolerance_is_gauge_error():
    assert run([("2010-01-01", 10), ("2023-01-01", 10), ("2024-01-01", 9.9)]).flags == ["within-gauge-error"]


def test_only_the_thinnest_reading_of_a_day_counts():
    assert run([("2024-01-01", 10.7), *SPEEDING_UP]) == run(SPEEDING_UP)


@pytest.mark.parametrize(("nominal", "day"), [(9.9, "2010-01-01"), (12, "2024-01-01")])
def test_a_nominal_that_is_thinner_or_no_older_gives_no_rate(nominal, day):
    assert run([("2024-01-01", 10)], nominal_thickness_mm=nominal, in_service_date=day).status == "rate-unknown"


@pytest.mark.parametrize(
    ("readings", "inputs", "name"),
    [
        ([("2024-02-30", 10)], {}, "readings"),
        ([("2024-01-01", 0)], {}, "readings"),
        (SPEEDING_UP, {"nominal_thickness_mm": 12}, "in_service_date"),
        (SPEEDING_UP, {"in_service_date": "2000-01-01"}, "nominal_thickness_mm"),
        (SPEEDING_UP, {"nominal_thickness_mm": 12, "in_service_date": "2008-01-02"}, "in_service_date"),
    ],
)
def test_refusals_name_the_input(readings, inputs, name):
    with pytest.raises(Refusal) as refused:
        run(readings, **inputs)
    assert refused.value.name == name


@given(st.dictionaries(st.dates(date(1990, 1, 1), date(2030, 1, 1)), st.floats(5, 15), min_size=2), st.floats(0, 4))
def test_a_thinner_last_reading_never_lengthens_the_life(walls, loss):
    *earlier, (day, wall) = sorted(walls.items())
    before, after = (run([*earlier, (day, last)]).remaining_life_years for last in (wall, wall - loss))
    assert after <= before * (1 + 1e-6)
