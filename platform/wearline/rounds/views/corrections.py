"""Correcting or voiding a reading."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.inspections.models import Reading
from wearline.inspections.readings import record_readings, void_readings
from wearline.plant.changes import records
from wearline.plant.changes.writing import Fault, Rejected
from wearline.plant.models import Change
from wearline.rounds.correction_form import ReadingCorrectionForm
from wearline.rounds.items import system_of
from wearline.ui.forms import saving, show_warnings
from wearline.ui.stale_forms import is_gone, standing, takes_own_lock


@needs(Right.RECORD)
@takes_own_lock
def correct_reading(request: Request, pk: int) -> HttpResponse:
    old = Reading.objects.get_for(request.user, Right.RECORD, pk=pk)
    asset = old.point.asset
    old, back = standing(request, old, asset, "point_id", "at", "piece"), reverse("asset-readings", args=[asset.pk])
    if is_gone(request, old):
        return redirect(back)
    records.require_correctable(request.user, old, asset.site_id)
    form = ReadingCorrectionForm(old, system_of(request.user), request.POST or None)
    if form.is_valid():
        with saving(request, form) as change:
            if not void_readings(change, Reading.objects.filter(pk=old.pk)):
                raise Rejected([Fault(0, "", _("This has been corrected or voided meanwhile."))])
            if "void" not in request.POST:
                show_warnings(request, _record(change, form))
        if not form.errors:
            return redirect(back)
    context = {"title": _("Correct a reading"), "form": form, "asset": asset, "cancel": back}
    return render(request, "ui/correction.html", context)


def _record(change: Change, form: ReadingCorrectionForm) -> list[Fault]:
    row = form.row()
    warnings = record_readings(change, [row]).warnings
    if query := form.query(row):
        raise Rejected([Fault(0, "value", query)])
    return warnings
