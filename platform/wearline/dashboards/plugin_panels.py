"""Plugins' panels on an asset's page. Each is fetched once the page has opened, so that none can slow it."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render

from wearline import sdk
from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.assessments.display.point_charts import PartHistory
from wearline.plant.models import Asset
from wearline.registry.host import shared_host
from wearline.registry.process import PluginError


@needs(Right.VIEW)
def panel(request: Request, pk: int, plugin: str, panel_id: str) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, pk=pk)
    offered = shared_host().catalogue.panels_for(asset.type)
    info = next((one for one in offered if (one.plugin, one.id) == (plugin, panel_id)), None)
    if info is None:
        raise Http404
    context: dict[str, Any] = {"panel": info}
    try:
        # In a process of their own, so that no form or calculation waits behind one.
        report = shared_host("panels").panel(info, _described(asset))
        context["report"] = None if report.is_empty else report
    except (PluginError, sdk.Refusal) as error:
        context["failure"] = error
    return render(request, "dashboards/plugin_panel.html", context)


def _described(asset: Asset) -> sdk.Asset:
    histories = PartHistory.of(asset).histories if asset.type else []
    history = histories[-1] if histories else None
    return sdk.Asset(
        tag=asset.tag, name=asset.name, model=asset.model, type=asset.type, custom=asset.custom, history=history
    )
