"""Reading pages as a person would."""

import re
from html import unescape

from django.urls import reverse
from django.utils.html import strip_tags

from wearline.plant.models import Asset


def text_of(response):
    assert response.status_code == 200
    assert not re.search(r"The indicator (life|trial)\S+ failed", response.text)
    without_charts = re.sub(r"<script.*?</script>", "", response.text, flags=re.DOTALL)
    return " ".join(unescape(strip_tags(without_charts.replace("<", " <"))).split())


def tab(client, tag, **query):
    return client.get(reverse("asset-reliability", args=[Asset.objects.get(tag=tag).pk]), query)


def model_page(client, model, **query):
    return client.get(reverse("reliability-models"), {"model": model, **query})
