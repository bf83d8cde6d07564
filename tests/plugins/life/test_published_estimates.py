"""Field data measured by others, which is not ours to ship. WEARLINE_REFERENCE_DATA names its folder."""

import csv
import os
from collections import defaultdict
from datetime import date
from pathlib import Path

import pytest

from wearline.sdk import Repair, Siblings
from wearline.sdk.testing import make_history
from wearline_life.ageing_part.parameters import AgeingParameters
from wearline_life.ageing_part.part_type import AgeingPart
from wearline_life.fit import FitInputs, fit
from wearline_life.repairable_machine import MachineParameters, RepairableMachine

FOLDER = os.environ.get("WEARLINE_REFERENCE_DATA")
pytestmark = pytest.mark.skipif(not FOLDER, reason="WEARLINE_REFERENCE_DATA does not name the reference data")


def rows(name):
    with (Path(FOLDER) / "life" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def assess_first(part_type, group):
    (lesson,) = part_type.learn([group])
    first = group[0]
    taught = make_history(
        first.parameters, age=first.age, age_unit=first.age_unit, siblings=Siblings(shared=lesson.shared)
    )
    return part_type.assess_one(taught)


@pytest.mark.parametrize(
    ("name", "shape", "scale", "log_likelihood"),
    [
        ("bearing-cage", 2.03532, 11792.2, -76.4369),
        ("shock-absorbers", 3.16047, 27718.7, -123.9954),
        ("power-transformers", 3.46597, 81.443, -1698.243),
    ],
)
def test_weibull_fits(name, shape, scale, log_likelihood):
    records = [
        {
            "age": float(row["age"]),
            "state": "failed" if row["failed"] == "1" else "survived",
            "count": int(row.get("count", 1)),
            "entry_age": float(row.get("entry_age", 0)),
        }
        for row in rows(name)
    ]
    result = fit(FitInputs.parse({"records": records, "life_law": "weibull"}))
    got = result.distribution.shape, result.distribution.scale, result.log_likelihood
    assert got == pytest.approx((shape, scale, log_likelihood), rel=1e-5)


@pytest.mark.parametrize(
    ("name", "unit", "law"),
    [
        ("shock-absorbers", "km", "Weibull, with scale 27,720 km and shape 3.16"),
        ("power-transformers", "years", "Weibull, with scale 81.44 years and shape 3.466"),
    ],
)
def test_an_ageing_part_learns_the_published_law(name, unit, law):
    group = [
        make_history(
            AgeingParameters(),
            age=float(row["age"]),
            age_unit=unit,
            age_per_year=1000,
            watched_from_age=float(row.get("entry_age", 0)),
            ended="failure" if row["failed"] == "1" else None,
        )
        for row in rows(name)
    ]
    assert law in assess_first(AgeingPart(), group).steps[0].text


def test_engines_give_the_published_mean_replacements_of_valve_seats():
    ends, failures = {}, defaultdict(list)
    for row in rows("valve-seats"):
        if row["failed"] == "1":
            repair = Repair(date=date(2021, 1, 1), age=float(row["age"]), kind="failure", action="repair")
            failures[row["unit"]].append(repair)
        else:
            ends[row["unit"]] = float(row["age"])
    group = [
        make_history(MachineParameters(), age=end, age_unit="days", age_per_year=365, repairs=tuple(failures[engine]))
        for engine, end in ends.items()
    ]
    means = {age: mean for age, _, mean in assess_first(RepairableMachine(), group).tables[0].rows}
    assert [means[f"{age} days"] for age in (400, 600, 653)] == ["0.6585", "1.0143", "1.5427"]
