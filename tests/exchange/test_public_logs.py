"""Three published logs, unedited. The expected counts and totals are worked out here from the files' own cells."""

import csv
import os
from collections import Counter
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import Sum

from tests.exchange.sheets import repairs
from tests.support.forms import Tab
from wearline.exchange.models import Import
from wearline.inspections.models import Reading
from wearline.repairs.models import Repair

FOLDER = os.environ.get("WEARLINE_REFERENCE_DATA")
pytestmark = pytest.mark.skipif(not FOLDER, reason="WEARLINE_REFERENCE_DATA does not name the reference data")

both_ways = pytest.mark.parametrize("by_page", [False, True], ids=["flags", "page"])


def published(name, separator=","):
    data = (Path(FOLDER) / "logs" / f"{name}.csv").read_bytes()
    return data, list(csv.reader(data.decode("utf-8-sig").splitlines(), delimiter=separator))[1:]


def through_the_page(plant, data, *steps):
    client = plant.client("engineer")
    url = client.post("/exchange/", {"sheets": SimpleUploadedFile("log.csv", data)}).url
    tab = Tab(client, url, holding="kind-0")
    for step in (*steps, {"store": ""}):
        assert tab.save(**step)
    assert Import.objects.get().state == "done", Import.objects.get().report["problems"]["causes"]


@both_ways
def test_the_excavators_work_orders(load, plant, by_page):
    data, rows = published("excavator-work-orders")
    rows = [row for row in rows if row[3].startswith("PM")]  # In one, an apostrophe has become a comma.
    if by_page:
        through_the_page(plant, data, {"code-0-1-0": "failure", "others-0-1": "planned", "make": ""}, {"skip": "yes"})
    else:
        flags = {
            "codes": {"kind": {"PM01": "failure", "*": "planned"}},
            "given": {"parent": "PIT"},
            "skip_bad_rows": True,
        }
        assert len(load(data, **flags).skipped) == 1
        assert load(data, **flags).counts["repairs"].unchanged == len(rows) == 5484
    stored = Repair.objects.live()
    assert Counter(stored.values_list("asset__tag", "kind")) == Counter(
        (row[1], "failure" if row[3] == "PM01" else "planned") for row in rows
    )
    assert sum(repairs("cost")) == sum(round(Decimal(row[4]), 2) for row in rows)


@both_ways
def test_the_hundred_machines_failures(load, plant, by_page):
    data, rows = published("machine-failures")
    through_the_page(plant, data, {"make": ""}) if by_page else load(data, given={"parent": "WORKS"})
    assert Counter(Repair.objects.live().filter(kind="failure").values_list("asset__tag", "failure_mode")) == Counter(
        (row[1], row[2]) for row in rows
    )


@both_ways
def test_the_dryer_fans_logger(load, plant, settings, by_page):
    settings.TIME_ZONE = "Europe/Rome"
    data, rows = published("dryer-fan", ";")
    rows = set(map(tuple, rows))  # The logger wrote the rows of the repeated hour twice.
    if by_page:
        through_the_page(plant, data, {"given-0-asset": "FAN"}, {"unit-0-limit": "100", "make": ""})
    else:
        load(data, given={"asset": "FAN", "parent": "WORKS", "limit": "100"})
    velocities = Reading.objects.filter(point__name="Z_Axis_RMS_Velocity")
    assert Reading.objects.count() == 5 * len(rows)
    assert velocities.aggregate(sum=Sum("value"))["sum"] == pytest.approx(
        sum(float(row[5].replace(",", ".")) for row in rows)
    )
