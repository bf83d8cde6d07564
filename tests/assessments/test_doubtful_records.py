"""Records that could pass a worn part off as sound."""

import pytest

from tests.support.plant import when
from wearline.inspections.points import PointRow, save_points
from wearline.plant.writing import Rejected

DAY = "2025-04-01"


def falling(first, last):
    return {"2024-01-01": first, "2024-07-01": (first + last) / 2, "2025-01-01": last}


def test_a_limit_tightened_past_the_readings_is_reached(plant):
    plant.part("P", initial=None, in_service="2020-01-01")
    plant.read("P", falling(8.4, 7.9))
    plant.point("P", "wall", limit=8.5)
    assert plant.as_of(DAY)["P"]["status"] == "at-limit"


@pytest.mark.parametrize(("first", "last", "status"), [(6.0, 5.0, "at-limit"), (5.9, 5.0, "unknown"), (2.0, 1.9, "ok")])
def test_readings_that_may_have_begun_past_the_limit_are_not_ok(plant, first, last, status):
    plant.part("P", initial=None, in_service="2020-01-01")
    plant.read("P", falling(first, last))
    assert plant.as_of(DAY)["P"]["status"] == status


def test_a_move_under_a_machine_that_was_once_replaced_renews_nothing(plant):
    plant.asset("M", in_service="2020-01-01")
    plant.repair("M", "2025-02-01", action="replace")
    plant.part("P", in_service="2020-01-01")
    plant.read("P", falling(7.0, 5.9))
    plant.asset("P", parent="M")
    assert plant.assessed("P").status == "at-limit"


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
