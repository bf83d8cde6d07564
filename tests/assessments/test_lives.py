import pytest

from wearline.assessments.display.point_charts import PartHistory
from wearline.plant.models import Asset


def histories(tag):
    return PartHistory.of(Asset.objects.get(tag=tag)).histories


def values(tag):
    return [history.series[0].values for history in histories(tag)]


def test_a_replacement_starts_a_life_at_age_zero_without_the_old_readings(plant):
    plant.part("P", in_service="2020-01-01")
    plant.read("P", {"2023-01-01": 7.0, "2024-01-01": 5.9})
    plant.repair("P", "2024-02-01", kind="failure", action="replace")
    assert plant.as_of("2024-01-31")["P"]["status"] == "at-limit"
    new = plant.as_of("2024-02-01")["P"]
    assert (new["status"], new["age"]) == ("unknown", 0)
    assert [history.ended for history in histories("P")] == ["failure", None]


def test_replacing_a_machine_suspends_the_parts_beneath_it_but_not_later_ones(plant):
    plant.asset("M", in_service="2020-01-01")
    plant.part("OLD", parent="M", in_service="2020-01-01")
    plant.part("LATER", parent="M", in_service="2023-01-01")
    plant.repair("M", "2022-01-01", kind="failure", action="replace")
    assert [history.ended for history in histories("OLD")] == ["suspension", None]
    assert [history.ended for history in histories("LATER")] == [None]


def test_a_part_and_its_machine_replaced_in_one_stop_count_once(plant):
    plant.asset("M", in_service="2020-01-01")
    plant.part("P", parent="M", in_service="2020-01-01")
    plant.repair("M", "2022-01-01T08:00", "2022-01-01T20:00", action="replace")
    plant.repair("P", "2022-01-01T09:00", "2022-01-01T10:00", kind="failure", action="replace")
    assert [history.ended for history in histories("P")] == ["failure", None]


@pytest.mark.parametrize(("value", "lives"), [(6.2, [(7.0, 6.2), ()]), (9.9, [(7.0,), (9.9,)])])
@pytest.mark.parametrize("stop", [("2024-02-01",), ("2024-02-01T06:00", "2024-02-01T22:00")])
def test_a_reading_dated_the_day_of_a_replacement_goes_to_the_life_that_it_fits(plant, stop, value, lives):
    plant.part("P", in_service="2020-01-01")
    plant.read("P", {"2023-01-01": 7.0, "2024-02-01": value})
    plant.repair("P", *stop, action="replace")
    assert values("P") == lives
    assert any("during a renewal" in warning for warning in plant.assessed("P").warnings)


def test_a_restore_restarts_the_series_and_not_the_life(plant):
    plant.part("P", in_service="2020-01-01")
    plant.read("P", {"2023-01-01": 5.5, "2024-06-01": 9.6})
    plant.repair("P", "2024-01-01", action="restore")
    (history,) = histories("P")
    assert (history.series[0].values, history.earlier_series[0].values) == ((9.6,), (5.5,))
    assert history.series[0].start_age == pytest.approx(4, abs=0.01)


def test_a_serial_numbered_part_takes_its_age_and_readings_to_another_machine(plant):
    for machine in ("A", "B"):
        plant.part(machine, in_service="2025-01-01", age_by="h", serial=f"S-{machine}")
    plant.meter("A", {"2025-04-11": 1000, "2025-12-01": 3000})
    plant.meter("B", {"2025-06-01": 50, "2025-07-01": 250})
    plant.read("A", {"2025-04-01": 9.0})
    plant.repair("A", "2025-04-11", action="replace", serial="S-NEW")
    plant.repair("B", "2025-06-01", action="replace", serial="S-A")
    assert plant.as_of("2025-07-01")["B"]["age"] == pytest.approx(1200)
    moved = histories("B")[-1]
    assert moved.series[0].values == (9.0,)
    assert [(duty.start_age, duty.end_age, duty.meters) for duty in moved.earlier_duties] == [(0, 1000, {"h": 1000})]


def test_fitting_another_make_rewrites_no_history(plant):
    part = plant.part("P", in_service="2020-01-01", model="OLD")
    plant.repair("P", "2024-01-01", action="replace")
    plant.asset("P", model="NEW")
    plant.point("P", "wall", limit=4.0)
    part_history = PartHistory.of(part)
    assert [life.nameplate["model"] for life in part_history.lives] == ["OLD", "NEW"]
    assert [history.series[0].limit for history in part_history.histories] == [6.0, 4.0]


def test_a_dated_limit_holds_only_from_its_date(plant):
    plant.part("P", in_service="2020-01-01")
    plant.read("P", {"2022-01-01": 9.0, "2023-01-01": 8.5})
    plant.point("P", "wall", limit=8.6, since="2023-03-01")
    assert [plant.as_of(day)["P"]["status"] for day in ("2023-02-28", "2023-03-01")] == ["ok", "at-limit"]


def test_damage_done_under_an_earlier_duty_is_carried_and_a_correction_is_not(plant):
    light = {"kind": "ball", "dynamic_rating_n": 55_300.0, "equivalent_load_n": 3000.0, "speed_rpm": 1480.0}
    for tag, load in (("STEADY", 3000.0), ("EASED", 6000.0), ("CORRECTED", 6000.0)):
        plant.asset(tag, light | {"equivalent_load_n": load}, type="rolling-bearing", in_service=600)
        plant.meter(tag, {1: 12_000})
    plant.asset("EASED", light, since=300)
    plant.asset("CORRECTED", light)
    left = {tag: row["planning_life"] for tag, row in plant.as_of(0).items()}
    assert left["CORRECTED"] == left["STEADY"] > 1.2 * left["EASED"]


def test_with_no_date_in_service_age_counts_from_the_first_record_and_says_so(plant):
    plant.part("P")
    plant.read("P", {"2022-01-01": 9.0, "2024-01-01": 8.5})
    row = plant.as_of("2026-01-01")["P"]
    assert row["age"] == pytest.approx(4)
    assert any("first record" in warning for warning in row["warnings"])


def test_parts_outside_their_service_are_not_assessed(plant):
    plant.asset("M", retired="2024-01-01")
    plant.part("P", parent="M", in_service="2020-01-01")
    assert [list(plant.as_of(day)) for day in ("2019-12-31", "2023-12-31", "2024-01-01")] == [[], ["P"], []]


@pytest.mark.parametrize(("stop", "ended"), [("2024-01-01T15:00", "failure"), ("2023-06-01T15:00", "suspension")])
def test_a_part_retired_straight_after_a_failure_has_failed(plant, stop, ended):
    plant.part("P", in_service="2020-01-01", retired="2024-01-01")
    plant.repair("P", "2023-06-01T08:00", stop, kind="failure")
    assert [history.ended for history in histories("P")] == [ended]
