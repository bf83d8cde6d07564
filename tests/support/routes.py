"""Every route, each with an address that leads to something in the demo plant."""

import re
import uuid
from dataclasses import dataclass
from datetime import date

from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import URLResolver, get_resolver, reverse

from wearline.api import tokens
from wearline.demo.build import build_plant
from wearline.notices import webhooks
from wearline.notices.models import Run, Webhook
from wearline.plant.assets import AssetRow, save_assets
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change
from wearline.registry.host import shared_host
from wearline.workbench.calculations import save_calculation, work_out

_WORDS = {
    "tag": "CR-1-MANTLE",
    "method_id": "wear.trend",
    "type_id": "gear",
    "template_id": "gearbox",
    "kind": "readings",
    "sheet": 0,
    "plugin": "vessel",
    "panel_id": "surveys",
}
_QUERIES = {"scan": "?tag=CR-1"}


@dataclass(frozen=True)
class Route:
    name: str
    rights: tuple | None
    """None if the view states no rule."""
    arguments: tuple


def page_routes(patterns=None):
    for one in get_resolver().url_patterns if patterns is None else patterns:
        if not isinstance(one, URLResolver):
            yield Route(one.name, vars(one.callback).get("rights"), tuple(one.pattern.converters))
        elif not one.namespace:  # The API's operations have a namespace, and are walked from its own description.
            yield from page_routes(one.url_patterns)


def fill_plant(admin):
    """The demo, and one of each kind of record that it lacks."""
    user = admin.user
    build_plant(user)
    site = Asset.objects.get(tag="QUARRY")
    with changing(user, Change.Source.FORM) as change:
        save_assets(change, [AssetRow("SPARE-PUMP", {"parent": "CR-1"})])
        save_assets(change, [AssetRow("SPARE-PUMP", {"parent": site.tag}, since=date(2026, 1, 5))])
        tokens.issue(change, user, "robot", tokens.new_secret())
        worked = work_out(shared_host().catalogue.methods["stats.scatter"], {"low": 1, "high": 2})
        save_calculation(change, "CR-1-MANTLE", "Scatter", worked, uuid.uuid4())
    Run.objects.create(site=site, cause="schedule", slot="2026")
    hook = Webhook.objects.create(site=site, url="http://127.0.0.1/hook", is_active=False)
    webhooks.queue([hook], "test", [webhooks.Event(site, "/", "A test", {})])
    sheet = SimpleUploadedFile("sheet.csv", b"asset,point,date,value\nSL-1-RISER,wall,2026-01-05,12.6\n")
    admin.post(reverse("exchange"), {"sheets": sheet})
    bad = SimpleUploadedFile("bad.csv", b"asset,point,date,value\nSL-1-RISER,wall,2026-01-05,thin\n")
    admin.post(reverse("exchange"), {"sheets": bad})


def addresses(admin, routes, leaving_out=()):
    """Each route with an address that an admin finds, and that starts with none of `leaving_out`.

    A route that takes only POST cannot be probed, so it comes with every likely address.
    """
    types = Asset.objects.order_by("type", "-pk").values_list("type", "pk")
    ids = [Asset.objects.get(tag="CR-1-MANTLE").pk, *dict(types).values()]
    for model in apps.get_models():
        if model._meta.pk.get_internal_type() == "BigAutoField":
            known = list(model.objects.order_by("pk").values_list("pk", flat=True)[:2000])
            ids += known[:6] + known[-3:]
    for route in routes:
        choices = dict.fromkeys(ids) if "pk" in route.arguments else [None]
        urls = [reverse(route.name, kwargs={name: _WORDS.get(name, pk) for name in route.arguments}) for pk in choices]
        urls = [url + _QUERIES.get(route.name, "") for url in urls if not url.startswith(leaving_out)]
        found = next(((url, status) for url in urls if (status := admin.get(url).status_code) != 404), None)
        assert found, f"Nothing answers at the route {route.name}: add its kind of record to fill_plant."
        yield route, urls if found[1] == 405 else [found[0]]


def steady_text(response):
    """A page without what differs from one request to the next."""
    text = response.getvalue().decode(errors="replace")
    return re.sub(r'value="[\w.:-]{32,}"|value="\d\d:\d\d"|\d{4}-\d\d-\d\dT[\d:.+]+Z?|, \d\d:\d\d', "", text)
