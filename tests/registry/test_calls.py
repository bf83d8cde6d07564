"""The methods that the platform and other plugins call by id."""

import re
from dataclasses import replace
from typing import get_args, get_type_hints, is_typeddict

import pytest
from django.urls import reverse

from tests.docs.manual import ROOT
from tests.registry.conftest import fragment_text
from wearline import sdk
from wearline.conclusions.drafting import Case
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.registry import calls
from wearline.registry.host import Host, shared_host
from wearline.registry.process import MissingPlugin
from wearline.reliability import fmeca
from wearline.reliability.dashboard.posting import catch_up

CALLS = {name: hint for name, hint in get_type_hints(calls).items() if isinstance(getattr(calls, name), calls.Call)}


def check_shape(shape, model, *, is_sent):
    fields = getattr(model, "model_fields", None) or model.__dataclass_fields__
    assert set(shape.__annotations__) <= set(fields)
    if is_sent:
        assert {name for name, field in fields.items() if field.is_required()} <= shape.__required_keys__
    for name, hint in get_type_hints(shape).items():
        if is_typeddict(row := next(iter(get_args(hint)), None)):
            check_shape(row, get_args(get_type_hints(model)[name])[0], is_sent=is_sent)


@pytest.mark.parametrize("name", CALLS)
def test_what_the_platform_sends_and_reads_is_what_the_method_takes_and_gives(name):
    method, (sent, read) = sdk.find_method(getattr(calls, name).id), get_args(CALLS[name])
    check_shape(sent, method.inputs, is_sent=True)
    check_shape(read, method.outputs, is_sent=False)


def test_the_platform_names_a_method_nowhere_else():
    ids = "|".join(map(re.escape, [*shared_host().catalogue.methods, *shared_host().catalogue.indicators]))
    files = [path for path in ROOT.glob("platform/**/*.py") if re.search(f'"({ids})"', path.read_text("utf-8"))]
    assert [path.name for path in files if "demo" not in path.parts] == ["calls.py"]


def test_a_page_says_which_plugin_it_lacks(plant, monkeypatch):
    plant.asset("SITE")
    plant.asset("PUMP", parent="SITE", in_service=300)
    part = plant.part("SEAL", parent="PUMP", model="S1", in_service=300)
    plant.repair("SEAL", 45, 44, "failure", failure_mode="leak")
    with changing(None, Change.Source.COMMAND) as change:
        fmeca.rate(change, part, "leak", {"severity": 5, "effect_probability": 1})
    plant.assess_stale()
    catch_up()
    client, lacking = plant.client("engineer"), replace(shared_host().catalogue, methods={}, indicators={})
    monkeypatch.setattr(Host, "catalogue", lacking)
    pages = {
        reverse("reliability"): "life.availability from the plugin “life”, which is not installed",
        reverse("report"): "life.availability from the plugin “life”",
        reverse("fmeca", args=[part.pk]): "system.fmeca from the plugin “system”",
        reverse("asset-reliability", args=[part.pk]): "life.indicators from the plugin “life”",
    }
    assert [url for url, words in pages.items() if words not in fragment_text(client.get(url))] == []
    assert "the plugin “vessel”" in Case(part).obstacles()[0].text
    for name in CALLS:
        with pytest.raises(MissingPlugin, match=getattr(calls, name).id):
            getattr(calls, name)({})


@pytest.mark.parametrize(
    ("method_id", "words"), [("acme.stretch", "“acme”, which is not installed"), ("life.guess", "has no such method")]
)
def test_a_part_type_is_told_which_method_is_missing(method_id, words):
    with pytest.raises(sdk.Refusal, match=f"{method_id}: .*{words}"):
        sdk.find_method(method_id)
