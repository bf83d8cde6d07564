from django.urls import reverse

from wearline import __version__
from wearline.plant.models import Asset
from wearline.registry.catalogue import PluginInfo
from wearline.registry.host import shared_host


def test_it_lists_what_is_loaded_and_what_failed(plant, monkeypatch):
    client, catalogue = plant.client("viewer"), shared_host().catalogue
    page = client.get(reverse("plugins")).text
    assert all(words in page for words in ("None failed", "pressure-wall", "vessel.pitting", f"wearline {__version__}"))
    broken = PluginInfo(name="kiln", package="wearline-kiln", version="2.1", failure="ImportError: <bricks>")
    monkeypatch.setattr(catalogue, "plugins", [*catalogue.plugins, broken])
    page = client.get(reverse("plugins")).text
    assert all(words in page for words in ("Did not load", "wearline-kiln 2.1", "ImportError: &lt;bricks&gt;"))


def test_it_names_the_types_that_have_lost_their_plugin_on_your_own_sites(plant):
    plant.part("MINE")
    plant.part("THEIRS")
    Asset.objects.filter(tag="MINE").update(type="kiln-tyre")
    Asset.objects.filter(tag="THEIRS").update(type="secret-type")
    page = plant.client("viewer", "MINE").get(reverse("plugins")).text
    assert all(words in page for words in ("kiln-tyre", "MINE", "1 part<"))
    assert not any(words in page for words in ("secret-type", "THEIRS", "None failed"))
