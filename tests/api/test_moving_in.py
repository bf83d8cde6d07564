"""Plans, another system's orders, spares and entries."""

import pytest

PLAN = {"asset": "P", "title": "Lube", "every": 3, "every_unit": "months", "next_due": "2090-01-31", "craft": "MECH"}
ORDER = {"asset": "P", "title": "Belt", "number": "7", "status": "done", "kind": "failure", "cost": 12.5}
ORDER |= {"start": "2026-03-05T08:00:00", "end": "2026-03-05T10:00:00"}
SPARE = {"site": "SITE", "item": "Belt", "on_hand": 4, "minimum": 2, "unit_cost": 35.5, "lead_days": 14}
ENTRY = {"asset": "P", "entry": "waveform", "date": "2026-03-05", "samples": [0.0, 1.0, 0.0, -1.0] * 500}
ENTRY |= {"fields": {"sample_rate_hz": 4000, "acceleration_unit": "g"}}


@pytest.fixture(autouse=True)
def _part(plant):
    plant.asset("SITE")
    plant.asset("OTHER")
    plant.asset("P", parent="SITE", type="vibration-point")


@pytest.mark.parametrize(
    ("path", "role", "row", "change"),
    [
        ("plans", "manager", PLAN, {"every": 6}),
        ("spares", "engineer", SPARE, {"on_hand": 0}),
        ("entries", "technician", ENTRY, {"note": "At full load"}),
    ],
)
def test_a_batch_is_stored_once_changed_and_kept_to_its_site(caller, path, role, row, change):
    api, stranger = caller(role, "SITE"), caller("admin", "OTHER")
    replies = [api.post(path, [one]) for one in (row, row, row | change)]
    assert [(one["added"], one["unchanged"], one["superseded"]) for one in replies] == [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
    (shown,) = api.items(path)
    whole = api.get(f"entries/{shown['id']}") if path == "entries" else shown
    assert whole.items() >= (row | change).items()
    assert stranger.items(path) == []
    assert stranger.faults(path, [row]) == [(0, "site" if path == "spares" else "asset")]


def test_a_closed_order_writes_its_repair_once(caller):
    api = caller("manager", "SITE")
    assert [api.post("orders", [ORDER])["added"] for _twice in range(2)] == [1, 0]
    assert [(one["outside_number"], one["status"]) for one in api.items("work-orders")] == [("7", "done")]
    assert [(one["number"], one["cost"]) for one in api.items("repairs")] == [("7", 12.5)]


def test_faults_name_their_row_and_nothing_is_stored(caller):
    api = caller("admin")
    assert api.faults("plans", [PLAN, PLAN | {"title": "Oil", "every": 1.5}]) == [(1, "every")]
    assert api.faults("orders", [ORDER, ORDER | {"number": "8", "end": "2020-01-01T00:00:00"}]) == [(1, "end")]
    assert api.faults("spares", [SPARE, SPARE | {"item": "Oil", "lead_days": 0}]) == [(1, "lead_days")]
    wrong = ENTRY | {"date": "2026-03-06", "fields": {"sample_rate_hz": -1, "acceleration_unit": "g"}}
    assert api.faults("entries", [ENTRY, wrong]) == [(1, "fields.sample_rate_hz")]
    assert not any(api.items(path) for path in ("plans", "work-orders", "repairs", "spares", "entries"))


def test_an_entry_is_voided_with_its_reading(caller):
    api = caller("technician")
    api.post("entries", [ENTRY])
    path = f"entries/{api.items('entries')[0]['id']}/void"
    assert len(api.items("readings")) == 1
    assert [api.post(path, {"reason": "Loose sensor"})["voided"] for _twice in range(2)] == [1, 0]
    assert api.items("readings") == []
