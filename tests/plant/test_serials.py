"""A serial number joins the records of two sites only if somebody who has both gave it."""

import pytest

from tests.support.plant import when
from wearline.plant.assets import AssetRow, save_assets
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.repairs.jobs import Job, correct_job
from wearline.repairs.log import RepairRow, record_repairs
from wearline.repairs.models import Repair

DAY = "2026-10-01"


@pytest.fixture(autouse=True)
def sites(plant):
    """S-1 ran on site B for 2023 and 2024."""
    for site in "AB":
        plant.asset(site)
        plant.part(f"{site}1", parent=site, model="X", in_service="2020-01-01")
    plant.repair("B1", "2023-01-01", action="replace", serial="S-1")
    plant.read("B1", {"2023-06-01": 9.37, "2024-06-01": 8.37})
    plant.repair("B1", "2025-01-01", action="replace")


def fit(plant, day, by, serial="S-1"):
    return plant.write(record_repairs, RepairRow("A1", "planned", when(day), action="replace", serial=serial), by=by)


@pytest.mark.parametrize("day", ["2022-01-01", "2024-01-01", "2025-10-01"])
def test_one_sites_technician_learns_nothing_of_another_and_changes_nothing_there(plant, round_trip, day):
    before, client = plant.as_of("2024-10-01")["B1"], plant.client("technician", "A")
    assert fit(plant, day, client.user).warnings == []
    after = plant.as_of("2024-10-01")["B1"], plant.as_of(DAY)["A1"]
    assert after[0] == before
    assert after[1]["age"] == pytest.approx((when(DAY) - when(day)).days / 365.25)
    assert "S-1" not in str(after[1]["warnings"])
    assert "8.37" not in client.get(plant.assessed("A1").asset.get_absolute_url()).text
    with round_trip():
        assert (plant.as_of("2024-10-01")["B1"], plant.as_of(DAY)["A1"]) == after


def test_nor_does_an_engineer_who_gives_the_number_to_a_new_part(plant):
    values = {"parent": "A", "type": "wearing-part", "model": "X", "serial": "S-1", "in_service": when("2025-10-01")}
    plant.write(save_assets, AssetRow("A2", values), by=plant.person("engineer", "A"))
    assert plant.as_of(DAY)["A2"]["age"] == pytest.approx(365 / 365.25)


def test_somebody_who_has_both_sites_transfers_the_part_with_its_past(plant):
    fit(plant, "2025-10-01", plant.person("technician", "A", "B"))
    assert plant.as_of(DAY)["A1"]["age"] == pytest.approx((731 + 365) / 365.25)


def test_correcting_the_technicians_record_is_no_transfer(plant):
    fit(plant, "2025-10-01", plant.person("technician", "A"))
    row = RepairRow("A1", "planned", when("2025-10-01"), action="replace", serial="S-1", note="Tidied")
    with changing(plant.person("admin"), Change.Source.FORM) as change:
        correct_job(change, Repair.objects.get(asset__tag="A1"), Job(row))
    assert plant.as_of(DAY)["A1"]["age"] == pytest.approx(365 / 365.25)


def test_a_change_to_a_refitted_parts_earlier_service_reaches_its_new_position(plant):
    plant.part("B2", parent="B", model="X", in_service="2020-01-01")
    plant.repair("B2", "2025-10-01", action="replace", serial="S-1")
    assert plant.assessed("B2").status != "at-limit"
    plant.read("B1", {"2024-12-01": 5.0})
    assert plant.assessed("B2").status == "at-limit"
