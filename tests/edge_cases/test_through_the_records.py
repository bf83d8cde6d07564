"""Faults that products of this kind are known for, each followed from a record coming in to what a person is shown.

The rules themselves are tested beside their code; these catch a route that goes round one.
"""

import re
from datetime import datetime, timedelta

import pytest
import time_machine
from django.urls import reverse

from tests.exchange.files import Loader
from tests.reliability.reading import model_page, tab, text_of
from tests.support.api import Caller
from tests.support.plant import when
from wearline.assessments.engine import whole_plant
from wearline.notices.models import Notice
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.reliability.dashboard import posting
from wearline.repairs.models import Repair
from wearline.work import plans
from wearline.work.models import WorkOrder

NOW = datetime.fromisoformat("2026-11-01T12:00")


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(f"{NOW}Z", tick=False) as traveller:
        yield traveller


@pytest.fixture
def load(db, tmp_path):
    return Loader(tmp_path)


def sheet(heading, *rows):
    return "\n".join([heading, *(",".join(map(str, row)) for row in rows)])


@pytest.mark.parametrize("route", ["form", "api", "import"])
def test_a_corrected_end_reaches_every_indicator_by_every_route(plant, load, route):
    plant.asset("P", model="Pump", in_service="2026-01-01")
    plant.repair("P", "2026-03-02T08:00", "2026-03-02T18:00", "failure")
    client = plant.client("engineer")

    def hours_shown():
        plant.assess_stale()
        assert posting.catch_up()
        dashboard = text_of(client.get(reverse("reliability"), {"first": "2026-03", "last": "2026-03"}))
        own = text_of(tab(client, "P"))
        return re.search(r"MTTR ([\d.]+) h", dashboard)[1], re.search(r"([\d.]+) h on average", own)[1]

    assert hours_shown() == ("10", "10")
    row = {"asset": "P", "kind": "failure", "start": "2026-03-02T08:00", "end": "2026-03-02T09:30"}
    if route == "form":
        typed = {"start": "2026-03-02", "start_time": "08:00", "end": "2026-03-02", "end_time": "09:30"}
        address = reverse("repair-correct", args=[Repair.objects.get().pk])
        client.post(address, typed | {"kind": "failure", "action": "repair", "reason": "Slip"})
    elif route == "api":
        Caller(client.user).post("repairs", [row])
    else:
        load(sheet(",".join(row), row.values()))
    assert hours_shown() == ("1.5", "1.5")


@pytest.mark.parametrize("route", ["api", "import"])
@pytest.mark.parametrize(
    ("counts", "age", "is_held"),
    [
        pytest.param([(99_950, {"rollover": 100_000}), (30, {})], 100_030, False, id="declared rollover"),
        pytest.param([(99_950, {}), (99_950, {}), (30, {})], 99_950, True, id="undeclared rollover"),
        pytest.param([(12_400, {}), (0, {"reset": True}), (150, {})], 12_550, False, id="new meter"),
    ],
)
def test_a_meter_that_starts_again_gives_the_parts_age(plant, load, route, counts, age, is_held):
    plant.part("P", in_service="2000-01-01", age_by="h")
    plant.read("P", {"2015-01-01": 9.0})
    rows = [
        {"asset": "P", "meter": "h", "date": str(when(7 * weeks)), "value": value, **more}
        for weeks, (value, more) in reversed(list(enumerate(reversed(counts))))
    ]
    if route == "api":
        Caller(plant.person("technician")).post("meters", rows)
    else:
        names = ["asset", "meter", "date", "value", "reset", "rollover"]
        load(sheet(",".join(names), *([row.get(name, "") for name in names] for row in rows)))
    answer = plant.as_of(0)["P"]
    assert any("held for review" in warning for warning in answer["warnings"]) == is_held
    # A held reading is left out, so the meter runs on for that week at its mean pace of some 70 h.
    assert age < answer["age"] < age + 7 * 24 if is_held else answer["age"] == pytest.approx(age)


@pytest.mark.parametrize(
    ("heading", "row", "allowed"),
    [
        ("tag,name,states", "N,New,2026-01-01 scraped", "mothballed"),
        ("tag,name,criticality", "N,New,scraped", "high"),
        ("tag,name,type", "N,New,scraped", "wearing-part"),
        ("tag,name,duty", "N,New,scraped", "on-demand"),
        ("tag,name,consequence", "N,New,scraped", "III"),
        ("tag,name,equipment_class", "N,New,scraped", "Use one of"),
        ("asset,point,unit,limit,direction", "P,gap,mm,1,scraped", "down"),
        ("asset,point,unit,limit,shape", "P,gap,mm,1,scraped", "steady"),
        ("asset,kind,start,action", "P,planned,2026-01-01,scraped", "overhaul"),
    ],
)
def test_a_misspelt_choice_in_any_column_is_refused_with_those_allowed(plant, load, heading, row, allowed):
    plant.part("P")
    ((number, column, _value, message),) = load.problems(f"{heading}\n\n\n{row}\n")
    assert (number, column) == (4, heading.split(",")[-1])
    assert allowed in message


def fleet(load, failed, running):
    """Seals with an hour meter each, and so many hours when they failed or by now."""
    lives = [*failed, *running]
    ended = when(100)
    assets = [
        (f"S-{n}", "SITE", "ageing-part", "Seal", "h", when(1000), ended if n < len(failed) else "")
        for n in range(len(lives))
    ]
    counts = [(f"S-{n}", "h", ended if n < len(failed) else NOW, hours) for n, hours in enumerate(lives)]
    load(
        sheet("tag,parent,type,model,age_by,in_service,retired", ["SITE"], *assets),
        sheet("asset,meter,date,value", *counts),
        sheet(
            "asset,kind,start,end,action", *((f"S-{n}", "failure", ended, ended, "replace") for n in range(len(failed)))
        ),
    )


def test_three_failures_among_two_hundred_are_called_a_far_extrapolation(plant, load):
    fleet(load, [310, 720, 1150], [1500] * 200)
    text = text_of(model_page(plant.client("viewer"), "Seal"))
    assert re.search(r"shape\D+1\.17\b", text)
    assert "54,7" in text
    assert "far extrapolation" in text
    assert "far extrapolation" in " ".join(plant.as_of(0)["S-9"]["warnings"])


def test_one_failure_beyond_every_survivor_gives_no_fitted_shape(plant, load):
    fleet(load, [9000], [3000, 5000, 8000])
    assert "cannot be estimated yet" in text_of(model_page(plant.client("viewer"), "Seal"))
    assert "assum" in " ".join(plant.as_of(0)["S-3"]["warnings"])


def test_a_retired_pump_falls_silent_and_its_life_still_counts(plant, load, clock):
    fleet(load, [310, 720, 1150], [1500] * 3)
    client = plant.client("viewer")

    def fitted_shape():
        return re.search(r"shape\D+([\d.]+)", text_of(model_page(client, "Seal")))[1]

    before = fitted_shape()
    plant.worn_part("RING", 45, parent="S-5")
    with changing(None, Change.Source.FORM) as change:
        plans.add_plan(change, plant.asset("S-5"), title="Grease", every=1, unit="weeks", lead_days=0)
    assert plant.assessed("RING").status == "plan"
    plant.asset("S-5", retired=-1)
    assert fitted_shape() == before

    def about_the_pump():
        return [model.objects.filter(asset__tag__in=["S-5", "RING"]).count() for model in (WorkOrder, Notice)]

    told = about_the_pump()
    clock.shift(timedelta(days=30))
    plans.generate_orders()
    whole_plant.mark_everything()
    plant.assess_stale()
    assert about_the_pump() == told
