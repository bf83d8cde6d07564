from dataclasses import replace

import pytest
from django.urls import reverse

from tests.support.plant import when
from tests.workbench.posting import as_drawn
from wearline.inspections.models import Point
from wearline.inspections.points import PointRow, save_points
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change
from wearline.registry.host import shared_host
from wearline.rounds.models import Round
from wearline.ui.schema_forms.schemas import applies
from wearline.workbench.machines import slots_of

NINE = [
    *("centrifugal-pump", "gearbox", "belt-conveyor", "pressure-vessel", "heat-exchanger"),
    *("gas-turbine", "tracked-tractor", "truck", "machine-tool"),
]


@pytest.fixture
def client(plant):
    plant.asset("SITE")
    return plant.client("engineer", "SITE")


def send(client, url, changes):
    data = as_drawn(client.get(url))
    for name, value in changes.items():
        assert name in data, name
        data[name] = value
    return client.post(url, data, follow=True)


def make(client, template, changes=None):
    return send(
        client,
        reverse("template", args=[template]),
        {"tag": "M", "in_service": when(400).isoformat()} | (changes or {}),
    )


@pytest.mark.parametrize("template_id", NINE)
def test_a_tag_is_enough_to_make_the_machine_its_parts_and_its_round(client, plant, template_id):
    template, types = shared_host().catalogue.templates[template_id], shared_host().catalogue.types
    page = make(client, template_id)
    machine = Asset.objects.get(tag="M", parent__tag="SITE")
    assert Asset.objects.within(machine).parts().count() == len(template.parts)
    stops = Round.objects.get(asset=machine).stops
    assert [stop.question for stop in stops.filter(point=None)] == list(template.checks)
    assert stops.exclude(point=None).count() == Point.objects.count()
    assert page.request["PATH_INFO"] == reverse("machine-data", args=[machine.pk])
    for part in template.parts:
        assert {*part.asks, *part.parameters} <= set(types[part.type].schema["properties"])
        assert plant.assessed(f"M-{part.suffix}".rstrip("-")).status == "unknown"


def test_what_was_missing_is_asked_for_and_then_gives_a_life(client, plant):
    make(client, "centrifugal-pump", {"part-BDE-param.kind": "ball"})
    url = reverse("machine-data", args=[Asset.objects.get(tag="M").pk])
    nameplate = {"dynamic_rating_n": "30000", "equivalent_load_n": "3000", "speed_rpm": "1000"}
    changes = {f"part-BDE-param.{name}": value for name, value in nameplate.items()}
    send(client, url, changes | {"meter.h": "2000", "part-RING-initial.0": "0,4", "part-RING-limit.0": "0.8"})
    assert plant.assessed("M-BDE").basis == "distribution"
    assert Round.objects.get().stops.get(asset__tag="M-RING").point.limit == 0.8
    still = as_drawn(client.get(url))
    assert "part-BNDE-param.kind" in still
    assert not {"part-BDE-param.kind", "part-RING-limit.0", "meter.h"} & set(still)


def test_a_part_says_what_it_lacks_in_the_words_of_its_form(client, plant):
    make(client, "centrifugal-pump", {"part-BDE-param.kind": "ball", "meter.h": "2000"})
    bearing = plant.assessed("M-BDE")
    assert bearing.reason == "Nameplate data missing: Dynamic rating; Equivalent load; Speed."
    assert "dynamic_rating_n, equivalent_load_n, speed_rpm" in " ".join(bearing.warnings)


@pytest.mark.parametrize("name", ["Clearance", "gap"])
def test_a_limit_is_not_asked_for_once_the_part_has_a_point_of_its_own(client, name):
    make(client, "centrifugal-pump")
    with changing(None, Change.Source.IMPORT) as change:
        save_points(change, [PointRow("M-RING", name, "mm", {"limit": 0.8, "initial": 0.3})])
    assert "part-RING-limit.0" not in as_drawn(
        client.get(reverse("machine-data", args=[Asset.objects.get(tag="M").pk]))
    )


def test_typical_figures_are_marked_until_they_are_replaced(client, plant):
    assert "Mean life (typical)" in client.get(reverse("template", args=["tracked-tractor"])).text
    make(client, "tracked-tractor", {"meter.h": "1000"})
    engine = plant.assessed("M-ENG")
    assert engine.asset.parameters["mean_life"] * (1 - 0.8416 * 0.3) == pytest.approx(10_000, rel=0.005)
    assert engine.basis == "distribution"
    tab = reverse("asset-calculations", args=[engine.asset_id])
    assert "typical starting values" in client.get(tab).text
    plant.asset("M-ENG", {"mean_life": 15_000, "life_cv": 0.25})
    assert "typical starting values" not in client.get(tab).text


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"part-BNDE-param.speed_rpm": "-1"}, "Speed, rpm: should be greater than 0"),
        ({"part-RING-initial.0": "0.9", "part-RING-limit.0": "0.4"}, "already be past its limit"),
        ({"part-RING-initial.0": "0.4"}, "Give the limit too"),
        ({"tag": "SITE"}, "is taken"),
        ({"parent": "OTHER"}, "There is no asset"),
    ],
)
def test_a_fault_anywhere_makes_nothing(client, plant, changes, said):
    plant.asset("OTHER")
    assert said in make(client, "centrifugal-pump", changes).text
    assert Asset.objects.count() == 2


def test_an_unticked_part_is_left_out_and_a_form_sent_twice_makes_one_machine(client):
    for _twice in range(2):
        make(client, "gearbox", {"part-OIL-wanted": "", "part-OIL-param.limit_ppm": "nonsense"})
    assert (Asset.objects.parts().count(), Round.objects.count()) == (7, 1)
    assert not Asset.objects.filter(tag="M-OIL").exists()


def test_only_an_engineer_of_the_site_may_use_them(client, plant):
    make(client, "gearbox")
    plant.asset("OTHER")
    url = reverse("machine-data", args=[Asset.objects.get(tag="M").pk])
    assert plant.client("technician").get(reverse("templates")).status_code == 403
    assert plant.client("engineer", "OTHER").get(url).status_code == 404


@pytest.mark.parametrize("template_id", NINE)
def test_a_date_in_service_that_was_left_out_is_asked_for(client, template_id):
    page = make(client, template_id, {"in_service": ""})
    machine = Asset.objects.get(tag="M")
    assert "The date in service is not given." in client.get(machine.get_absolute_url()).text
    send(client, page.request["PATH_INFO"], {"in_service": when(400).isoformat()})
    assert set(Asset.objects.within(machine).values_list("in_service", flat=True)) == {when(400)}
    assert "in_service" not in as_drawn(client.get(page.request["PATH_INFO"]))


@pytest.mark.parametrize("template_id", NINE)
def test_nothing_that_a_template_asks_for_starts_hidden(template_id):
    for slot in slots_of(shared_host().catalogue.templates[template_id]):
        for start in (slot, replace(slot, asset=Asset(parameters={}))):
            assert all(applies(name, start.schema["properties"], start.parameters) for name in slot.part.asks)


def test_a_seals_mean_life_gives_it_a_life(client, plant):
    make(
        client,
        "centrifugal-pump",
        {"meter.h": "2000", "part-SEAL-param.mean_life": "20000", "part-SEAL-param.life_cv": "0.3"},
    )
    assert plant.assessed("M-SEAL").basis == "distribution"
