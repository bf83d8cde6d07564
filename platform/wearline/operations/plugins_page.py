"""What is loaded, what failed, and which parts have lost their plugin."""

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render

from wearline import sdk
from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.plant.models import Asset
from wearline.registry.host import shared_host

_PARTS_NAMED = 5


@needs(Right.VIEW)
def plugins(request: Request) -> HttpResponse:
    catalogue, parts = shared_host().catalogue, Asset.objects.for_user(request.user).parts()
    in_use = dict(parts.order_by("type").values_list("type").annotate(Count("pk")))
    context = {
        "api_version": sdk.API_VERSION,
        "catalogue": catalogue,
        "may_set": request.user.may(Right.ADMINISTER, None),
        "failed": [plugin for plugin in catalogue.plugins if plugin.failure],
        "loaded": [
            (plugin, [(one, in_use.get(one.id, 0)) for one in plugin.types])
            for plugin in catalogue.plugins
            if not plugin.failure
        ],
        "missing": [
            (type_id, count, parts.filter(type=type_id)[:_PARTS_NAMED])
            for type_id, count in in_use.items()
            if type_id not in catalogue.types
        ],
    }
    return render(request, "operations/plugins.html", context)
