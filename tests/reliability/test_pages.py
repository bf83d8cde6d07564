from django.urls import reverse

from tests.exchange.samples import samples  # noqa: F401
from wearline.plant.models import Asset


def test_every_asset_of_the_samples_has_a_page(samples):  # noqa: F811
    client = samples.client("viewer")
    for asset in Asset.objects.all():
        assert "Availability" in client.get(reverse("asset-reliability", args=[asset.pk])).text
    assert "Life law" in client.get(reverse("reliability-models"), {"model": "MN18 mantle"}).text
