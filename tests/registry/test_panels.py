import re
from pathlib import Path

import pytest

from tests.registry.conftest import fragment_text
from wearline import sdk
from wearline.registry.host import shared_host
from wearline.sdk.testing import check_panel, make_history, make_series
from wearline_vessel.wall.surveys import SURVEYS

PORTAL = Path(__file__).with_name("portal.py").read_text()


def panels_on(client, asset):
    return re.findall(r'hx-get="([^"]*/panels/[^"]*)"', client.get(asset.get_absolute_url()).text)


@pytest.mark.slow
def test_a_broken_panel_costs_only_its_own_box(plant, install_plugin, monkeypatch):
    monkeypatch.setenv("WEARLINE_PLUGIN_TIMEOUT", "3")
    install_plugin("portal", PORTAL)
    site, client = plant.asset("SITE"), plant.client("viewer")
    urls = {url.split("/")[-2]: url for url in panels_on(client, site)}
    said = {name: fragment_text(client.get(url)) for name, url in urls.items()}
    assert (said["greets"], said["silent"]) == ("Greets <b>SITE</b> opens with none", "")
    for name, cause in {"raises": "OSError: no answer", "nonsense": "ValidationError", "hangs": "within 3 s"}.items():
        assert re.match(f"“{name.title()}” from the plugin portal cannot be shown: .*{cause}", said[name])

    assert fragment_text(client.get(urls["hangs"])) == said["hangs"]
    assert not shared_host("panels")._child.alive, "It was asked again."
    assert fragment_text(client.get(urls["greets"])) == said["greets"]
    plant.asset("ELSEWHERE")
    assert plant.client("admin", "ELSEWHERE").get(urls["greets"]).status_code == 404


def test_a_walls_page_sets_its_surveys_side_by_side(plant):
    wall, client = plant.asset("W", type="pressure-wall", in_service="2003-06-01"), plant.client("viewer")
    for point, readings in {"north": {"2015-03-01": 12.0, "2025-03-01": 11.5}, "south": {"2025-03-01": 9.25}}.items():
        plant.point("W", point, limit=6)
        plant.read("W", readings, point)
    (url,) = panels_on(client, wall)
    assert "CML 1 Mar 2025 1 Mar 2015 north 11.5 mm 12 mm south 9.25 mm –" in fragment_text(client.get(url))
    assert panels_on(client, plant.part("OTHER")) == []


def test_the_kit_tries_a_panel_with_awkward_assets():
    series = make_series("north", "mm", [(1, 12), (2, 11.7), (2, 11.5), (2, 11.6)])
    asset = sdk.Asset(tag="W", history=make_history(sdk.Inputs(), series, age=2))
    assert check_panel(SURVEYS, asset).tables[0].rows == [["north", "11.5\xa0mm", "12\xa0mm"]]
    careless = sdk.Panel(id="age", name="Age", compute=lambda asset: sdk.Report(summary=str(asset.history.age)))
    with pytest.raises(AssertionError, match="a bare asset: AttributeError"):
        check_panel(careless, asset)
