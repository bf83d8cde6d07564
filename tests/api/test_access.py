import re

import pytest
import time_machine
from django.test import Client
from django.urls import reverse

from wearline.accounts.rights import RIGHTS
from wearline.api import limits
from wearline.api.models import Token
from wearline.plant.models import Edit

LISTS = ["assets", "points", "readings", "meters", "repairs", "work-orders", "assessments"]


def operations():
    paths = Client().get("/api/v1/openapi.json").json()["paths"]
    return [(method, path, about["x-rights"]) for path, methods in paths.items() for method, about in methods.items()]


@pytest.mark.parametrize("role", [None, *RIGHTS])
def test_every_operation_keeps_to_the_rights_that_it_states(caller, role):
    client = caller(role).client if role else Client()
    assert len(operations()) > 20
    for method, path, rights in operations():
        status = client.generic(method.upper(), re.sub(r"{\w+}", "1", path)).status_code
        expected = {401} if role is None else {200, 404, 422} if RIGHTS[role] & set(rights) else {403}
        assert rights, path
        assert status in expected, (method, path)


def test_nothing_of_another_site_is_read_or_written(plant, caller):
    plant.asset("NORTH")
    plant.worn_part("SOUTH", 10)
    plant.meter("SOUTH", {5: 100})
    plant.repair("SOUTH", 5)
    admin, north = caller("admin"), caller("admin", "NORTH")
    admin.post("work-orders", {"asset": "SOUTH", "title": "Leaks"})
    plant.assess_stale()
    for path in LISTS:
        assert admin.get(path, asset="SOUTH")["count"] > 0
        assert (north.get(path)["count"], north.get(path, within="SOUTH")["count"]) == (path == "assets", 0)
    assert north.get("indicators", **{"from": "2025-01-01", "to": "2026-01-01"})["count"] == 1
    assert north.get("assets/SOUTH/assessment", 404) == north.get("assets/SOUTH", 404)
    for path, action in [("readings", "void"), ("meters", "void"), ("repairs", "void"), ("work-orders", "cancel")]:
        north.post(f"{path}/{admin.items(path)[0]['id']}/{action}", {"reason": "mine"}, 404)
    assert north.faults("readings", [{"asset": "SOUTH", "point": "wall", "date": "2025-03-01", "value": 1}])
    assert north.faults("work-orders", {"asset": "SOUTH", "title": "Leaks"}) == [(None, "asset")]


def test_a_token_follows_its_account(caller):
    api = caller("engineer")
    api.post("assets", [])
    api.user.grants.update(role="viewer")
    api.post("assets", [], 403)
    api.user.is_active = False
    api.user.save()
    api.get("assets", 401)


def test_a_browser_session_does_not_open_the_api(plant):
    assert plant.client("admin").get("/api/v1/assets").status_code == 401


def test_a_token_is_made_once_kept_hashed_and_revoked(plant):
    page, form = plant.client("viewer"), {"label": "<b>historian", "nonce": "n"}
    secret, again = (page.post(reverse("tokens"), form).context["secret"] for _twice in range(2))
    program = Client(headers={"Authorization": f"Bearer {secret}"})
    assert (again, program.get("/api/v1/assets").status_code) == (secret, 200)
    assert secret not in f"{Token.objects.values().get()}{list(Edit.objects.values())}"
    assert not any(text in page.get(reverse("tokens")).text for text in (secret, "<b>historian"))
    page.post(reverse("token-revoke", args=[Token.objects.get().pk]))
    assert page.post(reverse("tokens"), form).context["secret"] == ""
    assert program.get("/api/v1/assets").status_code == 401


def test_only_an_admin_of_all_its_sites_sees_and_revokes_anothers_token(plant, caller):
    plant.asset("NORTH")
    plant.asset("SOUTH")
    caller("viewer", "SOUTH")
    path = reverse("token-revoke", args=[Token.objects.get().pk])
    for role, site, status in [("engineer", "SOUTH", 404), ("admin", "NORTH", 404), ("admin", "SOUTH", 302)]:
        client = plant.client(role, site)
        assert (path in client.get(reverse("tokens")).text, client.post(path).status_code) == (status == 302, status)


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        (lambda: " " * limits.MAX_BYTES + "[]", 413, "10 MiB"),
        (lambda: [0] * (limits.MAX_ROWS + 1), 413, "50,000"),
        (lambda: "[" * 65 + "]" * 65, 400, "64 levels"),
        (lambda: "[" * 100_000, 400, "64 levels"),
        (lambda: "[" * 64 + "]" * 64, 422, "row 0"),
        (lambda: b'["\xff"]', 400, "not valid JSON"),
        (lambda: '[{"asset": "\\ud800"}]', 400, "not valid JSON"),
        (lambda: {"asset": "P"}, 422, "list"),
    ],
)
def test_limits_on_the_body(caller, body, status, words):
    assert words in caller("technician").post("readings", body(), status)["message"]


def test_wrong_routes_and_methods_have_the_same_shape(caller):
    api = caller("admin")
    api.post("reading", [], 404)
    assert "GET" in api.post("assessments", [], 405)["message"]


def test_each_token_has_a_rate_of_its_own(caller, monkeypatch):
    assert limits.REQUESTS / limits.WINDOW_SECONDS > 100
    monkeypatch.setattr(limits, "REQUESTS", 3)
    busy, other = caller("viewer"), caller("manager")
    with time_machine.travel(1_800_000_002, tick=False) as clock:
        replies = [busy.client.get("/api/v1/assets") for _request in range(4)]
        assert ([one.status_code for one in replies], replies[-1]["Retry-After"]) == ([200, 200, 200, 429], "8")
        other.get("assets")
        clock.shift(8)
        busy.get("assets")


def test_processes_share_the_rate_through_redis_and_do_without_it(redis, monkeypatch):
    monkeypatch.setattr(limits, "REQUESTS", 3)
    one, other = limits.RateLimit(redis.url), limits.RateLimit(redis.url)
    with time_machine.travel(1_800_000_002, tick=False):
        assert [process.wait("token") for process in (one, other, one, other)] == [0, 0, 0, 8]
        redis.stop()
        assert [one.wait("another") for _request in range(4)] == [0, 0, 0, 8]
