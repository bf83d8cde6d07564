from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.asset_pages.forms import MeterCorrectionForm, MeterForm
from wearline.core import plant_time
from wearline.plant.changes import records
from wearline.plant.changes.writing import Rejected
from wearline.plant.meters import MeterRow, meters_used_by, record_meter_readings, running_totals, void_meter_readings
from wearline.plant.models import Asset, Change, Meter, MeterReading
from wearline.plant.usage import Running
from wearline.ui.forms import saving
from wearline.ui.stale_forms import is_gone, standing, takes_own_lock


@needs(Right.VIEW)
def meters(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, pk=pk)
    used = list(meters_used_by(asset).values())
    totals, now = running_totals({meter.asset_id for meter in used}), timezone.now().timestamp()
    running = [(meter, total) for meter in used if (total := totals[meter.asset_id].get(meter.name))]
    readings = MeterReading.objects.filter(meter__in=used).select_related("meter", "change__by", "voided")
    page = Paginator(readings.order_by("-at", "-reset", "-pk"), 50).get_page(request.GET.get("page"))
    held = {(meter.pk, count.at, count.reset) for meter, total in running for count in total.held}
    context = {
        "asset": asset,
        "meters": [_shown(meter, total, now) for meter, total in running],
        "page": page,
        "rows": [(one, not one.voided and (one.meter_id, one.at.timestamp(), one.reset) in held) for one in page],
    }
    return render(request, "asset_pages/meters.html", context)


def _shown(meter: Meter, running: Running, now: float) -> dict[str, Any]:
    """A reading of today is the total. Only an older one is run on, and is then called an estimate."""
    read_on = plant_time.day_at(running.last_read)
    is_estimated = read_on < plant_time.today() and running.at(now) > running.at(running.last_read)
    total = running.at(now if is_estimated else running.last_read)
    return {"meter": meter, "total": total, "pace": running.per_year, "read_on": read_on, "is_estimated": is_estimated}


@needs(Right.RECORD)
def read(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, Right.RECORD, pk=pk)
    form = MeterForm(request.POST or None, initial={"meter": request.GET.get("meter", "h")})
    if form.is_valid():
        with saving(request, form) as change:
            _record(change, form, form.row(asset))
        if not form.errors:
            return redirect("asset-meters", asset.pk)
    return render(request, "ui/form_page.html", {"title": _("Read a meter"), "form": form, "asset": asset})


@needs(Right.RECORD)
@takes_own_lock
def correct(request: Request, pk: int) -> HttpResponse:
    old = MeterReading.objects.get_for(request.user, Right.RECORD, pk=pk)
    old = standing(request, old, old.meter.asset, "meter_id", "at", "reset")
    if is_gone(request, old):
        return redirect("asset-meters", old.meter.asset_id)
    records.require_correctable(request.user, old, old.meter.asset.site_id)
    asset, flags = old.meter.asset, {"reset": old.reset, "rollover": old.rollover is not None}
    initial = {"meter": old.meter.name, "date": old.when, "value": old.value, **flags}
    form = MeterCorrectionForm(request.POST or None, initial=initial)
    form.record = old
    if form.is_valid():
        with saving(request, form) as change:
            void_meter_readings(change, MeterReading.objects.filter(pk=old.pk))
            if "void" not in request.POST:
                _record(change, form, form.row(asset, old.rollover))
        if not form.errors:
            return redirect("asset-meters", asset.pk)
    return render(request, "ui/correction.html", {"title": _("Correct a meter reading"), "form": form, "asset": asset})


def _record(change: Change, form: MeterForm, row: MeterRow) -> None:
    """A surprising value is queried, and stored once the person confirms it."""
    doubts = record_meter_readings(change, [row]).warnings
    if doubts and not form.cleaned_data["confirmed"]:
        form.fields["confirmed"].widget = forms.CheckboxInput()
        raise Rejected(doubts)
