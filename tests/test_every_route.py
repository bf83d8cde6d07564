"""Every page and API operation, as a stranger, as each role, and as somebody of another site.

On the way, every form that edits something must show the guard against stale forms.
"""

import re

import pytest
from django.apps import apps
from django.db import transaction
from django.db.models import CharField, F, TextField, Value
from django.db.models.functions import Concat, Left
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from tests.support.forms import post_forms
from tests.support.routes import addresses, fill_plant, page_routes, steady_text
from wearline.accounts.models import EditSite
from wearline.accounts.rights import RIGHTS, Right
from wearline.api import tokens
from wearline.api.models import Token
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change, Edit
from wearline.reliability.dashboard.posting import catch_up
from wearline.ui.stale_forms.inputs import UntouchedInputs

PUBLIC = {
    *("sign-in", "sign-in-by-link", "sign-out", "first-admin", "reset-password", "set-password"),
    *("stylesheet", "plotly", "manifest", "service-worker", "no-signal", "phone-session"),
    *("healthz", "readyz", "metrics", "api-document", "api-docs", None),
}
OWN_THINGS = {"account", "tokens", "token-revoke"}
ONLY_ADDING = {
    *("meter-read", "point-new", "repair-new", "codes", "spare", "order-new", "inspect", "round-walk"),
    *("diagram-new", "conclusion-draft", "outlook", "template", "import"),
}
"""The pages whose form comes filled in, yet edits nothing that is stored, and so needs no guard."""
ALSO_ADDING = {"round-edit": "question", "diagram-edit": "group-rule"}
"""The pages that have such a form beside one that edits, each with an input of the former."""
MARKUP = "<x-typed a='\">"
FREE_TEXT = {
    *("name", "full_name", "title", "details", "note", "reason", "steps", "permit", "inspector", "serial"),
    *("failure_mode", "cause", "remedy", "text", "gauge", "subject", "before", "after", "signed_by", "governing"),
}


def test_every_route_states_its_rule_and_only_those_listed_are_public():
    routes = list(page_routes())
    assert [route.name for route in routes if route.rights is None] == []
    assert {route.name for route in routes if not route.rights} == PUBLIC


def with_token(client):
    secret = tokens.new_secret()
    with changing(None, Change.Source.COMMAND) as change:
        tokens.issue(change, client.user, "walk", secret)
    client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {secret}"
    return client


def operations():
    for path, methods in Client().get("/api/v1/openapi.json").json()["paths"].items():
        for method, operation in methods.items():
            yield method.upper(), path, [Right(right) for right in operation["x-rights"]]


def call(client, method, path):
    query = "?from=2026-01-01&to=2026-07-01" if "indicators" in path else "?until=2030-01-01" * ("outlook" in path)
    return client.generic(method, path + query, "{}" if method != "GET" else "", "application/json")


def type_markup_everywhere(sparing):
    for model in apps.get_models():
        for field in model._meta.concrete_fields:
            if isinstance(field, CharField | TextField) and field.name in FREE_TEXT and not field.choices:
                marked = Concat(Left(F(field.name), 20), Value(MARKUP), output_field=field)
                is_key = model.__name__ in ("Point", "Meter", "RunChange") or not hasattr(model, "SITE")
                rows = model.objects.none() if is_key else model.objects.exclude(**{model.SITE: sparing})
                if model is Edit:
                    rows = rows.exclude(pk__in=EditSite.objects.filter(site_id=sparing).values("edit"))
                model.objects.filter(pk__in=rows.values("pk")).exclude(**{field.name: ""}).update(
                    **{field.name: marked}
                )


@pytest.mark.slow
def test_the_walk(plant, subtests):
    routes = [route for route in page_routes() if route.rights]
    elsewhere = plant.asset("ELSEWHERE")
    roles = {role: with_token(plant.client(role)) for role in RIGHTS}
    outsider = with_token(plant.client("admin", "ELSEWHERE"))
    plant.assess_stale()
    catch_up()

    def as_the_outsider_sees_it():
        lists = [reverse(route.name) for route in routes if not route.arguments]
        lists += [f"/assets/{elsewhere.pk}/", "/assets/?q=cr-1", "/assets/?status=plan", "/outlook/?until=2030-01-01"]
        lists += [f"/exchange/lists/{kind}/" for kind in ("assets", "points", "meters", "readings", "repairs")]
        seen = {url: outsider.get(url) for url in lists}
        seen |= {
            path: call(outsider, "GET", path) for method, path, _ in operations() if method == "GET" and "{" not in path
        }
        return {url: steady_text(response) for url, response in seen.items()}

    as_the_outsider_sees_it()  # The first look records that the token was used.
    before = as_the_outsider_sees_it()
    fill_plant(roles["admin"])
    type_markup_everywhere(sparing=elsewhere.pk)
    for url, text in as_the_outsider_sees_it().items():
        with subtests.test("nothing of another site shows", url=url):
            assert text == before[url]

    own = (f"/assets/{elsewhere.pk}/", f"/settings/people/{outsider.user.pk}/", "/settings/tokens/")
    for route, urls in addresses(roles["admin"], [route for route in routes if route.name not in OWN_THINGS], own):
        with subtests.test(route.name, url=urls[0]):
            check_page(route, urls[0], roles)
            check_guards(route, urls[0], roles["admin"])
            if {"pk", "tag"} & set(route.arguments) or "?tag=" in urls[0]:
                assert outsider.get(urls[0]).status_code in (403, 404, 405)
                assert {outsider.post(url).status_code for url in urls} <= {403, 404, 405}
    check_guards(next(one for one in routes if one.name == "account"), reverse("account"), roles["admin"])
    revoking = f"/settings/tokens/{Token.objects.filter(user=roles['admin'].user).last().pk}/revoke/"
    assert [client.post(revoking).status_code for client in (outsider, roles["engineer"])] == [404, 404]
    for method, path, rights in operations():
        with subtests.test(method, path=path):
            check_operation(method, path, rights, roles, outsider)


def lacks_the_guard(form):
    """Whether a form comes with something filled in, which a second tab could put back, and is no `EditForm`."""
    sent = UntouchedInputs(form)
    is_filled_in = any(any(values) for name, values in sent.values.items() if name not in sent.hidden)
    return is_filled_in and not any(name.endswith("as_shown") for name in sent.values)


def check_guards(route, url, client):
    adding = f'name="{ALSO_ADDING.get(route.name)}"'
    unguarded = [form[:300] for form in post_forms(client.get(url)) if lacks_the_guard(form) and adding not in form]
    assert not unguarded or route.name in ONLY_ADDING, "make it an EditForm, or list it in ONLY_ADDING"


def check_page(route, url, roles):
    assert Client().get(url).url.startswith("/sign-in/")
    changes = Change.objects.count()
    for role, client in roles.items():
        response = client.get(url)
        if RIGHTS[role] & set(route.rights):
            assert response.status_code in ({200, 302, 405} if role == "admin" else {200, 302, 403, 404, 405})
            assert "html" not in response["Content-Type"] or b"<x-typed" not in response.getvalue()
        else:
            assert (response.status_code, client.post(url).status_code) == (403, 403)
    assert roles["viewer"].post(url).status_code < 500
    assert Change.objects.count() == changes, "looking, or a viewer, changed something"


def check_operation(method, path, rights, roles, outsider):
    collection = path.partition("/{")[0]
    if "{id}" in path:
        items = call(roles["admin"], "GET", collection).json()["items"]
        still_open = (item for item in items if item.get("status") not in ("done", "cancelled"))
        path = path.replace("{id}", str(next(still_open)["id"]))
    path = re.sub(r"\{.*tag\}", Asset.objects.get(tag="CR-1-MANTLE").tag, path)
    assert call(Client(), method, path).status_code == 401
    for role, client in roles.items():
        if not RIGHTS[role] & set(rights):
            assert call(client, method, path).status_code == 403
        elif method == "GET":
            assert call(client, method, path).status_code == 200
    if path != collection and "methods" not in path:
        assert send(outsider, method, path).status_code == 404
        with transaction.atomic():  # The same request succeeds on its own site, so the site alone was refused.
            reply = send(roles["admin"], method, path)
            assert reply.status_code == 200, reply.text
            transaction.set_rollback(True)


def send(client, method, path):
    bodies = {
        "void": {"reason": "No"},
        "cancel": {"reason": "No"},
        "close": {"kind": "planned", "start": timezone.now().isoformat()},
    }
    if method == "GET":
        return call(client, method, path)
    body = {"title": "Another"} if method == "PATCH" else bodies[path.rpartition("/")[2]]
    return getattr(client, method.lower())(path, body, content_type="application/json")
