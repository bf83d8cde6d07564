from django import forms
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.plant.changes import records
from wearline.plant.models import Asset
from wearline.registry import calls
from wearline.registry.host import shared_host
from wearline.ui.forms import ReasonField, saving
from wearline.ui.stale_forms import is_gone
from wearline.workbench.calculations import worked_of
from wearline.workbench.from_assets import suggested_methods
from wearline.workbench.models import Calculation


class VoidForm(forms.Form):
    reason = ReasonField()


@needs(Right.VIEW)
def of_asset(request: Request, pk: int) -> HttpResponse:
    asset, methods = Asset.objects.get_for(request.user, pk=pk), shared_host().catalogue.methods
    saved = Calculation.objects.for_user(request.user).live().filter(asset.and_beneath("asset__"))
    saved = saved.select_related("asset", "change__by").defer("worked").order_by("-pk")
    context = {
        "asset": asset,
        "page": Paginator(saved, 25).get_page(request.GET.get("page")),
        "suggested": suggested_methods(asset, methods.values()),
        "diagnosis": methods.get(calls.DIAGNOSIS) if asset.parent_id else None,
    }
    return render(request, "workbench/asset_calculations.html", context)


@needs(Right.VIEW)
def calculation(request: Request, pk: int) -> HttpResponse:
    found = Calculation.objects.get_for(request.user, pk=pk)
    context = {"calculation": found, "asset": found.asset, "worked": worked_of(found)}
    context["can_repeat"] = found.method in shared_host().catalogue.methods
    return render(request, "workbench/calculation.html", context)


@needs(Right.ENGINEER)
def void(request: Request, pk: int) -> HttpResponse:
    found, form = Calculation.objects.get_for(request.user, Right.ENGINEER, pk=pk), VoidForm(request.POST or None)
    if is_gone(request, found):
        return redirect("asset-calculations", found.asset_id)
    if form.is_valid():
        with saving(request, form) as change:
            records.void(change, Calculation.objects.filter(pk=found.pk))
        return redirect("asset-calculations", found.asset_id)
    context = {"title": _("Void “%(title)s”") % {"title": found.title}, "form": form, "asset": found.asset}
    return render(request, "ui/form_page.html", context | {"submit": _("Void it"), "cancel": found.get_absolute_url()})
