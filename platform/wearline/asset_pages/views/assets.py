from dataclasses import replace

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.asset_pages.forms import AssetForm, MoveForm, StateForm
from wearline.plant.assets import AssetRow, save_assets, set_state
from wearline.plant.changes.writing import Rejected
from wearline.plant.meters import READY_MADE
from wearline.plant.models import Asset, Attachment, Change, Position
from wearline.plant.models.assets import CALENDAR
from wearline.plant.positions import correct_move
from wearline.ui.forms import saving, show_warnings
from wearline.ui.stale_forms import is_gone, standing
from wearline.ui.tags import day


@needs(Right.ENGINEER)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    asset = None if pk is None else Asset.objects.get_for(request.user, Right.ENGINEER, pk=pk)
    form = AssetForm(request.POST or None, asset, request.GET.dict())
    if form.is_valid():
        with saving(request, form) as change:
            if placing := form.move():
                _store_move(request, change, placing)
            outcome = save_assets(change, [form.row()])
        if not form.errors:
            if when := form.unused_move_date():
                words = _(
                    "It was already recorded there, so no move on %(when)s was stored. "
                    "To give a move another date, choose Correct under “Where it has been”."
                )
                messages.warning(request, words % {"when": day(when)})
            if outcome.warnings:
                messages.warning(request, _("Saved, but it cannot be assessed until its nameplate data are complete."))
            return redirect(Asset.objects.get(tag=form.cleaned_data["tag"]))
    parents = Asset.objects.for_user(request.user, Right.ENGINEER).filter(type="").only("tag", "name")[:500]
    title = _("Edit %(tag)s") % {"tag": asset.tag} if asset else _("Add an asset")
    context = {"title": title, "form": form, "asset": asset, "parents": parents, "clocks": [CALENDAR, *READY_MADE]}
    return render(request, "asset_pages/asset_form.html", context)


def _store_move(request: Request, change: Change, move: AssetRow) -> None:
    try:
        remarks = save_assets(change, [move]).warnings
    except Rejected as rejected:  # The form's own “since” is the nameplate's.
        names = {"since": "moved_on"}
        raise Rejected([replace(one, field=names.get(one.field, one.field)) for one in rejected.faults]) from None
    show_warnings(request, remarks if move.since else ())


@needs(Right.ENGINEER)
def move(request: Request, pk: int) -> HttpResponse:
    found = Position.objects.exclude(since=None).get_for(request.user, Right.ENGINEER, pk=pk)
    found = standing(request, found, found.asset, "asset_id", "parent_id")
    if is_gone(request, found):
        return redirect(found.asset)
    form = MoveForm(request.POST or None, initial={"date": found.when})
    form.record = found
    if form.is_valid():
        with saving(request, form) as change:
            correct_move(change, found, None if "void" in request.POST else form.cleaned_data["date"])
        if not form.errors:
            return redirect(found.asset)
    lead = _("Give the move another date, or void it if it never took place.")
    context = {"title": _("Correct a move"), "lead": lead, "form": form, "asset": found.asset}
    return render(request, "ui/correction.html", context)


@needs(Right.ENGINEER)
def state(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, Right.ENGINEER, pk=pk)
    form = StateForm(request.POST or None, asset)
    if form.is_valid():
        with saving(request, form) as change:
            set_state(change, asset, form.cleaned_data["state"], form.cleaned_data["on"])
        if not form.errors:
            return redirect(asset)
    return render(
        request, "ui/form_page.html", {"title": _("Stand by, mothball or restart"), "form": form, "asset": asset}
    )


@needs(Right.VIEW)
def attachment(request: Request, pk: int) -> HttpResponse:
    found = Attachment.objects.get_for(request.user, pk=pk)
    headers = {
        "Content-Disposition": content_disposition_header(not found.is_image, found.name) or "",
        "Cache-Control": "private, max-age=3600",
    }
    return HttpResponse(bytes(found.content), found.content_type, headers=headers)
