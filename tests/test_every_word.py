"""Every page of the demo in a made-up language. Only people's data, units and reference text may stay as they are."""

import re

import pytest
from django.apps import apps
from django.urls import reverse

from tests.support.made_up_language import speaking, untranslated
from tests.support.routes import addresses, fill_plant, page_routes
from wearline.conclusions.models import Conclusion
from wearline.demo import conclusions
from wearline.exchange.parsing.kinds import KINDS
from wearline.plant.models import Asset, Change
from wearline.registry.host import shared_host
from wearline.registry.labels import UNITS
from wearline.sdk import Text
from wearline.work.models import WorkOrder

FOR_STRANGERS = ("sign-in", "reset-password", "no-signal")

TYPED = {
    "accounts.User": "username full_name email",
    "plant.Asset": "tag name model serial custom sibling_pool",
    "plant.Change": "reason",
    "plant.Shutdown": "name",
    "plant.Attachment": "name",
    "plant.Meter": "name unit",
    "inspections.Point": "label unit",
    "inspections.Reading": "piece inspector note",
    "inspections.Entry": "note",
    "repairs.Repair": "number failure_mode cause remedy serial note",
    "repairs.Code": "name",
    "repairs.Spare": "model",
    "work.Plan": "title steps permit",
    "work.WorkOrder": "title steps permit details",
    "rounds.Round": "name",
    "rounds.Stop": "question",
    "rounds.Inspection": "gauge note",
    "rounds.Finding": "remark",
    "reliability.Diagram": "name",
    "reliability.Node": "name",
    "reliability.Rating": "mode effect countermeasure",
    "notices.Webhook": "url",
    "workbench.Calculation": "title",
    "exchange.Import": "names",
    "sensors.Feed": "topic key",
    "api.Token": "label ending",
}
"""Where people's own words are kept. A `Text` found there is ours, and is not exempt."""


def typed_by_people():
    for label, names in TYPED.items():
        for row in apps.get_model(label).objects.all():
            theirs = [name for name in names.split() if not _is_ours(row, name)]
            yield from (words for name in theirs for words in _strings(getattr(row, name)))
    for parameters in Asset.objects.values_list("parameters", flat=True):
        yield from re.findall(r"'(?:name|meter|curve)': '([^']+)'", repr(parameters))
    for one in Conclusion.objects.all():
        yield from _strings([vars(one.document.statement), vars(one.document.signature)])


def _is_ours(row, name):
    if isinstance(row, WorkOrder):
        return row.origin == "forecast" and name in ("title", "details")
    return isinstance(row, Change) and row.source == "system" and row.by_id is None


def _strings(value):
    if isinstance(value, dict | list):
        for one in [*value, *value.values()] if isinstance(value, dict) else value:
            yield from _strings(one)
    elif isinstance(value, str) and not isinstance(value, Text):
        yield from value.splitlines()


def exempt():
    """Besides people's words and units: names that are the same in every language."""
    catalogue = shared_host().catalogue
    units = [*(unit for unit in UNITS.values() if not isinstance(unit, Text)), "in", "years", "calendar"]
    plugins = [name for one in catalogue.types.values() for name in (one.version, f"{one.plugin} ({one.version})")]
    return {*typed_by_people(), *units, *catalogue.methods, *plugins, "Wearline", "xlsx", "http://testserver/scan/?tag"}


def _named_on(url):
    """The headings of people's files, and the names of plugins, on the pages that list them."""
    if url.startswith(reverse("exchange")):
        return {name for kind in KINDS.values() for name in kind.columns}
    return {one.name for one in shared_host().catalogue.plugins if url.startswith(reverse("plugins"))}


def pages(admin):
    """One for each route, and those of each part, type, method and template, as each has words of its own."""
    catalogue = shared_host().catalogue
    signed_in_english = tuple(one.get_absolute_url() for one in Conclusion.objects.filter(is_latest=False))
    routes = [
        one for one in page_routes() if (one.rights or one.name in FOR_STRANGERS) and "sheet" not in one.arguments
    ]
    yield from (urls[0] for _route, urls in addresses(admin, routes, leaving_out=signed_in_english))
    yield from (reverse("asset", args=[pk]) for pk in Asset.objects.parts().values_list("pk", flat=True))
    for pk in dict(Asset.objects.parts().values_list("type", "pk")).values():
        yield from (reverse(name, args=[pk]) for name in ("asset-edit", "asset-reliability", "asset-entries"))
    for name, ids in (
        ("type-reference", catalogue.types),
        ("template", catalogue.templates),
        ("method", catalogue.methods),
    ):
        yield from (reverse(name, args=[one]) for one in ids)


def english_on(urls, client):
    phrases, found = exempt(), {}
    for url in dict.fromkeys(urls):
        response = client.get(url)
        if response.status_code == 200 and response["Content-Type"].startswith("text/html"):
            for text, words in untranslated(response.text, phrases | _named_on(url)).items():
                found.setdefault(re.sub(r"\d+", "0", text), f"{url}: {' '.join(words)} | {text}")
    return list(found.values())


@pytest.mark.slow
def test_no_page_shows_an_untranslated_word(plant):
    admin = plant.client("admin")
    fill_plant(admin)
    with speaking():
        conclusions.build(admin.user)  # A signed report keeps the language in which it was signed.
        found = english_on(pages(admin), admin)
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("html", "found"),
    [
        ("<p>Pump P-1 <b>is worn</b></p>", ["is worn"]),
        ('<input placeholder="Search"><img alt="Pump P-1">', ["Search"]),
        ('<script type="application/json">{"data": [{"name": "Limit", "mode": "lines"}]}</script>', ["Limit"]),
        ("<p>Pumps</p><p>Pum…</p>", ["Pumps"]),
        ('<p lang="en">Reference text</p><code>wall_mm</code><p>More</p>', ["More"]),
    ],
)
def test_the_check_finds_english_wherever_it_is_shown(html, found):
    assert list(untranslated(html, {"Pump P-1"})) == found


def test_the_check_fails_on_a_stored_sentence_that_has_lost_its_template(plant):
    part = plant.asset("P", type="wearing-part", in_service=300)
    plant.point("P", "wall", limit=6, initial=10)
    plant.read("P", {3: 5.5}, "wall")
    plant.assess_stale()
    client, urls = plant.client("viewer"), [reverse("today")]
    with speaking():
        assert english_on(urls, client) == []
        part.assessments.update(wording=None)
        assert "reads its limit is" in english_on(urls, client)[0]
