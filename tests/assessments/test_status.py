from datetime import date, timedelta

import pytest
import time_machine

from tests.support.plant import when
from wearline.assessments.display.sentences import answer_sentence
from wearline.assessments.engine import whole_plant
from wearline.assessments.models import Assessment
from wearline.core import plant_time
from wearline.plant.assets import set_horizon
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change


@pytest.mark.parametrize(("days_left", "status"), [(-30, "at-limit"), (20, "urgent"), (250, "plan"), (2000, "ok")])
def test_the_status_follows_the_planning_life(plant, days_left, status):
    plant.worn_part("P", days_left)
    assert plant.assessed("P").status == status


def test_the_lives_and_dates_agree_with_each_other(plant):
    plant.worn_part("P", 500)
    row = plant.as_of(1)["P"]
    assert row["residual_life_p10"] < row["residual_life_p50"] < row["residual_life_p90"]
    assert row["residual_life_p50"] == pytest.approx(501 / 365.25, rel=0.1)
    assert row["planning_life"] == row["residual_life_p10"]
    days = row["planning_life"] * 365.25
    assert date.fromisoformat(row["due_date"]) == when(1) + timedelta(int(days))
    assert date.fromisoformat(row["next_inspection"]) == when(1) + timedelta(int(days / 2))


def test_the_longest_interval_caps_the_next_inspection(plant):
    plant.worn_part("P", 2000, longest_interval_days=90)
    assert plant.assessed("P").next_inspection == when(1) + timedelta(90)


def test_a_site_or_a_model_changes_the_horizons(plant):
    site = plant.asset("S")
    for tag in ("A", "B"):
        plant.worn_part(tag, 250, parent="S", model=tag)
    with changing(None, Change.Source.COMMAND) as change:
        set_horizon(change, site, "", 300, 700)
        set_horizon(change, site, "B", 5, 20)
    assert (plant.assessed("A").status, plant.assessed("B").status) == ("urgent", "ok")


def test_a_level_point_shows_no_trend_and_asks_for_an_early_look(plant):
    plant.part("P", in_service=60)
    plant.read("P", {40: 10.02, 25: 9.97, 10: 10.0})
    result = plant.assessed("P")
    assert (result.status, result.no_trend, result.due_date) == ("ok", True, None)
    assert result.next_inspection <= when(10) + timedelta(365)


def test_one_unmeasured_point_keeps_a_part_from_being_ok_but_hides_no_alarm(plant):
    for tag, days_left in (("SOUND", 2000), ("WORN", 20)):
        plant.worn_part(tag, days_left)
        plant.point(tag, "roof", limit=1.0, initial=2.0)
    rows = plant.as_of(0)
    assert (rows["SOUND"]["status"], rows["SOUND"]["planning_life"]) == ("unknown", None)
    assert rows["WORN"]["status"] == "urgent"
    assert all("roof" in " ".join(row["warnings"]) for row in rows.values())


def test_a_part_with_no_meter_is_unknown_unless_it_is_at_its_limit(plant):
    plant.worn_part("SOUND", 2000, age_by="km")
    plant.worn_part("WORN", -30, age_by="km")
    assert "km meter" in plant.assessed("SOUND").reason
    assert (plant.assessed("SOUND").status, plant.assessed("WORN").status) == ("unknown", "at-limit")


def test_a_warning_level_raises_the_status(plant):
    plant.worn_part("P", 2000)
    plant.point("P", "wall", warning_level=9.0)
    assert (plant.assessed("P").status, "warning level is 9 mm" in plant.assessed("P").reason) == ("plan", True)


def test_a_calculated_median_plans_for_half_of_what_it_leaves(plant):
    route = {"truck": "heavy", "rolling_resistance": 0.055, "grade_permille": 22.0, "traffic_index": 1.3}
    plant.asset(
        "T", route | {"haul_km": 18.0, "trailer_ratio": 0.0, "rated_life_km": 450e3}, type="truck", in_service=2000
    )
    plant.meter("T", {0: 300_000}, "km")
    row = plant.as_of(0)["T"]
    assert (row["basis"], row["status"]) == ("median", "ok")
    assert row["planning_life"] == pytest.approx(row["residual_life_p50"] / 2)


def test_days_passing_worsen_the_status_and_keep_a_row_only_when_it_changes(plant):
    plant.worn_part("P", 250)
    plant.assess_stale()
    now, statuses = plant_time.instant(plant_time.today()), []
    for days in (1, 2, 300):
        with time_machine.travel(now + timedelta(days)):
            statuses += [result.status for result in whole_plant.reassess_now()]
    assert statuses == ["plan", "plan", "urgent"]
    assert Assessment.objects.count() == 2


@time_machine.travel("2026-12-21")
@pytest.mark.parametrize(
    ("days", "words"),
    [
        (("2028-03-10", "2028-06-02", "2028-09-20"), "between March and September 2028, most likely in June."),
        (
            ("2027-01-10", "2027-02-02", "2027-03-20"),
            "between 10 January and 20 March 2027, most likely around 2 February.",
        ),
        (("2036-01-10", "2041-02-02", "2050-03-20"), "between 2036 and 2050, most likely in 2041."),
        (("2026-11-10", "2027-06-02", "2028-09-20"), "May have reached 6 mm already"),
        (("2041-11-10", "2606-01-01", None), "by 2041, and most likely lasts over a century"),
        (("2029-11-10", None, None), "one chance in ten"),
    ],
)
def test_the_answer_in_words(days, words):
    early, middle, late = (day and date.fromisoformat(day) for day in days)
    result = Assessment(basis="distribution", computed_due_date=early, p50_date=middle, p90_date=late)
    assert words in answer_sentence(result, "6 mm")
