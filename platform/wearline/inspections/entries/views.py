from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.inspections.entries.drawings import drawing_of, pin_points, set_drawing
from wearline.inspections.entries.forms import DrawingForm, EntryForm, PinsForm, VoidForm
from wearline.inspections.entries.listing import entries_of, listed
from wearline.inspections.entries.writing import kinds_of, record_entry, void_entry
from wearline.inspections.models import Entry
from wearline.plant.changes import records
from wearline.plant.models import Asset
from wearline.ui.forms import saving, show_warnings
from wearline.ui.stale_forms import is_gone, standing, takes_own_lock


@needs(Right.VIEW)
def entries(request: Request, pk: int) -> HttpResponse:
    part = Asset.objects.get_for(request.user, pk=pk)
    page = Paginator(entries_of(part), 50).get_page(request.GET.get("page"))
    context = {"asset": part, "page": page, "rows": listed(part, page), "kinds": kinds_of(part).values()}
    return render(request, "inspections/entries/list.html", context)


@needs(Right.RECORD)
@takes_own_lock
def add(request: Request, pk: int) -> HttpResponse:
    part = Asset.objects.get_for(request.user, Right.RECORD, pk=pk)
    kind = kinds_of(part).get(request.GET.get("kind", ""))
    if kind is None:
        return redirect("asset-entries", pk)
    form = EntryForm(kind, None, *_sent(request))
    if form.is_valid():
        with saving(request, form) as change:
            outcome = record_entry(change, form.row(part))
        if not form.errors:
            repeated = _("This was recorded already. If it happened twice that day, give each its time.")
            messages.info(request, _("%(kind)s recorded.") % {"kind": kind.name} if outcome.added else repeated)
            show_warnings(request, outcome.warnings)
            return redirect(part)
    context = {"title": kind.name, "lead": kind.help, "form": form, "asset": part}
    return render(request, "inspections/entries/form.html", context)


@needs(Right.RECORD)
@takes_own_lock
def correct(request: Request, pk: int) -> HttpResponse:
    old = _changeable(request, pk)
    old = standing(request, old, old.asset, "asset_id", "kind", "at")
    part, back = old.asset, reverse("asset-entries", args=[old.asset_id])
    kind = kinds_of(part).get(old.kind)
    if is_gone(request, old):
        return redirect(back)
    if kind is None:
        return redirect("entry-void", pk)
    form = EntryForm(kind, old, *_sent(request))
    if form.is_valid():
        with saving(request, form) as change:
            void_entry(change, old)
            show_warnings(request, record_entry(change, form.row(part), old).warnings)
        if not form.errors:
            return redirect(back)
    title = _("Correct: %(kind)s") % {"kind": kind.name}
    return render(
        request, "inspections/entries/form.html", {"title": title, "form": form, "asset": part, "cancel": back}
    )


@needs(Right.RECORD)
def void(request: Request, pk: int) -> HttpResponse:
    old = _changeable(request, pk)
    back, form = reverse("asset-entries", args=[old.asset_id]), VoidForm(*_sent(request))
    if is_gone(request, old):
        return redirect(back)
    if form.is_valid():
        with saving(request, form) as change:
            void_entry(change, old)
        if not form.errors:
            return redirect(back)
    (row,) = listed(old.asset, entries_of(old.asset).filter(pk=pk))
    context = {
        "title": _("Void: %(kind)s") % {"kind": row.name},
        "lead": _("It stays in the history but no longer counts, nor do any readings that came from it."),
        "submit": _("Void it"),
    }
    return render(request, "ui/form_page.html", context | {"form": form, "asset": old.asset, "cancel": back})


@needs(Right.ENGINEER)
def upload_drawing(request: Request, pk: int) -> HttpResponse:
    part = _part_to_draw(request, pk)
    form = DrawingForm(part, *_sent(request))
    is_removing = "remove" in request.POST
    form.fields["image"].required = not is_removing
    if form.is_valid():
        with saving(request, form) as change:
            set_drawing(change, part, None if is_removing else form.cleaned_data["image"])
        if not form.errors:
            return redirect(part) if is_removing else redirect("drawing-pins", pk)
    context = {"title": _("Drawing"), "submit": _("Upload"), "form": form, "asset": part, "drawing": drawing_of(part)}
    return render(request, "inspections/entries/drawing_form.html", context)


@needs(Right.ENGINEER)
def pins(request: Request, pk: int) -> HttpResponse:
    part = _part_to_draw(request, pk)
    drawing = drawing_of(part)
    if drawing is None:
        return redirect("drawing-upload", pk)
    form = PinsForm(drawing, list(part.points.filter(is_dropped=False)), request.POST or None)
    if form.is_valid():
        with saving(request, form, {"drawing": ""}) as change:
            pin_points(change, part, form.cleaned_data["drawing"], form.places)
        if not form.errors:
            return redirect(part)
    return render(request, "inspections/entries/pins.html", {"form": form, "asset": part, "drawing": drawing})


def _sent(request: Request) -> tuple[Any, ...]:
    return (request.POST, request.FILES) if request.method == "POST" else ()


def _changeable(request: Request, pk: int) -> Entry:
    entry = Entry.objects.defer("samples").get_for(request.user, Right.RECORD, pk=pk)
    records.require_correctable(request.user, entry, entry.asset.site_id)
    return entry


def _part_to_draw(request: Request, pk: int) -> Asset:
    part = Asset.objects.get_for(request.user, Right.ENGINEER, pk=pk)
    if not part.type:
        raise Http404
    return part
