"""The plant: its tree, opened a branch at a time, or a list of what matches a search."""

from datetime import timedelta
from typing import Any

from django import forms
from django.core.paginator import Page, Paginator
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.assessments.models import Assessment
from wearline.assessments.status import Status, severity
from wearline.core import plant_time
from wearline.dashboards.today import ALARMING, INSPECTION_DAYS
from wearline.plant.lookup import assets_by_tag
from wearline.plant.models import Asset
from wearline.plant.models.assets import Assets
from wearline.registry.host import shared_host

PER_PAGE = 100


class Search(forms.Form):
    q = forms.CharField(
        label=_("Search"),
        required=False,
        max_length=200,
        widget=forms.SearchInput({"placeholder": _("A tag, name, model or field:value")}),
    )
    status = forms.ChoiceField(
        label=_("Status"),
        required=False,
        choices=[("", _("Any")), *Status.choices, ("alarms", _("Needs a decision")), ("inspect", _("Needs measuring"))],
    )
    type = forms.ChoiceField(
        label=_("Part type"),
        required=False,
        choices=lambda: [("", _("Any")), *sorted((one.id, one.name) for one in shared_host().catalogue.types.values())],
    )
    within = forms.IntegerField(required=False, widget=forms.HiddenInput)


@needs(Right.VIEW)
def plant(request: Request) -> HttpResponse:
    form, assets = Search(request.GET), Asset.objects.for_user(request.user)
    form.is_valid()
    wanted = form.cleaned_data
    context: dict[str, Any] = {"form": form, "is_search": any(wanted.values())}
    if wanted.get("within"):
        context["within"] = assets.get_for(request.user, pk=wanted["within"])
        assets = assets.within(context["within"])
    page = page_of(request, _matches(assets, wanted) if context["is_search"] else assets.sites())
    return render(
        request, "dashboards/plant.html", context | {"page": page, "opens": not context["is_search"] and len(page) < 4}
    )


@needs(Right.VIEW)
def branch(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, pk=pk)
    return render(request, "dashboards/branch.html", {"page": page_of(request, asset.children.all()), "top": asset})


@needs(Right.VIEW)
def by_tag(request: Request, tag: str) -> HttpResponse:
    if asset := assets_by_tag(request.user, [tag]).get(tag):
        return redirect(asset)
    raise Http404


def page_of(request: Request, assets: QuerySet[Asset]) -> "Page[Asset]":
    """With what a row of the tree shows."""
    page: Page[Any] = Paginator(assets.values_list("pk", flat=True), PER_PAGE).get_page(request.GET.get("page"))
    ids = list(page.object_list)
    rows = Asset.objects.filter(pk__in=ids).select_related("roll_up")
    found = rows.annotate(has_children=Exists(Asset.objects.filter(parent=OuterRef("pk")))).in_bulk()
    return Page([found[pk] for pk in ids], page.number, page.paginator)


def _matches(assets: Assets, wanted: dict[str, Any]) -> QuerySet[Asset]:
    assets = assets.matching(wanted.get("q", ""))
    assets = assets.filter(type=wanted["type"]) if wanted.get("type") else assets
    status = wanted.get("status")
    if not status:
        return assets
    parts = Assessment.objects.current()
    if status == "inspect":
        parts = parts.filter(next_inspection__lte=plant_time.today() + timedelta(days=INSPECTION_DAYS))
    else:
        parts = parts.filter(ALARMING if status == "alarms" else Q(severity=severity(status)))
    first = F("roll_up__next_inspection" if status == "inspect" else "roll_up__due_date")
    return assets.filter(pk__in=parts.values("asset")).order_by(first.asc(nulls_last=True), "tag")
