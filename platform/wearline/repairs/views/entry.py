"""Reporting, finishing, correcting and voiding a repair."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.plant.changes import records
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change
from wearline.repairs import jobs
from wearline.repairs.forms import CorrectionForm, FinishForm, PhotosForm, RepairForm, VoidForm
from wearline.repairs.models import Repair
from wearline.repairs.views.picking import pick_asset
from wearline.ui.forms import saving, show_warnings
from wearline.ui.stale_forms import has_typing_to_keep, is_gone, standing, takes_own_lock


@needs(Right.RECORD)
def pick(request: Request) -> HttpResponse:
    return pick_asset(request, _("Log a repair"), "repair-new", Right.RECORD)


@needs(Right.RECORD)
def add(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, Right.RECORD, pk=pk)
    form = RepairForm(request, asset)
    if form.is_valid():
        with saving(request, form) as change:
            logged = jobs.log_job(change, asset, form.job())
        if not form.errors:
            return _show(request, logged, _("The repair is logged."))
    unfinished = asset.repairs.live().filter(end=None).order_by("start").last()
    context = {"title": _("Log a repair"), "form": form, "asset": asset, "is_report": True, "unfinished": unfinished}
    return render(request, "repairs/form.html", context)


@needs(Right.RECORD)
@takes_own_lock
def finish(request: Request, pk: int) -> HttpResponse:
    repair = Repair.objects.get_for(request.user, Right.RECORD, pk=pk)
    latest = standing(request, repair, repair.asset, "job")
    repair = repair if latest.end else latest
    if repair.end or (repair.voided and not has_typing_to_keep(request, repair.voided)):
        messages.info(request, _("This repair has been finished or changed already."))
        return redirect(repair)
    form = FinishForm(request, repair.asset, repair)
    if form.is_valid():
        with saving(request, form) as change:
            logged = jobs.finish_job(change, repair, form.job())
        if not form.errors:
            return _show(request, logged, _("The repair is finished."))
    context = {"title": _("Finish the repair"), "form": form, "asset": repair.asset}
    return render(request, "repairs/form.html", context | {"cancel": repair.get_absolute_url()})


@needs(Right.RECORD)
@takes_own_lock
def correct(request: Request, pk: int) -> HttpResponse:
    repair = Repair.objects.get_for(request.user, Right.RECORD, pk=pk)
    repair = standing(request, repair, repair.asset, "job")
    if is_gone(request, repair):
        return redirect(repair)
    records.require_correctable(request.user, repair, repair.asset.site_id)
    form = CorrectionForm(request, repair.asset, repair)
    if form.is_valid():
        with saving(request, form) as change:
            logged = jobs.correct_job(change, repair, form.job())
        if not form.errors:
            return _show(request, logged, _("The repair is corrected."))
    context = {"title": _("Correct a repair"), "form": form, "asset": repair.asset}
    return render(request, "repairs/form.html", context | {"cancel": repair.get_absolute_url()})


@needs(Right.RECORD)
def void(request: Request, pk: int) -> HttpResponse:
    repair, form = Repair.objects.get_for(request.user, Right.RECORD, pk=pk), VoidForm(request.POST or None)
    records.require_correctable(request.user, repair, repair.asset.site_id)
    if is_gone(request, repair):
        return redirect(repair)
    if form.is_valid():
        with saving(request, form) as change:
            show_warnings(request, jobs.void_job(change, repair))
        if not form.errors:
            return redirect(repair)
    context = {
        "title": _("Void a repair"),
        "lead": _("It stops counting, its spares go back into stock, and a life that it ended goes on."),
        "submit": _("Void it"),
        "cancel": repair.get_absolute_url(),
    }
    return render(request, "ui/form_page.html", context | {"form": form, "asset": repair.asset})


@needs(Right.RECORD)
def add_photos(request: Request, pk: int) -> HttpResponse:
    repair = Repair.objects.get_for(request.user, Right.RECORD, pk=pk)
    form = PhotosForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        with saving(request, form) as change:
            jobs.add_photos(change, repair, form.cleaned_data["photos"])
        return redirect(repair)
    context = {"title": _("Add photos"), "form": form, "asset": repair.asset, "cancel": repair.get_absolute_url()}
    return render(request, "ui/form_page.html", context)


@needs(Right.RECORD)
@require_POST
def remove_photo(request: Request, pk: int) -> HttpResponse:
    repair, photo = Repair.objects.get_for(request.user, Right.RECORD, pk=pk), request.POST.get("photo", "")
    if photo.isdecimal() and len(photo) < 19:
        with changing(request.user, Change.Source.FORM) as change:
            records.void(change, jobs.photos_of(repair).filter(pk=int(photo)))
    return redirect(repair)


def _show(request: Request, logged: jobs.Logged, message: str) -> HttpResponse:
    messages.success(request, message)
    show_warnings(request, logged.warnings)
    return redirect(logged.repair)
