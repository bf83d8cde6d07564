import math
from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from wearline import sdk
from wearline.assessments.models import Assessment, Ruling
from wearline.core import plant_time
from wearline.outlook.chances import chances_until
from wearline.outlook.curves import chance_by, knots
from wearline.outlook.outlook_rows import keep_outlook_rows
from wearline.plant.changes import stale
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change


def ahead(days):
    return plant_time.today() + timedelta(days=days)


def chance(quantiles, day):
    days = knots(np.array([quantiles], float), np.zeros(1))
    return chance_by(np.ascontiguousarray(days.T, np.float32), day)[0]


def by_tag(days, user=None):
    return {one.asset.tag: one.probability for one in chances_until(user, ahead(days)).items}


def restate(plant, tag, **values):
    """As if its type had answered otherwise."""
    Assessment.objects.filter(pk=plant.assessed(tag).pk).update(**values)
    keep_outlook_rows([plant.assessed(tag).asset_id])


@pytest.mark.parametrize("law", [stats.norm(900, 100), stats.weibull_min(2, scale=900), stats.expon(scale=900)])
def test_the_line_follows_the_law_and_is_not_below_its_early_tail(law):
    quantiles = law.ppf(sdk.PROBABILITIES)
    for truth in np.linspace(0.002, 0.998, 200):
        assert chance(quantiles, law.ppf(truth)) == pytest.approx(truth, abs=0.012)
    assert chance(quantiles, law.ppf(0.005)) >= 0.0049


@given(
    st.lists(st.integers(-3000, 9000) | st.just(math.inf), min_size=15, max_size=15).map(sorted),
    st.integers(1, 20_000),
    st.integers(0, 5000),
)
def test_a_chance_rises_with_time_and_keeps_within_the_grid(quantiles, day, more):
    passed = sum(one < day for one in quantiles)
    levels = [0, *sdk.PROBABILITIES, 1]
    assert levels[passed] - 1e-6 <= chance(quantiles, day) <= levels[passed + 1] + 1e-6
    assert chance(quantiles, day) <= chance(quantiles, day + more) + 1e-6


def test_an_open_ended_forecast_takes_the_most_that_the_grid_allows():
    assert chance([10, 20, 50, 100] + [math.inf] * 11, 5000) == pytest.approx(0.2)
    assert chance([math.inf] * 15, 5000) == 0


def test_chances_agree_with_the_dates_on_the_part_page(plant):
    plant.worn_part("A", 400)
    one = plant.assessed("A")
    for day, expected in [(one.p10_date, 0.1), (one.p50_date, 0.5), (one.p90_date, 0.9)]:
        days = (day - plant_time.today()).days
        assert by_tag(days)["A"] <= expected <= by_tag(days + 1)["A"]


def test_ranked_by_chance_and_criticality_with_the_doubtful_apart(plant):
    plant.worn_part("LOW", 50, criticality="low")
    plant.worn_part("HIGH", 50, criticality="high")
    plant.worn_part("FAR", 5000, criticality="high")
    plant.worn_part("WORN", -50)
    plant.part("UNREAD", in_service=100)
    plant.part("FLAT", in_service=400)
    plant.read("FLAT", {300: 10.0, 200: 9.98, 100: 10.01, 5: 9.99})
    plant.assess_stale()
    found = chances_until(None, ahead(300))
    assert [one.asset.tag for one in found.items] == ["HIGH", "WORN", "LOW", "FAR"]
    assert by_tag(0)["WORN"] == 1
    assert [(one.asset.tag, one.probability) for one in found.unknown] == [("UNREAD", None)]
    assert [(one.asset.tag, one.probability) for one in found.no_trend] == [("FLAT", None)]


def test_one_figure_gives_no_probability(plant):
    plant.worn_part("A", 400)
    restate(plant, "A", basis="safe", ages=[3.0])
    (item,) = (one.as_json() for one in chances_until(None, ahead(900)).items)
    assert (item["probability"], item["basis"]) == (None, "safe")


def test_a_standing_part_keeps_the_chance_that_it_has(plant):
    plant.worn_part("A", 400)
    restate(plant, "A", age=7.5, age_per_year=0, ages=list(range(15)))
    assert by_tag(10)["A"] == by_tag(3000)["A"] == pytest.approx(0.55)


def test_an_override_does_not_lower_the_chance(plant):
    part = plant.worn_part("A", -50)
    with changing(None, Change.Source.COMMAND) as change:
        ruling = {"kind": "override", "status": "at-limit", "until": ahead(500), "due_date": ahead(500)}
        Ruling.objects.create(change=change, asset=part, **ruling)
        stale.touch(change, [part.pk])
    assert plant.assessed("A").status == "ok"
    assert by_tag(30) == {"A": 1}


def test_only_parts_in_service_on_ones_own_sites(plant):
    for tag in ("A", "B", "C"):
        plant.worn_part(tag, 100)
    plant.assess_stale()
    plant.asset("C", retired=0)
    plant.assess_stale()
    assert set(by_tag(30, plant.person("viewer", "A", "C"))) == {"A"}
