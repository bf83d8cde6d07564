from tests.plugins.condition.test_vibration_point import BEARING, HEALTHY, outer_race
from tests.plugins.test_findings_stand import noise
from tests.support.plant import when
from wearline.inspections.entries.writing import EntryRow, record_entry


def upload(plant, days_ago, samples):
    row = EntryRow("FAN", "waveform", when(days_ago), {"sample_rate_hz": 12_000, "acceleration_unit": "m/s2"}, samples)
    plant.write(lambda change, rows: record_entry(change, *rows), row)


def test_a_bearing_defect_outlasts_short_records_and_is_named_on_today(plant):
    plant.asset("FAN", BEARING, type="vibration-point", in_service=500)
    plant.read("FAN", {400 - 30 * month: value - 0.3 for month, value in enumerate(HEALTHY)}, point="velocity")
    upload(plant, 10, outer_race())
    for days_ago in (9, 8, 7, 6):
        upload(plant, days_ago, outer_race(1200))
    for number in range(7):
        plant.part(f"WORN-{number}", in_service=500)
        plant.read(f"WORN-{number}", {1: 5})
    result = plant.assessed("FAN")
    assert (result.status, result.next_inspection) == ("plan", when(-20))
    assert "outer race" in plant.client("viewer").get("/").text

    upload(plant, 1, noise())
    assert plant.assessed("FAN").status == "ok"
