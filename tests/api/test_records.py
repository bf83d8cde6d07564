import math
from urllib.parse import quote

import pytest

from tests.support.plant import when
from wearline.inspections.models import Reading
from wearline.plant.models import Change
from wearline.repairs.models import Repair

READING = {"asset": "P", "point": "wall", "date": "2025-03-01", "value": 8.5}


@pytest.fixture
def api(plant, caller):
    plant.asset("M", in_service="2020-01-01")
    plant.part("P", parent="M", in_service="2020-01-01")
    return caller("admin")


def test_a_repeated_batch_adds_nothing_and_a_new_value_supersedes_with_a_warning(api):
    assert api.post("readings", [READING]) == {"added": 1, "unchanged": 0, "superseded": 0, "warnings": []}
    changes = Change.objects.count()
    assert (api.post("readings", [READING])["unchanged"], Change.objects.count()) == (1, changes)
    reply = api.post("readings?reason=misread", [READING | {"value": 8.4}])
    assert (reply["superseded"], reply["warnings"][0]["row"], reply["warnings"][0]["field"]) == (1, 0, "value")
    change = Reading.objects.live().get().change
    assert (change.by, change.source, change.reason) == (api.user, "api", "misread")


@pytest.mark.parametrize(
    "wrong",
    [
        *({"value": value} for value in ("8", None, True, float("nan"), 1e20, 10**400)),
        *({"date": day} for day in ("01.03.2025", 1740830400, "2999-01-01", "2019-12-31", "0001-01-01T00:00+14:00")),
        *({"asset": "Q"}, {"asset": "\x00"}, {"point": "gap"}, {"unit": "bar"}, {"note": "\x00"}, {"pieces": "1"}),
    ],
    ids=lambda wrong: str(wrong)[:40],
)
def test_one_bad_row_is_named_and_nothing_is_stored(api, wrong):
    assert api.faults("readings", [READING, READING | {"date": "2025-03-02"} | wrong]) == [(1, *wrong)]
    assert not Reading.objects.exists()


def test_a_date_stays_a_date_and_a_time_keeps_its_microseconds(api, settings):
    settings.TIME_ZONE = "Asia/Tokyo"
    sent = ["2025-03-01", "2025-03-02T00:00:00", "2025-03-03T01:02:03.000456Z"]
    api.post("readings", [READING | {"date": one} for one in sent])
    expected = ["2025-03-01", "2025-03-02T00:00:00+09:00", "2025-03-03T10:02:03.000456+09:00"]
    assert [one["date"] for one in api.items("readings")] == expected


def test_lists_are_filtered_and_paged_in_a_fixed_number_of_queries(api, plant, django_assert_max_num_queries):
    for tag in "ABCDEFGH":
        plant.part(tag)
        plant.read(tag, {"2025-03-01": 1})
    api.post("readings", [READING | {"date": f"2025-03-0{day}", "value": day} for day in range(1, 8)])
    page = api.get(
        "readings", within="M", point="WALL", limit=2, offset=1, **{"from": "2025-03-02", "to": "2025-03-06"}
    )
    assert ([one["value"] for one in page["items"]], page["count"]) == ([3, 4], 4)
    assert api.get("readings", asset="M")["count"] == api.get("readings", asset="nowhere")["count"] == 0
    assert api.get("readings", 422, limit=1001)["errors"][0]["field"] == "limit"
    plant.assess_stale()
    for path in ("assets", "points", "readings", "assessments"):
        with django_assert_max_num_queries(6):
            assert len(api.items(path)) > 8


@pytest.mark.parametrize("tag", ["Цех 1/Н-2", "A/B C#?%2F"])
def test_a_plant_is_built_and_assessed_whatever_its_tags(api, plant, tag):
    api.post("assets", [{"tag": tag, "parent": "M", "type": "wearing-part", "in_service": "2020-01-01"}])
    api.post("points", [{"asset": tag, "point": "wall", "unit": "mm", "limit": 6, "initial": 10}])
    api.post("readings", [READING | {"asset": tag, "value": 5.9}])
    path = f"assets/{quote(tag, safe='')}"
    waiting = api.get(f"{path}/assessment")
    assert (waiting["status"], waiting["stale"], waiting["planning_life"]) == ("unknown", True, None)
    stored = plant.assessed(tag)
    expected = stored.as_json(stored.checked_at) | {"age": pytest.approx(stored.age, rel=1e-4), "stale": False}
    assert api.get(f"{path}/assessment") == expected
    assert [one["asset"] for one in api.items("assessments", status="at-limit")] == [tag]
    api.post("points", [{"asset": tag, "point": "wall", "limit": 5}])
    assert (api.get(f"{path}/assessment")["stale"], api.items("points", asset=tag)[0]["initial"]) == (True, 10)
    api.post("assets", [{"tag": tag, "name": "Pump"}])
    assert (api.get(path)["name"], api.get(path)["parent"]) == ("Pump", "M")


def test_what_is_not_a_part_has_no_assessment(api):
    assert "no part type" in api.get("assets/M/assessment", 404)["message"]
    assert api.faults("assets", [{"tag": "P", "parameters": {"colour": 1}}]) == [(0, "parameters.colour")]


def test_a_falling_meter_is_stored_with_a_warning_and_can_be_voided(api):
    rows = [{"asset": "M", "meter": "h", "date": f"2025-03-0{day}", "value": v} for day, v in [(1, 900), (2, 90)]]
    assert [warning["row"] for warning in api.post("meters", rows)["warnings"]] == [1]
    path = f"meters/{api.items('meters', meter='hours')[1]['id']}/void"
    assert api.faults(path, {"reason": " "}) == [(None, "reason")]
    assert [api.post(path, {"reason": "typo"})["voided"] for _twice in range(2)] == [1, 0]


def test_a_corrected_repair_changes_the_indicators(api):
    repair = {"asset": "P", "kind": "failure", "start": "2025-03-01T08:00", "end": "2025-03-01T18:00", "cost": 10.1}
    period = {"asset": "P", "from": "2025-03-01", "to": "2025-03-11"}
    api.post("repairs", [repair])
    assert api.items("indicators", **period)[0]["mttr_h"] == 10
    api.post("repairs", [repair | {"end": "2025-03-01T09:30"}])
    [figures] = api.items("indicators", **period)
    assert (figures["failures"], figures["mttr_h"], figures["operating_h"]) == (1, 1.5, 238.5)
    assert [one["cost"] for one in api.items("repairs", kind="failure")] == [10.1]
    assert api.get("indicators", 422, **period | {"to": "2025-01-01"})["errors"][0]["field"] == "to"


def test_a_work_order_from_request_to_repair(api, caller):
    fitter, request = caller("technician"), {"asset": "P", "title": "Leaks"}
    order = fitter.post("work-orders", request)
    assert fitter.post("work-orders", request) == order
    path, plan = f"work-orders/{order['id']}", {"assignee": fitter.user.username, "due_date": "2030-01-01"}
    fitter.post(path, plan, 403, "patch")
    assert api.post(path, plan, method="patch") == order | plan | {"status": "planned"}
    for _twice in range(2):
        assert fitter.post(f"{path}/close", {"kind": "failure", "start": "2025-03-01T08:00"})["status"] == "done"
    assert Repair.objects.count() == 1
    again = fitter.post("work-orders", request)
    fitter.post(f"work-orders/{again['id']}/cancel", {"reason": "dry now"})
    assert [one["status"] for one in api.items("work-orders")] == ["done", "cancelled"]


def test_a_method_gives_its_worked_example_and_names_a_refused_case(caller):
    viewer, method = caller("viewer"), "life.distribution"
    inputs = {"distribution": {"kind": "exponential", "rate": 0.0001}, "age": 1000}
    assert method in [one["id"] for one in viewer.items("methods", limit=1000)]
    assert "wearing-part" in [one["id"] for one in viewer.items("part-types")]
    answer = viewer.post(f"methods/{method}", inputs)
    assert answer["reliability"] == pytest.approx(math.exp(-0.1))
    assert viewer.post(f"methods/{method}", [inputs, inputs]) == [answer, answer]
    assert viewer.faults(f"methods/{method}", [inputs, inputs, inputs | {"colour": 1}]) == [(2, "colour")]
    viewer.post("methods/no.such", {}, 404)


def test_the_outlook_ranks_chances_and_counts_what_it_cannot_rank(api, plant, caller):
    plant.worn_part("SOON", 20)
    plant.worn_part("LATER", 5000)
    plant.assess_stale()
    until = when(-365).isoformat()
    outlook = api.get("outlook", until=until)
    chances = [(one["asset"], one["probability"]) for one in outlook["items"]]
    assert chances == [("SOON", pytest.approx(1, abs=0.05)), ("LATER", pytest.approx(0, abs=0.05))]
    assert (outlook["unknown"], api.items("outlook", until=until, group="unknown")[0]["asset"]) == (1, "P")
    assert caller("viewer", "SOON").get("outlook", until="9998-12-31")["count"] == 1
