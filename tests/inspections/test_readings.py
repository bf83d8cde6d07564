from datetime import date, datetime

import pytest

from tests.support.plant import when
from wearline.inspections.models import Reading
from wearline.inspections.readings import ReadingRow, record_readings
from wearline.plant.changes.writing import Rejected

GOOD = ReadingRow("P", "wall", date(2024, 1, 1), 9.0)


@pytest.fixture(autouse=True)
def part(plant):
    return plant.part("P", in_service="2020-01-01")


@pytest.mark.parametrize(
    ("row", "field", "words"),
    [
        (ReadingRow("P", "wall", date(2024, 2, 1), float("nan")), "value", "not a finite number"),
        (ReadingRow("P", "wall", date(2024, 2, 1), float("inf")), "value", "not a finite number"),
        (ReadingRow("P", "wall", when(-1), 9.0), "date", "in the future"),
        (ReadingRow("P", "wall", datetime.max, 9.0), "date", "in the future"),  # noqa: DTZ901
        (ReadingRow("P", "wall", date(2019, 12, 31), 9.0), "date", "before the asset went into service"),
        (ReadingRow("Q", "wall", date(2024, 2, 1), 9.0), "asset", "no asset “Q”"),
        (ReadingRow("P", "roof", date(2024, 2, 1), 9.0), "point", "no point “roof”"),
        (ReadingRow("P", "wall", date(2024, 2, 1), 9.0, "kg"), "unit", "cannot be converted"),
        (ReadingRow("P", "wall", date(2024, 1, 1), 8.0), "value", "earlier row"),
    ],
)
def test_a_bad_reading_is_refused_with_the_reason_and_its_batch_with_it(plant, row, field, words):
    with pytest.raises(Rejected) as refusal:
        plant.write(record_readings, GOOD, row)
    (fault,) = refusal.value.faults
    assert (fault.row, fault.field) == (1, field)
    assert words in fault.message
    assert not Reading.objects.exists()


def test_the_same_reading_adds_nothing_and_a_new_value_supersedes(plant):
    plant.write(record_readings, GOOD)
    assert plant.write(record_readings, GOOD).unchanged == 1
    assert plant.read("P", {"2024-01-01": 8.9}).superseded == 1
    assert [(one.value, bool(one.voided)) for one in Reading.objects.order_by("pk")] == [(9.0, True), (8.9, False)]


def test_other_units_are_converted(plant):
    plant.read("P", {"2024-01-01": 0.25}, unit="in")
    assert Reading.objects.get().value == 6.35


def test_a_date_stays_that_date_when_the_plants_zone_changes(plant, settings):
    settings.TIME_ZONE = "Europe/Berlin"
    plant.write(record_readings, GOOD)
    settings.TIME_ZONE = "America/Chicago"
    assert Reading.objects.get().when == date(2024, 1, 1)


@pytest.mark.parametrize(
    "limits",
    [
        {"limit": None},
        {"limit": 10.0, "initial": 10.0},
        {"limit": 6.0, "initial": 10.0, "direction": "up"},
        {"limit": 6.0, "initial": 10.0, "warning_level": 5.0},
        {"limit": 6.0, "shape": "wavy"},
    ],
)
def test_limits_that_make_no_sense_are_refused(plant, limits):
    with pytest.raises(Rejected):
        plant.point("P", "roof", **limits)
