"""Life laws, trends, proofs and FMECA, as the pages show them."""

import csv
import os
import re
from collections import Counter
from datetime import date, datetime, timedelta
from pathlib import Path

import pytest
from django.urls import reverse

from tests.reliability.reading import model_page, tab, text_of
from wearline.exchange.imports.importing import import_files
from wearline.plant.models import Edit
from wearline.reliability.fmeca import occurrence
from wearline.reliability.models import Rating

FOLDER = os.environ.get("WEARLINE_REFERENCE_DATA")
published = pytest.mark.skipif(not FOLDER, reason="WEARLINE_REFERENCE_DATA does not name the reference data")
START = date(2015, 1, 1)


def reference(name):
    with (Path(FOLDER) / "life" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def load(folder, **files):
    for name, lines in files.items():
        (folder / f"{name}.csv").write_text("\n".join(lines), encoding="utf-8")
    import_files([folder / f"{name}.csv" for name in files])


def after(hours):
    return datetime.fromisoformat("2020-01-01") + timedelta(hours=hours)


@published
@pytest.mark.parametrize("part_type", ["ageing-part", ""])
def test_imported_shock_absorbers_give_the_published_law(plant, tmp_path, part_type):
    assets = ["tag,name,parent,type,model,in_service,age_by,retired", "FLEET,Fleet,,,,,,"]
    meters, repairs = ["asset,meter,date,value"], ["asset,kind,start,end,action,failure_mode"]
    for number, row in enumerate(reference("shock-absorbers")):
        assets.append(f"S{number},Shock absorber,FLEET,{part_type},SA,{START},km,2016-01-01")
        meters.append(f"S{number},km,2016-01-01,{row['age']}")
        if row["failed"] == "1":
            repairs.append(f"S{number},failure,2016-01-01,2016-01-01,replace,Mode {row['mode']}")
    load(tmp_path, assets=assets, meters=meters, repairs=repairs)
    client = plant.client("viewer")
    for page in (model_page(client, "SA"), tab(client, "S0")):
        text = text_of(page)
        assert "Weibull shape 3.16 Weibull scale 27,719 km" in text
        assert "11 failures among 38 lives" in text
        assert "-124.00" in text
        assert "Weibull probability paper" in text
    # The first mode alone, with the other's failures as survivors, as scipy's censored fit has it.
    assert "Weibull shape 3.384 Weibull scale 31,206 km" in text_of(model_page(client, "SA", mode="Mode 1"))


@published
@pytest.mark.parametrize("part_type", ["repairable-machine", ""])
def test_imported_valve_seats_give_the_published_mean(plant, tmp_path, part_type):
    assets = ["tag,name,parent,type,model,in_service,age_by,retired", "FLEET,Fleet,,,,,,"]
    meters, repairs, seen = ["asset,meter,date,value,unit"], ["asset,kind,start,end"], Counter()
    for row in reference("valve-seats"):
        unit, day = row["unit"], START + timedelta(days=int(row["age"]))
        if row["failed"] == "0":
            assets.append(f"{unit},Engine,FLEET,{part_type},Diesel,{START},days,{day}")
            meters.append(f"{unit},days,{day},{row['age']},days")
        else:  # Two seats changed on one day are two repairs, so they need two times.
            at = datetime.combine(day, datetime.min.time()) - timedelta(seconds=seen[unit, day])
            seen[unit, day] += 1
            repairs.append(f"{unit},failure,{at.isoformat()},{at.isoformat()}")
    load(tmp_path, assets=assets, meters=meters, repairs=repairs)
    text = text_of(model_page(plant.client("viewer"), "Diesel"))
    for age, mean in [(400, "0.6585"), (600, "1.0143"), (653, "1.5427")]:
        assert re.search(rf"{age} days \d+ {mean}", text)
    assert "48 failures on 41 machines" in text


def seals(plant, lives, site="SITE"):
    """One position for each life in days, retired as it failed."""
    plant.asset(site)
    for number, days in enumerate(lives):
        tag, end = f"{site}-{number}", START + timedelta(days=days)
        plant.asset(tag, parent=site, type="ageing-part", model="Seal", in_service=START, retired=end)
        plant.repair(tag, end, end, "failure", action="replace", failure_mode="Leak" if number else "Crack")


def test_too_few_failures_say_what_is_needed(plant):
    seals(plant, [300])
    text = text_of(model_page(plant.client("viewer"), "Seal"))
    assert "cannot be estimated yet: that needs 3 replacements after a failure" in text
    assert "Weibull shape" not in text


def test_the_life_table_the_cheapest_age_and_the_proof_of_a_life(plant):
    seals(plant, [800, 1000, 1100, 1200, 1300, 1400])
    text = text_of(model_page(plant.client("viewer"), "Seal", planned_cost=100, failure_cost=1000, required_life=2))
    # From 2 to 2.5 years: five ran throughout, and one failed at 800 days.
    assert f"2 to 2.5 6 1 0 {1 / (2.5 + 800 / 365.25 - 2):.3f} 83.3 %" in text
    assert "It is cheapest to replace at" in text
    assert f"At least {100 * 0.1 ** (1 / 6):.1f} % reach 2 years" in text


def test_another_sites_lives_and_models_stay_out(plant):
    seals(plant, [300, 400])
    seals(plant, [100, 200, 300], site="FAR")
    plant.asset("SECRET", parent="FAR", model="Hidden")
    client = plant.client("viewer", "SITE")
    assert "2 failures among 2 lives" in text_of(model_page(client, "Seal"))
    assert "Hidden" not in text_of(client.get(reverse("reliability-models")))
    assert model_page(client, "Hidden").status_code == 404
    assert model_page(client, "Seal", within="FAR").status_code == 404


def test_a_refitted_part_is_one_life(plant):
    common = {"type": "ageing-part", "model": "Gearbox", "in_service": "2020-01-01"}
    plant.asset("A", serial="G1", **common)
    plant.asset("B", serial="G2", **common)
    plant.repair("A", "2021-01-01", "2021-01-01", action="replace", serial="G3")
    plant.repair("B", "2022-01-01", "2022-01-01", "failure", action="replace", serial="G1")
    assert "1 failure among 3 lives" in text_of(model_page(plant.client("viewer"), "Gearbox"))


def test_a_model_answers_only_for_the_time_that_it_was_fitted(plant):
    plant.asset("P", type="ageing-part", model="Old", in_service="2020-01-01", retired="2020-01-31")
    plant.repair("P", "2020-01-11T00:00", "2020-01-11T04:00", "failure", action="replace")
    plant.asset("P", model="New", since="2020-01-11")
    client = plant.client("viewer")
    assert "1 failure in 240 h of running" in text_of(model_page(client, "Old"))
    assert "No failure in 476 h of running" in text_of(model_page(client, "New"))


def test_a_worsening_machine_is_called_so(plant):
    plant.asset("C", in_service="2020-01-01", retired=after(9816).date())
    for hours in (3100, 5400, 6900, 7900, 8600, 9100, 9450, 9700):
        plant.repair("C", after(hours), after(hours), "failure")
    assert "Yes: failures are coming more often." in text_of(tab(plant.client("viewer"), "C"))


@pytest.mark.parametrize(
    ("failures", "verdict"),
    [
        # With B = 1000 h, no failure accepts at 2000·ln 4 = 2773 h, and three failures reject before 1386 h.
        ((3000, 3010, 3020, 3030, 3040, 3050, 3060, 3070), "Accepted after 2,770 h"),
        ((100, 200, 300), "Rejected after 300 h"),
    ],
)
def test_the_sequential_test_keeps_its_first_verdict(plant, failures, verdict):
    plant.asset("C", in_service="2020-01-01", retired="2023-01-01")
    for hours in failures:
        plant.repair("C", after(hours), after(hours), "failure")
    text = text_of(tab(plant.client("viewer"), "C", target_mtbf_h=1000))
    assert verdict in text
    assert "An MTBF of 1,000 h is proved." in text


def test_the_fmeca_counts_from_the_log_and_ranks_by_severity(plant):
    seals(plant, [100, 100, 165])  # 8,760 h in all.
    client, pk = plant.client("engineer"), plant.asset("SITE-0").pk
    rate = reverse("fmeca-rate", args=[pk])
    client.post(f"{rate}?mode=Leak", {"severity": 4, "detection": 2, "effect_probability": "0,5"})
    client.post(rate, {"mode": "Burst", "severity": 9, "effect_probability": 1})
    text = text_of(client.get(reverse("fmeca", args=[pk])))
    assert "Burst 0 0 % 0 h 9 1 – – 0 Leak 2 67 % 0 h 4 8 2 64 1 Crack Not rated yet 1 33 %" in text
    assert Edit.objects.filter(subject="Seal: Leak", field="severity", after="4").exists()
    assert "less than or equal to 10" in client.post(rate, {"mode": "X", "severity": 11, "effect_probability": 1}).text
    client.post(f"{rate}?mode=Burst", {"severity": 9, "effect_probability": 1, "withdraw": ""})
    assert plant.client("technician").post(rate, {"mode": "Y", "severity": 1}).status_code == 403
    assert list(Rating.objects.values_list("mode", flat=True)) == ["Leak"]


def test_occurrence_falls_two_steps_for_each_tenfold_rarity():
    assert [occurrence(1, hours) for hours in (10, 1000, 1e4, 1e5, 1e9)] == [10, 10, 8, 6, 1]
