"""Records that could pass a worn part off as sound."""

import pytest

from tests.support.plant import when
from wearline.inspections.points import PointRow, save_points
from wearline.plant.changes.writing import Rejected

DAY = "2025-04-01"


def falling(first, last):
    return {"2024-01-01": first, "2024-07-01": (first + last) / 2, "2025-01-01": last}


def test_a_limit_tightened_past_the_readings_is_reached(plant):
    plant.part("P", initial=None, in_service="2020-01-01")
    plant.read("P", falling(8.4, 7.9))
    plant.point("P", "wall", limit=8.5)
    assert plant.as_of(DAY)["P"]["status"] == "at-limit"


@pytest.mark.parametrize(
    ("point", "values", "status"),
    [
        ("wall", [4.0, 3.5, 3.0], "at-limit"),
        ("Thickness north", [4.4], "at-limit"),
        ("толщина", [4.5, 4.5, 4.4], "at-limit"),
        ("wall loss", [0.4, 0.3, 0.4], "ok"),
        ("clearance", [5.2], "at-limit"),
        ("1", [4.0, 3.5, 3.0], "at-limit"),
        ("1", [4.9, 4.8, 4.7], "at-limit"),
        ("1", [6.0, 6.5, 7.0], "at-limit"),
        ("1", [5.0, 4.0], "at-limit"),
        ("1", [9.0, 8.9, 8.8], "ok"),
        ("1", [0.0, 0.0], "ok"),
        ("1", [4.4], "unknown"),
        ("1", [4.5, 4.5, 4.4], "unknown"),
        ("1", [2.0, 2.1, 1.9, 2.05], "unknown"),
        ("wall", [2.0, 2.1, 2.2], "unknown"),
    ],
)
def test_a_direction_is_told_from_the_name_and_the_trend_or_else_left_open(plant, point, values, status):
    plant.asset("P", type="wearing-part", in_service="2015-01-01")
    plant.point("P", point, limit=5.0)
    plant.read("P", {f"{2025 - back}-01-01": value for back, value in enumerate(reversed(values))}, point)
    row = plant.as_of(DAY)["P"]
    assert row["status"] == status
    assert (status == "unknown") == any("Set its direction" in warning for warning in row["warnings"])


def test_a_limit_from_an_earlier_date_leaves_a_later_one_standing(plant):
    part = plant.part("P", limit=20, initial=40, in_service="2020-01-01")
    plant.read("P", {"2024-01-01": 25.0})
    plant.point("P", "wall", limit=26, since="2025-06-01")
    plant.point("P", "wall", limit=22, warning_level=30, since="2024-06-01")
    assert part.points.values_list("limit", "warning_level").get() == (26, 30)
    told = {day: plant.as_of(day)["P"]["warnings"][:1] for day in ("2025-01-01", "2025-07-01")}
    assert "warning level is 30" in str(plant.as_of("2025-01-01")["P"]["warnings"])
    assert "its limit is 26" in told["2025-07-01"][0]


def test_a_change_of_duty_entered_late_holds_on_through_later_changes_of_other_parameters(plant):
    duty = {"kind": "ball", "dynamic_rating_n": 55_300.0, "equivalent_load_n": 3000.0, "speed_rpm": 1000.0}
    changes = [({"equivalent_load_n": 6000.0}, 400), ({"speed_rpm": 1500.0}, 200)]
    for tag, order in (("IN ORDER", changes), ("LATE", changes[::-1])):
        plant.asset(tag, duty, type="rolling-bearing", in_service=600)
        plant.meter(tag, {1: 6000})
        for parameters, since in order:
            part = plant.asset(tag, parameters, since=since)
        assert part.parameters == duty | {"equivalent_load_n": 6000.0, "speed_rpm": 1500.0}
    left = plant.as_of(0)
    assert left["LATE"]["planning_life"] == left["IN ORDER"]["planning_life"]


@pytest.mark.parametrize(("serial", "status"), [("NEW", "ok"), ("USED", "unknown")])
def test_the_parts_inside_a_refitted_assembly_are_not_taken_for_new(plant, serial, status):
    plant.asset("ELSEWHERE", serial="USED")
    plant.asset("BOX", in_service="2020-01-01")
    plant.part("P", parent="BOX", in_service="2020-01-01", model="X")
    plant.read("P", falling(6.8, 6.0))
    plant.repair("BOX", "2025-03-01", action="replace", serial=serial)
    assert plant.as_of(DAY)["P"]["status"] == status


def test_wear_under_a_meter_that_stands_still_is_unknown(plant):
    plant.part("P", in_service="2023-01-01", age_by="h")
    plant.meter("P", {"2023-07-01": 2000, "2025-03-01": 2000})
    plant.read("P", {"2023-04-01": 9.6, **falling(9.2, 6.1)})
    row = plant.as_of(DAY)["P"]
    assert (row["status"], "stands still" in row["warnings"][0]) == ("unknown", True)


def test_a_counter_that_came_with_hours_on_it_is_not_taken_from_zero(plant):
    plant.part("P", in_service="2024-01-01", age_by="h")
    plant.meter("P", {"2024-01-01T08:00": 50_000, DAY: 55_000})
    assert plant.as_of(DAY)["P"]["age"] == pytest.approx(5000, abs=10)


def test_a_types_own_meter_dates_a_part_with_no_date_in_service(plant):
    plant.asset("LINE", in_service="2024-01-01")
    plant.asset("B", type="rolling-bearing", parent="LINE")
    plant.meter("LINE", {DAY: 9000})
    assert plant.as_of(DAY)["B"]["age"] == pytest.approx(9000)


def test_two_running_parts_with_one_serial_number_stay_apart(plant):
    plant.worn_part("WORN", 20, serial="001")
    plant.part("OTHER", in_service=500, serial="001")
    assert (plant.assessed("WORN").status, plant.assessed("OTHER").status) == ("urgent", "unknown")


def test_the_date_in_service_cannot_be_moved_past_a_record(plant):
    plant.worn_part("P", 20)
    with pytest.raises(Rejected, match="log a replacement"):
        plant.asset("P", in_service=10)


def test_a_corrected_date_of_a_limit_is_taken(plant):
    plant.part("P", in_service="2020-01-01")
    plant.read("P", falling(7.8, 7.0))
    for since, changed in (("2025-06-01", 1), ("2025-02-01", 1), ("2025-02-01", 0)):
        rows = [PointRow("P", "wall", "mm", {"limit": 6.0}), PointRow("P", "wall", "mm", {"limit": 7.5}, when(since))]
        assert plant.write(save_points, *rows).superseded == changed
    assert plant.as_of(DAY)["P"]["status"] == "at-limit"


def test_a_rollover_declared_on_the_falling_reading_is_believed(plant):
    plant.part("P", in_service="2023-04-01", age_by="h")
    plant.meter("P", {"2024-04-01": 4000})
    plant.meter("P", {DAY: 1000}, rollover=10_000)
    assert plant.as_of(DAY)["P"]["age"] == pytest.approx(11_000)


def test_the_old_counters_last_reading_may_follow_a_reset_dated_that_day(plant):
    plant.part("P", in_service="2024-01-01", age_by="km")
    plant.meter("P", {"2025-01-01": 12_000, "2025-02-01T10:00": 12_400, DAY: 150}, "km")
    plant.meter("P", {"2025-02-01": 0}, "km", reset=True)
    assert plant.as_of(DAY)["P"]["age"] == pytest.approx(12_550)


def test_a_worn_value_on_the_day_of_a_replacement_is_the_old_parts(plant):
    plant.part("P", in_service="2020-01-01")
    plant.read("P", {"2020-01-01": 10.0, "2025-02-01": 5.9})
    plant.repair("P", "2025-02-01", action="replace")
    assert plant.as_of(DAY)["P"]["status"] == "unknown"


def test_a_reading_too_good_to_be_true_leaves_a_part_at_its_limit(plant):
    plant.part("P", in_service="2020-01-01")
    plant.read("P", {**falling(7.0, 5.8), "2025-01-02": 58})
    row = plant.as_of(DAY)["P"]
    assert (row["status"], row["due_date"]) == ("at-limit", "2025-01-01")
    assert "read 5.8 mm on 1 January 2025" in row["warnings"][0]


@pytest.mark.parametrize(("pieces", "status"), [(1, "at-limit"), (2, "at-limit"), (3, "ok")])
def test_a_piece_at_its_limit_is_cleared_only_by_measuring_as_many_again(plant, pieces, status):
    plant.part("P", in_service="2020-01-01")
    plant.read("P", {"2022-01-01": 9.8, "2023-01-01": 9.7, "2024-01-01": 9.6})
    for piece, value in enumerate([9.5, 9.5, 3.5]):
        plant.read("P", {"2025-01-01": value}, piece=str(piece))
    for piece in range(pieces):
        plant.read("P", {"2025-01-02": 9.5}, piece=str(piece))
    assert plant.as_of(DAY)["P"]["status"] == status
    plant.repair("P", "2025-02-01", "2025-02-01", action="restore")
    assert plant.as_of(DAY)["P"]["status"] != "at-limit"


def test_a_reading_far_better_than_new_clears_no_limit(plant):
    plant.part("P", in_service="2020-01-01")
    plant.read("P", {"2025-01-01": 4.5}, piece="1")
    plant.read("P", {"2025-02-01": 16.0}, piece="2")
    assert plant.as_of(DAY)["P"]["status"] == "at-limit"
