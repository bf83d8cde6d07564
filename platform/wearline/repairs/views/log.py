"""Reading the repair log."""

from datetime import datetime, time
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count, Exists, OuterRef, Q, Sum
from django.http import HttpResponse
from django.shortcuts import render

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.plant.models import Asset, Records
from wearline.repairs import stock
from wearline.repairs.forms import LogFilter
from wearline.repairs.jobs import model_fitted_by, photos_of
from wearline.repairs.models import Repair

_SHOWN = {
    "failure": Q(kind=Repair.Kind.FAILURE),
    "planned": Q(kind=Repair.Kind.PLANNED),
    "replace": Q(action=Repair.Action.REPLACE),
    "open": Q(end=None),
}


@needs(Right.VIEW)
def repairs(request: Request) -> HttpResponse:
    return render(request, "repairs/log.html", _listing(request, Repair.objects.for_user(request.user)))


@needs(Right.VIEW)
def asset_repairs(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, pk=pk)
    context = _listing(request, Repair.objects.filter(asset.and_beneath("asset__")))
    return render(request, "repairs/asset_log.html", context | {"asset": asset})


@needs(Right.VIEW)
def repair(request: Request, pk: int) -> HttpResponse:
    """Any version's address shows the repair as it now stands."""
    asked = Repair.objects.get_for(request.user, pk=pk)
    found = Repair.objects.for_user(request.user).filter(job=asked.job).order_by("-pk")
    versions = list(found.select_related("asset", "change__by", "voided__by"))
    shown = next((one for one in versions if not one.voided), versions[0])
    context = {
        "repair": shown,
        "asset": shown.asset,
        "versions": versions,
        "spares": list(stock.issued_to(shown.job).items()),
        "stock_notes": [] if shown.voided else stock.already_counted(shown.job),
        "photos": photos_of(shown).select_related("change"),
        "model": model_fitted_by(shown),
    }
    return render(request, "repairs/repair.html", context)


def _listing(request: Request, visible: Records[Repair]) -> dict[str, Any]:
    form = LogFilter(request.GET)
    form.is_valid()
    given = form.cleaned_data
    found = visible.live().filter(_SHOWN.get(given.get("show", ""), Q()))
    if given.get("show") == "voided":
        found = visible.exclude(voided=None).exclude(Exists(Repair.objects.live().filter(job=OuterRef("job"))))
    if words := given.get("q"):
        found = found.filter(asset__in=Asset.objects.matching(words))
    if (since := given.get("since")) and since > plant_time.EARLIEST:
        found = found.filter(start__gte=plant_time.instant(since))
    if (until := given.get("until")) and until < plant_time.today():
        found = found.filter(start__lte=plant_time.instant(datetime.combine(max(until, plant_time.EARLIEST), time.max)))
    totals = found.aggregate(failures=Count("pk", filter=_SHOWN["failure"]), cost=Sum("cost"))
    rows = found.select_related("asset").order_by("-start", "-pk")
    return {
        "form": form,
        "is_filtered": any(given.values()),
        "page": Paginator(rows, 50).get_page(request.GET.get("page")),
        "totals": totals,
        "open_count": visible.live().filter(end=None).count(),
    }
