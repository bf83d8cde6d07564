from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.plant.assets import save_assets, set_state
from wearline.plant.forms import AssetForm, StateForm
from wearline.plant.meters import READY_MADE
from wearline.plant.models import Asset, Attachment
from wearline.plant.models.assets import CALENDAR
from wearline.ui.forms import saving


@needs(Right.ENGINEER)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    asset = None if pk is None else Asset.objects.get_for(request.user, Right.ENGINEER, pk=pk)
    form = AssetForm(request.POST or None, asset, request.GET.dict())
    if form.is_valid():
        with saving(request, form) as change:
            outcome = save_assets(change, [form.row()])
        if not form.errors:
            if outcome.warnings:
                messages.warning(request, _("Saved, but it cannot be assessed until its nameplate data are complete."))
            return redirect(Asset.objects.get(tag=form.cleaned_data["tag"]))
    parents = Asset.objects.for_user(request.user, Right.ENGINEER).filter(type="").only("tag", "name")[:500]
    title = _("Edit %(tag)s") % {"tag": asset.tag} if asset else _("Add an asset")
    context = {"title": title, "form": form, "asset": asset, "parents": parents, "clocks": [CALENDAR, *READY_MADE]}
    return render(request, "plant/asset_form.html", context)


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
